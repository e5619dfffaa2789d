#include "prover/cli/c_files.h"

#include <errno.h>
#include <json.h>
#include <stdio.h>

#include "checker/smt/smt.h"
#include "prover/support/output.h"

static const double FOLLOW_UP_SECONDS = 10;
static const char REPRODUCER_START[] = "/* A counterexample for ";

static void add_word(GPtrArray *words, const char *word)
{
    g_ptr_array_add(words, g_strdup(word));
}

/* Ends a command line with the two options, the files and clang's flags. */
static void add_rest(GPtrArray *words, const Arguments *arguments, bool if_both_return, bool opens_helpers)
{
    const char *const paths[] = {arguments->old_source, arguments->source};
    if (if_both_return)
        add_word(words, "--if-both-return");
    if (opens_helpers)
        add_word(words, "--open-helpers");
    for (int i = paths[0] == paths[1]; i < 2; i++)
        g_ptr_array_add(words, g_strconcat(*paths[i] == '-' ? "./" : "", paths[i], NULL));
    add_word(words, "--");
    EACH(const char, flag, arguments->clang_flags)
        add_word(words, flag);
}

ExitStatus c_load(const Arguments *arguments, const Translation **translation)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) errors = g_string_new(NULL);
    g_autoptr(GString) shown = g_string_new(NULL);
    bool is_broken = false;
    add_word(words, "--json");
    EACH(const char, word, arguments->claim_words)
        add_word(words, word);
    if (arguments->run)
        g_ptr_array_add(words, g_strconcat("--run=", arguments->run, NULL));
    add_rest(words, arguments, arguments->if_both_return, arguments->opens_helpers);
    *translation = translation_load((const char *[]){arguments->old_source, arguments->source}, words, errors,
                                    &is_broken);
    text_append_harmless(shown, errors->str, true);
    if (is_broken)
        return complain(EXIT_BROKEN, "relimport, which reads C, is missing or has crashed: %s",
                        g_strchomp(shown->str));
    fputs(shown->str, stderr);
    return *translation ? EXIT_DONE : EXIT_BAD_INPUT;
}

static ExitStatus refusal_status(const Translation *translation)
{
    EACH(const CClaim, claim, translation->claims)
        if (claim->refusals->len == 0)
            return EXIT_REFUSED;
    return EXIT_BAD_INPUT;
}

void c_describe_refusal(GString *out, const CClaim *claim)
{
    EACH(const Item, refusal, claim->refusals) {
        g_autofree char *message = g_strdup_printf("%s is refused, since this is not modelled: %s",
                                                   claim->function->text, refusal->text);
        place_report(out, refusal->place, "error", message);
    }
}

ExitStatus c_report_refusals(const Translation *translation)
{
    g_autoptr(GString) report = g_string_new(NULL);
    for (guint i = 0; translation && i < translation->claims->len; i++)
        c_describe_refusal(report, translation->claims->pdata[i]);
    fputs(report->str, stderr);
    return translation && report->len ? refusal_status(translation) : EXIT_DONE;
}

void c_warn(const Translation *translation, void (*warning)(void *data, Place place, const char *message))
{
    EACH(const Item, item, translation->warnings)
        warning(NULL, item->place, item->text);
    EACH(const CClaim, claim, translation->claims) {
        EACH(const Item, item, claim->warnings)
            warning(NULL, item->place, item->text);
        if (claim->theorem && !claim_has_input(claim))
            warning(NULL, claim->function->place,
                    "no input was found on which the old version returns without undefined behaviour; if "
                    "there is none, the claim says nothing");
    }
}

char *c_report(const char *report)
{
    static const char *const rewrites[][2] = {
        {"value fits its type", "no undefined behaviour"},
        {"error: theorem (?=\\S+ is not proved)", "error: "},
        {",? own'(check|zeros[\\w']*) = [^,\\n]*", ""},
        {"(?m)^  hint: .*", "  hint: if it is true, a `//@ invariant ...;` or `//@ requires ...;` comment "
                            "may supply what is missing"}};
    char *text = g_strndup(report, strcspn(report, (char[]){REPRODUCER_MARK, '\0'}));
    for (size_t i = 0; i < G_N_ELEMENTS(rewrites); i++) {
        g_autoptr(GRegex) pattern = g_regex_new(rewrites[i][0], G_REGEX_RAW, 0, NULL);
        g_autofree char *before = text;
        text = g_regex_replace_literal(pattern, before, -1, 0, rewrites[i][1], 0, NULL);
    }
    return text;
}

const char *c_meaning(const Arguments *arguments)
{
    if (arguments->is_timing)
        return "in the source, no branch, address or division depends on the secrets; a compiler may change "
               "that";
    return arguments->if_both_return
               ? "the versions agree when both return without undefined behaviour"
               : "where the old version returns without undefined behaviour, the new one does the same";
}

GPtrArray *c_assumptions(const CClaim *claim, const Arguments *arguments)
{
    GPtrArray *sentences = g_ptr_array_new();
    g_ptr_array_add(sentences, "the target is x86-64 Linux");
    g_ptr_array_add(sentences, "no object is accessed as two types, signedness aside");
    if (arguments->is_timing)
        g_ptr_array_add(sentences, "neither run has undefined behaviour");
    EACH(const Item, item, claim->assumptions)
        g_ptr_array_add(sentences, (void *)item->text);
    return sentences;
}

