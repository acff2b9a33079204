"""Data frames. Columns are named as those of `--csv`, but their units are in `frame.attrs["units"]`. Only this file needs pandas."""
from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas

Tree = dict[str, Any]


def units_of(data: Tree, inherited: Any) -> Tree:
    """A result holds the tree of its units. Its parts get their branches from it."""
    own = data.get("units")
    return inherited if isinstance(inherited, dict) else own if isinstance(own, dict) else {}


def of_rows(rows: Sequence[tuple[Tree, Tree]], index: Sequence[str] | None = None) -> pandas.DataFrame:
    """From each row's fields and units. A column whose rows differ in unit has a unit for each row, by its label."""
    labels = range(len(rows)) if index is None else index
    cells: list[Tree] = [{} for _ in rows]
    units: dict[str, dict[object, str | None]] = {}
    for label, row, (data, tree) in zip(labels, cells, rows):
        for column, value, unit in _cells(data, units_of(data, tree), ""):
            row[column] = math.nan if value is None else value
            units.setdefault(column, {})
            if value is not None:
                units[column][label] = unit if isinstance(unit, str) else None

    # A point without an answer has one null where the others have a design point.
    parents = {column.rpartition(".")[0] for column in units}
    columns = [column for column in units if units[column] or column not in parents]
    frame = _pandas().DataFrame(cells, index=index, columns=columns)
    frame.attrs["units"] = {column: _one_or_each(each) for column, each in units.items() if any(each.values())}
    return frame


def of_keys(data: Tree, units: Tree) -> pandas.DataFrame:
    """A row for each key: of its fields if it has some, and else of its `value`."""
    rows = [(value, units.get(key, {})) if isinstance(value, dict) else ({"value": value}, {"value": units.get(key)})
            for key, value in data.items()]
    return of_rows(rows, list(data))


def by_variable(data: Tree, units: Tree) -> pandas.DataFrame | None:
    """The fields that hold something for each variable, side by side; None if there are none."""
    objects = {name: field for name, field in data.items() if isinstance(field, dict) and name not in ("units", "histogram")}
    keyed = {name: field for name, field in objects.items() if not any(isinstance(part, dict) for part in field.values())}
    keys = list(dict.fromkeys(key for field in keyed.values() for key in field))
    rows = [({name: field.get(key) for name, field in keyed.items()}, {name: units.get(name, {}).get(key) for name in keyed})
            for key in keys]
    return of_rows(rows, keys) if rows else None


def of_draws(content: bytes, known: Mapping[str, str | None]) -> pandas.DataFrame:
    """From the file of `--samples`. A heading such as `R - (S)` has no unit, so each is looked up among the known names and units."""
    headings: list[str] = next(csv.reader([content[:content.index(b"\r\n")].decode("utf-8-sig")]))
    names = {f"{name} ({unit})" if unit else name: name for name, unit in known.items()}
    frame = _pandas().read_csv(io.BytesIO(content), header=None, skiprows=1, names=range(len(headings)), dtype=float,
                               float_precision="round_trip", skip_blank_lines=False)

    # An apostrophe keeps spreadsheets from taking a heading such as -R for a formula.
    columns: list[str] = [names.get(heading.removeprefix("'"), heading) for heading in headings]
    frame.columns = columns
    frame.attrs["units"] = {name: known[name] for name in columns if known.get(name)}
    return frame


def _cells(data: Tree, units: Any, prefix: str) -> Iterator[tuple[str, Any, Any]]:
    for name, value in data.items():
        unit = units.get(name) if isinstance(units, dict) else None
        if name == "units" and isinstance(value, dict):
            continue
        if isinstance(value, dict):
            yield from _cells(value, unit, f"{prefix}{name}.")
        elif name == "warnings" and isinstance(value, list):
            yield prefix + name, " ".join(warning["code"] if isinstance(warning, dict) else warning for warning in value), None
        elif isinstance(value, list) and len(value) == 2 and name.lower().endswith("ci95"):
            yield from _cells({"low": value[0], "high": value[1]}, {"low": unit, "high": unit}, f"{prefix}{name}.")
        else:
            yield prefix + name, value, unit


def _one_or_each(units: Mapping[object, str | None]) -> object:
    distinct = set(units.values())
    return distinct.pop() if len(distinct) == 1 else {label: unit for label, unit in units.items() if unit}


def _pandas() -> Any:
    try:
        import pandas
    except ImportError as missing:
        raise ImportError("A data frame needs pandas: pip install pandas. The fields and lists can be read without it.") from missing
    return pandas
