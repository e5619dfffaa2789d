/* The meaning of formulas, each in one fixed pair of states. */
#include "prover/operators/random.h"
#include "prover/run/evaluate.h"
#include "prover/run/execute.h"
#include "prover/run/text/inputs.h"
#include "tests/unit/front_support.h"

static const char declarations[] =
    "class Node { val: int; nxt: Node; } datatype List = Nil | Cons(head: int, tail: List);"
    "datatype Colour = Red | Green;"
    "var n: int; var p, q, made: Node; var r: rgn; var a: int[]; var t: map<int>;"
    "function f(x: int): int;"
    "function fact(k: int): int decreases k = if k <= 0 then 1 else k * fact(k - 1);"
    "function endless(k: int): int decreases k = endless(k) + 1;"
    "predicate below(i: int, m: int) = 0 <= i < m;"
    "relation shared(k: int | j: int) = left(j) == 7 && right(k) == 3;"
    "relation apart(k: int | k: int) = left(k) == 3 && right(k) == 7;"
    "proc run() { made := new Node; made.val := 9; n := n + 1; }";
/* The first two nodes and the array are paired; the two nodes in q are not. */
static const char *const inputs[] = {"left.n=2",
                                     "right.n=6",
                                     "p=@p:Node{val:1,nxt:@second}",
                                     "@second=Node{val:2}",
                                     "r={@p,@second,null}",
                                     "a=[4,5,7]",
                                     "left.q=Node{val:3}",
                                     "right.q=Node{val:4}"};

#define T TRUTH_TRUE
#define F TRUTH_FALSE
#define U TRUTH_UNKNOWN
static const struct {
    Truth truth;
    const char *formula;
} formulas[] = {
    {T, "-7 / 2 == -4 && -7 % 2 == 1 && 7 / -2 == -3 && -7 / -2 == 4 && -7 % -2 == 1"},
    {T, "9223372036854775807 + 1 == 9223372036854775808 && -9223372036854775808 / -1 - 1 == "
        "9223372036854775807"},
    {T, "-100000000000000000001 / 10 == -10000000000000000001 && -100000000000000000001 % -10 == 9"},
    {T, "fact(25) == 15511210043330985984000000 && fact(25) - fact(25) == 0 && -fact(25) < -1"},
    {T, "f(1 + 1) == f(2) && 3 / 0 == 3 / (1 - 1) && Nil.head == Nil.head"},
    {T, "Cons(0, Nil) != Nil && Cons(1, Cons(0, Nil)).tail == Cons(0, Nil) && Cons(0, Nil).tail is Nil"},
    {T, "forall i: int :: 0 <= i < 25000 ==> f(i) == f(i)"}, /* within the work allowed */
    {T, "quot(-7, 2) == -3 && rem(-7, 2) == -1 && rem(7, -2) == 1 && quot(-9223372036854775808, -1) > 0"},
    {T, "-7 >> 1 == -4 && -3 << 100 == -3 * (1 << 50) * (1 << 50) && (1 << 127) >> 126 == 2 && ~5 == -6"},
    {T, "-2 & 7 == 6 && (-8 | 3) == -5 && -1 ^ (1 << 64) == -(1 << 64) - 1 && u8(300) == 300"},
    {T, "200 as i8 == -56 && -1 as u64 == (1 << 64) - 1 && (1 << 63) as i64 == -(1 << 63) && (-(1 << 70) - "
        "1) as u8 == 255"},
    {T, "(forall x: i8 :: x * x <= 16384) && (exists x: u8 :: x > 254) && forall x: u64 :: x < 0 ==> false"},
    {F, "forall x: u32 :: x * x < 1000000"},
    {T, "both(t[5 := 1][7 := 2] == t[7 := 2][5 := 1] && t[5 := 1][5 := 0] == t && t[5 := 1] != t)"},
    {T, "both(forall k: int :: t[900 := 4][k] % 2 == 0)"},
    {F, "both(forall k: int :: t[900 := 3][k] % 2 == 0)"},
    {T, "both(forall i, j: int :: t[900 := 4][i] + t[-70 := 2][j] <= 6)"},
    {F, "both(forall i, j: int :: t[900 := 4][i] + t[-70 := 2][j] < 6)"},
    {U, "endless(0) == 0"},
    {F, "endless(0) == 0 && false"},
    {T, "both(p.nxt.nxt.val == 0 && a[3] == 0 && a[-1] == 0 && a.length == 3)"},
    {T, "both(r`nxt == {p.nxt, null} && r`val == {} && r # {null, q} && null !in alloc && q in alloc - r)"},
    {T, "both(old(n) + 1 == n && made !in old(alloc) && old(made) == null)"},
    {T, "both(forall o: Node :: o == made ==> o.val == 9 && old(o.val) == 0)"},
    {T, "both(old(forall o: Node :: o.val < 9) && exists o: Node :: o.val == 9)"},
    {T, "both(forall i, j: int :: 0 <= i < j < a.length ==> a[i] < a[j])"},
    {F, "both(forall i: int :: below(i + 1, a.length) && i >= 0 ==> a[i + 1] == a[i] + 1)"},
    {T, "both(forall i: int :: below(2 * i, 5) ==> a[i] > 0)"},
    {T, "forall i: int :: -3 < i <= -1 || 500 <= i < 502 ==> i * i > 0"},
    {F, "forall i: int :: 0 <= 1000 - i <= 1000 ==> i != 1000"},
    {F, "exists i: int :: 3 * i == 1000"},
    {T, "exists i: int :: 3 * i == -999"},
    {T, "forall i: int :: forall j: int :: 0 <= i < j < 4 ==> i < 3"},
    {F, "forall i: int :: i >= 0 ==> forall j: int :: i < j < 400 ==> i < 398"},
    {T, "exists i: int :: i * i == 49"},
    {U, "forall i: int :: i * i >= 0"},
    {U, "exists i: int :: i * i == 2"},
    {U, "forall l: List :: l is Nil || l is Cons"},
    {T, "forall c: Colour, b: bool :: c is Red || c is Green"},
    {T, "forall n: int :: n == 1 ==> left(n) == right(n)"},
    {T, "shared(n | n) && apart(n | n)"},
    {T, "agree(p, r, a, r`any, {a}`elems) && r =:= r - {null} && p.nxt.nxt =:= null"},
    {F, "agree(q)"},
    {F, "{q} =:= {}"},
    {F, "agree({q}`nxt)"},
    {T, "later(agree(q, made, {q}`nxt))"},
    {F, "later(agree({q}`val))"},
    {T, "later(q =:= made) && later(q =:= q) && later(!agree(q))"},
    {F, "later(q =:= made && q =:= q)"},
    {F, "later(p =:= q)"},
    {T, "later(agree(alloc, alloc`nxt))"},
    {T, "later(!agree(q) && later(agree(q)))"},
    {T, "later(!later(agree(q)))"},
    {F, "later(q =:= made && later(agree(q)))"},
    {T, "forall x: Node | y: Node :: x =:= y ==> x.val =:= y.val"},
    {F, "forall x: Node | :: exists | y: Node :: x =:= y"},
};

