# Problem g03 of CEC2006 (Liang et al., 2006). The target is 1e-4 above the best value known.
problem:
  variables:
    x: {min: 0, max: 1, size: 10}
  minimize: -sqrt(10)^10 * prod(x)
  constraints:
    - sum(x^2) == 1
  tolerance: 1e-4
stop: {evaluations: 500000, target: -1.00040010001}
