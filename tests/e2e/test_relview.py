"""relview: the text tree, the page, and its command line."""
import html.parser
import os
import re
import shutil
import unittest

from tools import CERTS, RELPROVE, RELVIEW, ROOT, ToolTest, run

HOSTILE = b"</summary><script>document.title='owned'</script><img src=x> &amp; \x1b[2J\n\xff \xe2\x80\xae"

LOOPS = """
function f(x: int): int;
axiom positive: forall x: int :: f(x) > 0;
proc up(n: int) returns (s: int) { var i: int; while i < n { s := s + f(i); i := i + 1; } }
proc on(n: int) returns (s: int) { var j: int; while j < n { s := f(j) + s; j := j + 1; } }
theorem sums (up | on) requires agree(n) ensures agree(s) && left(s >= 0)
proof {
  while i < n | j < n invariant i =:= j && agree(s, n) && left(s >= 0) {
    (s := s + f(i); i := i + 1; | s := f(j) + s; j := j + 1;)
  }
}
"""


class Page(html.parser.HTMLParser):
    """The elements of a page, and its text with the classes of the elements around each piece."""

    def __init__(self, markup):
        super().__init__()
        self.elements, self.pieces, self.open = [], [], []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        if tag not in ("meta", "li"):
            self.open.append((tag, dict(attributes).get("class", "")))

    def handle_endtag(self, tag):
        assert self.open.pop()[0] == tag, f"</{tag}> closes another element"

    def handle_data(self, data):
        self.pieces.append((" ".join(classes for _, classes in self.open).split(), data))

    def text(self, within):
        return " ".join(data for classes, data in self.pieces if within in classes)

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.elements if attribute in attributes]


def quoted(data):
    return '"' + "".join(f"\\{byte:03o}" for byte in data) + '"'


class RelviewTest(ToolTest):
    def encoded(self, text, name="made.cert"):
        result = run("protoc", "--encode=relcert.Certificate", "proto/certificate.proto", cwd=ROOT,
                     input=text.encode(), encoding=None)
        self.assertStatus(result, 0)
        return self.write(name, result.stdout)

    def lemma_about(self, lemma, variable=b"b", steps="", name="made.cert"):
        """A certificate with no claim, whose first step is a lemma that a logical variable is true."""
        return self.encoded(f"""
            version: 1 names: {quoted(lemma)} names: {quoted(variable)}
            statement {{ types {{ }} }}
            derivation {{
              terms {{ op: OP_LOGICAL name: 2 type: 1 }}
              steps {{ rule: RULE_LEMMA arguments: 1 name: 1 }} {steps}
            }}""", name)

    def proved(self, source):
        path = self.write("source.rel", source)
        self.assertStatus(run(RELPROVE, path), 0)
        return path.with_suffix(".cert")

    def output(self, *arguments, **options):
        result = run(RELVIEW, *arguments, **options)
        self.assertStatus(result, 0)
        return result.stdout

    def page(self, certificate):
        return Page(self.output("--html", "-", certificate))


