#include "prover/support/z3_plain.h"

#include "prover/operators/value.h"

/* Datatypes that are declared at once, since they may be mutually recursive. */
typedef struct {
    Z3_context z3;
    GHashTable *sorts;
    GPtrArray *types;
    unsigned symbols;
} Group;

static Z3_symbol symbol_new(Group *group)
{
    char name[32];
    g_snprintf(name, sizeof name, "d%u_%u", g_hash_table_size(group->sorts), group->symbols++);
    return Z3_mk_string_symbol(group->z3, name);
}

/* The group gains the datatypes that it holds and that Z3 does not know. */
static Z3_constructor constructor_new(Group *group, Terms selectors)
{
    g_autofree Z3_symbol *names = g_new0(Z3_symbol, selectors.count + 1);
    g_autofree Z3_sort *sorts = g_new0(Z3_sort, selectors.count + 1);
    g_autofree unsigned *places = g_new0(unsigned, selectors.count + 1);
    for (size_t i = 0; i < selectors.count; i++) {
        const Type *type = selectors.items[i]->type;
        names[i] = symbol_new(group);
        if (type->kind != TYPE_DATA || g_hash_table_contains(group->sorts, type)) {
            sorts[i] = z3_plain_sort(group->z3, group->sorts, type);
        } else if (!g_ptr_array_find(group->types, type, &places[i])) {
            places[i] = group->types->len;
            g_ptr_array_add(group->types, (void *)type);
        }
    }
    Z3_symbol name = symbol_new(group);
    return Z3_mk_constructor(group->z3, name, symbol_new(group), (unsigned)selectors.count, names, sorts,
                             places);
}

static void declare(Z3_context z3, GHashTable *sorts, const Type *datatype)
{
    g_autoptr(GPtrArray) types = g_ptr_array_new(), names = g_ptr_array_new();
    g_autoptr(GPtrArray) constructors = g_ptr_array_new(), lists = g_ptr_array_new();
    Group group = {z3, sorts, types, 0};
    g_ptr_array_add(types, (void *)datatype);
    for (unsigned i = 0; i < types->len; i++) {
        const unsigned first = constructors->len;
        for (const Declaration *c = NULL; (c = constructor_after(types->pdata[i], c));)
            g_ptr_array_add(constructors, constructor_new(&group, c->parameters));
        g_ptr_array_add(names, symbol_new(&group));
        g_ptr_array_add(lists, Z3_mk_constructor_list(z3, constructors->len - first,
                                                      (Z3_constructor *)constructors->pdata + first));
    }
    g_autofree Z3_sort *made = g_new0(Z3_sort, types->len);
    Z3_mk_datatypes(z3, types->len, (Z3_symbol *)names->pdata, made, (Z3_constructor_list *)lists->pdata);
    for (unsigned i = 0; i < types->len; i++) {
        g_hash_table_insert(sorts, types->pdata[i], made[i]);
        Z3_del_constructor_list(z3, lists->pdata[i]);
    }
    for (unsigned i = 0; i < constructors->len; i++)
        Z3_del_constructor(z3, constructors->pdata[i]);
}

Z3_sort z3_plain_sort(Z3_context z3, GHashTable *sorts, const Type *type)
{
    Z3_sort integer = g_hash_table_lookup(sorts, NULL);
    integer = integer ? integer : Z3_mk_int_sort(z3);
    if (type->kind == TYPE_TABLE)
        return Z3_mk_array_sort(z3, integer, z3_plain_sort(z3, sorts, type->element));
    if (type->kind != TYPE_DATA)
        return type->kind == TYPE_BOOL ? Z3_mk_bool_sort(z3) : integer;
    if (!g_hash_table_contains(sorts, type))
        declare(z3, sorts, type);
    return g_hash_table_lookup(sorts, type);
}

Z3_func_decl z3_constructor(Z3_context z3, GHashTable *sorts, const Declaration *constructor)
{
    return Z3_get_datatype_sort_constructor(z3, z3_plain_sort(z3, sorts, constructor->type),
                                            (unsigned)constructor_place(constructor));
}

Z3_func_decl z3_datatype_function(Kernel *k, Z3_context z3, GHashTable *sorts, const Term *term)
{
    if (term_is(term, OP_CONSTRUCT))
        return z3_constructor(z3, sorts, term->head.name->callable);
    Z3_sort sort = z3_plain_sort(z3, sorts, term->child[0]->type);
    if (term_is(term, OP_IS))
        return Z3_get_datatype_sort_recognizer(z3, sort,
                                               (unsigned)constructor_place(term->head.name->callable));
    size_t place = 0;
    const Declaration *constructor = selector_find(k, term->child[0]->type, term->head.name, &place);
    return Z3_get_datatype_sort_constructor_accessor(z3, sort, (unsigned)constructor_place(constructor),
                                                     (unsigned)place);
}
