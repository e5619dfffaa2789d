"""Certificates and statements stay readable. Never regenerate tests/archive: add to it."""
import re

from tools import CERTS, RELCHECK, RELPROVE, ROOT, ToolTest, json_lines, run

FORMAT_1 = ROOT / "tests" / "archive" / "format-1"


class Archive(ToolTest):
    def test_archived_certificates_are_valid_and_keep_their_digests(self):
        result = run(RELCHECK, "--json", FORMAT_1)
        self.assertStatus(result, 0)
        found = [f"{line['digest']}  {line['file'].rsplit('/', 1)[1]}" for line in json_lines(result)]
        self.assertEqual(found, (FORMAT_1 / "statements.txt").read_text().splitlines())

    def test_format_1_uses_every_rule_operator_and_declaration_that_it_has(self):
        schema, pattern = ROOT / "proto" / "certificate.proto", r"\b(?:RULE|OP|DECLARE)_\w+"
        used = set()
        for path in FORMAT_1.glob("*.cert"):
            decoded = run("protoc", "--decode=relcert.Certificate", "-I", schema.parent, schema, input=path.read_bytes(), encoding=None)
            used.update(re.findall(pattern, decoded.stdout.decode()))
        refused = {"RULE_UNSPECIFIED", "OP_UNSPECIFIED", "DECLARE_UNSPECIFIED", "OP_FRESH"}
        later = re.findall(pattern, schema.read_text().split("// From version 2.")[1].split("}")[0])
        self.assertEqual(set(re.findall(pattern, schema.read_text())) - used, refused | set(later))

    def test_every_statement_parses_back_to_itself(self):
        sources = [*CERTS.glob("*.rel"), *(ROOT / "tests" / "cases").rglob("*.rel"),
                   *(ROOT / "tests" / "inputs" / "refute").rglob("*.rel")]
        self.assertGreater(len(sources), 300)
        for source in sources:
            with self.subTest(str(source)):
                first = run(RELPROVE, "--statement", source)
                self.assertStatus(first, 0)
                self.assertEqual(run(RELPROVE, "--statement", "-", input=first.stdout).stdout, first.stdout)
