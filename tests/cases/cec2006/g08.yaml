# Problem g08 of CEC2006 (Liang et al., 2006). The target is 1e-4 above the best value known.
problem:
  variables:
    x1: {min: 0, max: 10}
    x2: {min: 0, max: 10}
  minimize: -sin(2*pi*x1)^3 * sin(2*pi*x2) / (x1^3 * (x1+x2))
  constraints:
    - x1^2 - x2 + 1 <= 0
    - 1 - x1 + (x2-4)^2 <= 0
  tolerance: 1e-4
stop: {evaluations: 500000, target: -0.09572504141804}
