# Problem g07 of CEC2006 (Liang et al., 2006). The target is 1e-4 above the best value known.
problem:
  variables:
    x1: {min: -10, max: 10}
    x2: {min: -10, max: 10}
    x3: {min: -10, max: 10}
    x4: {min: -10, max: 10}
    x5: {min: -10, max: 10}
    x6: {min: -10, max: 10}
    x7: {min: -10, max: 10}
    x8: {min: -10, max: 10}
    x9: {min: -10, max: 10}
    x10: {min: -10, max: 10}
  minimize: x1^2 + x2^2 + x1*x2 - 14*x1 - 16*x2 + (x3-10)^2 + 4*(x4-5)^2 + (x5-3)^2 + 2*(x6-1)^2 + 5*x7^2
    + 7*(x8-11)^2 + 2*(x9-10)^2 + (x10-7)^2 + 45
  constraints:
    - 4*x1 + 5*x2 - 3*x7 + 9*x8 <= 105
    - 10*x1 - 8*x2 - 17*x7 + 2*x8 <= 0
    - -8*x1 + 2*x2 + 5*x9 - 2*x10 <= 12
    - 3*(x1-2)^2 + 4*(x2-3)^2 + 2*x3^2 - 7*x4 <= 120
    - 5*x1^2 + 8*x2 + (x3-6)^2 - 2*x4 <= 40
    - x1^2 + 2*(x2-2)^2 - 2*x1*x2 + 14*x5 - 6*x6 <= 0
    - 0.5*(x1-8)^2 + 2*(x2-4)^2 + 3*x5^2 - x6 <= 30
    - -3*x1 + 6*x2 + 12*(x9-8)^2 - 7*x10 <= 0
  tolerance: 1e-4
stop: {evaluations: 500000, target: 24.30630906818}
