"""Certificates and statements stay readable. Never regenerate tests/archive: add to it."""
from tools import CERTS, RELCHECK, RELPROVE, ROOT, ToolTest, json_lines, run


class Archive(ToolTest):
    def test_archived_certificates_are_valid_and_keep_their_digests(self):
        folder = ROOT / "tests" / "archive" / "format-1"
        result = run(RELCHECK, "--json", folder)
        self.assertStatus(result, 0)
        found = [f"{line['digest']}  {line['file'].rsplit('/', 1)[1]}" for line in json_lines(result)]
        self.assertEqual(found, (folder / "statements.txt").read_text().splitlines())

    def test_every_statement_parses_back_to_itself(self):
        sources = [*CERTS.glob("*.rel"), *(ROOT / "tests" / "cases").rglob("*.rel"),
                   *(ROOT / "tests" / "inputs" / "refute").rglob("*.rel")]
        self.assertGreater(len(sources), 300)
        for source in sources:
            with self.subTest(str(source)):
                first = run(RELPROVE, "--statement", source)
                self.assertStatus(first, 0)
                self.assertEqual(run(RELPROVE, "--statement", "-", input=first.stdout).stdout, first.stdout)
