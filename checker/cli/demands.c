#include "checker/cli/cli.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* A proc without a body is no assumption where it is only linked, so it counts only if a claim rests on it. */
static const Declaration *first_assumption(const Check *check)
{
    for (const Declaration *d = check->kernel->declarations; d; d = d->next)
        if (d->kind == DECLARE_AXIOM || d->kind == DECLARE_HYPOTHESIS)
            return d;
    for (size_t i = 0; i < check->replay.claim_count; i++)
        if (check->replay.claims[i].assumption_count)
            return check->replay.claims[i].assumptions[0];
    return NULL;
}

/* The two texts differ, and each ends in a line break. */
static void refuse_statement(Check *check, const char *actual, const char *pin)
{
    size_t line = 1;
    for (size_t length; *actual && strncmp(actual, pin, length = strcspn(actual, "\n") + 1) == 0; line++) {
        actual += length;
        pin += length;
    }
    const size_t blank =
        (!*actual && *pin == '\n') || (!*pin && *actual == '\n'); /* before a further declaration */
    actual = *actual ? actual + blank : "(the end)";
    pin = *pin ? pin + blank : "(the end)";
    check_refuse(check, VERDICT_INVALID,
                 "it is about another statement: line %zu is '%.*s', but the pin has '%.*s'", line + blank,
                 (int)MIN(strcspn(actual, "\n"), 900), actual, (int)MIN(strcspn(pin, "\n"), 900), pin);
}

void input_replay(const Options *options, const Input *input, Check *check)
{
    if (options->manifest && !input->listed[0]) {
        check_refuse(check, VERDICT_INVALID,
                     input->is_listed
                         ? "missing: the manifest lists it, and it is no *.cert file of the folder"
                         : "added: the manifest does not list it");
        return;
    }
    size_t size = 0;
    uint8_t *bytes = file_read(input->path, &size);
    if (!bytes) {
        check_refuse(check, VERDICT_UNREADABLE, "cannot read it: %s", strerror(errno));
        return;
    }
    check_replay(check, bytes, size);
    free(bytes);
    if (input->is_listed && strcmp(input->listed, check->file_digest) != 0)
        check_refuse(check, VERDICT_INVALID, "changed: it is not the file that the manifest lists");
    if (options->print_manifest &&
        fnmatch("*[\x01-\x1f\x7f]*", path_within(options->paths[0], input->path), 0) != FNM_NOMATCH)
        check_refuse(check, VERDICT_UNREADABLE, "a manifest cannot list a name with a control character");
    if (options->pin && check->replayed && strcmp(options->pin, check->replay.statement) != 0)
        refuse_statement(check, check->replay.statement, options->pin);
    if (options->expected[0] && strcmp(options->expected, check->digest) != 0)
        check_refuse(check, VERDICT_INVALID, "it is about another statement: the digest is %s, not %s",
                     check->digest, options->expected);
    const Declaration *assumed = check->replayed && options->no_assumptions ? first_assumption(check) : NULL;
    if (assumed)
        check_refuse(check, VERDICT_INVALID, "it assumes %s %s, and --no-assumptions was given",
                     declaration_word(assumed), assumed->name->text);
}
