"""A program that is being generated. A `$` marks each name that a copy changes."""
import re
from dataclasses import dataclass, field
from random import Random

TYPES = {"int": "int", "bool": "bool", "List": "datatypes", "Node": "classes", "int[]": "arrays", "Node[]": "arrays of objects",
         "rgn": "regions"}
DECLARATIONS = {
    "List": "datatype List = Nil | Cons(head: int, tail: List);",
    "Node": "class Node { val: int; seen: bool; next: Node; }",
    "mix": "function mix(a: int, b: int): int;",
    "larger": "function larger(a: int, b: int): int = if a < b then b else a;",
    "between": "predicate between(a: int, b: int, c: int) = a <= b && b < c;",
    "size": "function size(l: List): int decreases l = if l is Nil then 0 else 1 + size(l.tail);",
}
Variables = dict[str, str]


def binders(variables: Variables) -> str:
    return ", ".join(f"{name}: {type_}" for name, type_ in variables.items())


def indented(lines: list[str]) -> list[str]:
    return ["  " + line for line in lines]


@dataclass
class Proc:
    name: str
    parameters: Variables
    results: Variables
    locals: Variables = field(default_factory=dict)
    counters: Variables = field(default_factory=dict)  # locals that only their loop assigns
    clauses: list[str] = field(default_factory=list)
    body: list[str] | None = None
    positive_first: bool = False  # whether a caller must see that the first argument is positive

    def text(self) -> str:
        returns = [f"returns ({binders(self.results)})"] if self.results else []
        head = " ".join([f"proc {self.name}({binders(self.parameters)})", *returns, *self.clauses])
        if self.body is None:
            return head + ";"
        variables = self.locals | self.counters
        return "\n".join([head + " {", *indented([f"var {binders(variables)};"] * bool(variables) + self.body), "}"])


class Draft:
    def __init__(self, random: Random, features: set[str]) -> None:
        self.random, self.features = random, features
        self.types = [type_ for type_, feature in TYPES.items() if feature in features or feature == "int"]
        self.globals: Variables = {}
        self.procs: list[Proc] = []
        self.finished: set[str] = set()  # the procs that a call can name without making a cycle
        self.constructs: set[str] = set()
        self.count = 0

    def fresh(self, stem: str) -> str:
        self.count += 1
        return f"{stem}{self.count}"

    def some_type(self) -> str:
        return self.random.choice(["int", *self.types])

    def variables(self, stem: str, types: list[str]) -> Variables:
        return {self.fresh(stem): type_ for type_ in types}

    def with_copy(self, main: Proc) -> str:
        """The file: the program, a copy whose procs and variables have other names, and the theorem that they are equal."""
        copied = "\n".join(proc.text() for proc in self.procs if "$" in proc.name)
        shared = [proc.text() for proc in self.procs if "$" not in proc.name]
        names = sorted(set(re.findall(r"\$\w+", copied)))
        numbers = self.random.sample(range(len(names)), len(names))
        new = {name: f"{self.random.choice('adkz')}_{number}" for name, number in zip(names, numbers)}
        globals_ = [f"var {binders(self.globals)};"] * bool(self.globals)
        words = set(re.findall(r"\w+", " ".join([copied, *shared, *globals_])))
        words |= {"List"} if words & {"Nil", "Cons", "size"} else set()
        has_heap = bool(self.features & {"classes", "arrays", "regions"})
        words |= {"Node"} if "classes" in self.features else set()
        state = [*self.globals, *["alloc", "alloc`any"] * has_heap]

        def agreement(variables: Variables) -> str:
            return " && ".join([f"{name} =:= {new[name]}" for name in variables] + [f"agree({', '.join(state)})"] * bool(state))

        ensures = f"later({agreement(main.results)})" if "allocation" in self.constructs else agreement(main.results)
        parts = [*(text for name, text in DECLARATIONS.items() if name in words), *globals_, *shared, copied,
                 re.sub(r"\$\w+", lambda match: new[match[0]], copied),
                 f"theorem same ({main.name} | {new[main.name]})\n  requires {agreement(main.parameters)}\n  ensures {ensures};\n"]
        return "\n".join(parts).replace("$", "")
