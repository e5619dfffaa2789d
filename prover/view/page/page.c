#include <string.h>

#include "prover/view/page/internal.h"

static const char LEGEND[] =
    "<p class=quiet>Code is shown as the proof aligns it, which may unroll or cut a loop. In invariants and "
    "steps, <code>x</code> is a variable of the left state, <code>x'</code> one of the right, and "
    "<code>$0</code> a temporary. <code>x@1</code> is a fixed value: one that the variable or field "
    "<code>x</code> has at some point, or one chosen for a quantified <code>x</code>. "
    "<code>f[p := v]</code> is the field <code>f</code> with <code>v</code> at <code>p</code>, and "
    "<code>g[f@1](x)</code> is <code>g(x)</code> where <code>f</code> is <code>f@1</code>. "
    "<code>partner(p)</code> is the object with <code>p =:= partner(p)</code>; <code>under partner@1</code> "
    "names another pairing of objects than the present one.</p>\n";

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

static const char *assumption_meaning(const Declaration *declaration)
{
    switch (declaration->kind) {
    case DECLARE_AXIOM: return "is assumed to be true";
    case DECLARE_HYPOTHESIS: return "is assumed to relate its two procs";
    default: return "has no body, and is assumed to be deterministic and to meet its contract";
    }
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
    g_string_append_printf(page, "</h2>\n<p>The claim is that it %s. ",
                           declaration_coverage(claim->declaration));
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

GString *page_render(const View *view)
{
    const Replay *replay = &view->replay;
    GString *page = g_string_new(NULL);
    g_autoptr(GHashTable) paragraphs = paragraphs_by_name(replay->statement);
    g_autoptr(GPtrArray) trees = outline_derivation(view, G_MAXUINT);
    g_autofree bool *drawn = g_new0(bool, replay->step_count + 1);
    render_head(page, view);
    render_assumptions(page, replay, paragraphs);
    g_string_append(page, LEGEND);

    /* The code of all claims is gathered apart, so that its size limit does not count the derivations. */
    g_autoptr(GString) code = g_string_new(NULL);
    for (size_t i = 0; i < replay->claim_count; i++) {
        const size_t start = code->len;
        alignment_render(code, view, &replay->claims[i], drawn);
        g_string_append(page, "<section>");
        render_claim(page, &replay->claims[i], paragraphs);
        g_string_append(page, code->str + start);
        derivation_render(page, view, g_ptr_array_index(trees, i));
        g_string_append(page, "</section>\n");
    }
    const GArray *others = g_ptr_array_index(trees, replay->claim_count);
    if (others->len > 0) {
        g_string_append(
            page,
            "<section><h2>Other steps</h2>\n<p>Such as those that show that a recursive function ends.</p>");
        derivation_render(page, view, others);
        g_string_append(page, "</section>\n");
    }
    g_string_append(page, "<section id=statement><h2>Statement</h2>\n");
    render_source(page, replay->statement, strlen(replay->statement));
    g_string_append_printf(page, "</section>\n<script>%s</script>\n</html>\n", PAGE_SCRIPT);
    return page;
}
