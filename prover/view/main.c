/* relview: shows the derivation in a certificate. It is not trusted, and gives no verdict. */
#include <errno.h>

#include "checker/cli/cli.h"
#include "prover/support/output.h"
#include "prover/support/tool.h"
#include "prover/view/view.h"

static const char HELP[] =
    "Usage: relview [--depth N] [--formulas] CERT\n"
    "       relview --html OUT CERT\n"
    "\n"
    "Shows the derivation in a certificate. It replays the rules but asks no solver,\n"
    "so use relcheck to learn whether the certificate is valid.\n"
    "\n"
    "  --depth N    print only N levels below each claim's last step\n"
    "  --formulas   print the whole conclusion of each step\n"
    "  --html OUT   write one self-contained page: the assumptions, the programs side\n"
    "               by side with their invariants, and the derivation\n"
    "  -h, --help   print this help\n"
    "  --version    print the version\n"
    "\n"
    "A CERT or OUT of - is standard input or output. In formulas, x is a variable of\n"
    "the left state and x' one of the right. x@1 is a fixed value: one that the\n"
    "variable or field x has at some point, or one chosen for a quantified x.\n"
    "f[p := v] is the field f with v at p, and g[f@1](x) is g(x) where f is f@1.\n"
    "partner(p) is the object with p =:= partner(p); \"under partner@1\" names\n"
    "another pairing of objects than the present one. $0 is a temporary.\n"
    "\n"
    "Exit status: 0 shown; 1 the certificate is malformed or breaks a rule;\n"
    "2 bad usage or unreadable file; 3 the output cannot be written.\n";

/* `html` is NULL for the text tree. */
static ExitStatus show_certificate(const char *path, const char *html, unsigned depth, bool formulas)
{
    const char *name = g_str_equal(path, "-") ? "standard input" : path;
    size_t size = 0;
    g_autofree uint8_t *bytes = file_read(path, &size);
    if (!bytes)
        return complain(EXIT_BAD_INPUT, "cannot read %s: %s", name, g_strerror(errno));
    static Kernel *k; /* it and the view last until the program exits */
    static View view;
    if (!(k = kernel_new()))
        return complain(EXIT_BROKEN, "out of memory");
    Replay replay;
    if (!certificate_replay(k, bytes, size, &replay))
        return complain(EXIT_REFUSED, "%s: invalid: %s", name, k->failure);
    view = view_open(k, name, replay);
    if (!html) {
        tree_print(stdout, &view, depth, formulas);
        return EXIT_DONE;
    }
    g_autoptr(GString) page = page_render(&view);
    if (!output_write(html, page->str, page->len))
        return complain(EXIT_BROKEN, "cannot write %s: %s", html, g_strerror(errno));
    return EXIT_DONE;
}

static ExitStatus relview(int argc, char **argv)
{
    g_autofree char *html = NULL;
    g_autofree char *depth = NULL;
    g_auto(GStrv) files = NULL;
    gboolean formulas = FALSE, help = FALSE, version = FALSE;
    const GOptionEntry entries[] = {
        {.long_name = "html", .arg = G_OPTION_ARG_FILENAME, .arg_data = &html},
        {.long_name = "depth", .arg = G_OPTION_ARG_FILENAME, .arg_data = &depth},
        {.long_name = "formulas", .arg = G_OPTION_ARG_NONE, .arg_data = &formulas},
        {.long_name = "help", .short_name = 'h', .arg = G_OPTION_ARG_NONE, .arg_data = &help},
        {.long_name = "version", .arg = G_OPTION_ARG_NONE, .arg_data = &version},
        {.long_name = G_OPTION_REMAINING, .arg = G_OPTION_ARG_FILENAME_ARRAY, .arg_data = &files},
        {0}};
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_add_main_entries(context, entries, NULL);
    g_autoptr(GError) error = NULL;
    if (!g_option_context_parse(context, &argc, &argv, &error))
        return complain(EXIT_BAD_INPUT, "%s; see relview --help", error->message);
    if (help || version) {
        fputs(help ? HELP : "relview " RELCERT_VERSION "\n", stdout);
        return EXIT_DONE;
    }

    guint64 levels = G_MAXUINT;
    if (!files || g_strv_length(files) != 1)
        return complain(EXIT_BAD_INPUT, "name one certificate; see relview --help");
    if (depth && !g_ascii_string_to_unsigned(depth, 10, 0, G_MAXUINT, &levels, NULL))
        return complain(EXIT_BAD_INPUT, "--depth needs a number of levels, not '%s'", depth);
    if (html && (depth || formulas))
        return complain(EXIT_BAD_INPUT, "--depth and --formulas are for the text tree, not for --html");
    const char *victim = html ? output_victim(html, FILE_OTHER) : NULL;
    if (victim)
        return complain(EXIT_BAD_INPUT, "the page would overwrite the %s %s", victim, html);
    return show_certificate(files[0], html, levels, formulas);
}

int main(int argc, char **argv)
{
    tool_run("relview", relview, argc, argv);
}
