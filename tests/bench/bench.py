"""Measures the performance targets, as ratios within one run. Arguments choose parts; the exit status is 1 if a
target is missed. Run it on an idle machine."""
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from c_files import all_translated, one_line_change
from growth import FAMILIES
from nesting import nested_loops

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RELCERT_BUILD", ROOT / "build"))
RELCHECK, RELPROVE = BUILD / "relcheck", BUILD / "relprove"
CERTIFICATES = sorted((ROOT / "certs").glob("*.cert"))
CVC5 = ["cvc5", "--lang=smt2", "--incremental", "--full-saturate-quant", "--nl-ext-tplanes"]
PATIENCE = 300
missed: list[str] = []


@dataclass
class Cost:
    seconds: float
    megabytes: float  # of the process itself, or of its largest worker
    with_solvers: float


def peak_of(pid: int) -> float:
    """The most memory that the process itself, without its solvers, has held so far."""
    try:
        lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    except OSError:
        return 0
    return max((int(line.split()[1]) / 1024 for line in lines if line.startswith("VmHWM")), default=0)


def solvers_of(pid: int) -> list[int]:
    try:
        return [int(child) for task in Path(f"/proc/{pid}/task").iterdir() for child in (task / "children").read_text().split()]
    except OSError:
        return []


def workers_of(pid: int) -> list[int]:
    """The forks of a tool, and theirs."""
    def program(of: int) -> str:
        return os.path.realpath(f"/proc/{of}/exe")

    try:
        forks = [child for child in solvers_of(pid) if program(child) == program(pid)]
    except OSError:
        return []
    return forks + [worker for fork in forks for worker in workers_of(fork)]


def once(command: list[object], watch_memory: bool = False) -> Cost:
    start, peak, total = time.perf_counter(), 0.0, 0.0
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while watch_memory and process.poll() is None:
            peak = max(peak, *map(peak_of, [process.pid, *workers_of(process.pid)]))
            total = max(total, peak + sum(map(peak_of, solvers_of(process.pid))))
            time.sleep(0.001)
    if process.returncode:
        sys.exit(f"{' '.join(map(str, command[:6]))} ended with status {process.returncode}")
    return Cost(time.perf_counter() - start, peak, total)


def seconds(command: list[object], runs: int = 5) -> float:
    return min(once(command).seconds for _ in range(runs))


def in_turns(*commands: list[object], runs: int = 5) -> list[float]:
    """The commands take turns, so that a change in the machine's speed meets them all alike."""
    rounds = [[once(command).seconds for command in commands] for _ in range(runs)]
    return [min(times) for times in zip(*rounds)]


def time_to_verdict(source: Path, verdict: str, folder: Path, job_count: int) -> float:
    """For a file of one claim. Another verdict, or a timeout, would make the time meaningless."""
    command = [str(RELPROVE), str(source), "-o", str(folder / "out.cert"), "--json", f"-j{job_count}", "--timeout", str(PATIENCE)]
    start = time.perf_counter()
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    taken = time.perf_counter() - start
    if taken >= PATIENCE or [json.loads(line)["status"] for line in result.stdout.splitlines()] != [verdict]:
        sys.exit(f"{source.name} should end as {verdict} within {PATIENCE} s:\n{result.stdout}{result.stderr}")
    return taken


def costs_of(*commands: list[object], runs: int = 5) -> list[Cost]:
    """Memory is watched in a run of its own, since watching takes time."""
    watched = [once(command, watch_memory=True) for command in commands]
    return [Cost(time_, run.megabytes, run.with_solvers) for run, time_ in zip(watched, in_turns(*commands, runs=runs))]


def report(what: str, value: float, detail: str, at_most: float | None = None, at_least: float | None = None) -> None:
    met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    target = f"<= {at_most:g}" if at_most is not None else f">= {at_least:g}" if at_least is not None else ""
    print(f"{'    ' if not target else 'ok  ' if met else 'MISS'} {what:<52} {value:7.2f}  {target:<7} {detail}", flush=True)
    if not met:
        missed.append(what)


def generated(folder: Path, family: str, size: int) -> Path:
    source = folder / f"{family}_{size}.rel"
    source.write_text(FAMILIES[family](size))
    return source


