#include "prover/view/page/internal.h"

enum { MAX_CONJUNCTS = 500 };

void html_text(GString *page, const char *text)
{
    g_autoptr(GString) visible = g_string_new(NULL);
    append_visible(visible, text);
    g_autofree char *escaped = g_markup_escape_text(visible->str, (gssize)visible->len);
    g_string_append(page, escaped);
}

void html_term(GString *page, const View *view, const Term *term, size_t limit)
{
    g_autoptr(GString) text = g_string_new(NULL);
    show_named(text, view->namer, term, limit);
    html_text(page, text->str);
}

/* Past MAX_CONJUNCTS of them, a conjunction is left in one piece. */
static void split(const View *view, const Term *formula, GPtrArray *conjuncts, unsigned *splits)
{
    if (*splits < MAX_CONJUNCTS && show_as_conjunction(view->namer, formula)) {
        ++*splits;
        split(view, formula->child[0], conjuncts, splits);
        split(view, formula->child[1], conjuncts, splits);
    } else if (!g_ptr_array_find(conjuncts, formula, NULL)) {
        g_ptr_array_add(conjuncts, (void *)formula);
    }
}

static void list_terms(GString *page, const View *view, const GPtrArray *terms, size_t limit)
{
    size_t end = page->len + limit, i = 0;
    g_string_append(page, "<ul>");
    for (; i < terms->len && page->len < end; i++) {
        const size_t room = end - page->len;
        g_string_append(page, "<li>");
        html_term(page, view, g_ptr_array_index(terms, i), room);
    }
    if (i < terms->len)
        g_string_append_printf(page, "<li class=quiet>and %zu more", terms->len - i);
    g_string_append(page, "</ul>");
}

static bool is_stateless(const Term *conjunct)
{
    return !(conjunct->has & HAS_STATE);
}

/* Whether it has one of the shapes in which the prover carries along what a loop leaves alone: a variable keeps
 * an earlier value, or a field map does outside some region. */
static bool is_context(const Term *conjunct)
{
    if (term_is(conjunct, OP_EQ) && term_is(conjunct->child[0], OP_STATE) && is_stateless(conjunct->child[1]))
        return (conjunct->has & HAS_LOGICAL) || conjunct->child[0]->head.name->text[0] == '$';
    if (term_is(conjunct, OP_ALL) && term_is(conjunct->child[0], OP_OR))
        return term_is(conjunct->child[0]->child[0], OP_IN) && (conjunct->has & HAS_LOGICAL);
    return is_stateless(conjunct);
}

/* The conjuncts for which `is_aside` holds are folded away under `label`, unless that is all of them. */
static void list_conjuncts(GString *page, const View *view, const Term *formula, size_t limit,
                           bool (*is_aside)(const Term *), const char *label)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    g_autoptr(GPtrArray) shown = g_ptr_array_new();
    g_autoptr(GPtrArray) folded = g_ptr_array_new();
    split(view, formula, all, &(unsigned){0});
    for (size_t i = 0; i < all->len; i++)
        g_ptr_array_add(is_aside(g_ptr_array_index(all, i)) ? folded : shown, g_ptr_array_index(all, i));
    g_string_append(page, "<div class=formula>");
    list_terms(page, view, shown->len > 0 ? shown : folded, limit);
    if (shown->len > 0 && folded->len > 0) {
        g_string_append_printf(page, "<details class=facts><summary>and %u about %s</summary>", folded->len,
                               label);
        list_terms(page, view, folded, limit / 2);
        g_string_append(page, "</details>");
    }
    g_string_append(page, "</div>");
}

void html_conjuncts(GString *page, const View *view, const Term *formula, size_t limit)
{
    list_conjuncts(page, view, formula, limit, is_stateless, "logical variables alone");
}

void html_invariant(GString *page, const View *view, const Term *formula, size_t limit)
{
    list_conjuncts(page, view, formula, limit, is_context, "earlier values");
}

void html_step_link(GString *page, const char *label, size_t step)
{
    g_string_append_printf(page, "<a href=\"#step-%zu\">%s%zu</a>", step + 1, label, step + 1);
}
