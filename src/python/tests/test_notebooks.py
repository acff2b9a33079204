"""The example notebook, the magic and the Python in the manual."""
import html
import re
from pathlib import Path
from typing import Any

import nbformat
import pytest
from nbclient import NotebookClient


def shown(cell: Any, kind: str) -> list[str]:
    return [output.data[kind] for output in cell.get("outputs", []) if kind in output.get("data", {})]


def test_the_example_notebook_and_the_magic(repository: Path) -> None:
    folder = repository / "examples" / "python"
    notebook = nbformat.read(folder / "tour.ipynb", as_version=4)
    examples = len(notebook.cells)
    notebook.cells += [
        nbformat.v4.new_code_cell('%%reldsl -o mine set={"a": len("abc")}, seed=1\nlet a = 1\nlet s = { t = "</iframe>" }'),
        nbformat.v4.new_code_cell("assert mine.values.a == 3"),
        nbformat.v4.new_code_cell("%%reldsl\nlet a = b", metadata={"tags": ["raises-exception"]}),
    ]
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": str(folder)}}).execute()

    frames = [text for cell in notebook.cells for text in shown(cell, "text/html") if text.startswith("<iframe")]
    assert all(frame.count("<") == 2 and 'sandbox=""' in frame for frame in frames)
    assert "1.8926" in html.unescape(frames[0]) and "<svg" in html.unescape(frames[0])
    assert any(shown(cell, "image/png") for cell in notebook.cells[:examples])
    assert shown(notebook.cells[-3], "text/html")
    assert notebook.cells[-1].outputs[0].traceback[0].startswith("<script>:1:9: error unknown-name")


@pytest.mark.parametrize("page", ["docs/python.md", "docs/coming-from.md", "src/python/README.md"])
def test_the_manual_runs(repository: Path, page: str, monkeypatch: pytest.MonkeyPatch) -> None:
    """Each block runs after those above it. A comment after `print(…)` is what that prints. Pystra is not among Debian's packages."""
    monkeypatch.chdir(repository)
    blocks = re.findall(r"^```python\n(.*?)^```", (repository / page).read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    code = "".join(block for block in blocks if "pystra" not in block)
    printed: list[str] = []
    exec(code, {"print": lambda *words: printed.append(" ".join(map(str, words)))})
    assert printed and printed == re.findall(r"^print\(.*\) +# (.*)$", code, re.MULTILINE)
