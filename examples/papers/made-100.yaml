# He, Gao, Wang and Liu (2011): two functions in 100 dimensions. Add --set problem.shift=1 to move their optima.
#   optcluster study examples/papers/made-100.yaml --trials 10 --sweep problem.builtin=styblinski-tang,michalewicz
problem: {builtin: styblinski-tang, dimensions: 100}
algorithm: made
stop: {generations: 1000}
