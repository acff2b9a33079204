"""What a run raises, and what it warns of."""
from __future__ import annotations

import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass

LONGEST_EXCERPT = 140


@dataclass(frozen=True)
class Diagnostic:
    """An error or a doubt. `reldsl help CODE` explains its code. Lines and columns count from 1, and `text` is that line."""

    severity: str
    code: str
    message: str
    file: str | None = None
    line: int | None = None
    column: int | None = None
    text: str | None = None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)
        heading = f"{place}{': ' if place else ''}{self.severity} {self.code}: {self.message}"
        if not self.text or self.column is None or len(self.text) > LONGEST_EXCERPT:
            return heading
        gutter = f" {self.line} | "
        before = self.text[:self.column - 1].expandtabs(4)
        return f"{heading}\n{gutter}{self.text.expandtabs(4)}\n{'| '.rjust(len(gutter))}{' ' * len(before)}^"


class ReldslError(Exception):
    """The base of this package's own errors."""


class ProgramError(ReldslError):
    """The reldsl program could not be found or started, or ended without an answer."""


class ScriptError(ReldslError):
    """The script is wrong, or a value or an option does not suit it."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = list(diagnostics)

    def __str__(self) -> str:
        return "\n".join(str(diagnostic) for diagnostic in self.diagnostics)


class ReldslWarning(UserWarning):
    """Something to know about the script or a result."""


class UntrustworthyWarning(ReldslWarning):
    """An analysis gave no answer that may be relied on, or a `check` was false: what exit code 1 says on the command line."""


def warn_caller(message: str, category: type[ReldslWarning]) -> None:
    """Warns at the line that called this package, every time. `warnings.warn` would keep quiet about a second doubtful run."""
    frame = sys._getframe()
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    warnings.warn_explicit(message, category, frame.f_code.co_filename, frame.f_lineno, frame.f_globals.get("__name__", "__main__"))
