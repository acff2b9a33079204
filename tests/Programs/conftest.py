import os
import shutil
import subprocess
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import pytest

from programs import EXAMPLES, REPOSITORY, Program, archive_of


@pytest.fixture(scope="session")
def unpacked(tmp_path_factory: pytest.TempPathFactory) -> Callable[[str], Path]:
    """A platform's program, as the system's own tar or unzip leaves it."""

    @cache
    def unpack(platform: str) -> Path:
        folder = tmp_path_factory.mktemp("program") / "mes téléchargements"
        folder.mkdir()
        archive = archive_of(platform)
        subprocess.run(["unzip", "-q", archive] if archive.suffix == ".zip" else ["tar", "-xzf", archive], cwd=folder, check=True)
        (program,) = folder.glob("*/reldsl*")
        return program

    return unpack


@pytest.fixture(scope="session")
def linux(unpacked: Callable[[str], Path]) -> Program:
    return Program([str(unpacked("linux-x64"))], {"PATH": str(unpacked("linux-x64").parent)})


@pytest.fixture(scope="session")
def arm(unpacked: Callable[[str], Path]) -> Program:
    return Program(["/usr/bin/qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", str(unpacked("linux-arm64"))], {})


@pytest.fixture(scope="session")
def windows(unpacked: Callable[[str], Path], tmp_path_factory: pytest.TempPathFactory) -> Iterator[Program]:
    prefix = tmp_path_factory.mktemp("wine")
    environment = {"PATH": os.defpath, "HOME": str(prefix), "LANG": "C.UTF-8", "WINEPREFIX": str(prefix), "WINEDEBUG": "-all"}

    def wine(*command: str, **more: str) -> None:
        # Wine's services keep the streams that they were started with, so those must not be a test's pipes.
        nothing = subprocess.DEVNULL
        subprocess.run(command, env=environment | more, stdin=nothing, stdout=nothing, stderr=nothing, timeout=600, check=True)

    wine("wineserver", "--persistent")
    try:
        # Without the override, Wine would offer to download a .NET and a browser of its own.
        wine("wineboot", "--init", WINEDLLOVERRIDES="mscoree,mshtml=")
        wine("wine", "winecfg", "-v", "win10")
        yield Program(["/usr/bin/wine", str(unpacked("win-x64"))], environment)
    finally:
        wine("wineserver", "--kill")


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    """A place to work in, with spaces and letters from outside ASCII and Latin-1."""
    place = tmp_path / "Études d'été β"
    place.mkdir()
    return place


@pytest.fixture(scope="session")
def plugin(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The example plug-in, built against the library that the programs hold."""
    project = tmp_path_factory.mktemp("plugin")
    library = REPOSITORY / "artifacts" / "programs-build" / "bin" / "ReliabilityDsl" / "release" / "ReliabilityDsl.dll"
    shutil.copy(EXAMPLES / "extending" / "plugin" / "Maxwell.cs", project)
    (project / "Plugin.csproj").write_text(f"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings></PropertyGroup>
          <ItemGroup><Reference Include="{library}" Private="false" /></ItemGroup>
        </Project>""")
    subprocess.run(["dotnet", "build", "--output", "out", "--disable-build-servers", "-p:NuGetAudit=false"], cwd=project, check=True)
    return project / "out" / "Plugin.dll"
