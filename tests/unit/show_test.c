/* The display of core terms. */
#include <check.h>
#include <string.h>

#include "checker/logic/logic.h"
#include "prover/support/show.h"

static Kernel *k;
static const Type *integer, *region, *node, *array;

static void set_up(void)
{
    k = kernel_new();
    integer = type_basic(k, TYPE_INT);
    region = type_basic(k, TYPE_REGION);
    node = type_named(k, TYPE_CLASS, "Node");
    array = type_of(k, TYPE_ARRAY, integer);
    statement_declare(k, DECLARE_CLASS, "Node", node,
                      TERMS(term_name(k, "val", integer), term_name(k, "next", node)), NO_TERMS);
    statement_declare(k, DECLARE_GLOBAL, "buffer", array, NO_TERMS, NO_TERMS);
    const Term *cell = term_name(k, "cell", node), *link = term_name(k, "link", node);
    const Term *val = term_make(k, (Head){.op = OP_FIELD, .name = name_intern(k, "val")}, TERMS(cell));
    const Term *next = term_make(k, (Head){.op = OP_FIELD, .name = name_intern(k, "next")}, TERMS(link));
    statement_declare(k, DECLARE_FUNCTION, "fine", type_basic(k, TYPE_BOOL), NO_TERMS, NO_TERMS)->body =
        TERM(k, OP_AND, TERM(k, OP_FORALL, TERM(k, OP_LIST, cell), TERM(k, OP_GT, val, term_number(k, 0))),
             TERM(k, OP_FORALL, TERM(k, OP_LIST, link), TERM(k, OP_EQ, next, link)));
    statement_seal(k);
}

static void tear_down(void)
{
    kernel_free(k);
}

static const Term *variable(const char *name, const Type *type, Side side)
{
    return state_variable(k, term_name(k, name, type), side);
}

static const Term *logical(const char *name, uint32_t number)
{
    return term_make(
        k, (Head){.op = OP_LOGICAL, .name = name_intern(k, name), .number = number, .annotation = integer},
        NO_TERMS);
}

static void assert_named(Namer *namer, const Term *term, const char *expected)
{
    g_autoptr(GString) out = g_string_new(NULL);
    show_named(out, namer, term, SHOW_MESSAGE_BYTES);
    ck_assert_str_eq(out->str, expected);
}

/* As a message and as a derivation show it. The second is NULL where they are alike. */
typedef struct {
    const Term *term;
    const char *in_message, *in_derivation;
} Row;

static void assert_rows(const Row *rows)
{
    for (const Row *row = rows; row->term; row++) {
        g_autoptr(Namer) message = namer_new(k, NO_TERMS);
        g_autoptr(Namer) derivation = namer_for_derivation(k);
        assert_named(message, row->term, row->in_message);
        assert_named(derivation, row->term, row->in_derivation ? row->in_derivation : row->in_message);
    }
}
#define ASSERT_ROWS(...) assert_rows((const Row[]){__VA_ARGS__, {NULL, NULL, NULL}})

static const Term *version(const Term *like, uint32_t number)
{
    return term_make(k, (Head){OP_LOGICAL, like->head.side, number, like->head.name, like->type}, NO_TERMS);
}

static const Term *get(const Term *map, const Term *key)
{
    return TERM(k, OP_GET, map, key);
}

static const Term *field(const char *name, Side side)
{
    return state_field(k, name_intern(k, name), side);
}

static const Term *meant(Side side, const Term *source)
{
    return meaning(k, &(Scope){.open = true}, side, source);
}

static const Term *named(Op op, const char *name, const Term *child)
{
    return term_make(k, (Head){.op = op, .name = name_intern(k, name)}, TERMS(child));
}

START_TEST(variables_show_their_side_and_kind)
{
    const Term *left = variable("x", integer, LEFT), *right = variable("x", integer, RIGHT);
    const Term *buffer = variable("buffer", array, LEFT);
    ASSERT_ROWS(
        {TERM(k, OP_MUL, TERM(k, OP_SUB, left, right), state_entry(k, right)), "(x - x') * old(x')", NULL},
        {TERM(k, OP_LT, TERM(k, OP_NEG, state_entry(k, left)), left), "old(-x) < x", NULL},
        {TERM(k, OP_ADD, logical("n", 3), logical("n", 9)), "n + n@1", "n@1 + n@2"},
        {TERM(k, OP_EQ, version(buffer, 7), buffer), "buffer@1 == buffer", NULL},
        {TERM(k, OP_BIT_XOR, variable("x'", integer, LEFT), right), "left(x') ^ x'", NULL},
        {term_zero(k, type_of(k, TYPE_TABLE, integer)), "{else: 0}", NULL}, {version(right, 7), "x'@1", NULL},
        {logical("\x1b[2J\n", 1), "\\x1b[2J\\x0a", "\\x1b[2J\\x0a@1"});
}
END_TEST