/* Only an earlier reproducer is overwritten, since any other C file may be the user's work. */
ExitStatus c_check_reproducer(const Arguments *arguments)
{
    const char *path = arguments->reproducer;
    g_autofree char *contents = NULL;
    if (g_str_equal(path, "-") || g_str_equal(path, arguments->output))
        return complain(EXIT_BAD_INPUT, "--reproduce needs a file of its own");
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR) && g_file_get_contents(path, &contents, NULL, NULL) &&
        *contents && !g_str_has_prefix(contents, REPRODUCER_START))
        return complain(EXIT_BAD_INPUT, "the reproducer would overwrite %s, which is not one", path);
    return output_is_possible(path) ? EXIT_DONE
                                    : complain(EXIT_BROKEN, "cannot write %s: %s", path, g_strerror(errno));
}

/* Runs relprove on a variant of the claim. Returns its line of JSON, or NULL. */
static json_object *try_variant(const CClaim *claim, const Arguments *arguments, bool if_both_return,
                                bool opens_helpers, const char *reproducer, double deadline)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *out = NULL, *errors = NULL;
    const double seconds = MIN(deadline - clock_now() - 0.2, FOLLOW_UP_SECONDS);
    if (seconds < 0.2)
        return NULL;
    add_word(words, "--json");
    add_word(words, "--output=/dev/null");
    g_ptr_array_add(words, g_strdup_printf("--timeout=%.1f", seconds));
    g_ptr_array_add(words, g_strdup_printf("--jobs=%zu", arguments->jobs));
    g_ptr_array_add(words, g_strdup_printf("--function=%s=%s", claim->old_name, claim->function->text));
    if (reproducer)
        g_ptr_array_add(words, g_strconcat("--reproduce=", reproducer, NULL));
    add_rest(words, arguments, if_both_return, opens_helpers);
    sibling_run("relprove", words, &out, &errors);
    return out ? json_tokener_parse(out) : NULL;
}

static const char *field_of(json_object *line, const char *key)
{
    const char *text = line ? json_object_get_string(json_object_object_get(line, key)) : NULL;
    return text ? text : "";
}

/* A counterexample cannot rest on a helper that has no body for its size alone, so it is sought with all bodies. */
static bool open_helpers(Results *results, Result *result, const Arguments *arguments, const char *reproducer,
                         double deadline)
{
    json_object *line =
        try_variant(result->c, arguments, arguments->if_both_return, true, reproducer, deadline);
    const bool is_refuted = g_str_equal(field_of(line, "status"), "refuted");
    if (is_refuted) {
        Outcome outcome = result->outcome;
        results_record(results, (Outcome){outcome.name, outcome.kind, outcome.place, STATUS_REFUTED,
                                          .report = field_of(line, "report")});
        result->remark = *field_of(line, "remark") ? g_intern_string(field_of(line, "remark")) : NULL;
        fputs(result->outcome.report, stderr);
    } else if (g_str_equal(field_of(line, "status"), "proved")) {
        result->remark = "it is proved with --open-helpers";
    }
    json_object_put(line);
    return is_refuted;
}

/* Says whether the weaker claim holds. */
static void weaken(Result *result, const Arguments *arguments, double deadline)
{
    json_object *line = result->both_return ? NULL
                                            : try_variant(result->c, arguments, true,
                                                          arguments->opens_helpers, NULL, deadline);
    if (result->both_return || g_str_equal(field_of(line, "status"), "refuted"))
        result->remark = "the versions can differ even when both return, so --if-both-return fails too";
    else if (g_str_equal(field_of(line, "status"), "proved"))
        result->remark = "the versions do agree when both return: --if-both-return proves that";
    else
        result->remark = "whether the versions agree when both return is not known";
    json_object_put(line);
}

ExitStatus c_follow_up(Results *results, const Arguments *arguments, double seconds)
{
    const double deadline = clock_now() + seconds;
    const char *reproducer = arguments->reproducer; /* until it is written */
    bool has_large_helper = false;
    EACH(const Item, external, results->translation->externals)
        has_large_helper |= external->is_large;
    for (Result *result = results_first(results); result->outcome.name; result++) {
        if (!result->c || !result->c->theorem || result->outcome.status == STATUS_PROVED)
            continue;
        if (result->outcome.status == STATUS_UNKNOWN && has_large_helper &&
            open_helpers(results, result, arguments, reproducer, deadline))
            reproducer = NULL;
        if (result->reproducer && reproducer) {
            if (!output_write(reproducer, result->reproducer, strlen(result->reproducer)))
                return complain(EXIT_BROKEN, "cannot write %s: %s", reproducer, g_strerror(errno));
            reproducer = NULL;
        }
        if (!result->remark && !arguments->if_both_return && !arguments->is_timing)
            weaken(result, arguments, deadline);
    }
    return refusal_status(results->translation);
}
