"""What can be told of each program without running it. For macOS that is all there is."""
import hashlib
import re
import struct
import subprocess
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import pytest

from programs import ARCHIVES, PLATFORMS, REPOSITORY

Unpacked = Callable[[str], Path]

# From Apple's mach-o/loader.h and cs_blobs.h.
LC_CODE_SIGNATURE = 0x1D
LC_BUILD_VERSION = 0x32
CODE_DIRECTORY = 0xFADE0C02
AD_HOC = 0x2


def wheel_tag(platform: str) -> str:
    found = re.search(f'"{platform}": "(.*)"', (REPOSITORY / "src" / "python" / "hatch_build.py").read_text())
    assert found
    return found[1]


def load_commands(program: bytes) -> dict[int, int]:
    """Where each kind of command starts in a 64-bit Mach-O file."""
    starts = {}
    at = 32
    for _ in range(struct.unpack_from("<I", program, 16)[0]):
        kind, size = struct.unpack_from("<II", program, at)
        starts[kind] = at
        at += size
    return starts


def test_the_checksums_hold() -> None:
    checked = subprocess.run(["sha256sum", "--check", "SHA256SUMS"], cwd=ARCHIVES, check=True, capture_output=True, text=True)
    assert checked.stdout.count(": OK") == len(PLATFORMS)


@pytest.mark.parametrize("platform", PLATFORMS)
def test_an_archive_holds_the_program_and_the_licences_of_all_in_it(unpacked: Unpacked, platform: str) -> None:
    program = unpacked(platform)
    assert {file.name for file in program.parent.iterdir()} == {program.name, "LICENSE.txt", "THIRD-PARTY-NOTICES.txt"}
    assert program.suffix == ".exe" or program.stat().st_mode & 0o777 == 0o755

    projects = [REPOSITORY / "src" / name / f"{name}.csproj" for name in ("ReliabilityDsl", "ReliabilityDsl.Cli")]
    references = [entry for project in projects for entry in ElementTree.parse(project).iter("PackageReference")]
    shipped = [entry.attrib["Include"] for entry in references if "PrivateAssets" not in entry.attrib]
    notices = (program.parent / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")

    # csFastFloat comes only through Sep.
    for package in [*shipped, "csFastFloat", f"Microsoft.NETCore.App.Runtime.{platform}"]:
        assert re.search(rf"^{re.escape(package)} \d\S*\n +Licence: ", notices, re.MULTILINE), package
    assert "Permission is hereby granted" in notices and "Apache License" in notices


@pytest.mark.parametrize("platform, machine", [("linux-x64", 62), ("linux-arm64", 183)])
def test_a_linux_program_needs_the_glibc_that_its_wheel_names(unpacked: Unpacked, platform: str, machine: int) -> None:
    program = unpacked(platform).read_bytes()
    assert program[:4] == b"\x7fELF" and struct.unpack_from("<H", program, 18) == (machine,)
    newest = max(int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", program))
    assert wheel_tag(platform).startswith(f"manylinux_2_{newest}_")


def test_the_macos_program_needs_the_system_that_its_wheel_names(unpacked: Unpacked) -> None:
    program = unpacked("osx-arm64").read_bytes()
    assert struct.unpack_from("<II", program) == (0xFEEDFACF, 0x0100000C)
    (oldest,) = struct.unpack_from("<I", program, load_commands(program)[LC_BUILD_VERSION] + 12)
    assert wheel_tag("osx-arm64") == f"macosx_{oldest >> 16}_0_arm64"


def test_the_macos_program_is_signed_ad_hoc_to_its_last_page(unpacked: Unpacked) -> None:
    program = unpacked("osx-arm64").read_bytes()
    (signature,) = struct.unpack_from("<I", program, load_commands(program)[LC_CODE_SIGNATURE] + 8)
    directory = signature + struct.unpack_from(">I", program, signature + 16)[0]
    magic, _, _, flags, hashes, _, _, pages, signed, size, _, _, page_bits = struct.unpack_from(">9I4B", program, directory)
    assert magic == CODE_DIRECTORY and flags & AD_HOC and signed == signature

    page = 1 << page_bits
    expected = b"".join(hashlib.sha256(program[at:min(at + page, signed)]).digest() for at in range(0, signed, page))
    assert program[directory + hashes:][:pages * size] == expected
