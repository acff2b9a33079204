"""The wheels that cannot be installed here are looked into."""
import os
import zipfile
from pathlib import Path

import pytest


@pytest.mark.skipif("RELDSL_TEST_WHEELS" not in os.environ, reason="needs the wheels of .ci/python")
@pytest.mark.parametrize("tag, program, start", [
    ("manylinux_*_x86_64", "reldsl", b"\x7fELF"), ("manylinux_*_aarch64", "reldsl", b"\x7fELF"), ("win_amd64", "reldsl.exe", b"MZ"),
    ("macosx_*_arm64", "reldsl", b"\xcf\xfa\xed\xfe"), ("any", None, None),
])
def test_a_wheel_carries_its_own_platforms_program(tag: str, program: str | None, start: bytes | None) -> None:
    (path,) = Path(os.environ["RELDSL_TEST_WHEELS"]).glob(f"reldsl-*-py3-none-{tag}.whl")
    with zipfile.ZipFile(path) as wheel:
        carried = {name.removeprefix("reldsl/program/") for name in wheel.namelist() if name.startswith("reldsl/program/")}
        commands = b"".join(wheel.read(name) for name in wheel.namelist() if name.endswith("entry_points.txt"))
        if program is None or start is None:
            assert not carried and b"reldsl =" not in commands
            return
        assert carried == {program, "LICENSE.txt", "THIRD-PARTY-NOTICES.txt"} and b"reldsl =" in commands
        with wheel.open(f"reldsl/program/{program}") as content:
            assert content.read(len(start)) == start
        assert program.endswith(".exe") or wheel.getinfo(f"reldsl/program/{program}").external_attr >> 16 & 0o111 == 0o111
