# Newton's law of cooling, fitted to readings that were simulated with room 21.5, drop 68, tau 17 and some noise.
name: cooling
seed: 1
problem:
  data: cooling.csv            # its columns "Time (min)" and "Temperature (°C)" become Time and Temperature
  variables:
    room: {min: 0, max: 40}    # °C
    drop: {min: 0, max: 100}   # °C above the room at the start
    tau: {min: 1, max: 120}    # minutes
  let:
    half_life: tau * log(2)    # shown with the answer
  fit:
    observed: Temperature
    predicted: room + drop * exp(-Time / tau)
stop: {evaluations: 20000}
