/* Well-formed source: the statement and the hints that it gives. */
#include <string.h>

#include "tests/unit/front_support.h"

#define TOUR "tests/inputs/front/tour.rel"

/* Each pair gives one statement. */
static const char *const synonyms[][2] = {
    {"axiom a: true <==> false ==> true ==> false || true && 1 + 2 * -3 < 4;",
     "axiom a: true <==> (false ==> (true ==> (false || (true && ((1 + (2 * (-3))) < 4)))));"},
    {"axiom a: 1 - 2 - 3 == 8 / 4 % 3 * 2;", "axiom a: ((1 - 2) - 3) == (((8 / 4) % 3) * 2);"},
    {"axiom a: 0 <= 1 < 2 >= 1;", "axiom a: (0 <= 1 && 1 < 2) && 2 >= 1;"},
    {"axiom a: 007 == 00;", "axiom a: 7 == 0;"},
    {"axiom a: true && forall i: int :: i > 0 || i <= 0;",
     "axiom a: true && (forall i: int :: (i > 0 || i <= 0));"},
    {"axiom a: 1 == if true then 1 else 2 + 3;", "axiom a: 1 == (if true then 1 else (2 + 3));"},
    {"datatype T = A | B; axiom a: !A() is B;", "datatype T = A() | B; axiom a: !(A is B);"},
    {"var inside: bool; predicate p() = !inside;", "var inside: bool; function p(): bool = !(inside);"},
    {"predicate p(a, b: rgn) = a >= b;", "predicate p(a: rgn, b: rgn) = b <= a;"},
    {"var a, b: int, c: bool;", "var a: int; var b: int; var c: bool;"},
    {"relation R(i: int) = i > 0; relation S() = R(1);",
     "relation R(i: int |) = i > 0; relation S(|) = R(1 |);"},
    {"proc p() { skip; if true { skip; } ; }", "proc p() { if true { } else { } }"},
    {"proc p() { var x: int := 1; var y: int; }", "proc p() { var x, y: int; x := 1; }"},
    {"datatype T = A(n: int) | B; proc p() { while true { var t: T, r: rgn, a: int[]; } }",
     "datatype T = A(n: int) | B; proc p() { var t: T, r: rgn, a: int[]; while true { t := A(0); r := {}; a "
     ":= null; } }"},
    {"proc m() returns (a, b: int); proc p() { var x, y: int := m(); }",
     "proc m() returns (a, b: int); proc p() { var x, y: int; x, y := m(); }"},
    /* Locals of sibling blocks. */
    {"proc p() { if true { var x: int := 1; } else { var x: int := 2; } }",
     "proc p() { var x: int; if true { x := 1; } else { x := 2; } }"},
    {"proc p() { if true { var x: int := 1; } else { var x: bool := true; } var x': int; }",
     "proc p() { var x: int, x'': bool, x': int; if true { x := 1; } else { x'' := true; } }"},
    {"proc p() returns (r: int) { if true { var x: int := 1; } var x: int; r := x; }",
     "proc p() returns (r: int) { var x, x': int; if true { x := 1; } r := x'; }"},
    {"var a, b: int; proc p() reads a writes nothing reads b;",
     "var a, b: int; proc p() reads a, b writes nothing;"},
    {"var a, b: int; proc p() {} theorem t (p | p) writes a writes b | nothing;",
     "var a, b: int; proc p() {} theorem t (p | p) writes a, b | a;"},
    /* One name, two types. */
    {"class K {} class L {} proc p(x: K) {} proc q(x: L) {} theorem t (p | q) requires both(x != null);",
     "class K {} class L {} proc p(x: K) {} proc q(x: L) {} theorem t (p | q) requires left(x != null) && "
     "right(x != null);"},
    {"class K { f: int; } class L { f: int; } proc p(x: K, n: int) {} proc q(x: L, n: int) {}"
     "theorem t (p | q) requires agree(n, x.f, -n, {x}`f);",
     "class K { f: int; } class L { f: int; } proc p(x: K, n: int) {} proc q(x: L, n: int) {}"
     "theorem t (p | q) requires agree(n) && x.f =:= x.f && agree(-n, {x}`f);"},
    /* Hints are no part of it. */
    {"lemma l(n: int) ensures n == n; proc p(n: int) decreases n { assert n > 0; use l(n); while false "
     "invariant true decreases n {} }"
     "theorem t (p | p) proof { while false {} }",
     "proc p(n: int) { while false {} } theorem t (p | p);"}};

