"""Finds the command, and runs it."""

import functools
import importlib.metadata
import json
import os
import shutil
import subprocess
import sys
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from . import _toml

File: TypeAlias = "str | os.PathLike[str]"
Engine: TypeAlias = "File | Mapping[str, Any]"
"""An engine file, or its tables as a dict. Paths in a dict are relative to the working folder."""


class Error(Exception):
    """Bad input. The message is the command's or the FMU's, with the place, the cause and the remedy."""


class Doubt(UserWarning):
    """A warning about something that could hide a failure."""


def doubt(text: str) -> None:
    """Issues a warning at the line that called this package. It is repeated in each iteration of a loop."""
    frame = sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    warnings.warn_explicit(text, Doubt, frame.f_code.co_filename, frame.f_lineno, frame.f_globals.get("__name__"))


@functools.cache
def executable() -> str:
    """The command's path: from CRANKFMU, else as installed with this package, else from PATH."""
    found = os.environ.get("CRANKFMU") or _installed() or shutil.which("crankfmu")
    if not found:
        raise Error("the crankfmu command was not found: install this package with pip, or name it in CRANKFMU")
    return found


def _installed() -> str | None:
    try:
        files = importlib.metadata.files("crankfmu") or []
    except importlib.metadata.PackageNotFoundError:
        return None
    recorded = [Path(str(file.locate())) for file in files if file.name in ("crankfmu", "crankfmu.exe")]
    # `pip install --target` moves the command into the target's `bin`, but still records the old path.
    moved = [Path(__file__).parents[1] / "bin" / name for name in ("crankfmu", "crankfmu.exe")]
    return next((str(path) for path in recorded + moved if path.is_file()), None)


def environment() -> dict[str, str]:
    """The command's environment. pip installs Gmsh as a script, which needs this Python first on the path."""
    folders = [str(Path(sys.executable).parent), *os.get_exec_path()]
    return dict(os.environ, PATH=os.pathsep.join(folders))


def call(name: str, engine: Engine, flags: Mapping[str, Any], files: Sequence[File] = ()) -> dict[str, Any]:
    """Runs a command and returns its JSON."""
    is_dict = isinstance(engine, Mapping)
    arguments = [executable(), name, "--json"]
    for flag, value in flags.items():
        arguments += _arguments("--" + flag.replace("_", "-"), value)
    arguments += ["--", "-" if is_dict else _word("the engine", engine), *(_word("a file", file) for file in files)]
    text = _toml.document(engine) if isinstance(engine, Mapping) else ""
    done = subprocess.run(arguments, input=text, capture_output=True, encoding="utf-8", env=environment())
    # Status 1 is a verdict, which the JSON holds.
    if done.returncode not in (0, 1):
        raise Error(done.stderr.strip().removeprefix("error: ") or f"the command ended with status {done.returncode}")
    summary: dict[str, Any] = json.loads(done.stdout)
    return summary


def _arguments(flag: str, value: Any) -> list[str]:
    if value is None:
        return []
    if isinstance(value, bool | np.bool_):
        return [flag] if value else []
    if isinstance(value, Mapping):
        return [f"{flag}={key}={_setting(item)}" for key, item in value.items()]
    items = value if isinstance(value, list | tuple) else [value]
    if not items:
        raise Error(f"the list for {flag} is empty: give at least one value, or leave it out")
    return [f"{flag}={_word(flag, item)}" for item in items]


def _word(what: str, value: Any) -> str:
    if not isinstance(value, str | os.PathLike | int | float | np.number):
        raise Error(f"{what} cannot be a {type(value).__name__}: give a path, a text or a number")
    return str(value)


def _setting(value: Any) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else _toml.value(value)
