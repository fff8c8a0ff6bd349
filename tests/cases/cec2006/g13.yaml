# Problem g13 of CEC2006 (Liang et al., 2006). The target is 1e-4 above the best value known.
problem:
  variables:
    x1: {min: -2.3, max: 2.3}
    x2: {min: -2.3, max: 2.3}
    x3: {min: -3.2, max: 3.2}
    x4: {min: -3.2, max: 3.2}
    x5: {min: -3.2, max: 3.2}
  minimize: exp(x1*x2*x3*x4*x5)
  constraints:
    - x1^2 + x2^2 + x3^2 + x4^2 + x5^2 == 10
    - x2*x3 == 5*x4*x5
    - x1^3 + x2^3 == -1
  tolerance: 1e-4
stop: {evaluations: 500000, target: 0.0540415140419}
