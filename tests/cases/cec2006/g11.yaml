# Problem g11 of CEC2006 (Liang et al., 2006). The target is 1e-4 above the best value known.
problem:
  variables:
    x1: {min: -1, max: 1}
    x2: {min: -1, max: 1}
  minimize: x1^2 + (x2-1)^2
  constraints:
    - x2 == x1^2
  tolerance: 1e-4
stop: {evaluations: 500000, target: 0.75}
