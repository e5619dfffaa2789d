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
    return sheet;
}

void learn_templates(const Learner *l, Terms *found)
{
    for (size_t i = 0; i < l->t->facts.count; i++) {
        const Term *fact = l->t->facts.items[i], *rival = l->t->rivals.items[i];
        if (!sheet_allows(l->sheet, fact, &l->rows) ||
            (rival != fact && l->sheet->rows && sheet_allows(l->sheet, rival, &l->rows)))
            continue;
        if (!l->conditional ||
            (!sheet_allows(l->sheet, fact, &l->sheet->all) && rows_meet(&l->sheet->holds[i], &l->rows)))
            list_add(l->s, found, fact);
    }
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
        if (sheet_allows(sheet, fact, &l.rows) || list_has(t->scene->hints, fact))
            list_add(s, &guesses, fact);
    learn_linear(&l, &guesses);
    learn_products(&l, &guesses);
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
