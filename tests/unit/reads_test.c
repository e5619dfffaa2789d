/* Which reads the kernel sees to be allowed from the text alone. Each body that it refuses can read more. */
#include "checker/logic/logic.h"
#include "tests/unit/front_support.h"

#define WORLD                                                                                                \
    "class Node { val: int; nxt: Node; } var one, two: Node; var on: bool;"                                  \
    "proc flip() { on := !on; } proc flips() writes on;"                                                     \
    "proc get(c: bool) returns (s: Node) { if c { s := one; } }"                                             \
    "proc gets(c: bool) reads (if c then {one} else {})`val;"                                                \
    "proc opaque(p: Node) reads (if p in {one} + alloc && {one} <= alloc then {} else {})`val;"              \
    "proc again(c: bool) { if c { flip(); again(false); } }"

#define IF_ON "reads (if on then {one} else {two})`val"
#define IF_BOTH "reads (if on && b then {one} else {two})`val"
#define ANY "reads {p, a}`any`val"

static const struct {
    const char *clauses, *body, *variable;
    bool allowed;
} rows[] = {
    {IF_ON, "if on { q := one; }", "one", true},
    {IF_ON, "if !on { } else { q := one; }", "one", true},
    {IF_ON, "if on { } else { q := two; }", "two", true},
    {IF_ON, "q := if on then one else two;", "one", true},
    {IF_ON, "c := on; while c { q := one; }", "one", true},
    {IF_ON, "while on { q := one; }", "one", true},
    {IF_ON, "q := get(on); gets(on);", "one", true},
    {IF_ON, "if on { flip(); q := one; }", "one", true},
    {IF_ON " requires on", "q := one;", "one", true},
    {IF_BOTH, "if b { if on { q := one; } }", "one", true},
    {IF_ON, "r := (if on then one else two).val;", "val", true},

    {IF_ON, "q := one;", "one", false},
    {IF_ON, "if on { } else { q := one; }", "one", false},
    {IF_ON, "if on { q := two; }", "two", false},
    {IF_ON, "if on || b { q := one; }", "one", false},
    {IF_ON " requires on || b", "q := one;", "one", false},
    {IF_BOTH, "if on { q := one; }", "one", false},
    {IF_ON, "one.val := 1;", "one", false},
    {IF_ON, "a[one.val] := null;", "one", false},
    {IF_ON, "u := new Node[one.val];", "one", false},
    {IF_ON, "while one != null { }", "one", false},
    {IF_ON, "opaque(one);", "one", false},
    {IF_ON, "opaque(null);", "one", false},
    {IF_ON, "q := get(!on);", "one", false},
    {IF_ON, "gets(b);", "one", false},
    {IF_ON, "r := (if on then two else one).val;", "val", false},
    /* The guard has changed. */
    {IF_ON, "on := true; if on { q := one; }", "one", false},
    {IF_ON, "if b { on := true; } if on { q := one; }", "one", false},
    {IF_ON, "flip(); if on { q := one; }", "one", false},
    {IF_ON, "flips(); if on { q := one; }", "one", false},
    {IF_ON, "again(b); if on { q := one; }", "one", false},
    {IF_ON, "while r < 2 { if on { q := one; } on := true; r := r + 1; }", "one", false},

    {ANY, "r := p.nxt.val + a[0].val;", "val", true},
    {ANY, "q := p.nxt; r := q.val;", "val", true},
    {ANY, "r := p.val;", "val", false},
    {ANY, "r := p.nxt.nxt.val;", "val", false},
    {ANY, "r := one.nxt.val;", "val", false},
    {ANY, "p.nxt := p; r := p.nxt.val;", "val", false},
    {ANY, "a[0] := p; r := a[0].val;", "val", false},
    {ANY, "q := p.nxt; q := get(true); r := q.val;", "val", false},
    {ANY, "q := p.nxt; while b { r := q.val; q := p; }", "val", false},
    {"reads ({p}`any - {one})`val", "r := p.nxt.val;", "val", false},
    {"reads nothing", "q := one;", "one", false},
};

typedef struct {
    const char *variable;
    bool allowed;
} Question;

static void ask(Kernel *k, void *data)
{
    Question *q = data;
    const Name *name = name_intern(k, q->variable);
    const Term *variable = name->global ? state_variable(k, name->global, LEFT) : state_field(k, name, LEFT);
    q->allowed = reads_plainly_within(k, contract_of(k, k->last_declaration), variable);
}

START_TEST(the_text_shows_only_reads_that_are_allowed)
{
    const Program *program = front_load_text(kept(g_strdup_printf(
        WORLD "proc m(b: bool, p: Node, a: Node[]) returns (r: int, c: bool, q: Node, u: Node[]) %s { %s }",
        rows[_i].clauses, rows[_i].body)));
    Question question = {.variable = rows[_i].variable};
    ck_assert_msg(kernel_try(program->kernel, ask, &question), "%s", program->kernel->failure);
    ck_assert_msg(question.allowed == rows[_i].allowed, "%s { %s }", rows[_i].clauses, rows[_i].body);
}
END_TEST

Suite *reads_suite(void)
{
    Suite *suite = suite_create("reads");
    tcase_add_loop_test(front_case(suite, "reads"), the_text_shows_only_reads_that_are_allowed, 0,
                        G_N_ELEMENTS(rows));
    return suite;
}
