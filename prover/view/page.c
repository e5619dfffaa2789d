#include "prover/view/page.h"

#include <string.h>

#include "checker/cli/cli.h"
#include "prover/view/alignment.h"
#include "prover/view/assets.h"
#include "prover/view/html.h"
#include "prover/view/outline.h"

enum {
    SUMMARY_BYTES = 110,
    /* The steps share this much room for their formulas, and each gets an amount between these two. */
    DERIVATION_BYTES = 8 << 20,
    LEAST_FORMULA_BYTES = 100,
    MOST_FORMULA_BYTES = 8000,
    LISTED_PREMISES = 50
};

static const char LEGEND[] =
    "<p class=quiet>Code is shown as the proof aligns it, which may unroll or cut a loop. In invariants and "
    "steps, <code>x</code> is a variable of the left state, <code>x'</code> one of the right, "
    "<code>x#1</code> a logical variable, <code>?i1</code> a bound one and <code>$0</code> a "
    "temporary.</p>\n";

/* The page may run its own script and nothing else, whatever might get into it. */
static void render_head(GString *page, const View *view)
{
    uint8_t hash[32];
    gsize size = sizeof hash;
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    g_checksum_update(checksum, (const guchar *)PAGE_SCRIPT, -1);
    g_checksum_get_digest(checksum, hash, &size);
    g_autofree char *script = g_base64_encode(hash, size);
    g_string_append_printf(
        page,
        "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
        "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
        "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
        "style-src 'unsafe-inline'; script-src 'sha256-%s'\">\n<style>\n%s</style>\n<title>",
        script, PAGE_STYLE);
    /* Not the whole path, since the page may be passed on. */
    g_autofree char *name = g_path_get_basename(view->file);
    html_text(page, name);
    g_string_append(page, "</title>\n<h1>");
    html_text(page, name);
    g_string_append_printf(page,
                           "</h1>\n<p class=quiet>Claims: %zu. Steps: %zu. Lemmas: %zu. "
                           "<a href=\"#statement\">Statement</a>: <code>%s</code></p>\n"
                           "<p class=notice><b>Not a verdict.</b> %s</p>\n",
                           view->replay.claim_count, view->replay.step_count, view->lemma_count, view->digest,
                           NOT_CHECKED);
}

static void render_source(GString *page, const char *text, size_t length)
{
    g_autofree char *escaped = g_markup_escape_text(text, (gssize)length);
    g_string_append_printf(page, "<pre>%s</pre>\n", escaped);
}

static void render_name(GString *page, const Declaration *declaration)
{
    g_string_append_printf(page, "%s <code>", declaration_word(declaration));
    html_text(page, declaration->name->text);
    g_string_append(page, "</code>");
}

/* The canonical text has an empty line before each declaration that can be a claim or an assumption, and none
 * inside one. This maps the first two words of each paragraph, such as "proc push", to the paragraph. */
static GHashTable *paragraphs_by_name(const char *statement)
{
    GHashTable *paragraphs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (const char *at = strstr(statement, "\n\n"); at; at = strstr(at, "\n\n")) {
        at += 2;
        size_t length = strcspn(at, " ") + 1;
        length += strcspn(at + length, " (:");
        g_hash_table_insert(paragraphs, g_strndup(at, length), (void *)at);
    }
    return paragraphs;
}

/* Without the body of a proc, which the alignment shows. */
static void render_declaration(GString *page, GHashTable *paragraphs, const Declaration *declaration)
{
    g_autofree char *key = g_strconcat(declaration_word(declaration), " ", declaration->name->text, NULL);
    const char *text = g_hash_table_lookup(paragraphs, key), *end = text;
    while (!(end[0] == '\n' && (end[1] == '\n' || end[1] == '{' || end[1] == '\0')))
        end++;
    render_source(page, text, (size_t)(end - text));
}

static void render_assumptions(GString *page, const Replay *replay, GHashTable *paragraphs)
{
    g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);
    for (size_t c = 0; c < replay->claim_count; c++) {
        for (size_t i = 0; i < replay->claims[c].assumption_count; i++) {
            const Declaration *assumption = replay->claims[c].assumptions[i];
            if (g_hash_table_size(listed) == 0)
                g_string_append(page,
                                "<section class=assumed id=assumptions><h2>Assumed without proof</h2>\n");
            if (!g_hash_table_add(listed, (void *)assumption))
                continue;
            g_string_append(page, "<p>");
            render_name(page, assumption);
            g_string_append_printf(page, " %s:</p>", assumption_meaning(assumption));
            render_declaration(page, paragraphs, assumption);
        }
    }
    if (g_hash_table_size(listed) > 0)
        g_string_append(page, "</section>\n");
    else if (replay->claim_count == 0)
        g_string_append(page, "<p class=assumed>This certificate claims nothing.</p>\n");
}

