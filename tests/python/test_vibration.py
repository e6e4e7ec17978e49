"""Coupled vibration through the command. The truck's throw is condensed already, so none of this needs Gmsh."""

import json

import pytest
from support import ROOT, changes, codes, crankfmu, doubts, engine_file, own_loads, refusal, write_columns

TRUCK = engine_file("truck-vibrating")
REFERENCE = json.loads((ROOT / "tests/reference/truck-vibrating.json").read_text())
pytestmark = pytest.mark.usefixtures("truck_solids")


def test_modes_gives_the_whole_solids_frequencies_and_names_them():
    modes = crankfmu("modes", TRUCK, "--count=5")
    for key in ["free", "mounted"]:
        assert modes[key] == pytest.approx(REFERENCE[key][:5], rel=0.03)
    assert all("flywheel wobble" in kind for kind in modes["mounted_kinds"][:2])
    assert "torsion" in modes["mounted_kinds"][2]


@pytest.mark.parametrize("key", ["flywheel.inertia", "bearings.thrust", "vibration.damping_ratio"])
def test_what_is_missing_is_named(tmp_path, key):
    assert key.split(".")[1] in refusal("run", TRUCK, "-o", tmp_path, f"--set={key}=")


@pytest.mark.parametrize("flags", [["-o", "x.fmu", "--torque-input"], ["-o", "x.fmu", "--inputs=sections"]])
def test_a_host_that_vibrates_by_itself_is_refused(tmp_path, flags):
    assert "method.vibration" in refusal("build", TRUCK, *flags, cwd=tmp_path)


def test_a_rigid_cranks_forces_give_the_sweeps_resonance(tmp_path):
    rigid = changes({"method.vibration": "none", "operation.speed": "2140 rpm"})
    loads = write_columns(tmp_path / "loads.csv", own_loads(tmp_path, TRUCK, *rigid))
    run = crankfmu("run", TRUCK, "--loads", loads, "-o", tmp_path / "out")
    (point,) = crankfmu("sweep", TRUCK, "--from=2140 rpm", "--to=2140 rpm", "--by=10 rpm")["points"]
    assert run["utilisation"] == pytest.approx(point["utilisation"], rel=0.02)
    assert run["vibration"]["share"] > 0.5


@pytest.mark.parametrize("speed, is_noted", [("1500 rpm", False), ("2166 rpm", True)])
def test_bending_that_is_not_modelled_is_noted_only_at_a_resonance(tmp_path, speed, is_noted):
    summary = crankfmu("run", engine_file("torsion-six"), "--speed", speed, "-o", tmp_path)
    assert ("resonant_bending_missing" in codes(summary)) == is_noted


def with_stations(*first):
    throws = [f"{{ throw = {throw}, inertia = '0.056 kg m2' }}" for throw in range(1, 7)]
    throws[-1] = throws[-1].replace("}", ", stiffness = '2.2 MN m/rad' }")
    pulley = "{ name = 'pulley', inertia = '0.04 kg m2', stiffness = '2.1 MN m/rad' }"
    stations = ", ".join([*first, pulley, *throws, "{ name = 'flywheel', inertia = '1.6 kg m2' }"])
    return changes({"torsion.damping_ratio": 0.02, "torsion.stations": f"[{stations}]"})


def test_check_doubts_a_coupled_resonance_that_fails_the_shaft():
    weak = changes({"material.tensile_strength": "750 MPa", "operation.speed_range": ["1000 rpm", "2600 rpm"]})
    assert "coupled_resonance" in doubts(crankfmu("check", TRUCK, *weak, *with_stations()))


def test_the_worst_misfire_is_the_coupled_shafts():
    sweep = ["sweep", TRUCK, "--from=1894 rpm", "--to=1894 rpm", "--by=1 rpm", *with_stations()]
    each = [crankfmu(*sweep, f"--misfire={cylinder}")["utilisation"] for cylinder in range(1, 7)]
    assert crankfmu(*sweep)["misfire"]["utilisation"] == pytest.approx(max(each))


@pytest.mark.parametrize("limit, is_doubted", [("140 W", True), ("1 kW", False)])
def test_a_damper_near_its_limit_is_doubted_since_the_stations_judge_it(tmp_path, limit, is_doubted):
    ring = with_stations("{ name = 'ring', inertia = '0.02 kg m2', damping = '20 N m s/rad' }")
    damper = f"--set=torsion.dampers=[{{ station = 'ring', heat = '{limit}' }}]"
    summary = crankfmu("run", TRUCK, "-o", tmp_path, "--speed=1850 rpm", *ring, damper)
    assert ("parts_judged_on_stations" in doubts(summary)) == is_doubted


def test_a_shaft_that_only_the_films_damping_saves_is_doubted(tmp_path, truck_solids):
    films = {"bearings.width": "35 mm", "bearings.clearance": "90 µm", "oil.viscosity": "8 mPa s"}
    engine = [engine_file("truck-vibrating"), *changes(films | {"material.tensile_strength": "750 MPa"})]
    calm, critical = (crankfmu("run", *engine, "-o", tmp_path, f"--speed={rpm} rpm") for rpm in [1500, 2140])
    swept = crankfmu("sweep", *engine, "--from=2100 rpm", "--to=2180 rpm", "--by=80 rpm")
    assert calm["verdict"] == "holds"
    for summary in [critical, swept]:
        assert summary["utilisation"] < 0.87 and "depends_on_film_damping" in doubts(summary)
