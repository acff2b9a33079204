"""What goes in through `set`."""
import math
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import pytest

import reldsl
from reldsl import Quantity


def test_every_kind_of_value_arrives_as_it_is() -> None:
    awkward = [0.1 + 0.2, 5e-324, 1.7976931348623157e308, -math.pi]
    cases: list[tuple[str, object, object]] = [
        ("1", 3, 3), ("1", np.float32(0.1), 0.10000000149011612), ("1", np.int8(-4), -4), ("1", np.array(2.5), 2.5),
        ("1", Decimal("0.1"), 0.1), ("true", False, False), ("false", np.bool_(True), True),
        ("[1]", awkward, awkward), ("[1]", awkward * 50, awkward * 50), ("[1]", [], []), ("[1]", range(200), list(range(200))),
        ("[1]", np.arange(6.0)[::-2], [5, 3, 1]), ("[1]", np.arange(3, dtype=">u2"), [0, 1, 2]),
        ("[1]", pd.Series([1.5, 2], index=["unit", "columns"]), [1.5, 2]), ("[1]", pd.Series([1, 2], dtype="Int64"), [1, 2]),
        ("[[1]]", np.arange(6).reshape(2, 3).T, [[0, 3], [1, 4], [2, 5]]), ("[(1, true)]", [(2, False)], [[2, False]]),
        ('{ b = 1; name = "" }', {"name": '"); 1 + (\\n', "b": 2}, {"b": 2, "name": '"); 1 + (\\n'}),
    ]
    script = "".join(f"let x{index} = {own}\n" for index, (own, _, _) in enumerate(cases))
    run = reldsl.run(script, set={f"x{index}": given for index, (_, given, _) in enumerate(cases)})
    assert list(run.values.to_dict().values()) == [expected for _, _, expected in cases]


def test_a_million_numbers_arrive_bit_for_bit() -> None:
    numbers = np.random.default_rng(1).gumbel(30, 3, 1_000_000)
    run = reldsl.run("let xs = [1]\nlet m = mean xs", set={"xs": pd.Series(numbers)})
    assert np.array(run.values.xs).tobytes() == numbers.tobytes()
    assert run.values.m == pytest.approx(numbers.mean(), rel=1e-12)
    assert len(repr(run.values)) < 200


def test_a_bare_number_is_in_the_constants_own_unit() -> None:
    script = "let a = 1<cm>\nlet b = 1<cm>\nlet xs = [1<kN>]\nlet ys = [1<kN>]\nlet inMm = a / 1<mm>"
    run = reldsl.run(script, set={"a": 3, "b": Quantity(2, "in"), "xs": np.full(200, 2.0), "ys": Quantity(np.full(200, 2.0), "MN")})
    assert run.values == {"a": 3, "b": 5.08, "xs": [2] * 200, "ys": [2000] * 200, "inMm": pytest.approx(30)}
    assert run.values.units == {"a": "cm", "b": "cm", "xs": "kN", "ys": "kN"}


class Metres(float):
    units = "m"


def holding_itself() -> list[Any]:
    loop: list[Any] = []
    loop.append(loop)
    return loop


@pytest.mark.parametrize("value, words", [
    (math.nan, r"set\['a'\] is NaN"), (np.append(np.ones(500), np.nan), r"set\['a'\]\[500\] is NaN"), ([[1, -math.inf]], r"\[0\]\[1\]"),
    (None, "missing"), (pd.Series([1, None], dtype="Int64"), "missing"), (np.ma.masked_equal([1, 2], 2), r"\[1\] is missing"),
    (2**53 + 1, "more digits"), ([0.5, 2**53 + 1], "more digits"), ([10**400], "too large"), (1j, "complex"), ({1, 2}, "set"),
    (b"1", "bytes"), (np.array(["2020-01-01"], dtype="datetime64[ns]"), "dates"), (np.timedelta64(1, "ns"), "durations"),
    (pd.DataFrame({"x": [1]}), "one column"), (Metres(1), "Quantity"), ([Metres(1)], "Quantity"), ({"<m>": 1}, "not a name"),
    (holding_itself(), "nested"),
])
def test_a_bad_value_is_named(value: object, words: str) -> None:
    with pytest.raises((TypeError, ValueError), match=words):
        reldsl.run("let a = 1", set={"a": value})


@pytest.mark.parametrize("value, words", [
    ("2 + 2", "is a string"), (True, "number is needed"), (Quantity(1, "kg"), "must be a length"), (Quantity(1, "furlongs"), "furlongs"),
    (Quantity(1, "m> + 1<m"), "not a unit"), (np.zeros(1_000_001), "1,000,000"),
])
def test_a_value_that_does_not_suit_the_script_is_named(value: object, words: str) -> None:
    with pytest.raises(reldsl.ScriptError, match=rf"^set\['b'\]: error .*{words}"):
        reldsl.run("let a = 1\nlet b = 1<m>", set={"a": 2, "b": value})


def test_a_misspelt_name_is_an_error() -> None:
    with pytest.raises(reldsl.ScriptError, match="Did you mean `load`"):
        reldsl.run("let load = 1", set={"laod": 2})
