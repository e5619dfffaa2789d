/* relview: shows the derivation in a certificate. It is not trusted, and gives no verdict. */
#include <errno.h>
#include <locale.h>
#include <pthread.h>

#include "checker/cli/cli.h"
#include "prover/support/output.h"
#include "prover/view/page/page.h"
#include "prover/view/tree.h"

typedef enum { EXIT_SHOWN, EXIT_INVALID, EXIT_USAGE, EXIT_CANNOT_WRITE } ExitStatus;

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

typedef struct {
    const char *certificate;
    const char *html; /* NULL for the text tree */
    unsigned depth;
    bool formulas;
    ExitStatus status;
} Job;

G_GNUC_PRINTF(2, 3) static ExitStatus complain(ExitStatus status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GString) line = g_string_new("relview: ");
    append_visible(line, message);
    fprintf(stderr, "%s\n", line->str);
    return status;
}

static ExitStatus flush_output(void)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        return complain(EXIT_CANNOT_WRITE, "cannot write to standard output: %s", g_strerror(errno));
    return EXIT_SHOWN;
}

static ExitStatus write_page(const View *view, const char *path)
{
    g_autoptr(GString) page = page_render(view);
    if (!output_write(path, page->str, page->len))
        return complain(EXIT_CANNOT_WRITE, "cannot write %s: %s", path, g_strerror(errno));
    return EXIT_SHOWN;
}

static ExitStatus show_certificate(Kernel *k, const Job *job)
{
    const char *name = g_str_equal(job->certificate, "-") ? "standard input" : job->certificate;
    size_t size = 0;
    g_autofree uint8_t *bytes = file_read(job->certificate, &size);
    if (!bytes)
        return complain(EXIT_USAGE, "cannot read %s: %s", name, g_strerror(errno));
    Replay replay;
    if (!certificate_replay(k, bytes, size, &replay))
        return complain(EXIT_INVALID, "%s: invalid: %s", name, k->failure);

    View view = view_open(k, name, replay);
    if (!job->html)
        tree_print(stdout, &view, job->depth, job->formulas);
    const ExitStatus status = job->html ? write_page(&view, job->html) : flush_output();
    view_close(&view);
    return status;
}

static void *run_job(void *data)
{
    Job *job = data;
    Kernel *k = kernel_new();
    if (!k)
        g_error("out of memory");
    job->status = show_certificate(k, job);
    kernel_free(k);
    return NULL;
}

static ExitStatus run_on_kernel_stack(Job *job)
{
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, KERNEL_STACK_BYTES);
    const int error = pthread_create(&thread, &attributes, run_job, job);
    pthread_attr_destroy(&attributes);
    if (error)
        return complain(EXIT_CANNOT_WRITE, "cannot start a thread: %s", g_strerror(error));
    pthread_join(thread, NULL);
    return job->status;
}

int main(int argc, char **argv)
{
    setlocale(LC_CTYPE, "");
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
        return complain(EXIT_USAGE, "%s; see relview --help", error->message);
    if (help || version) {
        fputs(help ? HELP : "relview " RELCERT_VERSION "\n", stdout);
        return flush_output();
    }

    guint64 levels = G_MAXUINT;
    if (!files || g_strv_length(files) != 1)
        return complain(EXIT_USAGE, "name one certificate; see relview --help");
    if (depth && !g_ascii_string_to_unsigned(depth, 10, 0, G_MAXUINT, &levels, NULL))
        return complain(EXIT_USAGE, "--depth needs a number of levels, not '%s'", depth);
    if (html && (depth || formulas))
        return complain(EXIT_USAGE, "--depth and --formulas are for the text tree, not for --html");
    const char *victim = html ? output_victim(html, FILE_OTHER) : NULL;
    if (victim)
        return complain(EXIT_USAGE, "the page would overwrite the %s %s", victim, html);
    return run_on_kernel_stack(
        &(Job){.certificate = files[0], .html = html, .depth = levels, .formulas = formulas});
}
