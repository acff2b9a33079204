"""An interrupt ends the program and the model that it started. The fixture in conftest.py sees to the temporary files."""
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import pytest
from jupyter_client.manager import start_new_kernel

CODE = """
import reldsl
reldsl.run('let X ~ Normal(0, 1)\\nform(external(command = ["./model.sh"; "{{x}}"], inputs = [("x", X)]))', allow_exec=True)
"""


def interrupt_once_started(folder: Path, interrupt: Callable[[], None]) -> list[int]:
    """Returns the numbers of the model's process and the program's."""
    deadline = time.monotonic() + 120
    while not (folder / "pids").exists():
        assert time.monotonic() < deadline
        time.sleep(0.05)
    interrupt()
    return [int(word) for word in (folder / "pids").read_text().split()]


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    model = tmp_path / "model.sh"
    model.write_text(f"#!/bin/sh\necho $$ $PPID > own\n/bin/mv own '{tmp_path}/pids'\nexec /bin/sleep 300\n")
    model.chmod(0o755)
    return tmp_path


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["to Python alone", "from a terminal"])
def test_ctrl_c(folder: Path, send: Callable[[int, int], None]) -> None:
    # A shell has SIGINT ignored in what it starts in the background, as CI may be.
    code = "import signal\nsignal.signal(signal.SIGINT, signal.default_int_handler)" + CODE
    with subprocess.Popen([sys.executable, "-c", code], cwd=folder, start_new_session=True, stderr=subprocess.PIPE) as python:
        started = interrupt_once_started(folder, lambda: send(python.pid, signal.SIGINT))
        assert python.communicate(timeout=120)[1].endswith(b"KeyboardInterrupt\n")
    assert not [pid for pid in started if Path(f"/proc/{pid}").exists()]


def test_the_stop_button_of_a_notebook(folder: Path) -> None:
    kernel, client = start_new_kernel(cwd=str(folder), startup_timeout=120)
    try:
        request = client.execute(CODE)
        started = interrupt_once_started(folder, kernel.interrupt_kernel)
        reply = client.get_shell_msg(timeout=120)
        while reply["parent_header"]["msg_id"] != request:
            reply = client.get_shell_msg(timeout=120)
        assert reply["content"]["ename"] == "KeyboardInterrupt"
        assert not [pid for pid in started if Path(f"/proc/{pid}").exists()]
    finally:
        client.stop_channels()
        kernel.shutdown_kernel()
