"""The benchmarks of a shaft from CAD."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rig import COMMAND, ROOT, Fmu, compare, step_times

sys.path.append(str(ROOT / "tests/python"))
import calculix_vee
import shafts

PETROL_FOUR = ROOT / "examples/petrol-four.toml"


def from_nothing(engine: Path, folder: Path) -> tuple[float, float]:
    """The seconds and gigabytes of `run` with an empty cache."""
    start = time.perf_counter()
    environment = os.environ | {"CRANKFMU_CACHE": str(folder / "cache")}
    process = subprocess.Popen([COMMAND, "run", engine, "-o", folder], env=environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1e6


def cad() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print("The petrol four, from STEP to verdict: {:.1f} s, {:.2f} GB".format(*from_nothing(PETROL_FOUR, folder)))
        shafts.VEE.write(folder / "vee.step")
        (folder / "vee.toml").write_text((ROOT / "tests/data/engines/vee-twin.toml").read_text())
        ours, _ = from_nothing(folder / "vee.toml", folder)
        start = time.perf_counter()
        theirs = calculix_vee.amplitudes(folder / "results.csv")
        compare("The vee twin, from STEP to verdict", ours, "Gmsh and CalculiX", time.perf_counter() - start)
        locations = json.loads((folder / "summary.json").read_text())["locations"]
    for location in theirs.keys() & locations.keys():
        assert abs(locations[location]["amplitude"] / 1e6 / theirs[location] - 1) < 0.08


def cad_step() -> None:
    by_dimensions = [ROOT / "tests/data/engines/petrol-four-dimensions.toml", "--set=method.structure=finite_element"]
    films = ["oil.grade=sae_30", "oil.supply_temperature=90 °C", "bearings.width=20 mm", "bearings.clearance=50 µm"]
    for name, flags in [("springs", []), ("films", [f"--set={change}" for change in films])]:
        ours, theirs = step_times(Fmu([PETROL_FOUR, *flags], 0.5), Fmu([*by_dimensions, *flags], 0.5))
        compare(f"A step of the petrol four from CAD, on {name}", ours, "by its dimensions", theirs)


ALL = [cad, cad_step]
