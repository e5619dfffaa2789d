"""relcheck on folders: order, statuses, manifests, shards, and the manual's recipes."""
import json
import os
import re
import unittest

from fixtures import AXIOM, DOUBLE, SEVERAL, MockSolver, certificate, on_terminal
from tools import BUILD, RELCHECK, ROOT, ToolTest, json_lines, run

NAMES = ["a.cert", "b b/c.cert", "b b/d/é.cert", "e.cert", "f.cert"]


def recipe(word):
    manual = (ROOT / "docs/commands.md").read_text()
    [block] = [block for block in re.findall(r"```sh\n(.*?)```", manual, re.S) if word in block]
    return block


class Collections(ToolTest):
    def setUp(self):
        super().setUp()
        for name, source in zip(NAMES, [SEVERAL, DOUBLE, AXIOM, DOUBLE, SEVERAL]):
            self.write(f"archive/{name}", certificate(source))
        self.write("archive/notes.txt", "not a certificate")
        self.paths = [f"archive/{name}" for name in NAMES]

    def check(self, *words, **options):
        return run(RELCHECK, *words, cwd=self.folder, **options)

    def shell(self, script, **variables):
        env = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "HOME": str(self.folder), **variables}
        return run("sh", "-ec", script, cwd=self.folder, env=env)

    def test_finds_every_certificate_in_order(self):
        (self.folder / "archive/loop").symlink_to(".")
        os.mkfifo(self.folder / "archive/pipe.cert")
        for folder in "archive", "archive/":
            result = self.check("--json", folder)
            self.assertStatus(result, 0)
            self.assertEqual([line["file"] for line in json_lines(result)], self.paths)
            self.assertEqual(result.stderr, "5 certificates: 5 valid, 0 invalid, 0 undecided, 0 unreadable\n")

    def test_an_empty_folder_is_not_valid(self):
        (self.folder / "empty").mkdir()
        self.assertStatus(self.check("archive", "empty"), 2)

    def test_one_bad_file_hides_no_other(self):
        (self.folder / "archive/0-dangling.cert").symlink_to("nowhere")
        self.assertStatus(self.check("archive"), 2)
        self.write("archive/1-cut.cert", certificate(DOUBLE)[:40])
        result = self.check("--json", "archive")
        self.assertStatus(result, 1)
        self.assertEqual([line["status"] for line in json_lines(result)], ["undecided", "invalid"] + ["valid"] * 5)
        result = self.check("archive", env=MockSolver(self.folder, "unknown").env)
        self.assertStatus(result, 1)
        self.assertIn("0 valid, 1 invalid, 5 undecided, 1 unreadable", result.stdout)

    def test_the_output_does_not_depend_on_the_jobs(self):
        for number in range(40):
            self.write(f"archive/many/{number}.cert", certificate(SEVERAL)[:None if number % 3 else -number])
        for env in None, MockSolver(self.folder, "sat").env:
            outputs = {self.check("-j", jobs, "archive", env=env).stdout for jobs in (1, 2, 7)}
            self.assertEqual(len(outputs), 1)
            self.assertIn("45 certificates", outputs.pop())

    def test_progress_only_on_a_terminal(self):
        env = MockSolver(self.folder, "hang-alone", "unsat").env
        words = "-j1", "--timeout", "0.5", self.folder / "archive"
        self.assertRegex(on_terminal(RELCHECK, *words, env=env)[1], r"certificate 1 of 5, lemma 1 of \d+")
        self.assertNotIn("lemma 1 of", self.check(*words, env=MockSolver(self.folder, "hang-alone", "sat").env).stderr)

    def test_a_manifest_notices_what_is_missing_added_or_swapped(self):
        self.assertStatus(self.shell(recipe("--print-manifest")), 0)
        moved = (self.folder / "archive").rename(self.folder / "moved")
        self.assertStatus(run("sha256sum", "-c", "../archive.sha256", cwd=moved), 0)
        self.assertStatus(self.check("--manifest", "archive.sha256", "moved/"), 0)
        (moved / "a.cert").rename(moved / "g.cert")
        (moved / "e.cert").write_bytes(certificate(AXIOM))
        result = self.check("--json", "--manifest", "archive.sha256", "moved")
        self.assertStatus(result, 1)
        self.assertEqual({line["file"]: line["reason"].split(":")[0] for line in json_lines(result) if "reason" in line},
                         {"moved/a.cert": "missing", "moved/e.cert": "changed", "moved/g.cert": "added"})

    def test_a_manifest_lists_only_what_is_valid_and_can_be_listed(self):
        self.write("archive/bad.cert", "bad")
        for name in "two\nlines", "\x1b[2J":
            self.write(f"archive/{name}.cert", certificate(DOUBLE))
        result = self.check("--print-manifest", "archive")
        self.assertStatus(result, 1)
        self.assertEqual([line[66:] for line in result.stdout.splitlines()], NAMES)

    def test_a_damaged_manifest_is_refused(self):
        manifest = self.check("--print-manifest", "archive").stdout
        for text, status in (manifest[1:], 2), (manifest + manifest, 2), ("\0", 2), ("", 1), (manifest[:-3], 1):
            self.assertStatus(self.check("--manifest", self.write("manifest", text), "archive"), status)
        self.assertStatus(self.check("--manifest", "absent", "archive"), 2)

    def test_a_manifest_may_be_any_output_of_sha256sum(self) -> None:
        for name in "back\\slash", "two\nlines\r", " *odd) = ", "#":
            self.write(f"archive/{name}.cert", certificate(DOUBLE))
        env = MockSolver(self.folder, "unsat").env
        for options in "", "-b", "--tag", "-z", "--tag -z":
            self.assertStatus(self.shell(f"cd archive; find . -name '*.cert' -exec sha256sum {options} {{}} + > ../manifest"), 0)
            text = (self.folder / "manifest").read_bytes()
            forms = [text, text[:-1]]
            if "-z" not in options:
                forms += [text.replace(b"\n", b"\r"), text.replace(b"./", b""),
                          b"\xef\xbb\xbf# a comment\r\n" + text.replace(b"\n", b" \r\n \r\n")]
            for form in forms:
                with self.subTest(form):
                    result = self.check("-j1", "--manifest", self.write("manifest", form), "archive", env=env)
                    self.assertStatus(result, 0)
                    self.assertIn("9 valid", result.stdout)
            self.write("archive/#.cert", certificate(AXIOM))
            self.assertIn("#.cert: invalid: changed", self.check("--manifest", "manifest", "archive", env=env).stdout)
            self.write("archive/#.cert", certificate(DOUBLE))

    def test_the_refusal_of_a_manifest_names_the_line_and_the_cause(self) -> None:
        digest = "0" * 64
        for line, cause in [("0" * 32 + "  a.cert", "no SHA-256 digest"), (digest * 2 + "  a.cert", "no SHA-256 digest"),
                            (f"MD5 (a.cert) = {digest}", "no SHA-256 digest"), (digest, "a path must follow"),
                            (f"{digest}  ./", "path is missing"), (f"\\{digest}  a\\t.cert", "escape"),
                            (f"\\{digest}  a\\", "escape"), (f"{digest}  archive/a.cert", "within archive"),
                            (f"{digest}  /a.cert", "within archive")]:
            with self.subTest(line):
                result = self.check("--manifest", self.write("manifest", f"# first\r\n\r{line}"), "archive")
                self.assertStatus(result, 2)
                self.assertRegex(result.stderr, f"manifest:3: .*{cause}")
        self.assertIn("UTF-16", self.check("--manifest", self.write("manifest", digest.encode("utf-16")), "archive").stderr)

    def test_shards_cover_each_file_once(self):
        for count in 2, 7:
            results = [self.check("--json", "--shard", f"{i + 1}/{count}", "archive") for i in range(count)]
            self.assertEqual({result.returncode for result in results}, {0})
            self.assertEqual(["checks nothing" in result.stderr for result in results], [i >= 5 for i in range(count)])
            self.assertEqual(sorted(line["file"] for result in results for line in json_lines(result)), self.paths)

    def files_in(self, pattern):
        return sorted(json.loads(line)["file"] for path in self.folder.glob(pattern)
                      for line in path.read_text().splitlines())

    def test_the_recipe_for_gnu_parallel(self):
        self.assertStatus(self.shell(recipe("parallel")), 0)
        self.assertEqual(self.files_in("verdicts.jsonl"), self.paths)
        self.write("archive/bad.cert", "bad")
        self.assertStatus(self.shell(recipe("parallel")), 1)

    def test_the_recipe_for_slurm(self):
        for task in range(1, 17):
            self.assertStatus(self.shell(recipe("SBATCH"), SLURM_ARRAY_TASK_ID=str(task), SLURM_CPUS_PER_TASK="1"), 0)
        self.assertEqual(self.files_in("verdicts-*.jsonl"), self.paths)
        self.assertIn("#SBATCH --mem", recipe("SBATCH"))
        self.assertStatus(self.shell(recipe("cat status-")), 0)
        (self.folder / "status-1").unlink()
        self.assertStatus(self.shell(recipe("cat status-")), 1)
        self.write("archive/a.cert", "bad")
        self.assertStatus(self.shell(recipe("SBATCH"), SLURM_ARRAY_TASK_ID="1", SLURM_CPUS_PER_TASK="1"), 1)
        self.assertEqual((self.folder / "status-1").read_text(), "1\n")
        self.assertStatus(self.shell(recipe("cat status-")), 1)


if __name__ == "__main__":
    unittest.main()
