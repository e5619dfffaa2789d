"""No tool replaces a source or a certificate with another kind of file."""
import unittest

from fixtures import DOUBLE, SEVERAL, certificate
from tools import RELCHECK, RELPROVE, RELVIEW, ToolTest, run

SOURCES = {"b.rel": SEVERAL, "draft.REL": "porc unfinished(", "empty.rel": "", "b.c": "int f(void);", "no-suffix": SEVERAL,
           "misnamed.cert": SEVERAL, "misnamed.html": "\r\n" * 5000 + "/* a comment */" + SEVERAL,
           **{encoding: SEVERAL.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")}}


class Outputs(ToolTest):
    def setUp(self) -> None:
        super().setUp()
        self.source, self.cert = self.write("in/a.rel", DOUBLE), self.write("in/a.cert", certificate(DOUBLE))

    def assertKept(self, files: dict[str, str | bytes], kind: str, *command: object) -> None:
        for name, content in files.items():
            path, link = self.write(name, content), self.folder / "link"
            before = path.read_bytes()
            link.unlink(missing_ok=True)
            link.symlink_to(path)
            for output in path, link:
                with self.subTest(name, output=output.name):
                    result = run(*command, output)
                    self.assertStatus(result, 2)
                    self.assertIn(f"would overwrite the {kind} {output}", result.stderr)
                    self.assertEqual(path.read_bytes(), before)

    def test_a_certificate_replaces_no_source(self) -> None:
        self.assertKept(SOURCES, "source file", RELPROVE, self.source, "-o")
        self.cert.write_text(SEVERAL)
        self.assertStatus(run(RELPROVE, self.source), 2)
        self.assertEqual(self.cert.read_text(), SEVERAL)

    def test_a_page_replaces_no_source_and_no_certificate(self) -> None:
        self.assertKept(SOURCES, "source file", RELVIEW, self.cert, "--html")
        whole = certificate(SEVERAL)
        self.assertKept({"b.cert": whole, "damaged.cert": whole[9:], "proof": whole, "page.html": whole,
                         "later-format": b"\x08\x07"}, "certificate", RELVIEW, self.cert, "--html")

    def test_each_replaces_its_own_kind_and_other_files(self) -> None:
        for number, command in enumerate([(RELPROVE, self.source, "-o"), (RELVIEW, self.cert, "--html")]):
            output = self.write(f"output{number}", "procedural notes")
            for _ in range(2):
                self.assertStatus(run(*command, output), 0)
            self.assertEqual(output.read_bytes(), run(*command, "-", encoding=None).stdout)

    def test_a_script_replaces_only_a_script(self) -> None:
        command = RELCHECK, "--export-smt", self.folder / "scripts", self.cert
        self.assertStatus(run(*command), 0)
        script = min((self.folder / "scripts").iterdir())
        text = script.read_text()
        self.assertStatus(run(*command), 0)
        self.assertEqual(script.read_text(), text)
        for victim in self.source, self.cert:
            before = victim.read_bytes()
            script.unlink()
            script.symlink_to(victim)
            result = run(*command)
            self.assertStatus(result, 2)
            self.assertIn("would overwrite", result.stderr)
            self.assertEqual(victim.read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
