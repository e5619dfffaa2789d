"""Reads well-formed .rel text into a tree whose nodes know their place in it, so that an edit can leave the rest alone."""
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Iterable, Iterator

COMMENT = r"//[^\n]*|/\*.*?\*/"
TOKEN = re.compile(rf"{COMMENT}|([A-Za-z_][\w']*|\d\w*|'(?:\\.|.)'|<==>|==>|=:=|:=|::|(?:<<|>>|[-+*/%&|^])=(?![=:])|\+\+|--(?=\s*[;{{])|<<|>>|[=!<>]=|&&|\|\||\S)", re.DOTALL)
LEVELS = [["<==>"], ["==>"], ["||"], ["&&"], ["==", "!=", "<", "<=", ">", ">=", "in", "!", "#", "=:="], ["&", "^", "<<", ">>", "as"], ["+", "-"], ["*", "/", "%"]]
COMPARISON = 4
CLAUSES = ("requires", "ensures", "reads", "writes", "terminates", "decreases", "refines", "unless", "invariant")
RANGES = tuple(f"{sign}{bits}" for sign in "iu" for bits in (8, 16, 32, 64))
UPDATES = (":=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=")
FORMULAS = ("requires", "ensures", "invariant", "assert", "definition")
BUILT_IN_TYPES = ("int", "bool", "rgn", "map", *RANGES)
BUILT_IN_FIELDS = ("any", "elems", "length")


@dataclass(frozen=True)
class Token:
    text: str
    start: int
    end: int


@dataclass(eq=False)
class Node:
    """`kind` is the keyword or operator, if there is one. The lists on the two sides of a bar are a node each."""
    kind: str
    start: int
    end: int
    parts: list["Node"] = field(default_factory=list)
    name: str = ""
    type: str = ""

    def all(self, *kinds: str) -> list["Node"]:
        return [part for part in self.parts if part.kind in kinds]

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def within(self, *kinds: str) -> list["Node"]:
        return [node for node in self.walk() if node.kind in kinds]


