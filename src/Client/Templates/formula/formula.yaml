# yaml-language-server: $schema=optcluster.schema.json
# The can that holds a litre with the least metal. Put your own problem in its place.
name: can
seed: 1                        # leave it out for a new seed each run

problem:
  variables:
    radius: {min: 1, max: 20, unit: cm}  # a real number; the bounds are inclusive
    height: {min: 1, max: 40, unit: cm}
    # ribs: {type: integer, min: 0, max: 8}
    # metal: {type: choice, values: [steel, aluminium]}
    # wall: {min: 0.1, max: 0.5, step: 0.05}
    # leak: {min: 1e-9, max: 1e-3, scale: log}   # for a range of several decades
    # lined: {type: boolean}
    # lining: {min: 0, max: 1, when: lined}      # active only if the test holds
    # density: 7.85                              # fixed
    # x: {min: -5, max: 5, size: 10}     # an array: use x[0], x[1:], sum(x^2)

  let:                         # named formulas, in order
    volume: pi * radius^2 * height

  minimize: 2 * pi * radius * (radius + height)   # or maximize

  constraints:                 # with <=, >= or ==
    - volume >= 1000

  # start:                     # points that you know already
  #   - {radius: 5, height: 13}

algorithm: auto                # or a name with options, such as {name: de, islands: 8}

stop:                          # whichever comes first
  evaluations: 50000
  # time: 10m
  # target: 554
  # stall: 10000               # evaluations without an improvement