def exported_queries(folder: Path) -> list[Path]:
    """One script for each query that relcheck asks: equal lemmas of one certificate count once."""
    once([RELCHECK, "--export-smt", folder / "queries", *CERTIFICATES])
    return sorted((folder / "queries").iterdir())


def checking(folder: Path) -> None:
    queries = exported_queries(folder)
    (folder / "all.smt2").write_text("(reset)\n".join(query.read_text() for query in queries))
    (folder / "trivial.smt2").write_text("(set-logic ALL)(assert false)(check-sat)\n")
    ours, bare = in_turns([RELCHECK, "-j1", *CERTIFICATES], [*CVC5, folder / "all.smt2"], runs=7)
    trivial = seconds([*CVC5, folder / "trivial.smt2"], 20)
    costs = {certificate.stem: costs_of([RELCHECK, "-j1", certificate])[0] for certificate in CERTIFICATES}
    slowest, largest = max(costs, key=lambda name: costs[name].seconds), max(costs, key=lambda name: costs[name].megabytes)
    stats = [json.loads(line) for line in subprocess.check_output([RELCHECK, "--json", "--stats", *CERTIFICATES], stderr=subprocess.DEVNULL).splitlines()]
    lemmas, quantified, nonlinear = (sum(one[key] for one in stats) for key in ("lemmas", "quantified", "nonlinear"))
    report("lemmas in certs/ that are quantifier-free, %", 100 - 100 * quantified / lemmas,
           f"{quantified} of {lemmas} quantified, {nonlinear} nonlinear, in {len(stats)} certificates", at_least=99)
    report("certs/ with one job / one bare cvc5", ours / bare, f"{ours:.2f} s, {bare:.2f} s, {len(queries)} queries", at_most=1.2)
    report("slowest certificate / a trivial cvc5 run", costs[slowest].seconds / trivial,
           f"{slowest}, {costs[slowest].seconds:.2f} s, {1000 * trivial:.1f} ms", at_most=150)
    report("the checker's own memory on certs/, MB", costs[largest].megabytes, largest, at_most=50)


def jobs(folder: Path) -> None:
    """One job replays while the other asks, so it matters how much of the work is the solver's: most, or less."""
    for family in ("array_routines", "many_procs", "conditionals"):
        source = generated(folder, family, 3000)
        once([RELPROVE, source])
        one, two = in_turns(*([RELCHECK, f"-j{count}", source.with_suffix(".cert")] for count in (1, 2)))
        report(f"one job / two jobs, {family} of 3,000", one / two, f"{one:.2f} s, {two:.2f} s", at_least=1.7)
    for family in ("array_routines", "conditionals"):
        one, two = in_turns(*([RELPROVE, f"-j{count}", generated(folder, family, 1000)] for count in (1, 2)), runs=3)
        report(f"proving, one job / two, {family} of 1,000", one / two, f"{one:.2f} s, {two:.2f} s")


def growth(folder: Path) -> None:
    for family in FAMILIES:
        sources = [generated(folder, family, size) for size in (100, 1000)]
        certificates = [source.with_suffix(".cert") for source in sources]
        proofs = costs_of(*([RELPROVE, source] for source in sources), runs=2)
        checks = costs_of(*([RELCHECK, "-j1", certificate] for certificate in certificates))
        figures = [{"proving time, s": proof.seconds, "proving memory, MB": proof.megabytes,
                    "checking time, s": check.seconds, "checking memory, MB": check.megabytes,
                    "certificate, kB": certificate.stat().st_size / 1000}
                   for proof, check, certificate in zip(proofs, checks, certificates)]
        for name, small in figures[0].items():
            report(f"{family}, 1,000 / 100: {name}", figures[1][name] / small, f"{small:.2f}, {figures[1][name]:.2f}", at_most=15)


