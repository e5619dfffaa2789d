#include "prover/front/pool.h"

typedef struct {
    void *data;
    GDestroyNotify release;
} Owned;

static void release_owned(void *entry)
{
    Owned *owned = entry;
    owned->release(owned->data);
    g_free(owned);
}

GPtrArray *pool_new(void)
{
    return g_ptr_array_new_with_free_func(release_owned);
}

void *pool_keep(GPtrArray *pool, void *data, GDestroyNotify release)
{
    Owned *owned = g_new(Owned, 1);
    *owned = (Owned){data, release};
    g_ptr_array_add(pool, owned);
    return data;
}

void *pool_allocate(GPtrArray *pool, size_t bytes)
{
    return pool_keep(pool, g_malloc0(bytes), g_free);
}

GPtrArray *pool_list(GPtrArray *pool)
{
    return pool_keep(pool, g_ptr_array_new(), (GDestroyNotify)g_ptr_array_unref);
}

GArray *pool_array(GPtrArray *pool, size_t element_bytes)
{
    return pool_keep(pool, g_array_new(FALSE, FALSE, (guint)element_bytes), (GDestroyNotify)g_array_unref);
}

GHashTable *pool_table(GPtrArray *pool)
{
    return pool_keep(pool, g_hash_table_new(NULL, NULL), (GDestroyNotify)g_hash_table_unref);
}
