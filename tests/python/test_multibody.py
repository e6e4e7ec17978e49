"""The FMU inside two multibody solvers: against the sweep, and against a shaft that twists in the solver.

The solvers are imported inside the tests, since the quick suite has none.
"""

import re

import numpy as np
import pytest
from support import ROOT, changes, crankfmu, engine_file, example_script, slow

pytestmark = slow

RPM = np.pi / 30
CYCLE = 4 * np.pi


def source(script):
    return (ROOT / "examples" / script).read_text()


def printed_figures(text):
    """The utilisation and input error of an example that printed nothing else, and had no warning."""
    found = re.fullmatch(r"utilisation ([\d.]+), input error ([\d.]+), warnings 0\n", text)
    assert found, text
    return float(found[1]), float(found[2])


def steady_state(rpm):
    speeds = [f"--{flag}={rpm} rpm" for flag in ["from", "to", "by"]]
    return crankfmu("sweep", engine_file("torsion-six"), *speeds)["points"][0]


def by_cycle(angle, speed, torques):
    """Each whole cycle's mean speed, and its alternating torque in each journal. The first cycle is left out."""
    cycles = [angle // CYCLE == number for number in range(1, int(angle[-1] / CYCLE))]
    return np.array([speed[c].mean() for c in cycles]), np.array([np.ptp(torques[c], axis=0) / 2 for c in cycles])


@pytest.fixture(scope="module")
def run_up(tmp_path_factory):
    """The example's plot, the loads that it exported, and the figures that it printed."""
    folder = tmp_path_factory.mktemp("exudyn")
    plot, loads = folder / "run-up.png", folder / "loads.csv"
    return plot, loads, printed_figures(example_script("in_exudyn.py", "--plot", plot, "--export", loads))


@pytest.mark.parametrize("script", ["in_exudyn.py", "in_mujoco.py"])
def test_the_glue_is_five_lines_at_most_and_resolves_nothing(script):
    glue = re.search(r"# The glue begins\.\n(.*)\n *# The glue ends\.", source(script), re.DOTALL)[1]
    assert len(glue.splitlines()) <= 5 and "shaft.step" in glue
    assert not re.search(r"sin|cos|tan|exp|rect|phase|@", glue)


def test_mujoco_gives_the_utilisation_of_the_engines_own_pressure_and_connect_finds_its_set_up(tmp_path):
    loads, truck = tmp_path / "loads.csv", engine_file("truck-films")
    utilisation, input_error = printed_figures(example_script("in_mujoco.py", "--export", loads))
    assert utilisation == pytest.approx(crankfmu("run", truck, "-o", tmp_path)["utilisation"], rel=0.005)
    assert input_error < 0.03

    host = crankfmu("connect", truck, "--loads", loads)["host"]
    drawn = {"spin_axis": "+y", "cylinder_axis": "+z", "tdc_angle": "630 deg", "force_on": "rod"}
    assert {key: host[key] for key in drawn} == drawn
    flags = changes({f"host.{key}": value for key, value in host.items()})
    replayed = crankfmu("run", truck, "-o", tmp_path, "--loads", loads, "--settle-cycles=1", *flags)
    assert replayed["verdict"] == "holds" and replayed["utilisation"] == pytest.approx(utilisation, abs=1e-3)


def test_exudyns_run_up_comes_near_the_steady_resonance_and_is_plotted(run_up):
    plot, loads, (utilisation, input_error) = run_up
    # A resonance that is passed through has not the time to build up fully.
    assert 0.9 < utilisation / steady_state(2166)["utilisation"] < 1
    assert input_error < 0.03 and plot.read_bytes().startswith(b"\x89PNG")

    host = crankfmu("connect", engine_file("torsion-six"), "--loads", loads)["host"]
    drawn = {"spin_axis": "+z", "cylinder_axis": "+x", "tdc_angle": "0 deg", "force_on": "pin"}
    assert {key: host[key] for key in drawn} == drawn


def test_the_report_of_a_run_up_places_its_worst_cycle_just_past_the_critical_speed(run_up, tmp_path):
    _, loads, (live, _) = run_up
    flags = changes({"host.spin_axis": "+z", "host.cylinder_axis": "+x"})
    summary = crankfmu("run", engine_file("torsion-six"), "-o", tmp_path, "--loads", loads, *flags)
    assert summary["utilisation_overall"] == pytest.approx(live, abs=1e-3)
    assert [doubt["code"] for doubt in summary["doubts"]] == ["resonant_bending_missing"]
    assert 2166 < summary["worst_speed"] / RPM < 2230 and summary["speed"] / RPM > 2500

    page = (tmp_path / "report.html").read_text()
    assert f"at {summary['worst_speed'] / RPM:.0f} rpm" in page
    assert "Utilisation over time" in page and "Utilisation over speed" in page


def test_in_a_free_run_the_journal_torques_are_those_of_an_exudyn_shaft_on_the_same_springs():
    from exudyn_shaft import run_up_on_springs
    from in_exudyn import CRITICAL_SPEED, run_up

    log = run_up().history
    speeds, found = by_cycle(log["crank_angle"], log["speed"], log["journal[*].torque"])
    shaft_speeds, expected = by_cycle(*run_up_on_springs())
    assert shaft_speeds[0] < 0.9 * CRITICAL_SPEED and shaft_speeds[-1] > 1.1 * CRITICAL_SPEED

    # The shaft that twists loses power to its damping and falls behind, so the two are compared by speed.
    at_its_speeds = np.column_stack([np.interp(shaft_speeds, speeds, journal) for journal in found.T])
    assert at_its_speeds == pytest.approx(expected, rel=0.05)
    assert found.max(axis=0) == pytest.approx(expected.max(axis=0), rel=0.05)


@pytest.mark.parametrize("rpm", [1800, 2166, 2400], ids=["below", "at resonance", "above"])
def test_on_a_rigid_cranks_forces_the_fmu_settles_at_the_sweeps_steady_state(rpm):
    from in_exudyn import on_rigid_crank, solve_with_fmu

    engine, crank = on_rigid_crank(inertia=1e6, speed=rpm * RPM)
    shaft = solve_with_fmu(engine, crank, duration=6.01 * CYCLE / (rpm * RPM))
    log, highest = shaft.history, shaft["utilisation_overall"]
    assert shaft["warnings"] == 0
    _, alternating = by_cycle(log["crank_angle"], log["speed"], log["journal[*].torque"])

    expected = steady_state(rpm)
    assert [log["utilisation"][-1], highest] == pytest.approx([expected["utilisation"]] * 2, rel=0.02)
    assert alternating[-1] == pytest.approx(expected["alternating_torque"], rel=0.02)
