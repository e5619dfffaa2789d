"""Switches off each REQUIRE in checker/ in turn: some test must then fail. Also reports checker/'s line coverage.

A check that no test makes fail cannot be missed when it is off. So one run of all the tests finds which of them make
which checks fail, and only those are run again.
"""
import collections
import functools
import json
import os
import re
import subprocess
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
E2E = ROOT / "tests/e2e"
MIN_COVERAGE = 95
# With a limit switched off, a test may run out of time or memory. That counts as a failure.
LIMITS = ["prlimit", "--cpu=30", "--as=8000000000", "--core=0"]


def all_sites(build):
    sites = {site.decode() for file in build.rglob("*.o") for site in re.findall(rb"REQUIRE@[\w/.]+:\d+", file.read_bytes())}
    written = sum(file.read_text().count("REQUIRE(") for file in ROOT.glob("checker/**/*.c"))
    if len(sites) != written:
        sys.exit(f"checker/ has {written} checks, but the build has {len(sites)}")
    return sorted(sites, key=lambda site: (site.split(":")[0], int(site.split(":")[1])))


def flattened(suite):
    return [test for part in suite for test in flattened(part)] if isinstance(suite, unittest.TestSuite) else [suite]


def end_to_end_tests():
    """Those that give the tools bad certificates or solvers, or run relcheck's options."""
    sys.dont_write_bytecode = True
    found = flattened(unittest.defaultTestLoader.discover(str(E2E)))
    return [test.id() for test in found if test.id().startswith(("test_relcheck.", "test_collections.", "test_fuzz.Limits"))]


def run_test(build, test, limits=(), **settings):
    """A test is ("unit", suite), ("unit", suite, case) or ("e2e", id)."""
    settings = {**os.environ, "RELCERT_BUILD": str(build), "PYTHONPATH": str(E2E), "CK_DEFAULT_TIMEOUT": "600",
                "CK_VERBOSITY": "verbose", **dict(zip(("CK_RUN_SUITE", "CK_RUN_CASE"), test[1:])), **settings}
    command = [build / "unit-tests"] if test[0] == "unit" else [sys.executable, "-B", "-m", "unittest", test[1]]
    return subprocess.run([*limits, *command], cwd=ROOT, env=settings, capture_output=True, text=True,
                          errors="replace", check=False)


def tests_by_site(build):
    """The tests that make each check fail, the quick ones first."""
    log, tests = build / "checks.log", collections.defaultdict(set)
    suites = [name for file in sorted(ROOT.glob("tests/unit/*_test.c"))
              for name in re.findall(r'suite_create\("(.*?)"', file.read_text())]
    for test in [("unit", name) for name in suites] + [("e2e", name) for name in end_to_end_tests()]:
        log.write_text("")
        result = run_test(build, test, RELCERT_CHECK_LOG=str(log))
        if result.returncode != 0:
            sys.exit(f"{test} fails with every check on")
        cases = {function: case for case, function in re.findall(r":P:(.*?):(\w+):\d+:", result.stdout)}
        for line in log.read_text().splitlines():
            site, function = line.split("\t")
            tests[site].add((*test, cases[function]) if function in cases else test)
    return {site: sorted(found, key=lambda test: (test[0] != "unit", -len(test), sum(test in other for other in tests.values()), test))
            for site, found in tests.items()}


@functools.cache
def passes(build, test, off):
    """The lines of these runs are not counted."""
    return run_test(build, test, LIMITS, RELCERT_CHECK_OFF=off, GCOV_PREFIX=os.devnull, GCOV_ERROR_FILE=os.devnull).returncode == 0


def report_coverage(build):
    total = reached = 0
    for notes in sorted(build.rglob("*.gcno")):
        counts = json.loads(subprocess.run(["gcov", "--json-format", "--stdout", notes], cwd=ROOT, capture_output=True,
                                           check=True).stdout)
        for file in counts["files"]:
            if re.fullmatch(r"checker/.*\.c", file["file"]):
                lines = {line["line_number"] for line in file["lines"]}
                missed = sorted(lines - {line["line_number"] for line in file["lines"] if line["count"]})
                total, reached = total + len(lines), reached + len(lines) - len(missed)
                if missed:
                    print(f"not reached: {file['file']}: {' '.join(map(str, missed))}")
    print(f"{reached} of {total} lines reached: {100 * reached / total:.1f}%", flush=True)
    return 100 * reached >= MIN_COVERAGE * total


def main(build):
    sites = all_sites(build)
    for counts in build.rglob("*.gcda"):
        counts.unlink()
    tests = tests_by_site(build)
    covered = report_coverage(build)
    missed = 0
    for site in sites:
        if not any(passes(build, test, "") and not passes(build, test, site) for test in tests.get(site, ())):
            missed += 1
            print(f"{site.split('@')[1]}: {'no test fails without it' if site in tests else 'no test makes it fail'}", flush=True)
    print(f"{len(sites) - missed} of {len(sites)} checks make a test fail when they are off")
    return missed > 0 or not covered


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
