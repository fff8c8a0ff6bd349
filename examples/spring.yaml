# The lightest coil spring that carries its load: the tension spring of Belegundu and Arora, with a whole number of turns.
name: spring
seed: 1
problem:
  variables:
    wire: {min: 0.05, max: 2}                # the wire's diameter, in inches
    coil: {min: 0.25, max: 1.3}              # the coil's mean diameter
    turns: {type: integer, min: 2, max: 15}  # the active turns
  let:
    index: coil / wire
    deflection: coil^3 * turns / (71785 * wire^4)
    shear: (4 * index^2 - index) / (12566 * wire^2 * (index - 1)) + 1 / (5108 * wire^2)
    surge: 140.45 * wire / (coil^2 * turns)
  minimize: (turns + 2) * coil * wire^2      # in proportion to its weight
  constraints:
    - deflection >= 1                        # each of these three is a share of its limit
    - shear <= 1
    - surge >= 1
    - wire + coil <= 1.5                     # the outer diameter
stop: {evaluations: 100000}
