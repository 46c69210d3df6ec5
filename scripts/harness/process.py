"""Running a program, and noting when each line of its output came."""

import errno
import math
import os
import pty
import select
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

# GNU time reports a program's CPU time and peak memory. Python cannot ask for them itself, since
# Linux counts the memory of the parent that started a program into that program's peak.
GNU_TIME = shutil.which("time") if sys.platform == "linux" else None

# Ctrl-C reaches the main thread only, which sets this to end the programs of the other threads.
STOPPING = threading.Event()

# A program that is stopped gets so long to save its checkpoint.
SECONDS_TO_END = 20


class Output(NamedTuple):
    lines: list[tuple[float, str]]
    seconds: float
    # These are 0 without GNU time.
    cpu_seconds: float = 0.0
    megabytes: float = 0.0


def unwind_on_signals() -> None:
    """Make SIGTERM and SIGHUP unwind like Ctrl-C, which ends the program that is running."""
    for number in signal.SIGTERM, signal.SIGHUP:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda received, _: sys.exit(128 + received))


def read_some(terminal: int) -> bytes:
    try:
        return os.read(terminal, 1 << 16)
    except OSError as error:
        # This is how Linux says that the program has closed its side.
        if error.errno == errno.EIO:
            return b""
        raise


def read_lines(terminal: int, start: float, deadline: float) -> list[tuple[float, str]]:
    lines = []
    pending = b""
    while (left := deadline - time.monotonic()) > 0:
        if STOPPING.is_set():
            raise KeyboardInterrupt
        if select.select([terminal], [], [], min(left, 0.5))[0]:
            chunk = read_some(terminal)
            *whole, pending = (pending + (chunk or b"\n")).split(b"\n")
            seconds = time.monotonic() - start
            lines += [(seconds, line.decode(errors="replace").strip()) for line in whole]
            if not chunk:
                break
    return lines


def end(child: subprocess.Popen[bytes], terminal: int) -> None:
    """Signals the whole group, since the program may be a wrapper script."""
    deadline = time.monotonic() + SECONDS_TO_END
    try:
        with suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGTERM)
        # The terminal closes when the last process of the group has ended.
        while (left := deadline - time.monotonic()) > 0:
            if select.select([terminal], [], [], left)[0] and not read_some(terminal):
                break
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
        child.wait()


def run(
    command: list[str], usage: Path, cwd: Path, timeout: float | None, env: dict[str, str]
) -> Output:
    """Raises ChildProcessError if the program fails or outlasts the timeout.

    It writes to a terminal, because on a pipe the C library would hold its lines back.
    `usage` is a file for GNU time.
    """
    if GNU_TIME:
        command = [GNU_TIME, "--output", str(usage), "--format", "%U %S %M", *command]
    ours, theirs = pty.openpty()
    with open(ours, "rb", buffering=0), open(theirs, "wb", buffering=0) as their_side:
        start = time.monotonic()
        child = subprocess.Popen(
            command,
            cwd=cwd,
            env=os.environ | env,
            stdin=subprocess.DEVNULL,
            stdout=theirs,
            stderr=theirs,
            start_new_session=True,
        )
        try:
            their_side.close()
            lines = read_lines(ours, start, start + (timeout or math.inf))
            code = child.wait(timeout and max(0.0, start + timeout - time.monotonic()))
        except subprocess.TimeoutExpired:
            raise ChildProcessError(f"still running after {timeout:g} s") from None
        finally:
            if child.returncode is None:
                end(child, ours)
    if code != 0:
        last_words = [line for _, line in lines if line]
        # A refused flag is named first, and a usage text follows it.
        last_words = [line for line in last_words if line.startswith("error")] or last_words[-2:]
        raise ChildProcessError(" ".join([f"exit code {code}.", *last_words]))
    seconds = time.monotonic() - start
    user, system, kilobytes = map(float, usage.read_text().split()) if GNU_TIME else (0, 0, 0)
    return Output(lines, seconds, round(user + system, 2), round(kilobytes / 1024, 1))
