"""What the commands return."""

import csv
import difflib
import html
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas


def matching(pattern: str, names: Iterable[str]) -> list[str]:
    """The names that fit a pattern in which `*` stands for any text. There is at least one."""
    names = list(names)
    expression = re.compile(".*".join(map(re.escape, pattern.split("*"))))
    found = [name for name in names if expression.fullmatch(name)]
    if not found:
        nearest = difflib.get_close_matches(pattern, names, n=1, cutoff=0)
        raise KeyError(f"there is no {pattern}" + "".join(f"; the nearest name is {name}" for name in nearest))
    return found


class Table:
    """Columns of one length, by name. `table["bearing[*].F"]` has a column for each bearing."""

    def __init__(self, columns: Mapping[str, NDArray[Any]]) -> None:
        self.columns = columns

    def __getitem__(self, name: str) -> NDArray[Any]:
        columns = [self.columns[match] for match in matching(name, self.columns)]
        return np.column_stack(columns) if "*" in name else columns[0].copy()

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def to_pandas(self) -> "pandas.DataFrame":
        import pandas

        return pandas.DataFrame(dict(self.columns))


class Result(Table):
    """A command's `summary`, which is its JSON; its `report`, a page of HTML; and its table."""

    def __init__(self, summary: dict[str, Any], report: str, rows: str | Sequence[Mapping[str, Any]]) -> None:
        self.summary = summary
        self.report = report
        self._rows = rows

    @cached_property
    def columns(self) -> Mapping[str, NDArray[Any]]:  # type: ignore[override]
        if isinstance(self._rows, str):
            return {name: _array(cells) for name, *cells in zip(*csv.reader(self._rows.splitlines()), strict=True)}
        names = {name: None for row in self._rows for name, cell in row.items() if not isinstance(cell, list | dict)}
        return {name: _array([row.get(name) for row in self._rows]) for name in names}

    def __getitem__(self, name: str) -> NDArray[Any]:
        """A column, or a list of the summary."""
        if name not in self.columns and isinstance(self.summary.get(name), list):
            return np.array(self.summary[name])
        return super().__getitem__(name)

    def __repr__(self) -> str:
        keys = [key for key in ("name", "verdict", "utilisation", "Q", "critical_location") if key in self.summary]
        return f"<Result {', '.join(f'{key}={self.summary[key]!r}' for key in keys)}>"

    def _repr_html_(self) -> str | None:
        """Shows the report in a notebook. A frame isolates the page's styles and scripts."""
        frame = '<iframe srcdoc="{}" style="width: 100%; height: 50em; border: 0"></iframe>'
        return frame.format(html.escape(self.report)) if self.report else None


def _array(cells: list[Any]) -> NDArray[Any]:
    """An array of floats if all cells are numeric, with NaN for an empty cell. Otherwise, the cells as they are."""
    try:
        return np.array([None if cell == "" else cell for cell in cells], dtype=float)
    except ValueError:
        return np.array(cells)
