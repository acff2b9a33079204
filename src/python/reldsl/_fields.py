"""The objects and tables of the program's JSON, with their units. No field is known here by name, so new ones need no new code."""
from __future__ import annotations

import difflib
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import _frames

if TYPE_CHECKING:
    import pandas

MOST_SHOWN = 12


class Fields(Mapping[str, Any]):
    """A read-only dict whose keys are attributes too: `r.designPoint.R` or `r["designPoint"]["R"]`. JSON's null is None.

    A field comes before a method of the same name, so that `r.values` is the field where there is one.
    """

    def __init__(self, data: dict[str, Any], units: Any = None) -> None:
        self._data = data
        self._units = _frames.units_of(data, units)

    def __getitem__(self, name: str) -> Any:
        return wrap(self._data[name], self._units.get(name))

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    def __getattribute__(self, name: str) -> Any:
        if not name.startswith("_") and name != "units" and name in self._data:
            return self[name]
        return super().__getattribute__(name)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(name if name.startswith("_") else unknown("field", name, self._data))

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *filter(str.isidentifier, self._data)}

    def __repr__(self) -> str:
        return "{" + listed(f"{name!r}: {brief(self._data[name], self._units.get(name))}" for name in self._data) + "}"

    def _ipython_key_completions_(self) -> list[str]:
        return list(self._data)

    @property
    def units(self) -> Fields:
        """The same tree, with the unit of each number that has one: `r.units.designPoint.R`."""
        return Fields(self._units)

    def to_dict(self) -> dict[str, Any]:
        """The plain dicts and lists of the JSON."""
        return self._data

    def to_frame(self) -> pandas.DataFrame:
        """A row for each key. `frame.attrs["units"]` has the units."""
        return _frames.of_keys(self._data, self._units)


class Table(list[Fields]):
    """A list of objects, such as the points of a sweep."""

    def to_frame(self) -> pandas.DataFrame:
        """A row for each item, and columns such as `designPoint.R`. `frame.attrs["units"]` has the units."""
        return _frames.of_rows([(row._data, row._units) for row in self])


def wrap(value: Any, units: Any) -> Any:
    """A part of the JSON as the user gets it. A list has the unit of its items, or a list of units where they differ."""
    if isinstance(value, dict):
        return Fields(value, units)
    if not isinstance(value, list):
        return value
    kinds = set(map(type, value))
    if value and not kinds & {dict, list}:
        return value
    items = [wrap(item, units[index] if isinstance(units, list) else units) for index, item in enumerate(value)]
    return Table(items) if kinds <= {dict} else items


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    names = list(known)
    nearest = difflib.get_close_matches(name, names, n=1)
    hint = f"Did you mean {nearest[0]!r}?" if nearest else f"There are: {listed(names, most=40) or 'none'}."
    return f"There is no {kind} {name!r}. {hint}"


def listed(items: Iterable[str], most: int = MOST_SHOWN) -> str:
    shown = [item for _, item in zip(range(most + 1), items)]
    return ", ".join(shown[:most] + ["..."] * (len(shown) > most))


def brief(value: Any, unit: Any = None) -> str:
    """Six digits and the unit of a number, and the first items of a list."""
    if isinstance(value, (dict, list)) and any(isinstance(inner, (dict, list)) for inner in _first_items(value)):
        return "{...}" if isinstance(value, dict) else f"[{len(value)} items]"
    if isinstance(value, dict):
        return repr(Fields(value, unit))
    text = f"[{listed(map(brief, value))}]" if isinstance(value, list) else f"{value:.6g}" if isinstance(value, float) else repr(value)
    return f"{text} {unit}" if isinstance(unit, str) and value is not None else text


def _first_items(value: dict[str, Any] | list[Any]) -> Iterable[Any]:
    return value.values() if isinstance(value, dict) else value[:1]