class Parser:
    def __init__(self, text: str) -> None:
        self.tokens = [Token(match[1], *match.span()) for match in TOKEN.finditer(text) if match[1]]
        self.position = 0
        self.names: list[Token] = []

    def peek(self, ahead: int = 0) -> str:
        at = self.position + ahead
        return self.tokens[at].text if at < len(self.tokens) else ""

    def take(self, expected: str = "") -> str:
        text = self.peek()
        if not text or expected not in ("", text):
            raise SyntaxError(f"expected {expected or 'more'} after '{' '.join(t.text for t in self.tokens[:self.position][-8:])}'")
        self.position += 1
        return text

    def accept(self, *texts: str) -> str:
        return self.take() if self.peek() in texts else ""

    def name(self, built_in: tuple[str, ...] = ()) -> str:
        text = self.take()
        if text not in built_in:
            self.names.append(self.tokens[self.position - 1])
        return text

    def node(self, kind: str, first: int, parts: Iterable[Node] = (), name: str = "", type_: str = "") -> Node:
        """The node from token number `first` to the last one taken."""
        return Node(kind, self.tokens[first].start, self.tokens[self.position - 1].end, list(parts), name, type_)

    def listed(self, item: Callable[[], Node], *closers: str) -> Node:
        first, items = self.position, []
        while self.peek() not in closers and (not items or self.accept(",")):
            items.append(item())
        return self.node("list", first, items)

    def sides(self, item: Callable[[], Node], closer: str) -> list[Node]:
        lists = [self.listed(item, "|", closer)]
        if self.accept("|"):
            lists.append(self.listed(item, closer))
        self.take(closer)
        return lists

    def type(self) -> str:
        text = self.name(BUILT_IN_TYPES)
        if text == "map":
            text += self.take("<") + self.type()
            if self.peek() == ">>":
                last = self.tokens[self.position]
                self.tokens[self.position:self.position + 1] = [Token(">", at, at + 1) for at in (last.start, last.start + 1)]
            text += self.take(">")
        while self.peek() == "[" and self.peek(1) == "]":
            text += self.take() + self.take()
        return text

    def binder(self) -> Node:
        """In `a, b: int`, the type of a is found by looking ahead."""
        first, name = self.position, self.name()
        if self.accept(":"):
            return self.node("binder", first, name=name, type_=self.type())
        if self.peek() == ":=":
            return self.node("binder", first, name=name)
        position, count = self.position, len(self.names)
        self.take(",")
        type_ = self.binder().type
        self.position = position
        del self.names[count:]
        return self.node("binder", first, name=name, type_=type_)

    def parameters(self) -> list[Node]:
        self.take("(")
        return self.sides(self.binder, ")")

    # Expressions

    def primary(self) -> Node:
        first = self.position
        if self.accept("("):
            return self.node("(", first, self.sides(self.expression, ")")[0].parts)
        if self.accept("{"):
            return self.node("set", first, self.sides(self.expression, "}"))
        if self.accept("if"):
            test = self.expression()
            self.take("then")
            then = self.expression()
            self.take("else")
            return self.node("then", first, [test, then, self.expression()])
        if word := self.accept("old", "left", "right", "both", "later", "agree"):
            self.take("(")
            return self.node(word, first, self.sides(self.expression, ")"))
        if word := self.accept("forall", "exists"):
            return self.node(word, first, [*self.sides(self.binder, "::"), self.expression()])
        if self.peek()[:1] in "0123456789'" or self.peek() in ("true", "false", "null", "alloc"):
            self.take()
            return self.node("constant", first)
        name = self.name((*RANGES, "quot", "rem"))
        if self.accept("("):
            return self.node("call", first, self.sides(self.expression, ")"), name)
        return self.node("name", first, name=name)

    def operand(self) -> Node:
        first = self.position
        if word := self.accept("!", "-", "~"):
            return self.node("not" if word == "!" else "negative", first, [self.operand()])
        node = self.primary()
        while word := self.accept(".", "`", "is", "["):
            if word == "[":
                parts = [node, self.expression(), *([self.expression()] if self.accept(":=") else [])]
                self.take("]")
                node = self.node(word, first, parts)
            else:
                name = self.name(() if word == "is" else BUILT_IN_FIELDS)
                node = self.node(word, first, [node], name)
        return node

    def expression(self, level: int = 0) -> Node:
        """A run of operators of one level is one node, named after the first of them."""
        if level == len(LEVELS):
            return self.operand()
        first, parts, kind = self.position, [self.expression(level + 1)], ""
        while word := self.accept(*LEVELS[level]):
            if word == "!":
                word = self.take("in")
            kind = kind or (word if level != COMPARISON or word == "=:=" else "comparison")
            parts.append(self.expression(level + 1))
        return self.node(kind, first, parts) if kind else parts[0]

    # Statements

    def statements(self, closer: str) -> Node:
        """The node begins with the token that opens the block, which has been taken, and ends where the closer starts."""
        first, parts = self.position - 1, []
        while not self.accept(closer):
            parts.append(self.statement())
        return Node("block", self.tokens[first].start, self.tokens[self.position - 1].start, parts)

    def block(self) -> Node:
        self.take("{")
        return self.statements("}")

    def tests(self) -> Node:
        first, parts = self.position, [self.expression()]
        if self.accept("|"):
            parts.append(self.expression())
        return self.node("tests", first, parts)

    def value(self) -> Node:
        first = self.position
        if not self.accept("new"):
            return self.expression()
        type_ = self.type()
        if self.accept("["):
            return self.node("new", first, self.sides(self.expression, "]"), type_=type_ + "[]")
        return self.node("new", first, type_=type_)

    def after_parenthesis(self) -> str:
        depth, ahead = 0, 0
        while ahead == 0 or (depth and self.peek(ahead)):
            depth += {"(": 1, ")": -1}.get(self.peek(ahead), 0)
            ahead += 1
        return self.peek(ahead)

    def loop_hint(self) -> Node:
        first, word = self.position, self.take()
        return self.node(word, first, [self.tests() if word == "align" else self.expression()])

    def header(self) -> list[Node]:
        """The three parts of a `for`."""
        is_enclosed, start = self.accept("("), self.simple_statement()[1]
        self.take(";")
        test = self.tests()
        self.take(";")
        step = self.simple_statement()[1]
        if is_enclosed:
            self.take(")")
        return [*start, test, *step]

    def statement(self) -> Node:
        first = self.position
        is_cases = self.peek() == "cases" and self.peek(1) not in (":=", ",", ".", "[")
        if self.peek() == "if" or is_cases:
            word, parts = self.take(), [self.tests(), self.block()]
            if self.accept("else"):
                parts.append(self.block() if self.peek() == "{" else self.statement())
            return self.node(word, first, parts)
        if word := self.accept("while", "for"):
            parts = [self.tests()] if word == "while" else self.header()
            while self.peek() != "{":
                parts.append(self.loop_hint())
            return self.node(word, first, [*parts, self.block()])
        if self.peek() == "(" and self.after_parenthesis() not in (".", "["):
            self.take()
            return self.node("split", first, [self.statements("|"), self.statements(")")])
        kind, parts = self.simple_statement()
        self.take(";")
        return self.node(kind, first, parts)

    def simple_statement(self) -> tuple[str, list[Node]]:
        if self.peek() == ";" or self.accept("skip"):
            return "skip", []
        if self.accept("return", "break", "continue"):
            return "exit", [self.listed(self.expression, ";")]
        if self.accept("connect"):
            return "connect", [self.tests()]
        before_name = self.peek(1)[:1].isalpha() or self.peek(1)[:1] == "_"
        word = self.accept("assert", "var", *(("use", "fix") if before_name else ()))
        parts = [self.listed(self.binder if word == "var" else self.expression)]
        operator = self.accept("++", "--", *UPDATES)
        if operator in UPDATES:
            parts.append(self.value())
        return word or ("command" if operator in ("", ":=") else "update"), parts[0].parts if word == "assert" else parts

    # Declarations

    def locations(self) -> Node:
        first = self.position
        return self.node("list", first) if self.accept("nothing") else self.listed(self.expression)

    def clause(self) -> Node:
        first, word, parts = self.position, self.take(), []
        if word in ("reads", "writes"):
            parts = [self.locations(), *([self.locations()] if self.accept("|") else [])]
        elif word == "unless":
            self.take()
            self.take("faults")
        elif word not in ("terminates", "refines"):
            parts = [self.expression()]
        return self.node(word, first, parts)

    def side(self, closer: str) -> Node:
        """Its name is the proc, and its parts are the names in its links."""
        first, links = self.position, []
        if self.accept("let"):
            while not self.accept("in"):
                links.append(self.primary())
                self.accept("=", ",")
        name = self.name()
        self.take(closer)
        return self.node("side", first, links, name)

    def constructor(self) -> Node:
        first, name = self.position, self.name()
        return self.node("constructor", first, self.parameters() if self.peek() == "(" else [], name)

    def routine(self, word: str) -> list[Node]:
        if word in ("theorem", "hypothesis"):
            self.take("(")
            parts = [self.side("|"), self.side(")")]
        else:
            parts = self.parameters() + (self.parameters() if self.accept("returns") else [])
        while self.peek() in CLAUSES:
            parts.append(self.clause())
        if self.accept("proof") and self.accept("by"):
            parts.append(self.listed(self.primary))
        return parts if self.accept(";") else [*parts, self.block()]

    def declaration(self) -> Node:
        first, word, type_ = self.position, self.take(), ""
        if word == "var":
            return self.node("globals", first, self.sides(self.binder, ";"))
        name, parts = self.name(), []
        if word == "class":
            self.take("{")
            while not self.accept("}"):
                parts += self.sides(self.binder, ";")
        elif word == "datatype":
            while self.take() != ";":
                parts.append(self.constructor())
        elif word == "axiom":
            self.take(":")
            parts = [self.definition()]
        elif word in ("function", "predicate", "relation"):
            parts = self.parameters()
            type_ = self.type() if self.accept(":") else "bool"
            if self.peek() == "decreases":
                parts.append(self.clause())
            if self.take() == "=":
                parts.append(self.definition())
        else:
            parts = self.routine(word)
        return self.node(word, first, parts, name, type_)

    def definition(self) -> Node:
        first = self.position
        node = self.node("definition", first, [self.expression()])
        self.take(";")
        return node


