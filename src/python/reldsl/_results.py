"""A finished run, and the result of one analysis."""
from __future__ import annotations

import html
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from . import _frames
from ._fields import Fields, Table, brief, listed, unknown, wrap

if TYPE_CHECKING:
    import pandas

# A result's repr shows those of these that it has.
HEADLINE = ("value", "values", "objective", "mean", "sd", "beta", "pf", "cov", "verdict", "points")

# The report is several pages long, and scrolls within this.
REPORT_STYLE = "width: 100%; height: 640px; border: 1px solid #ccc; background: white; resize: vertical"


class Result(Fields):
    """What one analysis gave. Beside the fields below it has those of its method, spelt as in the JSON: `r.designPoint`, `r.ci95`."""

    name: str | None
    method: str
    converged: bool
    trustworthy: bool
    pf: float | None
    beta: float | None
    evaluations: int
    warnings: Table

    def __init__(self, data: dict[str, Any], variables: dict[str, Any], draws: bytes | None = None) -> None:
        super().__init__(data)
        self._variables = variables
        self._draws = draws

    def __repr__(self) -> str:
        shown = [f"{name}={brief(self._data[name], self._units.get(name))}" for name in HEADLINE if self._data.get(name) is not None]
        shown += [] if self.trustworthy else ["NOT TRUSTWORTHY"]
        shown += [f"warning {warning.code}" for warning in self.warnings]
        title = f"{self.name} = {self.method}" if self.name else self.method
        return f"<{title}: {', '.join(shown)}>" if shown else f"<{title}>"

    def to_frame(self) -> pandas.DataFrame:
        """The `points`, as of a sweep; else the draws, if they were kept; else a row for each variable; else one row."""
        points = self["points"] if "points" in self._data else None
        if isinstance(points, Table):
            return points.to_frame()
        if self._draws is not None:
            return self.draws()
        frame = _frames.by_variable(self._data, self._units)
        return Table([self]).to_frame() if frame is None else frame

    def draws(self) -> pandas.DataFrame:
        """Every sample of a `simulate`, with a column for each variable and quantity. The run needs `draws=True`."""
        if self._draws is None:
            raise ValueError("Only `simulate` has draws, and they are kept only with reldsl.run(…, draws=True).")
        quantities = self["quantity"] if isinstance(self["quantity"], list) else [self["quantity"]]
        unit = self._units.get("mean")
        known = {name: variable["unit"] for name, variable in self._variables.items()}
        known.update(zip(quantities, unit if isinstance(unit, list) else [unit] * len(quantities)))
        return _frames.of_draws(self._draws, known)


class Run:
    """All that a script gave. `run["r"]` is a result, by its name, its position, or its method if it is the only one of that.

    The other parts of the JSON are attributes: `run.values`, `run.variables`, `run.checks`, `run.printed`, `run.fits`.
    """

    def __init__(self, document: dict[str, Any], report: str | None = None, draws: Sequence[bytes] = ()) -> None:
        self._document = document
        self.report = report
        """The HTML report, unless the run had `report=False`."""
        left = iter(draws)
        self.results = [Result(data, document["variables"], next(left, None) if data["method"] == "simulate" else None)
                        for data in document["results"]]

    def __getitem__(self, key: str | int) -> Result:
        if not isinstance(key, str):
            return self.results[key]
        found = self._called(key)
        if len(found) == 1:
            return found[0]
        if found:
            raise KeyError(f"{len(found)} results are called {key!r}. Name them with `let`, or give a position.")
        if key in self._document["values"]:
            raise KeyError(f"{key!r} is a constant, not a result. It is run.values[{key!r}].")
        raise KeyError(unknown("result", key, self._ipython_key_completions_()))

    def __contains__(self, key: str) -> bool:
        return bool(self._called(key))

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._document:
            raise AttributeError(f"That result is run[{name!r}]." if name in self else unknown("field", name, self._document))
        return wrap(self._document[name], self._document["units"] if name == "values" else None)

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *self._document}

    def __repr__(self) -> str:
        lines = [repr(result) for result in self.results]
        lines += [line.get("labelled", line["text"]) for line in self._document["printed"]]
        lines += [f"FAILED check {check['condition']}" for check in self._document["checks"] if not check["passed"]]
        return "\n  ".join(["reldsl.Run", *lines]) if lines else f"reldsl.Run of {listed(self._document['values']) or 'no analysis'}"

    def _repr_html_(self) -> str | None:
        """A frame keeps the report's styles and the notebook's apart."""
        if self.report is None:
            return None
        return f'<iframe title="reldsl report" sandbox="" style="{REPORT_STYLE}" srcdoc="{html.escape(self.report)}"></iframe>'

    def _ipython_key_completions_(self) -> list[str]:
        return [result.name or result.method for result in self.results]

    def _called(self, key: str) -> list[Result]:
        return [result for result in self.results if result.name == key] or [result for result in self.results if result.method == key]

    @property
    def trustworthy(self) -> bool:
        """Whether every result may be relied on and every `check` holds."""
        return all(result.trustworthy for result in self.results) and all(check["passed"] for check in self._document["checks"])

    def to_dict(self) -> dict[str, Any]:
        """The JSON document, as plain dicts and lists."""
        return self._document

    def to_frame(self) -> pandas.DataFrame:
        """A row for each result. Lists, such as histories and points, are left to the results themselves."""
        return Table(Fields(_without_tables(result._data)) for result in self.results).to_frame()


def _without_tables(data: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in data.items()
            if name == "warnings" or not (isinstance(value, list) and any(isinstance(item, (dict, list)) for item in value))}
