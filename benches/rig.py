"""What the benchmarks share: building FMUs, their loads, and stepping them natively."""

import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from fmpy import extract, read_model_description

ROOT = Path(__file__).parents[1]
COMMAND = ROOT / "target/release/crankfmu"
WORK = ROOT / "target/bench"
LIBRARY = "binaries/linux64/crankfmu.so"


def run(*arguments: object) -> str:
    return subprocess.run([str(a) for a in arguments], check=True, capture_output=True, text=True, cwd=ROOT).stdout


def fastest(work: Callable[[], object], repeats: int = 5) -> float:
    """The least time of several, which has the least of the machine's noise in it."""

    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(repeats))


def engine(throws: int, vee: bool) -> list[object]:
    """The arguments for the template engine with this many throws, firing evenly."""
    path = WORK / "template.toml"
    if not path.exists():
        run(COMMAND, "new", path)
    angles = [720 * (k * (3 if throws % 3 else 1) % throws) / throws for k in range(throws)]
    settings = ["operation.speed=1800 rpm", "engine.firing_order="]
    if vee:
        angles += [(angle + 405) % 720 for angle in angles]
        settings += ["engine.bank_angle=45 deg", "engine.rod_spacing=20 mm"]
    settings.append(f"engine.firing_angles={[f'{angle} deg' for angle in angles]}")
    return [path, *(f"--set={setting}" for setting in settings)]


class Replay(NamedTuple):
    seconds: float
    utilisation: float
    damage: float
    instance_kb: float
    growth_kb: float
    median_step: float
    slowest_step: float


class Fmu:
    """A `forces` FMU, unpacked, with one working cycle of its inputs."""

    def __init__(self, arguments: list[object], degrees: float) -> None:
        path = WORK / "bench.fmu"
        run(COMMAND, "build", *arguments, "-o", path)
        run(COMMAND, "run", *arguments, "-o", WORK / "run", f"--step={degrees} deg", "--every=1")
        self.description = read_model_description(path)
        self.folder = Path(extract(path, WORK / self.description.guid.strip("{}")))
        self.references = {variable.name: variable.valueReference for variable in self.description.modelVariables}
        self.inputs = [variable.name for variable in self.description.modelVariables if variable.causality == "input"]
        with open(WORK / "run/results.csv") as results:
            heading = results.readline().split(",")
            columns = [heading.index(name) for name in self.inputs]
            self.loads = np.loadtxt(results, delimiter=",", usecols=columns, max_rows=round(720 / degrees))
        self.step = float(np.radians(degrees) / self.loads[0, 1])

    def replay(self, steps: int) -> Replay:
        self.loads.tofile(WORK / "loads.bin")
        fmu = [self.folder / LIBRARY, (self.folder / "resources").as_uri(), self.description.guid]
        table = [WORK / "loads.bin", len(self.inputs), len(self.loads), steps, self.step]
        outputs = [self.references["utilisation"], self.references["damage"]]
        return Replay(*map(float, run(WORK / "replay", *fmu, *table, *outputs).split()))
