"""The throws as solids, on a machine without Gmsh."""

import json
import os

import pytest
from support import ROOT, changes, codes, crankfmu, doubts, engine_file, refusal

PETROL_FOUR = engine_file("petrol-four-dimensions")
SOLIDS = "--set=method.structure=finite_element"
VIBRATING = engine_file("truck-vibrating")


@pytest.fixture(autouse=True)
def without_gmsh(monkeypatch, tmp_path):
    monkeypatch.setenv("CRANKFMU_GMSH", "none")
    monkeypatch.setenv("CRANKFMU_CACHE", str(tmp_path / "cache"))
    yield
    assert not (tmp_path / "cache").exists()


@pytest.mark.parametrize("rpm", ["2000", "6500"])
def test_the_petrol_fours_bearing_forces_are_those_of_its_whole_solid(tmp_path, rpm):
    """The reference is NGSolve's, for the real shaft as one solid."""
    reference = json.loads((ROOT / "tests/reference/petrol-four.json").read_text())["speeds"][rpm]
    summary = crankfmu("run", PETROL_FOUR, SOLIDS, f"--speed={rpm} rpm", "-o", tmp_path)
    forces = [bearing["force_max"] for bearing in summary["bearings"]]
    assert forces == pytest.approx(reference["bearing_force_max"], rel=0.03)


def test_the_vibrating_truck_has_the_frequencies_of_its_whole_solid():
    reference = json.loads((ROOT / "tests/reference/truck-vibrating.json").read_text())
    modes = crankfmu("modes", VIBRATING)
    for group in ["free", "mounted"]:
        assert modes[group][:5] == pytest.approx(reference[group][:5], rel=0.03)


def test_the_result_is_the_same_with_gmsh(tmp_path):
    command = ["run", PETROL_FOUR, SOLIDS, "-o", tmp_path]
    with_gmsh = {name: value for name, value in os.environ.items() if name != "CRANKFMU_GMSH"}
    assert crankfmu(*command) == crankfmu(*command, env=with_gmsh)


def test_a_file_without_a_structure_keeps_the_beam_and_is_told_so(tmp_path):
    silent, named = (
        crankfmu("run", PETROL_FOUR, "-o", tmp_path, *flags)
        for flags in [[], ["--set=method.structure=continuous_beam"]]
    )
    assert silent["utilisation"] == named["utilisation"] == pytest.approx(1.14, abs=0.01)
    assert set(codes(silent)) - set(codes(named)) == {"beam_by_default"}


def test_stations_without_inertias_and_stiffnesses_agree_with_the_coupled_shaft():
    throws = "".join(f"{{ throw = {number} }}, " for number in range(1, 6))
    stations = (
        "[{ name = 'pulley', inertia = '0.04 kg m2', stiffness = '2.1 MN m/rad' }, "
        f"{throws}{{ throw = 6, stiffness = '2.2 MN m/rad' }}, {{ name = 'flywheel', inertia = '1.6 kg m2' }}]"
    )
    weights = {"throws.front_web_unbalance": "-0.05 kg m", "throws.rear_web_unbalance": "-0.05 kg m"}
    radius = {"throws.counterweight_radius": "60 mm"}
    table = weights | {"torsion.damping_ratio": 0.02, "torsion.stations": stations}
    coupled = crankfmu("modes", VIBRATING, *changes(table | radius))

    # The coupled shaft names each station that differs from it by 2 %.
    assert not any("'s inertia by" in warning or "from throw" in warning for warning in coupled["warnings"])

    sweep = [
        "sweep",
        VIBRATING,
        SOLIDS,
        "--from=1500rpm",
        "--to=1500rpm",
        "--by=1rpm",
        "--set=method.vibration=torsional",
    ]
    assert "inertia_without_counterweights" in codes(
        crankfmu(*sweep, *changes({key: table[key] for key in table.keys() - weights}))
    )
    assert "counterweight_radius_missing" in doubts(crankfmu(*sweep, *changes(table)))


def test_scf_says_why_it_has_no_finite_element_factors():
    summary = crankfmu("scf", PETROL_FOUR, SOLIDS)
    assert "factors_not_compared" in codes(summary) and summary["throws"][0]["torsional_stiffness"] > 0


def test_a_shape_that_cannot_be_meshed_is_refused_with_its_reason():
    assert "too sharp to be meshed" in refusal("scf", PETROL_FOUR, SOLIDS, "--set=throws.pin_fillet_radius=0.1 mm")
