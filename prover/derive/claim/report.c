#include "prover/derive/claim/report.h"

#include "prover/support/show.h"

enum { MAX_VALUES = 16, MAX_LOOPS = 3, MAX_FOUND = 12, SHORT_BYTES = 100 };

static const char *const advice[] = {
    [FOR_CORRECTNESS] = ("if it is true, an `assert` before it, or a stronger `requires` or loop invariant, "
                         "may supply the missing fact"),
    [FOR_SAFETY] =
        ("if it is true, a stronger `requires` or loop invariant may supply the missing fact; a theorem can "
         "also leave out runs that fault, by `refines` or `unless left faults`"),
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

typedef struct {
    Prover *prover;
    const Failure *failure;
    Namer *namer;
    const Term *assumed; /* by the part that failed, apart from the ranges of its witnesses */
    GString *out;
} Report;

/* What has not changed since the start needs no `old`. */
static void show(const Report *r, GString *out, const Term *term, size_t limit)
{
    Kernel *k = r->prover->k;
    const Failure *failure = r->failure;
    Terms entries = {0}, variables = {0};
    for (size_t i = 0; i < failure->variables->count; i++)
        if (term_is(failure->entry_values->child[i], OP_ENTRY) &&
            failure->entry_values->child[i] == failure->values->child[i]) {
            terms_push(k, &entries, failure->entry_values->child[i]);
            terms_push(k, &variables, failure->variables->child[i]);
        }
    show_named(out, r->namer, term_substitute(k, term, entries, variables), limit);
}

/* The witnesses, fields, cells, lengths and memberships that a formula turns on, inner ones first. */
static void find_details(Kernel *k, const Term *term, Terms *details, uint32_t stamp)
{
    if (term_is_quantifier(term) || details->count >= MAX_VALUES || term->type->kind == TYPE_MAP ||
        !term_visit(k, term, stamp))
        return;
    FOR_EACH(part, term_is(term, OP_WITNESS) ? NO_TERMS : term_children(term))
        find_details(k, part, details, stamp);
    const bool is_member =
        term_is(term, OP_IN) && (!term->child[1]->count || term_is(term->child[1], OP_GET));
    if (is_member || term_is(term, OP_WITNESS) || term_is(term, OP_GET) || term_is(term, OP_LENGTH))
        terms_push(k, details, term);
}

static void add_details(const Report *r, GString *rows, Terms details, char *const *texts)
{
    size_t shown = 0;
    for (size_t i = 0; i < details.count; i++) {
        if (!texts[i])
            continue;
        g_string_append_printf(rows, shown++ ? ", " : "    %-16s", "with:");
        show(r, rows, details.items[i], SHORT_BYTES);
        g_string_append_printf(rows, term_is(details.items[i], OP_IN) ? " is %s" : " = %s", texts[i]);
    }
    g_string_append(rows, shown ? "\n" : "");
}

static void add_doubt(const Report *r)
{
    static const char *const doubts[] = {
        [DOUBT_MODEL] = "the solver found values that break it, which no run need reach",
        [DOUBT_CANDIDATE] =
            "the solver gave up, having found no use of the quantified facts that rules out this case",
        [DOUBT_UNFOLDING] = "the solver gave up, with the recursive functions unfolded a few times",
        [DOUBT_GAVE_UP] = "the solver gave up, with neither a proof nor values that break it"};
    Kernel *k = r->prover->k;
    const Failure *failure = r->failure;
    const Terms variables = term_children(failure->variables), values = term_children(failure->values);
    const size_t count = variables.count;
    Terms details = {0};
    const uint32_t stamp = stamp_new(k);
    find_details(k, failure->miss.conclusion, &details, stamp);
    find_details(k, r->assumed, &details, stamp);
    const Term *goal = term_implies(k, failure->miss.assumed, failure->miss.conclusion),
               *asked = term_substitute(k, term_list(k, OP_LIST, details), variables, values);
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    const Doubt doubt = engine_doubt(
        r->prover->engine, &(Context){.facts = term_children(failure->facts)},
        term_substitute(k, goal, variables, values),
        terms_join(k, terms_join(k, values, term_children(failure->entry_values)), term_children(asked)),
        texts);
    g_autoptr(GString) rows = g_string_new(NULL);
    if (texts->len) {
        char **now = (char **)texts->pdata, **first = now + count;
        for (size_t i = 0; i < count; i++) /* of the first values, those that were unknown and have changed */
            if (!term_is(failure->entry_values->child[i], OP_ENTRY) || !g_strcmp0(now[i], first[i]))
                g_clear_pointer(&first[i], g_free);
        for (Side side = failure->relational ? LEFT : BOTH; side <= (failure->relational ? RIGHT : BOTH);
             side++) {
            static const char *const titles[][2] = {
                {"left:", "left on entry:"}, {"right:", "right on entry:"}, {"here:", "on entry:"}};
            add_row(rows, titles[side][0], failure->variables, side, now);
            add_row(rows, titles[side][1], failure->variables, side, first);
        }
        add_details(r, rows, details, first + count);
    }
    g_string_append_printf(r->out, "  %s%s\n%s", doubts[doubt], rows->len ? ":" : "", rows->str);
}

/* That a witness is an allocated object of its type, which is said with its name. */
static bool is_range(const Term *conjunct)
{
    if (term_is(conjunct, OP_IN))
        return term_is(conjunct->child[0], OP_WITNESS) && term_is(conjunct->child[1], OP_STATE) &&
               state_is(conjunct->child[1], STATE_ALLOC);
    return term_is(conjunct, OP_EQ) && term_is(conjunct->child[0], OP_TAG) &&
           term_is(conjunct->child[0]->child[0], OP_WITNESS);
}

static const Term *without_ranges(Kernel *k, Namer *namer, const Term *formula)
{
    const Terms conjuncts = conjuncts_of(k, formula);
    const Term *assumed = term_constant(k, OP_TRUE);
    for (size_t i = 0; i < conjuncts.count; i++) {
        const Term *conjunct = conjuncts.items[i],
                   *pair = i + 1 < conjuncts.count ? TERM(k, OP_AND, conjunct, conjuncts.items[i + 1]) : NULL;
        const bool is_pair = pair && !show_as_conjunction(namer, pair);
        i += is_pair;
        if (is_pair || !is_range(conjunct))
            assumed = term_and(k, assumed, is_pair ? pair : conjunct);
    }
    return assumed;
}

static void add_needed(const Report *r)
{
    const Miss *miss = &r->failure->miss;
    const Term *assumed = r->assumed;
    g_autoptr(GString) when =
        g_string_new("\n    when: "); /* first, so that the witnesses are named in order */
    show(r, when, assumed, SHOW_MESSAGE_BYTES);
    g_string_append(r->out, "  needed: ");
    show(r, r->out, miss->conclusion, SHOW_MESSAGE_BYTES);
    g_string_append(r->out, r->failure->relational && ((miss->conclusion->has | assumed->has) & HAS_RIGHT)
                                ? "    (x' is x on the right)"
                                : "");
    g_string_append(r->out, term_is(assumed, OP_TRUE) ? "" : when->str);
    g_autoptr(GString) within = g_string_new(NULL), witnesses = g_string_new(NULL);
    for (size_t i = miss->within->count; i-- > 0;)
        show(r, g_string_append(within, within->len ? ", in " : "\n      in: "), miss->within->child[i],
             SHORT_BYTES);
    show_witnesses(witnesses, r->namer);
    g_string_append_printf(r->out, "%s%s%s\n", witnesses->len ? "\n for all: " : "", witnesses->str,
                           within->str);
}

static void add_loops(const Report *r)
{
    size_t shown = 0;
    for (const Loops *loop = r->failure->loops; loop && shown++ < MAX_LOOPS; loop = loop->earlier) {
        const size_t count = loop->found->count;
        g_string_append_printf(r->out, "  for the loop at line %u, %s\n", loop->place.line,
                               count ? "these invariants were found:"
                                     : "no invariant was found beyond any that are written");
        for (size_t i = 0; i < MIN(count, MAX_FOUND); i++) {
            show_term(g_string_append(r->out, "    "), loop->found->child[i]);
            g_string_append_c(r->out, '\n');
        }
        if (count > MAX_FOUND)
            g_string_append_printf(r->out, "    and %zu more\n", count - MAX_FOUND);
    }
}

/* Those of the binders in the hint at this place. */
static void learn_names(Namer *namer, const Block *block, Place place)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if (stmt->kind == STMT_ASSERT && stmt->place.line == place.line)
            namer_learn(namer, stmt->formula);
        for (guint j = 0; stmt->invariants && j < stmt->invariants->len; j++)
            if (g_array_index(stmt->invariants, Located, j).place.line == place.line)
                namer_learn(namer, g_array_index(stmt->invariants, Located, j).term);
        const Block *const inner[] = {stmt->body, stmt->otherwise, stmt->sides[LEFT], stmt->sides[RIGHT]};
        for (size_t j = 0; j < G_N_ELEMENTS(inner); j++)
            learn_names(namer, inner[j], place);
    }
}

