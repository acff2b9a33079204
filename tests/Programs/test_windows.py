"""The Windows program under Wine, which has Windows' paths, file sharing and command lines, and a cmd.exe of its own."""
import csv
import json
import shutil
from pathlib import Path
from typing import Any

import pytest

from programs import AGREEMENT, EXAMPLES, LECTURES, Program, assert_same_answers

CABLE = EXAMPLES / "lectures" / "cable-four.rel"


def on_windows(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


def run_batch(windows: Program, folder: Path, lines: str, script: str, code: int = 0) -> Any:
    (folder / "mon modèle.bat").write_text("@echo off\n" + lines + "\n", newline="\r\n")
    (folder / "poutre.rel").write_text(script, encoding="utf-8")
    return windows.json(on_windows(folder / "poutre.rel"), "--allow-exec", code=code)


@pytest.mark.parametrize("lecture", LECTURES, ids=lambda path: path.stem)
def test_a_lecture_has_the_answers_of_linux(windows: Program, linux: Program, lecture: Path) -> None:
    assert_same_answers(windows.json(on_windows(lecture)), linux.json(lecture))


def test_it_writes_a_report_a_table_and_figures_over_older_ones(windows: Program, folder: Path) -> None:
    shutil.copy(CABLE, folder / "câble.rel")
    (folder / "résumé final.html").write_text("old")
    text = windows.run("câble.rel", "--report", "résumé final.html", "--csv", on_windows(folder / "à lire.csv"),
                       "--plots", "mes figures\\été", cwd=folder)

    assert "β = 1.8926" in text
    report = (folder / "résumé final.html").read_text(encoding="utf-8")
    assert "<svg" in report and "câble.rel" in report and "win-x64" in report
    with (folder / "à lire.csv").open(encoding="utf-8-sig", newline="") as table:
        assert float(next(csv.DictReader(table))["beta"]) == pytest.approx(1.892553, abs=1e-6)  # OpenTURNS 1.20
    assert list((folder / "mes figures" / "été").glob("*.svg"))
    assert {file.name for file in folder.iterdir()} == {"câble.rel", "résumé final.html", "à lire.csv", "mes figures"}


def test_it_reads_data_scripts_and_values_and_writes_draws(windows: Program, linux: Program, folder: Path) -> None:
    (folder / "données brutes").mkdir()
    shutil.copy(EXAMPLES / "data" / "wind.csv", folder / "données brutes" / "vent été.csv")
    (folder / "données brutes" / "loi.rel").write_text('let V ~ fit(Gumbel, csv("vent été.csv", column = "speed"))', encoding="utf-16")
    (folder / "pont.rel").write_text('#load @"données brutes\\loi.rel"\nlet μ = 1\nform(μ - V)\nsimulate(V, samples = 1000)\n',
                                     encoding="utf-8-sig", newline="\r\n")
    (folder / "valeurs.json").write_text(json.dumps({"μ": 35}))
    arguments = ["pont.rel", "--set-file", "valeurs.json"]
    assert_same_answers(windows.json(*arguments, "--samples", "tirés.csv", cwd=folder), linux.json(*arguments, cwd=folder))
    assert len((folder / "tirés.csv").read_bytes().splitlines()) == 1001
    assert not list(folder.glob(".reldsl-*"))


def test_no_output_replaces_an_input_in_another_case(windows: Program, folder: Path) -> None:
    windows.run("examples", "wind", "--save", ".", cwd=folder)
    assert windows.json("wind.rel", "--csv", ".\\WIND.CSV", cwd=folder, code=2)["diagnostics"][0]["code"] == "cannot-write"
    assert (folder / "wind.csv").read_bytes() == (EXAMPLES / "data" / "wind.csv").read_bytes()


@pytest.mark.parametrize("name, code", [("NUL", 0), ("a<b.csv", 2), ("Q:\\nowhere\\a.csv", 2)])
def test_odd_names_for_an_output(windows: Program, folder: Path, name: str, code: int) -> None:
    run = windows.json("-", "--csv", name, given="let X ~ Normal(0, 1)\nform(2 - X)", cwd=folder, code=code)
    assert [diagnostic["code"] for diagnostic in run["diagnostics"]] == (["cannot-write"] if code else [])
    assert bool(run["results"]) == (code == 0), "A wrong name is refused before anything is solved."
    assert not list(folder.iterdir())


def test_an_output_that_another_program_holds_open_is_refused_before_the_run(windows: Program, folder: Path) -> None:
    shutil.copy(CABLE, folder)
    wine, program = windows.command
    (folder / "hold.bat").write_text("@%1 cable-four.rel --csv open.csv --json 2>> open.csv\n@exit %errorlevel%\n", newline="\r\n")
    shell = Program([wine, "cmd", "/c", "call", "hold.bat", on_windows(Path(program))], windows.environment)
    run = json.loads(shell.run(cwd=folder, code=2))
    assert run["diagnostics"][0]["code"] == "cannot-write" and not run["results"]


def test_shards_from_both_systems_merge(windows: Program, linux: Program, folder: Path) -> None:
    (folder / "x.rel").write_text('let X ~ Normal(0, 1)\nlet a = mean(csv("a.csv"))\nlet r = mcs(a - X, samples = 1e6)\n')
    (folder / "a.csv").write_text("a\n1\n3\n")
    windows.run("x.rel", "--shard", "1/2", cwd=folder)
    linux.run("x.rel", "--shard", "2/2", cwd=folder)
    whole = linux.json("x.rel", cwd=folder)
    assert_same_answers(windows.json("merge", ".\\x.shard-*.json", cwd=folder), whole)
    assert_same_answers(linux.json("merge", "x.shard-*.json", cwd=folder), whole)


def test_it_loads_a_plugin(windows: Program, plugin: Path) -> None:
    checks = windows.json(on_windows(EXAMPLES / "extending" / "plugin" / "speed.rel"), "--plugin", on_windows(plugin))["checks"]
    assert [check["passed"] for check in checks] == [True, True]


def test_a_batch_file_is_a_model_and_its_runs_are_journalled(windows: Program, folder: Path) -> None:
    (folder / "entrée.txt").write_text("R = {{R}}\n", newline="\r\n")
    script = """
let R ~ Normal(5, 1)
let S ~ Normal(2, 1)
let model pattern = external(command = ["./mon modèle"; "entrée.txt"; "{{S}}"], templates = ["entrée.txt"],
                             inputs = [("R", R); ("S", S)], output = "out.txt", pattern = pattern)
let r = form(model "^R = (\\S+)$" - model "^S = (\\S+)$")
"""
    lines = "type %1 > out.txt\n>> out.txt echo S = %~2"
    first = run_batch(windows, folder, lines, script)
    assert first["results"][0]["beta"] == pytest.approx(3 / 2**0.5, rel=AGREEMENT)
    assert first["external"][0]["runs"] > 0
    assert [file.name for file in (folder / "poutre.runs").rglob("*") if file.is_file()] == ["journal.jsonl"]
    assert run_batch(windows, folder, lines, script)["external"][0]["runs"] == 0


def test_a_batch_file_gets_its_arguments_as_text(windows: Program, folder: Path) -> None:
    script = 'let y = external(command = ["./mon modèle.bat"; "a&echo 7"; "b c"; "{{x}}"], inputs = [("x", -2.5)])'
    assert run_batch(windows, folder, 'if %1=="a&echo 7" if %2=="b c" echo %~3', script)["values"]["y"] == -2.5


@pytest.mark.parametrize("lines, words", [("echo no licence 1>&2\nexit /b 3", "no licence"), (":again\ngoto again", "time")])
def test_a_batch_file_that_fails_or_hangs_is_reported(windows: Program, folder: Path, lines: str, words: str) -> None:
    seconds = 1 if "goto" in lines else 60
    script = f'let X ~ Normal(0, 1)\nform(external(command = ["./mon modèle"; "{{{{x}}}}"], inputs = [("x", X)], ' \
             f'timeout = {seconds}, retries = 0))'
    run = run_batch(windows, folder, lines, script, code=1)
    assert words in run["external"][0]["kept"][0]["reason"]
