#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "checker/kernel.h"
#include "prover/refute/refute.h"
#include "tests/fuzz/harness/harness.h"

enum { EXIT_CANNOT_RUN = 2 };

Program *load_or_exit(const char *path)
{
    g_autoptr(GString) errors = g_string_new(NULL);
    Program *program = program_load(path, errors);
    if (!program) {
        fputs(errors->str, stderr);
        exit(EXIT_CANNOT_RUN);
    }
    return program;
}

bool claims_survive(const char *path)
{
    Program *program = load_or_exit(path);
    g_autoptr(GString) report = g_string_new(NULL);
    for (const Declaration *d = program->kernel->declarations; d; d = d->next)
        if (declaration_is_claim(d))
            refute_claim(program, program_unit(program, d), REFUTE_THOROUGH, report);
    program_free(program);
    fputs(report->str, stdout);
    return report->len == 0;
}

static void *run(void *data)
{
    static const struct {
        const char *name;
        bool (*test)(const Campaign *campaign);
        bool takes_files;
    } tests[] = {{"derivations", test_derivations, true},
                 {"scripts", test_scripts, true},
                 {"meanings", test_meanings, true},
                 {"statements", test_statements, false},
                 {"bits", test_bits, false},
                 {"mutants", test_mutants, true}};
    char **words = data;
    const guint count = g_strv_length(words);
    if (count == 2 && strcmp(words[0], "survive") == 0)
        exit(!claims_survive(words[1]));
    for (size_t i = 0; count >= 3 && i < G_N_ELEMENTS(tests); i++)
        if (strcmp(words[0], tests[i].name) == 0 && (count > 3) == tests[i].takes_files)
            exit(!tests[i].test(
                &(Campaign){strtoul(words[1], NULL, 10), strtoul(words[2], NULL, 10), words + 3}));
    fputs("usage: harness derivations|scripts|meanings SEED COUNT world.rel\n"
          "       harness statements|bits SEED COUNT\n"
          "       harness mutants SEED COUNT FILE.cert...\n"
          "       harness survive FILE.rel\n",
          stderr);
    return NULL;
}

int main(int argc, char **argv)
{
    (void)argc;
    pthread_t worker;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, KERNEL_STACK_BYTES);
    if (pthread_create(&worker, &attributes, run, argv + 1) == 0)
        pthread_join(worker, NULL);
    return EXIT_CANNOT_RUN;
}
