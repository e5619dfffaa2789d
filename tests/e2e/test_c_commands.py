"""The command line for C: which claims are made, where flags come from, and what bad input gets."""
import json
import os
import shutil
import unittest
from pathlib import Path

from c_tools import CTest
from tools import RELPROVE, json_lines, run

OLD = "int f(int x) { return x + x; }\n"
NEW = "int f(int x) { return 2 * x; }\n"
WRONG = "int f(int x) { return x; }\n"
LARGE = "static unsigned large(unsigned x) {\n" + "    { unsigned y = x; x = y; }\n" * 60 + "    return x % 2;\n}\n"


class Commands(CTest):
    def prove(self, old: str, new: str, *options: object):
        self.write("old.c", old)
        self.write("new.c", new)
        return run(RELPROVE, "old.c", "new.c", *options, cwd=self.folder)

    def verdicts(self, old: str, new: str, *options: object) -> list[tuple[str, str]]:
        return [(line["claim"], line["status"]) for line in json_lines(self.prove(old, new, "--json", *options))]

    def test_the_claims_are_for_what_differs_or_else_for_all(self) -> None:
        rest = "int uses(int x) { return f(x); }\nint other(void) { return 1; }\n"
        self.assertEqual(self.verdicts(OLD + rest, NEW + rest), [("f", "proved"), ("uses", "proved")])
        self.assertTrue((self.folder / "new.cert").exists())
        self.assertEqual([name for name, _ in self.verdicts(OLD + rest, OLD + rest)], ["f", "uses", "other"])
        self.assertEqual(self.verdicts(OLD + rest, WRONG + rest, "--function", "other"), [("other", "proved")])

    def test_a_change_that_no_claim_covers_gets_a_warning(self) -> None:
        result = self.prove(OLD + "int gone(void) { return 0; }\nint g = 1;\n", NEW + "int g = 2;\n")
        self.assertStatus(result, 0)
        self.assertIn("old.c:2:5: warning: gone is not in the new version", result.stderr)
        self.assertIn("g has another type or first value", result.stderr)

    def test_the_others_are_reported_beside_a_refusal(self) -> None:
        result = self.prove("int v(volatile int *p) { return *p; }\n" + OLD, "int v(volatile int *p) { return -*p; }\n" + NEW)
        self.assertStatus(result, 1)
        self.assertRegex(result.stdout, r"function v: refused \(volatile\)\nfunction f: proved; where")
        self.assertIn("old.c:1:", result.stderr)
        self.assertFalse((self.folder / "new.cert").exists())
        self.assertStatus(run(RELPROVE, "old.c", "new.c", "--statement", cwd=self.folder), 1)

    def test_a_large_helper_has_no_body_but_hides_no_counterexample(self) -> None:
        old = LARGE + "unsigned f(unsigned x) { return large(x); }\n"
        same, wrong = (LARGE + f"unsigned f(unsigned x) {{ return {value}; }}\n" for value in ("large(x) + 0", "large(x) + 1"))
        self.assertRegex(self.prove(old, same, "--statement").stdout, r"proc both'large\([^{]*;\n")
        self.assertRegex(self.prove(old, same, "--statement", "--open-helpers").stdout, r"proc both'large\(.*\{\n")
        self.assertEqual(self.verdicts(old, same), [("f", "proved")])
        self.assertEqual(self.verdicts(old, wrong), [("f", "refuted")])

    def test_flags_come_from_the_command_and_from_compile_commands(self) -> None:
        self.write("include dir/k.h", "#define K (J + 1)\n")
        new = '#include "k.h"\nint f(int x) { return K * x; }\n'
        self.assertEqual(self.verdicts(OLD, new, "--", "-I", "include dir", "-DJ=1"), [("f", "proved")])
        entry = {"directory": str(self.folder / "build"), "file": "../new.c",
                 "command": "gcc -fconserve-stack '-I../include dir' -D J=1 -MD -MF made.d -c ../new.c -o made.o"}
        self.write("build/compile_commands.json", json.dumps([entry]))
        self.assertEqual(self.verdicts(OLD, new), [("f", "proved")])
        self.assertEqual(self.verdicts(OLD, new, "--", "-DJ=2"), [("f", "refuted")])
        self.assertEqual(list(self.folder.rglob("made.*")), [])

    def test_the_statement_depends_on_the_c_alone(self) -> None:
        code = '#include <assert.h>\nvoid say(const char *);\n// caf\xe9\n//@ requires x < 9;\nint f(int x) { assert(x); say(__FILE__ __TIME__); return x; }\n'
        self.write("elsewhere/assert.h", "#error found through the environment\n")
        statements = set()
        for name, content in (("a.c", code.encode()), ("-b \"'$(x).c", code.replace("\n", "\r\n").encode("latin-1")),
                              (os.fsdecode(b"d/\xff\n.c"), code.encode("utf-8-sig"))):
            path = self.write(name, content)
            result = run(RELPROVE, path, path, "--statement", env={**os.environ, "CPATH": str(self.folder / "elsewhere")})
            self.assertStatus(result, 0)
            statements.add(result.stdout)
        self.assertEqual(len(statements), 1)

    def test_a_reproducer_names_an_odd_path_and_overwrites_only_its_kind(self) -> None:
        old, new = self.write("a */ b/old.c", OLD), self.write('a */ b/"new".c', WRONG)
        self.assertRefuted(old, new)
        self.assertStatus(run(RELPROVE, old, new, "--reproduce", old), 2)
        self.assertEqual(old.read_text(), OLD)

    def test_bad_input_has_status_2_and_names_its_cause(self) -> None:
        for new, options, says in (
                ("int f(int x) { return y; }", [], "new.c:1:23: error: use of undeclared identifier 'y'"),
                ("int g(void) { return 0; }", [], "no external function of the same name"),
                (NEW, ["--function", "absent"], "old.c defines no function named 'absent'"),
                (NEW, ["--secret", "x"], "--constant-time and --secret go together"),
                (NEW, ["--only", "f"], "use --function"),
                (NEW, ["--", "-m32"], "only x86-64 Linux"),
                (NEW, ["--", "-ffast-math"], "-ffast-math is not modelled"),
                ("//@ ensures 1;\n" + NEW, [], "new.c:1:1: error: expected `//@ requires"),
                ("//@ invariant true) requires (false;\n" + WRONG, [], "do not match"),
                ("//@ invariant '(' > 0) requires (false && ')' > 0;\n" + WRONG, [], "quoted parenthesis"),
                ("//@ requires x /* ;\n" + NEW, [], "holds a comment"),
                ("//@ requires z;\n" + NEW, [], "undeclared identifier 'z'"),
                ("//@ invariant z > 0;\n" + NEW, [], "new.c:1:1: error: unknown name 'z'")):
            with self.subTest(says):
                result = self.prove(OLD, new, *options)
                self.assertStatus(result, 2)
                self.assertIn(says, result.stderr)
        for words, says in ((["old.c"], "name two C files"), (["old.c", "absent.c"], "absent.c: error: cannot read"),
                            (["old.c", "--constant-time", "f", "--secret", "y"], "f has no parameter named 'y'")):
            result = run(RELPROVE, *words, cwd=self.folder)
            self.assertStatus(result, 2)
            self.assertIn(says, result.stderr)

    def test_deep_nesting_is_refused(self) -> None:
        result = self.prove(OLD, "int f(int x) { return x" + " + x" * 5000 + "; }")
        self.assertStatus(result, 2)
        self.assertIn("nested this deeply", result.stderr)

    def test_a_missing_importer_is_named(self) -> None:
        alone = Path(shutil.copy(RELPROVE, self.folder))
        result = run(alone, self.write("old.c", OLD), self.write("new.c", NEW))
        self.assertStatus(result, 3)
        self.assertIn("relimport", result.stderr)


if __name__ == "__main__":
    unittest.main()
