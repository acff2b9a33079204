"""Results and frames. With R ~ Normal(5, 1) and S ~ Normal(2, s), R − S − a has β = (3 − a)/√(1 + s²)."""
import math
import pickle

import numpy as np
import pytest

import reldsl

SCRIPT = """
let a = 0<kN>
let s = 1<kN>
let R ~ Normal(5<kN>, 1<kN>)
let S ~ Normal(2<kN>, s)
let L ~ Normal(4<m>, 0.1<m>)
let r = form(R - S - a)
let moment = form(R * L - 8<kN m>)
mcs(R - S, samples = 1e4)
let curve = sweep(R - S - a, vary = s, over = [1; -1; 2])
let drawn = simulate([-R; R / (S)], samples = 500)
let later = simulate(L, samples = 7)
"""


@pytest.fixture(scope="module")
def run() -> reldsl.Run:
    with pytest.warns(reldsl.UntrustworthyWarning, match="curve"):
        return reldsl.run(SCRIPT, draws=True)


def test_a_result_is_found_by_name_method_or_position(run: reldsl.Run) -> None:
    assert run["r"] is run[0] and run["mcs"] is run[2] and "r" in run and "q" not in run
    for key, words in [("form", "2 results"), ("curv", "Did you mean 'curve'"), ("a", r"run.values")]:
        with pytest.raises(KeyError, match=words):
            run[key]


def test_every_field_of_the_json_is_an_attribute(run: reldsl.Run) -> None:
    for result, data in zip(run, run.to_dict()["results"]):
        assert {name: getattr(result, name) for name in data} == data
        assert set(data) <= set(dir(result))
    assert run["r"].designPoint.R == run["r"]["designPoint"]["S"] == pytest.approx(3.5)
    assert run["r"].units.designPoint.R == run["r"].designPoint.units.R == run["curve"].points[2].units.value == "kN"
    assert run.variables.L.mean == 4 and "variables" in dir(run)
    with pytest.raises(AttributeError, match="Did you mean 'designPoint'"):
        run["r"].design_point


def test_a_field_comes_before_a_method_of_its_name() -> None:
    fields = reldsl.Fields({"values": {"b": 1}, "items": 2})
    assert (getattr(fields, "values"), getattr(fields, "items"), dict(fields)) == ({"b": 1}, 2, {"values": {"b": 1}, "items": 2})


def test_reprs_are_short_and_have_units(run: reldsl.Run) -> None:
    assert repr(run["r"]) == "<r = form: beta=2.12132, pf=0.0169474>"
    assert repr(run["r"].designPoint) == "{'R': 3.5 kN, 'S': 3.5 kN}"
    assert len(repr(run).splitlines()) == 7


def test_a_run_can_come_back_from_another_process(run: reldsl.Run) -> None:
    assert pickle.loads(pickle.dumps(run))["r"].designPoint == run["r"].designPoint


def test_a_sweep_is_a_frame_with_a_gap_where_it_has_no_answer(run: reldsl.Run) -> None:
    frame = run["curve"].to_frame()
    np.testing.assert_allclose(frame[["value", "beta"]], [[1, 3 / math.sqrt(2)], [-1, math.nan], [2, 3 / math.sqrt(5)]])
    assert list(frame.converged) == [True, False, True] and frame.warnings[1] and "designPoint" not in frame
    assert frame.attrs["units"] == {"value": "kN", "designPoint.R": "kN", "designPoint.S": "kN"}


def test_other_tables_are_frames(run: reldsl.Run) -> None:
    by_variable = run["moment"].to_frame()
    assert list(by_variable.index) == ["R", "L"] and by_variable.importance.sum() == pytest.approx(1)
    assert by_variable.attrs["units"] == {"designPoint": {"R": "kN", "L": "m"}}
    assert list(run["mcs"].history.to_frame())[-2:] == ["ci95.low", "ci95.high"]
    assert list(run.variables.to_frame().sd) == [1, 1, 0.1]
    assert list(run.to_frame().method) == ["form", "form", "mcs", "sweep", "simulate", "simulate"]


def test_draws_are_frames(run: reldsl.Run) -> None:
    draws = run["drawn"].draws()
    assert list(draws) == ["R", "S", "-R", "R / (S)"] and draws.attrs["units"] == {"R": "kN", "S": "kN", "-R": "kN"}
    np.testing.assert_allclose(draws["R / (S)"], draws.R / draws.S, rtol=1e-14)
    assert draws["-R"].mean() == pytest.approx(run["drawn"].mean[0])
    assert run["later"].to_frame().shape == (7, 1)
    with pytest.raises(ValueError, match="draws=True"):
        run["r"].draws()