class TreeTest(RelviewTest):
    def test_it_shows_rules_lemmas_and_assumptions(self):
        tree = self.output(self.proved(LOOPS))
        self.assertIn("theorem sums: the claim is that it holds for runs that end", tree)
        self.assertIn("ASSUMES axiom positive", tree)
        self.assertRegex(tree, r"\d+ rWh.*while i < n \| j < n")
        self.assertRegex(tree, r'\d+ Lemma.*"\w')

    def test_it_shows_which_runs_are_covered_and_the_lemmas_about_bits(self):
        certificate = self.proved("""
            proc one(a, b: u8, n: int) returns (r: int) { r := 1 / n; r := (a ^ b) ^ b; }
            proc two(a, b: u8, n: int) returns (r: int) { r := a; }
            theorem same (one | two) requires agree(a, b, n) ensures agree(r) refines;""")
        tree = self.output(certificate)
        self.assertIn("the claim is that it holds if the left run ends without a fault", tree)
        self.assertRegex(tree, r"\d+ rLink.*\[unless left faults\]")
        self.assertRegex(tree, r'\d+ Lemma.*" \[bits\]')
        self.assertIn("r := (a ^ b) ^ b", tree)

    def test_it_gives_no_verdict_on_a_false_lemma(self):
        certificate = self.lemma_about(b"anything is true")
        self.assertIn("has not asked a solver", self.output(certificate))
        self.assertIn("has not asked a solver", self.page(certificate).text("notice"))

    def test_depth_and_formulas(self):
        certificate = self.proved(LOOPS)
        for depth in range(3):
            indents = re.findall(r"^( +)\d+ ", self.output("--depth", depth, certificate), re.M)
            self.assertEqual(max(map(len, indents)), 2 + 2 * depth)
        self.assertNotIn("| requires", self.output(certificate))
        self.assertRegex(self.output("--formulas", certificate), r"\| requires .*n == n'")

    def test_a_long_block_does_not_march_to_the_right(self):
        def widest(commands):
            body = "if x > 0 { y := y + 1; } " * commands
            tree = self.output(self.proved(f"var x, y: int; proc p() ensures y >= old(y) {{ {body} }}"))
            self.assertGreaterEqual(len(re.findall(r"^ +\d+ If", tree, re.M)), commands)
            return max(map(len, re.findall(r"^( +)\d+ ", tree, re.M)))

        self.assertLessEqual(widest(30), widest(5))

    def test_shared_steps_are_opened_once(self):
        steps = "".join(f"steps {{ rule: RULE_LEMMA premises: [{i}, {i}] arguments: 1 name: 1 }}"
                        for i in range(1, 1000))
        certificate = self.lemma_about(b"again", steps=steps)
        tree = self.output(certificate)
        self.assertEqual(tree.count('"again"'), 1000)
        self.assertEqual(tree.count("(see above)"), 999)
        self.assertLess(max(map(len, tree.splitlines())), 200)
        self.assertEqual(self.page(certificate).text("lemma").count("again"), 1000)

    def test_names_cannot_steer_a_terminal(self):
        tree = self.output("--formulas", self.lemma_about(HOSTILE, HOSTILE, name="a\x1b[31m\n.cert"))
        self.assertNotRegex(tree, "[\x00-\x09\x0b-\x1f\u202e]")
        self.assertIn("&amp; \\u{1b}[2J\\u{a}\ufffd \\u{202e}", tree)
        self.assertIn("&amp; \\x1b[2J\\x0a\\xff", tree)


class PageTest(RelviewTest):
    def test_it_aligns_the_loops_and_puts_the_assumptions_first(self):
        page = self.page(self.proved(LOOPS))
        self.assertRegex(page.text("together"), r"while\s+i < n\s+\{\s+while\s+j < n")
        self.assertIn("i == j'", page.text("invariant"))
        self.assertIn("axiom positive: forall x: int :: f(x) > 0;", page.text("assumed"))
        classes = page.values("class")
        self.assertLess(classes.index("assumed"), classes.index("code"))

    def test_every_example_has_each_step_once_and_links_only_to_itself(self):
        certificates = sorted(CERTS.glob("*.cert"))
        self.assertTrue(certificates)
        for certificate in certificates:
            with self.subTest(certificate.name):
                page = self.page(certificate)
                steps = int(re.search(r"Steps: (\d+)", page.text("quiet"))[1])
                identifiers = page.values("id")
                self.assertEqual(sorted(int(i[5:]) for i in identifiers if i.startswith("step-")),
                                 list(range(1, steps + 1)))
                self.assertLessEqual(set(page.values("href")), {"#" + i for i in identifiers})
                self.assertEqual(page.values("src"), [])

    def test_each_declaration_of_the_style_sheet_is_well_formed(self):
        style = re.search(r"<style>(.*)</style>", self.output("--html", "-", self.lemma_about(b"plain")), re.S)[1]
        declarations = [part.strip() for block in re.findall(r"\{([^{}]*)\}", style) for part in block.split(";")]
        self.assertIn("border-radius: 6px", declarations)
        for declaration in filter(None, declarations):
            self.assertRegex(declaration, r"^[a-z-]+: \S")

    def test_names_stay_text(self):
        plain = self.page(self.lemma_about(b"plain"))
        page = self.page(self.lemma_about(HOSTILE, HOSTILE, name="<img src=x>.cert"))
        self.assertEqual(page.elements, plain.elements)
        self.assertIn("<img src=x> &amp; \\u{1b}[2J", page.text("lemma"))
        self.assertIn("<img src=x> &amp; \\x1b[2J", page.text("formula"))

    @unittest.skipUnless(shutil.which("chromium"), "Chromium is not installed")
    def test_in_a_browser_a_link_opens_its_step(self):
        path = self.folder / "page.html"
        steps = "steps { rule: RULE_LEMMA premises: 1 arguments: 1 name: 1 }"
        self.output("--html", path, self.lemma_about(HOSTILE, steps=steps))
        result = run("chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                     "--disable-background-networking", "--disable-component-update", "--disable-sync",
                     *(["--no-sandbox"] if os.geteuid() == 0 else []), f"--user-data-dir={self.folder}/profile",
                     "--dump-dom", path.as_uri() + "#step-1")
        self.assertIn("<title>made.cert</title>", result.stdout)
        self.assertEqual(re.findall(r'id="step-(\d)" open', result.stdout), ["2", "1"])


