"""How cost and memory grow with the engine, and with the length of a run."""

import numpy as np
from rig import COMMAND, LIBRARY, TRUCK, WORK, Fmu, engine, fastest, run, table_of
from vibrating import FILMS, VIBRATING


def trucks(throws: int) -> dict[str, list[object]]:
    """So many of the truck's throws in line, under each model."""
    alike = ["throws.front_span=70 mm", "throws.rear_span=70 mm", "bearings.stiffness=1000 MN/m", "bearings.thrust=1"]
    coupled = [VIBRATING, *engine(throws, vee=False)[1:], *(f"--set={setting}" for setting in alike)]
    plain = [*coupled, "--set=method.vibration=none"]
    films = [*table_of("big_ends", "truck-films"), *table_of("oil", "truck-films")]
    films += ["--set=bearings.width=35 mm", "--set=bearings.clearance=90 µm"]
    return {"plain": plain, "films": plain + films, "coupled": coupled, "both": coupled + films}


def cost(fmu: Fmu, steps: int) -> str:
    best = min(fmu.replay(steps) for _ in range(5))
    slowest = f"slowest {best.slowest_step / best.median_step:.0f} times the median"
    return f"{best.seconds / steps * 1e6:.2f} µs a step, {slowest}, {best.instance_kb:.0f} kB"


def throws() -> None:
    for count in [1, 2, 4, 8, 16, 32]:
        loads = None
        for name, arguments in trucks(count).items():
            fmu = Fmu(arguments, degrees=0.5, loads=loads)
            print(f"{count} in line, {name}: {cost(fmu, 20_000)}")
            loads = fmu.loads
    print(f"The binary: {(fmu.folder / LIBRARY).stat().st_size / 1e6:.2f} MB")


def criteria() -> None:
    for criterion in ["m53", "gough", "findley", "max_principal", "brown_miller"]:
        fmu = Fmu([*engine(8, vee=True), f"--set=method.criterion={criterion}"], degrees=1)
        print(f"V16 by {criterion}: {cost(fmu, 100_000)}")


def endurance() -> None:
    """The loads are heavy enough to do damage."""
    for name, file, flags, cycles in [("plain", TRUCK, [], 138_889), ("coupled, on films", VIBRATING, FILMS, 2000)]:
        fmu = Fmu([file, *flags], degrees=1)
        fmu.loads[:, 2:] *= 2.5
        short, longer, long = (fmu.replay(720 * count + 1) for count in [100, 200, cycles])
        drift = long.damage / (short.damage + (cycles - 100) / 100 * (longer.damage - short.damage)) - 1
        slowing = long.seconds / cycles / (longer.seconds / 200)
        print(f"{cycles} cycles, {name}: a step takes {slowing:.2f} times as long as in 200,", end=" ")
        print(f"memory grew by {long.growth_kb:.0f} kB against {longer.growth_kb:.0f},", end=" ")
        print(f"utilisation drifted by {long.utilisation - short.utilisation:.1e} and damage by {drift:.1e} of itself")


def traces() -> None:
    def seconds(cycles: int) -> float:
        angles = np.arange(7200 * cycles) / 10
        rows = np.stack([angles, 2 + 98 * np.exp(-(((angles % 720 - 370) / 35) ** 2))], axis=1)
        np.savetxt(WORK / "trace.csv", rows, fmt="%.4f", delimiter=",", header="angle [deg],pressure [bar]")
        return fastest(lambda: run(COMMAND, "trace", WORK / "trace.csv"))

    print("Traces of 7200 rows, 10 times that and 100 times:", ", ".join(f"{seconds(n):.4f} s" for n in [1, 10, 100]))


ALL = [throws, criteria, endurance, traces]
