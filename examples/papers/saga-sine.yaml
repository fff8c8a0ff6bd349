# Wu, Chang, Zhu and Liu (2000): more islands reach the highest of many peaks in fewer generations.
#   optcluster study examples/papers/saga-sine.yaml --trials 300 --sweep algorithm.islands=1,2,4,8
problem:
  variables:
    x: {min: -1, max: 2}
  maximize: x * sin(10 * pi * x) + 2
algorithm: saga
stop: {target: 3.8502728, generations: 500}   # within 1e-6 of 3.8502738
