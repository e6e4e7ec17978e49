"""A function for each command."""

import csv
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._command import Engine, Error, File, call, doubt
from ._results import Result, Table

if TYPE_CHECKING:
    import pandas

Loads: TypeAlias = "File | Sequence[File] | Mapping[str, ArrayLike] | Table | pandas.DataFrame"
Changes: TypeAlias = "Mapping[str, Any] | None"


def run(
    engine: Engine,
    *,
    speed: str | None = None,
    loads: "Loads | None" = None,
    set: Changes = None,
    output: "File | None" = None,
    **flags: Any,
) -> Result:
    """Steps the FMU on the engine's own pressure, or on `loads`. The table has a row for each step.

    `set` changes values of the engine, as in `{"throws.pin_fillet_radius": "5 mm"}`; None removes one.
    The command's files are kept only if `output` names a folder.
    """
    with tempfile.TemporaryDirectory() as scratch:
        return _study("run", engine, output, dict(flags, speed=speed, loads=_as_files(loads, scratch), set=set))


def sweep(
    engine: Engine, start: str, stop: str, by: str, *, set: Changes = None, output: "File | None" = None, **flags: Any
) -> Result:
    """Finds the steady state from `start` to `stop`. The table has a row for each speed."""
    return _study("sweep", engine, output, {"from": start, "to": stop, "by": by, "set": set, **flags})


def check(
    engine: Engine,
    *,
    alternating_torque: str | None = None,
    set: Changes = None,
    output: "File | None" = None,
    **flags: Any,
) -> Result:
    """Carries out the rule calculation of IACS UR M53. The table has a row for each location."""
    return _study("check", engine, output, dict(flags, alternating_torque=alternating_torque, set=set), "locations")


def modes(engine: Engine, *, set: Changes = None, output: "File | None" = None, **flags: Any) -> Result:
    """Finds the shaft's natural frequencies in Hz, as `result["free"]` and `result["mounted"]`.

    The table has a row for each mounted mode.
    """
    result = _study("modes", engine, output, dict(flags, set=set), "mounted")
    modes = zip(result.summary["mounted"], result.summary["mounted_kinds"], strict=True)
    return Result(result.summary, result.report, [{"mounted": hertz, "kind": kind} for hertz, kind in modes])


def align(engine: Engine, readings: File, *, set: Changes = None, output: "File | None" = None, **flags: Any) -> Result:
    """Finds the bearings' offsets from a sheet of web deflections. The table has a row for each bearing."""
    return _study("align", engine, output, dict(flags, set=set), "bearings", [readings])


def connect(engine: Engine, loads: Loads, *, set: Changes = None, **flags: Any) -> Result:
    """Finds a solver's axes, signs and units from a cycle or two of its results, as `summary["host"]`."""
    with tempfile.TemporaryDirectory() as scratch:
        summary = call("connect", engine, dict(flags, loads=_as_files(loads, scratch), set=set))
    if not summary["fits"]:
        raise Error("no [host] fits these loads: " + "; ".join(summary["warnings"]))
    for warning in summary["warnings"]:
        doubt(warning)
    return Result(summary, "", [])


def build(engine: Engine, output: File, *, inputs: str | None = None, set: Changes = None, **flags: Any) -> Result:
    """Writes the FMU, or the SSP if `output` ends in .ssp."""
    summary = call("build", engine, dict(flags, output=output, inputs=inputs, set=set))
    for warning in summary["warnings"]:
        doubt(warning)
    return Result(summary, "", [])


def _study(
    name: str, engine: Engine, output: "File | None", flags: dict[str, Any], rows: str = "", files: Sequence[File] = ()
) -> Result:
    """Runs a command that writes a report. If it writes no results.csv, `rows` names the list to use as the table."""
    if output == "":
        raise Error("output is empty: name a folder, or leave it out")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch if output is None else output)
        summary = call(name, engine, dict(flags, output=folder), files)
        table = summary[rows] if rows else (folder / "results.csv").read_text("utf-8")
        result = Result(summary, (folder / "report.html").read_text("utf-8"), table)

    doubts = [f"{each['code']}: {each['text']} {each['remedy']}" for each in summary.get("doubts", [])]
    if flags.get("strict") and summary["verdict"] != "holds":
        raise Error("; ".join([f"the verdict is {summary['verdict']}", *summary["failures"], *doubts]))
    for text in doubts:
        doubt(text)
    return result


def _as_files(loads: Any, folder: str) -> Any:
    """Writes columns that are in memory to a file for the command. Paths are returned unchanged."""
    names = loads.dtype.names if isinstance(loads, np.ndarray) else None
    if not (names or isinstance(loads, Table) or hasattr(loads, "keys")):
        return loads
    columns = {str(name): _column(name, loads[name]) for name in names or loads}
    shapes = {column.shape for column in columns.values()}
    if len(shapes) != 1 or len(shapes.pop()) != 1:
        raise Error("the loads are not columns of one length: give a flat array under each name, and each name once")
    path = Path(folder, "loads.csv")
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([columns, *zip(*(column.tolist() for column in columns.values()), strict=True)])
    return path


def _column(name: str, values: ArrayLike) -> NDArray[Any]:
    column = np.asarray(values)
    if np.ma.is_masked(values):
        raise Error(f"some of {name} is masked: leave those rows out of every column")
    if column.dtype.kind == "M":
        raise Error(f"{name} holds dates: give the time since the start")
    return column / np.timedelta64(1, "s") if column.dtype.kind == "m" else column
