"""The edit that adds declarations which nothing uses."""
from random import Random

from names import Namer
from syntax import Source


class Additions:
    """An image such as G`any, G`elems or G`f takes in objects of every type, new ones too. Where a file has one whose G is
    not a list of references, a new field, a new array type or a second class with f could change what it claims."""

    def __init__(self, source: Source, random: Random) -> None:
        root = source.root
        self.random, self.fresh = random, Namer(source, random).fresh
        self.open_images = {image.name for image in root.within("`") if image.parts[0].kind != "set"}
        self.plain = ["int", "bool", *(datatype.name for datatype in root.all("datatype"))]
        self.classes = [class_.name for class_ in root.all("class")]
        self.arrays = sorted({node.type for node in root.walk() if node.type.endswith("[]")})
        self.sharable = sorted({f"{field.name}: {field.type};" for class_ in root.all("class")
                                for field in class_.within("binder") if field.name not in self.open_images})
        self.globals = [binder for globals_ in root.all("globals") for binder in globals_.within("binder")]

    def type(self) -> str:
        new_arrays = [] if self.open_images & {"any", "elems"} else [f"{self.random.choice(self.plain + self.classes)}[]"]
        return self.random.choice([*self.plain, "rgn", *self.classes, *self.arrays, *new_arrays])

    def class_(self) -> str:
        name = self.fresh()
        self.classes.append(name)
        fields = [f"{self.fresh()}: {self.type()};" for _ in range(self.random.randint(1, 3))]
        if self.sharable and self.random.random() < 0.4:
            fields.append(self.random.choice(self.sharable))
        return f"class {name} {{ {'' if 'any' in self.open_images else ' '.join(fields)} }}"

    def global_(self) -> str:
        return f"var {self.fresh()}: {self.type()};"

    def datatype(self) -> str:
        name, empty, full, item, rest = (self.fresh() for _ in range(5))
        text = f"datatype {name} = {empty} | {full}({item}: {self.random.choice(self.plain)}, {rest}: {name});"
        self.plain.append(name)
        return text

    def function(self) -> str:
        name, x = self.fresh(), self.fresh()
        return self.random.choice([
            f"function {name}({x}: {self.random.choice(self.plain)}): int;",
            f"function {name}({x}: int): int = {x} * {x} + {self.random.randrange(100)};",
            f"function {name}({x}: int): int decreases {x} = if {x} <= 0 then 0 else {x} + {name}({x} - 1);",
            f"predicate {name}({x}: rgn) = {x} <= alloc;",
            f"relation {name}({x}: {(type_ := self.type())} | {x}: {type_}) = agree({x});"])

    def proc(self) -> str:
        name, x, r, type_ = self.fresh(), self.fresh(), self.fresh(), self.type()
        value = f"new {type_[:-2]}[3]" if type_.endswith("[]") else f"new {type_}" if type_ in self.classes else x
        return self.random.choice([
            f"proc {name}({x}: {type_}) returns ({r}: {type_}) {{ {r} := {value}; }}",
            f"proc {name}({x}: int) returns ({r}: int) {{ while {r} < {x} {{ {r} := {r} + {self.random.randint(1, 99)}; }} }}",
            f"proc {name}({x}: {type_}) returns ({r}: int);",
            *(f"proc {name}({x}: {global_.type}) {{ {global_.name} := {x}; }}" for global_ in self.globals[:1])])


def with_unused(source: Source, random: Random) -> str:
    """The additions keep their order, before, between and after the file's own declarations."""
    additions = Additions(source, random)
    makers = [additions.class_, additions.class_, additions.global_, additions.datatype, additions.function, additions.proc]
    texts = [make() for make in random.choices(makers, k=random.randint(1, 5))]
    places = [0, *(declaration.end for declaration in source.root.parts)]
    chosen = sorted(random.choice([0, random.choice(places), places[-1]]) for _ in texts)
    return source.changed((place, place, f"\n{text}\n") for place, text in zip(chosen, texts))
