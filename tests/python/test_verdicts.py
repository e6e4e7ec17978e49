"""Shafts that must not pass. The utilisations are those that separate programs found for the same loads."""

import numpy as np
import pytest
from fmpy import simulate_fmu
from support import (
    COMMAND,
    PLAIN_FOUR,
    ROOT,
    changes,
    crankfmu,
    doubts,
    engine_file,
    own_loads,
    read_columns,
    run,
    slave,
    write_columns,
)

TRUCK, SIX = engine_file("truck-six"), engine_file("torsion-six")
RPM = np.pi / 30


def repeated(loads, cycles):
    """A four-stroke's first cycle at steps of a degree, so many times over."""
    steps = np.arange(720 * cycles + 1)
    tiled = {name: values[steps % 720] for name, values in loads.items()}
    return tiled | {"time": steps * loads["time"][1], "crank_angle": np.radians(steps)}


def replay(folder, engine, loads, *flags, **options):
    path = write_columns(folder / "loads.csv", loads)
    return crankfmu("run", engine, "-o", folder / "out", "--every=100", "--loads", path, *flags, **options)


@pytest.mark.parametrize("engine", sorted({path.stem for path in ROOT.glob("examples/*.toml")} - {"petrol-four"}))
@pytest.mark.usefixtures("truck_solids")
def test_no_example_runs_with_a_doubt_about_its_loads(tmp_path, engine):
    summary = crankfmu("run", engine_file(engine), "-o", tmp_path, "--step=1 deg", "--every=100")
    assert {doubt["kind"] for doubt in summary["doubts"]} <= {"outside_range"}, doubts(summary)


def test_a_sound_run_holds_and_shows_the_figures_that_would_betray_a_slip(tmp_path):
    summary = crankfmu("run", PLAIN_FOUR, "-o", tmp_path / "out", "--strict")
    assert (summary["verdict"], summary["doubts"], summary["left_out"]) == ("holds", [], ["torsional vibration"])
    assert (summary["damage"], summary["life_hours"]) == (0, None)
    # The file's 15 bar in 3.770 litres, a thousand times a minute.
    figures = [summary[key] for key in ["peak_pressure", "mean_pressure", "indicated_power"]]
    assert figures == pytest.approx([125e5, 15e5, 94.25e3], 3e-3)


def test_a_swing_slower_than_a_cycle_counts(tmp_path):
    loads = repeated(own_loads(tmp_path, TRUCK, kept=r"\.F_|^journal.*torque"), 13)
    for journal in range(2, 8):
        loads[f"journal[{journal}].torque"] += 12e3 * np.sin(2 * np.pi * 2 * loads["time"]) * (journal - 1) / 6
    summary = replay(tmp_path, TRUCK, loads, "--torque-input", "--strict", status=1)
    assert summary["utilisation"] < 1 and summary["utilisation_overall"] == pytest.approx(1.38, abs=0.02)
    assert summary["verdict"] == "fails" and summary["damage"] > 0


def test_one_overloaded_cycle_fails_the_run_unless_it_is_left_to_settle(tmp_path):
    loads = repeated(own_loads(tmp_path, TRUCK), 4)
    for name in [name for name in loads if ".F_" in name]:
        loads[name][720:1440] *= 2
    summary = replay(tmp_path, TRUCK, loads)
    assert summary["verdict"] == "fails" and summary["utilisation"] == pytest.approx(1.08, abs=0.01)
    settled = replay(tmp_path, TRUCK, loads, "--settle-cycles=2")
    assert settled["verdict"] == "holds" and settled["utilisation"] == pytest.approx(0.553, abs=1e-3)
    assert "the settling cycles" in settled["left_out"]


def test_a_rigid_cranks_loads_ring_the_shaft_at_its_critical_speed(tmp_path):
    summary = replay(tmp_path, SIX, repeated(own_loads(tmp_path, SIX, "--speed=2166 rpm"), 3))
    assert summary["verdict"] == "fails" and summary["utilisation"] == pytest.approx(1.420, 0.02)
    assert summary["torsional_vibration"] and summary["damping_ratio"] > 0


def test_rigid_bearings_are_doubted_where_real_ones_could_use_up_the_margin(tmp_path):
    command = ["run", PLAIN_FOUR, "-o", tmp_path / "out", "--set=bearings.stiffness="]
    assert crankfmu(*command)["utilisation"] == pytest.approx(0.48, abs=0.01)
    pressures = {"peak_pressure": "200 bar", "mean_pressure": "22 bar", "charge_pressure": "3.4 bar"}
    command += changes({f"operation.{key}": value for key, value in pressures.items()})
    summary = crankfmu(*command)
    assert summary["verdict"] == "incomplete" and "bearings_too_stiff" in doubts(summary)
    assert "bearings_too_stiff" in run(COMMAND, *command).stdout


def test_a_history_of_pressures_in_bar_that_does_not_say_so_is_doubted(tmp_path):
    files = ROOT / "tests/data/files"
    command = ["run", files / "single.toml", "-o", tmp_path, "--loads", files / "loads-pressure-bar-unstated.csv"]
    summary = crankfmu(*command)
    assert summary["verdict"] == "incomplete" and "peak_pressure_unusual" in doubts(summary)
    crankfmu(*command, "--strict", status=1)