START_TEST(synonyms_give_one_statement)
{
    const Program *program = front_load_text(synonyms[_i][0]);
    ck_assert_str_eq(statement_of(program), statement_of(front_load_text(synonyms[_i][1])));
    front_assert_round_trip(program);
}
END_TEST

START_TEST(abbreviations_give_the_statement_written_out)
{
    char **lines = g_strsplit(front_read("tests/inputs/front/lowered.txt"), "\n", -1);
    unsigned pairs = 0;
    for (char **line = lines + 1; *line; line++) {
        if (!g_str_has_prefix(*line, "-->"))
            continue;
        const Program *program = front_load_text(line[-1]);
        ck_assert_str_eq(statement_of(program), statement_of(front_load_text(*line + 3)));
        front_assert_round_trip(program);
        pairs++;
    }
    g_strfreev(lines);
    ck_assert_uint_gt(pairs, 0);
}
END_TEST

static const char *const accepted[] = {
    "", "// nothing but a comment",
    ("proc p() ensures f(g) { var n: Later := new Later; q(); } proc q(); var g: int; predicate f(n: int) = "
     "true; class Later {}"),
    "class x { x: int; } var x: x; function x(): int = x.x; axiom x: true;",
    "var n: bool; axiom a: forall n: int :: n > 0 && exists n: bool :: n;",
    ("datatype A = A0 | A1(b: B); datatype B = B0(a: A); datatype C = C0(b: int); axiom z: A1(B0(A0)).b.a == "
     "A0 && C0(1).b > 0;"),
    "predicate even(n: int) = exists h: int :: n == 2 * h; proc p(n: int) { if even(n) {} }",
    "class K { r: rgn; } proc p(a, b: K, r: rgn) { (if true then a else b).r := r + {a, null} - a.r; }",
    "class K { f: int; } proc p(a: K) { (a).f := 1; } theorem t (p | p) proof { (a).f := 1; }",
    "relation R(i: int | i: bool) = left(i > 0) && right(i);",
    "class K {} relation R() = forall p: K, i: int | :: right(i > 0) && i > 0 && left(p != null);",
    "proc p(n: int) {} theorem t (p | p) ensures old(agree(n)) && left(old(n)) == old(right(n));",
    "var length, any, elems: int; proc p() { length := any + elems; }",
    /* The words of the additions are names like any other. */
    ("class include { lemma: int; } var use, by: int; var fix: include; proc cases(lemma: int) {}"
     "proc p() { var cases: int[]; use := by; fix.lemma := 1; cases(use); cases[0] := 1; cases := null; }"
     "theorem by (p | p) proof { use := by; fix.lemma := 1; cases(use); cases[0] := 1; cases := null; }"),
    "proc p(n: int) {} theorem t (p | p) proof { cases (left(n) > 0) {} else cases (n) =:= 0 {} else {} }"};

START_TEST(accepts)
{
    front_assert_round_trip(front_load_text(accepted[_i]));
}
END_TEST

START_TEST(the_tour_survives_the_round_trip)
{
    const Program *program = front_load_file(TOUR);
    front_assert_contains(statement_of(program), "theorem chained (let fetch = fetch_twice in user | user);");
    front_assert_round_trip(program);
    for (const Declaration *d = program->kernel->declarations; d; d = d->next)
        ck_assert_ptr_eq(program_unit(program, d)->declaration, d);
}
END_TEST

static const Unit *unit_named(const Program *program, const char *text)
{
    const Name *name = name_intern(program->kernel, text);
    return program_unit(program, name->theorem ? name->theorem : name->callable);
}

