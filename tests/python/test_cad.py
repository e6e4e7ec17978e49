"""Shafts from CAD files. Each shaft is solved once, and the tests share its cache."""

import fcntl
import json
import os
import shutil
import signal
import subprocess
import time
import zipfile

import numpy as np
import pytest
import shafts
from support import (
    COMMAND,
    ROOT,
    changes,
    codes,
    crankfmu,
    doubts,
    engine_file,
    own_loads,
    refusal,
    slave,
    slow,
    write_columns,
)

PETROL_FOUR = engine_file("petrol-four")
TURNED = "Rotate {{0.48, 0.6, 0.64}, {0, 0, 0}, 1.1} BODY Translate {250, -70, 33} BODY"
FILMS = {
    "oil.grade": "sae_30",
    "oil.supply_temperature": "90 °C",
    "bearings.width": "19 mm",
    "bearings.clearance": "50 µm",
}
FLYWHEEL = {"flywheel.mass": "8 kg", "flywheel.overhang": "45 mm", "flywheel.inertia": "0.08 kg m2"}
COUPLED = FLYWHEEL | {
    "pulley.mass": "1 kg",
    "pulley.overhang": "60 mm",
    "pulley.inertia": "0.003 kg m2",
    "method.vibration": "coupled",
    "vibration.damping_ratio": 0.02,
    "bearings.thrust": 1,
    "bearings.thrust_stiffness": "300 MN/m",
}


def reference(name):
    return json.loads((ROOT / f"tests/reference/{name}.json").read_text())


def of_locations(summary, key):
    return {name: location[key] for name, location in summary["locations"].items()}


def vee_twin(folder, moves="", cad="vee.step"):
    if not (folder / cad).exists():
        shafts.VEE.write(folder / cad, moves)
    (folder / "vee.toml").write_text(engine_file("vee-twin").read_text().replace("vee.step", cad))
    return folder / "vee.toml"


