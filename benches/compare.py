"""Benchmarks crankfmu beside each peer in the same run. `scripts/bench` prepares and runs this.

Name some of the benchmarks to run only those. Each checks that both sides give the same answer.
"""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from functools import partial
from typing import Any

import numpy as np
import numpy_chain
import sweeps
from fmpy import instantiate_fmu
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder
from rig import COMMAND, LIBRARY, ROOT, TRUCK, WORK, Fmu, compare, engine, fastest, native, run, step_times

# isort: split
import crankfmu
import from_cad
import growth
import vibrating

FIRST_RELEASE = "3487a36"


def numbers(text: str) -> list[float]:
    return [float(word) for word in text.split()]


def chain() -> None:
    fmu, cycles = Fmu(engine(8, vee=True), degrees=1), 200
    locations = json.loads((WORK / "run/summary.json").read_text())["locations"]
    strengths = {name: location["strength"] for name, location in locations.items()}
    peer = partial(numpy_chain.damage, matrix=numpy_chain.influence(fmu, list(locations)), strengths=strengths)
    loads = np.tile(fmu.loads, (cycles, 1))
    # Taking turns exposes both to the same noise.
    turns = [(fmu.replay(len(loads)).seconds, fastest(partial(peer, loads), 1)) for _ in range(15)]
    ours, theirs = np.min(turns, axis=0)
    compare(f"V16, forces to damage at {len(locations)} locations, {cycles} cycles", ours, "NumPy and pyLife", theirs)

    # The peer lacks the damage's floor and threshold. Under rough and heavy loads, neither governs.
    fmu.loads[:, 2:] += np.random.default_rng(1).uniform(-2e5, 2e5, fmu.loads[:, 2:].shape)
    assert math.isclose(fmu.replay(3601).damage, peer(np.tile(fmu.loads, (6, 1))[:3601]), rel_tol=1e-6)


def fmpy() -> None:
    fmu, idle = Fmu([TRUCK], degrees=1), WORK / "idle"
    shutil.copytree(fmu.folder, idle, dirs_exist_ok=True)
    run("cc", "-O2", "-shared", "-fPIC", ROOT / "benches/idle.c", "-o", idle / LIBRARY)
    names = ["utilisation", "damage", "throw[4].pin_fillet_rear.sigma", *(f"bearing[{k}].F" for k in range(1, 8))]
    inputs, outputs = list(range(len(fmu.inputs))), [fmu.references[name] for name in names]
    rows = fmu.loads.tolist()

    def step(instance: Any) -> None:
        for row in rows:
            instance.setReal(inputs, row)
            instance.doStep(0, fmu.step)
            instance.getReal(outputs)

    instances = [instantiate_fmu(str(folder), fmu.description) for folder in [fmu.folder, idle]]
    for instance in instances:
        instance.enterInitializationMode()
        instance.exitInitializationMode()
    times = [[fastest(partial(step, instance), 1) for instance in instances] for _ in range(400)]
    ours, theirs = np.min(times, axis=0) / len(rows)
    for instance in instances:
        instance.freeInstance()
    print(
        f"A truck step under FMPy: {ours * 1e6:.2f} µs; an idle FMU: {theirs * 1e6:.2f} µs; ratio {ours / theirs:.3f}"
    )


def live() -> None:
    fmu = Fmu([TRUCK], degrees=1)
    instance, inputs = instantiate_fmu(str(fmu.folder), fmu.description), list(range(len(fmu.inputs)))
    instance.enterInitializationMode()
    instance.exitInitializationMode()
    rows = [(row[0], row[1], row[2:].reshape(-1, 2)) for row in fmu.loads]

    def under_fmpy() -> None:
        for row in lists:
            instance.setReal(inputs, row)
            instance.doStep(0, fmu.step)

    def under_live() -> None:
        for angle, speed, forces in rows:
            shaft.step(fmu.step, angle, speed, forces)

    with crankfmu.Live(TRUCK) as shaft:
        lists = fmu.loads.tolist()
        ours, theirs = np.min([[fastest(work, 1) for work in [under_live, under_fmpy]] for _ in range(100)], axis=0)
    assert math.isclose(shaft["utilisation"], instance.getReal([fmu.references["utilisation"]])[0])
    instance.freeInstance()
    compare("A truck step from Python, by Live", ours / len(rows), "by FMPy", theirs / len(rows))


