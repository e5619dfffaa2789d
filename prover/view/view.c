#include "prover/view/view.h"

const char NOT_CHECKED[] = "relview has replayed the rules, but has not asked a solver about the lemmas. "
                           "Only relcheck can say that this certificate is valid.";

View view_open(Kernel *k, const char *file, Replay replay)
{
    View view = {.file = file,
                 .replay = replay,
                 .namer = namer_for_derivation(k),
                 .places = g_hash_table_new(NULL, NULL),
                 .digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, replay.statement, -1)};
    for (size_t i = 0; i < replay.step_count; i++) {
        if (!g_hash_table_contains(view.places, replay.conclusions[i]))
            g_hash_table_insert(view.places, (void *)replay.conclusions[i], GSIZE_TO_POINTER(i));
        view.lemma_count += replay.steps[i].rule == RULE_LEMMA;
    }
    return view;
}

size_t view_index(const View *view, const Theorem *theorem)
{
    return GPOINTER_TO_SIZE(g_hash_table_lookup(view->places, theorem));
}

size_t view_premise(const View *view, size_t step, size_t place)
{
    return view_index(view, view->replay.steps[step].premises[place]);
}

const Judgment *view_says(const View *view, size_t step)
{
    return theorem_says(view->replay.conclusions[step]);
}

void append_marks(GString *out, const Judgment *says, const char *before, const char *after)
{
    const char *const marks[] = {
        says->side == LEFT    ? "left"
        : says->side == RIGHT ? "right"
                              : NULL,
        says->total ? "total" : NULL,
        /* Without an excuse, that the right side follows is seldom of any use. */
        says->follows && !says->total && says->excused && says->side == BOTH ? "right follows" : NULL,
        says->excused >> LEFT & 1 ? "unless left faults" : NULL,
        says->excused >> RIGHT & 1 ? "unless right faults" : NULL};
    for (size_t i = 0; !says->fact && i < G_N_ELEMENTS(marks); i++)
        if (marks[i])
            g_string_append_printf(out, "%s%s%s", before, marks[i], after);
}

void append_summary(GString *out, const View *view, const Judgment *judgment, size_t limit)
{
    const Term *subject = judgment->fact;
    if (!subject) {
        subject = judgment->side == BOTH ? judgment->biprogram : judgment->run[judgment->side];
    } else if (term_is(subject, OP_IMPLIES)) { /* neighbouring steps have much the same antecedent */
        g_string_append(out, "... ==> ");
        subject = subject->child[1];
    }
    show_named(out, view->namer, subject, limit);
}

void append_visible(GString *out, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        const GUnicodeType type = g_unichar_type(c);
        if (type == G_UNICODE_CONTROL || type == G_UNICODE_FORMAT || type == G_UNICODE_LINE_SEPARATOR ||
            type == G_UNICODE_PARAGRAPH_SEPARATOR)
            g_string_append_printf(out, "\\u{%x}", c);
        else
            g_string_append_unichar(out, c);
    }
}