static const Stmt *at(const Block *block, guint index)
{
    ck_assert_uint_lt(index, block->len);
    return block->pdata[index];
}

START_TEST(a_proc_keeps_its_hints_and_places)
{
    const Program *program = front_load_file(TOUR);
    const Unit *fill = unit_named(program, "fill");
    const Located requires = g_array_index(fill->requires, Located, 0);
    ck_assert_ptr_eq(requires.term, fill->declaration->clauses.requires.items[0]);
    ck_assert_str_eq(place_file(fill->place), TOUR);
    ck_assert_uint_eq(requires.place.line, fill->place.line + 1);
    ck_assert_uint_eq(requires.place.column, 12);
    ck_assert_uint_eq(fill->terminates.line, fill->place.line + 5);
    ck_assert_ptr_null(fill->measure.term);
    ck_assert_uint_eq(fill->body->len, 2);
    const Stmt *loop = at(fill->body, 1);
    ck_assert(loop->kind == STMT_WHILE && loop->invariants->len == 1 && term_is(loop->variant.term, OP_SUB));
    ck_assert_ptr_null(unit_named(program, "fetch")->body);
    ck_assert_str_eq(place_file(unit_named(program, "fetch")->place), "tests/inputs/front/parts/library.rel");
}
END_TEST

START_TEST(a_proof_keeps_its_shape)
{
    static const StmtKind kinds[] = {STMT_FIX,   STMT_SPLIT, STMT_SPLIT,    STMT_CONNECT,
                                     STMT_CASES, STMT_USE,   STMT_BI_WHILE, STMT_SPLIT};
    const Program *program = front_load_file(TOUR);
    const Block *proof = unit_named(program, "linked")->proof;
    ck_assert_uint_eq(proof->len, G_N_ELEMENTS(kinds));
    for (guint i = 0; i < proof->len; i++)
        ck_assert_int_eq(at(proof, i)->kind, kinds[i]);
    ck_assert(!at(proof, 1)->synced && at(proof, 2)->synced);
    ck_assert_ptr_eq(at(proof, 4)->formula->child[0], at(proof, 0)->command);
    ck_assert(term_is(at(proof, 6)->guard[LEFT], OP_LT) && term_is(at(proof, 6)->guard[RIGHT], OP_FALSE));

    const LemmaDecl *lemma = program->lemmas->pdata[0];
    const Stmt *one_sided = at(at(proof, 1)->sides[RIGHT], 1);
    ck_assert(one_sided->lemma == lemma && one_sided->arguments[LEFT].count == 1);
    ck_assert(at(proof, 5)->arguments[LEFT].count == 1 && at(proof, 5)->arguments[RIGHT].count == 1);
    ck_assert(lemma->measure.term && at(at(lemma->body, 0)->body, 0)->lemma == lemma);

    const Unit *chained = unit_named(program, "chained");
    ck_assert(!chained->proof && chained->via->len == 2);
    ck_assert_ptr_eq(chained->via->pdata[1], unit_named(program, "reflexive"));
}
END_TEST

/* Theorems `t` about (p | q) whose proofs project to the bodies. */
static const char *const projections[] = {
    ("proc p(n: int) { var i: int; while i < n { i := i + 1; } } proc q(n: int) { var j: int := n; while j > "
     "0 { j := j - 1; } }"
     "theorem t (p | q) proof { ( | j := n; ) cases agree(n) { while i < n | j > 0 { ( i := i + 1; | j := j "
     "- 1; ) } } else { } }"),
    ("proc p() { var a: int; if true { var b, c: int; } else { var b: bool := true; b := !b; } }"
     "proc q() { var a: int; if true { var b, c: int; } else { var b: bool := true; b := !b; } }"
     "theorem t (p | q) proof { var a: int; if true { var b, c: int; } else { ( var b: bool := true; | b' := "
     "true; ) ( b := !b; | b' := !b'; ) } }")};

