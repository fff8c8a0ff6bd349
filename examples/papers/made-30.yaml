# He, Gao, Wang and Liu (2011): six functions in 30 dimensions. Add --set problem.shift=1 to move their optima.
#   optcluster study examples/papers/made-30.yaml --trials 10 --sweep problem.builtin=sphere,schwefel,rastrigin,griewank,penalized1,penalized2
problem: {builtin: sphere, dimensions: 30}
algorithm: made
stop: {generations: 1000}
