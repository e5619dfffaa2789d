/* A libFuzzer target: all that relcheck does with a certificate, short of asking the solver. */
#include "checker/certificate/certificate.h"
#include "tests/fuzz/harness/mutate.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t max_size, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t max_size);

/* Most changes to the bytes get no further than the decoder, so one change in four is to the structure. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t max_size, unsigned seed)
{
    Relcert__Certificate *certificate = seed % 4 ? NULL : relcert__certificate__unpack(NULL, size, bytes);
    size_t packed = 0;
    if (certificate && certificate_is_mutable(certificate)) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        certificate_mutate(certificate, random);
        if (relcert__certificate__get_packed_size(certificate) <= max_size)
            packed = relcert__certificate__pack(certificate, bytes);
    }
    relcert__certificate__free_unpacked(certificate, NULL);
    return packed ? packed : LLVMFuzzerMutate(bytes, size, max_size);
}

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
