# Problem g10 of CEC2006 (Liang et al., 2006). The target is 1e-4 above the best value known.
problem:
  variables:
    x1: {min: 100, max: 10000}
    x2: {min: 1000, max: 10000}
    x3: {min: 1000, max: 10000}
    x4: {min: 10, max: 1000}
    x5: {min: 10, max: 1000}
    x6: {min: 10, max: 1000}
    x7: {min: 10, max: 1000}
    x8: {min: 10, max: 1000}
  minimize: x1 + x2 + x3
  constraints:
    - 0.0025*(x4+x6) <= 1
    - 0.0025*(x5+x7-x4) <= 1
    - 0.01*(x8-x5) <= 1
    - -x1*x6 + 833.33252*x4 + 100*x1 <= 83333.333
    - -x2*x7 + 1250*x5 + x2*x4 - 1250*x4 <= 0
    - -x3*x8 + 1250000 + x3*x5 - 2500*x5 <= 0
  tolerance: 1e-4
stop: {evaluations: 500000, target: 7049.248120529}
