"""The one-file programs as a user has them: unpacked from their archives, with no .NET in sight."""
import json
import subprocess
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]
ARCHIVES = REPOSITORY / "artifacts" / "programs"
EXAMPLES = REPOSITORY / "examples"
LECTURES = sorted((EXAMPLES / "lectures").glob("*.rel"))
PLATFORMS = ["linux-x64", "linux-arm64", "win-x64", "osx-arm64"]

# Systems differ in the last bits of exp and log. A search then stops a little elsewhere, within its own tolerance of 1e-6.
AGREEMENT = 1e-6
ANSWERS = ("name", "method", "trustworthy", "beta", "pf", "value", "designPoint", "failures", "samples", "mean", "sd")


@dataclass(frozen=True)
class Program:
    command: list[str]
    environment: Mapping[str, str]

    def run(self, *arguments: object, cwd: Path | None = None, given: str = "", code: int = 0) -> str:
        """Standard output, which must be UTF-8."""
        done = subprocess.run(
            [*self.command, *map(str, arguments)], input=given.encode(), capture_output=True, cwd=cwd, env=self.environment, timeout=600)
        assert done.returncode == code, (done.stdout + done.stderr).decode(errors="replace")
        return done.stdout.decode()

    def json(self, *arguments: object, cwd: Path | None = None, given: str = "", code: int = 0) -> Any:
        return json.loads(self.run(*arguments, "--json", cwd=cwd, given=given, code=code))


def archive_of(platform: str) -> Path:
    """The one that the checksums name. Older versions may lie beside it."""
    names = (ARCHIVES / "SHA256SUMS").read_text().split()
    return next(ARCHIVES / name for name in names if f"-{platform}." in name)


def assert_same_answers(run: Any, reference: Any) -> None:
    assert reference["results"]
    assert dict(_answers(run)) == pytest.approx(dict(_answers(reference)), rel=AGREEMENT, abs=0)


def _answers(run: Any) -> Iterator[tuple[str, object]]:
    for index, result in enumerate(run["results"]):
        for name in ANSWERS:
            value = result.get(name)
            parts = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else [("", value)]
            yield from ((f"{index} {name} {key}", part) for key, part in parts)
