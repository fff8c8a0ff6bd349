# yaml-language-server: $schema=optcluster.schema.json
# Fits Newton's law of cooling to the made-up readings in cooling.csv, by least squares.
name: cooling
seed: 1

problem:
  data: cooling.csv            # each column becomes an array, named by its header

  variables:                   # the model's parameters; wide bounds are fine
    room: {min: 0, max: 50}
    excess: {min: 0, max: 100}
    rate: {min: 0, max: 1}     # with a start, bounds may be left out: {min: 0}, or just {}

  # start: [{room: 20, excess: 50, rate: 0.1}]

  fit:
    observed: temperature
    predicted: room + excess * exp(-rate * minutes)

  # For another loss, replace 'fit' with a formula:
  # minimize: sum(abs(temperature - room - excess * exp(-rate * minutes)))

stop:
  evaluations: 50000
