# The shortest way for a drill to visit the 160 holes of a circuit board and return.
problem:
  tsplib: drill.tsp
stop: {evaluations: 20000}
