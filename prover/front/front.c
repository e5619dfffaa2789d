#include "prover/front/front.h"

void front_fail(Front *front, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    place_report(front->errors, place, "error", message);
    g_free(message);
    front->reported = true;
    kernel_fail(front->k, "the source is ill formed");
}

bool front_try(Front *front, void (*action)(Kernel *k, void *data), void *data)
{
    const bool passed = kernel_try(front->k, action, data);
    if (!passed && !front->reported)
        place_report(front->errors, front->here, "error", front->k->failure);
    front->reported = false;
    return passed;
}

const char *front_text(Front *front, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return pool_keep(front->pool, text, g_free);
}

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

static void release_list(void *list)
{
    g_ptr_array_unref(list);
}

static void release_array(void *array)
{
    g_array_unref(array);
}

static void release_table(void *table)
{
    g_hash_table_unref(table);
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
    return pool_keep(pool, g_ptr_array_new(), release_list);
}

GArray *pool_array(GPtrArray *pool, size_t element_bytes)
{
    return pool_keep(pool, g_array_new(FALSE, FALSE, (guint)element_bytes), release_array);
}

GHashTable *pool_table(GPtrArray *pool)
{
    return pool_keep(pool, g_hash_table_new(NULL, NULL), release_table);
}
