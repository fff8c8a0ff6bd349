# yaml-language-server: $schema=optcluster.schema.json
# A wall's insulation costs money and saves heat. With several objectives the answer is a front, in front.csv:
# the designs that no other beats on all of them.
name: wall
seed: 1

problem:
  variables:
    wool: {min: 0, max: 0.3, unit: m}
    foam: {min: 0, max: 0.2, unit: m}

  minimize:                    # name: formula; 'maximize' may stand beside it
    cost: 120 * wool + 400 * foam
    heat_loss: 1 / (0.5 + wool / 0.04 + foam / 0.022)

  constraints:
    - wool + foam <= 0.3

stop:
  evaluations: 20000
