"""Shows that the random statements can find a fault: it runs them with each of these put into the code in turn.

faults.py SEED COMPILER INPUTS, where the last two are the words before and after the changed files in a link command.
"""
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
STATEMENTS = 30000


class Edit(NamedTuple):
    file: str
    right: str
    wrong: str


EVALUATION, MEANING, READS = (f"checker/logic/{name}.c" for name in ("evaluation", "meaning", "reads"))
FAULTS = {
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


def finding(edits: list[Edit], seed: str, compiler: str, inputs: str, folder: Path) -> str:
    """What the harness reports with these edits, or nothing. A changed file takes the place of the library's."""
    changed = []
    for number, edit in enumerate(edits):
        text = (ROOT / edit.file).read_text()
        if text.count(edit.right) != 1:
            sys.exit(f"{edit.file} no longer has just one `{edit.right}`")
        changed.append(folder / f"{number}.c")
        changed[-1].write_text(text.replace(edit.right, edit.wrong))
    subprocess.run([*shlex.split(compiler), *changed, *shlex.split(inputs), "-o", folder / "harness"], check=True)
    lines = subprocess.run([folder / "harness", "statements", seed, str(STATEMENTS)], capture_output=True, text=True,
                           check=False).stdout.splitlines()
    if not lines or not lines[0].startswith("FOUND: "):
        return ""
    count = next(line for line in lines if line.endswith(" statements"))
    return f"found within {count}: {lines[0].removeprefix('FOUND: ')}"


def main(seed: str, compiler: str, inputs: str) -> bool:
    missed = False
    for fault, edits in FAULTS.items():
        with tempfile.TemporaryDirectory() as folder:
            found = finding(edits, seed, compiler, inputs, Path(folder))
        missed |= not found
        print(f"{fault}: {found or 'NOT FOUND'}", flush=True)
    return missed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
