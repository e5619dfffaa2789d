"""What C means: small pairs that each turn on one rule of docs/c-model.md."""
import os
import re
import unittest

from c_tools import CASES, CTest
from tools import RELPROVE, json_lines, run

HEADERS = "".join(f"#include <{name}.h>\n" for name in ("stdlib", "string", "assert", "math"))
# These counterexamples are real, but no sanitizer is sure to see them.
UNSEEN = {"no_result", "unsequenced", "division", "table", "comparison", "restrict_in_brackets", "literal_ends_with_its_branch", "returns_against_its_word",
          "claimed_returns_against_its_word", "read_in_its_initializer"}
PAIRS = re.findall(r"(?ms)^= (\w+) (\w+):?([^|\n]*)(?:\| ([^\n]*))?\n(.*?)(?=^= |^# -|\Z)", (CASES / "pairs.txt").read_text())


class Pairs(CTest):
    def judge(self, verdict: str, name: str, options: str, says: str, code: str) -> None:
        files = [self.write(f"{side}.c", HEADERS + re.sub(r"«([^¦]*)¦([^»]*)»", rf"\{group}", code)) for side, group in (("old", 1), ("new", 2))]
        own, _, flags = options.partition(" -- ")
        words = [*files["--constant-time" in options:], *own.split()]
        (self.folder / "x.cert").unlink(missing_ok=True)
        if verdict == "refuted" and name not in UNSEEN:
            self.assertRefuted(*words, says=says, old_too=False)
            return
        limit = ["--timeout", 1.5] if verdict == "unknown" else ["--timeout", 60]
        result = run(RELPROVE, *words, *limit, "--json", "-o", self.folder / "x.cert", "--", *flags.split())
        self.assertStatus(result, {"proved": 0, "refused": 2}.get(verdict, 1))
        [line] = json_lines(result)
        self.assertEqual("refused" if line["refused"] else line["status"], verdict, result.stderr)
        self.assertIn(says, result.stdout)
        self.assertEqual((self.folder / "x.cert").exists(), verdict == "proved")
        if verdict == "refused":
            self.assertRegex(result.stderr, r"(old|new)\.c:[5-9]:\d+: error: f is refused")

    def test_each_has_its_verdict(self) -> None:
        self.assertGreater(len(PAIRS), 80)
        for pair in PAIRS:
            if re.search(os.environ.get("RELCERT_PAIR", ""), pair[1]):
                with self.subTest(pair[1]):
                    self.judge(*pair)


if __name__ == "__main__":
    unittest.main()
