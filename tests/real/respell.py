"""Renames the parameters and locals of preprocessed C, and spells each loop in another way.

    while (C) S          for (;;) { if (!(C)) break; S }
    do S while (C);      for (;;) { S if (!(C)) break; }
    for (I; C; N) S      { I; while (C) { S N; } }

In the last two, `continue` becomes a `goto` to the end of S.
"""
import json
import re
import subprocess
from typing import Any

Node = dict[str, Any]  # of clang's syntax tree
# A literal, a member with its operator, or a word.
TOKEN = re.compile(r""""(\\.|[^"\\])*"|'(\\.|[^'\\])*'|(\.|->)\s*\w+|\w+""")


def locals_of(node: Node) -> list[str]:
    """A static keeps its name, by which the two versions share it."""
    declares = node.get("kind") in ("VarDecl", "ParmVarDecl") and "name" in node and node.get("storageClass") not in ("static", "extern")
    return ([node["name"]] if declares else []) + [name for child in node.get("inner", []) for name in locals_of(child)]


class Copy:
    def __init__(self, text: str) -> None:
        self.original = text
        self.edits: dict[int, tuple[int, str]] = {}  # from the start of a piece, to its end and what replaces it
        self.loops = 0
        tree = subprocess.run(["clang", "-fsyntax-only", "-w", "-Xclang", "-ast-dump=json", "-x", "c", "-"],
                              input=text.encode("latin-1"), stdout=subprocess.PIPE, check=True).stdout
        for node in json.loads(tree)["inner"]:
            defined = node["kind"] == "FunctionDecl" and any(part["kind"] == "CompoundStmt" for part in node.get("inner", []))
            if defined:
                self.rename(node)
                self.visit(node, [])
        self.text = self.take(0, len(text))

    def take(self, start: int, end: int) -> str:
        """A piece of the text with its edits, which are used up."""
        pieces = []
        for at in sorted(at for at in self.edits if start <= at < end):
            after, replacement = self.edits.pop(at)
            pieces += [self.original[start:at], replacement]
            start = after
        return "".join(pieces) + self.original[start:end]

    def span(self, node: Node, statement: bool = False) -> tuple[int, int]:
        last = node["range"]["end"]
        end = last["offset"] + last["tokLen"]
        # clang leaves the semicolon out of most statements.
        if statement and self.original[end - 1] not in ";}":
            end = self.original.index(";", end) + 1
        return node["range"]["begin"]["offset"], end

    def part(self, node: Node, statement: bool = False) -> str:
        return self.take(*self.span(node, statement)) if node else ""

    def rename(self, function: Node) -> None:
        """Goes by the text, since the tree leaves out what is inside a `typeof`."""
        names = {name: f"v{number}" for number, name in enumerate(locals_of(function))}
        for token in TOKEN.finditer(self.original, *self.span(function)):
            if token[0] in names:
                self.edits[token.start()] = (token.end(), names[token[0]])

    def visit(self, node: Node, continues: list[Node]) -> None:
        """Adds to `continues` those that belong to a loop around the node."""
        kind = node.get("kind")
        if kind == "ContinueStmt":
            continues.append(node)
        is_loop = kind in ("WhileStmt", "DoStmt", "ForStmt")
        inside = [] if is_loop else continues
        for child in node.get("inner", []):
            self.visit(child, inside)
        if is_loop:
            self.loops += 1
            start, end = self.span(node, statement=True)
            self.edits[start] = (end, self.respelt(node, inside))

    def respelt(self, loop: Node, continues: list[Node]) -> str:
        if loop["kind"] == "WhileStmt":
            test, body = loop["inner"]
            return f"for (;;) {{\nif (!({self.part(test)})) break;\n{self.part(body, True)}\n}}"
        for jump in continues:
            start, end = self.span(jump)
            self.edits[start] = (end, f"goto next{self.loops}")
        label = f"next{self.loops}:;\n" if continues else ""
        if loop["kind"] == "DoStmt":
            body, test = loop["inner"]
            return f"for (;;) {{\n{self.part(body, True)}\n{label}if (!({self.part(test)})) break;\n}}"
        first, _, test, step, body = loop["inner"]
        return (f"{{\n{self.part(first, True)}\nwhile ({self.part(test) or 1}) {{\n"
                f"{self.part(body, True)}\n{label}{self.part(step)};\n}}\n}}")