@pytest.fixture
def solved(tmp_path_factory, monkeypatch):
    """Returns a function that fills the cache of an engine, unless another test has done so."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "cad"
    folder.mkdir(exist_ok=True)
    monkeypatch.setenv("CRANKFMU_CACHE", str(folder))

    def solve(name):
        with open(folder / f"{name}.lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            engine = folder / "vee.toml" if name == "vee" else PETROL_FOUR
            crankfmu("scf", engine if engine.exists() else vee_twin(folder))
        return engine

    return solve


@pytest.fixture
def single(tmp_path, monkeypatch):
    """A single throw with the cache that an earlier release wrote, on a machine without Gmsh."""
    zipfile.ZipFile(ROOT / "tests/frozen/cad-3.zip").extractall(tmp_path)
    monkeypatch.setenv("CRANKFMU_GMSH", "none")
    monkeypatch.delenv("CRANKFMU_CACHE", raising=False)
    return tmp_path / "single.toml"


@slow
@pytest.mark.parametrize("rpm", ["2000", "6500"])
def test_the_petrol_four_has_the_stresses_of_its_whole_solid(tmp_path, solved, rpm):
    whole = reference("petrol-four")["speeds"][rpm]
    summary = crankfmu("run", solved("four"), f"--speed={rpm} rpm", "-o", tmp_path)
    assert [own["force_max"] for own in summary["bearings"]] == pytest.approx(whole["bearing_force_max"], rel=0.03)
    for name, amplitude in of_locations(summary, "amplitude").items():
        tolerance = 0.15 if "oil_hole" in name else 0.08
        assert amplitude / 1e6 == pytest.approx(whole["locations"][name]["amplitude"], rel=tolerance), name
    assert "high_stress_elsewhere" not in codes(summary) and "cad_mesh_not_converged" not in codes(summary)


@slow
def test_the_petrol_four_has_the_mass_and_the_frequencies_of_its_whole_solid(solved):
    engine, whole = solved("four"), reference("petrol-four")
    shaft = crankfmu("scf", engine)["shaft"]
    assert [shaft["mass"], shaft["inertia"]] == pytest.approx([whole["mass"], whole["inertia"]], rel=0.01)
    assert crankfmu("modes", engine)["free"][:6] == pytest.approx(whole["free"], rel=0.03)
    drawn = {"pin_diameter": 47.8, "journal_diameter": 54, "pin_fillet_radius": 2, "oil_hole_diameter": 5}
    for throw in shaft["throws"]:
        assert {key: 1e3 * throw[key] for key in drawn} == pytest.approx(drawn, rel=0.01)


@slow
def test_a_vee_with_a_split_pin_has_the_stresses_of_calculix(tmp_path, solved):
    ours = of_locations(crankfmu("run", solved("vee"), "-o", tmp_path), "amplitude")
    theirs = {name: 1e6 * value for name, value in reference("vee-twin").items() if name in ours}
    assert len(theirs) == 4 and {name: ours[name] for name in theirs} == pytest.approx(theirs, rel=0.08)


@slow
def test_a_shaft_that_is_moved_turned_and_in_inches_gives_the_same_results(tmp_path, solved):
    plain = crankfmu("run", solved("vee"), "-o", tmp_path)
    engine = vee_twin(tmp_path, TURNED + " Dilate {{0, 0, 0}, 1 / 25.4} BODY", "vee.brep")
    other = crankfmu("run", engine, "-o", tmp_path)
    assert other["shaft"]["mass"] == pytest.approx(plain["shaft"]["mass"], rel=1e-3)
    # The two meshes differ.
    assert of_locations(other, "amplitude") == pytest.approx(of_locations(plain, "amplitude"), rel=0.05)
    assert other["utilisation"] == pytest.approx(plain["utilisation"], rel=0.03)


@slow
@pytest.mark.parametrize(
    ("shaft", "angles", "bearings"),
    [(shafts.VEE_SIX, [0, 240, 120], 4), (shafts.BOXER, [0, 180], 2)],
    ids=["vee", "boxer"],
)
def test_new_writes_an_engine_that_fits_the_shaft(tmp_path, shaft, angles, bearings):
    engine = tmp_path / "engine.toml"
    found = crankfmu("new", engine, "--cad", shaft.write(tmp_path / "shaft.step", TURNED))["shaft"]
    assert np.degrees([throw["angle"] for throw in found["throws"]]) == pytest.approx(angles, abs=0.1)
    assert found["stroke"] == pytest.approx(2e-3 * shaft.radius, rel=1e-4)
    summary = crankfmu("run", engine, "-o", tmp_path, "--set=method.concentration=m53")
    assert sum(bearing["force_max"] > 0 for bearing in summary["bearings"]) == bearings


@slow
@pytest.mark.parametrize(
    ("script", "cause"),
    [("Disk(1) = {0, 0, 0, 5};", "as a solid"), ("Cylinder(1) = {0, 0, 0, 200, 0, 0, 25};", "it has no pin")],
)
def test_a_file_without_a_crank_is_refused(tmp_path, script, cause):
    assert cause in refusal("new", tmp_path / "engine.toml", "--cad", shafts.write(tmp_path / "part.step", script))
    assert not (tmp_path / "engine.toml").exists()


@slow
def test_sharp_corners_need_a_radius_and_then_use_the_rules_factors(tmp_path):
    engine = tmp_path / "engine.toml"
    crankfmu("new", engine, "--cad", shafts.Shaft([[0]], fillet=0).write(tmp_path / "sharp.step"))
    assert "sharp corner" in refusal("run", engine, "-o", tmp_path)
    radii = changes({"throws.pin_fillet_radius": "3 mm", "throws.journal_fillet_radius": "3 mm"})
    assert crankfmu("scf", engine, *radii)["throws"][0]["sources"]["alpha_B"] == "m53"


@slow
def test_a_coarse_mesh_never_holds(tmp_path, single, monkeypatch):
    monkeypatch.delenv("CRANKFMU_GMSH")
    summary = crankfmu("run", single, "-o", tmp_path, "--set=shaft.refinement=0.3")
    assert summary["verdict"] == "incomplete" and "cad_mesh_not_converged" in doubts(summary)


@slow
def test_an_interrupt_leaves_no_output(tmp_path):
    process = subprocess.Popen([COMMAND, "run", vee_twin(tmp_path), "-o", tmp_path / "out"])
    while not list(tmp_path.glob("crankfmu-cache/shaft-*")) and process.poll() is None:
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    assert process.wait(10) == 130 and not list(tmp_path.glob("out/*"))


def test_a_mesher_that_fails_is_reported_with_a_remedy(tmp_path, single, monkeypatch):
    mesher = tmp_path / "mesher"
    mesher.write_text(
        "#!/bin/sh\n[ $1 = --version ] && echo 4.15.0 && exit\necho 'Error   : Invalid boundary mesh' >&2\nexit 1\n"
    )
    mesher.chmod(0o755)
    monkeypatch.setenv("CRANKFMU_GMSH", str(mesher))
    message = refusal("run", single, "-o", tmp_path, "--set=shaft.refinement=2")
    assert "Invalid boundary mesh" in message and "CAD" in message


def test_a_stored_cache_and_a_stored_state_still_open(tmp_path, single):
    crankfmu("build", single, "-o", tmp_path / "one.fmu", "--inputs=speed")
    with (
        slave(tmp_path / "one.fmu") as unbroken,
        slave(shutil.copy(tmp_path / "one.fmu", tmp_path / "two.fmu")) as restored,
    ):
        restored.fmu.setFMUstate(restored.fmu.deSerializeFMUstate((tmp_path / "state-4.bin").read_bytes()))
        for instance, steps in [(unbroken, 1500), (restored, 500)]:
            for _ in range(steps):
                instance.step({})
        for name in ["utilisation", "utilisation_overall", "throw[1].oil_hole.utilisation"]:
            assert restored[name] == pytest.approx(unbroken[name], rel=1e-4) and restored[name] > 0.1


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("engine.stroke=82 mm", "has a stroke of 80 mm"),
        ("engine.firing_order=[1, 2]", "the shaft in the CAD file has 1"),
        ("throws.pin_diameter=53 mm", "50 mm in the CAD file"),
        ("throws.alpha_B=3", "without concentration factors"),
        ("method.hole=ono", "without concentration factors"),
    ],
)
def test_an_engine_file_that_contradicts_the_shaft_is_refused(single, change, cause):
    assert cause in refusal("scf", single, f"--set={change}")


@slow
def test_a_firing_order_that_contradicts_the_pins_is_refused_with_one_that_fits(solved):
    assert "firing_order = [1, 3, 4, 2]" in refusal("scf", solved("four"), "--set=engine.firing_order=[1, 2, 3, 4]")


@pytest.mark.parametrize("criterion", ["m53", "gough", "findley", "max_principal", "brown_miller"])
def test_the_screened_points_include_the_worst_of_the_whole_surface(tmp_path, single, criterion):
    summary = crankfmu("run", single, "-o", tmp_path, f"--set=method.criterion={criterion}")
    whole_surface = pytest.importorskip("meshio").read(tmp_path / "surface.vtu").point_data["utilisation"].max()
    assert summary["utilisation"] > 0.97 * whole_surface > 0.85 * summary["utilisation"]


@pytest.mark.parametrize("model", [{}, FILMS, COUPLED], ids=["springs", "films", "coupled"])
def test_run_and_sweep_agree(tmp_path, single, model):
    ran = crankfmu("run", single, "-o", tmp_path, *changes(model))
    swept = crankfmu("sweep", single, "--from=3000rpm", "--to=3000rpm", "--by=1rpm", *changes(model))
    assert swept["points"][0]["locations"] == pytest.approx(of_locations(ran, "utilisation"), rel=0.015)


def test_replayed_forces_give_the_same_utilisation(tmp_path, single):
    loads = write_columns(tmp_path / "loads.csv", own_loads(tmp_path, single))
    own = json.loads((tmp_path / "summary.json").read_text())
    replayed = crankfmu("run", single, "-o", tmp_path / "out", "--loads", loads)
    assert of_locations(replayed, "utilisation") == pytest.approx(of_locations(own, "utilisation"), rel=0.01)


def test_the_rule_takes_the_measured_dimensions_or_the_real_factors(single):
    """M53's formulas scatter by about a fifth about measured factors."""
    real, by_formula = (
        crankfmu("scf", single, *flags)["throws"][0] for flags in [[], ["--set=method.concentration=m53"]]
    )
    for factor in ["alpha_B", "alpha_T", "beta_B", "beta_T", "gamma_T"]:
        assert real[factor] != by_formula[factor] and real[factor] == pytest.approx(by_formula[factor], rel=0.3), factor


