"""Engines that the short keys cannot describe, through the command."""

import re

import pytest
from support import ROOT, crankfmu, doubts, engine_file, refusal

ENGINES = ROOT / "tests/data/engines"
SHORT_KEYS = ["--set=engine.bank_angle=", "--set=engine.firing_angles="]


def as_suggested(engine, folder):
    """Runs an engine with the list of cylinders that its error offers."""
    cylinders = re.search(r"cylinders = (\[.*?\n[ |]*\])", refusal("run", engine, "-o", folder), re.DOTALL)[1]
    return crankfmu("run", engine, "-o", folder, *SHORT_KEYS, f"--set=engine.cylinders={cylinders}")


def test_a_boxer_described_as_a_flat_vee_is_doubted(tmp_path):
    summary = crankfmu("run", ENGINES / "boxer.toml", "-o", tmp_path)
    assert summary["verdict"] == "incomplete" and "flat_vee" in doubts(summary)


def test_a_boxer_gives_what_its_loads_give_on_an_in_line_shaft(tmp_path):
    layout = [(1, -90, 0), (2, 90, 360), (3, -90, 180), (4, 90, 540)]
    tables = [f"{{throw={throw}, axis='{axis} deg', firing_angle='{fires} deg'}}" for throw, axis, fires in layout]
    listed = f"--set=engine.cylinders=[{','.join(tables)}]"
    boxer = crankfmu("run", ENGINES / "boxer.toml", "-o", tmp_path, *SHORT_KEYS, listed)
    replayed = crankfmu("run", ENGINES / "four.toml", "-o", tmp_path, "--loads", ENGINES / "boxer-loads.csv")
    for summary in [boxer, replayed]:
        assert summary["utilisation"] == pytest.approx(0.302, abs=1e-3)
        assert max(bearing["force_max"] for bearing in summary["bearings"]) == pytest.approx(39.6e3, 3e-3)
    assert boxer["verdict"] == "holds"


def test_the_hint_for_a_vee_whose_other_bank_leads_keeps_the_engine(tmp_path):
    summary = as_suggested(ENGINES / "v8-other-bank-first.toml", tmp_path)
    assert summary["utilisation"] == pytest.approx(0.3177, abs=2e-4)


def test_a_split_pin_runs_and_its_step_is_doubted(tmp_path):
    summary = as_suggested(ENGINES / "v6-split-pin.toml", tmp_path)
    assert summary["verdict"] == "incomplete" and "split_pin" in doubts(summary)


def test_a_four_on_three_bearings_loads_those_alone_and_bends_more(tmp_path):
    three, five = (ENGINES / f"{name}.toml" for name in ["four-three-bearings", "four"])
    bearings = crankfmu("run", three, "-o", tmp_path)["bearings"]
    assert [bearing["force_max"] > 0 for bearing in bearings] == [True, False, True, False, True]
    moments = [sheet["pin_fillet"]["moment"] for sheet in [crankfmu("check", three, status=1), crankfmu("check", five)]]
    assert moments[0] > 1.5 * moments[1]


def test_a_shaft_on_one_bearing_is_refused_at_its_line(tmp_path):
    text = (ENGINES / "four-three-bearings.toml").read_text().replace('"1000 MN/m"', '"none"', 2)
    (tmp_path / "engine.toml").write_text(text)
    assert "engine.toml:22" in refusal("build", tmp_path / "engine.toml", "-o", tmp_path / "a.fmu")


def test_the_boxer_example_holds_and_is_free_of_inertia_forces(tmp_path):
    summary = crankfmu("run", engine_file("boxer-four-beam"), "-o", tmp_path, "--strict")
    assert [summary["unbalance"][order]["force"] for order in ["first_order", "second_order"]] == pytest.approx(
        [0, 0], abs=1e-6
    )
