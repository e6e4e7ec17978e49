"""Failing engines that once passed, and wrong figures that looked right."""

import math
import re
from itertools import groupby, pairwise

import pytest
from fmpy import read_model_description, simulate_fmu
from support import COMMAND, ROOT, changes, codes, crankfmu, doubts, engine_file, refusal, run

CASES = ROOT / "tests/data/cases"
TRUCK, VIBRATING, SIX, SHIP = map(engine_file, ["truck-six", "truck-vibrating", "torsion-six", "ship"])
STIFFNESSES = [1.7, 1.7, 1.5, 1.7, 1.7, 2.2]
TRUCK_STATIONS = ", ".join(
    ["{ name = 'pulley', inertia = '0.04 kg m2', stiffness = '2.1 MN m/rad' }"]
    + [f"{{ throw = {n}, inertia = '0.066 kg m2', stiffness = '{k} MN m/rad' }}" for n, k in enumerate(STIFFNESSES, 1)]
    + ["{ name = 'flywheel', inertia = '1.6 kg m2' }"]
)


def sweep(engine, low, high, *flags):
    return crankfmu("sweep", engine, f"--from={low}rpm", f"--to={high}rpm", "--by=50rpm", *flags)


def rows(summary):
    return {row["part"]: row for row in summary["status"]}


def test_a_driveline_is_judged_over_the_default_speed_range():
    ship = crankfmu("check", CASES / "ship-no-range.toml", "--strict", status=1)
    shares = sorted(row["share_of_limit"] for row in ship["status"] if row["verdict"] == "fails")
    assert ship["verdict"] == "fails" and shares == pytest.approx([1.52, 1.70], abs=0.011)
    assert crankfmu("check", CASES / "set-no-range.toml", status=None)["verdict"] == "fails"


def test_a_narrow_sweep_of_an_engine_without_a_speed_range_is_incomplete():
    narrow = sweep(CASES / "six-no-range.toml", 2500, 2600)
    assert narrow["verdict"] == "incomplete" and "sweep_too_narrow" in doubts(narrow)


def test_the_rule_check_sees_a_coupled_resonance_below_the_only_speed(truck_solids):
    settings = {"operation.speed": "2000rpm", "vibration.damping_ratio": 0.01}
    summary = crankfmu("check", VIBRATING, "--alternating-torque=4.5 kN m", *changes(settings), status=None)
    [doubt] = [doubt for doubt in summary["doubts"] if doubt["code"] == "coupled_resonance"]
    assert summary["verdict"] == "incomplete" and "1.447 at 1894 rpm" in doubt["text"]


def test_bearings_that_are_nearly_rigid_get_the_doubt_of_rigid_ones(tmp_path, capfd):
    settings = changes({"material.tensile_strength": "750MPa", "bearings.stiffness": "1500 GN/m"})
    summary = crankfmu("run", SIX, "-o", tmp_path, *settings)
    assert summary["verdict"] == "incomplete" and "bearings_too_stiff" in doubts(summary)
    simulate_fmu(tmp_path / "torsion-six.fmu", stop_time=1e-3)
    assert "] bearings_too_stiff: " in capfd.readouterr().out


@pytest.mark.parametrize("command", ["run", "check"])
def test_a_pressure_far_from_its_load_point_is_a_doubt(tmp_path, command):
    summary = crankfmu(command, CASES / "load-points.toml", "-o", tmp_path, status=None)
    assert summary["verdict"] == "incomplete" and "beyond_load_points" in doubts(summary)


def test_an_engine_runs_astern_under_power(tmp_path, truck_solids):
    astern = CASES / "astern.toml"
    summary = crankfmu("run", astern, "-o", tmp_path)
    swept = sweep(astern, 2153, 2153, "--set=operation.speed_range=")
    assert [summary["utilisation"], swept["utilisation"]] == pytest.approx([0.935] * 2, abs=0.005)
    ahead, back = (crankfmu("run", SHIP, "-o", tmp_path, f"--speed={rpm}rpm") for rpm in [170, -170])
    assert back["indicated_power"] == pytest.approx(ahead["indicated_power"], 1e-3) and back["indicated_power"] > 0


def test_iron_does_not_get_the_strength_of_steel(tmp_path):
    summary = crankfmu("run", CASES / "iron.toml", "-o", tmp_path)
    assert summary["verdict"] == "incomplete" and "strength_is_for_steel" in doubts(summary)
    # The lowest mode is that of the dual-mass flywheel.
    flywheel, *others = sweep(CASES / "iron.toml", 3000, 3000)["damped_modes"]
    assert flywheel["frequency"] < 20 and summary["damping_ratio"] in [mode["damping_ratio"] for mode in others]


