"""relcheck on single certificates: verdicts, options and solvers."""
import hashlib
import os
import signal
import subprocess
import unittest

from fixtures import AXIOM, DOUBLE, HYPOTHESIS, SEVERAL, MockSolver, certificate, on_terminal, wait_until
from tools import RELCHECK, RELPROVE, ROOT, ToolTest, json_lines, run


class Verdicts(ToolTest):
    def cert(self, source):
        return self.write("x.cert", certificate(source))

    def test_says_for_each_claim_whether_it_terminates(self):
        result = run(RELCHECK, self.cert(SEVERAL))
        self.assertStatus(result, 0)
        self.assertIn("x.cert: valid\n", result.stdout)
        self.assertIn("theorem doubles: holds for runs that end", result.stdout)
        self.assertIn("proc next: holds, and termination is proved", result.stdout)
        self.assertEqual(result.stdout.count("rests on no axiom and no hypothesis"), 3)
        [line] = json_lines(run(RELCHECK, "--json", self.cert(SEVERAL)))
        self.assertEqual([(claim["name"], claim["terminates"]) for claim in line["claims"]],
                         [("doubles", False), ("next", True), ("back", False)])
        self.assertRegex(line["solvers"][0]["version"], r"^\d+\.\d+")

    def test_names_assumptions_and_can_refuse_them(self):
        self.assertStatus(run(RELCHECK, "--no-assumptions", self.cert(DOUBLE)), 0)
        for source, kind, name in (AXIOM, "axiom", "positive"), (HYPOTHESIS, "proc", "source"):
            with self.subTest(kind):
                cert = self.cert(source)
                self.assertIn(f"rests on {kind} {name}", run(RELCHECK, cert).stdout)
                [line] = json_lines(run(RELCHECK, "--json", cert))
                more = {"deterministic": True, "reads": "nothing"} if kind == "proc" else {}
                self.assertEqual(line["claims"][0]["assumptions"], [{"name": name, "kind": kind, **more}])
                refused = run(RELCHECK, "--no-assumptions", cert)
                self.assertStatus(refused, 1)
                self.assertIn(f"{kind} {name}", refused.stdout)

    def test_says_what_is_assumed_of_a_proc_without_a_body(self) -> None:
        self.assertIn("assumed deterministic and to read nothing)", run(RELCHECK, self.cert(HYPOTHESIS)).stdout)
        cert = self.cert("class N { v: int; } var seed: int; var p: N;" + HYPOTHESIS.replace("r > 0;", "r > 0 reads seed, {p}`v;"))
        self.assertIn("assumed deterministic and to read seed, {p}`v)", run(RELCHECK, cert).stdout)
        self.assertEqual(json_lines(run(RELCHECK, "--json", cert))[0]["claims"][0]["assumptions"][0]["reads"], "seed, {p}`v")

    def test_a_pin_may_be_saved_in_any_way(self) -> None:
        for cert in self.write("empty.cert", certificate("")), self.cert(DOUBLE):
            statement = run(RELCHECK, "--show", cert).stdout
            digest = hashlib.sha256(statement.encode()).hexdigest()
            for text in statement, f"{digest}\n", f"{digest.upper()}  -\n":
                for saved in (text, text.replace("\n", "\r\n"), text.replace("\n", " \t\r"), "\ufeff" + text, text[:-1],
                              f"\n{text} \n\n"):
                    with self.subTest(saved):
                        pin = self.write("pin", saved)
                        self.assertStatus(run(RELCHECK, "--expect", pin, cert), 0)
                        self.assertStatus(run(RELCHECK, "--expect", pin, "-", input=certificate(SEVERAL), encoding=None), 1)

    def test_a_pin_that_is_no_statement_is_bad_usage(self) -> None:
        cert = self.cert(DOUBLE)
        statement = run(RELCHECK, "--show", cert).stdout
        digest = hashlib.sha256(statement.encode()).hexdigest()
        for content, cause in [("", "is empty"), ("\ufeff\r\n ", "is empty"), (DOUBLE, "nor a statement"),
                               (digest[1:], "nor a statement"), (f"{digest}\n{digest}\n", "one digest"),
                               (statement.encode("utf-16"), "UTF-16"), (statement + "\0more", "zero byte")]:
            with self.subTest(content):
                result = run(RELCHECK, "--expect", self.write("pin", content), cert)
                self.assertStatus(result, 2)
                self.assertIn(cause, result.stderr)
        self.assertIn("too large", run(RELCHECK, "--expect", "/dev/zero", cert).stderr)

    def test_a_mismatch_shows_the_first_line_that_differs(self) -> None:
        cert = self.cert(DOUBLE)
        statement = run(RELCHECK, "--show", cert).stdout
        lines = statement.splitlines()
        theorem = lines.index("theorem doubles (add | multiply)")
        for pin, shown in [(statement.replace("2 * n", "3 * n"),
                            f"line {lines.index('  r := 2 * n;') + 1} is '  r := 2 * n;', but the pin has '  r := 3 * n;'"),
                           ("\n".join(lines[:theorem]), f"line {theorem + 1} is '{lines[theorem]}', but the pin has '(the end)'"),
                           (statement + "\nvar x: int;", f"line {len(lines) + 2} is '(the end)', but the pin has 'var x: int;'")]:
            result = run(RELCHECK, "--expect", self.write("pin", pin), cert)
            self.assertStatus(result, 1)
            self.assertIn(shown, result.stdout)

    def test_a_certificate_without_a_lemma_has_no_query(self) -> None:
        cert, scripts = self.cert("var x: int;"), self.folder / "scripts"
        [line] = json_lines(run(RELCHECK, "--json", "--export-smt", scripts, cert))
        self.assertEqual((line["status"], line["lemmas"], line["queries"], list(scripts.iterdir())), ("valid", 0, 0, []))
        self.assertIn("distinct queries: 0", run(RELCHECK, "--stats", cert).stdout)

    def test_the_digest_pins_the_shown_statement(self):
        cert = self.cert(DOUBLE)
        statement = run(RELCHECK, "--show", cert).stdout
        self.assertEqual(statement, run(RELPROVE, "--statement", "-", input=DOUBLE).stdout)
        digest = hashlib.sha256(statement.encode()).hexdigest()
        [line] = json_lines(run(RELCHECK, "--json", "--show", cert))
        self.assertEqual((line["digest"], line["statement"]), (digest, statement))
        for right in digest, digest.upper(), self.write("statement", statement):
            self.assertStatus(run(RELCHECK, "--expect", right, cert), 0)
        self.assertStatus(run(RELCHECK, "--expect", "-", cert, input=statement), 0)
        for wrong in "0" * 64, self.write("other", statement.replace("2", "3")):
            result = run(RELCHECK, "--show", "--expect", wrong, cert)
            self.assertStatus(result, 1)
            self.assertEqual(result.stdout, "")
        for unusable in digest[:-1], "":
            self.assertStatus(run(RELCHECK, "--expect", unusable, cert), 2)

    def test_reads_standard_input(self):
        self.assertStatus(run(RELCHECK, "-", input=certificate(DOUBLE), encoding=None), 0)
        self.assertStatus(run(RELCHECK, "-", input=certificate(DOUBLE)[:-1], encoding=None), 1)
        self.assertStatus(run(RELCHECK, "-", input=""), 1)

    def test_refuses_an_endless_file(self):
        self.assertStatus(run(RELCHECK, "/dev/zero"), 1)

    def test_bad_usage_is_named(self):
        cert = self.cert(DOUBLE)
        for words, cause in [([], "name a certificate"), (["--bogus", cert], "--bogus"), (["-qj1", cert], "-q"),
                             ([cert, "-j"], "-j needs"), (["-j", "0", cert], "-j"), (["-j", "-1", cert], "-j"),
                             (["--timeout", "nan", cert], "--timeout"), (["--timeout", "1s", cert], "--timeout"),
                             (["--shard", "0/2", cert], "--shard"), (["--shard", "3/2", cert], "--shard"),
                             (["--shard", "1", cert], "--shard"), (["--solver", " ", cert], "--solver"),
                             (["--expect", "0" * 64] * 2 + [cert], "only once"), (["--manifest", "m"] * 2 + ["."], "only once"),
                             (["--show", cert, cert], "--show"), (["--print-manifest", cert], "folder"),
                             (["--export-smt", cert, cert], "cannot write"), (["absent.cert"], "No such file")]:
            with self.subTest(words):
                result = run(RELCHECK, *words)
                self.assertStatus(result, 2)
                self.assertIn(cause, result.stderr)

    def test_output_that_is_lost_is_a_failure(self):
        with open("/dev/full", "wb") as full:
            result = subprocess.run([RELCHECK, "--show", self.cert(DOUBLE)], stdout=full, stderr=subprocess.PIPE)
        self.assertStatus(result, 2)

    def test_stats_add_up_and_exported_lemmas_stand_alone(self):
        scripts = self.folder / "scripts"
        [line] = json_lines(run(RELCHECK, "--json", "--stats", "--export-smt", scripts, self.cert(SEVERAL)))
        self.assertEqual(sum(line["rules"].values()), line["steps"])
        self.assertEqual(len(list(scripts.iterdir())), line["queries"])
        self.assertEqual(sum(int(script.read_text().split()[-1]) for script in scripts.iterdir()), line["lemmas"])
        self.assertIn(f"lemmas: {line['lemmas']},", run(RELCHECK, "--stats", self.cert(SEVERAL)).stdout)
        for script in scripts.iterdir():
            for solver in ["cvc5", "--strict-parsing"], ["z3"]:
                self.assertEqual(run(*solver, script).stdout, "unsat\n", script.read_text())

    def test_names_stay_text(self):
        hostile = '"\\\n\x1b[2J\x9b\u202e\U0001f600 $ %s é'
        cert = self.write(hostile + ".cert", certificate(DOUBLE))
        self.assertEqual(json_lines(run(RELCHECK, "--json", cert))[0]["file"], str(cert))
        first = run(RELCHECK, cert).stdout.splitlines()[0]
        self.assertTrue(first.isprintable() and first.endswith("é.cert: valid"), first)
        cert = self.write(os.fsdecode(b"\xff\xed\xa0.cert"), certificate(DOUBLE))
        self.assertTrue(json_lines(run(RELCHECK, "--json", cert))[0]["file"].endswith("\ufffd" * 3 + ".cert"))

    def test_the_name_of_a_lemma_stays_text(self):
        run(RELCHECK, "--export-smt", self.folder / "plain", self.cert(DOUBLE))
        name = min((self.folder / "plain").iterdir()).read_bytes().splitlines()[0][2:]
        hostile = b'\n\x1b"'.ljust(len(name), b"!")
        cert = self.write("hostile.cert", certificate(DOUBLE).replace(name, hostile))
        mock = MockSolver(self.folder, "sat")
        result = run(RELCHECK, "--export-smt", self.folder / "hostile", cert, env=mock.env)
        self.assertIn(r"lemma '\n\u001b\"!", result.stdout)
        self.assertIn(hostile.decode(), json_lines(run(RELCHECK, "--json", cert, env=mock.env))[0]["reason"])
        self.assertTrue(min((self.folder / "hostile").iterdir()).read_text().splitlines()[1].startswith("(set-"))

    def test_colour_only_on_a_terminal(self):
        cert = self.cert(DOUBLE)
        self.assertNotIn("\x1b", run(RELCHECK, cert).stdout)
        self.assertIn("\x1b[1;32mvalid", on_terminal(RELCHECK, cert, env={**os.environ, "NO_COLOR": ""})[1])
        self.assertIn(": valid", on_terminal(RELCHECK, cert, env={**os.environ, "NO_COLOR": "1"})[1])


