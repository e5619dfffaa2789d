#include "prover/derive/claim/report.h"

#include "prover/support/show.h"

enum { MAX_VALUES = 16 };

static const char *const advice[] = {
    [FOR_CORRECTNESS] = ("if it is true, an `assert` before it, or a stronger `requires` or loop invariant, "
                         "may supply the missing fact"),
    [FOR_ENTRY] = "weaken the invariant, or strengthen what is known before the loop",
    [FOR_LEMMA] = "if it holds by induction, give the lemma a `decreases`, and `use` it on smaller arguments",
    [FOR_INVARIANT] = "if the invariant is true, it needs a further clause to be inductive",
    [FOR_ALIGNMENT] =
        "strengthen the invariant, or align the two sides differently, with `align` guards or a split",
    [FOR_TERMINATION] =
        "give a `decreases` measure that is not negative and gets smaller, and an invariant that shows it",
    [FOR_WRITES] =
        "list the location under `writes`, or give an invariant that shows it is in a listed region",
    [FOR_READS] = "list the location under `reads`, or give an invariant that shows it is in a listed region",
    [FOR_FRAME] = NULL,
    [FOR_HINT] = NULL};

static bool is_shown(const Term *variable)
{
    return state_is(variable, STATE_VARIABLE) && variable->type->kind != TYPE_REGION &&
           variable->head.name->text[0] != '$';
}

static void add_row(GString *out, const char *title, const Term *variables, Side side, char *const *texts)
{
    size_t shown = 0;
    for (size_t i = 0; i < variables->count; i++) {
        const Term *variable = variables->child[i];
        if (!texts[i] || !is_shown(variable) || (side != BOTH && variable->head.side != side))
            continue;
        if (shown == MAX_VALUES) {
            g_string_append(out, ", ...");
            break;
        }
        g_string_append_printf(out, shown++ ? ", " : "    %-16s", title);
        g_string_append_printf(out, "%s = %s", variable->head.name->text, texts[i]);
    }
    g_string_append(out, shown ? "\n" : "");
}

static void add_values(Prover *prover, const Failure *failure, GString *out)
{
    const size_t count = failure->variables->count;
    Terms terms = terms_copy(prover->k, term_children(failure->values));
    FOR_EACH(value, term_children(failure->entry_values))
        terms_push(prover->k, &terms, value);
    g_autoptr(GPtrArray) texts = engine_values(
        prover->engine, &(Context){.facts = term_children(failure->facts)}, failure->goal, terms);
    if (!texts)
        return;
    char **now = (char **)texts->pdata, **first = now + count;
    for (size_t i = 0; i < count; i++) /* of the first values, those that were unknown and have changed */
        if (!term_is(failure->entry_values->child[i], OP_ENTRY) || !g_strcmp0(now[i], first[i]))
            g_clear_pointer(&first[i], g_free);
    g_autoptr(GString) rows = g_string_new(NULL);
    for (Side side = failure->relational ? LEFT : BOTH; side <= (failure->relational ? RIGHT : BOTH);
         side++) {
        static const char *const titles[][2] = {
            {"left:", "left on entry:"}, {"right:", "right on entry:"}, {"here:", "on entry:"}};
        add_row(rows, titles[side][0], failure->variables, side, now);
        add_row(rows, titles[side][1], failure->variables, side, first);
    }
    if (rows->len)
        g_string_append_printf(
            out, "  the solver could not rule out these values, which no run need reach:\n%s", rows->str);
}

/* What has not changed since the start needs no `old`. */
static const Term *as_written(Kernel *k, const Failure *failure)
{
    Terms entries = {0}, variables = {0};
    for (size_t i = 0; i < failure->variables->count; i++)
        if (term_is(failure->entry_values->child[i], OP_ENTRY) &&
            failure->entry_values->child[i] == failure->values->child[i]) {
            terms_push(k, &entries, failure->entry_values->child[i]);
            terms_push(k, &variables, failure->variables->child[i]);
        }
    return term_substitute(k, failure->formula, entries, variables);
}

void failure_report(Prover *prover, const Failure *failure, const char *kind, const char *name, Place place,
                    GString *out)
{
    const Obligation *obligation = &failure->obligation;
    const char *what = obligation->what ? obligation->what : "no way to prove it was found";
    g_autofree char *headline = g_strdup_printf(failure->formula ? "%s %s is not proved: cannot show \"%s\""
                                                                 : "%s %s is not proved: %s",
                                                kind, name, what);
    place_report(out, obligation->place.source ? obligation->place : place, "error", headline);
    if (failure->formula) {
        g_string_append(out, "  needed: ");
        g_autoptr(Namer) namer = namer_new(prover->k, term_children(failure->variables));
        show_named(out, namer, as_written(prover->k, failure), SHOW_MESSAGE_BYTES);
        g_string_append(out, failure->relational && (failure->formula->has & HAS_RIGHT)
                                 ? "    (x' is x on the right)\n"
                                 : "\n");
        if (failure->unconfirmed)
            g_string_append_printf(
                out, "  Z3 proves the lemma \"%s\", but cvc5 does not confirm it, whole or in parts\n",
                lemma_name(prover->k, *obligation));
        else
            add_values(prover, failure, out);
    }
    if (failure->note)
        g_string_append_printf(out, "  note: %s\n", failure->note);
    if (obligation->what && advice[obligation->purpose])
        g_string_append_printf(out, "  hint: %s\n", advice[obligation->purpose]);
}
