"""A solver that misbehaves on request: mock_solver.py LOG BEHAVIOUR...

The Nth check-sat that any process with this LOG receives gets the Nth behaviour; the last one repeats.
The log has a line "start PID" for each process and "ask PID" for each check-sat.
"""
import os
import signal
import subprocess
import sys

REPLIES = {
    "unsat": "unsat\n",
    "sat": "sat\n",
    "unknown": "unknown\n",
    "error": '(error "\x1b[2Jboom")\nunsat\n',
    "before": "\nunsat\n",
    "after": "unsat\nsat\n",
    "twice": "unsat\nunsat\n",
    "longer": "unsatisfiable\n",
    "nul": "unsat\0\n",
    "silent": "",
}
log, *behaviours = sys.argv[1:]


def note(event: str, pid: int) -> None:
    with open(log, "a", encoding="ascii") as file:
        file.write(f"{event} {pid}\n")


def answer(is_trivial: bool) -> None:
    with open(log, encoding="ascii") as file:
        behaviour = behaviours[min(file.read().count("ask"), len(behaviours) - 1)]
    if behaviour == "weak":
        behaviour = "unsat" if is_trivial else "unknown"
    if behaviour == "hang":
        note("start", subprocess.Popen(["sleep", "300"]).pid)
    note("ask", os.getpid())
    if behaviour == "stderr":
        os.write(2, b"warning\n")
    if behaviour == "unsat-and-die":
        os.write(1, b"unsat\n")
    if behaviour in ("die", "unsat-and-die"):
        os.kill(os.getpid(), signal.SIGKILL)
    while behaviour in ("hang", "hang-alone"):
        signal.pause()
    while behaviour == "flood":
        os.write(1, b"x" * 65536)
    os.write(1, REPLIES.get(behaviour, "unsat\n").encode())


note("start", os.getpid())
previous = ""
for line in sys.stdin:
    if "(check-sat)" in line:
        answer(previous == "(assert false)\n")
    elif "(get-info :version)" in line:
        os.write(1, b'(:version "mock")\n')
    elif line.startswith("(echo "):
        os.write(1, line.split('"')[1].encode() + b"\n")
    previous = line
