"""The edit that adds a true assertion."""
from collections import defaultdict
from random import Random
from typing import Iterator

from calls import mentioned, reached
from scopes import LEFT, RIGHT, UNKNOWN, Scope, Walker
from syntax import CLAUSES, Node, Source, without_range

# The sort of assertion, the offset at which it holds, and its formula.
Fact = tuple[str, int, str]


def is_followed(source: Source, declaration: Node) -> bool:
    """Whether the prover may look at its hints: it has no need to in a proc that only written proofs are about."""
    if declaration.kind != "proc" or any(clause.kind != "decreases" for clause in declaration.all(*CLAUSES)):
        return True
    return any(declaration.name in mentioned(user) for user in source.root.all("proc", "theorem")
               if user.kind == "proc" or not user.all("block"))


class Facts:
    def __init__(self, source: Source, random: Random) -> None:
        self.source, self.random, self.walker = source, random, Walker(source)
        self.in_theorems = {name for theorem in source.root.all("theorem") for name in reached(source, theorem)}

    def tautology(self, scope: Scope) -> str:
        side = self.random.choice(scope.sides or (LEFT, RIGHT))
        types = {name: variable.type for name, variable in scope.variables[side].items() if variable.type != UNKNOWN}
        if not types:
            return "0 < 1"
        x = self.random.choice(list(types))
        y = self.random.choice([name for name in types if types[name] == types[x]])
        choices = {"int": [f"{x} < {x} + 1", f"{x} <= {y} || {y} < {x}", f"{x} + {y} - {x} == {y}", f"0 <= {x} % 2 < 2"],
                   "bool": [f"{x} || !{x}", f"{x} && {y} ==> {y}"],
                   "rgn": [f"{x} * {y} <= {x}", f"{x} - {y} # {y}"]}.get(types[x], [f"{x} == {y} ==> {y} == {x}"])
        if without_range(types[x]) not in (*self.walker.plain, "rgn") and not types[x].startswith("map<"):
            choices += [f"{x} == null || {x} in alloc", f"{x} in {{{x}, {y}}}"]
        formula = self.random.choice(choices)
        return formula if scope.sides else f"{('left', 'right')[side]}({formula})"

    def test(self, statement: Node, scope: Scope, holds: bool) -> str:
        tests = statement.parts[0].parts
        left, right = (self.source.of(test) if holds else f"!({self.source.of(test)})" for test in (tests[0], tests[-1]))
        return left if scope.sides else f"left({left}) && right({right})"

    def of_contract(self, declaration: Node) -> Iterator[Fact]:
        """A theorem runs its procs whether or not their `requires` holds, and an extension that `later` finds at the end need
        not extend the pairs that the proof has made."""
        if declaration.kind == "proc" and declaration.name in self.in_theorems:
            return
        for body in declaration.all("block"):
            for clause in declaration.all("requires"):
                yield "precondition", body.start + 1, self.source.of(clause.parts[0])
            for clause in declaration.all("ensures"):
                if not clause.within("later"):
                    yield "postcondition", body.end, self.source.of(clause.parts[0])

    def of_statement(self, node: Node, scope: Scope, in_step: bool) -> Iterator[Fact]:
        """`in_step` is false where one side of a biprogram may run alone."""
        yield "tautology", node.start, self.tautology(scope)
        if node.kind == "assert":
            yield "assertion", node.end, self.source.of(node.parts[0])
        if node.kind == "while" and not node.within("exit"):
            inside = node.parts[-1].start + 1
            for invariant in node.all("invariant"):
                if scope.sides and self.walker.is_about_two_states(invariant):
                    continue
                place = self.random.choice([node.start, inside, node.parts[-1].end, node.end])
                yield "invariant", place, self.source.of(invariant.parts[0])
            if in_step:
                yield "test", node.end, self.test(node, scope, False)
            if in_step and not node.all("align"):
                yield "test", inside, self.test(node, scope, True)
        if node.kind == "if" and in_step:
            for branch, holds in zip(node.all("block"), (True, False)):
                yield "test", branch.start + 1, self.test(node, scope, holds)
        if node.kind == "command" and scope.sides and len(node.parts) == 2:
            target, value = node.parts[0].parts[0], node.parts[1]
            if target.kind == "name" and value.kind != "new" and not mentioned(value) & {target.name, *self.walker.procs}:
                yield "assignment", node.end, f"{target.name} == ({self.source.of(value)})"

    def of_declaration(self, declaration: Node) -> Iterator[Fact]:
        yield from self.of_contract(declaration)
        statements = {statement for block in declaration.within("block") for statement in block.parts}
        alone = {node for loop in declaration.within("while") if loop.all("align") for node in loop.parts[-1].walk()}
        for node, scope in self.walker.declaration(declaration):
            if node in statements:
                yield from self.of_statement(node, scope, bool(scope.sides) or node not in alone)
            elif node.kind == "block" and not node.parts:
                yield "tautology", node.start + 1, self.tautology(scope)


def with_assertion(source: Source, random: Random) -> str:
    """Each sort that the file has a place for is as likely as any other."""
    facts, by_sort = Facts(source, random), defaultdict(list)
    for declaration in source.root.parts:
        if is_followed(source, declaration):
            for sort, place, formula in facts.of_declaration(declaration):
                by_sort[sort].append((place, place, f" assert {formula}; "))
    return source.changed([random.choice(random.choice(list(by_sort.values())))] if by_sort else [])
