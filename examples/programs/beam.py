"""A cantilever of rectangular tube with a load at its tip.

It answers each line of its input, so it serves in once mode and in stream mode alike.
"""
import json
import sys

LENGTH = 1.5  # m
LOAD = 4000.0  # N

# Density in kg/m3, then stiffness and yield strength in Pa.
MATERIALS = {
    "steel": (7850, 210e9, 355e6),
    "aluminium": (2700, 69e9, 240e6),
}


def simulate(width: float, height: float, wall: float, material: str) -> dict[str, float]:
    density, stiffness, strength = MATERIALS[material]
    width, height, wall = width / 1000, height / 1000, wall / 1000
    inner_width, inner_height = width - 2 * wall, height - 2 * wall
    inertia = (width * height**3 - inner_width * inner_height**3) / 12
    return {
        "mass": density * LENGTH * (width * height - inner_width * inner_height),
        "safety": strength / (LOAD * LENGTH * height / 2 / inertia),
        "sag": 1000 * LOAD * LENGTH**3 / (3 * stiffness * inertia),
    }


for line in sys.stdin:
    print(json.dumps(simulate(**json.loads(line))), flush=True)
