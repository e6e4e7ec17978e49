"""The packed FMU under FMPy, against a separate NumPy program that solves the beam by direct stiffness."""

import csv
import json
import math

import numpy as np
import pytest
from support import ROOT, crankfmu, engine_file, slave

ENGINES = ["truck-six", "vee-two-stroke-beam", "marine-seven"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("flags", ["forces", "pressure", "speed", "sections", "pressure --torque-input"])
def test_every_column_is_met(build, engine, flags):
    with open(ROOT / f"tests/reference/{engine.removesuffix('-beam')}.csv") as file:
        rows = [{name: float(cell) for name, cell in row.items()} for row in csv.DictReader(file)]
    with slave(build(engine, "--inputs", *flags.split())) as fmu:
        names = [name for name in rows[0] if name in fmu.references]
        found = []
        for index, row in enumerate(rows):
            if flags != "speed" or index > 0:
                fmu.step({name: row[name] for name in fmu.inputs}, math.radians(15) / row["speed"])
            found.append([fmu[name] for name in names])

    assert len(names) == len(rows[0]) or flags in ["forces", "sections"]
    expected = np.array([[row[name] for name in names] for row in rows])
    errors = np.abs(found - expected).max(axis=0) / np.maximum(np.abs(expected).max(axis=0), 1e-3)
    assert errors.max() < 1e-5, names[errors.argmax()]


@pytest.mark.parametrize("engine", ENGINES)
def test_factors_and_utilisations_are_met(build, engine):
    reference = json.loads((ROOT / f"tests/reference/{engine.removesuffix('-beam')}.json").read_text())
    factors = crankfmu("scf", engine_file(engine))["throws"][0]
    assert {name: factors[name] for name in reference["factors"]} == pytest.approx(reference["factors"], rel=1e-4)

    with slave(build(engine, "--inputs", "speed")) as fmu:
        for _ in range(720):
            fmu.step({}, math.radians(1) / fmu["speed"])
        found = {name: fmu[f"{name}.utilisation"] for name in reference["utilisation"]}
        [location] = fmu.fmu.getString([fmu.references["critical_location"]])
        assert found == pytest.approx(reference["utilisation"], rel=1e-4)
        assert fmu["utilisation"] == max(found.values()) == found[location.decode()]