static void render_claim(GString *page, const Claim *claim, GHashTable *paragraphs)
{
    g_string_append_printf(page, "<h2>%s ", declaration_word(claim->declaration));
    html_text(page, claim->declaration->name->text);
    g_string_append_printf(page, "</h2>\n<p>It claims that %s. ", claim_meaning(claim));
    g_string_append(page, claim->assumption_count == 0
                              ? "<span class=free>It rests on no assumption"
                              : "<span class=rests>It <a href=\"#assumptions\">assumes</a> ");
    for (size_t i = 0; i < claim->assumption_count; i++) {
        g_string_append(page, i == 0 ? "" : ", ");
        render_name(page, claim->assumptions[i]);
    }
    g_string_append(page, ".</span></p>\n");
    render_declaration(page, paragraphs, claim->declaration);
}

static void render_part(GString *page, const char *label, const Term *term, size_t limit)
{
    g_string_append_printf(page, "<span>%s</span>", label);
    html_conjuncts(page, term, limit);
}

static void render_conclusion(GString *page, const View *view, size_t index)
{
    const Step *step = &view->replay.steps[index];
    const Judgment *says = view_says(view, index);
    size_t limit = CLAMP(DERIVATION_BYTES / view->replay.step_count, LEAST_FORMULA_BYTES, MOST_FORMULA_BYTES);
    g_string_append(page, "<div class=says>");
    if (says->fact && term_is(says->fact, OP_IMPLIES)) {
        render_part(page, "given", says->fact->child[0], limit);
        render_part(page, "shows", says->fact->child[1], limit);
    } else if (says->fact) {
        render_part(page, "shows", says->fact, limit);
    } else {
        render_part(page, "requires", says->pre, limit);
        render_part(page, "ensures", says->post, limit);
        if (says->effects->count > 0)
            render_part(page, "effects", says->effects, limit);
    }
    for (size_t p = 0; p < MIN(step->premise_count, LISTED_PREMISES); p++) {
        g_string_append(page, p == 0 ? "<span>from</span><div class=formula>" : ", ");
        html_step_link(page, "", view_index(view, step->premises[p]));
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
    if (!says->fact && says->side != BOTH)
        g_string_append(page, says->side == LEFT ? "left " : "right ");
    if (!says->fact && says->total)
        g_string_append(page, "total ");
    if (step->name) {
        g_string_append(page, "<bdi class=lemma>");
        html_text(page, step->name);
        g_string_append_printf(page, "</bdi>%s%s", step->theory.nonlinear ? " <code>nonlinear</code>" : "",
                               step->theory.quantified ? " <code>quantified</code>" : "");
    } else {
        g_autoptr(GString) summary = g_string_new(NULL);
        append_summary(summary, says, SUMMARY_BYTES);
        g_string_append(page, "<code>");
        html_text(page, summary->str);
        g_string_append(page, "</code>");
    }
    g_string_append(page, "</summary>");
    /* Beside premises, a conclusion is folded so that the tree stays easy to follow. */
    bool folded = step->premise_count > 0 && step->rule != RULE_LEMMA;
    g_string_append(page, folded ? "<details class=conclusion><summary>conclusion</summary>" : "");
    render_conclusion(page, view, index);
    g_string_append(page, folded ? "</details>" : "");
}

static void render_derivation(GString *page, const View *view, const GArray *entries)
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

GString *page_render(const View *view)
{
    const Replay *replay = &view->replay;
    GString *page = g_string_new(NULL);
    g_autoptr(GHashTable) paragraphs = paragraphs_by_name(replay->statement);
    g_autoptr(GPtrArray) trees = outline_derivation(view, G_MAXUINT);
    bool *drawn = g_new0(bool, replay->step_count + 1);
    render_head(page, view);
    render_assumptions(page, replay, paragraphs);
    g_string_append(page, LEGEND);

    /* The code of all claims is gathered apart, so that its size limit does not count the derivations. */
    g_autoptr(GString) code = g_string_new(NULL);
    for (size_t i = 0; i < replay->claim_count; i++) {
        size_t start = code->len;
        alignment_render(code, view, &replay->claims[i], drawn);
        g_string_append(page, "<section>");
        render_claim(page, &replay->claims[i], paragraphs);
        g_string_append(page, code->str + start);
        render_derivation(page, view, g_ptr_array_index(trees, i));
        g_string_append(page, "</section>\n");
    }
    const GArray *others = g_ptr_array_index(trees, replay->claim_count);
    if (others->len > 0) {
        g_string_append(
            page,
            "<section><h2>Other steps</h2>\n<p>Such as those that show that a recursive function ends.</p>");
        render_derivation(page, view, others);
        g_string_append(page, "</section>\n");
    }
    g_string_append(page, "<section id=statement><h2>Statement</h2>\n");
    render_source(page, replay->statement, strlen(replay->statement));
    g_string_append_printf(page, "</section>\n<script>%s</script>\n</html>\n", PAGE_SCRIPT);
    g_free(drawn);
    return page;
}
