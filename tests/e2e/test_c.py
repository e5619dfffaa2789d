"""Claims about C: true and false pairs, and the programs that show the counterexamples."""
import unittest
from pathlib import Path

from c_tools import CASES, CTest
from tools import RELCHECK, RELPROVE, run


def cases(folder: str) -> list[Path]:
    return [path for path in sorted((CASES / folder).glob("*.c")) if not path.name.endswith(".new.c")]


def words_for(case: Path) -> list[object]:
    """X.old.c goes with X.new.c. The first line of a single file has its options."""
    if case.name.endswith(".old.c"):
        return [case, case.with_name(case.name.replace(".old.c", ".new.c"))]
    return [case, *case.read_text().splitlines()[0].split("relprove:")[1].split()]


class Cases(CTest):
    def test_true_claims_get_certificates_of_their_statements(self) -> None:
        for case in cases("true"):
            with self.subTest(case.name):
                self.assertStatus(run(RELPROVE, *words_for(case), "-o", self.folder / "x.cert"), 0)
                statement = run(RELPROVE, *words_for(case), "--statement").stdout
                self.assertStatus(run(RELCHECK, "--expect", "-", self.folder / "x.cert", input=statement), 0)

    def test_false_claims_get_counterexamples_that_compile_and_show_it(self) -> None:
        for case in cases("false"):
            with self.subTest(case.name):
                self.assertRefuted(*words_for(case))

    def test_a_loop_that_never_ends_gets_no_certificate(self) -> None:
        result = run(RELPROVE, *words_for(CASES / "unknown/forgot_step.old.c"), "-o", self.folder / "x.cert", "--timeout", 1)
        self.assertStatus(result, 1)
        self.assertFalse((self.folder / "x.cert").exists())


if __name__ == "__main__":
    unittest.main()
