"""Treated surfaces through the commands and the packed FMU. The formulas are tested beside their code."""

import math

import pytest
from support import COMMAND, changes, crankfmu, engine_file, refusal, run

RIGID_SIX = [engine_file("torsion-six"), "--set=torsion="]
NITRIDED = changes({"surface.treatment": "nitrided", "surface.depth": "0.4 mm", "surface.hardness_hv": 700})
PIN = "throw[6].pin_fillet_rear"


def nitrided_utilisation(sigma_a, tau_a):
    """The six's pin fillet, calculated separately: at 0.48 mm, α_B has fallen from 2.2250 and α_T from 1.8693."""
    layers = [(1, 1, 450e6), (1.7368 / 2.2250, 1.7396 / 1.8693, 359.55e6)]
    return max(math.hypot(b * sigma_a + 10e6, math.sqrt(3) * t * tau_a) / strength for b, t, strength in layers)


def test_the_check_names_the_layer_and_plots_the_depth(tmp_path):
    check = crankfmu("check", *RIGID_SIX, *NITRIDED, "--alternating-torque=4 kN m", "-o", tmp_path)
    line = next(line for line in check["locations"] if line["location"] == PIN)
    surface = line["layers"][0]
    assert 1 / line["Q"] == pytest.approx(nitrided_utilisation(surface["sigma_a"], surface["tau_a"]), rel=1e-4)
    assert (line["layer"], check["verdict"]) == ("transition", "holds")
    page = (tmp_path / "report.html").read_text()
    assert "Stress and strength against depth" in page and "strength at the nitrided surface" in page


def test_the_fmu_and_the_sweep_judge_the_layers_too(tmp_path):
    summary = crankfmu("run", *RIGID_SIX, *NITRIDED, "-o", tmp_path)
    pin = summary["locations"][PIN]
    amplitudes = [(pin[f"{stress}_max"] - pin[f"{stress}_min"]) / 2 for stress in ["sigma", "tau"]]
    assert pin["utilisation"] == pytest.approx(nitrided_utilisation(*amplitudes), rel=1e-4)
    assert "Stress and strength against depth" in (tmp_path / "report.html").read_text()
    assert (pin["layer"], pin["strength"]) == ("transition", pytest.approx(359.55e6, rel=1e-4))
    sweep = crankfmu("sweep", *RIGID_SIX, *NITRIDED, "--from=1800rpm", "--to=1800rpm", "--by=10rpm")
    assert sweep["utilisation"] == pytest.approx(summary["utilisation"], rel=2e-3)


def test_a_run_at_its_least_depth_has_the_rules_margin_and_no_more(tmp_path):
    def at(depth):
        surface = {"surface.treatment": "induction", "surface.depth": f"{depth} m", "surface.hardness_hv": 700}
        weak = {"throws.oil_hole_diameter": "0 mm", "material.tensile_strength": "600 MPa"}
        return crankfmu("run", *RIGID_SIX, *changes(surface | weak), "-o", tmp_path)

    least = at(at(0.003)["least_depth"])
    assert least["layer"] == "transition" and 0.99 < 1.15 * least["utilisation"] <= 1
    assert "the hard layer's end on the webs" in least["left_out"]


def test_a_missing_depth_is_refused_with_its_key():
    assert "surface.depth" in refusal("check", *RIGID_SIX, *NITRIDED, "--set=surface.depth=")


def test_a_staircase_gives_a_strength_for_the_engine_file():
    failures = [375, 375, 375, 400, 425]
    results = ["--failures", *(f"{s} MPa" for s in failures), "--run-outs", *(f"{s - 25} MPa" for s in failures)]
    # By hand: 365.65 less 39.81.
    assert crankfmu("staircase", *results)["strength"] == pytest.approx(325.84e6, abs=0.01e6)
    assert '"325 MPa"' in run(COMMAND, "staircase", *results).stdout
    assert "evenly" in refusal("staircase", *results, "310 MPa")


def test_the_damped_and_hardened_six_holds_over_its_whole_speed_range():
    check = crankfmu("check", engine_file("damped-six-beam"), "--strict")
    assert check["doubts"] == [] and check["least_depth"] < 0.003
