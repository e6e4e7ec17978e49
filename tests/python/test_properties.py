"""Properties of the verdict, over seeded random engines of ordinary proportions."""

import json
import random
import re

import pytest
from support import COMMAND, changes, crankfmu, doubts, engine_file, run, slow

FIRING_ORDERS = [[1, 2, 3], [1, 3, 4, 2], [1, 2, 4, 5, 3], [1, 5, 3, 6, 2, 4]]
QUANTITY = re.compile(r'(\w+) = "(-?[\d.e+-]+) ')


class Engine:
    """A four-stroke diesel, scaled from one with a bore of 105 mm. Its dimensions then vary by a few per cent."""

    def __init__(self, seed, films=False, torsion=False):
        self.random = random.Random(seed)
        self.scale = self.random.uniform(0.75, 2.0)
        self.order = self.random.choice(FIRING_ORDERS)
        self.hole = self.random.uniform(-30, 210)
        self.rpm = round(self.random.uniform(1500, 2200) / self.scale)
        self.tables = self.shaft() + (self.films() if films else "") + (self.stations() if torsion else "")

    def quantity(self, value, unit, power=1):
        return f'"{value * self.scale**power * self.random.uniform(0.96, 1.04):.5g} {unit}"'

    def shaft(self):
        q = self.quantity
        return f"""
            bore = {q(105, "mm")}
            stroke = {q(130, "mm")}
            rod_length = {q(210, "mm")}
            reciprocating_mass = {q(2.5, "kg", 3)}
            rod_rotating_mass = {q(1.3, "kg", 3)}
            [material]
            tensile_strength = {q(900, "MPa", 0)}
            forging = "continuous_grain_flow"
            [throws]
            pin_diameter = {q(74, "mm")}
            pin_length = {q(42, "mm")}
            pin_fillet_radius = {q(4.5, "mm")}
            journal_diameter = {q(88, "mm")}
            journal_fillet_radius = {q(4.5, "mm")}
            web_thickness = {q(26, "mm")}
            web_width = {q(120, "mm")}
            front_span = {q(68, "mm")}
            rear_span = {q(68, "mm")}
            front_web_unbalance = {q(-0.05, "kg m", 4)}
            rear_web_unbalance = {q(-0.05, "kg m", 4)}
            oil_hole_diameter = {q(6, "mm")}
            oil_hole_angle = "HOLE deg"
            [bearings]
            stiffness = {q(1300, "MN/m")}
        """

    def films(self):
        q = self.quantity
        return f"""
            width = {q(34, "mm")}
            clearance = {q(80, "um")}
            [oil]
            viscosity = {q(9, "mPa s", 0)}
        """

    def stations(self):
        q = self.quantity
        throws = [
            f"{{ throw = {n + 1}, inertia = {q(0.04, 'kg m2', 5)}, stiffness = {q(1.4, 'MN m/rad', 3)} }}"
            for n in range(len(self.order))
        ]
        flywheel = f"{{ name = 'flywheel', inertia = {q(2, 'kg m2', 5)} }}"
        return f"[torsion]\ndamping_ratio = 0.02\nstations = [{', '.join(throws)}, {flywheel}]\n"

    def text(self, peak=140, astern=False, mirrored=False):
        order = self.order[:1] + self.order[:0:-1] if mirrored else self.order
        tables = self.tables.replace("HOLE", f"{180 - self.hole if mirrored else self.hole:.3f}")
        return f"""[operation]
            speed = "{-self.rpm if astern else self.rpm} rpm"
            peak_pressure = "{peak} bar"
            mean_pressure = "{peak / 8} bar"
            compression_ratio = 16
            charge_pressure = "{peak / 60:.4f} bar"
            [engine]
            strokes = 4
            firing_order = {order}
            {tables}"""

    def sweep(self):
        return ["sweep", "-", f"--from={0.4 * self.rpm}rpm", f"--to={self.rpm}rpm", f"--by={self.rpm}rpm"]


def random_engine(seed):
    return Engine(seed, films=seed % 4 == 3, torsion=seed % 2 == 0)


