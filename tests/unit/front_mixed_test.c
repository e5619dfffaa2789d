/* Hints of one side that speak of both become ordinary relational terms. */
#include "checker/logic/logic.h"
#include "tests/unit/front_support.h"

static const Block *proof_of(const Program **program, const char *proof)
{
    *program = front_load_text(kept(g_strdup_printf(
        "class K { f: int; } datatype D = A | B(d: D); var g: int; function pure(n: int): int = n;"
        "function plus(n: int): int = g + n; relation R(i: int | j: int) = i < j; lemma l(m, n: int);"
        "proc p(a: int[], ks: K[], k: int, d: D) { } proc q(k: int) { while false { } }"
        "theorem t %s",
        proof)));
    return ((const Unit *)(*program)->units->pdata[(*program)->units->len - 1])->proof;
}

static const Stmt *at(const Block *block, guint index)
{
    ck_assert_uint_lt(index, block->len);
    return block->pdata[index];
}

/* An assertion of the right side, and what it stands for. */
static const char *const lifted[][2] = {
    {"k < left(k) + 1", "right(k) < left(k) + 1"},
    {"a != null && agree(k)", "right(a != null) && agree(k)"},
    {"pure(left(k)) > 0", "pure(left(k)) > 0"},
    {"plus(left(k)) > 0", "forall v1: int :: v1 == left(k) ==> right(plus(v1)) > 0"},
    {"ks[left(k)] == null", "forall v1: int :: v1 == left(k) ==> right(ks[v1] == null)"},
    {"left(a[right(k)]) == k", "forall v1: int :: v1 == right(k) ==> left(a[v1]) == right(k)"},
    {"old(ks[left(k)]).f > 0", "forall v1: int :: v1 == old(left(k)) ==> right(old(ks[v1]).f) > 0"},
    {"forall j: int :: a[j] == left(a[j])", "forall j: int :: right(a[j]) == left(a[j])"},
    {"exists o: K, j: int :: o.f == left(j)", "exists | o: K, j: int :: right(o.f) == left(j)"},
    {"both(k <= left(g))", "left(k) <= left(g) && right(k) <= left(g)"},
    {"ks[right(k)] =:= ks[k]", "forall v1: int :: v1 == right(k) ==> ks[v1] =:= ks[k]"},
    {"R(k | left(k))", "forall v1: int :: v1 == left(k) ==> R(k | v1)"},
    {"later(k > 0 && agree(a))", "later(right(k > 0) && agree(a))"}};

START_TEST(a_mixed_hint_becomes_relational)
{
    const Program *program = NULL;
    const char *text =
        kept(g_strdup_printf("(p | p) proof { ( | assert %s; ) assert %s; }", lifted[_i][0], lifted[_i][1]));
    const Block *proof = proof_of(&program, text);
    Kernel *k = program->kernel;
    const Term *found = at(at(proof, 0)->sides[RIGHT], 0)->formula, *expected = at(proof, 1)->formula;
    ck_assert(term_is_relational(found));
    const Declaration *p = name_intern(k, "p")->callable;
    const Scope scope = {.proc = {p, p}, .old = true};
    ck_assert_ptr_eq(meaning(k, &scope, BOTH, found), meaning(k, &scope, BOTH, expected));
}
END_TEST

START_TEST(other_hints_stay_unary)
{
    const Program *program = NULL;
    const Block *proof = proof_of(&program, "(p | p) proof { fix e := left(d); use l(left(k), k);"
                                            "( assert forall j: int :: a[j] > 0 && d == e; | ) }");
    ck_assert_int_eq(at(proof, 0)->command->type->kind, TYPE_DATA);
    FOR_SIDES(side) {
        ck_assert(term_is(at(proof, 1)->arguments[side].items[0], OP_LEFT));
        ck_assert(!term_is_relational(at(proof, 1)->arguments[side].items[1]));
    }
    ck_assert(!term_is_relational(at(at(proof, 2)->sides[LEFT], 0)->formula));
}
END_TEST

/* In each, the side with `false` is not idle, or its proc has that loop. */
static const char *const two_sided[] = {"(p | q) proof { while g > 0 | false { } }",
                                        "(p | p) proof { while g > 0 | false { ( | g := 1; ) } }",
                                        "(p | p) proof { while g > 0 | false align false | true { } }",
                                        "(p | p) proof { while g > 0 | false { if true | g > 0 { } } }",
                                        "(p | p) proof { while g > 0 | false { fix j := 1; } }"};

START_TEST(other_loops_beside_false_stay_loops_of_both)
{
    const Program *program = NULL;
    ck_assert_int_eq(at(proof_of(&program, two_sided[_i]), 0)->kind, STMT_BI_WHILE);
}
END_TEST

START_TEST(a_loop_beside_false_is_a_split)
{
    const Program *program = NULL;
    const Stmt *split =
        at(proof_of(&program, "(p | p) proof { while g > 0 | false align true | false "
                              "invariant agree(k) decreases g - right(k) { ( g := 1; | skip; ) "
                              "while g > 1 | false { ( g := 2; | ) } assert agree(g); } }"),
           0);
    ck_assert(split->kind == STMT_SPLIT && split->sides[RIGHT]->len == 0 && split->sides[LEFT]->len == 1);
    const Stmt *loop = at(split->sides[LEFT], 0);
    ck_assert(loop->kind == STMT_WHILE && term_is(loop->test[LEFT], OP_GT) && loop->invariants->len == 1);
    ck_assert(term_is_relational(loop->variant.term) && term_is_relational(at(loop->body, 2)->formula));
    ck_assert(at(loop->body, 0)->kind == STMT_ATOMIC && at(loop->body, 1)->kind == STMT_WHILE);
}
END_TEST

Suite *front_mixed_suite(void)
{
    Suite *suite = suite_create("front_mixed");
    TCase *tests = front_case(suite, "hints");
    tcase_add_loop_test(tests, a_mixed_hint_becomes_relational, 0, G_N_ELEMENTS(lifted));
    tcase_add_test(tests, other_hints_stay_unary);
    tcase_add_test(tests, a_loop_beside_false_is_a_split);
    tcase_add_loop_test(tests, other_loops_beside_false_stay_loops_of_both, 0, G_N_ELEMENTS(two_sided));
    return suite;
}
