/* Memory with one owner. A pool releases all that it holds when it is unreferenced, so nothing leaks when a
 * failed check jumps past the code that allocated it. */
#ifndef RELCERT_POOL_H
#define RELCERT_POOL_H

#include <glib.h>

GPtrArray *pool_new(void);
void *pool_keep(GPtrArray *pool, void *data, GDestroyNotify release);
void *pool_allocate(GPtrArray *pool, size_t bytes); /* zeroed */
GPtrArray *pool_list(GPtrArray *pool);
GArray *pool_array(GPtrArray *pool, size_t element_bytes);
GHashTable *pool_table(GPtrArray *pool); /* keyed by pointer */

#endif
