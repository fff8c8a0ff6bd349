"""Answers each line of JSON on standard input with a line of JSON on standard output."""
import json
import sys

LENGTH = 1000  # mm, held at one end
LOAD = 2000  # N, at the other
DENSITY = {"steel": 7.85e-6, "aluminium": 2.7e-6}  # kg/mm^3
STRENGTH = {"steel": 355, "aluminium": 240}  # MPa

for line in sys.stdin:
    beam = json.loads(line)
    stress = 6 * LOAD * LENGTH / (beam["width"] * beam["height"] ** 2)
    answer = {
        "mass": DENSITY[beam["metal"]] * beam["width"] * beam["height"] * LENGTH,
        "safety": STRENGTH[beam["metal"]] / stress,
    }
    print(json.dumps(answer), flush=True)  # without the flush, the answer would wait in a buffer
