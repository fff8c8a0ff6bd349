# yaml-language-server: $schema=optcluster.schema.json
# The shortest round trip through the stops in stops.tsp. The answer is 'tour', in the file's own numbers.
name: round-trip
seed: 1

problem:
  tsplib: stops.tsp            # coordinates or a matrix of distances, in the TSPLIB format
  # distances: exact           # TSPLIB rounds each distance to a whole number unless you say this

stop:
  evaluations: 5000
  # time: 1m
