"""Files past each limit, and small files whose shared parts expand exponentially, with the refusal that each gets."""
from dataclasses import dataclass
from typing import Callable

from wire import Certificate

DEEP, WIDE, DOUBLINGS = 100_000, 60_000, 60
WORK, MEMORY, TEXT, NESTED = "limit on work", "limit on memory", "limit on text", "nested more than"
BUDGET = f"{WORK}|{MEMORY}"


@dataclass
class Bomb:
    name: str
    suffix: str
    content: Callable[[], bytes]
    refusal: str  # a pattern
    quick: bool


BOMBS = []


def certificate(refusal, quick=False):
    def add(build):
        def content():
            c = Certificate()
            return build(c) or c.encoded()
        BOMBS.append(Bomb(build.__name__, ".cert", content, refusal, quick))
    return add


def source(refusal, quick=False):
    return lambda build: BOMBS.append(Bomb(build.__name__, ".rel", lambda: build().encode(), refusal, quick))


def repeated(times, step, start):
    for _ in range(times):
        start = step(start)
    return start


def doubled(c, op, term, times=DOUBLINGS):
    return repeated(times, lambda t: c.term(op, t, t), term)


def logical(c, type_):
    return c.term("LOGICAL", name="v", type=type_)


def assignment(c):
    return c.term("ASSIGN", c.term("NAME", name="x", type=c.int), c.term("NUMBER", name="1"))


def doubled_command(c):
    truth = c.term("TRUE")
    return repeated(DOUBLINGS, lambda t: c.term("IF", truth, t, t), assignment(c))


# ---- Certificates past a limit

@certificate("past the limit of 33554432 bytes", quick=True)
def too_many_bytes(c):
    return c.encoded() + bytes(32 << 20)


@certificate("longer than 4096 bytes", quick=True)
def long_name(c):
    c.name("n" * 4097)


@certificate(NESTED, quick=True)
def deep_term(c):
    repeated(DEEP + 1, lambda t: c.term("NOT", t), c.term("TRUE"))


@certificate(NESTED, quick=True)
def distant_binder(c):
    c.seal()
    c.term("BOUND", type=c.int, number=2**32 - 1)


@certificate(NESTED, quick=True)
def deep_type(c):
    repeated(65, lambda t: c.type("ARRAY", element=t), c.int)


@certificate(MEMORY, quick=True)
def many_empty_terms(c):
    return c.encoded()[:2] + b"\x1a\x80\x80\x80\x0f" + b"\x12\x00" * (15 << 20) + b"\x22\x00"


@certificate(WORK)
def many_types(c):
    for i in range(WIDE):
        c.type("CLASS", f"K{i}")


@certificate(WORK)
def many_parameters(c):
    c.declare("PROC", "m", parameters=c.binders(**{f"x{i}": c.int for i in range(WIDE)}))


