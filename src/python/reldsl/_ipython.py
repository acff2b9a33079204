"""The cell magic `%%reldsl`. IPython is never imported here: where it runs, it is there already."""
from __future__ import annotations

import re
import sys
from typing import Any

from ._errors import ScriptError
from ._results import Run
from ._running import run

FIRST_LINE = re.compile(r"\s*(?:-o\s+(?P<name>[^\W\d]\w*)\b)?(?P<arguments>.*)", re.DOTALL)


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext reldsl` calls."""

    def reldsl(line: str, cell: str) -> Run:
        """Runs the cell as a script, and shows its report.

        %%reldsl [-o NAME] [set={"a": 55}, seed=1, …]

        The rest of the first line is Python: the keyword arguments of `reldsl.run`. With -o, the run is kept in that variable.
        """
        parts = FIRST_LINE.fullmatch(line)
        assert parts is not None
        name = parts["name"]
        try:
            arguments = compile(f"(lambda **given: given)({parts['arguments']}\n)", "<%%reldsl>", "eval")
        except SyntaxError:
            raise ValueError('Write the first line like this: %%reldsl -o run set={"a": 55}, seed=1') from None
        try:
            finished = run(cell + "\n", **shell.ev(arguments))
        except ScriptError as wrong:
            # The fault is in the cell, so a traceback through IPython would only hide it.
            setattr(wrong, "_render_traceback_", str(wrong).splitlines)
            raise
        if name:
            shell.user_ns[name] = finished
        return finished

    # Else IPython would paste variables into the line wherever it has braces.
    setattr(reldsl, "_ipython_magic_no_var_expand", True)
    shell.register_magic_function(reldsl, magic_kind="cell")


def register_if_in_ipython() -> None:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is not None:
        load_ipython_extension(shell)
