"""Random programs that cannot fault: each command stands under the guards of its expressions."""
from random import Random

from drafts import Draft, Proc, indented
from expressions import FIELDS, Choice, Expressions, one_of

# Each with the chance that a program may use it, and the features that it brings along.
FEATURES: dict[str, tuple[float, list[str]]] = {
    "bool": (0.4, []), "datatypes": (0.25, []), "classes": (0.3, []), "arrays": (0.25, []), "arrays of objects": (0.08, ["classes"]),
    "regions": (0.12, ["classes"]), "images": (0.1, ["regions", "classes"]), "globals": (0.4, []), "allocation": (0.5, []),
    "products": (0.2, []), "division": (0.3, []), "conditional expressions": (0.2, []), "unknown functions": (0.2, []),
    "defined functions": (0.2, []), "recursive functions": (0.15, ["datatypes"]), "conditionals": (0.8, []), "loops": (0.6, []),
    "copied helpers": (0.3, []), "shared helpers": (0.2, []), "recursion": (0.2, []), "procs without bodies": (0.35, []),
}
CONSTRUCTS = ["int", *FEATURES, "field updates", "cell updates", "nested conditionals", "nested loops", "calls in loops",
              "stateful calls under if", "several results"]
MOST_PROCS = 4


class Body:
    """Writes the statements of one proc."""

    def __init__(self, draft: Draft, proc: Proc) -> None:
        self.draft, self.proc, self.random = draft, proc, draft.random
        self.mark = "$" if "$" in proc.name else ""
        self.around: list[str] = []

    def block(self, size: int, inside: str = "") -> list[str]:
        self.around.append(inside)
        lines = [line for _ in range(size) for line in self.statement()]
        self.around.pop()
        return lines

    def statement(self) -> list[str]:
        e, types = Expressions(self.draft, self.proc), self.draft.types
        simple: list[Choice[str]] = [
            *[([], lambda: self.assignment(e))] * 3, *[(["classes"], lambda: self.field_update(e))] * 2,
            (["arrays"], lambda: self.cell_update(e, "int")), (["arrays"], lambda: self.cell_update(e, "int")),
            (["arrays of objects"], lambda: self.cell_update(e, "Node")),
            *[(["allocation"], lambda: self.allocation(e))] * (2 * any(type_ in types for type_ in ("Node", "int[]")))]
        if len(self.draft.procs) < MOST_PROCS:
            simple += [(["recursion"], lambda: self.call(e, self.recursive())),
                       (["shared helpers"], lambda: self.call(e, self.helper(""))),
                       *[(["copied helpers"], lambda: self.call(e, self.helper("$")))] * bool(self.mark),
                       *[(["procs without bodies"], lambda: self.call(e, self.bodiless()))] * 2]
        if callees := [proc for proc in self.draft.procs if proc.name in self.draft.finished and (self.mark or "$" not in proc.name)]:
            simple.append(([], lambda: self.call(e, self.random.choice(callees))))
        choices: list[Choice[list[str]]] = [([], lambda: self.guarded(e, one_of(self.draft, simple)))] * 3
        if len(self.around) <= (2 if self.proc is self.draft.procs[0] else 1):
            choices += [(["conditionals"], lambda: self.conditional(e)), (["loops"], lambda: self.loop(e))]
        return one_of(self.draft, choices)

    def guarded(self, e: Expressions, command: str) -> list[str]:
        return [f"if {' && '.join(e.guards)} {{ {command} }}" if e.guards else command]

    def assignment(self, e: Expressions) -> str:
        type_ = self.draft.some_type()
        return f"{e.variable(type_, assignable=True)} := {e.of(type_)};"

    def field_update(self, e: Expressions) -> str:
        type_ = self.random.choice(["int", *FIELDS])
        self.draft.constructs.add("field updates")
        return f"{e.field(type_)} := {e.of(type_, 1)};"

    def cell_update(self, e: Expressions, type_: str) -> str:
        self.draft.constructs.add("cell updates")
        return f"{e.cell(type_)} := {e.of(type_, 1)};"

    def allocation(self, e: Expressions) -> str:
        type_ = self.random.choice([type_ for type_ in self.draft.types if type_ in ("Node", "int[]", "Node[]")])
        if type_ == "Node":
            return f"{e.field('Node') if self.random.random() < 0.3 else e.variable('Node', assignable=True)} := new Node;"
        length = e.variable("int")
        e.guard(f"0 <= {length} && {length} < 100")
        return f"{e.variable(type_, assignable=True)} := new {type_[:-2]}[{length}];"

    def conditional(self, e: Expressions) -> list[str]:
        self.draft.constructs.update(["nested conditionals"] * ("if" in self.around))
        test = e.test()
        lines = [f"if {' && '.join([*e.guards, test])} {{", *indented(self.block(self.random.randint(1, 2), "if"))]
        return lines + (["} else {", *indented(self.block(1, "if")), "}"] if self.random.random() < 0.5 else ["}"])

    def loop(self, e: Expressions) -> list[str]:
        """Its counter stays below a parameter or a number, so that it ends. It may also walk along a list, or stop early."""
        self.draft.constructs.update(["nested loops"] * ("while" in self.around))
        counter, steps = self.draft.fresh(self.mark + "i"), []
        bound = self.random.choice(["5", *[name for name, type_ in self.proc.parameters.items() if type_ == "int"] * 3])
        self.proc.counters[counter] = "int"
        e.guard(f"{counter} < {bound}")
        walks = [("Node", "!= null", "next"), ("List", "is Cons", "tail")]
        if (walks := [walk for walk in walks if walk[0] in self.draft.types]) and self.random.random() < 0.4:
            type_, goes_on, onward = self.random.choice(walks)
            cursor = self.draft.fresh(self.mark + "c")
            first = f"{cursor} := {e.variable(type_)};"
            self.proc.counters[cursor] = type_
            e.guard(f"{cursor} {goes_on}")
            steps.append((first, f"{cursor} := {cursor}.{onward};"))
        elif self.random.random() < 0.25:
            e.guard(e.test(1))
        steps.append((f"{counter} := 0;", f"{counter} := {counter} + {self.random.choice([1, 1, 2])};"))
        body = self.block(self.random.randint(1, 2), "while") + [step for _, step in steps]
        return [*(first for first, _ in steps), f"while {' && '.join(e.guards)} {{", *indented(body), "}"]

    def call(self, e: Expressions, callee: Proc, first: str = "") -> str:
        """The targets are variables, since the callee could undo the guard of a field or a cell."""
        arguments = [e.of(type_, 1) for type_ in list(callee.parameters.values())[bool(first):]]
        if callee.positive_first:
            e.guard(f"0 < {arguments[0]}")
        targets: list[str] = []
        for type_ in callee.results.values():
            while (target := e.variable(type_, assignable=True)) in targets:
                pass
            targets.append(target)
        stateful = any(clause.startswith("writes") for clause in callee.clauses)
        found = {"calls in loops": "while" in self.around, "several results": len(targets) > 1,
                 "stateful calls under if": stateful and ("if" in self.around or bool(e.guards))}
        self.draft.constructs.update(name for name in found if found[name])
        return f"{', '.join(targets)}{' := ' * bool(targets)}{callee.name}({', '.join([first] * bool(first) + arguments)});"

    def declared(self, stem: str, mark: str) -> Proc:
        draft = self.draft
        parameters = ["int", *(draft.some_type() for _ in range(self.random.randint(0, 2)))]
        results = [draft.some_type() for _ in range(self.random.choice([0, 1, 1, 2]))]
        draft.procs.append(Proc(draft.fresh(mark + stem), draft.variables(mark + "a", parameters), draft.variables(mark + "r", results)))
        return draft.procs[-1]

    def results(self) -> list[str]:
        """Assigns each result that the body so far does not."""
        lines = []
        for name, type_ in self.proc.results.items():
            if not any(f"{name} :=" in line for line in self.proc.body or []):
                e = Expressions(self.draft, self.proc)
                lines += self.guarded(e, f"{name} := {e.of(type_, 1)};")
        return lines

    def finish(self, lines: list[str]) -> Proc:
        self.proc.body = lines
        self.proc.body += self.results()
        self.draft.finished.add(self.proc.name)
        return self.proc

    def helper(self, mark: str) -> Proc:
        body = Body(self.draft, self.declared("helper", mark))
        return body.finish(body.block(self.random.randint(1, 2)))

    def recursive(self) -> Proc:
        proc = self.declared("descend", self.random.choice([self.mark, self.mark, ""]))
        body, e, depth = Body(self.draft, proc), Expressions(self.draft, proc), next(iter(proc.parameters))
        parts = [body.guarded(e, body.call(e, proc, f"{depth} - 1")), body.block(1, "if")]
        self.random.shuffle(parts)
        return body.finish([f"if 0 < {depth} {{", *indented(parts[0] + parts[1]), "}"])

    def bodiless(self) -> Proc:
        draft, proc = self.draft, self.declared("outside", "")
        if not draft.globals and self.random.random() < 0.7:
            draft.globals |= draft.variables("g", ["int"])
        images = {"Node": "val", "int[]": "elems", "rgn": "val"}
        locations = [*draft.globals, *(f"{name if type_ == 'rgn' else '{' + name + '}'}`{images[type_]}"
                                       for name, type_ in proc.parameters.items() if type_ in images)]
        reads, writes = ([location for location in locations if self.random.random() < 0.7] for _ in range(2))
        if "allocation" in draft.features and "Node" in proc.results.values():
            writes.append("alloc")
            draft.constructs.add("allocation")
        proc.positive_first = self.random.random() < 0.25
        proc.clauses = [f"requires 0 < {next(iter(proc.parameters))}"] * proc.positive_first
        proc.clauses += [f"{word} {', '.join(listed)}" for word, listed in (("reads", reads), ("writes", writes)) if listed]
        draft.finished.add(proc.name)
        return proc


def program_and_copy(random: Random) -> tuple[str, set[str]]:
    """The text of a file whose theorem is true, and the constructs that it has."""
    features = {name for feature, (chance, others) in FEATURES.items() if random.random() < chance for name in (feature, *others)}
    draft = Draft(random, features)
    if "globals" in features:
        draft.globals = draft.variables("g", [draft.some_type() for _ in range(random.randint(1, 2))])
    results = [draft.some_type() for _ in range(random.choice([1, 1, 2]))]
    main = Proc("$main", draft.variables("$a", ["int", *draft.types]), draft.variables("$r", results))
    draft.procs.append(main)
    draft.constructs.update(["several results"] * (len(results) > 1))
    body = Body(draft, main)
    body.finish(body.block(random.randint(2, 4)))
    return draft.with_copy(main), draft.constructs
