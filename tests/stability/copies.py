"""Proves random programs equal to renamed copies, with no hint, given agreement on the parameters, the globals and the heap.
The exit status is 1 unless every one is proved."""
import re
import sys
from random import Random

from programs import CONSTRUCTS, program_and_copy
from trials import PROVED, Trial, options_parser, positive, print_table, run_trials


def on_a_machine(text: str) -> str:
    """The variables overflow, some sums are bit operations, and the commands have no guards: the copy has to refine."""
    def line(old: str) -> str:
        if old.startswith(("function", "datatype", "predicate")):
            return old
        new = re.sub(r"^(\s*)if [^{]* \{ ([^{}]*;) \}$", r"\1\2", re.sub(r"\bint\b", "i32", old))
        return re.sub(r"\((\w+) [-+*] (\d+)\)", r"(\1 ^ \2)", new)

    return "\n".join(map(line, text.rstrip().splitlines())).rstrip(";") + " refines;\n"


def trial(seed: int, number: int, machine: bool) -> Trial:
    """It depends only on the seed and its number, so a short run is the start of a long one."""
    name = f"copy-{seed}-{number}"
    text, constructs = program_and_copy(Random(name))
    return Trial(name, on_a_machine(text) if machine else text, tuple(constructs))


def main() -> int:
    parser = options_parser(__doc__, "copies")
    parser.add_argument("--sample", type=positive, default=1000, help="how many programs (default: 1000)")
    parser.add_argument("--first", type=positive, default=1, help="the number of the first (default: 1)")
    parser.add_argument("--machine", action="store_true", help="programs that overflow and fault, under `refines`")
    options = parser.parse_args()
    trials = [trial(options.seed, options.first + at, options.machine) for at in range(options.sample)]
    outcomes = run_trials(trials, options)
    print_table(CONSTRUCTS, trials, outcomes, options)
    return 0 if set(outcomes) == {PROVED} else 1


if __name__ == "__main__":
    sys.exit(main())
