# Problem g05 of CEC2006 (Liang et al., 2006). The target is 1e-4 above the best value known.
problem:
  variables:
    x1: {min: 0, max: 1200}
    x2: {min: 0, max: 1200}
    x3: {min: -0.55, max: 0.55}
    x4: {min: -0.55, max: 0.55}
  minimize: 3*x1 + 0.000001*x1^3 + 2*x2 + (0.000002/3)*x2^3
  constraints:
    - x3 - x4 <= 0.55
    - x4 - x3 <= 0.55
    - 1000*sin(-x3-0.25) + 1000*sin(-x4-0.25) + 894.8 == x1
    - 1000*sin(x3-0.25) + 1000*sin(x3-x4-0.25) + 894.8 == x2
    - 1000*sin(x4-0.25) + 1000*sin(x4-x3-0.25) + 1294.8 == 0
  tolerance: 1e-4
stop: {evaluations: 500000, target: 5126.496814007}
