"""Runs relprove on C, and confirms a refutation by compiling and running its reproducer."""
import json
import os
import shlex
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(os.environ.get("RELCERT_BUILD", Path(__file__).resolve().parents[2] / "build"))


@dataclass
class Verdict:
    outcome: str  # proved, refuted, unknown, refused, unconfirmed (refuted, but the reproducer does not show it) or failed
    seconds: float
    reason: str
    report: str


def status_of(program: Path, *flags: str) -> int | None:
    """Compiles a reproducer as its head says, and runs it. None if it does not compile or end."""
    command = [str(program) if word == "THIS.c" else word for word in shlex.split(program.read_text().splitlines()[2].lstrip(" *"))]
    binary = program.with_suffix("")
    try:
        subprocess.run([*command, *flags, "-o", binary], capture_output=True, check=True)
        return subprocess.run([binary], capture_output=True, timeout=60, check=False,
                              env={"ASAN_OPTIONS": "symbolize=0", "MSAN_OPTIONS": "symbolize=0"}).returncode
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
        return None


def decide(words: list[str], timeout: float, scratch: Path) -> Verdict:
    """The verdict on the one claim that `relprove WORDS` makes."""
    program = scratch / "shown.c"
    program.unlink(missing_ok=True)
    start = time.monotonic()
    ran = subprocess.run([str(BUILD / "relprove"), *words, "--json", "-j1", "--timeout", str(timeout), "-o", str(scratch / "claim.cert"),
                          "--reproduce", str(program)], capture_output=True, text=True, errors="replace", check=False)
    seconds = time.monotonic() - start
    claims = [json.loads(line) for line in ran.stdout.splitlines()]
    reason = next((line.split("error: ", 1)[1] for line in ran.stderr.splitlines() if "error: " in line), "")
    if ran.returncode == 0:
        outcome = "proved"
    elif ran.returncode not in (1, 2) or not claims:
        outcome = "failed"
    elif claims[0]["status"] == "refuted":
        shown = program.exists() and status_of(program) not in (0, None)
        outcome = "refuted" if shown and ("--constant-time" in words or status_of(program, "-DOLD") == 0) else "unconfirmed"
    else:
        outcome = "refused" if claims[0].get("refused") else "unknown"
    return Verdict(outcome, seconds, reason, ran.stderr)
