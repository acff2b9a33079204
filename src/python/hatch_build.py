"""Puts the one-file program for the platform that RELDSL_PLATFORM names into the wheel. Without that, the wheel is pure Python."""
import os
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

REPOSITORY = Path(__file__).resolve().parents[2]
VERSION = ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version")
PLATFORM = os.environ.get("RELDSL_PLATFORM")

# The oldest system that each program asks for in its own headers.
TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "win-x64": "win_amd64",
    "osx-arm64": "macosx_12_0_arm64",
}


class Metadata(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = VERSION

        # A command without a program behind it would hide the real one on the PATH.
        metadata["scripts"] = {"reldsl": "reldsl.__main__:main"} if PLATFORM else {}


class Program(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if not PLATFORM:
            build_data["force_include"][str(REPOSITORY / "LICENSE")] = "reldsl/LICENSE.txt"
            return
        if PLATFORM not in TAGS:
            raise ValueError(f"RELDSL_PLATFORM is one of {', '.join(TAGS)}, not {PLATFORM}.")
        if os.name == "nt" and not PLATFORM.startswith("win"):
            raise ValueError(f"Build the wheel for {PLATFORM} on Linux or macOS: files on Windows have no executable bit to pass on.")
        folder = REPOSITORY / "artifacts" / "programs" / f"reldsl-{VERSION}-{PLATFORM}"
        if not (folder / "THIRD-PARTY-NOTICES.txt").is_file():
            raise FileNotFoundError(f"Build the program first: dotnet run --project src/Programs -- {PLATFORM}")
        build_data["force_include"][str(folder)] = "reldsl/program"
        build_data["tag"] = f"py3-none-{TAGS[PLATFORM]}"
        build_data["pure_python"] = False
