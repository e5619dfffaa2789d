"""relprove's command line: statuses, the certificate file, stopping, and a cvc5 that does not agree."""
import json
import os
import resource
import signal
import stat
import subprocess
import unittest

from fixtures import DOUBLE, FALSE, SEVERAL, MockSolver, certificate, on_terminal, wait_until
from tools import RELCHECK, RELPROVE, ToolTest, json_lines, run


class Proving(ToolTest):
    def setUp(self):
        super().setUp()
        self.source = self.write("work/x.rel", SEVERAL)
        self.cert = self.write("work/x.cert", "older")

    def assertUntouched(self):
        self.assertEqual(self.cert.read_text(), "older")
        self.assertEqual(sorted(os.listdir(self.cert.parent)), ["x.cert", "x.rel"])

    def test_writes_the_same_bytes_whatever_the_jobs_and_the_path(self):
        self.cert.chmod(0o640)
        for jobs in 1, 3:
            result = run(RELPROVE, self.source, "--json", "-j", jobs)
            self.assertStatus(result, 0)
            self.assertEqual([(line["claim"], line["status"], line["checked"]) for line in json_lines(result)],
                             [(name, "proved", True) for name in ("doubles", "next", "back")])
            self.assertEqual(self.cert.read_bytes(), certificate(SEVERAL))
        self.assertEqual(stat.S_IMODE(self.cert.stat().st_mode), 0o640)
        self.assertStatus(run(RELCHECK, self.cert), 0)

    def test_the_verdict_says_which_runs_are_covered(self):
        theorem = "proc p(n: u8) returns (r: u8) { r := n + 1; } theorem t (p | p) requires agree(n) ensures agree(r) "
        for clause, words in ("refines", "if the left run ends without a fault"), ("unless either faults", "unless either faults"):
            self.source.write_text(f"{theorem}{clause};")
            self.assertIn(words, run(RELPROVE, self.source).stdout)
            covers = json_lines(run(RELPROVE, self.source, "--json"))[0]["covers"]
            self.assertIn(words, covers)
            self.assertIn(json.dumps(covers), run(RELCHECK, self.cert, "--json").stdout)

    def test_a_false_claim_leaves_the_older_certificate(self):
        self.source.write_text(DOUBLE + FALSE)
        result = run(RELPROVE, self.source, "--json")
        self.assertStatus(result, 1)
        proved, wrong = json_lines(result)
        self.assertEqual((proved["status"], proved["checked"]), ("proved", True))
        self.assertIn(wrong["status"], ("refuted", "unknown"))
        self.assertIn("x.rel:5:", result.stderr)
        self.assertUntouched()

    def test_a_full_disk_leaves_the_older_certificate(self):
        result = run(RELPROVE, self.source, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50)))
        self.assertStatus(result, 3)
        self.assertIn("cannot write", result.stderr)
        self.assertUntouched()

    def test_an_output_that_cannot_be_written(self):
        for output in self.folder, self.folder / "absent/x.cert", self.cert / "x.cert", "/dev/full":
            with self.subTest(output):
                result = run(RELPROVE, self.source, "-o", output)
                self.assertStatus(result, 3)
                self.assertIn(f"cannot write {output}", result.stderr)

    def test_links_and_pipes_are_written_through(self):
        link, pipe = self.folder / "link", self.folder / "pipe"
        link.symlink_to(self.cert)
        self.assertStatus(run(RELPROVE, self.source, "-o", link), 0)
        self.assertTrue(link.is_symlink())
        self.assertEqual(self.cert.read_bytes(), certificate(SEVERAL))
        os.mkfifo(pipe)
        with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
            self.assertStatus(run(RELPROVE, self.source, "-o", pipe), 0)
            self.assertEqual(reader.read(), certificate(SEVERAL))

    def test_never_overwrites_a_source(self):
        link = self.folder / "link"
        link.symlink_to(self.source)
        outer = self.write("outer.rel", 'include "work/x.rel";\n')
        for source, output in (self.source, self.source), (self.source, link), (outer, self.source):
            self.assertStatus(run(RELPROVE, source, "-o", output), 2)
        with self.source.open() as source:
            self.assertStatus(run(RELPROVE, "-", "-o", self.source, stdin=source), 2)
        self.assertEqual(self.source.read_text(), SEVERAL)

    def test_bad_usage_is_named(self):
        for words, cause in [(["--bogus"], "--bogus"), (["-o"], "-o needs"), (["-o", ""], "-o needs"),
                             (["--timeout", "0"], "--timeout"), (["-j", "many"], "-j"), (["second.rel"], "second.rel"),
                             (["--steps", "5"], "--run"), (["--statement", "--run", "add"], "choose one"),
                             (["--statement", "-o", "y"], "proves nothing"), (["-o", "-", "--json"], "in use")]:
            with self.subTest(words):
                result = run(RELPROVE, self.source, *words)
                self.assertStatus(result, 2)
                self.assertIn(cause, result.stderr)
        self.assertStatus(run(RELPROVE), 2)
        self.assertStatus(run(RELPROVE, self.folder / "absent.rel"), 2)
        self.assertEqual(on_terminal(RELPROVE, self.source, "-o", "-")[0], 2)
        self.assertUntouched()

    def test_the_statement_and_a_run_need_no_solver(self):
        env = {"PATH": str(self.folder)}
        self.assertIn("theorem doubles", run(RELPROVE, "--statement", self.source, env=env).stdout)
        result = run(RELPROVE, self.source, "--run", "add", "n=-21", env=env)
        self.assertStatus(result, 0)
        self.assertIn("-42", result.stdout)
        self.assertUntouched()

    def test_nothing_is_proved_without_cvc5(self):
        cases = [({"PATH": str(self.folder)}, "cannot be run")]
        cases += [(MockSolver(self.folder, behaviour).env, cause)
                  for behaviour, cause in [("die", "died"), ("error", "boom"), ("unknown", "unknown")]]
        for env, cause in cases:
            with self.subTest(cause):
                result = run(RELPROVE, self.source, "--json", env=env)
                self.assertIn(result.returncode, (1, 3) if cause == "unknown" else (3,))
                self.assertEqual([line["status"] for line in json_lines(result)], ["unknown"] * 3)
                self.assertIn(cause, result.stderr)
                self.assertUntouched()

    def test_proves_again_with_care_if_cvc5_does_not_confirm_a_lemma(self):
        result = run(RELPROVE, self.source, "--json", "-j1", env=MockSolver(self.folder, "unknown", "unsat").env)
        self.assertStatus(result, 0)
        self.assertEqual([line["status"] for line in json_lines(result)], ["proved"] * 3)
        self.assertStatus(run(RELCHECK, self.cert), 0)

    def test_names_the_lemma_that_cvc5_does_not_confirm(self):
        result = run(RELPROVE, self.source, "--json", "-j1", env=MockSolver(self.folder, "weak").env)
        self.assertStatus(result, 1)
        self.assertRegex(result.stderr, r'Z3 proves the lemma ".*line \d+.*", but cvc5 does not confirm it, whole or in parts')
        self.assertEqual([line["status"] for line in json_lines(result)], ["unknown"] * 3)
        self.assertUntouched()

    def test_a_timeout_stops_everything(self):
        mock = MockSolver(self.folder, "hang")
        result = run(RELPROVE, self.source, "--json", "--timeout", "2", env=mock.env)
        self.assertStatus(result, 1)
        self.assertEqual(len(json_lines(result)), 3)
        self.assertIn("timed out after 2 s", json_lines(result)[-1]["obligation"])
        wait_until(mock.all_gone)
        self.assertUntouched()

    def test_a_signal_stops_everything(self):
        for number, behaviours in (signal.SIGINT, ["hang"]), (signal.SIGTERM, ["hang"] * 2), (signal.SIGKILL, ["hang-alone"]):
            with self.subTest(number):
                mock = MockSolver(self.folder, *behaviours)
                with subprocess.Popen([RELPROVE, self.source], env=mock.env, stdout=subprocess.PIPE,
                                      stderr=subprocess.DEVNULL, text=True) as process:
                    try:
                        wait_until(lambda: mock.pids("ask"))
                    finally:
                        process.send_signal(number)
                    output = process.stdout.read()
                if number != signal.SIGKILL:
                    self.assertEqual(process.returncode, 1)
                    self.assertIn(": unknown (interrupted", output)  # which claims are still open is a matter of timing
                wait_until(mock.all_gone)
                self.assertUntouched()

    def test_without_a_certificate_a_proof_is_still_confirmed(self):
        source = self.write("two.rel", "proc good(a: int) returns (r: int) ensures r > a { r := a + 1; }\n"
                                       "proc bad(a: int) returns (r: int) ensures r > a { r := a; }")
        good, bad = json_lines(run(RELPROVE, source, "--json", env=MockSolver(self.folder, "unknown", "unsat").env))
        self.assertEqual((good["status"], bad["status"]), ("unknown", "refuted"))
        self.assertIn('cvc5 does not confirm the lemma "postcondition, line 1"', good["obligation"])

    def test_a_false_lemma_is_reported_in_a_file_without_claims(self) -> None:
        result = run(RELPROVE, self.write("lemma.rel", "lemma wrong(a: int) ensures a > 0;"))
        self.assertStatus(result, 1)
        self.assertRegex(result.stderr, r"lemma.rel:1:\d+: error: lemma wrong is not proved")

    def test_only_leaves_standard_output_to_the_verdicts(self) -> None:
        with self.source.open() as source:
            result = run(RELPROVE, "-", "--only", "doubles", stdin=source)
        self.assertStatus(result, 0)
        self.assertIn("theorem doubles: proved", result.stdout)

    def test_stops_while_it_waits_for_input(self):
        with subprocess.Popen([RELPROVE, "-", "-o", self.cert, "--timeout", "0.1"], stdin=subprocess.PIPE,
                              stderr=subprocess.PIPE, text=True) as process:
            self.assertEqual(process.wait(60), 1)
            self.assertIn("reading the file", process.stderr.read())

    def test_progress_on_a_terminal(self):
        status, output = on_terminal(RELPROVE, self.source, "--timeout", "2", env=MockSolver(self.folder, "hang").env)
        self.assertEqual(status, 1)
        self.assertRegex(output, r"\[\d s\] \w")


if __name__ == "__main__":
    unittest.main()
