import contextlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from fmpy import extract, instantiate_fmu, read_model_description

ROOT = Path(__file__).parents[2]
COMMAND = Path(os.environ.get("CRANKFMU", ROOT / "target/debug/crankfmu"))
SHARED = os.environ.get("CRANKFMU_SHARED")

slow = pytest.mark.skipif(not os.environ.get("CRANKFMU_SLOW"), reason="CRANKFMU_SLOW is not set")
shared = pytest.mark.skipif(not SHARED, reason="CRANKFMU_SHARED is not set")


def run(*arguments, status=0, **options):
    done = subprocess.run([str(argument) for argument in arguments], capture_output=True, text=True, **options)
    assert done.returncode == status, done.stdout[-3000:] + done.stderr[-3000:]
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
    return engine if isinstance(engine, Path) else ROOT / "examples" / f"{engine}.toml"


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


@contextlib.contextmanager
def slave(path):
    instance = Slave(path)
    try:
        yield instance
    finally:
        instance.fmu.freeInstance()
