"""Drivelines through the commands. The parts' loads are set beside a plain calculation in NumPy."""

import re
import shlex

import numpy as np
import pytest
import tomllib
from support import COMMAND, ROOT, changes, crankfmu, doubts, engine_file, refusal, run

RPM = np.pi / 30
PREFIXES = {"kN": 1e3, "MN": 1e6, "mm": 1e-3}
GEARED = ROOT / "tests/data/drivelines/gear-ratio.toml"
DAMPER = "[{ station = 'ring', heat = '100 W' }]"


def si(text):
    number, unit = text.split()[:2]
    return float(number) * PREFIXES.get(unit, 1)


class Chain:
    """An engine file's stations in a row, referred to the crankshaft, under the rod forces of a `run`."""

    def __init__(self, engine, rpm, folder, water=0.0):
        file = tomllib.loads(engine_file(engine).read_text())
        stations, self.speed = file["torsion"]["stations"], rpm * RPM
        self.ratios = [1.0]
        for station in stations[1:]:
            self.ratios.append(station.get("speed_ratio", self.ratios[-1]))

        def referred(key):
            return np.array([si(station.get(key, "0 -")) for station in stations]) * np.square(self.ratios)

        self.inertia, self.to_frame = np.diag(referred("inertia")), np.diag(referred("absolute_damping"))
        self.to_frame[-1, -1] += water
        self.k, self.c = referred("stiffness")[:-1], referred("damping")[:-1]
        self.eta = np.array([station.get("loss_factor", 0) for station in stations[:-1]])
        self.twist = -np.diff(np.eye(len(stations)), axis=0)

        flags = [f"--speed={rpm} rpm", "--step=1 deg", "--every=1", "--set=method.vibration=none"]
        crankfmu("run", engine_file(engine), "-o", folder, *flags)
        table = np.genfromtxt(folder / "results.csv", delimiter=",", names=True, deletechars="")
        self.samples, radius = 180 * file["engine"]["strokes"], si(file["engine"]["stroke"]) / 2
        drive = np.zeros((len(stations), self.samples))
        for index, station in enumerate(stations):
            if "throw" in station:
                drive[index] = radius * table[f"cylinder[{station['throw']}].F_tangential"][: self.samples]
        self.mean = drive.sum(axis=0).mean()
        self.spectra = np.fft.rfft(drive)[:, 1:-1].T * 2 / self.samples
        self.omegas = np.arange(1, len(self.spectra) + 1) * self.speed * 360 / self.samples
        self.modal = self.modal_damping(file["torsion"]["damping_ratio"])
        self.angles = np.array([self.solve(*wave) for wave in zip(self.omegas, self.spectra, strict=True)])

    def modal_damping(self, ratio):
        root = np.sqrt(self.inertia)
        squares, shapes = np.linalg.eigh(np.linalg.solve(root, np.linalg.solve(root, self.matrix(self.k)).T))
        return root @ shapes @ np.diag(2 * ratio * np.sqrt(squares.clip(0))) @ shapes.T @ root

    def matrix(self, links):
        return self.twist.T @ np.diag(links) @ self.twist

    def links(self, omega):
        return self.k * (1 + 1j * self.eta) + 1j * omega * self.c

    def solve(self, omega, torques):
        rest = 1j * omega * (self.modal + self.to_frame) - omega**2 * self.inertia
        return np.linalg.solve(self.matrix(self.links(omega)) + rest, torques)

    def in_time(self, harmonics):
        return np.fft.irfft(np.pad(harmonics, 1)) * self.samples / 2

    def torque(self, link):
        return self.in_time(self.links(self.omegas[:, None])[:, link] * (self.angles @ self.twist[link]))

    def heat(self, link):
        lost = self.links(self.omegas[:, None])[:, link].imag
        return np.sum(self.omegas * lost * np.abs(self.angles @ self.twist[link]) ** 2) / 2


