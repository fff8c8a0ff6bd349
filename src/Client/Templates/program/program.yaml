# yaml-language-server: $schema=optcluster.schema.json
# The lightest beam that is strong enough, as computed by beam.py. A program in any language will do.
name: beam
seed: 1

problem:
  variables:
    width: {min: 10, max: 60, unit: mm}
    height: {min: 10, max: 120, unit: mm}
    metal: {type: choice, values: [steel, aluminium]}

  program:
    command: [python3, beam.py]    # no shell; an argument may hold {width}, which is replaced by the value
    outputs: [mass, safety]        # the numbers that it prints, which formulas can use
    mode: stream                   # one process answers many points; 'once' starts one for each point
    timeout: 30s                   # an evaluation that takes longer fails, and the job goes on
    # inputs: [area]               # values from 'let' to send with the variables
    # files: [mesh/]               # more files that the program needs
    # cache: false                 # if the same point can give different answers

  minimize: mass
  constraints:
    - safety >= 2
    - height <= 4 * width

stop:
  evaluations: 1000
