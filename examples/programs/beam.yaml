# The lightest tube that carries a load. A Python process in each slot answers point after point.
problem:
  variables:
    width: {min: 30, max: 120, unit: mm}
    height: {min: 30, max: 160, unit: mm}
    wall: {min: 2, max: 10, unit: mm}
    material: {type: choice, values: [steel, aluminium]}
  program:
    command: [python3, beam.py]
    outputs: [mass, safety, sag]
    mode: stream
    timeout: 30s
  minimize: mass
  constraints:
    - safety >= 1.5
    - sag <= 10
stop: {evaluations: 3000}
