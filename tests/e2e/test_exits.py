"""Hints and proofs written for code with `return`, `break` and `continue` serve its lowered form."""
from tools import RELPROVE, ROOT, ToolTest, run

EXITS = ROOT / "tests/inputs/front/exits"


class Exits(ToolTest):
    def test_hints_about_the_source_prove_the_statement(self) -> None:
        sources = sorted(EXITS.glob("*.rel"))
        self.assertTrue(sources)
        for source in sources:
            with self.subTest(source.name):
                self.assertStatus(run(RELPROVE, source, "-o", self.folder / "out.cert"), 0)

    def test_a_wrong_invariant_is_reported_where_it_is_written(self) -> None:
        text = (EXITS / "search.rel").read_text().replace("0 <= j < i ==>", "0 <= j <= i ==>")
        result = run(RELPROVE, self.write("wrong.rel", text), "-o", self.folder / "out.cert")
        self.assertStatus(result, 1)
        self.assertIn("wrong.rel:9:15:", result.stdout + result.stderr)

    def test_a_suggested_proof_with_flags_and_copies_can_be_pasted_in(self) -> None:
        program = (EXITS / "shared.rel").read_text().split("theorem")[0]
        other = program[program.index("proc"):].replace("scan", "other").replace("+= secret", "-= secret")
        claim = program + other + "theorem hidden (scan | other) requires agree(n, limit) ensures agree(at)"
        suggested = run(RELPROVE, self.write("bare.rel", claim + ";"), "--suggest", "-o", self.folder / "out.cert")
        self.assertStatus(suggested, 0)
        self.assertIn("limit' := limit;", suggested.stdout)
        pasted = self.write("pasted.rel", claim + "\n" + suggested.stdout)
        self.assertStatus(run(RELPROVE, pasted, "-o", self.folder / "out.cert"), 0)
