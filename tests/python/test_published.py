"""The six-cylinder engine of Mendes, Meirelles and Zampieri (2008), against their figure 31."""

import re
from pathlib import Path

import numpy as np
import pytest
from support import SHARED, changes, crankfmu, engine_file, shared

pytestmark = shared


def highest_torque(engine, rpm, settings, folder):
    """The torque ahead of the flywheel, with its mean."""
    summary = crankfmu("run", engine, f"--speed={rpm} rpm", "--every=100", "-o", folder, *changes(settings))
    return summary["journals"][-1]["torque_max"]


def test_the_torque_ahead_of_the_flywheel_is_near_the_papers(tmp_path):
    speeds, published = np.loadtxt(Path(SHARED, "published/mendes-figure-31.csv"), delimiter=",", skiprows=1).T
    peak_speeds, peaks = np.loadtxt(Path(SHARED, "published/mendes-peak-pressure.csv"), delimiter=";").T
    angles, trace = np.loadtxt(Path(SHARED, "traces/opentorsion_pressure_data.csv"), delimiter=";").T
    engine = tmp_path / "six.toml"
    text = engine_file("torsion-six").read_text().replace("damping_ratio = 0.0175", "damping_ratio = 0")
    engine.write_text(re.sub(r'(stiffness = "[\d.]+ MN m/rad")', r"\1, loss_factor = 0.035", text))

    def on_their_trace(rpm):
        scaled = trace * np.interp(rpm, peak_speeds, peaks) / trace.max()
        np.savetxt(tmp_path / "p.csv", np.transpose([angles, scaled]), delimiter=",", header="deg,p [MPa]", comments="")
        computed = ["peak_pressure", "mean_pressure", "compression_ratio", "charge_pressure"]
        settings = {f"operation.{key}": "" for key in computed} | {"operation.pressure_trace": "p.csv"}
        return highest_torque(engine, rpm, settings, tmp_path / "out")

    errors = [on_their_trace(rpm) / torque - 1 for rpm, torque in zip(speeds[::6], published[::6], strict=True)]
    resonance = on_their_trace(2166) / published.max() - 1
    computed = highest_torque(engine, 2166, {}, tmp_path / "out") / published.max() - 1

    # These are the differences that docs/validation.md reports.
    assert resonance == pytest.approx(0.05, abs=0.01) and computed == pytest.approx(0.26, abs=0.01)
    assert np.sqrt(np.mean(np.square(errors))) < 0.12
