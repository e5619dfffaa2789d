"""Building and installing: from a clone, from the Debian package, and the checker alone."""
import os
import re
import shutil
import unittest
from pathlib import Path

from tools import BUILD, CERTS, RELCHECK, ROOT, ToolTest, run

TOOLS = ["relcheck", "relimport", "relprove", "relview"]
# What an outer make exports would steer the ones that run here.
ENV = {name: value for name, value in os.environ.items()
       if name not in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "BUILD", "CFLAGS")}


def dead_links(pages: list[Path]) -> list[str]:
    """The links, outside code, to a file or a heading that is not there."""
    def prose(page: Path) -> str:
        return re.sub(r"(?ms)^```.*?^```", "", page.read_text())

    dead = []
    for page in pages:
        for link in re.findall(r"\]\((?!https?:)([^)]*)\)", re.sub(r"(`+).*?\1", "", prose(page))):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or anchor and anchor not in [
                    re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
                    for heading in re.findall(r"(?m)^#+ (.*)", prose(target))]:
                dead.append(f"{page.name}: {link}")
    return dead


class Installation(ToolTest):
    def succeed(self, *command, **options):
        result = run(*command, **{"env": ENV, "timeout": 600, **options})
        self.assertStatus(result, 0)
        return result.stdout

    def clone(self):
        """A clone of the tree as it stands, committed or not."""
        origin = self.folder / "origin"
        for name in "checker", "prover", "proto", "certs", "docs", "tests", ".ci":
            shutil.copytree(ROOT / name, origin / name)
        for name in "Makefile", "README.md":
            shutil.copy(ROOT / name, origin)
        for words in ["init"], ["add", "."], ["commit", "-m", "Test"]:
            self.succeed("git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false",
                         *words, cwd=origin)
        self.succeed("git", "clone", origin.as_uri(), self.folder / "clone")
        return self.folder / "clone"

    def assertWorks(self, prefix):
        elsewhere = self.folder / f"using-{prefix.name}"
        elsewhere.mkdir()
        shutil.copy(prefix / "share/doc/relcert/examples/factorial.rel", elsewhere)
        self.succeed(prefix / "bin/relprove", "factorial.rel", cwd=elsewhere)
        self.assertIn("factorial.cert: valid", self.succeed(prefix / "bin/relcheck", "factorial.cert", cwd=elsewhere))
        self.assertIn("rWh", self.succeed(prefix / "bin/relview", "factorial.cert", cwd=elsewhere))
        for name in "old.c", "new.c":
            shutil.copy(prefix / "share/doc/relcert/examples/c" / name, elsewhere)
        self.assertIn("sum_positive: proved", self.succeed(prefix / "bin/relprove", "old.c", "new.c", cwd=elsewhere))
        self.assertTrue((prefix / "share/relcert/certificate.proto").exists())
        self.assertEqual(sorted(page.name.split(".")[0] for page in (prefix / "share/man/man1").iterdir()), TOOLS)

    def test_from_a_clone_and_from_its_package(self):
        clone = self.clone()
        make = "make", "-C", clone, "-j2", "CFLAGS=-O0"

        # The checker comes first, while the prover's libraries cannot be found.
        self.succeed(*make, "checker", env={**ENV, "PKG_CONFIG_LIBDIR": str(self.folder)})
        headers = "".join(file.read_text() for file in (clone / "build").rglob("*.d"))
        self.assertIn("checker/kernel.h", headers)
        self.assertNotIn("prover/", headers)

        self.assertRegex(self.succeed(*make, "demo"), r"(?s)new.cert: valid.*sum_positive: refuted.*factorial.cert: valid")
        self.succeed(*make, "install", f"DESTDIR={self.folder}/a stage", "PREFIX=/opt/relcert")
        self.succeed(*make, "deb")
        [package] = (clone / "build").glob("relcert_*.deb")
        self.assertRegex(self.succeed("dpkg-deb", "--field", package, "Depends"), r"libclang.*libz3.*cvc5")
        self.succeed("dpkg-deb", "--extract", package, self.folder / "unpacked")
        shutil.rmtree(clone)
        self.assertWorks(self.folder / "a stage/opt/relcert")
        self.assertWorks(self.folder / "unpacked/usr")

    def test_no_link_is_dead_in_the_tree_or_once_installed(self) -> None:
        self.assertEqual(dead_links([self.write("page.md", "# Here\n[a](#here) [b](#there) [c](absent.md)")]),
                         ["page.md: #there", "page.md: absent.md"])
        pages = [ROOT / "README.md", CERTS / "README.md", *(ROOT / "docs").glob("*.md")]
        self.assertEqual(dead_links(pages), [])
        self.succeed("make", "-C", ROOT, "install-docs", f"DESTDIR={self.folder}/a stage")
        installed = list((self.folder / "a stage").rglob("*.md"))
        self.assertEqual((len(installed), dead_links(installed)), (len(pages), []))

    def test_the_checker_links_none_of_the_provers_libraries(self):
        libraries = self.succeed("ldd", RELCHECK)
        self.assertIn("protobuf-c", libraries)
        self.assertNotRegex(libraries, "z3|glib|gmp|json|clang")
        self.assertNotRegex(self.succeed("ldd", BUILD / "relprove"), "clang|LLVM")

    def test_protoc_reads_every_certificate(self):
        certs = sorted(CERTS.glob("*.cert"))
        self.assertTrue(certs)
        for cert in certs:
            with self.subTest(cert.name), cert.open("rb") as file:
                text = self.succeed("protoc", "--decode=relcert.Certificate", "proto/certificate.proto", cwd=ROOT,
                                    stdin=file)
                self.assertTrue(text.startswith("version: 1\n"))
                self.assertNotRegex(text, r"(?m)^ *\d+[: ]", "a field that the schema lacks")

    def test_the_manual_pages_have_every_option(self):
        for tool in TOOLS:
            with self.subTest(tool):
                self.assertRegex(self.succeed(BUILD / tool, "--version"), rf"^{tool} \d+\.\d+")
                page = run("groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rHY=0", ROOT / f"docs/man/{tool}.1")
                self.assertEqual(page.stderr, "")
                for option in set(re.findall(r"--[a-z-]+", self.succeed(BUILD / tool, "--help"))):
                    self.assertIn(option, page.stdout)


class MissingPackages(ToolTest):
    """The installer, with stand-ins for the commands that would change the machine."""

    def install(self, user, *packages):
        scripts = {"dpkg-query": 'case "$*" in *present) echo installed;; *removed) echo config-files;; *) exit 1;; esac',
                   "apt-get": 'echo "apt-get $*"', "sudo": 'printf "sudo "; exec "$@"', "id": f"echo {user}"}
        for name, script in scripts.items():
            self.write(name, f"#!/bin/sh\n{script}\n").chmod(0o755)
        result = run(ROOT / ".ci/install-packages", *packages, env={"PATH": f"{self.folder}:/usr/bin:/bin"})
        self.assertStatus(result, 0)
        return result.stdout

    def test_does_nothing_when_nothing_is_missing(self):
        self.assertEqual(self.install(0, "present"), "")

    def test_names_and_installs_only_what_is_missing(self):
        for user, prefix in (0, ""), (1000, "sudo "):
            output = self.install(user, "absent", "present", "removed")
            self.assertIn("missing Debian packages: absent removed\n", output)
            self.assertRegex(output, rf"(?m)^{prefix}apt-get install .*recommends absent removed$")


if __name__ == "__main__":
    unittest.main()
