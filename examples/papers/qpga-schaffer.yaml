# Jiang, Luo, Hu and Szeto (2002): two islands on Schaffer's F6. The rate is the paper's β.
#   optcluster study examples/papers/qpga-schaffer.yaml --trials 300 --sweep algorithm.rate=0,0.01,0.5,1
problem: {builtin: schaffer, dimensions: 2}
algorithm: {name: qpga, islands: 2, schedule: lottery, rate: 0.01}
stop: {target: 1e-4, generations: 2000}
