#include "checker/cli/cli.h"

#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

static const struct {
    const char *word, *status, *colour;
} VERDICTS[VERDICT_COUNT] = {
    [VERDICT_UNDECIDED] = {"undecided", "undecided", "\033[1;33m"},
    [VERDICT_UNREADABLE] = {"unreadable", "undecided", "\033[1;31m"},
    [VERDICT_INVALID] = {"invalid", "invalid", "\033[1;31m"},
    [VERDICT_VALID] = {"valid", "valid", "\033[1;32m"},
};

/* The escapes are those of JSON. A byte that is not UTF-8 becomes the replacement character. */
void print_escaped(FILE *out, const char *text)
{
    for (size_t left = strlen(text), size; left > 0; text += size, left -= size) {
        wchar_t letter;
        size = mbrtowc(&letter, text, left, &(mbstate_t){0});
        if (size > left || letter > 0x10ffff) {
            letter = 0xfffd;
            size = 1;
        }
        unsigned code = (unsigned)letter;
        if (code == '"' || code == '\\' || code == '\n')
            fprintf(out, "\\%c", code == '\n' ? 'n' : *text);
        else if ((code >= ' ' && code <= '~') || iswalpha(code))
            fwrite(text, 1, size, out);
        else if (code <= 0xffff)
            fprintf(out, "\\u%04x", code);
        else
            fprintf(out, "\\u%04x\\u%04x", 0xd800 + ((code - 0x10000) >> 10), 0xdc00 + (code & 0x3ff));
    }
}

/* Writes `layout` with each $ replaced by the next argument, escaped. */
static void print(FILE *out, const char *layout, ...)
{
    va_list arguments;
    va_start(arguments, layout);
    for (; *layout; layout++)
        if (*layout == '$')
            print_escaped(out, va_arg(arguments, const char *));
        else
            fputc(*layout, out);
    va_end(arguments);
}

