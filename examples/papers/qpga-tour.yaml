# Jiang, Luo, Hu and Szeto (2002): the first passage to a short tour of 200 random points.
# The target is the shortest length that we know.
#   optcluster study examples/papers/qpga-tour.yaml --trials 30 --sweep algorithm.islands=1,2,3,4
problem: {tsplib: random200.tsp}
algorithm: {name: qpga, islands: 2, schedule: lottery, rate: 0}
stop: {target: 109957, generations: 200}