START_TEST(the_heap_is_shown_as_in_the_source)
{
    const Term *p = variable("p", node, LEFT), *a = variable("a", array, LEFT), *one = term_number(k, 1);
    const Term *val = field("val", LEFT), *elems = state_elems(k, array, LEFT);
    const Term *g = variable("G", region, LEFT);
    ASSERT_ROWS(
        {get(field("val", RIGHT), variable("p", node, RIGHT)), "p'.val'", NULL},
        {get(state_entry(k, val), p), "p.old(val)", NULL},
        {get(state_entry(k, val), state_entry(k, p)), "old(p.val)", NULL},
        {get(version(val, 5), p), "p.val@1", NULL},
        {get(TERM(k, OP_PUT, val, p, one), p), "p.(val[p := 1])", NULL},
        {get(get(elems, a), one), "a[1]", NULL},
        {get(get(state_elems(k, array, RIGHT), a), one), "a.elems'[1]", NULL},
        {TERM(k, OP_PUT, elems, a, TERM(k, OP_PUT, get(elems, a), one, one)), "elems[a[1] := 1]", NULL},
        {has_type(k, p, array), "p is int[]", NULL},
        {TERM(k, OP_EQ, TERM(k, OP_TAG, p), term_number(k, 9)), "typeof(p) == 9", NULL},
        {well_formed(k, val), "val is well formed", NULL},
        {well_formed(k, state_alloc(k, RIGHT)), "alloc' is well formed", NULL},
        {unchanged_outside(k, state_entry(k, elems), elems, g),
         "elems is unchanged from old(elems) outside G", NULL});
}
END_TEST

START_TEST(source_formulas_come_back)
{
    const Term *g = term_name(k, "G", region), *h = term_name(k, "H", region), *p = term_name(k, "p", node);
    const Term *q = term_name(k, "q", node), *a = term_name(k, "a", array), *ps = TERM(k, OP_LIST, p);
    const Term *positive = TERM(k, OP_GT, named(OP_FIELD, "val", p), term_number(k, 0));
    const Term *cell = TERM(k, OP_CELL, a, term_number(k, 0));
    ASSERT_ROWS({meant(LEFT, TERM(k, OP_SUBSET, g, h)), "G <= H", NULL},
                {meant(LEFT, TERM(k, OP_DISJOINT, g, h)), "G # H", NULL},
                {meant(RIGHT, TERM(k, OP_NOT_IN, p, g)), "p' !in G'", NULL},
                {meant(BOTH, TERM(k, OP_SAME, g, h)), "G =:= H'", NULL},
                {meant(BOTH, TERM(k, OP_AGREE, named(OP_IMAGE, "any", g))),
                 "agree(G`val) && agree(G`next) && agree(G`elems)", NULL},
                {meant(BOTH, TERM(k, OP_LATER, TERM(k, OP_LATER, TERM(k, OP_SAME, p, q)))),
                 "later(later(p =:= q'))", NULL},
                {meant(LEFT, TERM(k, OP_FORALL, ps, positive)), "forall cell: Node :: cell.val > 0", NULL},
                {meant(LEFT, TERM(k, OP_EXISTS, ps, TERM(k, OP_EQ, p, named(OP_FIELD, "next", p)))),
                 "exists link: Node :: link == link.next", NULL},
                {meant(LEFT, TERM(k, OP_FORALL, TERM(k, OP_LIST, g), TERM(k, OP_SUBSET, g, h))),
                 "forall G: rgn :: G <= H", NULL},
                {meant(BOTH, TERM(k, OP_FORALL_PAIR, TERM(k, OP_LIST, a), TERM(k, OP_LIST, a),
                                  TERM(k, OP_SAME, cell, cell))),
                 "forall a: int[] | a1: int[] :: a[0] == a1[0]", NULL});
}
END_TEST

START_TEST(a_formula_that_only_resembles_a_shape_is_spelt_out)
{
    const Term *p = variable("p", node, LEFT), *q = variable("q", node, LEFT), *next = field("next", LEFT);
    const Term *o = fresh_reference(k), *g = variable("G", region, LEFT);
    const Term *own = TERM(k, OP_IN, o, TERM(k, OP_SET, get(next, o)));
    ASSERT_ROWS(
        {TERM(k, OP_AND, TERM(k, OP_EQ, get(next, p), q), TERM(k, OP_EQ, get(next, q), p)),
         "p.next == q && q.next == p", NULL},
        {for_all(k, o, TERM(k, OP_IN, o, g), own), "forall o: object :: o in G ==> o in {o.next}", NULL},
        {for_all(k, o, TERM(k, OP_AND, TERM(k, OP_IN, o, g), has_type(k, o, array)), own),
         "forall a: int[] in G :: a in {a.next}", NULL});
}
END_TEST