START_TEST(a_proof_projects_to_the_bodies)
{
    const Program *program = front_load_text(projections[_i]);
    FOR_SIDES(side)
        ck_assert_ptr_eq(block_command(program->kernel, unit_named(program, "t")->proof, side),
                         unit_named(program, side == LEFT ? "p" : "q")->declaration->body);
}
END_TEST

START_TEST(a_command_on_two_types_is_a_split)
{
    const Program *program =
        front_load_text("proc p() { var x: int; x := x; } proc q() { var x: bool; x := x; }"
                        "theorem t (p | q) proof { x := x; }");
    const Stmt *split = at(unit_named(program, "t")->proof, 0);
    ck_assert(!split->synced);
    ck_assert_ptr_eq(at(split->sides[RIGHT], 0)->command, unit_named(program, "q")->declaration->body);
}
END_TEST

START_TEST(each_fix_has_its_own_variable)
{
    const Program *program = front_load_text("proc p() {} theorem s (p | p) proof { fix k := 1; }"
                                             "theorem t (p | p) proof { fix j := true; fix k := 1; }");
    const Block *proof = unit_named(program, "t")->proof;
    ck_assert_uint_eq(at(unit_named(program, "s")->proof, 0)->command->head.number, 0);
    ck_assert_uint_eq(at(proof, 0)->command->head.number, 0);
    ck_assert_uint_eq(at(proof, 1)->command->head.number, 1);
}
END_TEST

START_TEST(a_quantifier_does_not_capture_a_renamed_local)
{
    const Program *program = front_load_text(
        "proc p() { if true { var x: bool; } else { var x: int; assert forall x': int :: x' == x; } }");
    const Term *equation = at(at(unit_named(program, "p")->body, 0)->otherwise, 1)->formula->child[1];
    ck_assert_str_eq(equation->child[1]->head.name->text, "x'");
    ck_assert_ptr_ne(equation->child[0]->head.name, equation->child[1]->head.name);
}
END_TEST

START_TEST(an_assigned_parameter_is_its_copy_except_under_old)
{
    const Program *program = front_load_text(
        "proc p(n: int) { n--; assert n < old(n); } theorem t (p | p) invariant n =:= old(n);");
    const Unit *p = unit_named(program, "p");
    const GArray *invariants = unit_named(program, "t")->invariants;
    ck_assert_uint_eq(invariants->len, 1);
    for (int i = 0; i < 2; i++) {
        const Term *hint = i ? at(p->body, 2)->formula : g_array_index(invariants, Located, 0).term;
        ck_assert_ptr_eq(hint->child[0], p->declaration->locals.items[0]);
        ck_assert_ptr_eq(hint->child[1]->child[0], p->declaration->parameters.items[0]);
    }
}
END_TEST

START_TEST(lowered_code_has_the_places_of_the_source)
{
    const Program *program =
        front_load_text("proc p(\nn: int) {\nfor ; n > 0;\nn-- {\nn--;\nif n == 3 {\nbreak; } } }");
    const Block *body = unit_named(program, "p")->body;
    const Stmt *loop = at(body, 2), *branch = at(loop->body, 1);
    const Stmt *const made[] = {at(body, 0), at(body, 1),        loop, at(branch->otherwise, 0),
                                branch,      at(branch->body, 0)};
    static const unsigned lines[] = {2, 3, 3, 4, 6, 7};
    for (size_t i = 0; i < G_N_ELEMENTS(made); i++)
        ck_assert_uint_eq(made[i]->place.line, lines[i]);
}
END_TEST

/* The text is `start`, many of `item` with a number for each $, `middle`, as many of `closer`, and `end`. */
typedef struct {
    const char *start, *item, *middle, *closer, *end;
} Shape;

static const char *generate(const Shape *shape, unsigned count)
{
    GString *text = g_string_new(shape->start);
    for (unsigned i = 0; i < count; i++) {
        for (const char *c = shape->item; *c; c++) {
            if (*c == '$')
                g_string_append_printf(text, "%u", i);
            else
                g_string_append_c(text, *c);
        }
    }
    g_string_append(text, shape->middle);
    for (unsigned i = 0; i < count; i++)
        g_string_append(text, shape->closer);
    return kept(g_string_free(g_string_append(text, shape->end), FALSE));
}

