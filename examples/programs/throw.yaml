# The angle that throws a ball furthest. The script starts once for each point, and takes it as an argument.
problem:
  variables:
    angle: {min: 5, max: 85}
  program:
    command: [sh, throw.sh, "{angle}"]
    outputs: [distance]
  maximize: distance
stop: {evaluations: 150}
