"""Finding the reldsl program, running it, and stopping it."""
from __future__ import annotations

import contextlib
import json
import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ._errors import ProgramError

# Time for the program to end the external models that it started, and to cancel its Slurm jobs.
SECONDS_TO_STOP = 15

# Windows lets an interrupt through only between waits.
SECONDS_OF_ONE_WAIT = 0.1 if os.name == "nt" else None


def own_program() -> str | None:
    """The program that a platform's wheel carries."""
    path = Path(__file__).parent / "program" / ("reldsl.exe" if os.name == "nt" else "reldsl")
    return str(path) if path.is_file() else None


def find_program() -> str:
    """The program that `run` uses: the one that the variable RELDSL names, else the package's own, else the one on the PATH."""
    named = os.environ.get("RELDSL")
    found = shutil.which(named) if named else own_program() or shutil.which("reldsl")
    if found is not None:
        return os.path.abspath(found)
    if named:
        raise ProgramError(f"RELDSL is {named!r}, which is no program that can be run. Give the full path of reldsl, or unset RELDSL.")
    raise ProgramError(
        "The reldsl program was not found. Install the wheel for your platform, which carries it; "
        "or put reldsl on the PATH; or set the environment variable RELDSL to its full path.")


def call(arguments: Sequence[str], text: str, cwd: Path, scratch: Path) -> dict[str, Any]:
    """The JSON document of one call, with `text` on standard input. The streams are files, so that nothing can block on a pipe."""
    program = find_program()
    given = scratch / "input"
    output = scratch / "output"
    errors = scratch / "errors"
    given.write_bytes(text.encode("utf-8"))

    # .NET would make pipes for a debugger in the temporary folder, which a killed program leaves behind.
    environment = {"DOTNET_EnableDiagnostics": "0", **os.environ}
    with given.open("rb") as stdin, output.open("wb") as stdout, errors.open("wb") as stderr:
        try:
            process = subprocess.Popen([program, *arguments], stdin=stdin, stdout=stdout, stderr=stderr, cwd=cwd, env=environment)
        except OSError as failure:
            raise ProgramError(f"{program} could not be started: {failure.strerror}.") from failure
        try:
            _wait(process)
        finally:
            _stop(process)

    with contextlib.suppress(ValueError):
        document = json.loads(output.read_bytes())
        if isinstance(document, dict) and document.get("schema") == 1:
            return document
    said = (errors.read_bytes() or output.read_bytes())[:2000].decode("utf-8", "replace")
    raise ProgramError(f"{program} ended with code {process.returncode} and gave no result that this package can read.\n{said}".rstrip())


def _wait(process: subprocess.Popen[bytes]) -> None:
    while process.returncode is None:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(SECONDS_OF_ONE_WAIT)


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Asks a program that still runs to end. It is killed if it does not, or at a second interrupt."""
    if process.poll() is not None:
        return
    try:
        if os.name == "nt":
            # Windows has no request to end, and terminate() would leave the external models running.
            taskkill = Path(os.environ["SystemRoot"], "System32", "taskkill.exe")
            subprocess.run([str(taskkill), "/T", "/F", "/PID", str(process.pid)], capture_output=True)
        else:
            process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(SECONDS_TO_STOP)
    finally:
        process.kill()
        process.wait()
