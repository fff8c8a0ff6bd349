# Wu, Chang, Zhu and Liu (2000): the same experiment on a function with one peak.
#   optcluster study examples/papers/saga-parabola.yaml --trials 300 --sweep algorithm.islands=1,2,4,8
problem:
  variables:
    x: {min: -1, max: 1}
  maximize: 1 - x^2
algorithm: saga
stop: {target: 0.999999, generations: 500}
