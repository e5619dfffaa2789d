#include "checker/kernel.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "checker/bounds.h"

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

static void *enlarged(Kernel *k, const void *old, size_t used, size_t bytes)
{
    void *larger = scratch_allocate(k, bytes);
    return used ? memcpy(larger, old, used) : larger;
}

void terms_push(Kernel *k, Terms *terms, const Term *term)
{
    if (terms->count >= terms->capacity) {
        terms->capacity = 2 * terms->count + 4;
        terms->items =
            enlarged(k, terms->items, terms->count * sizeof(Term *), terms->capacity * sizeof(Term *));
    }
    terms->items[terms->count++] = term;
}

void text_append(Kernel *k, Text *text, const char *format, ...)
{
    for (;;) {
        const size_t room = text->capacity - text->length;
        va_list arguments;
        va_start(arguments, format);
        const int added = vsnprintf(room ? text->bytes + text->length : NULL, room, format, arguments);
        va_end(arguments);
        kernel_spend(k, 8 + (size_t)added / 16);
        REQUIRE(k, added >= 0 && text->length + (size_t)added <= MAX_TEXT_BYTES,
                "past the limit on text (%d MiB)", MAX_TEXT_BYTES >> 20);
        if ((size_t)added < room) {
            text->length += (size_t)added;
            return;
        }
        text->capacity = 2 * (text->length + (size_t)added) + 64;
        text->bytes = enlarged(k, text->bytes, text->length, text->capacity);
    }
}

Interned *table_bucket(const Table *table, uint32_t hash)
{
    return table->size ? table->buckets[hash % table->size] : NULL;
}

static void link_into(Table *table, Interned *entry)
{
    Interned **bucket = &table->buckets[entry->hash % table->size];
    entry->next = *bucket;
    *bucket = entry;
}

void table_add(Kernel *k, Table *table, Interned *entry)
{
    if (table->count == table->size) {
        Table larger = {.size = 2 * table->size + 255, .count = table->count};
        larger.buckets = kernel_allocate(k, larger.size * sizeof(Interned *));
        for (size_t i = 0; i < table->size; i++)
            for (Interned *moved = table->buckets[i], *next; moved; moved = next) {
                next = moved->next;
                link_into(&larger, moved);
            }
        *table = larger;
    }
    link_into(table, entry);
    table->count++;
}

uint32_t hash_mix(uint32_t hash, uint32_t value)
{
    hash = (hash ^ value) * 0x9E3779B1U;
    return hash ^ (hash >> 15);
}

Name *name_intern(Kernel *k, const char *text)
{
    const size_t length = strlen(text);
    REQUIRE(k, length <= MAX_NAME_BYTES, "a name or numeral is longer than %d bytes", MAX_NAME_BYTES);
    uint32_t hash = 1;
    for (size_t i = 0; i < length; i++)
        hash = hash_mix(hash, (unsigned char)text[i]);
    kernel_spend(k, length);
    for (Interned *entry = table_bucket(&k->names, hash); entry; entry = entry->next) {
        kernel_spend(k, 4 + length / 16);
        if (name_is((Name *)entry, text))
            return (Name *)entry;
    }
    Name *name = kernel_allocate(k, sizeof *name + length + 1);
    name->link.hash = hash;
    memcpy(name->text, text, length + 1);
    table_add(k, &k->names, &name->link);
    return name;
}

bool name_is(const Name *name, const char *text)
{
    return strcmp(name->text, text) == 0;
}
