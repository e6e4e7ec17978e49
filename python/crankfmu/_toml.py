"""Writes Python values as TOML. The standard library can only read TOML."""

import json
import os
from collections.abc import Mapping
from typing import Any


def document(tables: Mapping[str, Any]) -> str:
    """Writes each key on its own line, so that an error shows only that key."""
    plain = {name: item for name, item in tables.items() if not isinstance(item, Mapping)}
    lines = _pairs(plain)
    for name, table in tables.items():
        if name not in plain:
            lines += [f"[{_key(name)}]", *_pairs(table)]
    return "\n".join(lines) + "\n"


def value(item: Any) -> str:
    if hasattr(item, "tolist"):  # NumPy's arrays and numbers
        item = item.tolist()
    if isinstance(item, os.PathLike):
        item = os.fspath(item)
    if isinstance(item, str | bool):
        return json.dumps(item, ensure_ascii=False)
    if isinstance(item, int | float):
        return repr(item)
    if isinstance(item, Mapping):
        return "{ " + ", ".join(_pairs(item)) + " }"
    if isinstance(item, list | tuple | range):
        return "[" + ", ".join(map(value, item)) + "]"
    raise TypeError(f"an engine cannot hold {item!r}: give text, a number, a list or a dict")


def _key(name: str) -> str:
    return name if str(name).isascii() and str(name).isidentifier() else value(str(name))


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [f"{_key(name)} = {value(item)}" for name, item in table.items() if item is not None]
