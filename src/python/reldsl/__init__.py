"""Structural reliability from a short script: `reldsl.run(text, set={"a": 3})["r"].beta`.

The reldsl program does all the computing. This package hands it a script and values, and presents its JSON.
"""
from ._errors import Diagnostic, ProgramError, ReldslError, ReldslWarning, ScriptError, UntrustworthyWarning
from ._fields import Fields, Table
from ._ipython import load_ipython_extension, register_if_in_ipython
from ._program import find_program
from ._results import Result, Run
from ._running import run
from ._values import Quantity

__all__ = [
    "Diagnostic", "Fields", "ProgramError", "Quantity", "ReldslError", "ReldslWarning", "Result", "Run", "ScriptError", "Table",
    "UntrustworthyWarning", "find_program", "load_ipython_extension", "run",
]

register_if_in_ipython()
