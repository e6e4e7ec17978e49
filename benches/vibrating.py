"""The benchmarks of vibration and oil films."""

import json
import math
import tempfile
import time
from collections.abc import Callable
from functools import partial

import calculix_shaft
import exudyn_beam
import numpy as np
import numpy_sweep
from rig import COMMAND, ROOT, TRUCK, WORK, Fmu, compare, fastest, native, run, step_times, table_of

# isort: split
import in_exudyn
import in_mujoco
from multibody import RPM, Engine

VIBRATING, SIX = ROOT / "examples/truck-vibrating.toml", ROOT / "examples/torsion-six.toml"
FILMS = [flag for table in ["bearings", "big_ends", "oil"] for flag in table_of(table, "truck-films")]
JOINTS = ["--inputs=joints", *(f"--set={key}={value}" for key, value in in_exudyn.HOST.items())]
SPEED = 1500 * RPM
STEP = math.radians(0.5) / SPEED
SOLID = ROOT / "tests/reference/truck-vibrating"


def rigid_in_exudyn(engine: Engine) -> tuple[float, np.ndarray]:
    """The time of a step without the FMU and its glue, and a working cycle of the FMU's inputs."""
    rows: list[list[float]] = []

    def solve(keep: bool) -> None:
        def observe(_time: float) -> None:
            if keep:
                forces = [mechanism.system.GetObjectOutput(at, in_exudyn.Output.Force) for at in mechanism.big_ends]
                rows.append([mechanism.angle(crank), mechanism.speed(crank), *np.ravel(forces)])

        mechanism, crank = in_exudyn.on_rigid_crank(1e9, SPEED, engine, STEP)
        mechanism.solve(2880 * STEP, observe)

    solve(keep=True)
    return fastest(partial(solve, keep=False)) / 2880, np.array(rows[1440:2880])


def host() -> None:
    theirs, loads = rigid_in_exudyn(in_mujoco.ENGINE)
    models: dict[str, list[object]] = {
        "plain": [TRUCK],
        "on films": [TRUCK, *FILMS],
        "coupled": [VIBRATING],
        "both": [VIBRATING, *FILMS],
    }
    fmus = [Fmu([*arguments, *JOINTS], 0.5, loads) for arguments in models.values()]
    print(f"A step of the rigid truck in Exudyn: {theirs * 1e6:.0f} µs")
    for name, ours in zip(models, step_times(*fmus, steps=28_800), strict=True):
        print(f"{name}: {ours * 1e6:.2f} µs, {ours / theirs:.1%} of that, and {STEP / ours:.1f} times real time")


def guards() -> None:
    loads = rigid_in_exudyn(in_exudyn.ENGINE)[1]
    rigid = Fmu([SIX, "--set=method.vibration=none", "--set=operation.speed=1500 rpm"], 0.5)
    ours, plain = step_times(Fmu([SIX, *JOINTS], 0.5, loads), rigid, steps=288_000)
    compare("A step with joints and torsion", ours, "with rod forces on a rigid shaft", plain)


def coarsest_step(torque: Callable[[float], float]) -> tuple[float, float]:
    """In degrees, the longest up to 2° at which a result is still within 2 % of its own at 0.25°; and that result."""
    degrees, found = 0.25, torque(0.25)
    converged = found
    while degrees < 2 and math.isclose(coarser := torque(2 * degrees), converged, rel_tol=0.02):
        degrees, found = 2 * degrees, coarser
    return degrees, found


def beam() -> None:
    def our_torque(degrees: float) -> float:
        run(COMMAND, "run", VIBRATING, "-o", WORK / "run", f"--step={degrees} deg", "--every=1")
        results = np.genfromtxt(WORK / "run/results.csv", delimiter=",", names=True)
        return float(np.ptp(results["journal7torque"][-round(720 / degrees) :]) / 2)

    rods = Fmu([TRUCK], 0.25).loads[:, 2:]
    their_torque = partial(exudyn_beam.rear_torque, rods, SPEED)
    solid = np.genfromtxt(SOLID.with_suffix(".csv"), delimiter=",", names=True)
    expected = np.interp(1500, solid["rpm"], solid["journal7torque"])
    (our_step, ours), (their_step, theirs) = coarsest_step(our_torque), coarsest_step(their_torque)
    print(f"The rear journal's torque against a solid model: {ours / expected - 1:+.1%} at {our_step}°;", end=" ")
    print(f"beams in Exudyn: {theirs / expected - 1:+.1%} at {their_step}°")
    cycle = step_times(Fmu([VIBRATING], our_step))[0] * 720 / our_step
    peer = fastest(partial(their_torque, their_step), 2) / exudyn_beam.CYCLES
    compare("A cycle of the vibrating truck", cycle, "beams in Exudyn", peer)


def coupled_sweep() -> None:
    command = [COMMAND, "sweep", VIBRATING, "--from=1000rpm", "--to=2590rpm", "--by=10rpm", "--json"]
    points = json.loads(run(*command))["points"]
    shaft = numpy_sweep.Shaft(json.loads(native("reduced", VIBRATING)), VIBRATING)
    peer = partial(shaft.rear_torques, [point["speed"] for point in points])
    assert np.allclose(peer(), [point["alternating_torque"][-1] for point in points], rtol=2e-3)
    compare(f"A coupled sweep of {len(points)} speeds", fastest(partial(run, *command)), "NumPy", fastest(peer, 3))


def modes() -> None:
    """CalculiX gets finer meshes until it is as accurate, or takes fifteen times as long."""
    expected = np.array(json.loads(SOLID.with_suffix(".json").read_text())["free"])

    def error(frequencies: list[float]) -> float:
        return float(np.max(np.abs(frequencies[: len(expected)] / expected - 1)))

    with tempfile.TemporaryDirectory() as cache:
        start = time.perf_counter()
        found = json.loads(run("env", f"CRANKFMU_CACHE={cache}", COMMAND, "modes", VIBRATING, "--json"))["free"]
        ours = time.perf_counter() - start
    print(f"Eight free modes against a solid model: within {error(found):.1%}")
    for size in [15, 12, 10]:
        start = time.perf_counter()
        frequencies = calculix_shaft.free_frequencies(size)
        theirs = time.perf_counter() - start
        print(f"CalculiX with elements of {size} mm: within {error(frequencies):.1%}, in {theirs:.0f} s", flush=True)
        if error(frequencies) <= error(found) or theirs > 15 * ours:
            break
    compare("The truck's modes from nothing", ours, "Gmsh and CalculiX", theirs)


ALL = [host, guards, beam, coupled_sweep, modes]