def loads(engine, rpm):
    sweep = crankfmu("sweep", engine_file(engine), *(f"--{flag}={rpm} rpm" for flag in ["from", "to", "by"]))
    return {(part["part"], part["load"]): part["values"][0] for part in sweep["parts"]}


@pytest.mark.parametrize("rpm", [362, 1500])
def test_a_generating_sets_loads_are_those_of_numpy(tmp_path, rpm):
    chain, found = Chain("generating-set-beam", rpm, tmp_path), loads("generating-set-beam", rpm)
    expected = {
        ("the damper at ring", "heat"): chain.heat(0),
        ("the coupling at flywheel", "heat"): chain.heat(9),
        ("the coupling at flywheel", "mean_torque"): chain.mean,
        ("the coupling at flywheel", "vibratory_torque"): np.ptp(chain.torque(9)) / 2,
        ("the coupling at flywheel", "peak_torque"): np.abs(chain.mean + chain.torque(9)).max(),
        ("the generator at rotor", "vibratory_torque"): np.ptp(chain.torque(10)) / 2,
        # Two pairs of poles.
        ("the generator at rotor", "swing"): 2 * np.ptp(chain.in_time(chain.angles[:, -1])) / 2,
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=0.005)


def test_a_ships_stress_is_that_of_numpy_with_the_blades_at_their_worst_phase(tmp_path):
    rpm, taken = 83, 4400e3 / (170 * RPM) * (83 / 170) ** 2
    chain = Chain("ship", rpm, tmp_path, water=30 * taken / rpm)
    amplitude = np.ptp(chain.torque(6)) / 2
    for order, share in [(4, 0.06), (8, 0.02)]:
        amplitude += abs(chain.k[6] * chain.twist[6] @ chain.solve(order * chain.speed, share * taken * np.eye(8)[7]))
    stress = loads("ship", rpm)["the propeller shaft", "stress"]
    assert stress == pytest.approx(amplitude / (np.pi * 0.4**3 / 16), rel=0.005)


def test_the_hammering_of_gears_is_that_of_numpy(tmp_path):
    chain = Chain(GEARED, 400, tmp_path)
    hammering = loads(GEARED, 400)["the gears from flywheel to gear", "hammering"]
    assert hammering == pytest.approx(-chain.torque(7).min() / chain.mean, rel=0.005)


def documented_sweep(example, folder):
    """The command in the example's heading."""
    arguments = shlex.split(re.search(r"crankfmu (sweep .*) -o out", engine_file(example).read_text())[1])
    return crankfmu(*arguments, "-o", folder, "--strict", cwd=ROOT)


def test_the_ship_holds_with_m68s_range_barred_about_its_critical_speed(tmp_path):
    sweep = documented_sweep("ship", tmp_path)
    [barred], critical = sweep["barred_ranges"], sweep["natural_frequencies"][0] * 60 / 5
    spread = (18 - critical / 170) / 16
    assert [barred["from"] / RPM, barred["to"] / RPM] == pytest.approx([critical / spread, critical * spread], abs=0.3)
    assert barred["parts"] == ["the stress of the intermediate shaft", "the stress of the propeller shaft"]
    page = (tmp_path / "report.html").read_text()
    for title in ["Mass-elastic diagram", "Mass-elastic table", "Mode shapes", "Campbell", "Dampers to add"]:
        assert title in page
    assert "the propeller shaft: stress" in (tmp_path / "results.csv").read_text().splitlines()[0]


def test_the_generating_set_holds_and_bars_only_speeds_that_it_passes(tmp_path):
    sweep = documented_sweep("generating-set", tmp_path)
    [barred] = sweep["barred_ranges"]
    assert barred["to"] < 500 * RPM and "the heat of the coupling at flywheel" in barred["parts"]


