"""Draws small crankshafts with Gmsh, as STEP or BREP. Lengths are in mm, with x from the front journal."""

import math
import subprocess
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Shaft:
    """Each row of `pins` has the angles of the pins between two journals. Two pins in a row have a web between them."""

    pins: list
    radius: float = 40
    pin: float = 50
    journal: float = 60
    pin_length: float = 22
    journal_length: float = 26
    web: float = 20
    inner_web: float = 10
    fillet: float = 3
    drilling: float = 0
    flange: float = 90

    def centre(self, angle):
        return -self.radius * math.sin(math.radians(angle)), self.radius * math.cos(math.radians(angle))

    def barrel(self, x, length, diameter, y=0, z=0):
        """A pin or a journal with its two fillets, as a revolved profile that reaches into the webs."""
        r, a = self.fillet, diameter / 2
        if not r:
            return f"Cylinder(newv) = {{{x - 1}, {y}, {z}, {length + 2}, 0, 0, {a}}};"
        end = x + length
        outline = [(x - 1, 0), (x - 1, a + r), (x, a + r), (x + r, a), (end - r, a), (end, a + r), (end + 1, a + r)]
        points = [*outline, (end + 1, 0), (x + r, a + r), (end - r, a + r)]
        lines = ["p = newp; c = newc;"]
        lines += [f"Point(p + {n}) = {{{along}, {y + out}, {z}}};" for n, (along, out) in enumerate(points)]
        for n in range(8):
            centre = {2: "p + 8, ", 4: "p + 9, "}.get(n, "")
            lines.append(f"{'Circle' if centre else 'Line'}(c + {n}) = {{p + {n}, {centre}p + {(n + 1) % 8}}};")
        lines.append("l = newll; Curve Loop(l) = {c:c + 7}; s = news + 1; Plane Surface(s) = {l};")
        return "\n".join(lines) + f"Extrude {{{{1, 0, 0}}, {{0, {y}, {z}}}, 2 * Pi}} {{ Surface{{s}}; }}"

    def plate(self, x, thickness, centres):
        """A round web that covers the fillets of two pins or journals."""
        (y1, z1), (y2, z2) = centres
        radius = math.dist(*centres) / 2 + self.journal / 2 + 7
        return f"Cylinder(newv) = {{{x}, {(y1 + y2) / 2}, {(z1 + z2) / 2}, {thickness}, 0, 0, {radius}}};"

    def script(self):
        x = -self.journal_length / 2
        parts = [
            f"Cylinder(newv) = {{{x}, 0, 0, -8, 0, 0, {self.journal / 2 + 6}}};",
            f"Cylinder(newv) = {{{x}, 0, 0, -50, 0, 0, 20}};",
        ]
        holes = []
        for angles in self.pins:
            parts.append(self.barrel(x, self.journal_length, self.journal))
            x, before = x + self.journal_length, (0, 0)
            for number, angle in enumerate(angles):
                thickness = self.inner_web if number else self.web
                parts.append(self.plate(x, thickness, [before, before := self.centre(angle)]))
                parts.append(self.barrel(x + thickness, self.pin_length, self.pin, *before))
                x += thickness + self.pin_length
                y, z = (self.pin * part / self.radius for part in self.centre(angle + 90))
                start = f"{x - self.pin_length / 2}, {before[0] - y}, {before[1] - z}"
                holes.append(f"Cylinder(newv) = {{{start}, 0, {2 * y}, {2 * z}, {self.drilling / 2}}};")
            parts.append(self.plate(x, self.web, [before, (0, 0)]))
            x += self.web
        parts.append(self.barrel(x, self.journal_length, self.journal))
        parts.append(f"Cylinder(newv) = {{{x + self.journal_length}, 0, 0, 25, 0, 0, {self.flange / 2}}};")
        parts.append(
            "v() = Volume{:}; body() = BooleanUnion{ Volume{v(0)}; Delete; }{ Volume{v({1:#v() - 1})}; Delete; };"
        )
        if self.drilling:
            parts += [*holes, "v() = Volume{:}; v() -= body();"]
            parts.append("body() = BooleanDifference{ Volume{body()}; Delete; }{ Volume{v()}; Delete; };")
        return "\n".join(parts) + "\nRecursive Delete { Surface{:}; } Delete { Point{:}; }\n"

    def write(self, path, moves=""):
        """`moves` are Gmsh commands, in which BODY stands for the shaft."""
        return write(path, self.script() + moves.replace("BODY", "{ Volume{body()}; }"))


def write(path, script):
    geo = Path(path).with_suffix(".geo")
    geo.write_text(f'SetFactory("OpenCASCADE");\n{script}\nSave "{Path(path).name}";\n')
    subprocess.run(["gmsh", str(geo), "-parse_and_exit"], check=True, capture_output=True)
    return path


VEE = Shaft(pins=[[0, 30]], drilling=5)
VEE_SIX = Shaft(pins=[[0, 30], [240, 270], [120, 150]], drilling=5)
BOXER = Shaft(pins=[[0, 180]], inner_web=22)
