#!/bin/sh
# Usage: throw.sh DEGREES
# Prints how many metres a ball flies when thrown at 40 m/s through still air.
LC_ALL=C awk -v degrees="$1" 'BEGIN {
  drag = 0.01; step = 0.001; angle = degrees * atan2(1, 1) / 45
  vx = 40 * cos(angle); vy = 40 * sin(angle); x = 0; y = 0
  do {
    speed = sqrt(vx * vx + vy * vy)
    vx -= step * drag * speed * vx
    vy -= step * (drag * speed * vy + 9.81)
    x += step * vx; y += step * vy
  } while (y > 0)
  printf "%.6f\n", x - y * vx / vy
}'