def first_release() -> None:
    """Its command is built without optimising, which leaves its FMU's binary as it was released."""
    folder = WORK / FIRST_RELEASE
    run("git", "archive", FIRST_RELEASE, f"--output={folder}.tar")
    shutil.unpack_archive(f"{folder}.tar", folder)
    flags = [f"--manifest-path={folder}/Cargo.toml", "--config=profile.dev.package.crankfmu.opt-level=0"]
    run("env", "-u", "CRANKFMU_FMU_TARGET_DIR", "cargo", "build", "--locked", *flags)
    for degrees in [0.5, 1]:
        now, then = Fmu([TRUCK], degrees), Fmu([TRUCK], degrees, command=folder / "target/debug/crankfmu")
        assert math.isclose(now.replay(3000).utilisation, then.replay(3000).utilisation, rel_tol=1e-6)
        ours, theirs = step_times(now, then, steps=300_000)
        compare(f"The plain truck's step of {degrees}°", ours, "the first release", theirs)


def rainflow() -> None:
    walk = np.random.default_rng(1).normal(size=10_000_000).cumsum()
    walk.tofile(WORK / "walk.bin")
    streaming, keeping, cubes, cycles = np.min(
        [numbers(native("rainflow", WORK / "walk.bin")) for _ in range(8)], axis=0
    )
    counted = FourPointDetector(LoopValueRecorder()).process(walk)
    closed, halves = counted.recorder.values_to - counted.recorder.values_from, np.diff(counted.residuals)
    assert cycles == len(closed) + len(halves) / 2
    assert math.isclose(cubes, np.sum(np.abs(closed) ** 3) + np.sum(np.abs(halves) ** 3) / 2, rel_tol=1e-9)
    theirs = fastest(lambda: FourPointDetector(LoopValueRecorder()).process(walk), 8)
    compare("Rainflow of ten million samples, summed as it goes", streaming, "pyLife", theirs)
    compare("The same, keeping every cycle as pyLife does", keeping, "pyLife", theirs)


def sweep() -> None:
    for case in [sweeps.six(), sweeps.geared_ship()]:
        command = [COMMAND, "sweep", case.file, *case.speeds, "--json"]
        points = json.loads(run(*command))["points"]
        peer = partial(case.rear_torques, [point["speed"] for point in points])
        assert np.allclose(peer(), [point["alternating_torque"][-1] for point in points], rtol=1e-3)
        work = f"A sweep of {case.file.stem} at {len(points)} speeds"
        compare(work, fastest(partial(run, *command), 20), "openTorsion", fastest(peer))


def throw() -> None:
    ours, theirs = numbers(native("throw", TRUCK))
    compare("A throw's flexibility", ours, "through Gmsh", theirs)


def solid() -> None:
    with tempfile.TemporaryDirectory() as cache:
        command = [str(COMMAND), "scf", str(TRUCK), "--set=method.concentration=finite_element"]
        start = time.perf_counter()
        process = subprocess.Popen(command, env=os.environ | {"CRANKFMU_CACHE": cache}, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    print(f"All seven factors of a throw: {time.perf_counter() - start:.1f} s, {usage.ru_maxrss / 1e6:.2f} GB")
    ours, theirs, nodes = numbers(native("solid", TRUCK))
    compare(f"Three load cases on {nodes:.0f} nodes", ours, "CalculiX", theirs)


if __name__ == "__main__":
    shutil.copytree(ROOT / "tests/data/truck-solids", WORK / "cache", dirs_exist_ok=True)
    run("cc", "-O2", ROOT / "benches/replay.c", "-o", WORK / "replay", "-ldl")
    own = [chain, first_release, fmpy, live, rainflow, sweep, throw, solid]
    benchmarks = {benchmark.__name__: benchmark for benchmark in [*vibrating.ALL, *own, *from_cad.ALL, *growth.ALL]}
    if unknown := set(sys.argv[1:]) - set(benchmarks):
        sys.exit(f"there is no benchmark {', '.join(unknown)}; choose among {', '.join(benchmarks)}")
    for name in sys.argv[1:] or benchmarks:
        benchmarks[name]()
