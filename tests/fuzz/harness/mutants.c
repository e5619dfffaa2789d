/* Checks changed certificates. One that is accepted must have its old statement, or one that cannot be refuted. */
#include <glib/gstdio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "checker/certificate/certificate.h"
#include "tests/fuzz/harness/harness.h"
#include "tests/fuzz/harness/mutate.h"

typedef enum { REFUSED, UNCONFIRMED, KNOWN, SURVIVED, REFUTED, FATES } Fate;

typedef struct {
    Solver solver;
    GHashTable *answers;    /* by script: whether the solver confirms it */
    GHashTable *statements; /* that have been accepted */
    GHashTable *seen;       /* the digests of the certificates so far */
    bool confirmed;
} Referee;

static void confirm_lemmas(Kernel *k, void *data)
{
    Referee *r = data;
    for (const Lemma *lemma = k->lemmas; lemma; lemma = lemma->next) {
        Text script = {0};
        void *answer = NULL;
        lemma_script(k, &script, lemma);
        if (!g_hash_table_lookup_extended(r->answers, script.bytes, NULL, &answer)) {
            answer = solver_ask(&r->solver, script.bytes).answer == ANSWER_UNSAT ? r : NULL;
            g_hash_table_insert(r->answers, g_strdup(script.bytes), answer);
        }
        if (!answer)
            return;
    }
    r->confirmed = true;
}

static bool statement_survives(const char *statement)
{
    g_autofree char *path = NULL;
    const int file = g_file_open_tmp("mutant-XXXXXX.rel", &path, NULL);
    if (file < 0 || write(file, statement, strlen(statement)) != (ssize_t)strlen(statement) ||
        close(file) != 0)
        g_error("cannot write a temporary file");
    const bool survives = claims_survive(path);
    g_unlink(path);
    if (!survives)
        printf("UNSOUND: that is this statement, whose certificate was accepted:\n%s", statement);
    return survives;
}

static Fate fate_of(Referee *r, const uint8_t *bytes, size_t size, bool is_original)
{
    Kernel *k = kernel_new();
    Replay replay;
    Fate fate = REFUSED;
    r->confirmed = false;
    if (certificate_replay(k, bytes, size, &replay) && kernel_try(k, confirm_lemmas, r))
        fate = r->confirmed ? KNOWN : UNCONFIRMED;
    if (fate == KNOWN && !g_hash_table_contains(r->statements, replay.statement)) {
        if (!is_original)
            fate = statement_survives(replay.statement) ? SURVIVED : REFUTED;
        g_hash_table_add(r->statements, g_strdup(replay.statement));
    }
    kernel_free(k);
    return fate;
}

static bool is_new(Referee *r, const uint8_t *bytes, size_t size)
{
    return g_hash_table_add(r->seen, g_compute_checksum_for_data(G_CHECKSUM_MD5, bytes, size));
}

/* Each mutant differs from the original and from all others, in one field or two. */
static void try_mutants(Referee *r, GRand *random, GBytes *original, unsigned count, unsigned *fates)
{
    for (unsigned done = 0; done < count && !fates[REFUTED];) {
        Relcert__Certificate *certificate =
            relcert__certificate__unpack(NULL, g_bytes_get_size(original), g_bytes_get_data(original, NULL));
        for (int changes = 1 + (g_rand_int(random) % 5 == 0); changes > 0; changes--)
            certificate_mutate(certificate, random);
        g_autofree uint8_t *bytes = g_malloc(relcert__certificate__get_packed_size(certificate));
        const size_t size = relcert__certificate__pack(certificate, bytes);
        relcert__certificate__free_unpacked(certificate, NULL);
        if (is_new(r, bytes, size)) {
            fates[fate_of(r, bytes, size, false)]++;
            done++;
        }
    }
}

bool test_mutants(const Campaign *campaign)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(campaign->seed);
    g_autoptr(GHashTable) answers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) statements = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Referee r = {.solver = {.command = "cvc5"}, .answers = answers, .statements = statements, .seen = seen};
    const unsigned files = g_strv_length((char **)campaign->files);
    unsigned fates[FATES] = {0}, total = 0;
    for (unsigned i = 0; i < files && !fates[REFUTED]; i++) {
        char *bytes = NULL;
        size_t size = 0;
        r.solver.seconds = DEFAULT_SOLVER_SECONDS;
        if (!g_file_get_contents(campaign->files[i], &bytes, &size, NULL) ||
            fate_of(&r, (uint8_t *)bytes, size, true) != KNOWN)
            g_error("%s is no valid certificate", campaign->files[i]);
        g_autoptr(GBytes) original = g_bytes_new_take(bytes, size);
        is_new(&r, (uint8_t *)bytes, size);
        r.solver.seconds = 2;
        try_mutants(&r, random, original, (campaign->count + i) / files, fates);
    }
    solver_stop(&r.solver);
    for (Fate fate = REFUSED; fate < FATES; fate++)
        total += fates[fate];
    printf("%u mutants\n%u refused by the kernel\n%u with a lemma that is not confirmed\n"
           "%u accepted with a statement met before\n%u accepted with a new statement that survives\n",
           total, fates[REFUSED], fates[UNCONFIRMED], fates[KNOWN], fates[SURVIVED]);
    return !fates[REFUTED];
}
