# Four depots supply ten towns. The cheap lorries are slow, so cost and time pull apart.
#   optcluster run transport.yaml --out runs/deliveries
#   optcluster trips runs/deliveries --plan 1
name: deliveries
seed: 1
problem:
  transport: depots.json
algorithm: mspso
stop: {evaluations: 200000}
