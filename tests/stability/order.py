"""The edit that shuffles declarations, fields, globals, clauses, locations, loop hints, conjuncts and agreements."""
from random import Random

from calls import mentioned, reached
from syntax import CLAUSES, FORMULAS, Node, Source

DEFINITIONS = ("function", "predicate", "relation", "lemma")


def must_precede(source: Source, first: Node, second: Node) -> bool:
    """A proof may use an earlier theorem about procs that it runs without naming the theorem."""
    if first.kind == second.kind == "theorem":
        return first.name in mentioned(second) or bool(reached(source, first) & reached(source, second))
    return first.kind in DEFINITIONS and second.kind in DEFINITIONS and first.name in mentioned(second)


class Shuffler:
    def __init__(self, source: Source, random: Random) -> None:
        self.source, self.random = source, random

    def shuffled(self, nodes: list[Node]) -> list[Node]:
        return self.random.sample(nodes, len(nodes))

    def declarations(self) -> list[Node]:
        rest, order = list(self.source.root.parts), []
        while rest:
            free = [node for at, node in enumerate(rest) if not any(must_precede(self.source, other, node) for other in rest[:at])]
            order.append(self.random.choice(free))
            rest.remove(order[-1])
        return order

    def movable(self, node: Node, parent: Node, in_formula: bool) -> list[Node]:
        if (node.kind == "&&" and in_formula) or (node.kind == "list" and parent.kind in ("agree", "reads", "writes")):
            return node.parts
        return node.all(*CLAUSES, "invariant", "align") if node.kind not in ("function", "predicate") else []

    def text(self, node: Node, parent: Node, in_formula: bool) -> str:
        if node.kind in ("class", "globals"):
            binders = [f"{binder.name}: {binder.type}" for binder in self.shuffled(node.within("binder"))]
            if node.kind == "globals":
                return f"var {', '.join(binders)};"
            return f"class {node.name} {{ {''.join(binder + '; ' for binder in binders)}}}"
        # In a command or a recursive definition, a conjunct may be what makes the next one safe.
        in_formula = in_formula or (node.kind in FORMULAS and not (node.kind == "definition" and parent.all("decreases")))
        movable = self.movable(node, parent, in_formula)
        moved = dict(zip(movable, self.shuffled(movable)))
        pieces, done = [], node.start
        for place in node.parts:
            if place.start >= place.end:
                continue
            part = moved.get(place, place)
            text = self.text(part, node, in_formula)
            takes_all_to_its_right = any(inner.end == part.end for inner in part.within("forall", "exists", "then"))
            pieces += [self.source.text[done:place.start], f"({text})" if node.kind == "&&" and takes_all_to_its_right else text]
            done = place.end
        return "".join(pieces) + self.source.text[done:node.end]


def reordered(source: Source, random: Random) -> str:
    shuffler, root = Shuffler(source, random), source.root
    return source.changed((place.start, place.end, shuffler.text(declaration, root, False))
                          for place, declaration in zip(root.parts, shuffler.declarations()))
