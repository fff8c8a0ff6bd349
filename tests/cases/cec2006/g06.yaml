# Problem g06 of CEC2006 (Liang et al., 2006). The target is 1e-4 above the best value known.
problem:
  variables:
    x1: {min: 13, max: 100}
    x2: {min: 0, max: 100}
  minimize: (x1-10)^3 + (x2-20)^3
  constraints:
    - (x1-5)^2 + (x2-5)^2 >= 100
    - (x1-6)^2 + (x2-5)^2 <= 82.81
  tolerance: 1e-4
stop: {evaluations: 500000, target: -6961.81377558}
