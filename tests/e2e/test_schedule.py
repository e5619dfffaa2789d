"""How relprove shares its jobs and its time among claims and attempts."""
import os
import re
import signal
import subprocess
from pathlib import Path

from fixtures import MockSolver, is_running, wait_until
from tools import RELCHECK, RELPROVE, ROOT, ToolTest, json_lines, run

EASY = "proc easy(a: int) returns (r: int) ensures r > a { r := a + 1; }\n"
# cvc5 is asked about a lemma with a division while the attempt waits, so a mock that hangs holds the attempt up.
HALVES = "proc halves(a: int) returns (r: int) requires a > 0 ensures r < a { r := a / 2; }\n"


def children(pid):
    return [int(child) for task in Path(f"/proc/{pid}/task").iterdir() for child in (task / "children").read_text().split()]


def parent(pid):
    return int(re.search(r"PPid:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1])


class Schedule(ToolTest):
    def test_the_certificate_does_not_depend_on_the_jobs(self):
        many = self.write("many.rel", "".join(
            f"proc p{i}(a: int) returns (r: int) requires a > 0 ensures r > a {{ r := {f'p{i - 3}(a)' if i > 2 else 'a + 1'};"
            + (" var i: int; while i < a { r := r + i; i := i + 1; }" if i % 7 == 0 else " r := r * r;") + " }\n" for i in range(20)))
        cases = ROOT / "tests" / "inputs" / "cases"
        for source in many, cases / "auto/split_at_secret.rel", cases / "procs/even_odd.rel", cases / "procs/boxed_factorial.rel":
            with self.subTest(source.name):
                made = [run(RELPROVE, source, "-o", "-", "-j", jobs, encoding=None) for jobs in (1, 2, 5)]
                self.assertStatus(made[0], 0)
                self.assertEqual({result.stdout for result in made}, {made[0].stdout})

    def test_a_claim_that_hangs_leaves_time_for_later_ones(self):
        source = self.write("two.rel", HALVES + EASY + "proc wrong(a: int) returns (r: int) ensures r > a { r := a; }")
        result = run(RELPROVE, source, "--json", "-j1", "--timeout", "6", env=MockSolver(self.folder, "hang-alone").env)
        self.assertStatus(result, 1)
        halves, easy, wrong = json_lines(result)
        self.assertEqual([halves["status"], easy["status"], wrong["status"]], ["unknown", "proved", "refuted"])
        self.assertEqual(halves["obligation"], "timed out after 6 s at halves: postcondition, line 1")

    def test_a_timeout_shows_the_furthest_failure(self):
        source = self.write("late.rel", """proc half(n: int) returns (r: int) requires n >= 0 ensures r <= n
            { var i: int;
              while i < n { r := i / 2; i := i + 1; } }""")
        result = run(RELPROVE, source, "--json", "-j1", "--timeout", "4", env=MockSolver(self.folder, "hang-alone").env)
        half, = json_lines(result)
        self.assertRegex(half["obligation"], r"^timed out after 4 s at half: invariant kept, line 3")
        self.assertIn('cannot show "postcondition"', half["report"])
        self.assertIn(half["report"], result.stderr)

    def test_a_crash_is_reported(self):
        mock = MockSolver(self.folder, "hang-alone", "unknown")
        with subprocess.Popen([RELPROVE, self.write("x.rel", HALVES), "-j1"], env=mock.env, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, text=True) as process:
            wait_until(lambda: mock.pids("ask"))
            os.kill(parent(mock.pids("ask")[0]), signal.SIGKILL)
            _, errors = process.communicate()
        self.assertEqual(process.returncode, 3)
        self.assertIn("Z3 or the prover crashed", errors)
        self.assertFalse((self.folder / "x.cert").exists())

    def test_no_worker_outlives_relprove(self):
        mock = MockSolver(self.folder, "hang-alone")
        with subprocess.Popen([RELPROVE, self.write("x.rel", HALVES), "-j1"], env=mock.env, stdout=subprocess.DEVNULL) as process:
            wait_until(lambda: mock.pids("ask"))
            worker = parent(mock.pids("ask")[0])
            nursery = parent(worker)
            self.assertIn(nursery, children(process.pid))
            process.kill()
        wait_until(lambda: not is_running(worker) and not is_running(nursery) and mock.all_gone())

    def test_only_one_claim(self):
        source = self.write("some.rel", EASY + """proc wrong(a: int) returns (r: int) ensures r > a { r := a; }
            proc twice(a: int) returns (r: int) ensures r > a + 1 { r := easy(a); r := easy(r); }""")
        result = run(RELPROVE, source, "--only", "twice", "--json")
        self.assertStatus(result, 0)
        self.assertEqual([(line["claim"], line["status"], line["checked"]) for line in json_lines(result)], [("twice", "proved", True)])
        self.assertStatus(run(RELPROVE, source, "--only", "wrong"), 1)
        self.assertEqual(list(self.folder.iterdir()), [source])
        result = run(RELPROVE, source, "--only", "thrice")
        self.assertStatus(result, 2)
        self.assertIn("no claim named 'thrice'; its claims are easy, wrong, twice", result.stderr)
        self.assertStatus(run(RELPROVE, source, "--only", "twice", "-o", self.folder / "x.cert"), 2)

    def test_a_callee_declared_later_is_proved_once(self):
        source = self.write("order.rel", "proc outer(a: int) returns (r: int) ensures r > a { r := easy(a); }\n" + EASY)
        self.assertStatus(run(RELPROVE, source), 0)
        verdict, = json_lines(run(RELCHECK, "--json", "--stats", source.with_suffix(".cert")))
        self.assertEqual(verdict["rules"]["Link"], 2)


class Layers(ToolTest):
    def test_includes_go_one_way(self):
        order = ["smt", "derive/base", "derive/path", "derive/walk", "derive/job", "derive/claim", "schedule", "cli"]
        for rank, layer in enumerate(order):
            files = list((ROOT / "prover" / layer).rglob("*.[ch]"))
            self.assertTrue(files, layer)
            for file in files:
                for later in order[rank + 1:]:
                    self.assertNotIn(f'#include "prover/{later}/', file.read_text(), file)