def test_a_speed_history_is_linear_between_its_rows_however_few(tmp_path):
    def ramp(rows):
        return replay(tmp_path, SIX, {"time": np.linspace(0, 1, rows), "speed": np.linspace(1800, 2400, rows) * RPM})

    two, many = ramp(2), ramp(501)
    assert two["verdict"] == "fails" and two["utilisation"] == pytest.approx(many["utilisation"], rel=1e-3)


def test_an_hour_at_one_speed_gives_the_figures_of_a_plain_run(tmp_path):
    hour = replay(tmp_path, SIX, {"time": [0, 3600], "speed": [2166 * RPM] * 2})
    plain = crankfmu("run", SIX, "-o", tmp_path, "--speed=2166 rpm", "--step=1 deg")
    assert hour["cycles"] == pytest.approx(2166 * 30, abs=1)
    assert hour["life_hours"] == pytest.approx(plain["life_hours"], rel=0.05)
    assert hour["vibration"]["share"] == pytest.approx(plain["vibration"]["share"], abs=0.01)


def test_the_speed_fmu_warns_of_a_leap_over_a_critical_speed(build):
    with slave(build("torsion-six", "--inputs=speed")) as fmu:
        for rpm, warnings in [(1800, 0), (1810, 0), (2400, 1)]:
            fmu.step({"speed": rpm * RPM}, 0.1)
            assert fmu.integer("warnings") == warnings


def test_a_hosts_last_row_shows_a_run_that_is_too_short_and_a_late_overload(build, tmp_path):
    def last_row(engine, loads, rows):
        table = np.rec.fromarrays([column[:rows] for column in loads.values()], names=list(loads))
        wanted = {"output": ["utilisation_overall", "warnings"], "output_interval": loads["time"][1]}
        return simulate_fmu(build(engine), input=table, stop_time=table["time"][-1], **wanted)[-1]

    assert last_row("torsion-six", own_loads(tmp_path, SIX), 1300)["warnings"] == 1
    loads = own_loads(tmp_path, TRUCK)
    for name in [name for name in loads if ".F_" in name]:
        loads[name][730:] *= 2
    assert last_row("truck-six", loads, 1400)["utilisation_overall"] > 1


def test_forces_with_little_or_no_gas_in_them_do_not_pass_in_silence(tmp_path):
    pressures = own_loads(tmp_path, TRUCK, kept=r"\.p$")

    def with_share(share):
        scaled = {n: 1e5 + share * (c - 1e5) if n.endswith(".p") else c for n, c in pressures.items()}
        crankfmu("run", TRUCK, "-o", tmp_path / "all", "--loads", write_columns(tmp_path / "p.csv", scaled))
        columns = read_columns(tmp_path / "all/results.csv")
        return replay(tmp_path, TRUCK, {n: c for n, c in columns.items() if n in pressures or ".F_" in n})

    assert "the gas pressure" in with_share(0)["left_out"]
    assert "peak_pressure_unusual" in doubts(with_share(0.1))


def test_a_rigid_shafts_torques_are_not_taken_for_vibration(tmp_path):
    loads = own_loads(tmp_path, SIX, "--set=method.vibration=none", kept=r"\.F_|^journal.*torque")
    summary = replay(tmp_path, SIX, loads, "--torque-input")
    assert not summary["torsional_vibration"] and "rigid_torques_given" in doubts(summary)


def test_forces_that_lack_a_column_do_not_give_way_to_pressures_in_silence(tmp_path):
    loads = own_loads(tmp_path, TRUCK, kept=r"\.F_|\.p$")
    del loads["cylinder[6].F_tangential"]
    assert "force_columns_unused" in doubts(replay(tmp_path, TRUCK, loads))
    assert replay(tmp_path, TRUCK, loads, "--inputs=pressure")["verdict"] == "holds"


def test_single_throws_do_not_drop_a_load_before_the_outboard_bearing_in_silence(tmp_path):
    tail = {"outboard_bearing": "{ distance = '400 mm', shaft_diameter = '90 mm' }", "method.structure": "single_throw"}
    tail["rear_load"] = "{ force = '10 kN', direction = '0 deg', overhang = '200 mm' }"
    assert "outboard_loads_unused" in doubts(crankfmu("run", TRUCK, "-o", tmp_path, *changes(tail)))


def test_check_doubts_a_shaft_that_fails_on_its_own_bearings(tmp_path):
    soft = changes({"bearings.stiffness": ["1 GN/m", "1 MN/m", "1 GN/m", "1 MN/m", "1 GN/m"]})
    assert crankfmu("run", PLAIN_FOUR, "-o", tmp_path, *soft)["verdict"] == "fails"
    assert "beyond_the_rule" in doubts(crankfmu("check", PLAIN_FOUR, "--alternating-torque=2.5 kN m", *soft))


@pytest.mark.parametrize(
    "engine, flags, omission",
    [
        ("truck-six", ["--set=method.structure=single_throw"], "each throw's bending by its neighbours"),
        ("truck-films-beam", ["--set=method.bearings=spring"], "the oil films"),
        ("torsion-six", ["--speed=2166 rpm"], "the bending that a resonance causes"),
        ("torsion-six", [], "the other speeds in service"),
    ],
)
def test_the_headline_names_what_a_chosen_model_or_speed_leaves_out(tmp_path, engine, flags, omission):
    assert omission in crankfmu("run", engine_file(engine), "-o", tmp_path, *flags)["left_out"]
