"""What the end-to-end tests share: where the built tools are, and how to run one."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RELCERT_BUILD", ROOT / "build"))
RELCHECK, RELPROVE, RELVIEW = BUILD / "relcheck", BUILD / "relprove", BUILD / "relview"
CERTS = ROOT / "certs"


def run(*command, timeout=120, **options):
    """Runs a command to its end. Its output is text, and must be UTF-8, unless encoding=None is given."""
    options.setdefault("encoding", "utf-8")
    return subprocess.run([str(word) for word in command], capture_output=True, timeout=timeout, check=False,
                          **options)


def json_lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


class ToolTest(unittest.TestCase):
    """A test with an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def assertStatus(self, result, status):
        self.assertEqual(result.returncode, status, f"{result.args}\n{result.stdout}\n{result.stderr}")
