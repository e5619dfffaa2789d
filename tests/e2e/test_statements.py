"""A certificate is valid only if its printed statement is true, and those of earlier releases can be kept."""
from pathlib import Path

from tools import RELCHECK, RELPROVE, ROOT, ToolTest, json_lines, run

CASES = ROOT / "tests/inputs/cases"
UPGRADED = ROOT / "tests/archive/format-1-upgraded"
UPGRADE = "relprove OLD.cert -o NEW.cert"


class Statements(ToolTest):
    def files(self, folder: Path, pattern: str) -> list[Path]:
        found = sorted(folder.glob(pattern))
        self.assertTrue(found)
        return found

    def test_true_sources_get_certificates_whose_statements_parse_back(self) -> None:
        for source in self.files(CASES / "meaning", "*.rel"):
            with self.subTest(source.name):
                self.assertStatus(run(RELPROVE, source, "-o", self.folder / "out.cert"), 0)
                shown = run(RELCHECK, "--show", self.folder / "out.cert")
                self.assertStatus(shown, 0)
                self.assertEqual(run(RELPROVE, "--statement", "-", input=shown.stdout).stdout, shown.stdout)

    def test_false_sources_are_refuted(self) -> None:
        for source in self.files(CASES / "meaning-false", "*.rel"):
            with self.subTest(source.name):
                result = run(RELPROVE, source, "-o", self.folder / "out.cert", "--json")
                self.assertStatus(result, 1)
                self.assertIn("refuted", [line["status"] for line in json_lines(result)])

    def test_earlier_certificates_of_true_claims_are_valid(self) -> None:
        self.assertStatus(run(RELCHECK, *self.files(CASES / "meaning", "*.cert")), 0)

    def test_an_earlier_proof_that_falls_short_is_upgraded_as_its_refusal_says(self) -> None:
        digests = dict(line.split()[::-1] for line in (UPGRADED / "statements.txt").read_text().splitlines())
        for old in self.files(UPGRADED, "*.cert"):
            with self.subTest(old.name):
                refusal = run(RELCHECK, old)
                self.assertStatus(refusal, 1)
                self.assertIn(UPGRADE, refusal.stdout)
                self.assertStatus(run(RELPROVE, old, "-o", self.folder / "new.cert"), 0)
                verdict, = json_lines(run(RELCHECK, "--json", self.folder / "new.cert"))
                self.assertEqual((verdict["status"], verdict["digest"]), ("valid", digests[old.name]))

    def test_a_damaged_certificate_is_not_upgraded(self) -> None:
        cut = self.write("cut.cert", self.files(UPGRADED, "*.cert")[0].read_bytes()[:40])
        result = run(RELPROVE, cut, "-o", self.folder / "new.cert")
        self.assertStatus(result, 2)
        self.assertIn("starts as a certificate, but has no statement to prove", result.stderr)

    def test_earlier_certificates_of_false_claims_are_invalid(self) -> None:
        reasons = {"guarded_variable": "other effects, on secret", "image_of_any": "other effects, on secret",
                   "later_under_old": "later() stands inside old()", "shadowed_binder": "x needs a side"}
        for certificate in self.files(CASES / "meaning-false", "*.cert"):
            with self.subTest(certificate.name):
                result = run(RELCHECK, certificate)
                self.assertStatus(result, 1)
                self.assertIn(reasons[certificate.name.removesuffix("_format_1.cert")], result.stdout)
                self.assertNotEqual(run(RELPROVE, certificate, "-o", self.folder / "new.cert").returncode, 0)
