"""Which procs of a file run which."""
from syntax import Node, Source


def mentioned(declaration: Node) -> set[str]:
    return {node.name for node in declaration.within("call", "side", "name")}


def reached(source: Source, declaration: Node) -> set[str]:
    """The procs that a proc or theorem may run, through calls and links."""
    procs = {proc.name: proc for proc in source.root.all("proc")}
    found: set[str] = set()
    todo = [declaration]
    while todo:
        new = mentioned(todo.pop()) & procs.keys() - found
        found |= new
        todo += [procs[name] for name in new]
    return found
