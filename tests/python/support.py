import contextlib
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from fmpy import extract, instantiate_fmu, read_model_description

ROOT = Path(__file__).parents[2]
COMMAND = Path(os.environ.setdefault("CRANKFMU", str(ROOT / "target/debug/crankfmu")))
os.environ["PYTHONPATH"] = str(ROOT / "python")
PLAIN_FOUR = ROOT / "tests/data/engines/plain-four.toml"
SHARED = os.environ.get("CRANKFMU_SHARED")

slow = pytest.mark.skipif(not os.environ.get("CRANKFMU_SLOW"), reason="CRANKFMU_SLOW is not set")
shared = pytest.mark.skipif(not SHARED, reason="CRANKFMU_SHARED is not set")


def run(*arguments, status=0, **options):
    done = subprocess.run([str(argument) for argument in arguments], capture_output=True, text=True, **options)
    allowed = [0, 1] if status is None else status if isinstance(status, list) else [status]
    assert done.returncode in allowed, done.stdout[-3000:] + done.stderr[-3000:]
    return done


def crankfmu(*arguments, **options):
    """The command's JSON."""
    return json.loads(run(COMMAND, *arguments, "--json", **options).stdout)


def refusal(*arguments, **options):
    """The command's error message."""
    done = run(COMMAND, *arguments, status=2, **options)
    assert done.stdout == "" and "panicked" not in done.stderr
    return done.stderr


def example_script(name, *arguments):
    return run(sys.executable, ROOT / "examples" / name, *arguments).stdout


def engine_file(engine):
    """A path as it is, or the name of an engine in tests/data/engines or in examples."""
    if isinstance(engine, Path):
        return engine
    own = ROOT / "tests/data/engines" / f"{engine}.toml"
    return own if own.exists() else ROOT / "examples" / f"{engine}.toml"


def doubts(summary):
    return [doubt["code"] for doubt in summary["doubts"]]


def codes(summary):
    """The codes of all warnings, including the notes."""
    return [warning.split(":")[0] for warning in summary["warnings"]]


def read_columns(path):
    with open(path) as file:
        names = file.readline().strip().split(",")
        numeric = [index for index, name in enumerate(names) if name != "critical_location"]
        values = np.loadtxt(file, delimiter=",", usecols=numeric, unpack=True)
    return {names[index]: column for index, column in zip(numeric, values, strict=True)}


def write_columns(path, columns):
    np.savetxt(path, np.transpose(list(columns.values())), delimiter=",", header=",".join(columns), comments="")
    return path


def own_loads(folder, engine, *flags, kept=r"\.F_"):
    """Two cycles of an engine's time, angle and speed at steps of a degree, with the columns that match `kept`."""
    crankfmu("run", engine, "-o", folder, "--step=1 deg", *flags)
    columns = read_columns(folder / "results.csv")
    return {name: values for name, values in columns.items() if re.search(f"^(time|crank_angle|speed)$|{kept}", name)}


def changes(settings):
    return [f"--set={key}={value}" for key, value in settings.items()]


class Slave:
    """An FMU under FMPy, by variable name."""

    def __init__(self, path):
        self.description = read_model_description(path)
        self.references = {variable.name: variable.valueReference for variable in self.description.modelVariables}
        self.inputs = [variable.name for variable in self.description.modelVariables if variable.causality == "input"]
        self.fmu = instantiate_fmu(extract(path, path.with_suffix("")), self.description)
        self.fmu.setupExperiment()
        self.fmu.enterInitializationMode()
        self.fmu.exitInitializationMode()

    def step(self, inputs, size=1e-4):
        self.fmu.setReal([self.references[name] for name in inputs], list(inputs.values()))
        self.fmu.doStep(0, size)

    def __getitem__(self, name):
        return self.fmu.getReal([self.references[name]])[0]

    def integer(self, name):
        return self.fmu.getInteger([self.references[name]])[0]


@contextlib.contextmanager
def slave(path):
    instance = Slave(path)
    try:
        yield instance
    finally:
        instance.fmu.freeInstance()
