"""`run`: from a script and values to a call of the program, and from its JSON to results, errors and warnings."""
from __future__ import annotations

import operator
import os
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from . import _program, _values
from ._errors import Diagnostic, ReldslError, ReldslWarning, ScriptError, UntrustworthyWarning, warn_caller
from ._results import Run
from ._script import STANDARD_INPUT, Script

VALUES_FILE = "values.json"


def run(
    script: str | os.PathLike[str],
    *,
    set: Mapping[str, object] | None = None,
    seed: int | None = None,
    draws: bool = False,
    report: bool = True,
    allow_exec: bool = False,
    cwd: str | os.PathLike[str] | None = None,
    options: Sequence[str] = (),
) -> Run:
    """Runs a script. A wrong one raises `ScriptError`, and a result that cannot be relied on gives an `UntrustworthyWarning`.

    script: its text; or its file, as a `pathlib.Path` or as one line that ends in `.rel`.
    set: other values for its top-level constants. A bare number is in the constant's own unit; `Quantity` gives another.
    seed: that of every analysis, in place of the script's.
    draws: keep every sample of `simulate`, for `result.draws()`.
    report: make the report, which is how a notebook shows the run. Turn it off in a loop.
    allow_exec: let the script start programs, through `external`.
    cwd: the folder that the script's path, or the paths in its text, are relative to.
    options: more words for `reldsl run`, such as `["--explain", "--threads", "1"]`.
    """
    folder = Path(cwd or os.curdir).absolute()
    if not folder.is_dir():
        raise NotADirectoryError(f"There is no folder {folder}.")
    if isinstance(options, str):
        raise TypeError("options is a list of words, such as ['--threads', '1'].")
    source = Script.of(script, folder)
    arguments = ["run", source.argument, "--json", *options]
    arguments += [] if seed is None else [f"--seed={operator.index(seed)}"]
    arguments += ["--allow-exec"] if allow_exec else []

    with tempfile.TemporaryDirectory(prefix="reldsl-") as temporary:
        scratch = Path(temporary).absolute()
        if set is not None:
            (scratch / VALUES_FILE).write_text(_values.to_json(set), encoding="utf-8")
            arguments += ["--set-file", str(scratch / VALUES_FILE)]
        arguments += ["--report", str(scratch / "report.html")] if report else []
        arguments += ["--samples", str(scratch / "draws.csv")] if draws else []
        document = _program.call(arguments, source.text, folder, scratch)
        if document["interrupted"]:
            raise ReldslError("The program was interrupted from outside, so its results are not whole.")
        names = [] if set is None else list(set.keys())
        diagnostics = [_diagnostic(entry, source, str(scratch / VALUES_FILE), names) for entry in document["diagnostics"]]
        if any(diagnostic.severity == "error" for diagnostic in diagnostics):
            raise ScriptError(diagnostics)
        html = (scratch / "report.html").read_text(encoding="utf-8") if report else None
        finished = Run(document, html, list(_draws_in(scratch)))

    for diagnostic in diagnostics:
        warn_caller(str(diagnostic), ReldslWarning)
    _warn_of_results(finished)
    return finished


def _diagnostic(entry: dict[str, Any], script: Script, values_file: str, names: Sequence[str]) -> Diagnostic:
    what = (entry["severity"], entry["code"], entry["message"])
    file = entry["file"]
    if file is None:
        return Diagnostic(*what)

    # The temporary file means nothing to the caller. Its lines are the entries of `set`; a unit's place is "FILE, line N, unit".
    if file.startswith(values_file):
        line = entry["line"] if file == values_file else int("".join(filter(str.isdigit, file[len(values_file):])))
        return Diagnostic(*what, f"set[{names[line - 1]!r}]" if line and names else "set")
    text = script.line(file, entry["line"]) if entry["line"] else None
    return Diagnostic(*what, "<script>" if file == STANDARD_INPUT else file, entry["line"], entry["column"], text)


def _draws_in(scratch: Path) -> Iterator[bytes]:
    """The first `simulate` writes draws.csv, the second draws-2.csv, and so on."""
    count = len(list(scratch.glob("draws*.csv")))
    return ((scratch / ("draws.csv" if number == 1 else f"draws-{number}.csv")).read_bytes() for number in range(1, count + 1))


def _warn_of_results(finished: Run) -> None:
    for result in finished:
        title = f"`{result.name}` ({result.method})" if result.name else f"`{result.method}`"
        reasons = [f"{warning.message} [{warning.code}]" for warning in result.warnings]
        if not result.trustworthy:
            summary = result.to_dict().get("summary")
            said = " ".join(reasons or [summary or "See the warnings and verdicts of its parts."])
            warn_caller(f"{title} is not trustworthy. {said}", UntrustworthyWarning)
        elif reasons:
            warn_caller(f"{title}: {' '.join(reasons)}", ReldslWarning)
    for check in finished.checks:
        if not check.passed:
            detail = f" ({check.detail})" if check.detail else ""
            warn_caller(f"The check on line {check.line} failed: {check.condition}{detail}", UntrustworthyWarning)
