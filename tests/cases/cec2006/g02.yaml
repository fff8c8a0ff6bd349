# Problem g02 of CEC2006 (Liang et al., 2006). The target is 1e-4 above the best value known.
problem:
  variables:
    x: {min: 0, max: 10, size: 20}
  minimize: -abs((sum(cos(x)^4) - 2*prod(cos(x)^2)) / sqrt(sum(range(1, 21) * x^2)))
  constraints:
    - prod(x) >= 0.75
    - sum(x) <= 150
  tolerance: 1e-4
stop: {evaluations: 500000, target: -0.8035191041256}
