#include "checker/kernel.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __SANITIZE_ADDRESS__
static const size_t MAX_SMALL_BYTES = 0; /* so that the sanitizer sees each allocation */
#else
static const size_t MAX_SMALL_BYTES = 1024;
#endif

struct Allocation {
    Allocation *previous;
    size_t bytes;
    max_align_t data[];
};

Kernel *kernel_new(void)
{
    Kernel *k = calloc(1, sizeof *k);
    if (k)
        *k = (Kernel){.max_bytes = MAX_KERNEL_BYTES, .max_work = MAX_KERNEL_WORK};
    return k;
}

static void release(Kernel *k, Allocation **list, const Allocation *mark)
{
    while (*list != mark) {
        Allocation *last = *list;
        *list = last->previous;
        k->bytes -= last->bytes;
        free(last);
    }
}

void kernel_free(Kernel *k)
{
    if (!k)
        return;
    release(k, &k->scratch, NULL);
    release(k, &k->lasting, NULL);
    free(k);
}

bool kernel_try(Kernel *k, void (*action)(Kernel *k, void *data), void *data)
{
    jmp_buf here;
    jmp_buf *const outer = k->escape;
    k->escape = &here;
    if (setjmp(here)) {
        k->escape = outer;
        return false;
    }
    action(k, data);
    k->escape = outer;
    return true;
}

void kernel_fail(Kernel *k, const char *format, ...)
{
    char message[sizeof k->failure]; /* an argument may be k->failure itself */
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(k->failure, message, strlen(message) + 1);
    if (!k->escape) {
        (void)fprintf(stderr, "a check failed outside kernel_try: %s\n", message);
        abort();
    }
    longjmp(*k->escape, 1);
}

void kernel_spend(Kernel *k, size_t work)
{
    k->work += work;
    REQUIRE(k, k->work <= k->max_work, "past the limit on work (%llu steps)",
            (unsigned long long)k->max_work);
}

static void *allocate(Kernel *k, Allocation **list, size_t bytes)
{
    REQUIRE(k, bytes <= k->max_bytes && k->bytes + bytes <= k->max_bytes,
            "past the limit on memory (%llu MiB)", (unsigned long long)k->max_bytes >> 20);
    kernel_spend(k, 4 + bytes / 64);
    Allocation *allocation = calloc(1, sizeof *allocation + bytes);
    k->starved |= !allocation;
    REQUIRE(k, allocation, "out of memory");
    allocation->previous = *list;
    allocation->bytes = 2 * sizeof *allocation + bytes; /* malloc keeps a header too */
    k->bytes += allocation->bytes;
    *list = allocation;
    return allocation->data;
}

/* Small things are cut from larger blocks: to get and free each on its own would take longer than the replay. */
void *kernel_allocate(Kernel *k, size_t bytes)
{
    if (bytes >= MAX_SMALL_BYTES)
        return allocate(k, &k->lasting, bytes);
    bytes = (bytes / sizeof(void *) + 1) * sizeof(void *);
    if (bytes > k->spare_bytes) {
        const size_t block = MAX_SMALL_BYTES * 4 + k->bytes / 16 / sizeof(void *) * sizeof(void *);
        k->spare = allocate(k, &k->lasting, block);
        k->spare_bytes = block;
    }
    k->spare_bytes -= bytes;
    k->spare += bytes;
    return k->spare - bytes;
}

void *scratch_allocate(Kernel *k, size_t bytes)
{
    return allocate(k, &k->scratch, bytes);
}

void scratch_release(Kernel *k, const Allocation *mark)
{
    release(k, &k->scratch, mark);
}
