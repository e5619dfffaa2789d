/* Lists, text, hash tables and names, in the kernel's memory and within its limits. */
#include "checker/kernel.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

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

Terms terms_join(Kernel *k, Terms first, Terms second)
{
    Terms all = {0};
    for (size_t i = 0; i < first.count + second.count; i++)
        terms_push(k, &all, i < first.count ? first.items[i] : second.items[i - first.count]);
    return all;
}

bool terms_contain(Kernel *k, Terms terms, const Term *term)
{
    kernel_spend(k, 1 + terms.count / 4);
    FOR_EACH(member, terms)
        if (member == term)
            return true;
    return false;
}

const char *text_append(Kernel *k, Text *text, const char *format, ...)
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
            return text->bytes;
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
