/* A libFuzzer target: all that relcheck does with a certificate, short of asking the solver. */
#include "checker/certificate/replay.h"
#include "checker/smt/script.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void write_scripts(Kernel *k, void *data)
{
    (void)data;
    for (const Lemma *lemma = k->lemmas; lemma; lemma = lemma->next)
        lemma_script(k, &(Text){0}, lemma);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Kernel *k = kernel_new();
    Replay replay;
    k->max_work = 1 << 22; /* limits.py tests the real limit, which takes seconds to reach */
    if (certificate_replay(k, bytes, size, &replay))
        kernel_try(k, write_scripts, NULL);
    kernel_free(k);
    return 0;
}
