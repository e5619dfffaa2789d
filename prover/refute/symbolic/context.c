/* The Z3 context, with the program's datatypes declared in it, and the limits on a query. */
#include "prover/refute/symbolic/symbolic.h"

enum { MAX_ENCODING_WORK = 60000, MAX_ENCODING_NESTING = 1000 };

/* Each datatype's symbols carry numbers, so that no user's name means anything to Z3. */
static Z3_symbol symbol(Symbolic *s, char kind, size_t first, size_t second)
{
    g_autofree char *text = g_strdup_printf("%c%zu_%zu", kind, first, second);
    return Z3_mk_string_symbol(s->z, text);
}

static Z3_constructor declare_constructor(Symbolic *s, const Declaration *c, const unsigned *places)
{
    const size_t count = c->parameters.count;
    Z3_symbol *names = ARENA_NEW(&s->arena, Z3_symbol, count);
    Z3_sort *sorts = ARENA_NEW(&s->arena, Z3_sort, count);
    unsigned *references = ARENA_NEW(&s->arena, unsigned, count);
    for (size_t i = 0; i < count; i++) {
        const Type *type = c->parameters.items[i]->type;
        names[i] = symbol(s, 's', c->index, i);
        sorts[i] = type->kind == TYPE_DATA ? NULL : sym_sort(s, type);
        references[i] = type->kind == TYPE_DATA ? places[type->declaration->index] : 0;
    }
    return Z3_mk_constructor(s->z, symbol(s, 'c', c->index, 0), symbol(s, 't', c->index, 0), (unsigned)count,
                             names, sorts, references);
}

static void declare_datatypes(Symbolic *s)
{
    const size_t size = s->m->program->units->len;
    unsigned count = 0, *places = ARENA_NEW(&s->arena, unsigned, size);
    Z3_symbol *names = ARENA_NEW(&s->arena, Z3_symbol, size);
    Z3_sort *sorts = ARENA_NEW(&s->arena, Z3_sort, size);
    Z3_constructor *made = ARENA_NEW(&s->arena, Z3_constructor, size);
    Z3_constructor_list *lists = ARENA_NEW(&s->arena, Z3_constructor_list, size);
    s->datatypes = ARENA_NEW(&s->arena, Z3_sort, size);
    s->constructors = ARENA_NEW(&s->arena, Constructor, size);
    for (const Declaration *d = NULL; next_declaration(s->m, DECLARE_DATATYPE, &d);)
        places[d->index] = count++;
    for (const Declaration *d = NULL; next_declaration(s->m, DECLARE_DATATYPE, &d);) {
        unsigned own = 0;
        for (const Declaration *c = constructor_after(d->type, NULL); c;
             c = constructor_after(d->type, c), own++)
            made[c->index] = declare_constructor(s, c, places);
        names[places[d->index]] = symbol(s, 'd', d->index, 0);
        lists[places[d->index]] = Z3_mk_constructor_list(s->z, own, &made[d->index + 1]);
    }
    if (count > 0)
        Z3_mk_datatypes(s->z, count, names, sorts, lists);
    for (const Declaration *d = NULL; next_declaration(s->m, DECLARE_DATATYPE, &d);) {
        s->datatypes[d->index] = sorts[places[d->index]];
        Z3_del_constructor_list(s->z, lists[places[d->index]]);
    }
    for (const Declaration *d = NULL; next_declaration(s->m, DECLARE_CONSTRUCTOR, &d);) {
        Constructor *c = &s->constructors[d->index];
        c->select = ARENA_NEW(&s->arena, Z3_func_decl, d->parameters.count);
        Z3_query_constructor(s->z, made[d->index], (unsigned)d->parameters.count, &c->make, &c->test,
                             c->select);
        Z3_del_constructor(s->z, made[d->index]);
    }
}

void symbolic_init(Symbolic *s, Machine *m)
{
    Z3_config config = Z3_mk_config();
    *s = (Symbolic){.m = m, .z = Z3_mk_context(config)};
    Z3_del_config(config);
    /* Reaching a resource limit can be reported as an error, which must not end the process. */
    Z3_set_error_handler(s->z, NULL);
    s->yes = Z3_mk_true(s->z);
    s->no = Z3_mk_false(s->z);
    s->integer = Z3_mk_int_sort(s->z);
    s->bits = Z3_mk_bv_sort(s->z, REGION_BITS);
    s->growths = g_hash_table_new(NULL, NULL);
    s->applications = g_array_new(FALSE, FALSE, sizeof(Application));
    s->invocations = g_array_new(FALSE, FALSE, sizeof(Invocation));
    FOR_SIDES(side)
        s->heaps[side].initial = g_ptr_array_new();
    declare_datatypes(s);
}

void symbolic_clear(Symbolic *s)
{
    FOR_SIDES(side)
        g_ptr_array_unref(s->heaps[side].initial);
    g_hash_table_unref(s->growths);
    g_array_unref(s->applications);
    g_array_unref(s->invocations);
    arena_release(&s->arena, (Arena){0});
    Z3_del_context(s->z);
}

Z3_solver sym_solver(Symbolic *s, unsigned rlimit)
{
    Z3_context z = s->z;
    Z3_solver solver = Z3_mk_simple_solver(z);
    Z3_solver_inc_ref(z, solver);
    Z3_params params = Z3_mk_params(z);
    Z3_params_inc_ref(z, params);
    Z3_params_set_uint(z, params, Z3_mk_string_symbol(z, "rlimit"), rlimit);
    Z3_params_set_bool(z, params, Z3_mk_string_symbol(z, "ctrl_c"), false);
    /* The newer arithmetic solver can work on products for minutes without counting it. */
    Z3_params_set_uint(z, params, Z3_mk_string_symbol(z, "arith.solver"), 2);
    Z3_solver_set_params(z, solver, params);
    Z3_params_dec_ref(z, params);
    return solver;
}

bool symbolic_spend(Symbolic *s, uint64_t work)
{
    s->work += work;
    s->too_large |= s->work > MAX_ENCODING_WORK || s->nesting > MAX_ENCODING_NESTING;
    return !s->too_large;
}
