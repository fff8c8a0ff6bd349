# Liu, Li and Sun (2008): Rosenbrock's valley in two dimensions.
#   optcluster study examples/papers/mpga-rosenbrock.yaml --trials 100
problem: {builtin: rosenbrock, dimensions: 2, min: -5.12, max: 5.12}
algorithm: mpga
stop: {target: 1e-5, generations: 100}
