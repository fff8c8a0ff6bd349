# Problem g12 of CEC2006 (Liang et al., 2006). The target is 1e-4 above the best value known.
problem:
  variables:
    x: {min: 0, max: 10, size: 3}
  let:
    nearest: min(9, max(1, round(x)))
  minimize: -(100 - sum((x-5)^2)) / 100
  constraints:
    - sum((x - nearest)^2) <= 0.0625
  tolerance: 1e-4
stop: {evaluations: 500000, target: -0.9999}
