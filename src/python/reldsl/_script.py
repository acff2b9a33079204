"""A script as the caller gave it: its text, or the path of its file."""
from __future__ import annotations

import os
import textwrap
from dataclasses import dataclass
from pathlib import Path

STANDARD_INPUT = "<stdin>"


@dataclass(frozen=True)
class Script:
    """`argument` is what the command line takes for it, and `text` goes to standard input."""

    argument: str
    text: str
    cwd: Path

    @staticmethod
    def of(script: str | os.PathLike[str], cwd: Path) -> Script:
        """Only the spelling tells a path from text, so that what is run never depends on which files happen to exist."""
        if not isinstance(script, (str, os.PathLike)):
            raise TypeError(f"A script is text or a path, not {type(script).__name__}.")
        if isinstance(script, os.PathLike) or (_is_one_line(script) and script.lower().endswith(".rel")):
            return _file(os.fspath(script), cwd)
        if not script.strip():
            raise ValueError("The script is empty.")

        # As text, //server/share/model would be a comment, and run without an error.
        if _is_one_line(script) and (os.path.exists(cwd / script) or script.startswith("//")):
            raise ValueError(f"{script!r} may be a path or a script. Give a path as pathlib.Path, or end the text with a new line.")
        return Script("-", textwrap.dedent(script), cwd)

    def line(self, file: str, number: int) -> str | None:
        """A line of this script or of one that it loads, for a message."""
        try:
            text = self.text if file == STANDARD_INPUT else (self.cwd / file).read_text(encoding="utf-8-sig")
            return text.replace("\r\n", "\n").split("\n")[number - 1]
        except (OSError, ValueError, IndexError):
            return None


def _is_one_line(text: str) -> bool:
    return "\n" not in text and "\r" not in text


def _file(path: str, cwd: Path) -> Script:
    if not os.path.isfile(cwd / path):
        raise FileNotFoundError(f"There is no script {cwd / path}. (A string is a path if it is one line that ends in .rel.)")
    return Script(os.path.join(os.curdir, path) if path.startswith("-") else path, "", cwd)