@certificate(BUDGET)
def many_globals_and_procs(c):
    skip = c.term("SKIP")
    for i in range(WIDE // 3):
        c.declare("GLOBAL", f"g{i}", type=c.int)
        c.declare("PROC", f"m{i}", body=skip)


@certificate(NESTED, quick=True)
def deep_relations(c):
    body, empty = c.term("TRUE"), c.term("LIST")
    for name in "RS":
        c.declare("RELATION", name, body=repeated(DEEP * 2 // 3, lambda t: c.term("NOT", t), body))
        body = c.term("RELATION", empty, empty, name=name)


@certificate(BUDGET)
def deep_quantifiers(c):
    names, x = c.term("LIST", c.term("NAME", name="y", type=c.int)), c.term("NAME", name="x", type=c.bool)
    body = repeated(DEEP // 2 - 5, lambda t: c.term("FORALL", names, c.term("AND", x, t)), x)
    c.declare("FUNCTION", "f", type=c.bool, parameters=c.binders(x=c.bool), body=body)


def chain_of_calls(c):
    """Procs that are deep only together. The first has no body."""
    empty, filler = c.term("LIST"), assignment(c)
    c.declare("GLOBAL", "g", type=c.int)
    c.declare("PROC", "m0")
    for i in range(1, 5):
        call = c.term("INVOKE", c.term("ROUTINE", name=f"m{i - 1}"), empty, empty)
        body = repeated(DEEP * 2 // 5, lambda t: c.term("SEQ", filler, t), call)
        c.declare("PROC", f"m{i}", locals=c.binders(x=c.int), body=body)
    c.seal()


@certificate("calls are " + NESTED, quick=True)
def deep_calls_under_mask(c):
    chain_of_calls(c)
    c.step("MASK", [c.step("ABSURD", [], c.term("ROUTINE", name="m4"))], c.term("STATE", name="g", type=c.int))


@certificate("calls are " + NESTED, quick=True)
def deep_calls_under_a_link(c):
    chain_of_calls(c)
    routine = c.term("ROUTINE", c.term("LINK", c.term("ROUTINE", name="m1"), name="m0"), name="m4")
    truth, skip = c.term("TRUE"), c.term("SKIP")
    c.step("LINK", [c.step("SKIP", [], truth)], c.term("CONTRACT", routine, skip, truth, truth, c.term("EFFECTS"), c.term("LIST")))


# ---- Small certificates that expand

@certificate(TEXT, quick=True)
def doubled_print(c):
    c.declare("FUNCTION", "f", type=c.int, body=doubled(c, "ADD", c.term("NUMBER", name="9" * 4096), 16))


@certificate(WORK, quick=True)
def doubled_meaning(c):
    c.declare("AXIOM", "a", body=doubled(c, "AND", c.term("TRUE")))


@certificate(BUDGET)
def doubled_binders(c):
    names = c.term("LIST", c.term("NAME", name="x", type=c.int))
    c.declare("AXIOM", "a", body=repeated(DOUBLINGS, lambda t: c.term("FORALL", names, c.term("OR", t, t)), c.term("TRUE")))


@certificate(BUDGET)
def doubled_relations(c):
    body, empty = c.term("TRUE"), c.term("LIST")
    for i in range(DOUBLINGS):
        c.declare("RELATION", f"R{i}", body=body)
        body = doubled(c, "AND", c.term("RELATION", empty, empty, name=f"R{i}"), 1)


@certificate(BUDGET)
def doubled_zero(c):
    part = c.int
    for i in range(DOUBLINGS):
        whole = c.type("DATA", f"D{i}")
        c.declare("DATATYPE", f"D{i}", type=whole)
        c.declare("CONSTRUCTOR", f"C{i}", type=whole, parameters=c.binders(a=part, b=part))
        part = whole


@certificate(WORK)
def doubled_body(c):
    c.declare("PROC", "m", locals=c.binders(x=c.int), body=doubled_command(c))


@certificate(WORK)
def doubled_expression(c):
    c.seal()
    x = c.term("NAME", name="x", type=c.int)
    c.step("ASSIGN", [], c.term("ASSIGN", x, doubled(c, "DIV", x)), c.term("TRUE"))


@certificate(WORK)
def doubled_command_under_mask(c):
    c.seal()
    c.step("MASK", [c.step("ABSURD", [], doubled_command(c))], c.term("STATE", name="y", type=c.int))


@certificate(f"{BUDGET}|{NESTED}", quick=True)
def doubled_sequence(c):
    c.seal()
    repeated(DOUBLINGS, lambda s: c.step("SEQ", [s, s]), c.step("ABSURD", [], assignment(c)))


@certificate(WORK)
def doubled_biprogram(c):
    c.seal()
    skip = c.term("SKIP")
    c.step("R_WEAVE", [c.step("R_ABSURD", [], skip, skip)], doubled(c, "BI_SEQ", c.term("SPLIT", skip, skip)))


@certificate(BUDGET)
def doubled_substitution(c):
    c.seal()
    v = logical(c, c.int)
    one, judgment = c.term("NUMBER", name="1"), c.step("SKIP", [], c.term("LT", v, v))
    variables = c.term("LIST", v)
    for i in range(2000):
        value = repeated(40, lambda t: c.term("ADD", t, one), c.term("MUL", v, c.term("NUMBER", name=str(i))))
        judgment = c.step("SUBST", [judgment], variables, c.term("LIST", value))


@certificate(BUDGET)
def doubled_binding_depths(c):
    c.seal()
    v = logical(c, c.bool)
    formula = repeated(20_000, lambda t: c.term("OR", t, c.term("ALL", t, type=c.int)), v)
    c.step("EXISTS", [c.step("CONSEQ", [c.step("SKIP", [], c.term("TRUE"))], formula, c.term("TRUE"))], c.term("LIST", v))


@certificate(WORK)
def doubled_chain(c):
    c.seal()
    c.step("CHAIN", [], c.term("TRUE"), doubled(c, "OR", logical(c, c.bool)))


@certificate(f"{TEXT}|{WORK}")
def doubled_script(c):
    c.seal()
    body = doubled(c, "OR", c.term("BOUND", type=c.bool))
    c.step("LEMMA", [], c.term("ALL", body, type=c.bool), name="lemma", quantified=True)


@certificate(BUDGET)
def many_large_scripts(c):
    c.seal()
    one = c.term("NUMBER", name="9" * 4096)
    total = repeated(2000, lambda t: c.term("ADD", t, one), one)
    for i in range(2000):
        c.step("LEMMA", [], c.term("LT", c.term("NUMBER", name=str(i)), total), name="lemma")


@certificate(WORK)
def repeated_large_script(c):
    c.seal()
    one = c.term("NUMBER", name="9" * 4096)
    large = c.term("LT", one, repeated(2000, lambda t: c.term("ADD", t, one), one))
    for _ in range(2000):
        c.step("LEMMA", [], large, name="lemma")


@certificate(BUDGET)
def many_assumptions(c):
    c.seal()
    truth, one = c.term("TRUE"), c.term("NUMBER", name="1")
    axioms = [c.step("AXIOM", [], c.term("LT", one, c.term("NUMBER", name=str(i)))) for i in range(WIDE // 2)]
    repeated(WIDE, lambda s: c.step("CHAIN", [s], truth, truth), c.step("CHAIN", axioms, truth, truth))


# ---- Sources

def in_proc(text):
    return f"proc m() returns (x: int) {{ {text} }}\n"


@source("larger than the limit", quick=True)
def large_source():
    return " " * ((32 << 20) + 1)


@source("tokens")
def many_tokens():
    return "; " * 2_000_001


@source("4096|4,096", quick=True)
def long_identifier():
    return f"var {'n' * 4097}: int;"


@source("nest", quick=True)
def deep_brackets():
    return in_proc(f"x := {'(' * DEEP}1{')' * DEEP};")


@source("nest", quick=True)
def deep_blocks():
    return in_proc("if true {" * DEEP + "}" * DEEP)


@source("nest", quick=True)
def long_sum():
    return in_proc(f"x := {'1 + ' * DEEP}1;")


@source("nest|100000|100,000")
def long_block():
    return in_proc("x := 1; " * (DEEP + 1))


@source("64", quick=True)
def many_dimensions():
    return f"var a: int{'[]' * 65};"


@source(WORK)
def many_classes():
    return "".join(f"class K{i} {{ }}\n" for i in range(WIDE))


@source(WORK)
def many_locals():
    return in_proc("".join(f"var y{i}: int; " for i in range(WIDE)))


@source(BUDGET)
def doubled_comparisons():
    return in_proc(f"x := {repeated(DOUBLINGS, lambda e: f'(if 0 < {e} < 2 then 1 else 0)', 'x')};")


@source(TEXT, quick=True)
def deep_indentation():
    return in_proc("if true {" * 20_000 + "}" * 20_000)


@source(BUDGET)
def doubled_named_relations():
    return "relation R0(|) = true;\n" + "".join(f"relation R{i + 1}(|) = R{i}(|) && R{i}(|);\n" for i in range(DOUBLINGS))


@source(BUDGET)
def doubled_datatypes():
    return "datatype D0 = C0;\n" + "".join(f"datatype D{i + 1} = C{i + 1}(a, b: D{i});\n" for i in range(DOUBLINGS))
