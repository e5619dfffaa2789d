"""Random expressions, with the guards under which they cannot fault."""
from typing import Callable, TypeVar

from drafts import TYPES, Draft, Proc

Made = TypeVar("Made")
# The features that it needs, the first of which names the construct; and how to make it.
Choice = tuple[list[str], Callable[[], Made]]
FIELDS = {"int": "val", "bool": "seen", "Node": "next"}


def one_of(draft: Draft, choices: list[Choice[Made]]) -> Made:
    needs, make = draft.random.choice([choice for choice in choices if draft.features.issuperset(choice[0])])
    draft.constructs.update(needs[:1])
    return make()


class Expressions:
    """Those of one command or test. Each guard can be evaluated once those before it hold."""

    def __init__(self, draft: Draft, proc: Proc) -> None:
        self.draft, self.proc, self.random = draft, proc, draft.random
        self.guards: list[str] = []

    def guard(self, test: str) -> None:
        if test not in self.guards:
            self.guards.append(test)

    def variable(self, type_: str, assignable: bool = False) -> str:
        """A proc that both sides share has no marked names."""
        proc, draft = self.proc, self.draft
        visible = proc.results | proc.locals | draft.globals | ({} if assignable else proc.parameters | proc.counters)
        names = [name for name in visible if visible[name] == type_]
        if not names or (assignable and self.random.random() < 0.15):
            names = [draft.fresh("$t" if "$" in proc.name else "t")]
            proc.locals[names[0]] = type_
        name = self.random.choice(names)
        draft.constructs.update([TYPES[type_]], ["globals"] * (name in draft.globals))
        return name

    def reference(self, type_: str) -> str:
        """Not null."""
        text = self.field("Node") if type_ == "Node" and self.random.random() < 0.15 else self.variable(type_)
        self.guard(f"{text} != null")
        return text

    def field(self, type_: str) -> str:
        return f"{self.reference('Node')}.{FIELDS[type_]}"

    def cell(self, type_: str) -> str:
        array, index = self.reference(type_ + "[]"), self.variable("int")
        self.guard(f"0 <= {index} && {index} < {array}.length")
        return f"{array}[{index}]"

    def selected(self, selector: str) -> str:
        list_ = self.variable("List")
        self.guard(f"{list_} is Cons")
        return f"{list_}.{selector}"

    def divisor(self) -> str:
        if self.random.random() < 0.5:
            return self.random.choice(["2", "3", "10", "-4"])
        name = self.variable("int")
        self.guard(f"{name} != 0")
        return name

    def of(self, type_: str, depth: int = 2) -> str:
        if depth == 0 or self.random.random() < 0.15:
            constants = {"int": ["0", "1", "2", "7"], "bool": ["true", "false"], "List": ["Nil"], "rgn": ["{}"]}.get(type_, ["null"])
            return self.random.choice(constants) if self.random.random() < 0.2 else self.variable(type_)
        return one_of(self.draft, self.choices(type_, lambda part: self.of(part, depth - 1)))

    def choices(self, type_: str, part: Callable[[str], str]) -> list[Choice[str]]:
        def binary(operand: str, *operators: str) -> Callable[[], str]:
            return lambda: f"({part(operand)} {self.random.choice(operators)} {part(operand)})"

        def compared(operand: str) -> Callable[[], str]:
            return lambda: f"({self.variable(operand)} {self.random.choice(['==', '!='])} {part(operand)})"

        own: dict[str, list[Choice[str]]] = {
            "int": [([], binary("int", "+", "-")), ([], binary("int", "+", "-")), (["products"], binary("int", "*")),
                    ([], lambda: f"(-{part('int')})"),
                    *[(["division"], lambda: f"({part('int')} {self.random.choice('/%')} {self.divisor()})")] * 2,
                    (["classes"], lambda: self.field("int")), (["arrays"], lambda: self.cell("int")),
                    (["arrays"], lambda: f"{self.reference('int[]')}.length"), (["datatypes"], lambda: self.selected("head")),
                    (["unknown functions"], lambda: f"mix({part('int')}, {part('int')})"),
                    (["defined functions"], lambda: f"larger({part('int')}, {part('int')})"),
                    (["recursive functions", "datatypes"], lambda: f"size({part('List')})")],
            "bool": [*[([], binary("int", "<", "<=", "==", "!=", ">", ">="))] * 2, (["bool"], binary("bool", "&&", "||", "==>", "<==>")),
                     (["bool"], lambda: f"!{part('bool')}"), (["classes"], lambda: self.field("bool")), (["classes"], compared("Node")),
                     (["arrays"], compared("int[]")), (["datatypes"], compared("List")),
                     (["datatypes"], lambda: f"({part('List')} is Nil)"),
                     (["defined functions"], lambda: f"between({part('int')}, {part('int')}, {part('int')})")],
            "List": [([], lambda: f"Cons({part('int')}, {part('List')})"), ([], lambda: self.selected("tail"))],
            "Node": [([], lambda: self.field("Node")), (["arrays of objects"], lambda: self.cell("Node"))],
            "rgn": [([], binary("rgn", "+", "-", "*")), ([], lambda: f"({part('rgn')} + {{{self.variable('Node')}}})"),
                    (["images"], lambda: f"{self.variable('rgn')}`next"), (["images"], lambda: f"({part('rgn')} + alloc)")]}
        return [*own.get(type_, [([], lambda: self.variable(type_))]),
                (["conditional expressions"], lambda: f"(if {self.test(1)} then {self.variable(type_)} else {part(type_)})")]

    def test(self, depth: int = 2) -> str:
        return one_of(self.draft, self.choices("bool", lambda part: self.of(part, depth - 1))[:-1])