START_TEST(formulas_have_their_meaning)
{
    const char *formula = formulas[_i].formula;
    Program *program = (Program *)front_load_text(
        kept(g_strdup_printf("%s theorem t (run | run) ensures %s;", declarations, formula)));
    const Declaration *theorem = program->kernel->last_declaration;
    g_autoptr(GString) error = g_string_new(NULL);
    Machine m;
    Start start;
    machine_init_for(&m, program, theorem);
    ck_assert_msg(inputs_read(&m, inputs, G_N_ELEMENTS(inputs), &start, error), "%s", error->str);
    machine_reset(&m, &start, 100);
    machine_allow(&m, 1000000);
    FOR_SIDES(side)
        ck_assert_int_eq(execute_routine(&m, side), RUN_ENDED);
    const Environment env = clause_environment(&m);
    Truth truth = truth_of_all(&m, &env, theorem->clauses.ensures);
    ck_assert_msg(truth == formulas[_i].truth, "%s came to %d", formula, truth);
    machine_clear(&m);
}
END_TEST

START_TEST(regions_go_beyond_one_word)
{
    Arena arena = {0};
    Value all = region_below(&arena, 130),
          some = region_with(&arena, region_with(&arena, ZERO, 64, true), 129, true);
    unsigned count = 0;
    Value rest = value_apply(&arena, OP_DIFFERENCE, all, some);
    for (uint32_t object = 0; region_next(rest, &object);)
        count++;
    ck_assert_uint_eq(count, 127);
    ck_assert(region_has(rest, 63) && !region_has(rest, 64) && !region_has(rest, 0) && !region_has(all, 130));
    ck_assert(value_equal(value_apply(&arena, OP_UNION, rest, some), all));
    ck_assert(value_equal(value_apply(&arena, OP_INTERSECTION, rest, some), ZERO));
    arena_release(&arena, (Arena){0});
}
END_TEST

START_TEST(maps_with_the_same_entries_are_equal)
{
    enum { KEYS = 200 };
    Arena arena = {0};
    Random random = {0};
    Value expected[KEYS] = {0};
    int unusual = 0;
    Value map = ZERO, direct = ZERO;
    for (int i = 0; i < 20 * KEYS; i++) {
        const int64_t key = random_below(&random, KEYS);
        expected[key] = SMALL(random_below(&random, 3));
        map = map_with(&arena, map, SMALL(key), expected[key]);
    }
    for (int64_t key = 0; key < KEYS; key++) {
        ck_assert_int_eq(map_at(map, SMALL(key)).small, expected[key].small);
        direct = map_with(&arena, direct, SMALL(key), expected[key]);
        unusual += expected[key].small != 0;
    }
    ck_assert(value_equal(map, direct) && value_equal(map, map_of(&arena, ZERO, expected, KEYS)));
    for (Value key = UNKNOWN; map_next(map, &key); unusual--)
        direct = map_with(&arena, direct, key, ZERO);
    ck_assert(unusual == 0 && value_equal(direct, ZERO));
    arena_release(&arena, (Arena){0});
}
END_TEST

Suite *evaluate_suite(void)
{
    Suite *suite = suite_create("evaluate");
    TCase *tests = front_case(suite, "formulas");
    tcase_add_loop_test(tests, formulas_have_their_meaning, 0, G_N_ELEMENTS(formulas));
    tcase_add_test(tests, regions_go_beyond_one_word);
    tcase_add_test(tests, maps_with_the_same_entries_are_equal);
    return suite;
}
