import cmath
import csv
import json
import math
import os
import shutil
import zipfile

import numpy as np
import pytest
from support import (
    COMMAND,
    PLAIN_FOUR,
    ROOT,
    SHARED,
    changes,
    codes,
    crankfmu,
    engine_file,
    read_columns,
    refusal,
    run,
    shared,
)

TRUCK = engine_file("truck-six")


def table(path):
    with open(path) as file:
        return list(csv.DictReader(file))


def test_a_new_file_runs_and_is_never_written_over(tmp_path):
    crankfmu("new", tmp_path / "mine.toml")
    summary = crankfmu("run", tmp_path / "mine.toml", "-o", tmp_path / "a/b")
    assert (summary["verdict"], summary["warnings"], summary["left_out"]) == (
        "holds",
        [],
        ["the other speeds in service"],
    )
    assert summary == json.loads((tmp_path / "a/b/summary.json").read_text())
    assert sorted(os.listdir(tmp_path / "a/b")) == [
        "mine-torsion.fmu",
        "mine.fmu",
        "report.html",
        "results.csv",
        "summary.json",
    ]
    assert "exists already" in refusal("new", tmp_path / "mine.toml")


def test_run_prints_the_most_loaded_fillets_and_bearings_without_colour(tmp_path):
    printed = run(COMMAND, "run", TRUCK, "-o", tmp_path).stdout
    assert "Utilisation 0.553 at throw 4, rear journal fillet" in printed and "peak force (kN)" in printed
    assert "below its fatigue limit" in printed and "\x1b" not in printed


@shared
def test_the_truck_runs_on_a_measured_trace_just_as_it_is(tmp_path):
    trace = f"{SHARED}/traces/pysmartengine_CylinderPressure.csv"
    assert "peak 151.88 bar at 10.18 deg" in run(COMMAND, "run", TRUCK, "-o", tmp_path, "--trace", trace).stdout
    assert max(float(row["cylinder[1].p"]) for row in table(tmp_path / "results.csv")) == pytest.approx(151.88e5, 2e-3)


def test_the_summary_holds_the_extremes_and_the_life_of_the_results(tmp_path):
    summary = crankfmu("run", TRUCK, "-o", tmp_path, "--set", "throws.web_thickness=12 mm", "--set=throws.beta_B=1.7")
    rows, name = table(tmp_path / "results.csv"), summary["critical_location"]
    assert summary["locations"][name]["sigma_min"] == min(float(row[f"{name}.sigma"]) for row in rows)
    assert summary["bearings"][2]["force_max"] == max(float(row["bearing[3].F"]) for row in rows)
    assert (rows[-1]["critical_location"], rows[-1]["cycles"]) == (name, "2")
    damages = [f"{location}.damage" for location in summary["locations"]]
    per_cycle = max(float(rows[-1][damage]) - float(rows[1440][damage]) for damage in damages)
    assert summary["life_hours"] == pytest.approx(0.08 / per_cycle / 3600) and not summary["below_fatigue_limit"]
    assert "w (web thickness / D) is 0.1500" in summary["warnings"][0]


def test_sensitivities_are_what_a_run_of_the_changed_engine_gives(tmp_path):
    summary = crankfmu("run", TRUCK, "-o", tmp_path)
    found = {entry["key"]: entry["utilisation_change"] for entry in summary["sensitivities"]}
    assert list(found.values())[0] == min(found.values())
    for key, value in {"throws.journal_fillet_radius": "5.25 mm", "material.tensile_strength": "892.5 MPa"}.items():
        changed = crankfmu("run", TRUCK, "-o", tmp_path, *changes({key: value}))
        assert found[key] == pytest.approx(changed["utilisation"] - summary["utilisation"], abs=1e-9)


def test_the_spectrum_of_an_output_is_numpys(tmp_path):
    lines = crankfmu("run", TRUCK, "-o", tmp_path, "--spectrum", "throw[5].front.M")["spectra"]["throw[5].front.M"]
    expected = np.fft.rfft(read_columns(tmp_path / "results.csv")["throw[5].front.M"][:1440])[1:49] / 720
    assert [line["order"] for line in lines] == pytest.approx(np.arange(49) / 2)
    assert [cmath.rect(line["amplitude"], line["phase"]) for line in lines[1:]] == pytest.approx(expected, abs=1e-3)
    assert "throw[5].front.M" in refusal("run", TRUCK, "-o", tmp_path, "--spectrum", "throw[5].frnt.M")


def test_a_run_may_stand_still_or_go_astern(tmp_path):
    still = crankfmu("run", engine_file("vee-two-stroke-beam"), "-o", tmp_path, "--speed", "0 rpm")
    assert still["cycles"] == 2 and still["warnings"] == [] and still["unbalance"]["first_order"]["moment"] == 0
    mirror = crankfmu("run", TRUCK, "-o", tmp_path, "--set=engine.firing_order=[1, 5, 3, 6, 2, 4]")
    astern = crankfmu("run", TRUCK, "-o", tmp_path, "--speed", "-1500 rpm")
    assert astern["utilisation"] == pytest.approx(mirror["utilisation"], 1e-3)


