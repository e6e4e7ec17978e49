"""Steps the stress FMU beside someone else's torsional model: openTorsion's, in time.

crankfmu build examples/torsion-six.toml -o six.fmu --inputs speed --torque-input
python examples/with_opentorsion.py six.fmu 2170

The FMU turns the shaft and plays the pressure. Its rod forces drive openTorsion's model, whose
shaft torques go back into the FMU.
"""

import math
import sys
import tempfile

import numpy as np
import opentorsion as ot
from fmpy import extract, instantiate_fmu, read_model_description

# The same system as [torsion] in torsion-six.toml: pulley, gear, six throws, flywheel.
INERTIAS = [0.0170, 0.0090, 0.0467, 0.0327, 0.0467, 0.0467, 0.0327, 0.0487, 2.075]
STIFFNESSES = 1e6 * np.array([1.106, 1.631, 1.253, 1.253, 1.678, 1.253, 1.253, 1.976])
DAMPING_RATIO = 0.0175
ABSOLUTE_DAMPING = [0, 0, 2, 2, 2, 2, 2, 2, 0]
THROWS = slice(2, 8)
CRANK_RADIUS = 0.0685
STEPS_PER_CYCLE = 1440
CYCLES = 8  # enough for the start from rest to die away


def assembly() -> tuple[ot.Assembly, np.ndarray]:
    """The system, and its damping matrix."""
    shafts = [ot.Shaft(node, node + 1, k=stiffness, I=0) for node, stiffness in enumerate(STIFFNESSES)]
    disks = [ot.Disk(node, inertia, c=ABSOLUTE_DAMPING[node]) for node, inertia in enumerate(INERTIAS)]
    system = ot.Assembly(shafts, disk_elements=disks)
    return system, system.C + system.C_modal(system.M, system.K, xi=DAMPING_RATIO).real


def utilisation(path: str, rpm: float) -> float:
    speed = rpm * math.tau / 60
    step = 2 * math.tau / STEPS_PER_CYCLE / speed
    system, damping = assembly()
    advance, drive = system.continuous_2_discrete(*system.state_space(damping)[:2], step)

    description = read_model_description(path)
    reference = {variable.name: variable.valueReference for variable in description.modelVariables}
    forces = [reference[f"cylinder[{j}].F_tangential"] for j in range(1, 7)]
    journals = [reference[f"journal[{k}].torque"] for k in range(1, 8)]
    with tempfile.TemporaryDirectory() as folder:
        fmu = instantiate_fmu(extract(path, folder), description)
        fmu.setReal([reference["speed"]], [speed])
        fmu.enterInitializationMode()
        fmu.exitInitializationMode()

        state, torques = np.zeros(2 * len(INERTIAS)), np.zeros(len(INERTIAS))
        for index in range(CYCLES * STEPS_PER_CYCLE):
            torques[THROWS] = CRANK_RADIUS * np.array(fmu.getReal(forces))
            # The flywheel takes the mean torque, found over the first cycle.
            if index < STEPS_PER_CYCLE:
                torques[-1] -= torques[THROWS].sum() / STEPS_PER_CYCLE
            state = advance @ state + drive @ torques
            fmu.setReal(journals, (-STIFFNESSES * np.diff(state[: len(INERTIAS)]))[1:])
            fmu.doStep(index * step, step)

        result: float = fmu.getReal([reference["utilisation"]])[0]
        fmu.terminate()
        fmu.freeInstance()
    return result


if __name__ == "__main__":
    print(f"utilisation {utilisation(sys.argv[1], float(sys.argv[2])):.4f}")
