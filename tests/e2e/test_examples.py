"""The worked examples in certs/: their sources prove, and their certificates check with any solver and seed."""
import hashlib
import random
import re
import unittest

from tools import CERTS, RELCHECK, RELPROVE, ToolTest, json_lines, run

NAMES = sorted(source.stem for source in CERTS.glob("*.rel"))


class Examples(ToolTest):
    @classmethod
    def setUpClass(cls):
        cls.verdicts = cls.check("--stats", CERTS)

    @staticmethod
    def check(*arguments):
        verdicts = json_lines(run(RELCHECK, "--json", *arguments, timeout=600))
        return {verdict["file"].rpartition("/")[2].removesuffix(".cert"): verdict for verdict in verdicts}

    def assertAllValid(self, verdicts):
        self.assertEqual({name: verdict.get("reason", verdict["status"]) for name, verdict in verdicts.items()},
                         dict.fromkeys(NAMES, "valid"))

    def assertQuantifierFree(self, verdicts):
        lemmas, quantified = (sum(verdict[count] for verdict in verdicts.values())
                              for count in ("lemmas", "quantified"))
        self.assertGreater(lemmas, 0)
        self.assertLessEqual(100 * quantified, lemmas)

    def test_each_source_has_a_valid_certificate(self):
        self.assertIn("factorial", NAMES)
        self.assertAllValid(self.verdicts)

    def test_each_certificate_carries_the_statement_of_its_source(self):
        for name in NAMES:
            with self.subTest(name):
                statement = run(RELPROVE, "--statement", CERTS / f"{name}.rel")
                self.assertStatus(statement, 0)
                digest = hashlib.sha256(statement.stdout.encode()).hexdigest()
                self.assertEqual(self.verdicts[name]["digest"], digest)

    def test_each_source_proves_without_a_warning(self):
        for name in NAMES:
            with self.subTest(name):
                result = run(RELPROVE, CERTS / f"{name}.rel", "-o", self.folder / f"{name}.cert", timeout=600)
                self.assertStatus(result, 0)
                self.assertNotIn("warning", result.stderr)
        fresh = self.check(self.folder)
        self.assertAllValid(fresh)
        self.assertQuantifierFree(fresh)

    def test_only_one_claim_rests_on_an_assumption(self):
        resting = {(name, claim["name"]): claim["assumptions"]
                   for name in NAMES for claim in self.verdicts[name]["claims"] if claim["assumptions"]}
        self.assertEqual(resting, {("axiom", "order_is_free"): [{"name": "mix_commutes", "kind": "axiom"}]})

    def test_nearly_all_lemmas_are_quantifier_free(self):
        self.assertQuantifierFree(self.verdicts)

    def test_cvc5_confirms_them_under_random_seeds(self):
        # Drawn from a fixed seed, so that a failure can be repeated.
        for seed in random.Random(1611).sample(range(1, 2**31), 5):
            with self.subTest(seed=seed):
                self.assertAllValid(self.check("--solver", f"cvc5 --seed={seed} --sat-random-seed={seed}", CERTS))

    def test_z3_confirms_them(self):
        self.assertAllValid(self.check("--solver", "z3", CERTS))

    def test_the_derivations_use_the_rules_that_the_examples_are_about(self):
        for name, rules in {"factorial": ["rWeave", "rSeq", "rWh", "rEmb"], "tiling": ["rEqu"], "chain": ["rTrans"],
                            "by_effects": ["rLocEq"], "fast_power": ["Induction"], "even_odd": ["Link", "rCall"],
                            "stack": ["Induction", "rCall", "rLink"], "set": ["rWh", "rCall", "rLink"]}.items():
            for rule in rules:
                with self.subTest(name, rule=rule):
                    self.assertGreater(self.verdicts[name]["rules"][rule], 0)

    def test_the_table_lists_each_example(self):
        self.assertCountEqual(re.findall(r"^\| \[\w+\]\((\w+)\.rel\)", (CERTS / "README.md").read_text(), re.M), NAMES)


if __name__ == "__main__":
    unittest.main()