def test_bending_at_a_torsional_resonance_could_use_up_the_margin(truck_solids):
    settings = {
        "material.tensile_strength": "750MPa",
        "method.vibration": "torsional",
        "method.structure": "finite_element",
        "torsion.damping_ratio": 0.02,
        "torsion.stations": f"[{TRUCK_STATIONS}]",
    }
    summary = sweep(VIBRATING, 1000, 2600, *changes(settings))
    assert summary["verdict"] == "incomplete" and "resonant_bending_missing" in doubts(summary)


def test_the_worst_misfire_is_chosen_on_the_oil_films():
    settings = {
        "material.tensile_strength": "920MPa",
        "bearings.width": "34mm",
        "bearings.clearance": "90um",
        "oil.viscosity": "8 mPa s",
    }
    misfire = sweep(SIX, 2000, 2000, *changes(settings))["misfire"]
    assert (misfire["cylinder"], misfire["utilisation"]) == (6, pytest.approx(1.014, abs=0.003))


def test_bounds_multiply(tmp_path):
    settings = {"bearings.stiffness": "rigid", "throws.beta_B": 1.1, "material.tensile_strength": "600MPa"}
    summary = crankfmu("run", TRUCK, "-o", tmp_path, *changes(settings))
    assert set(doubts(summary)) == {"bearings_too_stiff", "factor_below_formula"}


def test_a_thin_journal_is_a_doubt_that_can_be_accepted_with_a_reason(tmp_path):
    thin = changes({"throws.journal_diameter": "72mm", "throws.journal_bore": "0mm"})
    check = ["check", TRUCK, *thin, "--alternating-torque=2.2 kN m"]
    assert doubts(crankfmu(*check)) == ["journal_thinner_than_pin"]
    accepted = crankfmu(*check, "--set=accepted.journal_thinner_than_pin=Proved by test.", "--strict", "-o", tmp_path)
    assert [(doubt["code"], doubt["reason"]) for doubt in accepted["accepted"]] == [
        ("journal_thinner_than_pin", "Proved by test.")
    ]
    assert accepted["verdict"] == "holds" and "Proved by test." in (tmp_path / "report.html").read_text()
    assert "`journal_thinner_than_pin`" in refusal(*check, "--set=accepted.journal_thinner_than_pn=Proved.")
    assert "needs a reason" in refusal(*check, "--set=accepted.journal_thinner_than_pin=true")


def test_a_sweep_of_a_vehicle_engine_names_overrun_and_no_ship_rules():
    arguments = ["sweep", TRUCK, "--from=600rpm", "--to=2600rpm", "--by=500rpm"]
    assert any("overrun" in item for item in crankfmu(*arguments)["left_out"])
    text = run(COMMAND, *arguments).stdout
    assert "M53" not in text and "barr" not in text.lower()


def test_the_worst_speed_is_one_that_was_given(tmp_path):
    summary = crankfmu("run", SIX, "-o", tmp_path, "--loads", CASES / "jump.csv")
    assert 1500 <= summary["worst_speed"] * 30 / math.pi <= 2166.001


@pytest.mark.parametrize("stop", ["", "2.5,0\n"])
def test_contact_at_a_start_or_a_stop_is_reported_and_fails_no_film(tmp_path, stop):
    films = engine_file("truck-films-beam")
    (tmp_path / "speeds.csv").write_text((CASES / "start.csv").read_text() + stop)
    start = crankfmu("run", films, "-o", tmp_path / "out", "--loads", tmp_path / "speeds.csv")
    steady = crankfmu("run", films, "-o", tmp_path)
    assert "journal_contact_at_start" in codes(start) and start["failures"] == []
    assert rows(start).keys() == rows(steady).keys() == {"crankshaft", "main bearings", "big ends"}
    assert rows(start)["big ends"]["share_of_limit"] >= 0.98 * rows(steady)["big ends"]["share_of_limit"]


def test_the_elements_of_each_array_are_consecutive(tmp_path):
    crankfmu("build", engine_file("truck-films-beam"), "--inputs=pressure", "-o", tmp_path / "a.fmu")
    names = [variable.name for variable in read_model_description(tmp_path / "a.fmu").modelVariables]
    for prefix in [r"[^\[]*", r"[^\]]*"]:
        runs = [key for key, _ in groupby(re.match(prefix, name)[0] for name in names)]
        assert len(runs) == len(set(runs))


