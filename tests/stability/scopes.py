"""Walks a declaration, and says of each node in which state it is read and which variables are in scope there."""
from dataclasses import dataclass, replace
from typing import Iterator

from syntax import Node, Source

LEFT, RIGHT = 0, 1
UNKNOWN = ""
RELATIONAL = ("left", "right", "both", "agree", "later", "=:=")


@dataclass(frozen=True)
class Variable:
    type: str
    shared: bool = False  # one value for both sides


@dataclass(frozen=True)
class Scope:
    variables: tuple[dict[str, Variable], dict[str, Variable]]
    sides: tuple[int, ...]  # whose state is read; neither's in a relational formula or a biprogram

    def on(self, *sides: int) -> "Scope":
        return replace(self, sides=sides)

    def adding(self, side: int, binders: list[Node], shared: bool = False) -> "Scope":
        new = {binder.name: Variable(binder.type, shared) for binder in binders}
        left, right = (known | new if shared or at == side else known for at, known in enumerate(self.variables))
        return replace(self, variables=(left, right))


class Walker:
    def __init__(self, source: Source) -> None:
        root = source.root
        self.plain = {"int", "bool", *(datatype.name for datatype in root.all("datatype"))}
        self.relations = {relation.name for relation in root.all("relation")}
        self.procs = {proc.name: proc for proc in root.all("proc")}

    def is_about_two_states(self, formula: Node) -> bool:
        return bool(formula.within(*RELATIONAL)) or any(call.name in self.relations for call in formula.within("call"))

    def binding(self, scope: Scope, lists: list[Node]) -> Scope:
        """After the binders of a quantifier, function or relation."""
        for side in scope.sides:
            scope = scope.adding(side, lists[0].parts)
        if scope.sides:
            return scope
        names = [binder.name for list_ in lists for binder in list_.parts]
        for side, list_ in enumerate(lists):
            for binder in list_.parts:
                scope = scope.adding(side, [binder], binder.type in self.plain and names.count(binder.name) == 1)
        return scope

    def variables_of(self, proc: Node) -> list[Node]:
        """A name that is declared with two types stands for variables that only the front end tells apart."""
        binders = [binder for list_ in proc.all("list") + [var.parts[0] for var in proc.within("var")] for binder in list_.parts]
        return [binder if all(other.type == binder.type for other in binders if other.name == binder.name)
                else replace(binder, type=UNKNOWN) for binder in binders]

    def declaration(self, node: Node) -> Iterator[tuple[Node, Scope]]:
        scope = Scope(({}, {}), () if node.kind in ("theorem", "hypothesis", "relation") else (LEFT,))
        for side, named in enumerate(node.all("side")):
            scope = scope.adding(side, self.variables_of(self.procs[named.name]))
        if node.kind == "relation":
            scope = self.binding(scope, node.all("list"))
        elif scope.sides:
            scope = scope.adding(LEFT, [binder for list_ in node.all("list") for binder in list_.parts])
        return self.walk(node, scope)

    def walk(self, node: Node, scope: Scope) -> Iterator[tuple[Node, Scope]]:
        yield node, scope
        if node.kind in ("forall", "exists"):
            scope = self.binding(scope, node.parts[:-1])
        by_place = node.kind in ("=:=", "split") or (node.kind == "call" and node.name in self.relations)
        sides = {"left": (LEFT,), "right": (RIGHT,), "both": (LEFT, RIGHT), "agree": (LEFT, RIGHT)}.get(node.kind)
        for place, part in enumerate(node.parts):
            yield from self.walk(part, scope.on(place) if by_place else scope.on(*sides) if sides else scope)
            if part.kind == "fix":
                scope = scope.adding(LEFT, part.parts[0].parts, shared=True)
            elif part.kind == "var" and scope.sides:
                scope = scope.adding(scope.sides[0], part.parts[0].parts)
