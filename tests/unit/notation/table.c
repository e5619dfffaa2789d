#include "tests/unit/notation/table.h"

#include <string.h>

#include "checker/smt/smt.h"
#include "prover/support/show.h"
#include "tests/unit/notation/notation.h"

typedef struct {
    Notation notation;
    const char *statement, *derivation, *outcome;
    const Proof *proof;
} Trial;

static void derive(Kernel *k, void *data)
{
    (void)k;
    Trial *t = data;
    notation_statement(&t->notation, forms_read(&t->notation, t->statement));
    const Form *form = forms_read(&t->notation, t->derivation);
    t->proof = form ? notation_derivation(&t->notation, form) : NULL;
}

static void assert_same(const Trial *t, const char *part, const Term *got, const Term *expected)
{
    if (got == expected)
        return;
    GString *text = g_string_new("\n  expected ");
    if (expected)
        show_term(text, expected);
    g_string_append(text, "\n  but got  ");
    if (got)
        show_term(text, got);
    ck_abort_msg("%.300s: another %s%s", t->derivation, part, text->str);
}

static void compare(Kernel *k, void *data)
{
    Trial *t = data;
    const Judgment *got = t->proof->says,
                   *expected = notation_derivation(&t->notation, forms_read(&t->notation, t->outcome))->says;
    assert_same(t, "fact", got->fact, expected->fact);
    assert_same(t, "list of assumptions", got->assumptions, expected->assumptions);
    if (got->fact)
        return;
    FOR_SIDES(side)
        assert_same(t, "command", got->run[side], expected->run[side]);
    assert_same(t, "biprogram", got->biprogram, expected->biprogram);
    assert_same(t, "precondition", got->pre, expected->pre);
    assert_same(t, "postcondition", got->post, expected->post);
    assert_same(t, "effect", term_list(k, OP_EFFECTS, effect_entries(k, got->effects)), expected->effects);
    ck_assert_msg(got->side == expected->side, "%s: another side", t->derivation);
    ck_assert_msg(got->total == expected->total, "%s: another total mark", t->derivation);
    ck_assert_msg(got->follows == expected->follows, "%s: another mark for following", t->derivation);
    ck_assert_msg(got->excused == expected->excused, "%s: other sides are excused", t->derivation);
}

static void write_scripts(Kernel *k, void *scripts)
{
    for (const Lemma *lemma = k->lemmas; lemma; lemma = lemma->next) {
        Text script = {0};
        lemma_script(k, &script, lemma);
        g_ptr_array_add(scripts, script.bytes);
    }
}

static void assert_answer(const Trial *t, const GPtrArray *scripts, const char *command)
{
    Solver solver = {.command = command, .seconds = 20};
    Reply reply = {.answer = ANSWER_UNSAT, .text = "unsat"};
    for (guint i = 0; i < scripts->len && reply.answer == ANSWER_UNSAT; i++)
        reply = solver_ask(&solver, scripts->pdata[i]);
    solver_stop(&solver);
    ck_assert_msg(scripts->len > 0 &&
                      reply.answer == (strcmp(t->outcome, PROVED) == 0 ? ANSWER_UNSAT : ANSWER_SAT),
                  "%.300s: %s says %s", t->derivation, command, reply.text);
}

void row_check(const char *declarations, Row row)
{
    Kernel *k = kernel_new();
    g_autofree char *statement = g_strconcat(declarations, row[2], NULL);
    g_autoptr(GPtrArray) scripts = g_ptr_array_new();
    Trial t = {.notation = {.k = k}, .statement = statement, .derivation = row[0], .outcome = row[1]};
    const char *shown = *row[0] ? row[0] : row[2];
    const bool accepted = kernel_try(k, derive, &t) && kernel_try(k, write_scripts, scripts);
    const bool asks = strcmp(t.outcome, PROVED) == 0 || strcmp(t.outcome, UNPROVED) == 0;
    if (asks || *t.outcome == '(' || strcmp(t.outcome, SEALED) == 0) {
        ck_assert_msg(accepted, "%.300s: refused: %s", shown, k->failure);
        ck_assert_msg(*t.outcome != '(' || kernel_try(k, compare, &t), "%s: %s", t.outcome, k->failure);
    } else {
        ck_assert_msg(!accepted, "%.300s: accepted, despite \"%s\"", shown, t.outcome);
        ck_assert_msg(strstr(k->failure, t.outcome), "%.300s: refused with \"%s\", not \"%s\"", shown,
                      k->failure, t.outcome);
    }
    if (asks) {
        assert_answer(&t, scripts, "cvc5");
        assert_answer(&t, scripts, "z3");
    }
    kernel_free(k);
}
