"""Short, seeded runs of the searches in tests/fuzz. Each also shows that it got far enough to find something."""
import re
import sys

from tools import BUILD, ROOT, ToolTest, run

FUZZ = ROOT / "tests/fuzz"
sys.path.insert(0, str(FUZZ))
from bombs import BOMBS
from limits import command_for


class Searches(ToolTest):
    def counts(self, *command):
        result = run(*command, timeout=900)
        self.assertStatus(result, 0)
        return {what: int(number) for number, what in re.findall(r"^(\d+) (.*)$", result.stdout, re.M)}

    def harness(self, test, count, *files):
        return self.counts(BUILD / "fuzz/harness", test, 1, count, *(files or [FUZZ / "world.rel"]))

    def test_random_derivations_are_sound(self):
        counts = self.harness("derivations", 1200)
        by_rule = {what: number for what, number in counts.items() if what.startswith("tested ")}
        self.assertGreaterEqual(len(by_rule), 50)
        self.assertGreater(min(counts["excused conclusions tested"], counts["following conclusions tested"]), 20)
        self.assertEqual([what for what, number in by_rule.items() if number == 0], [])

    def test_meanings_agree_with_the_interpreter(self):
        counts = self.harness("meanings", 5000)
        self.assertGreater(min(counts["times true in both"], counts["times false in both"]), 5000)

    def test_statements_mean_what_their_text_says(self):
        counts = self.counts(BUILD / "fuzz/harness", "statements", 1, 4000)
        self.assertEqual(len(counts), 7)
        self.assertGreater(min(counts.values()), 200)

    def test_scripts_of_false_formulas_are_not_confirmed(self):
        self.assertGreater(self.harness("scripts", 80)["opposites confirmed"], 20)

    def test_bit_vectors_agree_with_exact_arithmetic(self):
        counts = self.counts(BUILD / "fuzz/harness", "bits", 1, 500)
        self.assertGreater(min(counts["negative"], counts["unknowns"]), 50)

    def test_accepted_mutants_are_true(self):
        counts = self.harness("mutants", 3000, *sorted(BUILD.glob("fuzz/seeds/*.cert")))
        self.assertGreater(counts["with a lemma that is not confirmed"], 0)
        self.assertGreater(counts["accepted with a new statement that survives"], 0)

    def test_what_is_proved_survives_execution(self):
        counts = self.counts(sys.executable, "-B", FUZZ / "pairs.py", BUILD, 10)
        self.assertGreater(counts["true pairs: proved"], 0)
        self.assertGreater(counts["spoilt pairs: refuted"], 0)

    def test_a_false_claim_does_not_survive(self):
        source = self.write("false.rel", "proc m(n: int) returns (r: int) ensures r != 977 { r := n; }")
        self.assertStatus(run(BUILD / "fuzz/harness", "survive", source), 1)


class Limits(ToolTest):
    def refuses(self, bomb):
        command, status = command_for(BUILD, bomb, self.folder)
        result = run(*command, timeout=900)
        self.assertStatus(result, status)
        self.assertRegex((result.stdout + result.stderr).replace(str(self.folder), ""), bomb.refusal)


for quick in [bomb for bomb in BOMBS if bomb.quick]:
    setattr(Limits, "test_" + quick.name, lambda self, bomb=quick: self.refuses(bomb))
