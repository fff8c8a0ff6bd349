# Liu, Li and Sun (2008): Schaffer's F6, with and without the renewal that diversity triggers.
#   optcluster study examples/papers/mpga-schaffer.yaml --trials 100 --sweep algorithm.renewal=true,false
problem: {builtin: schaffer, dimensions: 2, min: -5.12, max: 5.12}
algorithm: mpga
stop: {target: 1e-5, generations: 100}
