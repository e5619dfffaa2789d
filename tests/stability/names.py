"""New names for a file, and the edit that gives every name a new one."""
import string
from random import Random

from syntax import Source


class Namer:
    """Names that the file does not have, anywhere in the alphabet. A digit keeps them apart from the keywords."""

    def __init__(self, source: Source, random: Random) -> None:
        self.taken = {token.text.rstrip("'") for token in source.names}
        self.random = random

    def fresh(self) -> str:
        while True:
            letters = self.random.choices(string.ascii_letters, k=self.random.randint(1, 6))
            name = "".join(letters) + self.random.choice(string.digits)
            if name not in self.taken:
                self.taken.add(name)
                return name


def renamed(source: Source, random: Random) -> str:
    """A local's primes stay, since a proof may call the second `var x` of a proc x'."""
    namer = Namer(source, random)
    locals_ = {binder.name.rstrip("'") for var in source.root.within("var") for binder in var.parts[0].parts}
    new: dict[str, str] = {}

    def replacement(name: str) -> str:
        stem = name.rstrip("'") if name.rstrip("'") in locals_ else name
        if stem not in new:
            new[stem] = namer.fresh()
        return new[stem] + name[len(stem):]

    return source.changed((token.start, token.end, replacement(token.text)) for token in source.names)
