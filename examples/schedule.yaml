# The order of ten jobs on one machine, and the speed to run it at: lateness is fined, and speed costs energy.
problem:
  variables:
    order: {type: permutation, size: 10}
    speed: {min: 0.5, max: 2}
  let:
    work: "[4, 7, 2, 9, 5, 3, 8, 6, 1, 5]"
    due: "[10, 12, 30, 25, 8, 35, 20, 40, 5, 18]"
    fine: "[3, 1, 2, 4, 2, 1, 5, 2, 1, 3]"
    finish: cumsum(work[order]) / speed
  minimize: sum(fine[order] * max(0, finish - due[order])) + 40 * speed^2
stop: {evaluations: 50000}
