"""Random .rel files: a program, a rewriting of it, and claims about the two.

Unless a file is spoilt, its claims are true by construction: every access is guarded, every loop counts, the
rewrites keep the meaning, and the effects clauses list all that the text touches. Spoiling changes one thing.
"""
import random
import re
from dataclasses import dataclass

FEATURES = ["globals", "heap", "arrays", "new", "regions", "loops", "helper", "recursion", "bodiless", "links"]
SPOILERS = [(r" \+ ", " - "), (r" < ", " <= "), (r" <= ", " < "), (r" == ", " != "), (r" && ", " || "),
            (r"\bp\b", "q"), (r"\bq\b", "p"), (r"\bx\b", "y"), (r"\bn\b", "m"), (r"\bg\b", "h"), (r"\b0\b", "1"),
            (r"\b1\b", "0"), (r"\b[pqa] != null\b", "true"), (r"\bnew Node\b", "p"), (r"\bi \+ 1\b", "i"),
            (r"\bn - 1\b", "n"), (r"\w+\.val :=", "x :="), (r"\bif (\w+) ", r"if 977 != m && \1 ")]


@dataclass
class Pair:
    text: str
    true: bool


class Writer:
    """A statement is a string, ("if", test, then, else) or ("while", test, body)."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.features = {feature for feature in FEATURES if self.chance(0.3)}
        if self.features & {"new", "regions"}:
            self.features.add("heap")
        if "links" in self.features:
            self.features.add("bodiless")

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, *choices):
        return self.random.choice(choices)

    def having(self, feature, *items):
        return list(items) if feature in self.features else []

    def integer(self, depth=1):
        if depth == 0 or self.chance(0.4):
            return self.pick("n", "m", "x", "y", "0", "1", "2", *self.having("globals", "g", "h"))
        a, b = self.integer(depth - 1), self.integer(depth - 1)
        return self.pick(f"({a} + {b})", f"({a} + {b})", f"({a} - {b})", f"(2 * {a})", f"({a} / 2)", f"({a} % 3)",
                         f"(if {a} < {b} then {a} else {b})")

    def test(self):
        compared = f"{self.integer(0)} {self.pick('<', '<=', '==', '!=')} {self.integer()}"
        return self.pick(compared, compared, *self.having("heap", "p == q", "p != null && 0 < p.val"))

    def atom(self, calls):
        target, value = self.pick("x", "y", *self.having("globals", "g", "h")), self.integer(2)
        node, other = self.pick("p", "q", "u"), self.pick("p", "q", "u", "null")
        index = self.pick("n", "m", "0", "x")
        inside = f"a != null && 0 <= {index} && {index} < a.length"
        on_node = self.pick(f"{node}.val := {value};", f"{target} := {node}.val;", f"{node}.nxt := {other};",
                            f"u := {node}.nxt;", f"{node}.val := {node}.val + 1;")
        on_array = self.pick(f"a[{index}] := {value};", f"{target} := a[{index}];", f"{target} := a.length;")
        return self.pick(
            f"{target} := {value};", f"{target} := {value};",
            *self.having("heap", *[("if", f"{node} != null", [on_node], [])] * 2, f"u := {other};"),
            *self.having("arrays", *[("if", inside, [on_array], [])] * 3),
            *self.having("new", "u := new Node;", ("if", "p != null", ["p.nxt := new Node;"], [])),
            *self.having("regions", f"s := s + {{{node}}};", self.pick("s := s`nxt;", f"s := s - {{{node}}};")),
            *[f"{target} := {callee}({self.arguments(self.pick('n', 'm', value))});" for callee in calls] * 2)

    def arguments(self, first):
        return ", ".join([first, "m", *self.having("heap", *self.pick("pq", "qp", "up")), *self.having("arrays", "a")])

    def block(self, size, calls, loops):
        statements = []
        for _ in range(size):
            if loops and self.chance(0.5):
                loops = False
                statements += ["i := 0;", ("while", "i < n", self.block(self.pick(1, 2), calls, False) + ["i := i + 1;"])]
            elif size > 1 and self.chance(0.25):
                statements.append(("if", self.test(), self.block(1, calls, False), self.block(self.pick(0, 1), calls, False)))
            else:
                statements.append(self.atom(calls))
        return statements

    def rewritten(self, block):
        result = []
        for statement in block:
            if isinstance(statement, str):
                through = re.sub(r"^([xygh]) := (.*);$", r"t := \2; \1 := t;", statement)
                commuted = re.sub(r"\((\w+) \+ (\w+)\)", r"(\2 + \1)", statement)
                result.append(self.pick(statement, statement, through, commuted, "t := 7; " + statement))
            elif statement[0] == "if":
                test, then, otherwise = statement[1], self.rewritten(statement[2]), self.rewritten(statement[3])
                result.append(("if", f"!({test})", otherwise, then) if self.chance(0.3) else ("if", test, then, otherwise))
            else:
                body = self.rewritten(statement[2])
                result += [("if", statement[1], body, [])] * self.chance(0.15) + [("while", statement[1], body)]
        return result

    def header(self, name):
        parameters = ["n, m: int", *self.having("heap", "p, q: Node"), *self.having("arrays", "a: int[]")]
        return f"proc {name}({', '.join(parameters)}) returns (x: int)"

    def proc(self, name, block, clauses=()):
        variables = ["y, i, t: int", *self.having("heap", "u: Node")]
        return [self.header(name), *clauses, "{", f"  var {', '.join(variables)};", *lines_of(block, 1), "}"]

    def effects(self, text):
        """Clauses that allow all that the text could do."""
        def found(*pairs):
            return [location for location, pattern in pairs if re.search(pattern, text)]
        nodes = "alloc" if re.search(r"\bu := \w+\.nxt|\w\(.*, u, ", text) or self.chance(0.3) else "{p, q}"
        writes = found(("g", r"\bg :=|\bext\("), ("h", r"\bh :="), ("s", r"\bs :="), ("alloc", r"\bnew\b"),
                       (nodes + "`val", r"\.val :="), (nodes + "`nxt", r"\.nxt :="), ("{a}`elems", r"\] :="))
        reads = found(("g", r"\bg\b(?! :=)|\bext\("), ("h", r"\bh\b(?! :=)"), ("s", r"\bs :="),
                      (nodes + "`val", r"\.val(?! :=)"), (nodes + "`nxt", r"\.nxt(?! :=)"), ("s`nxt", "s`nxt"),
                      ("{a}`elems", r"a\.length"))
        return [f"  {word} {', '.join(listed) or 'nothing'}" for word, listed in (("reads", reads), ("writes", writes))
                if self.chance(0.4)]

    def pair(self):
        lines = ["var g, h: int;", *self.having("heap", "class Node { val: int; nxt: Node; }"),
                 *self.having("regions", "var s: rgn;")]
        calls, sides, code = [], ["one", "two"], []
        if "bodiless" in self.features:
            lines += [self.header("ext"), "  reads g", "  writes g", "  terminates;"]
            calls.append("ext")
        if "links" in self.features:
            first = self.block(self.pick(1, 2), [], False)
            code += self.proc("first", first) + self.proc("second", self.rewritten(first))
            sides = ["let ext = first in one", "let ext = second in two"]
        if "helper" in self.features:
            code += self.proc("helper", self.block(self.pick(1, 2), calls, False))
            calls.append("helper")
        if "recursion" in self.features:
            again = [f"x := down({self.arguments('n - 1')});", self.atom([])]
            code += self.proc("down", [("if", "0 < n", again, [])], ["  decreases n"])
            calls.append("down")
        body = self.block(self.pick(1, 2, 3, 4), calls, "loops" in self.features)
        code += self.proc("two", self.rewritten(body))
        text = "\n".join(code + lines_of(body, 0))
        ends = ["  terminates"] * self.chance(0.25)
        code += self.proc("one", body, self.effects(text) + ends if self.chance(0.3) else [])

        state = ["g", "h", *self.having("regions", "s")]
        heap = ["alloc", "alloc`any"] if self.features & {"heap", "arrays"} else []
        given = ["n", "m", *self.having("heap", "p", "q"), *self.having("arrays", "a"), *state, *heap]
        fields = self.having("heap", "{p}`val", "{q}`nxt") + self.having("arrays", "{a}`elems")
        wanted = ", ".join(["x"] + [part for part in state + fields + heap[1:] if self.chance(0.4)])
        theorem = [f"theorem same ({sides[0]} | {sides[1]})", *[f"  requires agree({part})" for part in given],
                   f"  ensures later(agree({wanted}))" if "new" in self.features else f"  ensures agree({wanted})",
                   *self.effects(text), *ends, ";"]
        lines += code + theorem
        true = self.chance(0.5)
        return Pair("\n".join(lines if true else self.spoilt(lines)) + "\n", true)

    def spoilt(self, lines):
        while True:
            at = self.random.randrange(len(lines))
            line = lines[at]
            if line.startswith("  requires"):
                changed = "" if self.chance(0.4) else line
            elif line.startswith(("  reads", "  writes")):
                changed = re.sub(*self.pick((r", [^,{}]*$", ""), (r"s \w+,", "s"), ("alloc`", "{p}`"), ("p, q", "p")), line)
            elif line.startswith("  ensures"):
                changed = line.replace("later", "")
            elif line.startswith("  ") and not line.startswith("  var"):
                old, new = self.pick(*SPOILERS)
                changed = re.sub(old, new, line, count=1)
                if ("Node" not in lines[1] and re.search(r"\bp\b", changed)):
                    continue
            else:
                continue
            if changed != line:
                return lines[:at] + [changed] + lines[at + 1:]


def lines_of(block, depth):
    indent, lines = "  " * depth, []
    for statement in block:
        if isinstance(statement, str):
            lines.append(indent + statement)
            continue
        lines += [f"{indent}{statement[0]} {statement[1]} {{", *lines_of(statement[2], depth + 1)]
        if statement[0] == "if" and statement[3]:
            lines += [indent + "} else {", *lines_of(statement[3], depth + 1)]
        lines.append(indent + "}")
    return lines


def random_pair(seed):
    return Writer(seed).pair()
