"""Scripts, errors, warnings and the program. R − a with R ~ Normal(5, 1) has β = 5 − a."""
import os
import pickle
import subprocess
import sys
import warnings
from importlib import metadata, resources
from pathlib import Path

import pytest

import reldsl

MARGIN = "let a = 2\nlet R ~ Normal(5, 1)\nlet r = form(R - a)\n"


def test_indented_text_runs() -> None:
    run = reldsl.run("""
        let a = 2
        let R ~ Normal(5, 1)
        let r = form(R - a)
    """, set={"a": 3})
    assert run["r"].beta == pytest.approx(2)
    assert run.trustworthy


def test_a_file_finds_what_lies_beside_it_and_text_what_is_in_cwd(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    folder = tmp_path / "mes données"
    folder.mkdir()
    (folder / "a.csv").write_text("a\n1\n3\n")
    (folder / "loaded.rel").write_text('let a = mean(csv("a.csv"))')
    text = '#load "loaded.rel"\nlet b = 2 * a\n'
    (folder / "-main.rel").write_text(text)
    monkeypatch.chdir(tmp_path)
    runs = [reldsl.run("mes données/-main.rel"), reldsl.run(Path("-main.rel"), cwd=folder), reldsl.run(text, cwd="mes données")]
    assert [run.values.b for run in runs] == [4, 4, 4]


def test_text_and_path_are_never_confused(tmp_path: Path) -> None:
    (tmp_path / "pi").write_text(MARGIN)
    assert reldsl.run(tmp_path / "pi")["r"].beta == pytest.approx(3)
    for unclear in ("pi", "//server/share/model", " "):
        with pytest.raises(ValueError):
            reldsl.run(unclear, cwd=tmp_path)
    with pytest.raises(FileNotFoundError, match="missing.rel"):
        reldsl.run("missing.rel")
    with pytest.raises(TypeError):
        reldsl.run(MARGIN.encode())  # type: ignore[arg-type]


def test_the_seed_repeats_a_run() -> None:
    script = MARGIN + "let s = mcs(R - 4, samples = 1e4)"
    first, again, other = (reldsl.run(script, seed=seed, report=False)["s"] for seed in (0, 0, 2**63 - 1))
    assert (first.seed, other.seed) == (0, 2**63 - 1)
    assert first.pf == again.pf != other.pf


def test_a_wrong_script_shows_its_diagnostics() -> None:
    with pytest.raises(reldsl.ScriptError) as raised:
        reldsl.run("let σ = 1\nlet R ~ Nromal(5, σ)\n")
    (error,) = pickle.loads(pickle.dumps(raised.value)).diagnostics
    assert (error.code, error.line, error.column) == ("unknown-name", 2, 9)
    assert "Normal" in error.message
    assert str(raised.value).endswith(" 2 | let R ~ Nromal(5, σ)\n   |         ^")


def test_a_wrong_option_is_an_error_too() -> None:
    with pytest.raises(reldsl.ScriptError, match="--threads"):
        reldsl.run(MARGIN, options=["--threads", "0"])
    with pytest.raises(reldsl.ScriptError, match="allow-exec"):
        reldsl.run('let y = external(command = ["echo"; "{{x}}"], inputs = [("x", 1)])')


def test_an_untrustworthy_result_warns_at_the_callers_line_every_time() -> None:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        runs = [reldsl.run("let X ~ Normal(0, 1)\nlet r = form(1 + X^2)", report=False) for _ in range(2)]
    assert [(each.category, each.filename) for each in caught] == [(reldsl.UntrustworthyWarning, __file__)] * 2
    assert runs[0]["r"].warnings[0].message in str(caught[0].message)
    assert runs[0]["r"].pf is None and not runs[0].trustworthy
    assert "NOT TRUSTWORTHY" in repr(runs[0])


def test_a_false_check_warns() -> None:
    with pytest.warns(reldsl.UntrustworthyWarning, match="line 4 failed: r.beta > 3.8"):
        assert not reldsl.run(MARGIN + "check r.beta > 3.8").trustworthy


def test_a_doubt_about_a_usable_result_or_the_script_warns_more_mildly(repository: Path) -> None:
    with pytest.warns(reldsl.ReldslWarning) as caught:
        assert reldsl.run(repository / "examples" / "lectures" / "cable-four.rel").trustworthy
        reldsl.run("let R ~ Normal(mean = 5, cov = 15)")
    assert [each.category for each in caught] == [reldsl.ReldslWarning] * 2
    assert "unsafe side" in str(caught[0].message) and "<script>:1:" in str(caught[1].message)


def test_the_program_is_that_of_reldsl_then_the_packages_then_the_paths(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    other = tmp_path / "reldsl"
    other.write_text("#!/bin/sh\necho out of order >&2\nexit 7\n")
    other.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert Path(reldsl.find_program()).parents[1] == Path(reldsl.__file__).parent

    monkeypatch.setenv("RELDSL", str(other))
    with pytest.raises(reldsl.ProgramError, match="(?s)code 7.*out of order"):
        reldsl.run(MARGIN)
    monkeypatch.setenv("RELDSL", str(tmp_path / "gone"))
    with pytest.raises(reldsl.ProgramError, match="unset RELDSL"):
        reldsl.run(MARGIN)

    monkeypatch.delenv("RELDSL")
    monkeypatch.setattr("reldsl._program.own_program", lambda: None)
    assert reldsl.find_program() == str(other)
    other.unlink()
    with pytest.raises(reldsl.ProgramError, match="Install the wheel"):
        reldsl.run(MARGIN)


def test_it_needs_no_other_package_and_no_utf8_locale() -> None:
    code = r"""
import sys
sys.path.append(sys.argv[1])
import reldsl
run = reldsl.run('let \u03bc = 1\nlet s = ""\nprint s', set={"\u03bc": 2, "s": "\xe9\u03b2\U0001F600"})
assert (run.values["\u03bc"], run.printed[0].text) == (2, "\xe9\u03b2\U0001F600") and "\u03bc" in run.report
assert not {"numpy", "pandas", "IPython"} & set(sys.modules)
"""
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    subprocess.run([sys.executable, "-S", "-c", code, Path(reldsl.__file__).parents[1]], env=ascii_only, check=True)


def test_the_wheel_is_typed_and_gives_the_command() -> None:
    assert resources.files("reldsl").joinpath("py.typed").is_file()
    assert all("extra ==" in requirement for requirement in metadata.requires("reldsl") or [])
    command = Path(sys.executable).with_name("reldsl")
    version = subprocess.check_output([command, "--version"], env={**os.environ, "RELDSL": str(command)}, text=True, timeout=60)
    assert version.strip() == metadata.version("reldsl")
