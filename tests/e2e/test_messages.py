"""What relprove says when a hint does not lead to a proof."""
import unittest

from tools import RELPROVE, ToolTest, run

POWER = "function p(n: int): int decreases n = if n <= 0 then 1 else 2 * p(n - 1);\n"


class Messages(ToolTest):
    def report(self, source):
        result = run(RELPROVE, self.write("input.rel", source))
        self.assertStatus(result, 1)
        return result.stderr

    def test_a_proof_of_other_commands_names_the_first_difference(self):
        source = """proc m(n: int) returns (s: int) { while s < n { s := s + 1; } }
                    theorem t (m | m) requires agree(n) ensures agree(s) proof { %s }"""
        for proof, note in [("while s < n { s := s + 2; }", "has `s := s + 1`, the proof has `s := s + 2`"),
                            ("while s <= n { s := s + 1; }", "has `while s < n`, the proof has `while s <= n`"),
                            ("if s < n { s := s + 1; } while s < n { s := s + 1; } s := 0;",
                             "has the end of a block, the proof has `s := 0`")]:
            with self.subTest(proof):
                self.assertIn(note, self.report(source % proof))

    def test_a_failed_lemma_is_reported_once_and_in_its_own_names(self):
        report = self.report(POWER + """lemma positive(n: int) ensures p(n) > 0;
                                        proc m(n: int) ensures p(n) > 0 { use positive(n); }""")
        self.assertEqual(report.count("needed: p(n) > 0\n"), 1, report)
        self.assertIn("give the lemma a `decreases`", report)
        self.assertIn("proc m is not proved: it rests on lemma positive", report)

    def test_a_formula_leaves_out_the_present_heap_and_a_needless_old(self):
        report = self.report("""class C { v: int; }
            function f(c: C, n: int): int decreases n = if n <= 0 then c.v * c.v else f(c, n - 1);
            proc m(c: C, n: int) ensures f(c, n) >= 0 { }""")
        self.assertIn("needed: f(c, n) >= 0\n", report)


if __name__ == "__main__":
    unittest.main()
