"""A family of true claims: a call inside nested loops, each of whose invariants is the callee's contract."""
import sys

EFFECTS = "writes {s}`nodes, {s}`root, s.nodes`up, s.nodes`prev, s.nodes`next, alloc"
HEAD = f"""class Node {{ up, prev, next: Node; key: int; }}
class Store {{ nodes: rgn; sentinel, root: Node; }}
relation linked(a: Node | t: Store, b: Node) = if left(a == null) then right(b == t.sentinel) else a =:= b;
relation coupled(s: Store | t: Store) =
  left(s != null && null !in s.nodes && s.root in s.nodes + {{null}})
  && left(s.nodes`up + s.nodes`prev + s.nodes`next <= s.nodes + {{null}})
  && right(t != null && t.sentinel != null && t.sentinel !in t.nodes && null !in t.nodes)
  && s.nodes =:= t.nodes && linked(s.root | t, t.root)
  && forall a: Node | b: Node :: left(a in s.nodes) && a =:= b ==>
       a.key =:= b.key && linked(a.up | t, b.up) && linked(a.prev | t, b.prev) && linked(a.next | t, b.next);
proc insert(s: Store) {EFFECTS};
proc insert'(s: Store) {EFFECTS};
hypothesis inserts (insert | insert') requires coupled(s | s) ensures later(coupled(s | s)) {EFFECTS};
"""


def nested_loops(depth: int) -> str:
    """The proof is written, with every invariant. At depth 0 there is only the call."""
    def nest(body: str, hinted: bool) -> str:
        for level in range(depth):
            hint = f" invariant coupled(s | s) && agree(i{level})" if hinted else ""
            body = f"var i{level}: int := 0; while i{level} < n{hint} {{\n  {body} i{level} := i{level} + 1; }}"
        return body

    procs = "".join(f"proc fill{prime}(s: Store, n: int) {{ {nest(f'insert{prime}(s);', False)} }}\n" for prime in ("", "'"))
    proof = nest("( insert(s); | insert'(s); )", True)
    return (HEAD + procs + "theorem fills (fill | fill') requires coupled(s | s) && agree(n) ensures later(coupled(s | s))\n"
            f"proof {{ {proof} }}\n")


if __name__ == "__main__":
    print(nested_loops(int(sys.argv[1])), end="")
