"""What relprove proves, what it does not, and what it says about it."""
import sys

from tools import RELCHECK, RELPROVE, ROOT, ToolTest, json_lines, run

sys.path.insert(0, str(ROOT / "tests" / "bench"))
from growth import FAMILIES  # noqa: E402

CASES = ROOT / "tests" / "inputs" / "cases"
OWN = ROOT / "tests" / "cases"


def sources(*folders):
    found = [source for folder in folders for source in sorted(folder.glob("*.rel"))]
    assert found, folders
    return found


class Proofs(ToolTest):
    def prove(self, source, *options):
        certificate = self.folder / "out.cert"
        certificate.unlink(missing_ok=True)
        return run(RELPROVE, source, "-o", certificate, *options), certificate

    def checked(self, source):
        result, certificate = self.prove(source)
        self.assertStatus(result, 0)
        verdict, = json_lines(run(RELCHECK, "--json", "--stats", certificate))
        self.assertEqual(verdict["status"], "valid")
        return verdict

    def test_true_claims_get_certificates_of_their_statements(self):
        for source in sources(CASES / "core", CASES / "heap", CASES / "procs", CASES / "known", CASES / "machine", OWN / "proved"):
            with self.subTest(source.name):
                result, certificate = self.prove(source)
                self.assertStatus(result, 0)
                shown = run(RELCHECK, "--show", certificate)
                self.assertStatus(shown, 0)
                self.assertEqual(shown.stdout, run(RELPROVE, "--statement", source).stdout)

    def test_false_claims_get_none(self):
        for source in sources(CASES / "false", CASES / "machine-false"):
            with self.subTest(source.name):
                result, certificate = self.prove(source)
                self.assertStatus(result, 1)
                self.assertFalse(certificate.exists())
                self.assertNotIn("the kernel refused", result.stderr)

    def test_a_hint_that_does_not_fit_is_named(self):
        for source in sources(OWN / "unproved"):
            with self.subTest(source.name):
                result, certificate = self.prove(source, "--json")
                self.assertStatus(result, 1)
                self.assertFalse(certificate.exists())
                self.assertNotIn("refuted", [line["status"] for line in json_lines(result)])
                said = "\n".join(line for line in result.stderr.splitlines() if "// expect: " not in line)
                expected = [line.split("// expect: ")[1] for line in source.read_text().splitlines() if "// expect: " in line]
                self.assertTrue(expected)
                self.assertNotRegex(said, r"\?[oiv]\d|tag\(|witness\(|#\d")
                for text in expected:
                    self.assertIn(text, said)

    def test_the_rules_that_a_proof_needs_appear_in_it(self):
        for source, rules in {CASES / "core/unroll.rel": ["rEqu", "rWeave", "rWh", "rFrame"],
                              CASES / "core/secret_branch.rel": ["rIf4"],
                              CASES / "heap/fresh_pair.rel": ["rAlloc", "Alloc", "FieldUpd", "Frame"],
                              CASES / "procs/read_effects.rel": ["rLocEq", "Hypothesis"],
                              CASES / "procs/stack.rel": ["rCall", "rLink"],
                              OWN / "proved/later_in_precondition.rel": ["rLater"],
                              OWN / "proved/restored_write.rel": ["Mask"],
                              OWN / "proved/chain_of_three.rel": ["rTrans"],
                              OWN / "proved/one_sided_conditional.rel": ["rDisj", "rAbsurd"],
                              OWN / "proved/calls_in_another_order.rel": ["rConj", "rLocEq"],
                              OWN / "proved/cut_by_unread_state.rel": ["rEqu", "rMask"],
                              OWN / "proved/framed_function.rel": ["Induction"]}.items():
            with self.subTest(source.name):
                verdict = self.checked(source)
                self.assertEqual([rule for rule in rules if not verdict["rules"][rule]], [])
                self.assertEqual(verdict["quantified"], 0)

    def test_a_callee_is_proved_once(self):
        rules = self.checked(OWN / "proved/doubling_calls.rel")["rules"]
        self.assertEqual(rules["Link"], 24)

    def test_only_the_assumptions_that_are_used_are_named(self):
        source = self.write("some.rel", """
            function f(a: int): int;
            axiom needed: forall a: int :: f(a) > a;
            axiom idle: forall a: int :: f(a) < a + 9;
            proc unused() returns (r: int);
            proc grows(a: int) returns (r: int) ensures r > a { r := f(a); }
            proc same(a: int) returns (r: int) ensures r == f(a) { r := f(a); }""")
        grows, same = self.checked(source)["claims"]
        self.assertEqual([assumption["name"] for assumption in grows["assumptions"]], ["needed"])
        self.assertEqual(same["assumptions"], [])

    def test_an_empty_claim_is_proved_with_a_warning(self):
        for text, warning in {"proc p(a: int) requires a > 0 && a < 1 ensures false { skip; }": "no state meets the precondition of p",
                              "function f(): int; axiom a: f() > f(); proc p() ensures false { skip; }": "the axioms contradict"}.items():
            result, _ = self.prove(self.write("empty.rel", text))
            self.assertStatus(result, 0)
            self.assertIn("warning: " + warning, result.stderr)

    def test_hints_may_speak_of_variables_that_a_stretch_of_code_does_not(self):
        """With this many variables, each stretch of statements is proved with only its own in view."""
        def source(claimed):
            filler = ["".join(f"var {name}{i}: int := n + {i};\n" for i in range(60)) for name in "uv"]
            return self.write("wide.rel", f"""
                class Cell {{ f: int; }} var g: int; var h: int;
                proc bump() ensures g == old(g) + 1 writes g {{ g := g + 1; }}
                proc wide(n: int, c: Cell) returns (s: int) requires c != null
                  ensures s == old(h) + {claimed} && g == old(g) + 1 && c.f == n + 7 writes g, {{c}}`f, alloc
                {{ var i: int; var d: Cell; s := h;
                  {filler[0]}
                  while i < 3 invariant 0 <= i <= 3 && s == old(h) + i * (u2 - n) {{ s := s + 2; i := i + 1; }}
                  assert u1 + u59 == 2 * n + 60;
                  {filler[1]}
                  d := new Cell; bump(); d.f := u7; c.f := d.f; }}""")
        self.assertEqual(self.checked(source(6))["quantified"], 0)
        result, certificate = self.prove(source(7))
        self.assertStatus(result, 1)
        self.assertNotIn("the kernel refused", result.stderr)
        self.assertFalse(certificate.exists())

    def test_long_programs_have_derivations_of_linear_size(self):
        for name, family in FAMILIES.items():
            with self.subTest(name):
                small, large = (self.checked(self.write("long.rel", family(size)))["steps"] for size in (60, 180))
                self.assertLess(large, 3.6 * small)