class NotationTest(RelviewTest):
    def test_every_example_is_shown_in_source_terms(self) -> None:
        certificates = sorted(CERTS.rglob("*.cert"))
        self.assertTrue(certificates)
        seen = ""
        for certificate in certificates:
            with self.subTest(certificate.name):
                page = self.page(certificate)
                for text in self.output("--formulas", certificate), page.text("formula"), page.text("step"):
                    self.assertEqual(re.findall(r"\?\w*|\btag\(|\bwitness\(|#\d+|\brefperm[\[@']", text)[:3], [])
                    seen += text
        for form in "forall n: Node :: ", "agree({a}`elems)", "later(", " !in ", " is Node", " is well formed":
            self.assertTrue(form in seen, form)


class CommandLineTest(RelviewTest):
    def test_help_and_version(self):
        self.assertIn("Usage: relview", self.output("--help"))
        self.assertRegex(self.output("--version"), r"^relview \d+\.\d+\.\d+\n$")

    def test_standard_input(self):
        with self.lemma_about(b"piped").open("rb") as certificate:
            self.assertIn('"piped"', self.output("-", stdin=certificate))

    def test_bad_usage_names_its_cause(self):
        certificate = self.lemma_about(b"a")
        before = certificate.read_bytes()
        for arguments, cause in [([], "one certificate"), ([certificate] * 2, "one certificate"),
                                 (["--colour", certificate], "--colour"), (["--depth", "-1", certificate], "number"),
                                 (["--html", "-", "--depth", "1", certificate], "text tree"),
                                 (["--html", certificate, certificate], "overwrite"),
                                 ([self.folder / "missing.cert"], "cannot read"), ([self.folder], "cannot read")]:
            with self.subTest(arguments):
                result = run(RELVIEW, *arguments)
                self.assertStatus(result, 2)
                self.assertIn(cause, result.stderr)
        self.assertEqual(certificate.read_bytes(), before)

    def test_an_invalid_certificate_leaves_an_older_page(self):
        page = self.write("page.html", "older")
        forward = self.lemma_about(HOSTILE, steps="steps { rule: RULE_LEMMA premises: 3 arguments: 1 name: 1 }")
        result = run(RELVIEW, "--html", page, forward)
        self.assertStatus(result, 1)
        self.assertIn("step 2 (Lemma)", result.stderr)
        self.assertNotRegex(result.stderr[:-1], "[\x00-\x1f]")
        self.assertEqual(page.read_text(), "older")

    def test_a_page_that_cannot_be_written(self):
        result = run(RELVIEW, "--html", self.folder / "missing" / "page.html", self.lemma_about(b"a"))
        self.assertStatus(result, 3)
        self.assertIn("cannot write", result.stderr)
