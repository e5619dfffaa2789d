#include "checker/cli/cli.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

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

static bool has_control(const char *text)
{
    while ((unsigned char)*text >= ' ' && *text != '\x7f')
        text++;
    return *text;
}

void input_replay(const Options *options, const Input *input, Check *check)
{
    if (options->manifest && (!input->listed || !input->listed[0])) {
        check_refuse(check, VERDICT_INVALID,
                     input->listed ? "missing: the manifest lists it"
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
    if (input->listed && strcmp(input->listed, check->file_digest) != 0)
        check_refuse(check, VERDICT_INVALID, "changed: it is not the file that the manifest lists");
    if (options->print_manifest && has_control(path_within(options->paths[0], input->path)))
        check_refuse(check, VERDICT_UNREADABLE, "a manifest cannot list a name with a control character");
    if (options->expected[0] && strcmp(options->expected, check->digest) != 0)
        check_refuse(check, VERDICT_INVALID, "it is about another statement: the digest is %s, not %s",
                     check->digest, options->expected);
    const Declaration *assumed = check->replayed && options->no_assumptions ? first_assumption(check) : NULL;
    if (assumed)
        check_refuse(check, VERDICT_INVALID, "it assumes %s %s, and --no-assumptions was given",
                     declaration_word(assumed), assumed->name->text);
}