def test_an_outlet_has_the_stress_gradient_of_a_hole(tmp_path, single):
    """At a hole in a plate it is 7/3 over the radius (Kirsch, 1898)."""
    outlet = crankfmu("run", single, "-o", tmp_path)["locations"]["throw[1].oil_hole"]
    assert outlet["gradient"] == pytest.approx(7 / 3 / 2.5e-3, rel=0.4)


@slow
def test_a_sharp_shoulder_and_a_pit_in_a_fillet_raise_doubts(tmp_path, single, monkeypatch):
    monkeypatch.delenv("CRANKFMU_GMSH")
    faults = """Cylinder(100) = {96, 0, 0, 20, 0, 0, 45}; Cylinder(101) = {53.5, 0, 10, 0, 0, 9, 1};
BooleanUnion(102) = { Volume{body()}; Delete; }{ Volume{100}; Delete; };
BooleanDifference{ Volume{102}; Delete; }{ Volume{101}; Delete; }"""
    shafts.Shaft([[0]]).write(tmp_path / "single.step", faults)
    ran = crankfmu("run", single, "-o", tmp_path)
    assert {"end_journal_has_sharp_corner", "high_stress_elsewhere"} <= set(codes(ran))
    assert "beyond_the_rule" in doubts(crankfmu("check", single, "--set=engine.bore=110 mm", status=None))