START_TEST(any_refperm_is_shown_through_partners)
{
    const Term *p = variable("p", node, LEFT), *q = variable("q", node, RIGHT), *partners = same(k, p, q);
    const Terms now = TERMS(state_refperm(k, LEFT), state_refperm(k, RIGHT));
    const Terms earlier = TERMS(version(now.items[LEFT], 132), version(now.items[RIGHT], 133));
    const Term *first = TERM(k, OP_WITNESS, later(k, partners));
    const Term *rest = term_instantiate(k, later(k, partners), TERMS(first));
    const Term *opened = term_instantiate(k, rest, TERMS(TERM(k, OP_WITNESS, rest)));
    ASSERT_ROWS(
        {partners->child[0], "partner(p) == q'", NULL},
        {term_substitute(k, partners, now, earlier), "p =:= q'", "p =:= q' under partner@1"},
        {get(TERM(k, OP_PUT, earlier.items[RIGHT], q, p), q), "partner'(q')", "partner'@1[q' := p](q')"},
        {opened->child[1]->child[1], "p =:= q'", "p =:= q' under partner@1"},
        {opened->child[0]->child[1], "partner' extends partner'", "partner'@1 extends partner'"});
}
END_TEST

START_TEST(witnesses_keep_distinct_names)
{
    const Term *p = term_name(k, "p", node), *q = term_name(k, "q", node);
    const Term *formula = meant(
        LEFT, TERM(k, OP_FORALL, TERM(k, OP_LIST, p, q), TERM(k, OP_EQ, q, named(OP_FIELD, "next", p))));
    const Term *first = TERM(k, OP_WITNESS, formula), *rest = term_instantiate(k, formula, TERMS(first));
    const Term *second = TERM(k, OP_WITNESS, rest);
    g_autoptr(Namer) namer = namer_new(k, TERMS(variable("link", integer, LEFT)));
    assert_named(namer, TERM(k, OP_NE, first, second), "link1 != link2");
    assert_named(namer, get(state_entry(k, field("next", LEFT)), second), "old(link2.next)");
    ck_assert_ptr_eq(namer_witness_type(namer, second), node);
    g_autoptr(GString) out = g_string_new(NULL);
    show_witnesses(out, namer);
    ck_assert_str_eq(out->str, "link1: Node, link2: Node");
}
END_TEST

START_TEST(a_binder_does_not_hide_a_variable)
{
    const Term *i = term_fresh(k, integer), *buffer = variable("buffer", array, LEFT);
    const Term *source =
        TERM(k, OP_FORALL, TERM(k, OP_LIST, term_name(k, "buffer", integer)), term_constant(k, OP_TRUE));
    g_autoptr(Namer) namer = namer_new(k, NO_TERMS);
    namer_learn(namer, source);
    assert_named(namer, term_bind(k, OP_ALL, i, TERM(k, OP_LT, i, i)),
                 "forall buffer: int :: buffer < buffer");
    assert_named(namer, term_bind(k, OP_ALL, i, TERM(k, OP_LT, i, TERM(k, OP_LENGTH, buffer))),
                 "forall buffer1: int :: buffer1 < buffer.length");
}
END_TEST

START_TEST(a_huge_term_is_cut)
{
    const Term *o = fresh_reference(k), *x = variable("x", integer, LEFT);
    const Term *doubled = state_entry(k, x), *deep = doubled, *members = TERM(k, OP_SET, o);
    for (int i = 0; i < 50000; i++) {
        doubled = TERM(k, OP_ADD, doubled, doubled);
        deep = TERM(k, OP_NEG, deep);
        members = i < 1000 ? TERM(k, OP_UNION, members, members) : members;
    }
    const Terms huge = TERMS(doubled, deep, term_bind(k, OP_ALL, o, subset(k, members, members)));
    g_autoptr(Namer) namer = namer_new(k, NO_TERMS);
    FOR_EACH(term, huge) {
        g_autoptr(GString) out = g_string_new(NULL);
        show_named(out, namer, term, SHOW_MESSAGE_BYTES);
        ck_assert_uint_lt(out->len, 1000);
        ck_assert_ptr_nonnull(strstr(out->str, "..."));
    }
}
END_TEST

START_TEST(a_kernel_out_of_budget_still_shows)
{
    const Term *formula = subset(k, variable("G", region, LEFT), variable("H", region, LEFT));
    k->max_work = k->work;
    ASSERT_ROWS({formula, "forall o: object :: o in G ==> o in H", NULL});
}
END_TEST

Suite *show_suite(void)
{
    TCase *tests = tcase_create("show");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, variables_show_their_side_and_kind);
    tcase_add_test(tests, the_heap_is_shown_as_in_the_source);
    tcase_add_test(tests, source_formulas_come_back);
    tcase_add_test(tests, a_formula_that_only_resembles_a_shape_is_spelt_out);
    tcase_add_test(tests, any_refperm_is_shown_through_partners);
    tcase_add_test(tests, witnesses_keep_distinct_names);
    tcase_add_test(tests, a_binder_does_not_hide_a_variable);
    tcase_add_test(tests, a_huge_term_is_cut);
    tcase_add_test(tests, a_kernel_out_of_budget_still_shows);
    Suite *suite = suite_create("show");
    suite_add_tcase(suite, tests);
    return suite;
}
