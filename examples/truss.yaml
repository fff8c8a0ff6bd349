# Two bars hold a load of 100 kN between supports 5 m apart: a light truss or a stiff one?
# The answer is a front of designs, from the lightest to the stiffest, in front.csv.
name: truss
seed: 1
problem:
  variables:
    area: {min: 1, max: 100, size: 2}   # of each bar, cm²
    depth: {min: 1, max: 3}             # of the joint below the supports, m
  let:
    length: sqrt([4, 1]^2 + depth^2)    # m
    force: '[20, 80] * length / depth'  # kN
    stress: 10 * force / area           # MPa
  minimize:
    mass: 0.785 * sum(area * length)    # kg
    sag: sum(stress * force * length) / 21000   # mm
  constraints:
    - stress <= 160
reference: {mass: 600, sag: 5}          # nothing heavier or softer is of interest
stop: {evaluations: 20000}