def test_a_sweep_gives_each_location_and_bearing_as_a_run_does(tmp_path):
    films = engine_file("truck-films-beam")
    summary = crankfmu("run", films, "-o", tmp_path)
    [point] = sweep(films, 1500, 1500)["points"]
    utilisations = {name: location["utilisation"] for name, location in summary["locations"].items()}
    assert point["locations"] == pytest.approx(utilisations, 0.01)
    assert point["safety_factors"] == pytest.approx({name: 1 / value for name, value in utilisations.items()}, 0.01)
    assert point["bearing_force_max"] == pytest.approx([bearing["force_max"] for bearing in summary["bearings"]], 0.01)


def test_the_orders_of_the_nose_are_the_spectrum_of_its_twist(tmp_path, truck_solids):
    lines = crankfmu("run", VIBRATING, "-o", tmp_path, "--speed=2000rpm", "--spectrum=nose.twist")["spectra"]
    [point] = sweep(VIBRATING, 2000, 2000)["points"]
    expected = [line["amplitude"] for line in lines["nose.twist"][1:31]]
    assert [line["amplitude"] for line in point["nose_orders"]] == pytest.approx(expected, abs=0.01 * max(expected))


def test_the_permitted_load_is_full_only_where_a_misfire_breaks_no_limit():
    def misfire(strength):
        settings = {"material.tensile_strength": strength, "operation.speed_range": "['1500 rpm', '1900 rpm']"}
        return sweep(SIX, 1500, 1900, *changes(settings))["misfire"]

    strong, weak = misfire("1300MPa"), misfire("700MPa")
    assert strong["utilisation"] < 1 and strong["permitted_load"] == 1
    assert weak["utilisation"] > 1 and 0 < weak["permitted_load"] < 1


def test_a_misfire_that_overloads_the_crankshaft_at_some_speeds_is_named_whatever_the_limit():
    whole = sweep(SIX, 1000, 2550)["misfire"]["permitted_load"]
    assert sweep(SIX, 1000, 2550, "--limit=2")["misfire"]["permitted_load"] == whole < 1
    stations = (
        (ROOT / "examples/torsion-six.toml").read_text().replace('inertia = "0.0170 kg m2"', 'inertia = "2 kg m2"')
    )
    stations = stations.replace(', absolute_damping = "2 N m s/rad"', "")
    settings = {
        "material.tensile_strength": "1050MPa",
        "torsion.damping_ratio": 0.008,
        "operation.speed_range": "['1800 rpm', '2050 rpm']",
    }
    summary = crankfmu(
        "sweep", "-", "--from=1800rpm", "--to=2050rpm", "--by=250rpm", *changes(settings), input=stations
    )
    assert summary["utilisation"] < 1 < summary["misfire"]["utilisation"]
    assert "crankshaft_fails_with_misfire" in codes(summary)


def test_each_critical_speed_has_the_figures_of_its_own_speed():
    listed = sweep(SIX, 1000, 2550)["critical_speeds"]
    neighbours = min(pairwise(listed), key=lambda pair: pair[1]["speed"] / pair[0]["speed"])
    for critical in neighbours:
        rpm = critical["speed"] * 30 / math.pi
        assert critical["utilisation"] == pytest.approx(sweep(SIX, rpm, rpm)["utilisation"], 1e-6)


def test_a_misfire_that_overloads_a_generating_sets_crankshaft_at_its_rated_speed_fails():
    text = engine_file("generating-set-beam").read_text().replace(', absolute_damping = "2 N m s/rad"', "")
    # A heavy hub and an idle damper put a resonance of a minor order at the rated speed.
    text = text.replace('"0.05 kg m2"', '"1 kg m2"').replace('"100 N m s/rad"', '"1 N m s/rad"')
    settings = changes({"torsion.damping_ratio": 0.004, "operation.speed": "1575 rpm"})
    weak = crankfmu("sweep", "-", "--from=1425rpm", "--to=1575rpm", "--by=50rpm", *settings, input=text)
    assert weak["utilisation"] < 1 and weak["verdict"] == "fails"
    assert "the crankshaft with a cylinder misfiring, at the rated speed" in weak["failures"]


def test_a_sweep_of_some_speeds_in_service_claims_no_others():
    printed = run(COMMAND, "sweep", SIX, "--from=2150rpm", "--to=2300rpm", "--by=150rpm").stdout
    assert "whole service range." not in printed and "at the speeds of this sweep (2150 to 2300 rpm)" in printed
    assert "a limit is still exceeded where this sweep ends" in printed


def test_an_overhung_flywheels_wobble_is_named_unless_it_is_calculated(tmp_path):
    flags = changes({"flywheel.mass": "55 kg", "flywheel.overhang": "80 mm"})
    assert any("wobble" in item for item in crankfmu("run", SIX, "-o", tmp_path, *flags)["left_out"])
