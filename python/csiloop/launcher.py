"""Finds, starts and stops the csiloop command."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

STOP_S = 20  # csiloop gives itself 15 s to end a run properly.
POLL_S = 0.25
MAX_MESSAGE_BYTES = 1 << 16
# A progress bar stands between two carriage returns.
BAR = re.compile(r"\r[^\r\n]*\r")
# Its input ends when Python does, however that ends. It then stops process $1 as Launcher.stop would have.
WATCHDOG = f"""
read -r _
kill -s TERM "$1"
waited=0
while [ $waited -lt {STOP_S} ] && kill -s 0 "$1"; do sleep 1; waited=$((waited + 1)); done
kill -s KILL -- "-$1"
"""


class CsiloopError(Exception):
    """csiloop refused its input, or a run failed. `status` is the command's exit status, if it was started."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


def find_launcher() -> str:
    """The csiloop command: from the variable CSILOOP, the path, or the checkout or tar.gz that holds this package."""
    named = os.environ.get("CSILOOP")
    if named:
        found = shutil.which(os.path.expanduser(named))
        if found is None:
            raise CsiloopError(f"the variable CSILOOP is {named!r}, which is no executable file")
        return os.path.abspath(found)
    root = Path(__file__).resolve().parent.parent.parent
    for candidate in ("csiloop", str(root / "csiloop"), str(root / "bin" / "csiloop")):
        found = shutil.which(candidate)
        if found is not None:
            return os.path.abspath(found)
    raise CsiloopError("cannot find the csiloop command; put it on the path, or set the variable CSILOOP to "
                       "the script csiloop of a checkout or bin/csiloop of the tar.gz")


class Launcher:
    """A running csiloop command. Neither it nor any process that it starts outlives `stop`, a `with` block or Python.

    With `pipes`, the caller talks to it through `process.stdin` and `process.stdout`.
    """

    def __init__(self, arguments: Sequence[str], *, progress: bool = False, pipes: bool = False) -> None:
        command = [find_launcher(), *arguments]
        environment = dict(os.environ)
        if progress:
            environment["JAVA_OPTS"] = environment.get("JAVA_OPTS", "") + " -Dcsiloop.terminal=true"
        # A file cannot fill up and block the command, as a pipe that nobody reads would.
        self._log = tempfile.TemporaryFile("a+b")
        self._shown_bytes = 0
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._bar_width = 0
        stream = subprocess.PIPE if pipes else subprocess.DEVNULL
        try:
            # In a session of its own, so that one signal reaches all its processes and no others.
            self.process = subprocess.Popen(
                command, stdin=stream, stdout=stream, stderr=self._log, env=environment, start_new_session=True)
        except OSError as problem:
            self._log.close()
            raise CsiloopError(f"cannot start {command[0]}: {problem.strerror}") from None
        try:
            self._watchdog = subprocess.Popen(
                ["/bin/sh", "-c", WATCHDOG, "csiloop-watchdog", str(self.process.pid)],
                stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True)
        except BaseException:
            self._kill()
            raise

    def __enter__(self) -> Launcher:
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def wait(self) -> None:
        """Passes on the command's progress and log until it ends, and raises its message if it has failed."""
        while self.process.returncode is None:
            try:
                self.process.wait(POLL_S)
            except subprocess.TimeoutExpired:
                self._show()
        if self.process.returncode != 0:
            raise self.error()
        self._show()

    def error(self) -> CsiloopError:
        """The end of what the command and its external programs have written to standard error. Ask before `stop`."""
        text = self._read_from(max(0, os.fstat(self._log.fileno()).st_size - MAX_MESSAGE_BYTES))
        message = BAR.sub("", text.decode(errors="replace")).strip()
        status = self.process.poll()
        return CsiloopError(message.removeprefix("csiloop: ") or f"csiloop ended with status {status}", status)

    def stop(self) -> None:
        """Lets the command end its run as interrupted, and kills what is left. A second Ctrl-C cuts the wait short."""
        if self._log.closed:
            return
        try:
            self.process.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(STOP_S)
        finally:
            self._kill()
            self._watchdog.kill()
            self._watchdog.communicate()
            self._erase_bar()

    def _kill(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        for file in (self._log, self.process.stdin, self.process.stdout):
            if file is not None:
                with contextlib.suppress(BrokenPipeError):
                    file.close()

    def _read_from(self, offset: int) -> bytes:
        return os.pread(self._log.fileno(), os.fstat(self._log.fileno()).st_size - offset, offset)

    def _show(self) -> None:
        new = self._read_from(self._shown_bytes)
        self._shown_bytes += len(new)
        text = self._decoder.decode(new)
        lines, bars = BAR.sub("", text), BAR.findall(text)
        if lines:
            self._erase_bar()
            print(lines, end="", file=sys.stderr, flush=True)
        if bars:
            bar = bars[-1].strip("\r")
            self._bar_width = len(bar)
            print("\r" + bar, end="", file=sys.stderr, flush=True)

    def _erase_bar(self) -> None:
        if self._bar_width:
            print("\r" + " " * self._bar_width + "\r", end="", file=sys.stderr, flush=True)
            self._bar_width = 0


def call(arguments: Sequence[str], *, progress: bool = False) -> None:
    """Runs a csiloop command to its end, and raises CsiloopError if it fails."""
    with Launcher(arguments, progress=progress) as launcher:
        launcher.wait()
