"""What the tests of C share."""
import shlex
import subprocess

from tools import RELPROVE, ROOT, ToolTest, json_lines, run

CASES = ROOT / "tests/inputs/c"


class CTest(ToolTest):
    def reproduce(self, *flags: str) -> subprocess.CompletedProcess[str]:
        """Compiles the reproducer as its head says, and runs it."""
        command = shlex.split((self.folder / "shown.c").read_text().splitlines()[2].lstrip(" *"))
        command = ["shown.c" if word == "THIS.c" else word for word in command]
        self.assertStatus(run(*command, *flags, "-o", "shown", cwd=self.folder), 0)
        return run("./shown", cwd=self.folder, errors="replace", env={"ASAN_OPTIONS": "symbolize=0", "MSAN_OPTIONS": "symbolize=0"})

    def assertRefuted(self, *words: object, says: str = "", old_too: bool = True) -> None:
        result = run(RELPROVE, *words, "--json", "--timeout", 60, "-o", self.folder / "x.cert", "--reproduce", self.folder / "shown.c")
        self.assertStatus(result, 1)
        self.assertEqual(json_lines(result)[0]["status"], "refuted", result.stderr)
        self.assertIn(says, result.stderr)
        self.assertFalse((self.folder / "x.cert").exists())
        self.assertNotEqual(self.reproduce().returncode, 0)
        if old_too and "--constant-time" not in words:
            self.assertStatus(self.reproduce("-DOLD"), 0)
