"""The edit that names a subformula by a new predicate or relation, whose parameters are its free variables."""
from random import Random
from typing import Iterator

from names import Namer
from scopes import LEFT, RIGHT, UNKNOWN, Scope, Walker
from syntax import FORMULAS, Node, Source, without_range

TRUTH_VALUED = ("<==>", "==>", "||", "&&", "not", "comparison", "=:=", "is", "forall", "exists", "both", "agree", "later")
Parameters = tuple[dict[str, str], dict[str, str]]


class Finder:
    def __init__(self, source: Source) -> None:
        root = source.root
        self.root, self.walker = root, Walker(source)
        self.constants = {node.name for declaration in root.all("globals") for node in declaration.within("binder")}
        self.constants |= {constructor.name for constructor in root.within("constructor")}

    def parameters(self, formula: Node, scope: Scope) -> Parameters | None:
        """The types of the free variables on each side. None if a type is not known, or the name is not free to be a parameter."""
        found: Parameters = ({}, {})
        for node, inner in self.walker.walk(formula, scope):
            for side in (inner.sides or (LEFT,)) if node.kind == "name" else ():
                variable = inner.variables[side].get(node.name)
                if variable is None and node.name in self.constants:
                    continue
                if variable is None or variable.type == UNKNOWN or node.name in self.constants:
                    return None
                if variable is scope.variables[side].get(node.name):
                    list_ = found[LEFT if variable.shared or scope.sides else side]
                    if list_.setdefault(node.name, variable.type) != variable.type:
                        return None
        return found

    def can_move(self, formula: Node, scope: Scope, declaration: Node) -> bool:
        recursive = any(call.name == declaration.name for call in formula.within("call"))
        return not (formula.within("old") or recursive or (scope.sides and self.walker.is_about_two_states(formula)))

    def candidates(self) -> Iterator[tuple[Node, Node, Scope, Parameters]]:
        for declaration in self.root.parts:
            in_formulas = {node for formula in declaration.within(*FORMULAS) for node in formula.walk()}
            for node, scope in self.walker.declaration(declaration):
                if node in in_formulas and node.kind in TRUTH_VALUED and self.can_move(node, scope, declaration):
                    if parameters := self.parameters(node, scope):
                        yield declaration, node, scope, parameters


def with_named_subformula(source: Source, random: Random) -> str:
    candidates = list(Finder(source).candidates())
    if not candidates:
        return source.text
    declaration, formula, scope, parameters = random.choice(candidates)
    name, lists = Namer(source, random).fresh(), parameters if parameters[RIGHT] else parameters[:1]
    binders = " | ".join(", ".join(f"{variable}: {without_range(type_)}" for variable, type_ in list_.items()) for list_ in lists)
    arguments = " | ".join(", ".join(list_) for list_ in lists)
    definition = f"{'predicate' if scope.sides else 'relation'} {name}({binders}) = {source.of(formula)};\n"
    place = declaration.start if declaration.kind in ("function", "predicate", "relation") else len(source.text)
    return source.changed([(place, place, definition), (formula.start, formula.end, f" {name}({arguments})")])