void failure_report(Prover *prover, const Failure *failure, const char *kind, const char *name, Place place,
                    GString *out)
{
    const Obligation *obligation = &failure->obligation;
    const char *what = obligation->what ? obligation->what : "no way to prove it was found";
    g_autofree char *headline = g_strdup_printf(
        failure->miss.conclusion ? "%s %s is not proved: cannot show \"%s\"" : "%s %s is not proved: %s",
        kind, name, what);
    place_report(out, obligation->place.source ? obligation->place : place, "error", headline);
    g_autoptr(Namer) namer =
        failure->miss.conclusion ? namer_new(prover->k, term_children(failure->variables)) : NULL;
    for (guint i = 0; namer && i < prover->program->units->len; i++) {
        const Unit *unit = prover->program->units->pdata[i];
        learn_names(namer, unit->proof ? unit->proof : unit->body, obligation->place);
    }
    const Report report = {prover, failure, namer,
                           namer ? without_ranges(prover->k, namer, failure->miss.assumed) : NULL, out};
    if (namer)
        add_needed(&report);
    if (failure->miss.is_unconfirmed)
        g_string_append_printf(
            out, "  Z3 proves the lemma \"%s\", but cvc5 does not confirm it, whole or in parts\n",
            lemma_name(prover->k, *obligation));
    else if (namer)
        add_doubt(&report);
    add_loops(&report);
    if (failure->note)
        g_string_append_printf(out, "  note: %s\n", failure->note);
    if (obligation->what && advice[obligation->purpose])
        g_string_append_printf(out, "  hint: %s\n", advice[obligation->purpose]);
}