static const Shape flat[] = {{"var x: int; proc p() {", "x := x + $;\n", "}", "", ""},
                             {"proc p() {", "var x$: int := $;\n", "}", "", ""},
                             {"", "proc p$(n: int) { p$(n); }\n", "", "", ""}};

static const Shape deep[] = {{"axiom a: 0", " + $", " > 0;", "", ""},
                             {"axiom a: true", " && $ > 0", ";", "", ""},
                             {"axiom a: true", " ==> $ > 0", ";", "", ""},
                             {"axiom a: 0", " < $", ";", "", ""},
                             {"axiom a: ", "!", "true;", "", ""},
                             {"axiom a: ", "(", "true", ")", ";"},
                             {"class K { f: K; } predicate p(k: K) = null == k", ".f", ";", "", ""},
                             {"proc p(n: int) {", "if n == $ {} else ", "{} }", "", ""},
                             {"proc p() {} theorem t (p | p) proof {", "while true {", "", "}", "}"}};

START_TEST(long_programs_load)
{
    front_assert_round_trip(front_load_text(generate(&flat[_i], 3000)));
}
END_TEST

static const Shape exits[] = {
    {"proc p(n: int) returns (r: int) {", "r++; if n == $ { return; }", "}", "", ""},
    {"proc p(n: int) returns (r: int) { while true {", "if n == $ { break; }", "} }", "", ""},
    {"proc p(n: int) returns (r: int) { while true {", "if n > $ { r++; if r > 0 { continue; } }", "} }", "",
     ""}};

START_TEST(lowered_text_is_linear_in_size)
{
    const size_t small = strlen(statement_of(front_load_text(generate(&exits[_i], 1000))));
    ck_assert_uint_lt(strlen(statement_of(front_load_text(generate(&exits[_i], 3000)))), small * 7 / 2);
}
END_TEST

START_TEST(depth_has_a_limit)
{
    front_assert_round_trip(front_load_text(generate(&deep[_i], 5000)));
    front_assert_contains(errors_of(front_write("deep.rel", generate(&deep[_i], 60000), -1)),
                          "limit of 50000 levels");
}
END_TEST

Suite *front_suite(void)
{
    Suite *suite = suite_create("front");
    TCase *statement = front_case(suite, "statement");
    tcase_add_loop_test(statement, synonyms_give_one_statement, 0, G_N_ELEMENTS(synonyms));
    tcase_add_loop_test(statement, accepts, 0, G_N_ELEMENTS(accepted));
    tcase_add_test(statement, abbreviations_give_the_statement_written_out);
    tcase_add_test(statement, the_tour_survives_the_round_trip);
    TCase *hints = front_case(suite, "hints");
    tcase_add_test(hints, a_proc_keeps_its_hints_and_places);
    tcase_add_test(hints, a_proof_keeps_its_shape);
    tcase_add_loop_test(hints, a_proof_projects_to_the_bodies, 0, G_N_ELEMENTS(projections));
    tcase_add_test(hints, a_command_on_two_types_is_a_split);
    tcase_add_test(hints, each_fix_has_its_own_variable);
    tcase_add_test(hints, a_quantifier_does_not_capture_a_renamed_local);
    tcase_add_test(hints, an_assigned_parameter_is_its_copy_except_under_old);
    tcase_add_test(hints, lowered_code_has_the_places_of_the_source);
    TCase *size = front_case(suite, "size");
    tcase_add_loop_test(size, long_programs_load, 0, G_N_ELEMENTS(flat));
    tcase_add_loop_test(size, depth_has_a_limit, 0, G_N_ELEMENTS(deep));
    tcase_add_loop_test(size, lowered_text_is_linear_in_size, 0, G_N_ELEMENTS(exits));
    return suite;
}
