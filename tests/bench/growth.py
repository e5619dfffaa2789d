"""Families of true claims that grow with a parameter: the number of statements on each side."""
import sys
from typing import Callable


def pair(head: str, signature: str, left: list[str], right: list[str], clauses: str) -> str:
    procs = [f"proc {name}{signature} {{\n  " + "\n  ".join(body) + "\n}\n" for name, body in (("one", left), ("other", right))]
    return head + "".join(procs) + f"theorem same (one | other) {clauses};\n"


def straight_line(size: int) -> str:
    names = ["x", "y", "z"]
    steps = [(names[i % 3], names[(i + 1) % 3], i % 7 + 1) for i in range(size)]
    return pair("", "(a: int) returns (x: int, y: int, z: int)",
                [f"{x} := {y} + {y} - {x} + a + {c};" for x, y, c in steps],
                [f"{x} := {c} + a + 2 * {y} - {x};" for x, y, c in steps],
                "requires agree(a) ensures agree(x, y, z)")


def new_variables(size: int) -> str:
    """Straight-line code with a variable of its own for each statement."""
    left = [f"var t{i + 1}: int := t{i} + a + {i % 7};" for i in range(size)]
    right = [f"var t{i + 1}: int := {i % 7} + a + t{i};" for i in range(size)]
    first, last = "var t0: int := a;", f"r := t{size};"
    return pair("", "(a: int) returns (r: int)", [first, *left, last], [first, *right, last], "requires agree(a) ensures agree(r)")


def conditionals(size: int) -> str:
    return pair("", "(a: int) returns (x: int)",
                [f"if x < a + {i} {{ x := x + {i % 5 + 1}; }} else {{ x := x - 1; }}" for i in range(size)],
                [f"if a + {i} > x {{ x := {i % 5 + 1} + x; }} else {{ x := -1 + x; }}" for i in range(size)],
                "requires agree(a) ensures agree(x)")


def field_updates(size: int) -> str:
    steps = [("pq"[i % 2], "fg"[i // 2 % 2], "qp"[i % 2], "gf"[i % 2], i % 7) for i in range(size)]
    return pair("class Cell { f: int; g: int; }\n", "(p: Cell, q: Cell)",
                [f"{o}.{f} := {p}.{g} + {c};" for o, f, p, g, c in steps],
                [f"{o}.{f} := {c} + {p}.{g};" for o, f, p, g, c in steps],
                "requires both(p != null && q != null) && agree(p, q, {p, q}`any) ensures agree({p, q}`any) writes {p, q}`any")


def loops(size: int) -> str:
    """Each loop counts as four statements, and the proof is written."""
    count = size // 4
    left = [f"i := 0; while i < n {{ s := s + i + {c}; i := i + 1; }}" for c in range(count)]
    right = [f"i := 0; while i < n {{ s := {c} + i + s; i := i + 1; }}" for c in range(count)]
    proof = "".join(f"  i := 0; while i < n invariant agree(i, s) {{ ( s := s + i + {c}; | s := {c} + i + s; ) i := i + 1; }}\n"
                    for c in range(count))
    text = pair("", "(n: int) returns (s: int, i: int)", left, right, "requires agree(n) ensures agree(s)")
    return text[:-2] + "\nproof {\n" + proof + "}\n"


def searched_loops(size: int) -> str:
    """Loops in sequence, each with a counter of its own, and no hints."""
    left, right = ([f"var i{c}: int; while i{c} < n {{ s := {step.format(c=c)}; i{c} := i{c} + 1; }}" for c in range(size // 4)]
                   for step in ("s + i{c} + {c}", "{c} + i{c} + s"))
    return pair("", "(n: int) returns (s: int)", left, right, "requires agree(n) ensures agree(s)")


def call_chain(size: int) -> str:
    """Pairs of procs of two statements, each calling the pair before it, and a theorem about each pair."""
    def level(i: int) -> str:
        left, right = (f"{name}{i - 1}(a)" if i else "a" for name in "fg")
        return (f"proc f{i}(a: int) returns (b: int) {{ b := {left}; b := b + 1; }}\n"
                f"proc g{i}(a: int) returns (b: int) {{ b := {right}; b := 1 + b; }}\n"
                f"theorem t{i} (f{i} | g{i}) requires agree(a) ensures agree(b);\n")
    return "".join(map(level, range(size // 2)))


def many_procs(size: int) -> str:
    """A proc with a contract for each statement, and a call of it."""
    head = "".join(f"proc add{i}(a: int) returns (b: int) ensures b == a + {i} {{ b := {i} + a; }}\n" for i in range(size))
    return pair(head, "(a: int) returns (x: int)",
                [f"x := add{i}(x + a);" for i in range(size)], [f"x := x + a + {i};" for i in range(size)],
                "requires agree(a) ensures agree(x)")


def array_routines(size: int) -> str:
    """A proc with quantified invariants for every ten statements."""
    return "".join(f"""proc fill{c}(a: int[], b: int[]) requires a != null && b != null && a != b && a.length + {c} <= b.length
  ensures forall j: int :: 0 <= j < a.length ==> a[j] == old(b[j]) + {c} && b[j] == {c + 2} * a[j] writes {{a, b}}`elems
{{
  var i: int;
  while i < a.length
    invariant 0 <= i && forall j: int :: 0 <= j < i ==> a[j] == old(b[j]) + {c} && b[j] == {c + 2} * a[j]
    invariant forall j: int :: j >= i ==> b[j] == old(b[j])
  {{ a[i] := b[i] + {c}; b[i] := {c + 2} * a[i]; i := i + 1; }}
}}
""" for c in range(size // 10))


FAMILIES: dict[str, Callable[[int], str]] = {
    family.__name__: family for family in (straight_line, new_variables, conditionals, field_updates, loops, searched_loops,
                                           call_chain, many_procs, array_routines)}

if __name__ == "__main__":
    print(FAMILIES[sys.argv[1]](int(sys.argv[2])), end="")
