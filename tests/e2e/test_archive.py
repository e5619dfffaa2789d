"""Certificates and statements stay readable. Never regenerate tests/archive: add to it."""
import re

from tools import CERTS, RELCHECK, RELPROVE, ROOT, ToolTest, json_lines, run

ARCHIVE = ROOT / "tests" / "archive"
SCHEMA = ROOT / "proto" / "certificate.proto"
NAMES = r"\b(?:RULE|OP|DECLARE)_\w+"
LATER = set(re.findall(NAMES, SCHEMA.read_text().split("// From version 2.")[1].split("}")[0]))


def decoded(folder):
    return [run("protoc", "--decode=relcert.Certificate", "-I", SCHEMA.parent, SCHEMA, input=path.read_bytes(), encoding=None).stdout.decode()
            for path in (ARCHIVE / folder).glob("*.cert")]


class Archive(ToolTest):
    def test_archived_certificates_are_valid_and_keep_their_digests(self):
        for folder in ARCHIVE / "format-1", ARCHIVE / "format-2":
            result = run(RELCHECK, "--json", folder)
            self.assertStatus(result, 0)
            found = [f"{line['digest']}  {line['file'].rsplit('/', 1)[1]}" for line in json_lines(result)]
            self.assertEqual(found, (folder / "statements.txt").read_text().splitlines())

    def test_format_1_uses_every_rule_operator_and_declaration_that_it_has(self):
        used = set(re.findall(NAMES, "".join(decoded("format-1"))))
        refused = {"RULE_UNSPECIFIED", "OP_UNSPECIFIED", "DECLARE_UNSPECIFIED", "OP_FRESH"}
        self.assertEqual(set(re.findall(NAMES, SCHEMA.read_text())) - used, refused | LATER)

    def test_format_2_uses_every_operator_type_and_mark_that_it_adds(self):
        texts = decoded("format-2")
        self.assertEqual({text.splitlines()[0] for text in texts}, {"version: 2"})
        self.assertEqual(LATER - set(re.findall(NAMES, "".join(texts))), set())
        for field in "TYPE_TABLE", "bits: true", "excused: 1", "excused: 2", "excused: 3":
            self.assertIn(field, "".join(texts))
        statements = "".join(run(RELCHECK, "--show", path).stdout for path in (ARCHIVE / "format-2").glob("*.cert"))
        for words in "i8 i16 i32 i64 u8 u16 u32 u64 map< refines".split() + [f"unless {side} faults" for side in ("left", "right", "either")]:
            self.assertIn(words, statements)

    def test_every_statement_parses_back_to_itself(self):
        sources = [*CERTS.glob("*.rel"), *(ROOT / "tests" / "cases").rglob("*.rel"),
                   *(ROOT / "tests" / "inputs" / "refute").rglob("*.rel")]
        self.assertGreater(len(sources), 300)
        for source in sources:
            with self.subTest(str(source)):
                first = run(RELPROVE, "--statement", source)
                self.assertStatus(first, 0)
                self.assertEqual(run(RELPROVE, "--statement", "-", input=first.stdout).stdout, first.stdout)
