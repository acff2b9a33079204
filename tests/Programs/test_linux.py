import json
import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest

from programs import EXAMPLES, LECTURES, Program, assert_same_answers

SIMULATION = "let X ~ Normal(0, 1)\nlet r = mcs(2 - X, samples = 1e6)\n"


def test_it_loads_nothing_of_an_installed_dotnet(linux: Program) -> None:
    with subprocess.Popen([*linux.command, "repl"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=linux.environment) as process:
        assert process.stdin and process.stdout
        process.stdin.write(b"6 * 7\n")
        process.stdin.flush()
        assert b"42" in process.stdout.readline()
        loaded = Path(f"/proc/{process.pid}/maps").read_text()
    assert linux.command[0] in loaded
    assert "libcoreclr" not in loaded and "libhostfxr" not in loaded


@pytest.mark.parametrize("lecture", LECTURES, ids=lambda path: path.stem)
def test_a_lecture_passes_its_own_checks(linux: Program, lecture: Path) -> None:
    checks = linux.json(lecture)["checks"]
    assert checks and all(check["passed"] for check in checks)


def test_it_carries_the_examples_and_writes_a_report(linux: Program, folder: Path) -> None:
    linux.run("examples", "wind", "--save", ".", cwd=folder)
    linux.run("wind.rel", "--report", "wind.html", cwd=folder)
    assert "<svg" in (folder / "wind.html").read_text(encoding="utf-8")


def test_it_serves_an_editor(linux: Program) -> None:
    request = json.dumps({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}})
    with subprocess.Popen([*linux.command, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=linux.environment) as server:
        assert server.stdin and server.stdout
        server.stdin.write(f"Content-Length: {len(request)}\r\n\r\n{request}".encode())
        server.stdin.flush()
        headers = dict(line.partition(b": ")[::2] for line in iter(server.stdout.readline, b"\r\n"))
        assert json.loads(server.stdout.read(int(headers[b"Content-Length"])))["result"]["capabilities"]["hoverProvider"]


def test_it_loads_a_plugin(linux: Program, plugin: Path) -> None:
    checks = linux.json(EXAMPLES / "extending" / "plugin" / "speed.rel", "--plugin", plugin)["checks"]
    assert [check["passed"] for check in checks] == [True, True]


@pytest.mark.skipif("RELDSL_TEST_SLURM" not in os.environ, reason="needs the cluster of .ci/slurm")
def test_slurm_starts_it_for_each_shard(linux: Program, folder: Path) -> None:
    (folder / "x.rel").write_text(SIMULATION)
    submit = ["sbatch", "--wait", "--array=1-2", str(EXAMPLES / "external" / "shards.sbatch"), "x.rel", "2"]
    subprocess.run(submit, cwd=folder, env={**os.environ, "RELDSL": linux.command[0]}, check=True, timeout=300)
    assert linux.json("merge", "x.shard-*.json", cwd=folder)["results"] == linux.json("x.rel", cwd=folder)["results"]


@pytest.mark.skipif("RELDSL_TEST_SLURM" not in os.environ, reason="needs the cluster of .ci/slurm")
def test_it_sends_an_external_model_to_slurm(unpacked: Callable[[str], Path], folder: Path) -> None:
    program = Program([str(unpacked("linux-x64"))], os.environ)
    script = 'let y = external(command = ["echo"; "{{x}}"], inputs = [("x", 2.5)])'
    assert program.json("-", "--allow-exec", "--executor", "slurm", given=script, cwd=folder)["values"]["y"] == 2.5


def test_the_arm_program_gives_the_same_answers(arm: Program, linux: Program) -> None:
    model = (EXAMPLES / "lectures" / "cable-four.rel").read_text(encoding="utf-8").partition("let first")[0]
    script = model + "let first = form g\nlet sampled = mcs(g, samples = 1e5)\n"
    assert_same_answers(arm.json("-", given=script), linux.json("-", given=script))
