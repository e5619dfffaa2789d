"""Runs relprove on generated files whose claims are true, and says how each came out."""
import argparse
import json
import os
import subprocess
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RELCERT_BUILD", ROOT / "build"))
RELPROVE = BUILD.resolve() / "relprove"
PROVED, UNKNOWN, REFUTED, ILL_FORMED, CRASHED = OUTCOMES = ("proved", "unknown", "refuted", "ill-formed", "crashed")
BLAME = {REFUTED: "a fault of this tool, or of the refuter", ILL_FORMED: "a fault of this tool"}


@dataclass(frozen=True)
class Trial:
    name: str
    text: str
    rows: tuple[str, ...]  # of the table, in which it counts


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def options_parser(description: str, folder: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=positive, default=os.cpu_count(), help="files to prove at once (default: one for each core)")
    parser.add_argument("--timeout", type=positive, default=60, help="seconds for each file (default: 60)")
    parser.add_argument("--keep", type=Path, default=BUILD / "stability" / folder, metavar="FOLDER",
                        help="where each file that fails goes, with what relprove said (default: %(default)s)")
    parser.add_argument("--parse-only", action="store_true", help="prove nothing: only see that the files are well formed")
    return parser


def outcome_of(result: subprocess.CompletedProcess[str]) -> str:
    if result.returncode == 1:
        return REFUTED if any(json.loads(line)["status"] == "refuted" for line in result.stdout.splitlines()) else UNKNOWN
    return {0: PROVED, 2: ILL_FORMED}.get(result.returncode, CRASHED)


def attempt(trial: Trial, options: argparse.Namespace) -> tuple[str, str]:
    """The outcome, and what relprove said."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / f"{trial.name}.rel").write_text(trial.text, encoding="utf-8")
        flags = ["--statement"] if options.parse_only else ["--json", "-j1", "--timeout", str(options.timeout)]
        try:
            result = subprocess.run([str(RELPROVE), f"./{trial.name}.rel", *flags], cwd=folder, check=False,
                                    capture_output=True, encoding="utf-8", timeout=options.timeout + 60)
        except subprocess.TimeoutExpired:
            return CRASHED, "relprove did not stop at its timeout\n"
    return outcome_of(result), result.stderr


def run_trials(trials: list[Trial], options: argparse.Namespace) -> list[str]:
    """Their outcomes. Failures are printed as they come, and replace what an earlier run kept under the same names."""
    def run(trial: Trial) -> str:
        start = time.perf_counter()
        outcome, said = attempt(trial, options)
        kept = options.keep / f"{trial.name}.rel"
        for path, text in ((kept, trial.text), (kept.with_suffix(".txt"), said)):
            if outcome != PROVED:
                options.keep.mkdir(parents=True, exist_ok=True)
                path.write_text(text, encoding="utf-8")
            elif not options.parse_only:
                path.unlink(missing_ok=True)
        if outcome != PROVED:
            blame = f" ({BLAME[outcome]})" if outcome in BLAME else ""
            print(f"{outcome}{blame} after {time.perf_counter() - start:.1f} s: {kept}", flush=True)
        return outcome

    pool = ThreadPoolExecutor(options.jobs)
    try:
        return list(pool.map(run, trials))
    finally:
        pool.shutdown(cancel_futures=True)


def print_table(rows: list[str], trials: list[Trial], outcomes: list[str], options: argparse.Namespace) -> None:
    headings = ["files", "parsed" if options.parse_only else PROVED, *OUTCOMES[1:]]
    print(f"{f'seed {options.seed}':<26}" + "".join(f"{heading:>11}" for heading in headings))
    for row in [*rows, "all"]:
        counts = Counter(outcome for trial, outcome in zip(trials, outcomes) if row in (*trial.rows, "all"))
        print(f"{row:<26}{counts.total():>11}" + "".join(f"{counts[outcome]:>11}" for outcome in OUTCOMES))
