"""Measures relprove on the string functions of three C libraries, and prints the tables of docs/real-code.md.

The status is 1 if a verdict is wrong or a tool fails. A missed target is only reported.
"""
import argparse
import json
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from libraries import Libraries
from respell import Copy
from verdicts import BUILD, Verdict, decide

FRESH = Path(__file__).resolve().parents[1] / "cases/c-pairs"


@dataclass
class Case:
    group: str
    name: str
    words: list[str]
    right: tuple[str, ...]  # the outcomes that settle it


Results = list[tuple[Case, Verdict]]
Wanted = Callable[[str], bool]


def written(path: Path, text: str) -> str:
    path.write_text(text, encoding="latin-1")
    return str(path)


# ---- The parts


def pairs(libraries: Libraries, folder: Path, wanted: Wanted) -> Iterator[Case]:
    for name, library in libraries.pairs():
        if wanted(name):
            files = [written(folder / f"{name}.{side}.c", libraries.standalone(side, name)) for side in ("newlib", library)]
            yield Case(f"newlib against {library}", name, [*files, "--function", f"lib_{name}"], ("proved", "refuted"))


def constant_time(libraries: Libraries, folder: Path, wanted: Wanted) -> Iterator[Case]:
    for name, secrets, right in [("timingsafe_bcmp", "b1,b2", "proved"), ("timingsafe_memcmp", "b1,b2", "proved"), ("memcmp", "m1,m2", "refuted")]:
        if wanted(name):
            file = written(folder / f"{name}.newlib.c", libraries.standalone("newlib", name))
            yield Case("constant time", name, [file, "--constant-time", f"lib_{name}", "--secret", secrets], (right,))


def copies(libraries: Libraries, folder: Path, wanted: Wanted) -> Iterator[Case]:
    """A function counts as translated if it is not refused when its file is compared with itself."""
    for path in libraries.newlib_files:
        if not wanted(path.stem):
            continue
        text = libraries.with_newlib_headers(path)
        old = written(folder / f"{path.stem}.whole.c", text)
        read = subprocess.run([str(BUILD / "relimport"), "--json", old, old], capture_output=True, text=True, errors="replace", check=False)
        if "no external function" in read.stderr:
            continue
        if read.returncode != 0:
            sys.exit(f"relimport cannot read {path.name}:\n{read.stderr}")
        copy = Copy(text)
        new = written(folder / f"{path.stem}.respelt.c", copy.text)
        for claim in json.loads(read.stdout)["claims"]:
            if not claim.get("refusals"):
                group = "copies, file with loops" if copy.loops else "copies, file without loops"
                yield Case(group, claim["text"], [old, new, "--function", claim["text"]], ("proved",))


def refactorings(_libraries: Libraries, _folder: Path, wanted: Wanted) -> Iterator[Case]:
    for kind, group, right in [("new", "refactorings", "proved"), ("false", "false twins", "refuted")]:
        for old in sorted(FRESH.glob("*.old.c")):
            name = old.name.removesuffix(".old.c")
            if wanted(name):
                yield Case(group, name, [str(old), str(FRESH / f"{name}.{kind}.c")], (right,))


PARTS = {"pairs": pairs, "constant-time": constant_time, "copies": copies, "refactorings": refactorings}

# ---- The tables


def is_wrong(case: Case, verdict: Verdict) -> bool:
    said = "refuted" if verdict.outcome == "unconfirmed" else verdict.outcome
    return said not in (*case.right, "unknown", "refused")


def print_table(head: list[str], rows: list[list[object]]) -> None:
    print()
    for row in [head, ["---"] * len(head), *rows]:
        print("| " + " | ".join(map(str, row)) + " |")


def print_tables(results: Results) -> None:
    groups = {case.group: [result for result in results if result[0].group == case.group] for case, _ in results}
    outcomes = ["proved", "refuted", "unknown", "refused"]
    outcomes += sorted({verdict.outcome for _, verdict in results} - set(outcomes))
    counts: list[list[object]] = []
    names: list[list[object]] = []
    for group, members in groups.items():
        times = [verdict.seconds for case, verdict in members if verdict.outcome in case.right]
        counts.append([group, len(members), *[sum(verdict.outcome == outcome for _, verdict in members) for outcome in outcomes],
                       f"{statistics.median(times):.1f} s" if times else ""])
        for outcome in outcomes:
            # Where every case should have one outcome, only the misses are named.
            cases = [case for case, verdict in members if verdict.outcome == outcome]
            if cases and any(case.right != (outcome,) for case, _ in members):
                names.append([group, outcome, " ".join(f"`{case.name}`" for case in cases)])
    print_table(["set", "claims", *outcomes, "median time to decide"], counts)
    if names:
        print_table(["set", "outcome", "functions"], names)


def print_targets(results: Results) -> None:
    def settled(group: str) -> list[bool]:
        return [verdict.outcome in case.right for case, verdict in results if case.group.startswith(group)]

    decided, timed, copied = settled("newlib against"), settled("constant time"), settled("copies")
    confirmed = [verdict.outcome == "refuted" for _, verdict in results if verdict.outcome in ("refuted", "unconfirmed")]
    targets = [("At least 20 pairs are decided, of at least 25.", decided, sum(decided) >= 20 and len(decided) >= 25),
               ("Every refutation is confirmed by its reproducer.", confirmed, all(confirmed)),
               ("Both `timingsafe_` functions are proved constant-time, and `memcmp` is refuted.", timed, all(timed)),
               ("At least 95% of the copies are proved.", copied, 100 * sum(copied) >= 95 * len(copied))]
    print_table(["target", "measured", "result"], [[target, f"{sum(done)} of {len(done)} ({sum(done) / len(done):.0%})", "met" if met else "**missed**"]
                                                   for target, done, met in targets if done])


# ---- Running


def measure(case: Case, timeout: float, scratch: Path, keep: Path | None) -> Verdict:
    verdict = decide(case.words, timeout, scratch)
    print(f"{case.group:27} {case.name:20} {verdict.outcome:11} {verdict.seconds:5.1f} s  {verdict.reason[:100]}".rstrip(), file=sys.stderr)
    if is_wrong(case, verdict):
        print(f"WRONG: relprove {shlex.join(case.words)}\n{verdict.report}", file=sys.stderr)
    if keep:
        with (keep / "commands").open("a") as commands:
            print(f"relprove {shlex.join(case.words)}  # {verdict.outcome}", file=commands)
        (keep / f"{case.name}.{case.group.replace(',', '').replace(' ', '-')}.txt").write_text(verdict.report)
    return verdict


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", metavar="PART|NAME", help=f"parts ({', '.join(PARTS)}), and names of files without .c; by default all")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each claim (default 10)")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the inputs and reports there, and the command lines in FOLDER/commands")
    options = parser.parse_intermixed_args()
    names = {word for word in options.words if word not in PARTS}
    parts = [part for part in PARTS if part in options.words] or list(PARTS)
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        folder = options.keep.resolve() if options.keep else scratch
        folder.mkdir(parents=True, exist_ok=True)
        libraries = Libraries(scratch)
        for name in sorted(names):
            if name not in libraries.names and not (FRESH / f"{name}.old.c").exists():
                parser.error(f"no part or file is called {name}")
        results = [(case, measure(case, options.timeout, scratch, options.keep))
                   for part in parts for case in PARTS[part](libraries, folder, lambda name: not names or name in names)]
    if not results:
        parser.error("those parts have no claim about those files")
    print_tables(results)
    if not names:
        print_targets(results)
    return int(any(is_wrong(*result) for result in results))


if __name__ == "__main__":
    sys.exit(main())
