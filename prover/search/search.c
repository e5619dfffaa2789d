#include "prover/search/search.h"

#include <string.h>

static guint key_hash(const void *data)
{
    const Key *key = data;
    guint hash = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(key->part); i++)
        hash = 31 * hash + g_direct_hash(key->part[i]);
    return hash;
}

static gboolean key_equal(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(Key)) == 0;
}

void *memo_get(const Memo *memo, Key key)
{
    return memo->table ? g_hash_table_lookup(memo->table, &key) : NULL;
}

void *memo_put(Search *s, Memo *memo, Key key, const void *value)
{
    if (!memo->table)
        memo->table = pool_keep(s->pool, g_hash_table_new_full(key_hash, key_equal, g_free, NULL),
                                (GDestroyNotify)g_hash_table_unref);
    g_hash_table_insert(memo->table, g_memdup2(&key, sizeof key), (void *)value);
    return (void *)value;
}
