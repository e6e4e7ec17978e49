"""Solves the shaft VEE as one solid in CalculiX, and gives each location's stress amplitude.

Usage: calculix_vee.py RESULTS.csv > tests/reference/vee-twin.json, with the rods' forces from `crankfmu run` of
tests/data/engines/vee-twin.toml. Rods and bearings are even tractions, and the flange's face takes the torque.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import meshio
import numpy as np
from shafts import VEE

# The x of each running surface's middle, the angle of its axis, and half the length between its webs.
JOURNALS, PINS = [(0, None, 13), (120, None, 13)], [(44, 0, 11), (76, 30, 11)]
FLANGE_FACE = 158
OPTIONS = """Mesh.MeshSizeMax = 11; Mesh.MeshSizeFromCurvature = 7; Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.HighOrderOptimize = 1; Mesh.HighOrderThresholdMin = 0.01; Mesh.Algorithm3D = 10;"""


def axis_and_radius(barrel):
    return ((0, 0), VEE.journal / 2) if barrel[1] is None else (VEE.centre(barrel[1]), VEE.pin / 2)


def mesh(folder, size):
    VEE.write(folder / "vee.step")
    rings = [(barrel, side) for barrel in PINS for side in [-1, 1]] + [(JOURNALS[0], 1), (JOURNALS[1], -1)]
    lines = ['SetFactory("OpenCASCADE"); Merge "vee.step";', OPTIONS]
    for number, (barrel, side) in enumerate(rings, 1):
        (y, z), radius = axis_and_radius(barrel)
        along = f"x - ({barrel[0] + side * (barrel[2] - VEE.fillet)})"
        across = f"Sqrt((y - ({y:.6f}))^2 + (z - ({z:.6f}))^2) - {radius + VEE.fillet}"
        distance = f"Max(0, Sqrt(({along})^2 + ({across})^2) - {1.05 * VEE.fillet})"
        lines.append(f'Field[{number}] = MathEval; Field[{number}].F = "{size * VEE.fillet} + 0.6 * {distance}";')
    lines.append("Field[7] = Min; Field[7].FieldsList = {1:6}; Background Field = 7;")
    (folder / "mesh.geo").write_text("\n".join(lines) + "\n")
    subprocess.run(["gmsh", "mesh.geo", "-3", "-order", "2", "-v", "1"], cwd=folder, check=True)
    read = meshio.read(folder / "mesh.msh", "gmsh")
    return read.points, read.cells_dict["tetra10"], read.cells_dict["triangle6"]


def polar(points, barrel):
    """Each point's distance from the barrel's middle along x, its height above the running surface, and its angle."""
    centre, radius = axis_and_radius(barrel)
    across = points[:, 1:] - centre
    return points[:, 0] - barrel[0], np.hypot(*across.T) - radius, np.arctan2(*across.T)


def unit_loads(points, triangles):
    """The nodal forces of a unit radial and tangential force of each rod, with their reactions."""
    corners = points[triangles[:, :3]]
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)

    def shares(is_on):
        own, weights = is_on[triangles[:, :3]].all(axis=1), np.zeros(len(points))
        np.add.at(weights, triangles[own, 3:], areas[own, None])
        return weights / weights.sum()

    def running_surface(barrel):
        along, height, _ = polar(points, barrel)
        return shares((abs(along) < barrel[2]) & (abs(height) < 1e-3))

    face = shares(abs(points[:, 0] - FLANGE_FACE) < 1e-3)
    twist = face[:, None] * np.cross([1, 0, 0], points) / (face @ (points[:, 1:] ** 2).sum(axis=1))
    for pin in PINS:
        outward = np.array([0, *VEE.centre(pin[1])]) / VEE.radius
        rear = pin[0] / JOURNALS[1][0]
        weights = running_surface(pin) - (1 - rear) * running_surface(JOURNALS[0]) - rear * running_surface(JOURNALS[1])
        yield -np.outer(weights, outward)
        yield np.outer(weights, np.cross([1, 0, 0], outward)) - VEE.radius * twist


def solve(folder, points, elements, loads):
    """The six stress components at each node, under each load."""
    lines = ["*NODE,NSET=ALL", *(f"{n},{x:.7f},{y:.7f},{z:.7f}" for n, (x, y, z) in enumerate(points, 1))]
    lines += ["*ELEMENT,TYPE=C3D10,ELSET=ALL", *(",".join(map(str, [n, *e + 1])) for n, e in enumerate(elements, 1))]
    lines += ["*MATERIAL,NAME=STEEL", "*ELASTIC", "205000.,0.3", "*SOLID SECTION,ELSET=ALL,MATERIAL=STEEL"]
    # The loads are in equilibrium, so these three nodes carry nothing.
    front, rear, top = (1 + np.argmax(points @ way) for way in [[-1, 0, 0], [1, 0, 0], [0, 0, 1]])
    lines += ["*BOUNDARY", f"{front},1,3", f"{rear},2,3", f"{top},2,2"]
    for forces in loads:
        lines += ["*STEP", "*STATIC", "*CLOAD,OP=NEW"]
        lines += [f"{n + 1},{axis + 1},{forces[n, axis]:.8e}" for n, axis in zip(*forces.nonzero(), strict=True)]
        lines += ["*EL FILE", "S", "*END STEP"]
    (folder / "job.inp").write_text("\n".join(lines) + "\n")
    threads = os.environ | {"OMP_NUM_THREADS": str(os.cpu_count())}
    subprocess.run(["ccx", "job"], cwd=folder, env=threads, check=True, capture_output=True)
    stresses = np.zeros((len(loads), len(points), 6))
    for own, block in zip(stresses, (folder / "job.frd").read_text().split(" -4  STRESS")[1:], strict=True):
        for line in block.split("\n -3")[0].splitlines():
            if line.startswith(" -1"):
                own[int(line[3:13]) - 1] = [float(line[at : at + 12]) for at in range(13, 85, 12)]
    return stresses


def amplitude(stresses, forces):
    """Half the largest von Mises range of one node. The search goes to the furthest instant, several times."""
    normal, shear = stresses[:, :3], stresses[:, 3:]
    path = forces @ np.c_[(normal - np.roll(normal, 1, axis=1)) / np.sqrt(2), np.sqrt(3) * shear]
    ends = [0]
    for _ in range(4):
        ends.append(np.linalg.norm(path - path[ends[-1]], axis=1).argmax())
    return np.linalg.norm(path[ends[-1]] - path[ends[-2]]) / 2


def amplitudes(results, size=0.45):
    """`size` is that of an element in a fillet, over the fillet's radius."""
    columns = np.genfromtxt(results, delimiter=",", names=True, deletechars="")
    forces = np.transpose([columns[f"cylinder[{n}].F_{part}"] for n in [1, 2] for part in ["radial", "tangential"]])
    with tempfile.TemporaryDirectory() as name:
        points, elements, triangles = mesh(Path(name), size)
        stresses = solve(Path(name), points, elements, list(unit_loads(points, triangles)))

    def fillet(barrel, side):
        """The highest amplitude in each 5 degrees, after a running median over 25 degrees."""
        along, height, angle = polar(points, barrel)
        x, y = side * along - barrel[2] + VEE.fillet, height - VEE.fillet
        nodes = np.flatnonzero((abs(np.hypot(x, y) - VEE.fillet) < 1e-2) & (x > -1e-3) & (y < 1e-3))
        highest = np.zeros(72)
        sectors = (np.degrees(angle[nodes]) // 5).astype(int)
        np.maximum.at(highest, sectors, [amplitude(stresses[:, node], forces) for node in nodes])
        return np.median([np.roll(highest, shift) for shift in range(-2, 3)], axis=0).max()

    found = {"nodes": len(points)}
    for name, pin, journal, inward in zip(["front", "rear"], PINS, JOURNALS, [1, -1], strict=True):
        found[f"throw[1].pin_fillet_{name}"] = round(max(fillet(pin, -1), fillet(pin, 1)), 1)
        found[f"throw[1].journal_fillet_{name}"] = round(fillet(journal, inward), 1)
    return found


if __name__ == "__main__":
    found = amplitudes(sys.argv[1])
    print(json.dumps({"program": "CalculiX 2.20, by tests/python/calculix_vee.py; MPa", **found}, indent=1))
