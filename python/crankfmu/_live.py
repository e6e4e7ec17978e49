"""The FMU inside a solver's loop."""

import re
import tempfile
from collections.abc import Mapping, Sequence
from ctypes import c_double
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._command import Engine, Error, call
from ._fmi import Instance
from ._results import Table, matching

# The arguments of `step`, and the inputs that each stands for.
ARGUMENTS = {
    "crank_angle": "crank_angle",
    "speed": "(mean_)?speed",
    "forces": r"cylinder.*\.F.*",
    "pressures": r"cylinder.*\.p",
    "torques": r"journal.*",
    "sections": r"throw.*",
}


class Live:
    """An engine's FMU, ready to step. Its warnings are issued as `Doubt`, and its errors raised as `Error`.

    `engine` may also be an FMU that is built already, as its path or its bytes. `parameters` sets the
    FMU's, in SI units, and `record` names the variables to keep at each step. In any name, `*`
    stands for any text.
    """

    def __init__(
        self,
        engine: "Engine | bytes",
        *,
        inputs: str | None = None,
        torque_input: bool = False,
        set: Mapping[str, Any] | None = None,
        parameters: Mapping[str, float] | None = None,
        record: Sequence[str] = (),
    ) -> None:
        fmu = self._fmu = Instance(_built(engine, inputs=inputs, torque_input=torque_input, set=set))
        self._final: dict[str, Any] | None = None
        self.time = 0.0

        names = self._names("input")
        self._inputs = fmu.block(names)
        self._views = [_view(self._inputs.values, names, pattern) for pattern in ARGUMENTS.values()]
        reals = [name for name, variable in fmu.variables.items() if variable.type == "Real"]
        patterns = [record] if isinstance(record, str) else record
        wanted = {name for pattern in patterns for name in matching(pattern, reals)}
        self._recorded = [name for name in reals if name in wanted]
        self._row = fmu.block(self._recorded) if wanted else None
        self._rows = bytearray()
        self._times: list[float] = []
        # The time and the length of the history at which each state was saved, by its hash.
        self._marks: dict[int, tuple[float, int]] = {}

        for pattern, value in (parameters or {}).items():
            for name in matching(pattern, self._names("parameter")):
                fmu.set(name, value)
        fmu.call("SetupExperiment", 0, c_double(), c_double(), 0, c_double())
        fmu.call("EnterInitializationMode")
        fmu.call("ExitInitializationMode")

    def step(
        self,
        size: float,
        crank_angle: float | None = None,
        speed: float | None = None,
        forces: ArrayLike | None = None,
        *,
        pressures: ArrayLike | None = None,
        torques: ArrayLike | None = None,
        sections: ArrayLike | None = None,
    ) -> None:
        """Advances by `size` seconds, with the inputs at the end of the step. Give every input that the FMU has.

        `forces` has a row for each cylinder: Fx, Fy and Fz for `inputs="joints"`, or F_radial and
        F_tangential for `"forces"`. `sections` has a row for each throw, in the order of its variables.
        """
        self._require_open()
        given = crank_angle, speed, forces, pressures, torques, sections
        for view, value, name in zip(self._views, given, ARGUMENTS, strict=True):
            if view is not None or value is not None:
                _fill(view, value, name)

        fmu = self._fmu
        status = fmu.step(self._inputs, self.time, size, self._row)
        if not status:
            self.time += size
            if self._row:
                self._rows += self._row.values.data
                self._times.append(self.time)
        if status or fmu.log:
            fmu.report(status)

    def __getitem__(self, name: str) -> Any:
        """A variable's value now, or an array of them for a name with `*`."""
        read = self._fmu.get if self._final is None else self._final.__getitem__
        if name in self._fmu.variables:
            return read(name)
        return np.array([read(match) for match in matching(name, self._fmu.variables)])

    @property
    def history(self) -> Table:
        """`time`, and what `record` named, with a row for each step."""
        rows = np.frombuffer(self._rows[:]).reshape(len(self._times), len(self._recorded))
        return Table({"time": np.array(self._times), **dict(zip(self._recorded, rows.T, strict=True))})

    def save(self) -> bytes:
        """The FMU's serialised state."""
        self._require_open()
        state = self._fmu.serialise()
        self._marks[hash(state)] = self.time, len(self._times)
        return state

    def restore(self, state: bytes) -> None:
        """Continues from a saved state. If this object saved it, `time` and `history` also return to that point."""
        self._require_open()
        fmu = self._fmu
        names = self._names("parameter")
        before = fmu.serialise()
        own = [fmu.get(name) for name in names]
        fmu.deserialise(state)
        if differing := [name for name, value in zip(names, own, strict=True) if fmu.get(name) != value]:
            fmu.deserialise(before)
            raise Error(f"the state was saved with another {', '.join(differing)}: give the same, or start afresh")
        self.time, rows = self._marks.get(hash(bytes(state)), (self.time, len(self._times)))
        del self._times[rows:], self._rows[8 * rows * len(self._recorded) :]

    def close(self) -> None:
        """Ends the run, so that the results cover its last step too. They can still be read."""
        if self._final is None:
            try:
                self._fmu.call("Terminate")
            finally:
                self._final = {name: self._fmu.get(name) for name in self._fmu.variables}
                self._fmu.free()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Live cannot be copied: make another, and restore in it what this one saves")

    def __enter__(self) -> "Live":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _names(self, causality: str) -> list[str]:
        return [name for name, variable in self._fmu.variables.items() if variable.causality == causality]

    def _require_open(self) -> None:
        if self._final is not None:
            raise Error("this run has ended: make a new Live")


def _built(engine: "Engine | bytes", **flags: Any) -> bytes:
    if isinstance(engine, bytes) or (not isinstance(engine, Mapping) and Path(engine).suffix.lower() == ".fmu"):
        if any(flags.values()):
            raise Error("this FMU is built already: leave out inputs, torque_input and set, or give its engine")
        return engine if isinstance(engine, bytes) else Path(str(engine)).read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "engine.fmu")
        call("build", engine, dict(flags, output=path))
        return path.read_bytes()


def _view(values: NDArray[np.float64], names: list[str], pattern: str) -> NDArray[np.float64] | None:
    """The values of the inputs that fit a pattern, with a row for each cylinder, journal or throw."""
    places = [place for place, name in enumerate(names) if re.fullmatch(pattern, name)]
    if not places:
        return None
    view = values[places[0] : places[-1] + 1]
    rows = len({names[place].split("]")[0] for place in places})
    if "[" not in names[places[0]]:
        return view.reshape(())
    return view if rows == len(places) else view.reshape(rows, -1)


def _fill(view: NDArray[np.float64] | None, value: Any, name: str) -> None:
    """Copies a value into the inputs. The shape must match, or NumPy would broadcast it over all cylinders."""
    if view is None:
        raise Error(f"this FMU takes no {name}: leave it out, or choose other inputs")
    if value is None:
        raise Error(f"this FMU needs {name} at every step")
    array = np.asarray(value)
    if array.shape != view.shape:
        raise Error(f"{name} has the shape {array.shape}, and this FMU needs {view.shape}")
    view[...] = array
