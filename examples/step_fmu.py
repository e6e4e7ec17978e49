"""Steps an FMU from FMPy, as a host would: set the inputs, step, read the outputs.

crankfmu build examples/truck-six.toml -o truck.fmu --inputs pressure
python examples/step_fmu.py truck.fmu
"""

import math
import sys
import tempfile
from pathlib import Path

import numpy as np
from fmpy import extract, instantiate_fmu, read_model_description

FIRING_ANGLES = [0, 240, 480, 120, 600, 360]  # degrees, for the order 1-4-2-6-3-5
SPEED = 1500 * math.tau / 60  # rad/s
STEP = math.radians(1) / SPEED  # s

angles, bar = np.loadtxt(Path(__file__).with_name("truck-six-pressure.csv"), delimiter=",", skiprows=1).T
description = read_model_description(sys.argv[1])
reference = {variable.name: variable.valueReference for variable in description.modelVariables}
inputs = [reference[name] for name in ["crank_angle", "speed", *(f"cylinder[{j}].p" for j in range(1, 7))]]

with tempfile.TemporaryDirectory() as folder:
    fmu = instantiate_fmu(extract(sys.argv[1], folder), description)
    fmu.setupExperiment()
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    for degrees in range(721):
        pressures = 1e5 * np.interp(degrees - np.array(FIRING_ANGLES), angles, bar, period=720)
        fmu.setReal(inputs, [math.radians(degrees), SPEED, *pressures])
        fmu.doStep(degrees * STEP, STEP)
    [utilisation] = fmu.getReal([reference["utilisation"]])
    [location] = fmu.getString([reference["critical_location"]])
    fmu.terminate()
    fmu.freeInstance()

print(f"utilisation {utilisation:.4f} at {location.decode()}")
