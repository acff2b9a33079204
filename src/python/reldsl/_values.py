"""Python's values as the JSON of `--set-file`. A double is written as its bytes, or with the digits that give them back."""
from __future__ import annotations

import base64
import json
import math
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

# That of the program. It also ends a list that holds itself.
DEEPEST = 200

# From this length on, a list of numbers goes as bytes. A shorter one stays readable in messages.
SHORTEST_PACKED = 100

# A double holds every whole number up to this.
LARGEST_EXACT = 2**53


@dataclass(frozen=True)
class Quantity:
    """A number, or any array of numbers, with a unit as a script writes it: `Quantity(55, "in^2")`."""

    value: Any
    unit: str


def to_json(values: Mapping[str, object]) -> str:
    """One constant to a line, so that the line of an error tells whose value it is about."""
    entries = (f"{json.dumps(_name(name, 'set'))}: {_dumps(_plain(value, f'set[{name!r}]', 0))}" for name, value in values.items())
    try:
        return "{" + ",\n".join(entries) + "}"
    except (TypeError, ValueError) as wrong:
        # The message has the place. The way down to it would fill a notebook's screen.
        raise wrong.with_traceback(None)


def _dumps(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False, check_circular=False)


def _name(key: object, place: str) -> str:
    if not isinstance(key, str) or key.startswith(("<", "$")):
        raise TypeError(f"{place} has the key {key!r}, which is not a name.")
    return key


def _plain(value: Any, place: str, depth: int) -> object:
    if depth > DEEPEST:
        raise ValueError(f"{place.partition(']')[0]}] is nested more than {DEEPEST} levels deep.")
    if isinstance(value, (bool, str)):
        return value
    if isinstance(value, list):
        return _list(value, place, depth)
    if isinstance(value, Quantity):
        return {f"<{value.unit}>": _plain(value.value, place, depth + 1)}
    if isinstance(value, Mapping):
        return {_name(key, place): _plain(item, f"{place}[{key!r}]", depth + 1) for key, item in value.items()}
    _refuse_what_would_lose_its_meaning(value, place)
    if isinstance(value, (Real, Decimal)):
        return _number(value, place)
    if hasattr(value, "tolist"):
        return _plain(value.tolist(), place, depth + 1)
    if isinstance(value, Sequence) and not isinstance(value, (bytes, bytearray)):
        return _list(value, place, depth)
    if value is None or type(value).__name__ == "NAType":
        raise ValueError(f"{place} is missing ({value!r}). Leave out what is missing, as with dropna().")
    hint = " Give one column, or frame.to_numpy() for a matrix." if hasattr(value, "columns") else ""
    raise TypeError(f"{place} is of type {type(value).__name__}, and not a number, a boolean, a string, a list or a dict.{hint}")


def _refuse_what_would_lose_its_meaning(value: object, place: str) -> None:
    dtype = getattr(value, "dtype", None)

    # NumPy turns dates and durations into counts of nanoseconds.
    if getattr(dtype, "kind", None) in ("m", "M"):
        raise TypeError(f"{place} holds dates or durations. Give numbers, such as reldsl.Quantity(hours, 'hr').")
    if any(hasattr(type(value), name) for name in ("unit", "units")):
        raise TypeError(f"{place} has a unit of another library. Give reldsl.Quantity(numbers, 'unit').")


def _list(items: Sequence[Any], place: str, depth: int) -> object:
    if not _are_doubles(items):
        return [_plain(item, f"{place}[{index}]", depth + 1) for index, item in enumerate(items)]
    if len(items) < SHORTEST_PACKED:
        return list(items)
    return {"$float64": base64.b64encode(struct.pack(f"<{len(items)}d", *items)).decode("ascii")}


def _are_doubles(items: Sequence[Any]) -> bool:
    """True only if each is exactly a finite double. It makes no loop in Python, which would take seconds for a million."""
    kinds = set(map(type, items))
    if not all(kind in (int, float) or (kind.__module__, kind.__name__) == ("numpy", "float64") for kind in kinds):
        return False
    if int in kinds and not -LARGEST_EXACT <= min(items) <= max(items) <= LARGEST_EXACT:
        return False
    return all(map(math.isfinite, items))


def _number(value: Real | Decimal, place: str) -> float:
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if math.isnan(number):
        raise ValueError(f"{place} is NaN. Leave out what is missing, as with dropna().")
    if math.isinf(number):
        raise ValueError(f"{place} is infinite, or too large for a double.")
    if isinstance(value, Integral) and int(number) != int(value):
        raise ValueError(f"{place} is {value}, which has more digits than a double holds. Give float(…) if they do not matter.")
    return number
