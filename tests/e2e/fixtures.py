"""Small sources, their certificates, a mock cvc5 and a terminal, for the tests of the command lines."""
import functools
import os
import pty
import shlex
import subprocess
import sys
import time
from pathlib import Path

from tools import RELPROVE, run

DOUBLE = """
proc add(n: int) returns (r: int) { r := n + n; }
proc multiply(n: int) returns (r: int) { r := 2 * n; }
theorem doubles (add | multiply) requires agree(n) ensures agree(r);
"""
SEVERAL = DOUBLE + """
proc next(n: int) returns (r: int) requires n > 3 ensures r > 4 terminates { r := n + 1; }
proc back(n: int) returns (r: int) requires n < 7 ensures r < 5 { r := n - 2; }
"""
AXIOM = """
function f(n: int): int;
axiom positive: forall n: int :: f(n) > 0;
proc apply(n: int) returns (r: int) ensures r > 0 { r := f(n); }
"""
HYPOTHESIS = """
proc source() returns (r: int) ensures r > 0;
proc client() returns (r: int) ensures r > 1 { r := source(); r := r + 1; }
"""
FALSE = "proc wrong(n: int) returns (r: int) ensures r > n { r := n; }\n"


@functools.cache
def certificate(source):
    result = run(RELPROVE, "-", input=source.encode(), encoding=None)
    assert result.returncode == 0, result.stderr
    return result.stdout


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


class MockSolver:
    """A program called `name` that runs mock_solver.py. `env` puts it first on the PATH."""

    def __init__(self, folder, *behaviours, name="cvc5"):
        home = folder / "-".join(("mock", name, *behaviours))
        home.mkdir()
        self.log, self.path = home / "log", home / name
        self.log.touch()
        command = [sys.executable, "-S", Path(__file__).with_name("mock_solver.py"), self.log, *behaviours]
        self.path.write_text(f"#!/bin/sh\nexec {shlex.join(map(str, command))}\n")
        self.path.chmod(0o755)
        self.env = {**os.environ, "PATH": f"{home}:{os.environ['PATH']}"}

    def pids(self, event):
        return [int(line.split()[1]) for line in self.log.read_text().splitlines() if line.startswith(event)]

    def all_gone(self):
        return not any(map(is_running, self.pids("start")))


def on_terminal(*command, env=None):
    """The status of a command whose output goes to a terminal, and that output."""
    master, slave = pty.openpty()
    with subprocess.Popen(list(map(str, command)), stdin=subprocess.DEVNULL, stdout=slave, stderr=slave,
                          env=env) as process:
        os.close(slave)
        output = b""
        try:
            while chunk := os.read(master, 4096):
                output += chunk
        except OSError:  # how Linux reports that the other end is closed
            pass
        os.close(master)
    return process.returncode, output.decode()