void die(const char *format, ...)
{
    char message[2 * PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    print(stderr, "relcheck: $\n", message);
    _exit(2);
}

static void print_claim(FILE *out, const Claim *claim)
{
    print(out, "  $ $: $\n    rests on $", declaration_word(claim->declaration),
          claim->declaration->name->text, declaration_coverage(claim->declaration),
          claim->assumption_count ? "" : "no axiom and no hypothesis");
    for (size_t i = 0; i < claim->assumption_count; i++) {
        const Declaration *assumed = claim->assumptions[i];
        print(out, "$$ $", i ? ", " : "", declaration_word(assumed), assumed->name->text);
        if (assumed->reads_text)
            print(out, " (a hypothesis: it has no body, and is assumed deterministic and to read $)",
                  assumed->reads_text);
    }
    fputc('\n', out);
}

static void report_text(FILE *out, const char *path, const Check *check, const Options *options)
{
    const char *plain = getenv("NO_COLOR");
    bool colour = isatty(fileno(out)) && !(plain && *plain);
    print(out, "$: ", path);
    fprintf(out, "%s%s%s", colour ? VERDICTS[check->verdict].colour : "", VERDICTS[check->verdict].word,
            colour ? "\033[0m" : "");
    if (check->verdict == VERDICT_VALID) {
        fputs(check->replay.claim_count ? "\n" : "\n  it makes no claim\n", out);
        for (size_t i = 0; i < check->replay.claim_count; i++)
            print_claim(out, &check->replay.claims[i]);
        print(out, "  statement digest: $\n", check->digest);
    } else {
        print(out, ": $\n", check->reason);
    }
    if (!options->stats || !check->replayed)
        return;
    fprintf(out, "  steps: %zu", check->replay.step_count);
    for (Rule rule = RULE_LEMMA; rule < RULE_COUNT; rule++)
        if (check->replay.rule_counts[rule])
            fprintf(out, ", %zu %s", check->replay.rule_counts[rule], rule_name(rule));
    fprintf(out, "\n  lemmas: %zu, %zu quantified, %zu nonlinear; distinct queries: %zu\n",
            check->replay.rule_counts[RULE_LEMMA], check->replay.quantified, check->replay.nonlinear,
            check->query_count);
    fprintf(out, "  seconds: %.3f in the kernel, %.3f in the solver\n", check->kernel_seconds,
            check->solver_seconds);
    for (size_t i = 0; i < options->solver_count; i++)
        print(out, "  solver: $, version $\n", options->solvers[i], options->versions[i].text);
}

static void print_json_claims(FILE *out, const Replay *replay)
{
    fputs(",\"claims\":[", out);
    for (size_t i = 0; i < replay->claim_count; i++) {
        const Claim *claim = &replay->claims[i];
        print(out, "${\"name\":\"$\",\"kind\":\"$\",\"terminates\":$,\"covers\":\"$\",\"assumptions\":[",
              i ? "," : "", claim->declaration->name->text, declaration_word(claim->declaration),
              claim->declaration->clauses.terminates ? "true" : "false",
              declaration_coverage(claim->declaration));
        for (size_t j = 0; j < claim->assumption_count; j++) {
            const Declaration *assumed = claim->assumptions[j];
            print(out, "${\"name\":\"$\",\"kind\":\"$\"", j ? "," : "", assumed->name->text,
                  declaration_word(assumed));
            print(out, assumed->reads_text ? ",\"deterministic\":true,\"reads\":\"$\"}" : "}",
                  assumed->reads_text);
        }
        fputs("]}", out);
    }
    fputc(']', out);
}

static void report_json(FILE *out, const char *path, const Check *check, const Options *options)
{
    print(out, "{\"file\":\"$\",\"status\":\"$\"", path, VERDICTS[check->verdict].status);
    if (check->verdict == VERDICT_VALID)
        print_json_claims(out, &check->replay);
    else
        print(out, ",\"reason\":\"$\"", check->reason);
    if (check->verdict == VERDICT_VALID && options->show)
        print(out, ",\"statement\":\"$\"", check->replay.statement);
    if (check->replayed) {
        print(out, ",\"digest\":\"$\",\"solvers\":[", check->digest);
        for (size_t i = 0; i < options->solver_count; i++)
            print(out, "${\"command\":\"$\",\"version\":\"$\"}", i ? "," : "", options->solvers[i],
                  options->versions[i].text);
        fprintf(out, "],\"seconds\":{\"kernel\":%.6f,\"solver\":%.6f}", check->kernel_seconds,
                check->solver_seconds);
        fprintf(out, ",\"steps\":%zu,\"lemmas\":%zu,\"quantified\":%zu,\"nonlinear\":%zu,\"queries\":%zu",
                check->replay.step_count, check->replay.rule_counts[RULE_LEMMA], check->replay.quantified,
                check->replay.nonlinear, check->query_count);
        for (Rule rule = RULE_LEMMA; options->stats && rule < RULE_COUNT; rule++)
            fprintf(out, "%s\"%s\":%zu%s", rule == RULE_LEMMA ? ",\"rules\":{" : ",", rule_name(rule),
                    check->replay.rule_counts[rule], rule + 1 == RULE_COUNT ? "}" : "");
    }
    fputs("}\n", out);
}

static void report_scripts(const char *folder, const Check *check)
{
    size_t number = 0;
    for (const Query *query = check->queries; query && query->lemma_count; query = query->next) {
        char path[PATH_MAX + 64];
        snprintf(path, sizeof path, "%s/%.16s-%05zu.smt2", folder, check->file_digest, ++number);
        /* Opened to append, so that nothing is lost before it is known to be an earlier script. */
        FILE *file = fopen(path, "a+e");
        const int first = file ? getc(file) : EOF;
        if (first != EOF && first != ';')
            die("a script would overwrite %s, which is another kind of file", path);
        if (!file || !freopen(path, "we", file))
            die("cannot write %s: %s", path, strerror(errno));
        print(file, "; $\n", query->name);
        bool written =
            fprintf(file, "%s; lemmas with this script: %zu\n", query->script, query->lemma_count) >= 0;
        if (fclose(file) != 0 || !written) {
            int error = errno;
            unlink(path);
            die("cannot write %s: %s", path, strerror(error));
        }
    }
}

void report(const Options *options, const char *path, const Check *check)
{
    const bool valid = check->verdict == VERDICT_VALID;
    if (options->export_folder && check->replayed)
        report_scripts(options->export_folder, check);
    if (options->json) {
        report_json(stdout, path, check, options);
    } else if (!options->show && !options->print_manifest) {
        report_text(check->verdict == VERDICT_UNREADABLE ? stderr : stdout, path, check, options);
    } else {
        if (valid && options->show)
            fputs(check->replay.statement, stdout);
        if (valid && options->print_manifest)
            printf("%s  %s\n", check->file_digest, path_within(options->paths[0], path));
        if (!valid || options->stats)
            report_text(stderr, path, check, options);
    }
    if (fflush(stdout) != 0 || ferror(stdout))
        die("cannot write the output: %s", strerror(errno));
}