def test_run_includes_torsional_vibration_and_agrees_with_the_sweep(tmp_path):
    engine, misfire = engine_file("torsion-six"), "--set=operation.misfiring_cylinder=2"
    [point] = crankfmu("sweep", engine, "--from=2170rpm", "--to=2170rpm", "--by=1rpm", "--misfire=2")["points"]
    summary = crankfmu("run", engine, "-o", tmp_path, "--speed", "2170 rpm", misfire)
    assert summary["utilisation"] == pytest.approx(point["utilisation"], 2e-3) and point["utilisation"] > 1.1


def test_check_exits_with_1_when_the_shaft_is_unacceptable():
    passed = crankfmu("check", TRUCK)
    assert passed["acceptable"] and passed["Q"] == passed["journal_fillet"]["Q"] < passed["oil_hole"]["Q"]
    assert not crankfmu("check", TRUCK, "--alternating-torque", "12 kN m", status=1)["acceptable"]


@pytest.mark.parametrize("flags", ["", "--inputs pressure", "--inputs speed", "--inputs sections", "--torque-input"])
def test_replaying_a_runs_results_gives_that_run(tmp_path, flags):
    first = crankfmu("run", TRUCK, "-o", tmp_path / "first", "--step", "1 deg")
    again = crankfmu("run", TRUCK, "-o", tmp_path / "again", "--loads", tmp_path / "first/results.csv", *flags.split())
    for name, location in first["locations"].items():
        assert again["locations"][name].pop("layer") == location.pop("layer")
        assert again["locations"][name] == pytest.approx(location, rel=1e-7, abs=1e-20)


def write_loads(path, degrees, force, heading="time,crank_angle,speed"):
    rows = (f"{angle / 9000},{math.radians(angle)},{50 * math.pi},{force(angle)},0" for angle in degrees)
    path.write_text("\n".join([f"{heading},cylinder[1].F_radial,cylinder[1].F_tangential", *rows]))
    return [
        "run",
        PLAIN_FOUR,
        "--set=engine.firing_order=[1]",
        "--loads",
        path,
        "-o",
        path.parent / "out",
    ]


@pytest.mark.parametrize("spike", [100, 900, 1500])
def test_a_replay_reports_its_worst_load_wherever_it_falls(tmp_path, spike):
    summary = crankfmu(*write_loads(tmp_path / "loads.csv", range(1600), lambda angle: 1e5 * (angle == spike)))
    assert summary["utilisation"] > 0.5
    assert ("last_cycle_governs" in codes(summary)) == (spike > 1440)


def test_a_replay_warns_when_angle_and_speed_disagree(tmp_path):
    summary = crankfmu(*write_loads(tmp_path / "loads.csv", range(800), abs, "time,crank_angle,speed [rpm]"))
    assert "angle_and_speed_disagree" in codes(summary)


def test_no_output_replaces_an_input_and_a_failure_leaves_nothing(tmp_path):
    shutil.copy(ROOT / "examples/truck-six-pressure.csv", tmp_path / "results.csv")
    assert "replace one of the inputs" in refusal("run", TRUCK, "-o", tmp_path, "--trace", tmp_path / "results.csv")
    assert ".fmu or .ssp" in refusal("build", TRUCK, "-o", tmp_path / "results.csv")
    assert "torsion" in refusal("build", TRUCK, "-o", tmp_path / "new/truck.ssp")
    assert "not the FMU binary" in refusal("build", TRUCK, "-o", tmp_path / "a.fmu", "--binary", "/bin/sh")
    assert os.listdir(tmp_path) == ["results.csv"]


def test_the_same_engine_gives_the_same_fmu(build):
    assert build("truck-six").read_bytes() == build("truck-six", name="again.fmu").read_bytes()
    assert "resources/stress.fmu" in zipfile.ZipFile(build("torsion-six", name="six.ssp")).namelist()


def test_help_has_examples_and_shells_get_completions():
    for command in ["new", "build", "run", "connect", "check", "scf", "sweep", "trace"]:
        assert f"  crankfmu {command} " in run(COMMAND, command, "--help").stdout
    assert "--alternating-torque" in run(COMMAND, "completions", "bash").stdout


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (None, "pip install gmsh"),
        ("echo 'Error : no such volume'; exit 1", "no such volume"),
        ("exec sleep 30", "did not finish"),
        ('for last; do :; done; echo rubbish > "$last"', "left no mesh"),
    ],
)
def test_a_mesher_that_fails_gives_a_clear_error_and_no_cache(tmp_path, script, words):
    if script:
        (tmp_path / "gmsh").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "gmsh").chmod(0o755)
    settings = {"CRANKFMU_GMSH": tmp_path / "gmsh", "CRANKFMU_GMSH_TIMEOUT": "1", "CRANKFMU_CACHE": tmp_path / "cache"}
    assert words in refusal("scf", TRUCK, "--set=method.concentration=finite_element", env=os.environ | settings)
    assert not (tmp_path / "cache").exists()