@pytest.mark.parametrize("seed", range(8))
def test_an_engine_running_astern_agrees_with_its_mirror_image(tmp_path, seed):
    engine = random_engine(seed)
    texts = [engine.text(astern=True), engine.text(mirrored=True)]
    astern, mirror = (crankfmu("run", "-", "-o", tmp_path, input=text) for text in texts)
    assert astern["indicated_power"] == pytest.approx(mirror["indicated_power"], 1e-3)
    for name, location in astern["locations"].items():
        assert location["utilisation"] == pytest.approx(mirror["locations"][name]["utilisation"], 5e-3), name
    astern, mirror = (crankfmu(*engine.sweep(), input=text)["points"][-1] for text in texts)
    assert astern["locations"] == pytest.approx(mirror["locations"], 5e-3)
    assert astern["bearing_force_max"] == pytest.approx(mirror["bearing_force_max"], 5e-3)


@pytest.mark.parametrize("seed", range(100, 116))
def test_a_sound_engine_has_no_doubts(tmp_path, seed):
    engine = random_engine(seed)
    commands = [["run", "-", "-o", tmp_path], engine.sweep()] + [["check", "-"]] * (seed % 2 == 0)
    for command in commands:
        summary = crankfmu(*command, input=engine.text(peak=90), status=None)
        # A shaft that is near its limit at a torsional resonance is not known to be sound, because it also bends.
        is_near_limit = summary.get("utilisation", 0) > 1 / 1.15 / 1.4
        if not (is_near_limit and doubts(summary) == ["resonant_bending_missing"]):
            assert (doubts(summary), summary["verdict"]) == ([], "holds"), command[0]


def verdict_of(command, text):
    done = run(COMMAND, *command, "--json", input=text, status=[0, 2])
    return json.loads(done.stdout)["verdict"] if done.returncode == 0 else "refused"


def unseen_slips(command, text, after=""):
    """Returns each key, value and factor that makes a failing engine pass. It tries the text behind `after`."""
    assert verdict_of(command, text) == "fails"
    unseen = set()
    for found in QUANTITY.finditer(text, text.index(after)):
        for factor in [1e-3, 1e3]:
            changed = f"{text[: found.start(2)]}{float(found[2]) * factor:.6g}{text[found.end(2) :]}"
            if verdict_of(command, changed) in ["holds", "marginal"]:
                unseen.add((found[1], found[2], factor))
    return unseen


@pytest.mark.parametrize("seed", [200, 201])
def test_a_factor_of_1000_in_one_quantity_never_turns_fails_into_holds(seed):
    engine = random_engine(seed)
    # The lowest pressure at which the engine fails, so that a small gain is enough to hide the failure.
    text = next(
        text for peak in range(100, 300, 10) if verdict_of(engine.sweep(), text := engine.text(peak)) == "fails"
    )
    assert unseen_slips(engine.sweep(), text) == set()


@slow
@pytest.mark.parametrize("limit", ['film_limit = "9 um"', 'pressure_limit = "20 MPa"'])
def test_no_such_slip_hides_a_failing_film(limit):
    generous = {("pressure_limit", "20", 1e3)}
    engine = Engine(202, films=True)
    text = engine.text(peak=90).replace("[oil]", f"{limit}\n[oil]")
    command = ["sweep", "-", f"--from={engine.rpm}rpm", f"--to={engine.rpm}rpm", "--by=1rpm"]
    assert unseen_slips([*command, *changes({"operation.speed_range": [f"{engine.rpm} rpm"] * 2})], text) <= generous


@slow
@pytest.mark.parametrize("limit", ["900 W", "900 N m", "3.5 deg"])
def test_no_such_slip_hides_a_failing_part_of_a_driveline(limit):
    number, unit = limit.split(" ", 1)
    text = engine_file("generating-set-beam").read_text().replace(limit, f"{float(number) / 12:.3g} {unit}")
    unseen = unseen_slips(["sweep", "-", "--from=1425rpm", "--to=1575rpm", "--by=150rpm"], text, "[torsion]")
    assert unseen <= {("heat", "75", 1e3), ("vibratory_torque", "75", 1e3)}
