/* Memory and text. relimport runs once and briefly, so all that it allocates lasts until it exits. */
#ifndef RELCERT_IMPORT_TEXT_H
#define RELCERT_IMPORT_TEXT_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Holds any value of a C integer type, and their sums. */
typedef __int128 Wide;

/* A place in the C source. */
typedef struct {
    const char *file; /* NULL for none */
    unsigned line, column;
} Spot;

/* A warning, or the reason for a refusal. */
typedef struct {
    Spot spot;
    const char *text;
} Remark;

#define EACH(Item, item, list)                                                                               \
    for (Item **item##_at = (Item **)(list)->pdata, *item = NULL;                                            \
         item##_at && item##_at < (Item **)(list)->pdata + (list)->len && (item = *item##_at); item##_at++)
#define NEW(Item, ...) ((Item *)keep_copy(&(Item){__VA_ARGS__}, sizeof(Item)))

void *keep_copy(const void *bytes, size_t size);
const char *text(const char *format, ...) G_GNUC_PRINTF(1, 2);
const char *decimal(Wide number);
const char *joined(const GPtrArray *texts, const char *separator);
/* Whether `word` is one of the `words`, which spaces separate. */
bool is_among(const char *word, const char *words);
/* Whether .rel text has this whole name. */
bool mentions(const char *code, const char *name);

GPtrArray *list_new(void);
void list_add(GPtrArray *list, const void *item);

/* From texts to pointers other than NULL, in alphabetical order, so that no output depends on an address. */
typedef GTree Table;
Table *table_new(void);
void *table_get(const Table *table, const char *key);
void table_set(Table *table, const char *key, const void *value);
/* Uses a table as a set. */
void table_add(Table *table, const char *key);
void table_merge(Table *into, const Table *from);
GPtrArray *table_values(const Table *table);

#endif
