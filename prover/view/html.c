#include "prover/view/html.h"

#include "prover/support/show.h"

enum { MAX_CONJUNCTS = 500 };

void html_text(GString *page, const char *text)
{
    g_autoptr(GString) visible = g_string_new(NULL);
    append_visible(visible, text);
    g_autofree char *escaped = g_markup_escape_text(visible->str, (gssize)visible->len);
    g_string_append(page, escaped);
}

void html_term(GString *page, const Term *term, size_t limit)
{
    g_autoptr(GString) text = g_string_new(NULL);
    show_term_within(text, term, limit);
    html_text(page, text->str);
}

/* Past MAX_CONJUNCTS of them, a conjunction is left in one piece. */
static void split(const Term *formula, GPtrArray *conjuncts, unsigned *splits)
{
    if (*splits < MAX_CONJUNCTS && show_as_conjunction(formula)) {
        ++*splits;
        split(formula->child[0], conjuncts, splits);
        split(formula->child[1], conjuncts, splits);
    } else if (!g_ptr_array_find(conjuncts, formula, NULL)) {
        g_ptr_array_add(conjuncts, (void *)formula);
    }
}

static void list_terms(GString *page, const GPtrArray *terms, size_t limit)
{
    size_t end = page->len + limit, i = 0;
    g_string_append(page, "<ul>");
    for (; i < terms->len && page->len < end; i++) {
        size_t room = end - page->len;
        g_string_append(page, "<li>");
        html_term(page, g_ptr_array_index(terms, i), room);
    }
    if (i < terms->len)
        g_string_append_printf(page, "<li class=quiet>and %zu more", terms->len - i);
    g_string_append(page, "</ul>");
}

void html_conjuncts(GString *page, const Term *formula, size_t limit)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    g_autoptr(GPtrArray) shown = g_ptr_array_new();
    g_autoptr(GPtrArray) folded = g_ptr_array_new();
    split(formula, all, &(unsigned){0});
    for (size_t i = 0; i < all->len; i++) {
        const Term *conjunct = g_ptr_array_index(all, i);
        bool aside = (formula->has & HAS_STATE) && !(conjunct->has & HAS_STATE);
        g_ptr_array_add(aside ? folded : shown, (void *)conjunct);
    }
    g_string_append(page, "<div class=formula>");
    list_terms(page, shown, limit);
    if (folded->len > 0) {
        g_string_append_printf(page,
                               "<details class=facts><summary>and %u about logical variables alone</summary>",
                               folded->len);
        list_terms(page, folded, limit / 2);
        g_string_append(page, "</details>");
    }
    g_string_append(page, "</div>");
}

void html_step_link(GString *page, const char *label, size_t step)
{
    g_string_append_printf(page, "<a href=\"#step-%zu\">%s%zu</a>", step + 1, label, step + 1);
}
