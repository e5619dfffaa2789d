"""Runs relprove on random program pairs.

What it proves must survive a thorough search for a counterexample, and a pair that is true by construction must not
be refuted. relprove looks for a counterexample before it tries a proof, which would hide a faulty kernel, so each
refuted pair also goes to a prover that does not look: the checker must accept nothing from it.
"""
import argparse
import collections
import json
import re
import resource
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from programs import random_pair

FAILURES = ("UNSOUND", "TRUE BUT REFUTED", "CRASH", "KERNEL REFUSED", "ILL FORMED")


def limited(seconds, *command):
    """The limit is on processor time, so that a busy machine changes no verdict."""
    return subprocess.run([str(word) for word in command], capture_output=True, text=True, check=False,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds + 1)))


def prove(prover, source, seconds):
    """The outcome, and the prover's words on it."""
    result = limited(seconds, prover, source, "--json", "-j", "1", "-o", source.with_suffix(".cert"))
    refusal = re.search(r"the kernel refused.*|the checker refuses.*|cvc5 did not confirm the proof.*", result.stderr)
    if refusal:
        return "KERNEL REFUSED", refusal.group()
    if result.returncode in (-signal.SIGXCPU, -signal.SIGKILL):
        return "out of time", ""
    if result.returncode not in (0, 1):
        return "ILL FORMED" if result.returncode == 2 else "CRASH", f"status {result.returncode}: {result.stderr[:200]}"
    statuses = {json.loads(line)["status"] for line in result.stdout.splitlines()}
    return "proved" if result.returncode == 0 else "refuted" if "refuted" in statuses else "unknown", result.stderr


def judge(options, source, true):
    outcome, words = prove(options.build / "relprove", source, options.seconds)
    if outcome == "proved":
        search = limited(60, options.build / "fuzz/harness", "survive", source)
        if search.returncode != 0:
            return "UNSOUND" if search.returncode == 1 else "CRASH", search.stdout + search.stderr
    if outcome == "refuted" and true:
        return "TRUE BUT REFUTED", words
    if outcome == "refuted":
        blind, words = prove(options.build / "fuzz/blind-prover", source, 1)
        if blind == "proved" or blind in FAILURES:
            return "UNSOUND" if blind == "proved" else blind, words
    return outcome, words


def reduced(options, source, outcome):
    """Drops runs of lines for as long as the outcome stays."""
    lines = source.read_text().splitlines(keepends=True)
    for width in (8, 5, 3, 1, 3, 2, 1):
        for at in reversed(range(len(lines))):
            shorter = lines[:at] + lines[at + width:]
            source.write_text("".join(shorter))
            if judge(options, source, False)[0] == outcome:
                lines = shorter
    return "".join(lines)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("count", type=int)
    parser.add_argument("--first", type=int, default=1, help="the first seed")
    parser.add_argument("--seconds", type=int, default=3, help="of processor time for one proof")
    parser.add_argument("--reduce", action="store_true", help="make failing files small")
    parser.add_argument("--verbose", action="store_true", help="print every outcome")
    options = parser.parse_args()
    counts = collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "pair.rel"
        for seed in range(options.first, options.first + options.count):
            pair = random_pair(seed)
            source.write_text(pair.text)
            outcome, words = judge(options, source, pair.true)
            kind = "true" if pair.true else "spoilt"
            counts[kind, outcome] += 1
            if outcome in FAILURES:
                kept = options.build / f"fuzz/pair-{seed}.rel"
                reducible = options.reduce and outcome in ("UNSOUND", "CRASH", "KERNEL REFUSED")
                kept.write_text(reduced(options, source, outcome) if reducible else pair.text)
                print(f"{kept}: {outcome}: {words}", flush=True)
            elif options.verbose:
                print(seed, kind, outcome, flush=True)
    for (kind, outcome), count in sorted(counts.items()):
        print(f"{count} {kind} pairs: {outcome}")
    return any(outcome in FAILURES for _, outcome in counts)


if __name__ == "__main__":
    sys.exit(main())