@pytest.mark.parametrize("command", ["run", "check", "sweep"])
def test_every_command_fails_an_overheated_damper(tmp_path, command):
    flags = {"sweep": ["--from=1425rpm", "--to=1575rpm", "--by=75rpm"]}.get(command, [])
    arguments = [command, engine_file("generating-set-beam"), "-o", tmp_path, *flags, "--strict"]
    assert crankfmu(*arguments)["verdict"] == "holds"
    [failure] = crankfmu(*arguments, *changes({"torsion.dampers": DAMPER}), status=1)["failures"]
    assert failure.startswith("the heat of the damper at ring") and "times its limit" in failure


def test_a_ship_may_not_stay_in_its_barred_range_and_the_rule_leaves_that_out(tmp_path):
    ship = engine_file("ship")
    assert "intermediate shaft" in crankfmu("run", ship, "-o", tmp_path, "--speed=83 rpm")["failures"][0]
    barred, free = (crankfmu("check", ship, *flags) for flags in [[], ["--set=torsion.barred_ranges="]])
    assert (barred["verdict"], free["verdict"]) == ("holds", "fails")
    assert barred["alternating_torque"] < 0.8 * free["alternating_torque"]
    assert "The crankshaft meets" in run(COMMAND, "check", ship, "--set=torsion.barred_ranges=").stdout


@pytest.mark.parametrize(("engine", "rpm"), [("generating-set-beam", 1500), ("ship", 83), (GEARED, 1500)])
def test_both_fmus_carry_the_driveline_as_the_sweep_does(tmp_path, engine, rpm):
    path, speed = engine_file(engine), f"--speed={rpm} rpm"
    [point] = crankfmu("sweep", path, *(f"--{flag}={rpm} rpm" for flag in ["from", "to", "by"]))["points"]
    companion = crankfmu("run", path, "-o", tmp_path / "both", speed, "--step=1 deg")
    crankfmu("run", path, "-o", tmp_path / "rigid", speed, "--step=1 deg", "--set=method.vibration=none")
    inside = crankfmu("run", path, "-o", tmp_path / "one", "--loads", tmp_path / "rigid/results.csv", "--inputs=forces")
    for summary in [companion, inside]:
        assert summary["utilisation"] == pytest.approx(point["utilisation"], rel=0.02)
    assert "the driveline's parts" in inside["left_out"]


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("dampers", DAMPER.replace("ring", "rnig"), 'did you mean "ring"'),
        ("dampers", DAMPER.replace("ring", "hub"), "does not damp"),
        ("dampers", DAMPER.replace("ring", "rotor"), "has no link outside the crankshaft"),
        ("barred_ranges", "[{ from = '500 rpm', to = '400 rpm' }]", "swap them"),
        ("shafts", "[{ station = 'hub', diameter = '9 cm', tensile_strength = '600 MPa', feature = 'slot' }]", "rated"),
    ],
)
def test_a_part_that_does_not_fit_its_stations_is_refused(key, value, words):
    assert words in refusal("check", engine_file("generating-set-beam"), *changes({f"torsion.{key}": value}))


@pytest.mark.parametrize(
    "engine, right, mistake, code",
    [
        ("ship", '"7200 kg m2"', '"7200 kg m2", absolute_damping = "44 kN m s/rad"', "propeller_damped_twice"),
        ("ship", '"11.5 MN m/rad"', '"11.5 MN m/rad", loss_factor = 0.15', "shaft_loss_too_high"),
        ("ship", '"340 mm"', '"3400 mm"', "shaft_too_long"),
        ("ship", '\nspeed = "170 rpm"', '\nspeed = "30 rpm"', "speed_outside_range"),
        ("generating-set-beam", 'station = "rotor"', 'station = "hub"', "coupling_unloaded"),
    ],
)
def test_a_mistake_that_lowers_the_drivelines_loads_is_doubted(tmp_path, engine, right, mistake, code):
    (tmp_path / "slip.toml").write_text(engine_file(engine).read_text().replace(right, mistake))
    speed = tomllib.loads(engine_file(engine).read_text())["operation"]["speed"]
    assert code in doubts(crankfmu("sweep", tmp_path / "slip.toml", "--from", speed, "--to", speed, "--by=1 rpm"))