class Source:
    def __init__(self, text: str) -> None:
        parser = Parser(text)
        self.text = text
        self.root = Node("file", 0, len(text))
        while parser.peek():
            if not parser.accept(";"):
                self.root.parts.append(parser.declaration())
        self.names = parser.names

    def of(self, node: Node) -> str:
        return self.text[node.start:node.end]

    def changed(self, changes: Iterable[tuple[int, int, str]]) -> str:
        """The text with each range replaced. The ranges must not overlap."""
        pieces, done = [], 0
        for start, end, text in sorted(changes, key=lambda change: change[:2]):
            pieces += [self.text[done:start], text]
            done = end
        return "".join(pieces) + self.text[done:]


def without_range(type_: str) -> str:
    """As a function's parameter has to have it. An array keeps the range of its cells."""
    return type_ if type_.endswith("[]") else re.sub(rf"\b({'|'.join(RANGES)})\b", "int", type_)


def words_of(text: str) -> tuple[str, ...]:
    return tuple(word for word in TOKEN.findall(text) if word)


def read_with_includes(path: Path, seen: set[Path]) -> str:
    if path.resolve() in seen:
        return ""
    seen.add(path.resolve())
    return re.sub(rf'{COMMENT}|\binclude\s*"([^"]*)"\s*;',
                  lambda match: read_with_includes(path.parent / match[1], seen) if match[1] else match[0],
                  path.read_text(encoding="utf-8-sig", errors="replace"), flags=re.DOTALL) + "\n"
