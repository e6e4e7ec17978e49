"""Fillet stresses, bearing reactions and fatigue of an engine's crankshaft.

Each function runs the command with the same name. Each keyword is the flag with the same name, so
`settle_cycles=2` is `--settle-cycles 2`. Quantities are text with a unit. Results are in SI
units. `Live` steps the FMU from a solver's loop.
"""

from ._command import Doubt, Engine, Error
from ._commands import align, build, check, connect, modes, run, sweep
from ._live import Live
from ._results import Result, Table

__all__ = [
    "Doubt",
    "Engine",
    "Error",
    "Live",
    "Result",
    "Table",
    "align",
    "build",
    "check",
    "connect",
    "modes",
    "run",
    "sweep",
]
