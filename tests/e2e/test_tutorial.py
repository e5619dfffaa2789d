"""Follows the tutorial and the auditor's guide as a reader would, and compares what the tools print.

A `rel` or `c` block is saved under the name in its first line, a `diff` block edits the file that it names, and each `$`
line of a `console` block is run. In the output, a line `...` stands for any lines, and `...` in a line for any text.
"""
import os
import re
import shutil
import subprocess
import unittest

from tools import BUILD, CERTS, ROOT, ToolTest


def pattern(expected):
    return "".join(r"(?:.*\n)*" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + "\n"
                   for line in expected.splitlines())


class Manual(ToolTest):
    def follow(self, page):
        """Returns the commands that it ran."""
        text = (ROOT / "docs" / page).read_text()
        commands = []
        for kind, block in re.findall(r"^```(\w*)\n(.*?)^```$", text, re.M | re.S):
            first, *rest = block.splitlines(keepends=True)
            if kind in ("rel", "c"):
                self.write(first.removeprefix("// ").strip(), block)
            elif kind == "diff":
                self.edit(first.removeprefix("--- ").strip(), rest)
            elif kind != "sh":
                self.assertEqual(kind, "console", block)
                for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                    self.compare(command, expected)
                    commands.append(command)
        self.assertEqual(len(commands), len(re.findall(r"^\$ ", text, re.M)))
        return commands

    def edit(self, name, lines):
        old, new = ("".join(line[1:] for line in lines if line[0] == sign) for sign in "-+")
        text = (self.folder / name).read_text()
        self.assertEqual(text.count(old), 1, old)
        self.write(name, text.replace(old, new))

    def compare(self, command, expected):
        path = f"{BUILD.resolve()}{os.pathsep}{os.environ['PATH']}"
        result = subprocess.run(["sh", "-c", command], cwd=self.folder, env={**os.environ, "PATH": path}, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120, check=False)
        self.assertTrue(re.fullmatch(pattern(expected), result.stdout),
                        f"$ {command}\n{result.stdout}\nbut the page has\n{expected}")
        self.assertStatus(result, 1 if re.search(r": (error|invalid)", result.stdout) else 0)

    def test_tutorial(self):
        commands = " ".join(self.follow("tutorial.md"))
        for option in "--run", "--suggest", "--no-assumptions":
            self.assertIn(option, commands)

    def test_readme(self):
        self.assertIn("--expect", " ".join(self.follow("../README.md")))
        for name in "old.c", "new.c":
            self.assertIn((CERTS / "c" / name).read_text(), (ROOT / "README.md").read_text())

    def test_the_page_on_c(self):
        commands = " ".join(self.follow("c.md"))
        for word in "--reproduce", "--if-both-return", "git archive":
            self.assertIn(word, commands)

    def test_auditing(self):
        shutil.copytree(CERTS, self.folder / "certs")
        self.assertIn("--expect", " ".join(self.follow("auditing.md")))

    def test_the_reading_order_has_every_source_of_the_checker(self):
        checker = ROOT / "checker"
        table = (ROOT / "docs" / "auditing.md").read_text().partition("## Reading the checker")[2]
        listed = re.findall(r"`((?!tests/)[\w/]+\.c)`", table)
        self.assertCountEqual(listed, [str(path.relative_to(checker)) for path in checker.rglob("*.c")])

    def test_other_output_does_not_match(self):
        for output in "a\nb 1 c\n", "a\nx\ny\nb  c\n":
            self.assertTrue(re.fullmatch(pattern("a\n...\nb ... c\n"), output), output)
        for output in "a\n", "a\nb 1 c\nd\n", "x\na\nb 1 c\n", "a\nb 1\n2 c\n":
            self.assertFalse(re.fullmatch(pattern("a\n...\nb ... c\n"), output), output)


if __name__ == "__main__":
    unittest.main()
