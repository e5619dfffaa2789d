#include "prover/search/learn/learner.h"

/* How many guesses of each kind are made, by Effort. */
static const size_t most_templates[] = {40, 70, 120}, most_bounds[] = {20, 36, 60},
                    most_implications[] = {24, 90, 200};

Sheet *learn_sheet(const Templates *t)
{
    Sheet *sheet = sheet_new(t->scene);
    sheet->values = t->values;
    list_add_all(t->s, &sheet->formulas, t->facts);
    list_add_all(t->s, &sheet->formulas, t->whole);
    list_add_all(t->s, &sheet->formulas, t->conditions);
    FOR_EACH(fact, t->whole)
        list_add(t->s, &sheet->formulas, term_is(fact, OP_IMPLIES) ? fact->child[0] : NULL);
    return sheet;
}

/* Whether it reads a field of something that is null on all the rows. That says nothing of any object, and only
 * burdens the solver. */
static bool reads_null(const void *data, Side side, const Term *part)
{
    const Learner *l = data;
    const Terms fields = subterms_in(l->s, part, OP_FIELD);
    FOR_EACH(field, fields) {
        const Term *exists = TERM(l->s->k, OP_NE, field->child[0], term_constant(l->s->k, OP_NULL));
        const size_t place = list_place(l->sheet->formulas, on_side(l->s, side, exists));
        if (place < l->sheet->formulas.count && rows_within(&l->rows, &l->sheet->fails[place]))
            return true;
    }
    return false;
}

void learn_templates(const Learner *l, Terms *found)
{
    const Sheet *sheet = l->sheet;
    for (size_t i = 0; i < l->t->facts.count; i++) {
        const Term *fact = l->t->facts.items[i], *rival = l->t->rivals.items[i];
        if (!sheet_allows(sheet, fact, &l->rows))
            continue;
        if (l->conditional &&
            (sheet_allows(sheet, fact, &sheet->all) || !rows_meet(&sheet->holds[i], &l->rows)))
            continue;
        const bool outdone = sheet->rows && rival != fact && sheet_allows(sheet, rival, &l->rows);
        const bool vacuous =
            sheet->most_trips && l->t->effort < EFFORT_HIGH && some_part(fact, reads_null, l);
        if (!outdone && !vacuous)
            list_add(l->s, found, fact);
    }
}

/* An implication whose conclusion is guessed, or whose condition never holds, which is then guessed by itself. */
static bool is_needless(const Learner *l, const Term *fact, Terms guesses)
{
    const Sheet *sheet = l->sheet;
    return sheet->most_trips && l->t->effort < EFFORT_HIGH && term_is(fact, OP_IMPLIES) &&
           ((l->t->effort == EFFORT_LOW && list_has(guesses, fact->child[1])) ||
            rows_equal(&sheet->fails[list_place(sheet->formulas, fact->child[0])], &sheet->all));
}

Terms learn_guesses(const Templates *t, const Sheet *sheet)
{
    Search *s = t->s;
    g_autofree Column *columns = g_new0(Column, sheet->values.count + 1);
    for (size_t i = 0; i < sheet->values.count; i++)
        columns[i].alias = i;
    Learner l = {s, t, sheet, sheet->all, columns, false};
    Terms guesses = {0}, templates = {0}, bounds = {0}, implications = {0};
    FOR_EACH(fact, t->whole)
        if ((sheet_allows(sheet, fact, &l.rows) && !is_needless(&l, fact, guesses)) ||
            list_has(t->scene->hints, fact))
            list_add(s, &guesses, fact);
    learn_linear(&l, &guesses);
    learn_products(&l, &guesses);
    learn_wrapped(&l, &guesses);
    learn_templates(&l, &templates);
    learn_congruences(&l, &bounds);
    learn_bounds(&l, &bounds, false);
    if (sheet->rows && t->effort > EFFORT_LOW)
        learn_bounds(&l, &bounds, true);
    if (sheet->rows)
        learn_implications(&l, &implications, most_implications[t->effort]);
    list_add_all(s, &guesses, list_first(templates, most_templates[t->effort]));
    list_add_all(s, &guesses, list_first(bounds, most_bounds[t->effort]));
    list_add_all(s, &guesses, implications);
    return guesses;
}
