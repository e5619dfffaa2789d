"""What relprove says of claims that are true but may mislead."""
import shlex
import unittest

from fixtures import DOUBLE, FALSE, SEVERAL, MockSolver
from tools import RELPROVE, ROOT, ToolTest, json_lines, run

EMPTY = "proc empty(a: int) requires a > 0 && a < 1 ensures false { skip; }\n"


class Reports(ToolTest):
    def prove(self, source: str, status: int = 0, **options: object) -> list[dict]:
        """The lines of JSON, whose warnings must be those on standard error, where each stands once."""
        result = run(RELPROVE, self.write("x.rel", source), "--json", "-j1", **options)
        self.assertStatus(result, status)
        lines = json_lines(result)
        self.assertCountEqual({warning["message"] for line in lines for warning in line["warnings"]},
                              [line.partition("warning: ")[2] for line in result.stderr.splitlines() if "warning: " in line])
        return lines

    def test_says_which_claims_cover_only_runs_that_end(self) -> None:
        self.assertEqual(run(RELPROVE, self.write("x.rel", SEVERAL)).stdout.splitlines()[:3],
                         ["theorem doubles: proved for runs that end", "proc next: proved", "proc back: proved for runs that end"])

    def test_a_warning_about_a_claim_is_on_its_line_alone(self) -> None:
        for extra, status in ("", 0), (FALSE, 1):
            doubles, empty, *_ = self.prove(DOUBLE + EMPTY + extra, status)
            self.assertEqual(doubles["warnings"], [])
            self.assertEqual(empty["warnings"], [{"message": "no state meets the precondition of empty, so it says nothing",
                                                  "file": str(self.folder / "x.rel"), "line": 5, "column": empty["column"]}])

    def test_a_warning_about_the_file_is_on_every_line(self) -> None:
        lines = self.prove("function f(): int; axiom a: f() > f();" + SEVERAL)
        self.assertEqual([["the axioms contradict" in warning["message"] for warning in line["warnings"]] for line in lines],
                         [[True]] * 3)

    def test_a_second_attempt_repeats_no_warning(self) -> None:
        lines = self.prove(DOUBLE + EMPTY, env=MockSolver(self.folder, "unknown", "unsat").env)
        self.assertEqual([len(line["warnings"]) for line in lines], [0, 1])

    def test_a_file_without_a_claim_gets_a_line_with_the_usual_fields(self) -> None:
        for source in "", "proc p() { skip; }":
            [line] = self.prove(source)
            self.assertIn("no claim", line.pop("warnings")[0]["message"])
            self.assertEqual(line, {"claim": "", "kind": "file", "status": "proved", "checked": True,
                                    "file": str(self.folder / "x.rel"), "line": 1, "column": 1})
        self.assertRegex(run(RELPROVE, self.folder / "x.rel").stdout, r"^wrote .*\n$")
        self.assertEqual(self.prove("", 3, env={"PATH": str(self.folder)})[0]["status"], "unknown")


class Analyses(ToolTest):
    def test_a_warning_leaves_the_claim_proved(self) -> None:
        sources = sorted((ROOT / "tests/inputs/cases/warned").glob("*.rel"))
        self.assertTrue(sources)
        for source in sources:
            with self.subTest(source.name):
                result = run(RELPROVE, source, "--json", "-o", self.folder / "x.cert")
                self.assertStatus(result, 0)
                [warning] = json_lines(result)[0]["warnings"]
                self.assertIn(f"warning: {warning['message']}", result.stderr)

    def test_the_sample_that_does_not_end_can_be_run(self) -> None:
        source = ROOT / "tests/inputs/cases/warned/one_side_hangs.rel"
        message = json_lines(run(RELPROVE, source, "--json", "-o", self.folder / "x.cert"))[0]["warnings"][0]["message"]
        result = run(RELPROVE, source, "--steps", 100, *shlex.split(message.partition("to see it: ")[2]))
        self.assertIn("this loop never ends", result.stdout + result.stderr)


if __name__ == "__main__":
    unittest.main()
