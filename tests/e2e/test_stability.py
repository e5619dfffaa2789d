"""Short seeded runs of the trials that `make stability` makes at length."""
import sys

from tools import ROOT, ToolTest, run

TRIALS = ROOT / "tests" / "stability"


class Stability(ToolTest):
    def trial(self, script, *options):
        result = run(sys.executable, "-B", TRIALS / script, "--jobs", "1", "--keep", self.folder, *options, timeout=600)
        self.assertStatus(result, 0)
        return result.stdout

    def test_edits_that_keep_the_meaning_keep_the_proof(self):
        self.assertRegex(self.trial("edits.py", "--sample", "6"), r"\nall +30 +30 ")

    def test_a_program_is_proved_equal_to_its_copy(self):
        self.assertRegex(self.trial("copies.py", "--sample", "25"), r"\nall +25 +25 ")

    def test_a_copy_refines_a_program_that_faults(self):
        self.assertRegex(self.trial("copies.py", "--machine", "--sample", "15"), r"\nall +15 +15 ")
