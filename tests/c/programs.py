"""Random C functions that overflow, alias and leave their bounds. Each statement has a line of its own.

They keep to what the sanitizers can judge: every local is set, an index strays by little, and a pointer leaves its
object only to be used at once.
"""
import random

INTEGERS = ["signed char", "unsigned char", "char", "short", "unsigned short", "int", "unsigned", "long", "unsigned long", "_Bool"]
LANDMARKS = ["127", "128", "255", "32767", "65535", "2147483647", "(-2147483647 - 1)", "4294967295U", "0x8000000000000000",
             "9223372036854775807", "(-1)", "(-1L)", "31", "32", "63", "'a'"]
PRELUDE = """#include <stdlib.h>
#include <string.h>
struct pair { short a; int b[3]; unsigned char c; long *link; };
enum colour { RED = -1, GREEN = 5, BLUE };
static const int TABLE[6] = {3, [2] = -7, 11, [5] = 2147483647};
static const char *const WORDS[] = {"one", "", "\\377three"};
int total = 7;
unsigned cells[4] = {1, 2};
static int bump(int *p, int by) { *p += by; return *p; }
static struct pair flipped(struct pair s) { s.b[0] = s.b[2]; s.a = (short)-s.c; return s; }
static unsigned steps(unsigned n) { return n % 8 < 2 ? n : n + steps(n % 8 - 2); }
"""


