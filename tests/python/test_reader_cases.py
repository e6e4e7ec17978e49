"""Files that were once misread or refused. Their numbers are invented, and their forms are those of other programs."""

import json
import os
import re
import shutil
import sys

import numpy as np
import pytest
from support import (
    COMMAND,
    ROOT,
    changes,
    codes,
    crankfmu,
    doubts,
    engine_file,
    read_columns,
    refusal,
    run,
    write_columns,
)

CASES = ROOT / "tests/data/cases"
SINGLE = CASES / "single.toml"
TRUCK = engine_file("truck-six")


def utilisation(summary):
    return round(summary["utilisation"], 3)


@pytest.mark.parametrize(
    ("file", "flags", "expected"),
    [("loads-comma-heading.csv", [], 0.367), ("loads-unit-row-dropped.csv", ["--torque-input"], 0.747)],
)
def test_the_headings_of_loads_are_read_as_written(tmp_path, file, flags, expected):
    summary = crankfmu("run", SINGLE, "-o", tmp_path, "--loads", CASES / file, *flags)
    assert (utilisation(summary), doubts(summary)) == (expected, [])


@pytest.mark.parametrize(
    ("file", "flags"),
    [("trace-unit-row.csv", []), ("trace-spaces-over-tabs.dat", ["--unit=Pa", "--column=p"])],
)
def test_the_headings_of_a_trace_are_read_as_written(file, flags):
    trace = crankfmu("trace", CASES / file, *flags)
    assert (round(trace["peak_pressure"] / 1e5, 2), trace["warnings"]) == (75.63, [])


ADAMS = [
    f"--loads={CASES / 'truck.req'}",
    "--map=crank_angle=crank[4]",
    "--map=speed=rate[6]",
    *(f"--map=cylinder[*].F{axis}=bigend*[{number}]" for number, axis in enumerate("xyz", 1)),
]


def test_an_adams_request_file_connects_and_runs(tmp_path):
    host = crankfmu("connect", TRUCK, *ADAMS)["host"]
    summary = crankfmu("run", TRUCK, "-o", tmp_path, *ADAMS, *changes({f"host.{key}": host[key] for key in host}))
    assert (summary["utilisation"], doubts(summary)) == (pytest.approx(0.553, abs=1e-3), [])


def test_an_adams_file_without_requests_says_so(tmp_path):
    assert "no requests" in refusal("run", SINGLE, "-o", tmp_path, "--loads", CASES / "loads-no-requests.req")


def test_a_load_column_beside_the_speed_is_named(tmp_path):
    summary = crankfmu("run", SINGLE, "-o", tmp_path, "--loads", CASES / "schedule.csv", "--inputs=speed")
    [doubt] = [doubt for doubt in summary["doubts"] if doubt["code"] == "columns_unused"]
    assert "load [%]" in doubt["text"]


def test_a_trace_may_lack_its_first_pressure():
    trace = crankfmu("trace", CASES / "trace-first-cell-empty.csv")
    assert (round(trace["peak_pressure"] / 1e5, 2), codes(trace)) == (75.63, ["trace_gaps_bridged"])


def test_a_motored_trace_is_plausible_only_if_it_is_marked_and_does_no_work(tmp_path):
    overrun = CASES / "trace-overrun.csv"
    assert "trace_peak_unusual" in doubts(crankfmu("run", SINGLE, "-o", tmp_path, "--trace", overrun))
    in_file = "--set=operation.pressure_trace={ file = 'trace-overrun.csv', motored = true }"
    for flags in [["--trace", overrun, "--motored"], [in_file]]:
        assert doubts(crankfmu("run", SINGLE, "-o", tmp_path, *flags)) == []
    assert "trace_not_motored" in codes(crankfmu("trace", CASES / "ref.csv", "--motored", "--unit=psi"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("0.4425 lbf in s2", "0.049996 N m s²"),
        ("0.4425 lbf in s2", "0.4425 lb-in-sec^2"),
        ("20.394 kgf cm s2", "20.394 kg cm s2"),
        ("8.851e6 lbf in/rad", "1.12982e-7 rad/(lbf in)"),
        ("8.851e6 lbf in/rad", "999.97 nrad/Nm"),
        ("8.851e6 lbf in/rad", "0.99997 rad/MNm"),
    ],
)
def test_stations_take_inertias_in_force_units_and_flexibilities(tmp_path, old, new):
    shutil.copy(CASES / "ref.csv", tmp_path)
    (tmp_path / "engine.toml").write_text((CASES / "inertia-force-units.toml").read_text().replace(old, new), "utf-8")
    sweep = crankfmu("sweep", tmp_path / "engine.toml", "--from=1700rpm", "--to=1800rpm", "--by=100rpm")
    assert round(sweep["natural_frequencies"][0], 1) == 720.6


def test_a_vee_numbered_by_its_pins_gets_that_layout_as_the_first_hint(tmp_path):
    original = CASES / "v8-odd-even-numbers.toml"
    hint = re.search(r"cylinders = \[.*?\]", refusal("run", original, "-o", tmp_path), re.DOTALL)[0]
    shutil.copy(CASES / "ref.csv", tmp_path)
    (tmp_path / "v8.toml").write_text(re.sub(r"(?s)bank_angle.*?\]", hint, original.read_text(), count=1))
    assert utilisation(crankfmu("run", tmp_path / "v8.toml", "-o", tmp_path / "out")) == 0.370


BY_ELEMENTS = [TRUCK, "--set=method.concentration=finite_element"]


