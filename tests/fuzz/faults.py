"""Shows that the random statements and derivations can find a fault: it runs them with each of these put into the code in turn.

faults.py SEED COMPILER INPUTS, where the last two are the words before and after the changed files in a link command.
"""
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
STATEMENTS = ["statements", "30000"]
DERIVATIONS = ["derivations", "10000", str(ROOT / "tests/fuzz/world.rel")]


class Edit(NamedTuple):
    file: str
    right: str
    wrong: str


EVALUATION, MEANING, READS = (f"checker/logic/{name}.c" for name in ("evaluation", "meaning", "reads"))
STATEMENT_FAULTS = {
    "a reads list grants a variable whatever its guard": [Edit(EVALUATION, "kind == FOOTPRINT_COARSE ?", "true ?")],
    "a reads list grants the plain fields of an image": [Edit(EVALUATION, "kind == FOOTPRINT_COARSE ||", "true ||")],
    "the kernel takes later under old": [Edit(MEANING, "!context->in_old,", "true,")],
    "the kernel and the parser take later under old": [
        Edit(MEANING, "!context->in_old,", "true,"), Edit("prover/front/check/expression.c", "&& c->olds)", "&& false)")],
    "the kernel takes later under old through a relation": [Edit(MEANING, ".in_old = context->in_old", ".in_old = false")],
    "inner binders are skipped": [Edit(MEANING, "|| context->side == BOTH ||", "||")],
    "the kernel compares across classes": [Edit(MEANING, "!mixes_classes(source),", "true || mixes_classes(source),")],
    "an axiom may quantify over objects": [Edit(MEANING, "!type_is_plain(name->type) && !has_bar", "false")],
    "a conditional measure does not parse": [
        Edit("prover/front/parse/expression.c", "e, 2, parse_level(p, AS_IFF)", "e, 2, parse_expression(p)")],
    "a read is taken for allowed in the wrong branch": [Edit(READS, "i == 1 ? first :", "i != 1 ? first :")],
    "a read is taken for allowed whatever the guard": [Edit(READS, "return known == goal ||", "return true ||")],
    "the writes list of the left serves for the right": [
        Edit("checker/logic/contract.c", "[is_proc ? LEFT : side]", "[is_proc || mode == OP_WRITES ? LEFT : side]")],
}
CONTROL, PROCEDURE, RELATIONAL, STRUCTURAL = (
    f"checker/rules/{name}.c" for name in ("control", "procedure", "relational", "structural"))
RULE_FAULTS = {
    "a store keeps no range": [Edit(EVALUATION, "stored ? stored : value->type", "stored ? stored->sort : value->type")],
    "a conversion never faults": [Edit(EVALUATION, "term->child[0], term->type)", "term->child[0], term->type->sort)")],
    "a map takes any value": [Edit(EVALUATION, "term->type->element)", "term->type->element->sort)")],
    "a result goes to any target": [Edit(PROCEDURE, "type_includes(target->type,", "type_accepts(target->type,")],
    "a premise's excuse is forgotten": [Edit("checker/rules/rule.c", "in.excused |= step->", "in.excused |= 1 & step->")],
    "Mirror leaves an excuse on its side": [Edit(STRUCTURAL, "(other.excused & 1) << 1 | other.excused >> 1", "other.excused")],
    "Link drops an excuse": [Edit(PROCEDURE, "!(body.excused & ~promised.excused)", "true")],
    "rSeq follows if its first part does": [Edit(CONTROL, "first.follows && second.follows", "first.follows")],
    "rWh follows without a variant": [Edit(CONTROL, "(measured || term_is", "(true || term_is")],
    "the right side alone may assume that it follows": [Edit(PROCEDURE, "!j.follows || side == BOTH", "true")],
    "a left side that stays may assume that the right follows": [Edit(PROCEDURE, "|| !stays[LEFT])", "|| true)")],
    "rLocEq overlooks a requires": [Edit(RELATIONAL, "!command_meets_requires(k, j->run[LEFT])", "true")],
    "an added test may fault on an excused side": [Edit(RELATIONAL, "(in->excused >> side & 1))", "false)")],
    "the middle run need not end": [Edit(RELATIONAL, "first->follows && is_strict", "true")],
}


def finding(edits: list[Edit], search: list[str], seed: str, compiler: str, inputs: str, folder: Path) -> str:
    """What the harness reports with these edits, or nothing. A changed file takes the place of the library's."""
    changed = []
    for number, edit in enumerate(edits):
        text = (ROOT / edit.file).read_text()
        if text.count(edit.right) != 1:
            sys.exit(f"{edit.file} no longer has just one `{edit.right}`")
        changed.append(folder / f"{number}.c")
        changed[-1].write_text(text.replace(edit.right, edit.wrong))
    subprocess.run([*shlex.split(compiler), *changed, *shlex.split(inputs), "-o", folder / "harness"], check=True)
    lines = subprocess.run([folder / "harness", search[0], seed, *search[1:]], capture_output=True, text=True,
                           check=False).stdout.splitlines()
    if lines and lines[0].startswith("UNSOUND: "):
        return "found: " + lines[0].removeprefix("UNSOUND: ").removesuffix(", after this step:")
    if not lines or not lines[0].startswith("FOUND: "):
        return ""
    count = next(line for line in lines if line.endswith(" statements"))
    return f"found within {count}: {lines[0].removeprefix('FOUND: ')}"


def main(seed: str, compiler: str, inputs: str) -> bool:
    missed = False
    for search, faults in ((STATEMENTS, STATEMENT_FAULTS), (DERIVATIONS, RULE_FAULTS)):
        for fault, edits in faults.items():
            with tempfile.TemporaryDirectory() as folder:
                found = finding(edits, search, seed, compiler, inputs, Path(folder))
            missed |= not found
            print(f"{fault}: {found or 'NOT FOUND'}", flush=True)
    return missed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
