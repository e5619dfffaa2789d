"""Edits proved cases in ways that keep their meaning, and proves them again. The exit status is 1 unless at least 99% are
proved, and all that only gained unused declarations or new names, and none is ill-formed, refuted or a crash."""
import argparse
import subprocess
import sys
from pathlib import Path
from random import Random
from typing import Callable

from assertions import with_assertion
from names import renamed
from order import reordered
from subformulas import with_named_subformula
from syntax import Source, read_with_includes, words_of
from trials import PROVED, RELPROVE, ROOT, UNKNOWN, Trial, options_parser, positive, print_table, run_trials
from unused import with_unused

KINDS: dict[str, Callable[[Source, Random], str]] = {
    "unused": with_unused, "rename": renamed, "reorder": reordered, "assert": with_assertion, "name": with_named_subformula}
ALWAYS = ("unused", "rename")
CASES = [ROOT / "certs", ROOT / "tests/cases/proved", *(ROOT / "tests/inputs/cases" / group for group in ("core", "heap", "procs", "auto"))]
SEARCH_CASES = ROOT / "tests/cases/search/true"
TRIES = 5


def read_options() -> argparse.Namespace:
    parser = options_parser(__doc__, "edits")
    parser.add_argument("paths", nargs="*", type=Path, default=CASES, help="proved files, or folders of them, in place of the usual ones")
    parser.add_argument("--search", action="store_true", help="add tests/cases/search/true")
    parser.add_argument("--kinds", default=",".join(KINDS), type=lambda text: text.split(","), help="default: %(default)s")
    parser.add_argument("--rounds", type=positive, default=1, help="edits of each kind for each case (default: 1)")
    parser.add_argument("--sample", type=positive, help="prove only so many edits of each kind")
    options = parser.parse_args()
    for kind in options.kinds:
        if kind not in KINDS:
            parser.error(f"there is no kind {kind}; there are: {', '.join(KINDS)}")
    return options


def read_cases(paths: list[Path]) -> dict[str, Source]:
    cases = {}
    for path in paths:
        files = sorted(path.glob("*.rel")) if path.is_dir() else [path]
        if not files:
            sys.exit(f"{path} has no .rel file")
        for file in files:
            name = f"{file.resolve().parent.name}-{file.stem}"
            if name in cases:
                sys.exit(f"{file}: a case called {name} has been given already")
            parsed = subprocess.run([RELPROVE, "--statement", file.resolve()], capture_output=True, encoding="utf-8", check=False)
            if parsed.returncode:
                sys.exit(f"{file} cannot be edited, since relprove rejects it as it is:\n{parsed.stderr}")
            try:
                cases[name] = Source(read_with_includes(file, set()))
            except SyntaxError as error:
                sys.exit(f"{file} has syntax that tests/stability/syntax.py does not know: {error}")
    return cases


def edits_of(kind: str, cases: dict[str, Source], options: argparse.Namespace) -> list[Trial]:
    """Each depends only on the seed, the kind, the case and the round. One that changes no token, or repeats another, is none."""
    trials = []
    for case, source in cases.items():
        seen = {words_of(source.text)}
        for round_ in range(1, options.rounds + 1):
            name = f"{case}-{kind}-{options.seed}-{round_}"
            random = Random(name)
            for _ in range(TRIES):
                text = KINDS[kind](source, random)
                if (words := words_of(text)) not in seen:
                    seen.add(words)
                    trials.append(Trial(name, text, (kind,)))
                    break
    if unchanged := len(cases) * options.rounds - len(trials):
        print(f"{kind}: {unchanged} of {len(cases) * options.rounds} found nothing new to change, and do not count")
    return Random(f"{kind}-{options.seed}").sample(trials, min(options.sample, len(trials))) if options.sample else trials


def main() -> int:
    options = read_options()
    cases = read_cases(options.paths + [SEARCH_CASES] * options.search)
    trials = [trial for kind in options.kinds for trial in edits_of(kind, cases, options)]
    if not trials:
        sys.exit("there is no edit to try")
    outcomes = run_trials(trials, options)
    print_table(options.kinds, trials, outcomes, options)
    failures = [(trial, outcome) for trial, outcome in zip(trials, outcomes) if outcome != PROVED]
    met = 100 * len(failures) <= len(trials) and all(outcome == UNKNOWN and trial.rows[0] not in ALWAYS for trial, outcome in failures)
    if not options.parse_only:
        print(f"{100 - 100 * len(failures) / len(trials):.1f}% proved: the target is {'met' if met else 'missed'}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
