/* What a whole file shows of each symbol: whether it is assigned, whether its address is taken, what depends on it,
 * and whether the other version has the same. */
#include "prover/import/read/tree.h"

typedef enum { USE_READ, USE_ASSIGN, USE_ADDRESS } Use;

const Node *indexed_array(const Node *node)
{
    const Node *base = child(node, 0);
    return base->kind == N_CAST && !base->number && child(base, 0)->type->kind == T_ARRAY ? child(base, 0)
                                                                                          : NULL;
}

bool symbol_is_constant(const Symbol *symbol)
{
    const bool is_known = symbol->definition || !symbol->is_external;
    const bool is_private = !symbol->is_external && !symbol->is_assigned && !symbol->escapes;
    return symbol->key && is_known && (symbol->type->is_const || is_private);
}

static void follow_attribute(const File *file, const Symbol *owner, const Symbol *symbol)
{
    Symbol *target = symbol->attribute_names ? table_get(file->symbols, symbol->attribute_names) : NULL;
    if (target) {
        target->escapes = true;
        list_add(target->users, owner);
    }
}

static void survey(const File *file, Symbol *owner, const Node *node, Use use)
{
    if (node->symbol) {
        node->symbol->is_assigned |= use == USE_ASSIGN;
        node->symbol->escapes |= use == USE_ADDRESS || node->kind == N_REFUSED;
        follow_attribute(file, owner, node->symbol);
        if (node->symbol->key)
            list_add(node->symbol->users, owner);
    }
    for (guint i = 0; i < node->children->len; i++) {
        const Node *part = child(node, i);
        if (i == 0 && node->kind == N_INDEX && indexed_array(node))
            survey(file, owner, indexed_array(node), use);
        else if (node->kind == N_MEMBER)
            survey(file, owner, part, use);
        else if (node->kind == N_ADDRESS || node->kind == N_REFUSED || part->type->kind == T_ARRAY)
            survey(file, owner, part, USE_ADDRESS);
        else
            survey(file, owner, part,
                   i == 0 && (node->kind == N_ASSIGN || node->kind == N_STEP) ? USE_ASSIGN : USE_READ);
    }
}

static void describe_type(GString *out, const Type *type)
{
    g_string_append_printf(out, "%s %d%d ", type->layout, type->is_const, type->is_restrict);
    if (type->element)
        describe_type(out, type->element);
}

/* Designators and the members of a variable go by name, and a struct's layout has none. */
static void describe_members(GString *out, const Type *type)
{
    const GPtrArray *fields = type_innermost(type)->fields;
    for (guint i = 0; fields && i < fields->len; i++) {
        const Field *field = fields->pdata[i];
        describe_members(g_string_append_c(g_string_append(out, field->name), ' '), field->type);
    }
}

/* False if a node is not understood, so that the description may leave something out. */
static bool describe(GString *out, const Node *node)
{
    bool is_whole = node->kind != N_REFUSED && !(node->kind == N_NUMBER && node->type->kind == T_REFUSED);
    g_string_append_printf(out, "(%d %s %s %a %s ", node->kind, node->text, decimal(node->number), node->real,
                           node->field ? decimal(node->field->offset) : "");
    describe_type(out, node->type);
    if (node->symbol) {
        g_string_append_printf(out, "%s %s ", node->symbol->name, node->symbol->key ? node->symbol->key : "");
        describe_type(out, node->symbol->type);
        is_whole &= !node->symbol->refusal;
    }
    if (node->kind == N_LIST)
        describe_members(out, node->type);
    g_string_append_printf(out, "%s %u", node->field ? node->field->name : "", node->locals->len);
    EACH(const Node, part, node->children)
        is_whole &= describe(out, part);
    g_string_append_c(out, ')');
    return is_whole;
}

static const char *digest_of(const Symbol *symbol, bool wraps)
{
    GString *out = g_string_new(NULL);
    g_string_printf(out, "%d%d%d%d%d%d ", symbol->is_function, symbol->is_function && symbol->is_defined,
                    symbol->is_variadic, symbol->never_returns, symbol->makes_promises, wraps);
    describe_type(out, symbol->type);
    if (!symbol->is_function)
        describe_members(out, symbol->type);
    EACH(const Symbol, parameter, symbol->parameters)
        describe_type(g_string_append_c(g_string_append(out, parameter->name), ' '), parameter->type);
    const bool is_whole = !symbol->definition || describe(out, symbol->definition);
    EACH(const Node, length, symbol->lengths)
        describe(out, length);
    if (!is_whole || symbol->lengths->len || symbol->refusal)
        g_string_append(out, symbol->digest);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, g_string_free(out, FALSE), -1);
}

void file_survey(File *file)
{
    EACH(Symbol, symbol, file->in_order) {
        if (symbol->definition)
            survey(file, symbol, symbol->definition, USE_READ);
        EACH(const Node, length, symbol->lengths)
            survey(file, symbol, length, USE_READ);
        follow_attribute(file, symbol, symbol);
        symbol->escapes |= file->is_cut;
        symbol->digest = digest_of(symbol, file->wraps);
    }
}

/* Sets the flag at that offset in the symbol, and in all that depend on it. */
static void spread(Symbol *symbol, size_t flag)
{
    GPtrArray *open = list_new();
    list_add(open, symbol);
    G_STRUCT_MEMBER(bool, symbol, flag) = true;
    while (open->len) {
        const Symbol *next = g_ptr_array_remove_index(open, open->len - 1);
        EACH(Symbol, user, next->users)
            if (!G_STRUCT_MEMBER(bool, user, flag)) {
                G_STRUCT_MEMBER(bool, user, flag) = true;
                list_add(open, user);
            }
    }
}

bool function_has_restrict(const Symbol *function)
{
    bool has = false;
    EACH(const Symbol, parameter, function->parameters)
        has |= parameter->type->is_restrict;
    return has;
}

void files_compare(File *old, File *new)
{
    File *const files[] = {old, new};
    for (int side = 0; side < 2; side++)
        EACH(Symbol, symbol, files[side]->in_order) {
            const Symbol *twin = symbol->twin = table_get(files[!side]->symbols, symbol->key);
            if (symbol->differs || !twin || !g_str_equal(symbol->digest, twin->digest) ||
                symbol_is_constant(symbol) != symbol_is_constant(twin) ||
                (symbol->is_external != twin->is_external && symbol->is_defined != twin->is_defined))
                spread(symbol, offsetof(Symbol, differs));
            if (function_has_restrict(symbol))
                spread(symbol, offsetof(Symbol, meets_restrict));
        }
}
