"""Writes certificates entry by entry, whether or not they make sense."""
import re
from pathlib import Path

SCHEMA = (Path(__file__).resolve().parents[2] / "proto/certificate.proto").read_text()
ENUMS = {name: int(value) for name, value in re.findall(r"^ *([A-Z][A-Z_0-9]*) = (\d+);", SCHEMA, re.M)}
FIELDS = {message: {name: int(number) for name, number in re.findall(r"(\w+) = (\d+);", body)}
          for message, body in re.findall(r"^message (\w+) \{(.*?)^\}", SCHEMA, re.M | re.S)}


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def delimited(field, data):
    return varint(field << 3 | 2) + varint(len(data)) + data


def message(schema, **values):
    """A value is a number, a list of numbers, or a list of encoded messages."""
    parts = []
    for name, field in FIELDS[schema].items():
        value = values.get(name)
        if isinstance(value, int) and value:
            parts.append(varint(field << 3) + varint(value))
        elif value and isinstance(value[0], int):
            parts.append(delimited(field, b"".join(map(varint, value))))
        elif value:
            parts += [delimited(field, item) for item in value]
    return b"".join(parts)


class Certificate:
    """Each method adds an entry and returns its number. Terms belong to the statement until `seal`."""

    def __init__(self):
        self.names, self.types, self.terms, self.declarations, self.steps = {}, [], [], [], []
        self.stated = None
        self.bool, self.int = self.type("BOOL"), self.type("INT")

    def name(self, text):
        return self.names.setdefault(text, len(self.names) + 1) if text else 0

    def type(self, kind, name=None, element=0):
        self.types.append(message("Type", kind=ENUMS["TYPE_" + kind], name=self.name(name), element=element))
        return len(self.types)

    def term(self, op, *children, name=None, **fields):
        self.terms.append(message("Term", op=ENUMS["OP_" + op], children=children, name=self.name(name), **fields))
        return len(self.terms)

    def binders(self, **types):
        return [message("Binder", name=self.name(name), type=type_) for name, type_ in types.items()]

    def declare(self, kind, name, **fields):
        self.declarations.append(message("Declaration", kind=ENUMS["DECLARE_" + kind], name=self.name(name), **fields))

    def seal(self):
        self.stated = len(self.terms)

    def step(self, rule, premises, *arguments, name=None, **fields):
        self.steps.append(message("Step", rule=ENUMS["RULE_" + rule], premises=premises, arguments=arguments,
                                  name=self.name(name), **fields))
        return len(self.steps)

    def encoded(self):
        stated = len(self.terms) if self.stated is None else self.stated
        statement = message("Statement", types=self.types, terms=self.terms[:stated], declarations=self.declarations)
        derivation = message("Derivation", terms=self.terms[stated:], steps=self.steps)
        return message("Certificate", version=1, names=[name.encode() for name in self.names], statement=[statement],
                       derivation=[derivation])
