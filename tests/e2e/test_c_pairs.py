"""The model-written refactorings in tests/cases/c-pairs: NAME.new.c refines NAME.old.c, and NAME.false.c does not.

A sample is run, or with RELCERT_ALL_PAIRS=1 all of them.
"""
import os

import test_c
from tools import RELPROVE, ROOT, json_lines, run

PAIRS = ROOT / "tests/cases/c-pairs"
NAMES = sorted(path.name.removesuffix(".old.c") for path in PAIRS.glob("*.old.c"))
SAMPLE = ["checksum_down", "escape_table", "float_newton", "goto_cleanup", "list_reverse", "reverse_array"]
CHOSEN = NAMES if os.environ.get("RELCERT_ALL_PAIRS") else SAMPLE
UNSOLVED = {line.split()[0] for line in (PAIRS / "unsolved").read_text().splitlines() if line and not line.startswith("#")}


class Pairs(test_c.CTest):
    def assertDecided(self, name: str, kind: str) -> None:
        """An unsolved file may stay unknown, but must not get the wrong verdict."""
        files = PAIRS / f"{name}.old.c", PAIRS / f"{name}.{kind}.c"
        if files[1].name in UNSOLVED:
            result = run(RELPROVE, *files, "--json", "--timeout", 10, "-o", self.folder / "unsolved.cert")
            self.assertIn(json_lines(result)[0]["status"], ("unknown", "proved" if kind == "new" else "refuted"))
        elif kind == "new":
            self.assertStatus(run(RELPROVE, *files, "-o", self.folder / "x.cert"), 0)
        else:
            self.assertRefuted(*files)

    def test_refactorings_are_proved(self) -> None:
        for name in CHOSEN:
            with self.subTest(name):
                self.assertDecided(name, "new")

    def test_false_twins_get_counterexamples_that_compile_and_show_it(self) -> None:
        for name in CHOSEN:
            with self.subTest(name):
                self.assertDecided(name, "false")

    def test_each_pair_is_whole_and_each_unsolved_file_exists(self) -> None:
        files = {path.name for path in PAIRS.glob("*.c")}
        self.assertEqual(files, {f"{name}.{kind}.c" for name in NAMES for kind in ("old", "new", "false")})
        self.assertLessEqual(UNSOLVED, files)
