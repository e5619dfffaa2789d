#include "prover/import/text.h"

void *keep_copy(const void *bytes, size_t size)
{
    return g_memdup2(bytes, size);
}

const char *text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *result = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return result;
}

const char *decimal(Wide number)
{
    if (number < 0)
        return text("-%s", decimal(-number));
    if (number > UINT64_MAX)
        return text("%s%d", decimal(number / 10), (int)(number % 10));
    return text("%" G_GUINT64_FORMAT, (uint64_t)number);
}

const char *joined(const GPtrArray *texts, const char *separator)
{
    GString *out = g_string_new(NULL);
    for (guint i = 0; i < texts->len; i++)
        g_string_append(g_string_append(out, i ? separator : ""), texts->pdata[i]);
    return g_string_free(out, FALSE);
}

static bool is_name_character(char c)
{
    return g_ascii_isalnum(c) || c == '_' || c == '\'';
}

bool mentions(const char *code, const char *name)
{
    for (const char *at = code; *name && (at = strstr(at, name)); at++)
        if ((at == code || !is_name_character(at[-1])) && !is_name_character(at[strlen(name)]))
            return true;
    return false;
}

bool is_among(const char *word, const char *words)
{
    return !strchr(word, ' ') && mentions(words, word);
}

GPtrArray *list_new(void)
{
    return g_ptr_array_new();
}

void list_add(GPtrArray *list, const void *item)
{
    g_ptr_array_add(list, (void *)item);
}

static int compare_keys(const void *a, const void *b)
{
    return strcmp(a, b);
}

Table *table_new(void)
{
    return g_tree_new(compare_keys);
}

void *table_get(const Table *table, const char *key)
{
    return g_tree_lookup((Table *)table, key);
}

void table_set(Table *table, const char *key, const void *value)
{
    g_tree_insert(table, (void *)key, (void *)value);
}

void table_add(Table *table, const char *key)
{
    table_set(table, key, key);
}

void table_merge(Table *into, const Table *from)
{
    for (GTreeNode *node = g_tree_node_first((Table *)from); node && into != from;
         node = g_tree_node_next(node))
        g_tree_insert(into, g_tree_node_key(node), g_tree_node_value(node));
}

GPtrArray *table_values(const Table *table)
{
    GPtrArray *values = list_new();
    for (GTreeNode *node = g_tree_node_first((Table *)table); node; node = g_tree_node_next(node))
        list_add(values, g_tree_node_value(node));
    return values;
}
