#include "prover/view/view.h"

enum { SUMMARY_BYTES = 70, FORMULA_BYTES = 4000, LISTED_PREMISES = 8 };

static void append_part(GString *line, const View *view, unsigned depth, const char *label, const Term *term)
{
    g_string_append_printf(line, "\n%*s| %s", (int)(2 * depth + 4), "", label);
    show_named(line, view->namer, term, FORMULA_BYTES);
}

static void append_conclusion(GString *line, const View *view, unsigned depth, const Judgment *says)
{
    if (says->fact) {
        append_part(line, view, depth, "", says->fact);
        return;
    }
    append_part(line, view, depth, "requires ", says->pre);
    append_part(line, view, depth, "ensures  ", says->post);
    if (says->effects->count > 0)
        append_part(line, view, depth, "effects  ", says->effects);
}

static void append_entry(GString *line, const View *view, Entry entry, bool formulas)
{
    const Step *step = &view->replay.steps[entry.step];
    const Judgment *says = view_says(view, entry.step);
    g_string_append_printf(line, "%*s%zu %s", (int)(2 * entry.depth), "", entry.step + 1,
                           rule_name(step->rule));
    if (entry.kind == ENTRY_REPEATED) {
        g_string_append(line, " (see above)");
        return;
    }
    /* The layout alone does not tell the premises of a link from those of the steps around it. */
    if (entry.kind != ENTRY_OPEN && step->premise_count > 0) {
        for (size_t p = 0; p < MIN(step->premise_count, LISTED_PREMISES); p++)
            g_string_append_printf(line, "%s%zu", p == 0 ? " (from " : ", ",
                                   view_premise(view, entry.step, p) + 1);
        g_string_append(line, step->premise_count > LISTED_PREMISES ? ", ...)" : ")");
    }
    append_marks(line, says, " [", "]");
    if (step->name) {
        g_string_append(line, "  \"");
        append_visible(line, step->name);
        g_string_append(line, step->theory.bits ? "\" [bits]" : "\"");
    } else if (!says->fact || !formulas) {
        g_string_append(line, "  ");
        append_summary(line, view, says, SUMMARY_BYTES);
    }
    if (formulas)
        append_conclusion(line, view, entry.depth, says);
}

static void print_claim(FILE *out, const Claim *claim)
{
    fprintf(out, "\n%s %s: the claim is that it %s\n", declaration_word(claim->declaration),
            claim->declaration->name->text, declaration_coverage(claim->declaration));
    if (claim->assumption_count == 0)
        fputs("assumes nothing\n", out);
    for (size_t i = 0; i < claim->assumption_count; i++)
        fprintf(out, "ASSUMES %s %s\n", declaration_word(claim->assumptions[i]),
                claim->assumptions[i]->name->text);
}

void tree_print(FILE *out, const View *view, unsigned max_depth, bool formulas)
{
    const Replay *replay = &view->replay;
    g_autoptr(GString) line = g_string_new(NULL);
    append_visible(line, view->file);
    fprintf(out, "%s\nclaims: %zu, steps: %zu, lemmas: %zu\nstatement: %s\n%s\n", line->str,
            replay->claim_count, replay->step_count, view->lemma_count, view->digest, NOT_CHECKED);

    g_autoptr(GPtrArray) trees = outline_derivation(view, max_depth);
    for (size_t t = 0; t < trees->len; t++) {
        const GArray *entries = g_ptr_array_index(trees, t);
        if (t < replay->claim_count)
            print_claim(out, &replay->claims[t]);
        else if (entries->len > 0)
            fputs("\nother steps, such as those that show that a recursive function ends\n", out);
        for (size_t i = 0; i < entries->len; i++) {
            g_string_truncate(line, 0);
            append_entry(line, view, g_array_index(entries, Entry, i), formulas);
            fprintf(out, "  %s\n", line->str);
        }
    }
}
