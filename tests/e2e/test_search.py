"""The search, on pairs of procs with no proof and no invariant.

To be quick it takes every seventh pair. With RELCERT_ALL_PAIRS=1 it takes them all.
"""
import os
import re
from concurrent.futures import ThreadPoolExecutor

from tools import RELCHECK, RELPROVE, ROOT, ToolTest, json_lines, run

CASES = ROOT / "tests" / "cases" / "search"
STRIDE = 1 if os.environ.get("RELCERT_ALL_PAIRS") else 7
# Each needs another kind of hint in its suggestion.
SUGGESTED = ["allocations_reordered", "extract_loop", "flipped_branches", "secret_delay", "sum_reversed",
             "three_phases", "unroll_four", "compare_strings", "cell_in_register", "negated_total"]


def with_proof(source, suggestion):
    """The source with the suggestion in the place of its theorem's final semicolon."""
    return source.rstrip().removesuffix(";") + "\n" + suggestion


class Search(ToolTest):
    def prove(self, path, *options):
        return run(RELPROVE, path, "-o", self.folder / f"{path.stem}.cert", "--json", *options)

    def prove_all(self, folder, *options):
        paths = sorted((CASES / folder).glob("*.rel"))[::1 if folder == "unsolved" else STRIDE]
        self.assertTrue(paths)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(zip(paths, pool.map(lambda path: self.prove(path, *options), paths)))

    def suggestion(self, path):
        result = self.prove(path, "--suggest")
        self.assertStatus(result, 0)
        return json_lines(result)[-1]["suggestion"]

    def test_true_pairs_get_valid_certificates(self):
        results = self.prove_all("true")
        for path, result in results:
            with self.subTest(path.stem):
                self.assertStatus(result, 0)
        checked = run(RELCHECK, "--json", self.folder)
        self.assertEqual([line["status"] for line in json_lines(checked) if "file" in line], ["valid"] * len(results))

    def test_false_twins_are_refuted(self):
        for path, result in self.prove_all("false"):
            with self.subTest(path.stem):
                self.assertStatus(result, 1)
                self.assertEqual(json_lines(result)[-1]["status"], "refuted")
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_unsolved_pairs_are_not_refuted(self):
        for path, result in self.prove_all("unsolved", "--timeout", "2"):
            with self.subTest(path.stem):
                self.assertIn(json_lines(result)[-1]["status"], ["unknown", "proved"])

    def test_every_pair_has_a_false_twin(self):
        names = [path.name for folder in ["true", "unsolved"] for path in (CASES / folder).iterdir()]
        self.assertCountEqual(names, [path.name for path in (CASES / "false").iterdir()])

    def test_a_pasted_suggestion_proves(self):
        for name in SUGGESTED:
            with self.subTest(name):
                path = CASES / "true" / f"{name}.rel"
                pasted = self.write(path.name, with_proof(path.read_text(), self.suggestion(path)))
                self.assertStatus(self.prove(pasted), 0)

    def test_a_suggestion_has_only_the_invariants_that_are_needed(self):
        suggestion = self.suggestion(CASES / "true" / "induction_variable.rel")
        self.assertEqual(re.findall(r"invariant (.*)", suggestion), ["agree(s)", "8 * i + base =:= p"])

    def test_a_suggestion_for_a_proc_is_its_body(self):
        head = "proc twice(n: int) returns (r: int) requires n >= 0 ensures r == 2 * n terminates\n"
        source = self.write("proc.rel", head + "{ var i: int; while i < n { r := r + 2; i := i + 1; } }")
        suggestion = self.suggestion(source)
        self.assertIn("decreases n - i", suggestion)
        self.assertStatus(self.prove(self.write("pasted.rel", head + suggestion)), 0)

    def test_a_partial_invariant_is_completed_and_a_wrong_one_is_not_replaced(self):
        source = (CASES / "true" / "count_complement.rel").read_text()
        proof = """proof {
          while i < a.length invariant %s {
            ( if a[i] > 0 { c := c + 1; } | if a[i] <= 0 { rest := rest + 1; } )
            i := i + 1;
          }
          ( skip; | c := a.length - rest; )
        }"""
        self.assertStatus(self.prove(self.write("partial.rel", with_proof(source, proof % "agree(i)"))), 0)
        self.assertStatus(self.prove(self.write("wrong.rel", with_proof(source, proof % "c =:= rest"))), 1)

    def test_the_certificate_does_not_depend_on_the_jobs(self):
        path = CASES / "true" / "wider_range.rel"
        certificates = []
        for jobs in ["1", "3"]:
            self.assertStatus(self.prove(path, "-j", jobs), 0)
            certificates.append((self.folder / "wider_range.cert").read_bytes())
        self.assertEqual(certificates[0], certificates[1])
