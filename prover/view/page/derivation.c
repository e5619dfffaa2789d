#include "prover/view/page/internal.h"

enum {
    SUMMARY_BYTES = 110,
    /* The steps share this much room for their formulas, and each gets an amount between these two. */
    DERIVATION_BYTES = 8 << 20,
    LEAST_FORMULA_BYTES = 100,
    MOST_FORMULA_BYTES = 8000,
    LISTED_PREMISES = 50
};

static void render_part(GString *page, const View *view, const char *label, const Term *term, size_t limit)
{
    g_string_append_printf(page, "<span>%s</span>", label);
    html_conjuncts(page, view, term, limit);
}

static void render_conclusion(GString *page, const View *view, size_t index)
{
    const Step *step = &view->replay.steps[index];
    const Judgment *says = view_says(view, index);
    const size_t limit =
        CLAMP(DERIVATION_BYTES / view->replay.step_count, LEAST_FORMULA_BYTES, MOST_FORMULA_BYTES);
    g_string_append(page, "<div class=says>");
    if (says->fact && term_is(says->fact, OP_IMPLIES)) {
        render_part(page, view, "given", says->fact->child[0], limit);
        render_part(page, view, "shows", says->fact->child[1], limit);
    } else if (says->fact) {
        render_part(page, view, "shows", says->fact, limit);
    } else {
        render_part(page, view, "requires", says->pre, limit);
        render_part(page, view, "ensures", says->post, limit);
        if (says->effects->count > 0)
            render_part(page, view, "effects", says->effects, limit);
    }
    for (size_t p = 0; p < MIN(step->premise_count, LISTED_PREMISES); p++) {
        g_string_append(page, p == 0 ? "<span>from</span><div class=formula>" : ", ");
        html_step_link(page, "", view_premise(view, index, p));
    }
    if (step->premise_count > 0)
        g_string_append(page, step->premise_count > LISTED_PREMISES ? ", ...</div>" : "</div>");
    g_string_append(page, "</div>\n");
}

/* It leaves the element open, for the premises. */
static void open_step(GString *page, const View *view, size_t index, bool expanded)
{
    const Step *step = &view->replay.steps[index];
    const Judgment *says = view_says(view, index);
    g_string_append_printf(
        page, "<details class=step id=step-%zu%s><summary><span class=quiet>%zu</span> <b>%s</b> ", index + 1,
        expanded ? " open" : "", index + 1, rule_name(step->rule));
    append_marks(page, says, "", " ");
    if (step->name) {
        g_string_append(page, "<bdi class=lemma>");
        html_text(page, step->name);
        g_string_append_printf(page, "</bdi>%s%s%s", step->theory.bits ? " <code>bits</code>" : "",
                               step->theory.nonlinear ? " <code>nonlinear</code>" : "",
                               step->theory.quantified ? " <code>quantified</code>" : "");
    } else {
        g_autoptr(GString) summary = g_string_new(NULL);
        append_summary(summary, view, says, SUMMARY_BYTES);
        g_string_append(page, "<code>");
        html_text(page, summary->str);
        g_string_append(page, "</code>");
    }
    g_string_append(page, "</summary>");
    /* Beside premises, a conclusion is folded so that the tree stays easy to follow. */
    const bool folded = step->premise_count > 0 && step->rule != RULE_LEMMA;
    g_string_append(page, folded ? "<details class=conclusion><summary>conclusion</summary>" : "");
    render_conclusion(page, view, index);
    g_string_append(page, folded ? "</details>" : "");
}

void derivation_render(GString *page, const View *view, const GArray *entries)
{
    g_string_append(page, "<h3>Derivation<button hidden value=open>Open all</button>"
                          "<button hidden value=close>Close all</button></h3>\n");
    unsigned open = 0;
    for (size_t i = 0; i <= entries->len; i++) {
        const Entry *entry = i < entries->len ? &g_array_index(entries, Entry, i) : NULL;
        for (; open > (entry ? entry->depth : 0); open--)
            g_string_append(page, "</details>");
        if (entry && entry->kind == ENTRY_REPEATED) {
            g_string_append_printf(page, "<div class=again>%s, as in ",
                                   rule_name(view->replay.steps[entry->step].rule));
            html_step_link(page, "step ", entry->step);
            g_string_append(page, "</div>\n");
        } else if (entry) {
            open_step(page, view, entry->step, i == 0 && view->replay.claim_count > 0);
            open++;
        }
    }
}