class Solvers(ToolTest):
    def setUp(self):
        super().setUp()
        self.cert = self.write("x.cert", certificate(SEVERAL))

    def test_other_solvers(self):
        for solver, count in ("z3", 1), ("both", 2), ("cvc5 --seed=7  --sat-random-seed=7", 1):
            [line] = json_lines(run(RELCHECK, "--json", "--solver", solver, self.cert))
            self.assertEqual((line["status"], len(line["solvers"])), ("valid", count))

    def test_both_must_confirm(self):
        for name in "cvc5", "z3":
            for behaviour, status in ("unknown", 3), ("sat", 3):
                mock = MockSolver(self.folder, behaviour, name=name)
                self.assertStatus(run(RELCHECK, "--solver", "both", self.cert, env=mock.env), status)

    def test_solvers_that_disagree_decide_nothing(self) -> None:
        for number, (first, second, status) in enumerate([("sat", "unsat", 3), ("unsat", "sat", 3), ("sat", "sat", 1),
                                                          ("sat", "unknown", 1), ("sat", "die", 1), ("unsat", "die", 3)]):
            with self.subTest(cvc5=first, z3=second):
                home = self.folder / str(number)
                home.mkdir()
                mocks = MockSolver(home, first), MockSolver(home, second, name="z3")
                env = {"PATH": ":".join(str(mock.path.parent) for mock in mocks)}
                result = run(RELCHECK, "--solver", "both", self.cert, env=env)
                self.assertStatus(result, status)
                self.assertEqual(f"(cvc5: {first}, but z3: {second}; the solvers disagree)" in result.stdout,
                                 {first, second} == {"sat", "unsat"}, result.stdout)

    def test_a_true_lemma_that_one_release_of_cvc5_refutes(self) -> None:
        cert = ROOT / "tests/inputs/solvers-disagree.cert"
        self.assertStatus(run(RELCHECK, "--solver", "z3", cert), 0)
        is_refuted = run(RELCHECK, cert).returncode == 1
        result = run(RELCHECK, "--solver", "both", cert)
        self.assertIn(result.returncode, [3] if is_refuted else [0, 3])
        self.assertEqual("cvc5: sat, but z3: unsat" in result.stdout, is_refuted)

    def test_an_interrupt_is_no_verdict(self) -> None:
        for number in range(16):
            self.write(f"many/{number}.cert", certificate("var x: int;"))
        asked = self.folder / "asked"
        solver = self.write("solver", f"#!/bin/sh\nread line; echo >> '{asked}'; exec sleep 1000\n")
        solver.chmod(0o755)
        for number in [signal.SIGINT, signal.SIGTERM] * 3:
            asked.write_text("")
            with subprocess.Popen([RELCHECK, "-j16", "--solver", solver, self.folder / "many"], stdout=subprocess.PIPE) as process:
                try:
                    wait_until(lambda: len(asked.read_text()) >= 16)
                finally:
                    process.send_signal(number)
                self.assertEqual(process.stdout.read(), b"")
            self.assertEqual(process.returncode, -number)

    def test_a_missing_solver_decides_nothing(self):
        for cert in self.cert, self.write("no-lemma.cert", certificate("var x: int;")):
            result = run(RELCHECK, cert, env={"PATH": str(self.folder)})
            self.assertStatus(result, 3)
            self.assertIn("cvc5: it cannot be run", result.stdout)

    def test_a_command_meets_no_shell(self):
        result = run(RELCHECK, "--solver", "true ; touch made", self.cert, cwd=self.folder)
        self.assertStatus(result, 3)
        self.assertFalse((self.folder / "made").exists())

    def test_only_a_clean_unsat_confirms(self):
        self.assertStatus(run(RELCHECK, self.cert, env=MockSolver(self.folder, "unsat").env), 0)
        for behaviour in ("unknown", "error", "before", "after", "twice", "longer", "nul", "silent", "stderr", "die",
                          "unsat-and-die", "flood"):
            with self.subTest(behaviour):
                mock = MockSolver(self.folder, "unsat", *[behaviour] * (2 if behaviour == "unknown" else 1), "unsat")
                result = run(RELCHECK, "-j1", "--show", self.cert, env=mock.env)
                self.assertStatus(result, 3)
                self.assertEqual(result.stdout, "")
                self.assertIn("undecided: lemma", result.stderr)
                self.assertNotIn("\x1b", result.stderr)

    def test_a_hanging_solver_is_ended_with_its_children(self):
        mock = MockSolver(self.folder, "hang")
        result = run(RELCHECK, "--timeout", "0.5", self.cert, env=mock.env)
        self.assertStatus(result, 3)
        self.assertIn("no answer in 0.5 s", result.stdout)
        wait_until(mock.all_gone)

    def test_a_refusal_waits_for_no_lemma(self):
        """The replay is long enough for the other job to have asked by the time that the statement is refused."""
        source = "".join(f"proc p{i}(a: int) returns (b: int) ensures b > a {{ b := a + {i + 1}; }}\n" for i in range(500))
        cert, mock = self.write("long.cert", certificate(source)), MockSolver(self.folder, "hang")
        for jobs in 1, 2:
            result = run(RELCHECK, "-j", jobs, "--timeout", "1e6", "--expect", "0" * 64, cert, env=mock.env)
            self.assertStatus(result, 1)
            self.assertIn("another statement", result.stdout)
        wait_until(mock.all_gone)

    def test_unknown_does_not_hide_a_false_lemma(self):
        result = run(RELCHECK, "-j1", self.cert, env=MockSolver(self.folder, "unknown", "sat").env)
        self.assertStatus(result, 1)
        self.assertIn("does not follow", result.stdout)

    def test_only_a_new_process_may_give_up(self):
        mock = MockSolver(self.folder, "unsat", "unknown", "unsat")
        self.assertStatus(run(RELCHECK, "-j1", self.cert, env=mock.env), 0)
        self.assertEqual(mock.pids("ask")[1:3], mock.pids("start"))

    def test_a_refuted_lemma_waits_for_no_later_one(self):
        """The first script is refuted only once another is being asked, and the others are never answered."""
        run(RELCHECK, "--export-smt", self.folder / "scripts", self.cert)
        first = self.write("first", min((self.folder / "scripts").iterdir()).read_text().split("\n", 1)[1].split(";")[0])
        solver = self.write("solver", f"""#!/bin/sh
            if sed '/check-sat/q' | cmp -s - '{first}'; then
                until [ -e '{self.folder}/asked' ]; do sleep 0.01; done
                printf 'sat\\nend 1\\n'
            fi
            touch '{self.folder}/asked'; exec sleep 1000""")
        solver.chmod(0o755)
        result = run(RELCHECK, "-j2", "--timeout", "1e6", "--solver", solver, self.cert)
        self.assertStatus(result, 1)

    def test_a_solver_gets_a_limit_on_memory(self):
        solver = self.write("solver", "#!/bin/sh\nulimit -S -d\n")
        solver.chmod(0o755)
        self.assertIn(f": {900 * 1024})", run(RELCHECK, "--solver", solver, self.cert).stdout)

    def test_a_dead_solver_is_replaced(self):
        mock = MockSolver(self.folder, "die", "unsat")
        result = run(RELCHECK, "-j1", "--json", self.cert, self.cert, env=mock.env)
        self.assertEqual([line["status"] for line in json_lines(result)], ["undecided", "valid"])
        self.assertStatus(result, 3)

    def test_one_process_is_asked_each_lemma_once(self):
        mock = MockSolver(self.folder, "unsat")
        lines = json_lines(run(RELCHECK, "-j1", "--json", self.cert, self.cert, env=mock.env))
        self.assertEqual(mock.pids("ask"), mock.pids("start") * lines[0]["queries"])

    def test_solvers_die_with_the_checker(self):
        for number, behaviour in (signal.SIGINT, "hang"), (signal.SIGKILL, "hang-alone"):
            mock = MockSolver(self.folder, behaviour)
            with subprocess.Popen([RELCHECK, self.cert], env=mock.env, stdout=subprocess.PIPE) as process:
                try:
                    wait_until(lambda: len(mock.pids("ask")) > 0)
                finally:
                    process.send_signal(number)
                self.assertNotIn(b": valid", process.stdout.read())
            self.assertEqual(process.returncode, -number)
            wait_until(mock.all_gone)


if __name__ == "__main__":
    unittest.main()
