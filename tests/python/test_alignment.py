"""`align` on sheets made from CalculiX's solution of the whole shaft, with a gauge's noise."""

import os
import re

import numpy as np
import pytest
from support import COMMAND, ROOT, changes, crankfmu, doubts, engine_file, refusal, run
from whole_shaft import Shaft, sheet

KEPT = os.environ | {"CRANKFMU_CACHE": str(ROOT / "tests/data/align/solids")}
SHELLS = changes({"bearings.width": "140 mm", "bearings.clearance": "0.24 mm", "method.bearings": "spring"})
MM = 1e-3


def align(folder, shaft, *flags, resolution=1e-5, seed=0):
    (folder / "sheet.csv").write_text(sheet(shaft.readings(), resolution, np.random.default_rng(seed)))
    return crankfmu("align", engine_file("marine-seven"), folder / "sheet.csv", *SHELLS, *flags, env=KEPT)


def errors(found, shaft):
    """Each offset's error over its stated uncertainty, but for the two bearings that are held."""
    true, free = shaft.offsets_from(found["held"]), [b for b in found["bearings"] if b["bearing"] not in found["held"]]
    off = [[b[f"offset_{a}"] - true[b["bearing"] - 1, i] for i, a in enumerate("yz")] for b in free]
    return np.abs(off) / [[b["uncertainty_y"], b["uncertainty_z"]] for b in free]


def sagging(depth, aside=0.0):
    arch = np.sin(np.arange(8) * np.pi / 7)
    return np.c_[aside * arch, -depth * arch]


@pytest.mark.parametrize(("resolution", "most_uncertain"), [(1e-5, 0.2 * MM), (1e-6, 0.12 * MM)])
def test_offsets_are_recovered_within_their_stated_uncertainty(tmp_path, resolution, most_uncertain):
    shares = []
    for seed, (depth, aside) in enumerate([(0, 0), (0.5, 0), (-0.4, 0), (0.3, 0.3), (0.6, -0.2), (-0.2, 0.1)]):
        shaft = Shaft(sagging(depth * MM, aside * MM))
        gaps = [f"--gap={k}={gap / MM:.3f}mm" for k, gap in enumerate(shaft.loads_and_gaps()[1], 1) if gap > 1e-6]
        found = align(tmp_path, shaft, "--seated", *gaps, resolution=resolution, seed=seed)
        assert all(throw["closes"] for throw in found["throws"])
        assert max(bearing["uncertainty_z"] for bearing in found["bearings"]) < most_uncertain
        shares.append(errors(found, shaft))
    # The uncertainty is stated for 95 %.
    assert np.mean(np.array(shares) <= 1) >= 0.95 and np.max(shares) < 1.5


def test_a_journal_that_hangs_clear_is_doubted_until_its_gap_is_given(tmp_path):
    offsets = np.zeros((8, 2))
    offsets[3, 1] = -0.2 * MM
    shaft = Shaft(offsets)
    gap = shaft.loads_and_gaps()[1][3]
    unfelt = align(tmp_path, shaft, resolution=1e-6)
    assert unfelt["verdict"] == "incomplete" and unfelt["bearings"][3]["may_lie_lower"]
    assert "bearing_may_be_unloaded" in doubts(unfelt)

    felt = align(tmp_path, shaft, "--seated", f"--gap=4={gap / MM:.3f}mm", resolution=1e-6)
    assert felt["bearings"][3]["contact"] == "unloaded" and errors(felt, shaft)[:, 1].max() <= 1
    assert felt["utilisation"] > felt["utilisation_in_line"]
    move = felt["best_move"]
    assert (move["bearing"], move["axis"]) == (4, "z") and move["by"] == pytest.approx(
        0.2 * MM, abs=move["uncertainty"]
    )


def test_the_example_prints_what_the_manual_shows():
    manual = (ROOT / "docs/alignment.md").read_text()
    command, shown = re.search(r"```sh\ncrankfmu (.*?)\n```.*?```text\n(.*?)```", manual, re.DOTALL).groups()
    printed = run(COMMAND, *command.replace("\\\n", "").split()[:-2], cwd=ROOT).stdout
    assert all(line in printed for line in shown.splitlines())


def test_oil_films_are_judged_with_the_offsets_found(tmp_path):
    oil = changes({"method.bearings": "oil_film", "oil.viscosity": "15 mPa s", "bearings.film_limit": "100 µm"})
    found = align(tmp_path, Shaft(sagging(0.3 * MM)), "--seated", *oil)
    assert any("oil film" in failure for failure in found["failures"])


def test_a_sheet_for_another_engine_is_refused():
    message = refusal("align", engine_file("truck-six"), ROOT / "examples/marine-seven-deflections.csv")
    assert "marine-seven-deflections.csv" in message and "no throw 7" in message