class Writer:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.risk = self.random.choice([0, 0.03, 0.1, 0.25])
        self.names = 0

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def dares(self) -> bool:
        return self.random.random() < self.risk

    def index(self, length: int) -> str:
        if self.dares():
            return f"(int)((unsigned){self.place(True)} % {length + 2}) - 1"
        return self.pick(str(self.random.randrange(length)), f"(unsigned){self.place(True)} % {length}")

    def place(self, plain: bool = False) -> str:
        if plain or self.random.random() < 0.45:
            return self.pick("v0", "v1", "v2", "v3", "v4")
        return self.pick(f"a[{self.index(5)}]", f"p[{self.index(2)}]", "*q", "*u", f"heap[{self.index(4)}]", f"text[{self.index(8)}]",
                         "s.a", f"s.b[{self.index(3)}]", "t->c", f"t->b[{self.index(3)}]", "*s.link", "total", f"cells[{self.index(4)}]",
                         f"grid[{self.index(2)}][{self.index(3)}]", "own.a", f"own.b[{self.index(3)}]")

    def stepped(self) -> str:
        """A place for ++ or --, under which clang does not check an index that is just past the end."""
        risk, self.risk = self.risk, 0
        place = self.place()
        self.risk = risk
        return f"({place})"

    def value(self, depth: int) -> str:
        if depth == 0 or self.random.random() < 0.15:
            return self.pick(self.place(), self.place(), str(self.random.randrange(9)), self.pick(*LANDMARKS) if self.dares() else "BLUE",
                             f"TABLE[{self.index(5)}]", f"WORDS[2][{self.index(7)}]")
        x, y = self.value(depth - 1), self.value(depth - 1)
        return self.pick(
            f"({x} {self.pick('+', '-', '*')} {y})", f"({x} {self.pick('&', '|', '^')} {y})",
            f"({x} {self.pick('<', '<=', '>', '>=', '==', '!=', '&&', '||')} {y})",
            f"({x} {self.pick('/', '%')} {y if self.dares() else f'({y} | 1)'})",
            f"({x} {self.pick('<<', '>>')} {y})" if self.dares() else self.pick(f"((unsigned){x} << ({y} & 31))", f"({x} >> ({y} & 7))"),
            f"({self.pick('-', '~', '!')} {x})", f"({self.pick(*INTEGERS)}){x}", f"({x} ? {y} : {self.value(depth - 1)})",
            self.pick(f"steps({x})", f"(p {self.pick('<', '==', '-', '>=')} a + 2)", "(q == &total)", f"(long)strlen(WORDS[{self.index(3)}])",
                      f"(memcmp(text, text + 4, {self.index(5)}) < 0)", f"({self.pick(*INTEGERS)})(real * (signed char){x})" if self.dares() else f"(real < {x})"))

    def simple(self) -> str:
        x, size = self.value(2), self.index(4)
        return self.pick(
            f"{self.place()} = {self.value(3)};", f"{self.place()} = {x};", f"{self.place()} {self.pick('+', '-', '*', '&', '|', '^')}= {x};",
            f"{self.place()} {self.pick('>>= 1', '%= 5', '/= -3', '<<= 1' if self.dares() else '+= 1')};",
            self.pick(f"{self.stepped()}++;", f"--{self.stepped()};", f"a[v0++ & 3] = {self.pick('v1', '*q')};", f"kept = {self.stepped()}--;",
                      f"kept += (v1 = {x}) + 1UL;", f"kept = bump({self.pick('p', 'q', '&total', '&s.b[1]')}, {x});"),
            self.pick(f"p = a + {self.random.randrange(5 if self.dares() else 4)};", f"q = {self.pick('p', '&total', 't->b + 1', '&a[4]', '(int *)u')};",
                      f"u = {self.pick('(unsigned *)q', 'cells + 1', '(void *)a')};", f"t = v2 ? &s : &other;", "own = flipped(*t);", "*t = own;",
                      f"other = (struct pair){{.b[1] = {x}, 4, .link = heap + 1}};", f"real = real / 3 + {x} * 0.5f;",
                      f"memmove(a + 1, p, ({size}) * sizeof *a);", f"memset(heap, {x}, ({size}) * sizeof *heap);",
                      f"memcpy(text, text + {self.pick('1', '4') if self.dares() else 4}, {size});", "free(heap);" if self.dares() else ";"))

    def block(self, depth: int, exits: list[str]) -> list[str]:
        return [line for _ in range(self.random.randint(1, 3)) for line in self.statement(depth, exits)]

    def statement(self, depth: int, exits: list[str]) -> list[str]:
        self.names += 1
        n, test, kind = self.names, self.value(2), self.random.randrange(16 if depth else 9)
        looping = [*exits, "break;", "continue;"]
        if kind < 8:
            return [self.simple()]
        if kind == 8:
            return [f"if ({test})", self.pick(*exits)]
        if kind < 11:
            return [f"if ({test}) {{", *self.block(depth - 1, exits), "} else {", *self.block(depth - 1, exits), "}"]
        if kind == 11:
            return [f"for (int i{n} = 0; i{n} < 3; i{n}++) {{", f"kept += i{n};", *self.block(depth - 1, looping), "}"]
        if kind == 12:
            head, tail = self.random.choice([(f"while (n{n}-- && {test}) {{", "}"), ("do {", f"}} while (--n{n} > 0);")])
            return [f"{{ int n{n} = 3;", head, *self.block(depth - 1, looping), tail, "}"]
        if kind == 13:
            cases = self.random.sample(["case 0:", "case 1: case -1:", "case 2 ... 3:", "default:"], 3)
            return [f"switch ({test} % 4) {{", *[line for case in cases for line in
                                                 [case, *self.block(depth - 1, [*exits, "break;"]), self.pick("break;", ";")]], "}"]
        if kind == 14:
            return ["{", *self.block(depth - 1, [f"goto l{n};"] * 3 + exits), f"l{n}: ;", "}"]
        return [f"{{ if ({test}) goto l{n};", f"if ({self.value(1)}) {{", self.simple(), f"l{n}:", self.simple(), "} else {", self.simple(), "} }"]

    def function(self, name: str) -> str:
        start = [f"{self.pick(*INTEGERS)} v{i} = {self.pick(*LANDMARKS) if self.dares() else self.random.randint(-3, 9)};" for i in range(5)]
        start += ["int a[5] = {1, 2, 3}, *p = a + 1, *q = &a[2];", "unsigned *u = cells;", 'char text[8] = "abc";', "long wide = 5;",
                  "short grid[2][3] = {1, 2, 3, {4}};", "long *heap = calloc(4, sizeof *heap);", "double real = 2.5;", "unsigned long kept = 0;",
                  "struct pair s = {1, {2, 3, 4}, 5, &wide}, other = s, own = s, *t = &s;"]
        body = [line for _ in range(3) for line in self.block(2, ["goto end;", "return kept + 1;"])]
        parts = ["v0", "v1", "v2", "v3", "v4", "total", "wide", "s.a", "other.c", "own.a", "(real > 3)", "*q", "*u", "a[i]", "heap[i % 4]", "text[i]",
                 "s.b[i % 3]", "other.b[i % 3]", "own.b[i % 3]", "cells[i % 4]", "grid[i % 2][i % 3]"]
        end = ["end:", "for (int i = 0; i < 5; i++) {", *[f"kept = kept * 31 + {part};" for part in parts], "}", "return kept;"]
        return "\n".join([f"unsigned long {name}(void)", "{", *start, *body, *end, "}", ""])