def test_a_changed_digit_in_a_cache_file_is_not_trusted(tmp_path):
    cache = shutil.copytree(ROOT / "tests/frozen/solids-2-checksum", tmp_path / "cache")
    environment = os.environ | {"CRANKFMU_CACHE": cache, "CRANKFMU_GMSH": "none"}
    [file] = cache.glob("hole-*.json")
    file.write_text(json.dumps(json.loads(file.read_text()), indent=2, sort_keys=True))
    crankfmu("scf", *BY_ELEMENTS, env=environment)
    file.write_text(file.read_text().replace('"torsion": 3.9', '"torsion": 2.9'))
    assert f"{file.name} is damaged" in refusal("scf", *BY_ELEMENTS, env=environment)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are Unix scripts")
def test_a_gmsh_that_does_not_start_hides_no_other_and_is_named(tmp_path):
    def install(folder, text):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / "gmsh").write_text(text)
        (tmp_path / folder / "gmsh").chmod(0o755)

    def message():
        path = os.pathsep.join(str(tmp_path / folder) for folder in ["pip", "python", "system"])
        return refusal("scf", *BY_ELEMENTS, env={"PATH": path, "CRANKFMU_CACHE": tmp_path / "cache"})

    (tmp_path / "python").mkdir()
    (tmp_path / "python/python3").symlink_to(sys.executable)
    install("pip", "#!/usr/bin/env python\n# import gmsh\nraise OSError('libGLU.so.1 is missing')\n")
    assert "libGLU.so.1 is missing" in message() and "dimensions" not in message()
    install("system", "#!/bin/sh\necho 'Error : from the system'; exit 1\n")
    assert "from the system" in message()


@pytest.mark.parametrize("folder", ["target/bin", "path"])
def test_the_package_finds_the_command_after_an_install_into_a_target(tmp_path, folder):
    shutil.copytree(ROOT / "python/crankfmu", tmp_path / "target/crankfmu")
    record = tmp_path / "target/crankfmu-0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Name: crankfmu\nVersion: 0\n")
    (record / "RECORD").write_text(f"../../bin/{COMMAND.name},,\n")
    (tmp_path / folder).mkdir()
    (tmp_path / folder / COMMAND.name).touch(0o755)
    script = "from crankfmu._command import executable; print(executable())"
    environment = {"PYTHONPATH": tmp_path / "target", "PATH": tmp_path / "path"}
    assert run(sys.executable, "-c", script, env=environment).stdout.strip() == str(tmp_path / folder / COMMAND.name)


def align(name):
    environment = os.environ | {"CRANKFMU_CACHE": ROOT / "tests/data/align/solids", "CRANKFMU_GMSH": "none"}
    return crankfmu("align", engine_file("marine-seven"), CASES / f"sheet-{name}.csv", "--seated", env=environment)


@pytest.mark.parametrize("name", ["ref", "coupling-side", "gauge-position", "xptsy", "sign-legend"])
def test_every_form_of_sheet_gives_the_same(name):
    found = align(name)
    assert (utilisation(found), found["best_move"]["bearing"], doubts(found)) == (0.577, 6, [])


@pytest.mark.parametrize("name", ["open-ref", "bdc-30"])
def test_both_bottom_readings_count(name):
    found = align(name)
    assert [throw["closes"] for throw in found["throws"]] == [number != 5 for number in range(1, 8)]
    assert "readings_do_not_close" in doubts(found)


def test_top_dead_centre_is_found_on_an_accelerating_engine_with_a_short_rod():
    found = crankfmu("connect", CASES / "modelica-engine.toml", "--loads", CASES / "modelica-engine.csv")
    assert found["host"]["tdc_angle"] == "0 deg"


MODELICA = CASES / "modelica-engine.toml"


@pytest.mark.parametrize(
    ("name", "stated", "factor", "true"),
    [("crank_angle", "rad", 180 / np.pi, "deg"), ("speed", "rad/s", 30 / np.pi, "rpm"), ("bigend", "N", 1e-3, "kN")],
)
def test_connect_refuses_a_stated_unit_that_the_numbers_contradict(tmp_path, name, stated, factor, true):
    columns = read_columns(CASES / "modelica-engine.csv")
    for heading in [heading for heading in columns if heading.startswith(name)]:
        columns[f"{heading} [{stated}]"] = factor * columns.pop(heading)
    assert f'[{true}]"' in refusal("connect", MODELICA, "--loads", write_columns(tmp_path / "loads.csv", columns))


def test_connect_raises_the_doubts_of_run(tmp_path):
    rows = (CASES / "modelica-engine.csv").read_text().splitlines()
    rows = [rows[0], *rows[1::9]]
    rows[5] = "#" + rows[5]
    (tmp_path / "loads.csv").write_text("\n".join(rows) + "\n")
    found = crankfmu("connect", MODELICA, "--loads", tmp_path / "loads.csv")
    replayed = crankfmu("run", MODELICA, "-o", tmp_path / "out", "--loads", tmp_path / "loads.csv")
    assert found["fits"] and {"step_too_coarse", "rows_skipped"} <= set(doubts(found)) & set(doubts(replayed))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Scale factor: 2.0", ["remark_not_applied"]),
        ("Multiply pressure by 2", ["remark_not_applied"]),
        ("Pressure in MPa", ["trace_unit_in_remark"]),
        ("Pressures are gauge", ["trace_unit_in_remark"]),
        ("Scale factor: 1.0", []),
        ("Pressure in bar", []),
    ],
)
def test_a_line_that_changes_the_meaning_of_a_trace_is_asked_about(tmp_path, line, expected):
    rows = (CASES / "petrol-four-pressure.csv").read_text()
    (tmp_path / "trace.csv").write_text(f"{line}\n{rows}")
    assert codes(crankfmu("trace", tmp_path / "trace.csv")) == expected