def collections(folder: Path) -> None:
    for count in (1000, 10000):
        for i in range(count):
            (folder / str(count) / str(i // 500)).mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / "certs" / "factorial.cert", folder / str(count) / str(i // 500) / f"{i}.cert")
    few, many = costs_of([RELCHECK, folder / "1000"], [RELCHECK, folder / "10000"])
    report("10,000 certificates / 1,000: time", many.seconds / few.seconds, f"{few.seconds:.1f} s, {many.seconds:.1f} s", at_most=11)
    report("10,000 certificates / 1,000: memory with solvers", many.with_solvers / few.with_solvers,
           f"{few.with_solvers:.1f} MB, {many.with_solvers:.1f} MB", at_most=1.2)
    report("10,000 certificates / 1,000: the checker's own", many.megabytes / few.megabytes,
           f"{few.megabytes:.1f} MB, {many.megabytes:.1f} MB")


def search(folder: Path) -> None:
    times = [seconds([RELPROVE, source, "-o", folder / "out.cert"], 1) for source in sorted((ROOT / "tests/inputs/cases/auto").glob("*.rel"))]
    report("median time to prove a pair without hints, s", statistics.median(times), f"{len(times)} pairs, slowest {max(times):.2f} s", at_most=1)


def nesting(folder: Path) -> None:
    """As in growth, a ratio may be half as large again as that of the sizes."""
    sources = {depth: folder / f"nested_{depth}.rel" for depth in (0, 1, 2, 4, 8)}
    for depth, source in sources.items():
        source.write_text(nested_loops(depth))
    times = dict(zip(sources, in_turns(*([RELPROVE, "-j1", "--timeout", PATIENCE, source] for source in sources.values()), runs=3)))
    for depth, taken in times.items():
        report(f"a call in {depth} nested loops: proving time, s", taken, "")
    for depth in (1, 2, 4):
        report(f"nested loops, 8 / {depth}: proving time", times[8] / times[depth], "", at_most=1.5 * 8 / depth)


def plans(folder: Path) -> None:
    """No plan proves the first pair, so the search tries all that it has. It proves the second after a few."""
    for case, verdict, target in (("bench/no_plan", "unknown", 1.6), ("cases/search/true/skip_runs", "proved", None)):
        source = ROOT / "tests" / f"{case}.rel"
        one, two = map(min, zip(*([time_to_verdict(source, verdict, folder, count) for count in (1, 2)] for _ in range(5))))
        report(f"searching, one job / two, {source.stem}", one / two, f"{one:.2f} s, {two:.2f} s", at_least=target)


def refuting(folder: Path) -> None:
    taken = min(time_to_verdict(Path(__file__).with_name("late_difference.rel"), "refuted", folder, 2) for _ in range(3))
    report("time to refute late_difference, s", taken, "", at_most=1)


def c_files(folder: Path) -> None:
    files = [folder / "old.c", folder / "new.c"]
    for file, text in zip(files, one_line_change(5000)):
        file.write_text(text)
    [taken] = in_turns([RELPROVE, *files], runs=3)
    report("a one-line change in 5,000 lines of C: proof, s", taken, "", at_most=2)
    for file, lines in zip(files, (5000, 20000)):
        file.write_text(all_translated(lines))
    small, large = in_turns(*([BUILD / "relimport", file, file, "--function", "all", "--open-helpers"] for file in files), runs=3)
    report("translating C, 20,000 lines / 5,000", large / small, f"{small:.2f} s, {large:.2f} s", at_most=5)


def c_pairs(folder: Path) -> None:
    """Proving includes translating, and checking the certificate once."""
    certificate, proving, ratios = folder / "out.cert", [], []
    for old in sorted((ROOT / "tests/inputs/c/true").glob("*.old.c")):
        proving.append(seconds([RELPROVE, old, old.with_name(old.name.replace(".old.", ".new.")), "-o", certificate], 2))
        ratios.append(proving[-1] / seconds([RELCHECK, certificate], 3))
    report("median time to prove a C pair, s", statistics.median(proving), f"{len(proving)} pairs, slowest {max(proving):.2f} s", at_most=1)
    report("median of proving time / checking time, on those", statistics.median(ratios), f"greatest {max(ratios):.1f}", at_most=4)


PARTS: dict[str, Callable[[Path], None]] = {
    part.__name__: part for part in (checking, jobs, growth, collections, search, nesting, plans, refuting, c_files, c_pairs)}

if __name__ == "__main__":
    for chosen in sys.argv[1:] or PARTS:
        if chosen not in PARTS:
            sys.exit(f"there is no part {chosen}; there are: {', '.join(PARTS)}")
        with tempfile.TemporaryDirectory() as scratch:
            PARTS[chosen](Path(scratch))
    print(f"{len(missed)} targets missed" if missed else "all targets met")
    sys.exit(bool(missed))
