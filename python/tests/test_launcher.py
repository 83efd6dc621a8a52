import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable

import pytest
from support import EXTERNAL, PACKAGE, SHORT, program

from csiloop.launcher import CsiloopError, find_launcher


def wait_until(condition: Callable[[], object]) -> None:
    deadline_s = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline_s
        time.sleep(0.05)


def living(session: str) -> list[str]:
    """The processes of a session, but for those that have ended and only wait to be reaped."""
    states = subprocess.run(["ps", "-o", "stat=", "-s", session], capture_output=True, text=True).stdout.split()
    return [state for state in states if not state.startswith("Z")]


def test_the_variable_comes_before_the_path_and_that_before_the_checkout(monkeypatch: pytest.MonkeyPatch) -> None:
    for name in ("named", "csiloop"):
        Path(name).touch(0o755)
    monkeypatch.setenv("PATH", os.getcwd())
    monkeypatch.setenv("CSILOOP", "./named")
    assert find_launcher() == os.path.abspath("named")
    monkeypatch.setenv("CSILOOP", "./missing")
    with pytest.raises(CsiloopError, match="CSILOOP is './missing'"):
        find_launcher()
    monkeypatch.delenv("CSILOOP")
    assert find_launcher() == os.path.abspath("csiloop")
    Path("csiloop").unlink()
    assert Path(find_launcher()) in (PACKAGE.parent / "csiloop", PACKAGE.parent / "bin" / "csiloop")


@pytest.mark.parametrize("function, ending", [("run", signal.SIGINT), ("sweep", signal.SIGKILL)])
def test_no_process_is_left_when_python_is_interrupted_or_killed(function: str, ending: signal.Signals) -> None:
    command = program("hangs.py", "print(os.getsid(0), file=open('session.log', 'w'), flush=True); time.sleep(600)")
    script = ("import csiloop, signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
              f"csiloop.{function}('quickstart', {({**SHORT, **EXTERNAL})!r}, command={command!r}, timeout=600, "
              f"out='out', options={['--jobs=1'] if function == 'sweep' else []})")
    note = Path("session.log")
    with subprocess.Popen([sys.executable, "-c", script], env={**os.environ, "PYTHONPATH": str(PACKAGE)}) as python:
        try:
            wait_until(lambda: note.exists() and note.read_text())
            session = note.read_text().strip()
            assert len(living(session)) >= 3  # A JVM, and the programs of both sides.
        finally:
            python.send_signal(ending)

    assert python.returncode == -ending
    wait_until(lambda: not living(session))
    if function == "run":
        assert json.loads(Path("out/summary.json").read_text())["status"] == "interrupted"
