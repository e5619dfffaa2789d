#include "prover/run/text/inputs.h"

#include <string.h>

#include "prover/run/formula/agreement.h"
#include "prover/support/show.h"

enum { MAX_INPUT_DEPTH = 1500 };

typedef struct {
    Machine *m;
    GString *error;
    const char *at;
    Side side;
    unsigned depth;
    GHashTable *labels[2]; /* to objects. One that is only mentioned so far has the type `undefined` */
    const Type *undefined;
    GArray *made[2];       /* the objects that the present input has defined */
    GArray *everything[2]; /* the Locations of the regions that hold `*` */
    bool star;
} Reader;

G_GNUC_PRINTF(2, 3) static bool fail(Reader *r, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_vprintf(r->error, format, arguments);
    va_end(arguments);
    return false;
}

static bool accept(Reader *r, const char *token)
{
    while (g_ascii_isspace(*r->at))
        r->at++;
    if (!g_str_has_prefix(r->at, token))
        return false;
    r->at += strlen(token);
    return true;
}

static bool expect(Reader *r, const char *token)
{
    return accept(r, token) || fail(r, "expected `%s`", token);
}

static bool expect_end(Reader *r)
{
    return (accept(r, "") && !*r->at) || fail(r, "expected the end of the input");
}

/* A name, a number or a label. It may be empty. */
static const char *word(Reader *r)
{
    accept(r, "");
    size_t length = 0;
    while (g_ascii_isalnum(r->at[length]) || r->at[length] == '_' || r->at[length] == '\'')
        length++;
    r->at += length;
    return arena_copy(&r->m->arena, r->at - length, length, length + 1);
}

static State *state_of(const Reader *r)
{
    return r->m->run[r->side].now;
}

static bool find_name(const Record *record, size_t limit, const char *text, uint32_t *slot)
{
    for (*slot = 0; *slot < limit; ++*slot)
        if (name_is(record->names[*slot]->head.name, text))
            return true;
    return false;
}

static bool read_label(Reader *r, uint32_t *object)
{
    const char *label = word(r);
    if (!*label)
        return fail(r, "expected a label after `@`");
    *object = GPOINTER_TO_UINT(g_hash_table_lookup(r->labels[r->side], label));
    if (!*object) {
        *object = state_allocate(&r->m->arena, state_of(r), r->undefined, 0);
        g_hash_table_insert(r->labels[r->side], (gpointer)label, GUINT_TO_POINTER(*object));
    }
    return true;
}

/* The class or array type that is written so, or NULL. */
static const Type *read_type(Reader *r)
{
    g_autoptr(GString) written = g_string_new(word(r));
    g_autoptr(GString) own = g_string_new(NULL);
    while (accept(r, "[]"))
        g_string_append(written, "[]");
    for (const Type *type = r->m->program->kernel->types; type; type = type->next) {
        if (!type_is_object(type))
            continue;
        show_type(g_string_truncate(own, 0), type);
        if (g_string_equal(own, written))
            return type;
    }
    return NULL;
}

static bool read_value(Reader *r, const Type *type, Value *value);

static bool read_slot(Reader *r, Location location)
{
    Value value = ZERO;
    r->star = false;
    const Type *type = location_type(state_of(r), location);
    if (!read_value(r, type, &value))
        return false;
    *state_slot(state_of(r), location) = value;
    if (r->star && type->kind == TYPE_REGION)
        g_array_append_val(r->everything[r->side], location);
    return true;
}

static bool read_member(Reader *r, uint32_t object, uint32_t place)
{
    Record *record = &state_of(r)->records[object];
    if (!record->names) {
        if (place == record->count)
            record_resize(&r->m->arena, record, 2 * place + 1);
        return read_slot(r, (Location){object, place});
    }
    const char *field = word(r);
    if (!find_name(record, record->count, field, &place))
        return fail(r, "%s has no field `%s`", record->type->name->text, field);
    return expect(r, ":") && read_slot(r, (Location){object, place});
}

/* Defines `*object`, or a new one if that is 0. `type` is NULL if the text has to say it. */
static bool read_object(Reader *r, const Type *type, uint32_t *object)
{
    bool brackets = accept(r, "[");
    if (brackets && (!type || type->kind != TYPE_ARRAY))
        return fail(r, type ? "expected an object, not an array"
                            : "this array needs its type, as in int[]{1,2}");
    if (!brackets) {
        type = read_type(r);
        if (!type)
            return fail(r,
                        "expected null, a @label, or an object of a class or array type that the file has");
        if (!expect(r, "{"))
            return false;
    }
    if (!*object)
        *object = state_allocate(&r->m->arena, state_of(r), r->undefined, 0);
    if (state_of(r)->records[*object].type != r->undefined)
        return fail(r, "this label is defined twice");
    record_init(&r->m->arena, &state_of(r)->records[*object], type, 0);
    g_array_append_val(r->made[r->side], *object);

    uint32_t count = 0;
    for (const char *closer = brackets ? "]" : "}"; !accept(r, closer); count++) {
        if (count && !accept(r, ","))
            return fail(r, "expected `,` or `%s`", closer);
        if (!read_member(r, *object, count))
            return false;
    }
    if (type->kind == TYPE_ARRAY)
        state_of(r)->records[*object].count = count;
    return true;
}

static bool read_reference(Reader *r, const Type *type, uint32_t *object)
{
    const char *before = r->at;
    *object = 0;
    if (strcmp(word(r), "null") == 0)
        return true;
    r->at = before;
    if (!accept(r, "@"))
        return read_object(r, type, object);
    return read_label(r, object) && (!accept(r, ":") || read_object(r, type, object));
}

static bool read_region(Reader *r, Value *region)
{
    bool star = false;
    if (!expect(r, "{"))
        return false;
    for (bool first = true; !accept(r, "}"); first = false) {
        uint32_t object;
        if (!first && !accept(r, ","))
            return fail(r, "expected `,` or `}`");
        if (accept(r, "*"))
            star = true;
        else if (read_reference(r, NULL, &object))
            *region = region_with(&r->m->arena, *region, object, true);
        else
            return false;
    }
    r->star = star;
    return true;
}

static bool read_data(Reader *r, const Type *type, Value *value)
{
    const char *name = word(r);
    const Declaration *constructor = constructor_after(type, NULL);
    while (constructor && !name_is(constructor->name, name))
        constructor = constructor_after(type, constructor);
    if (!constructor)
        return fail(r, "expected a constructor of %s", type->name->text);
    const Terms selectors = constructor->parameters;
    Value *arguments = ARENA_NEW(&r->m->arena, Value, selectors.count);
    for (size_t i = 0; i < selectors.count; i++)
        if (!expect(r, i ? "," : "(") || !read_value(r, selectors.items[i]->type, &arguments[i]))
            return false;
    *value = data_make(&r->m->arena, constructor, arguments);
    return selectors.count == 0 || expect(r, ")");
}

/* {KEY: VALUE, else: VALUE}, or [VALUE, ...] for the keys from 0 up. */
static bool read_map(Reader *r, const Type *type, Value *map)
{
    Arena *arena = &r->m->arena;
    const bool listed = accept(r, "[");
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Value[2]));
    if (!listed && !accept(r, "{"))
        return fail(r, "expected a map, as in {1: 5, else: 0} or [0, 5]");
    for (int64_t place = 0; !accept(r, listed ? "]" : "}"); place++) {
        Value entry[2] = {SMALL(place), ZERO};
        if (place && !accept(r, ","))
            return fail(r, "expected `,` or `%s`", listed ? "]" : "}");
        const bool usual = !listed && accept(r, "else");
        if ((!listed && !usual && !read_value(r, type_basic(r->m->program->kernel, TYPE_INT), entry)) ||
            (!listed && !expect(r, ":")) || !read_value(r, type->element, &entry[1]))
            return false;
        if (usual)
            *map = map_constant(arena, entry[1]);
        else
            g_array_append_vals(entries, entry, 1);
    }
    for (size_t i = 0; i < entries->len; i++)
        *map = map_with(arena, *map, g_array_index(entries, Value, 2 * i),
                        g_array_index(entries, Value, 2 * i + 1));
    return true;
}

static bool read_typed(Reader *r, const Type *type, Value *value)
{
    if (type->kind == TYPE_REGION)
        return read_region(r, value);
    if (type->kind == TYPE_TABLE)
        return read_map(r, type, value);
    if (type->kind == TYPE_DATA)
        return read_data(r, type, value);
    if (type_is_reference(type)) {
        uint32_t object;
        const bool read = read_reference(r, type, &object);
        *value = SMALL(object);
        return read;
    }
    const bool negative = type->kind == TYPE_INT && accept(r, "-");
    const char *text = word(r);
    if (type->kind == TYPE_BOOL) {
        *value = SMALL(strcmp(text, "true") == 0);
        return value->small || strcmp(text, "false") == 0 || fail(r, "expected true or false");
    }
    const bool hex = g_str_has_prefix(text, "0x") && text[2];
    if (!*text || text[hex ? 2 + strspn(text + 2, "0123456789abcdefABCDEF") : strspn(text, "0123456789")])
        return fail(r, "expected an integer");
    *value = value_apply(&r->m->arena, negative ? OP_SUB : OP_ADD, ZERO, integer_parse(&r->m->arena, text));
    return value_fits(type, *value) || fail(r, "the value is outside the range of %s", type->name->text);
}

static bool read_value(Reader *r, const Type *type, Value *value)
{
    if (r->depth >= MAX_INPUT_DEPTH)
        return fail(r, "values are nested more than %d deep; use labels", MAX_INPUT_DEPTH);
    r->depth++;
    const bool read = read_typed(r, type, value);
    r->depth--;
    return read && (value_known(*value) || fail(r, "the value is too large"));
}

/* Sets `used` unless this side lacks the name. */
static bool read_binding(Reader *r, bool *used)
{
    uint32_t object = 0;
    if (accept(r, "@")) {
        *used = true;
        if (!read_label(r, &object) || !expect(r, "=") || !read_object(r, NULL, &object))
            return false;
    } else {
        const State *state = state_of(r);
        const char *name = word(r);
        Location location = {FRAME, 0};
        if (!*name || !accept(r, "="))
            return fail(r, "expected NAME=VALUE");
        if (!find_name(&state->frame, state->proc->parameters.count, name, &location.slot)) {
            location.record = GLOBALS;
            if (!find_name(&state->records[GLOBALS], state->records[GLOBALS].count, name, &location.slot))
                return true;
        }
        *used = true;
        if (!read_slot(r, location))
            return false;
    }
    return expect_end(r);
}

static bool read_input(Reader *r)
{
    const Side only = accept(r, "left.") ? LEFT : accept(r, "right.") ? RIGHT : BOTH;
    if (only != BOTH && !machine_is_relational(r->m))
        return fail(r, "only a theorem has a left and a right side");
    const char *text = r->at;
    bool used = false;
    FOR_SIDES(side) {
        g_array_set_size(r->made[side], 0);
        r->side = side;
        r->at = text;
        if ((only == BOTH || only == side) && r->m->run[side].now && !read_binding(r, &used))
            return false;
    }
    r->at = text;
    if (!used)
        return fail(r, "there is no parameter or global `%s`", word(r));
    for (guint i = 0; i < MIN(r->made[LEFT]->len, r->made[RIGHT]->len); i++)
        refperm_connect(r->m, g_array_index(r->made[LEFT], uint32_t, i),
                        g_array_index(r->made[RIGHT], uint32_t, i));
    return true;
}

static bool read_pair(Reader *r)
{
    uint32_t objects[2];
    if (!machine_is_relational(r->m))
        return fail(r, "only a theorem has a refperm");
    FOR_SIDES(side) {
        if ((side == RIGHT && !expect(r, "=:=")) || !expect(r, "@"))
            return false;
        const char *label = word(r);
        objects[side] = GPOINTER_TO_UINT(g_hash_table_lookup(r->labels[side], label));
        if (!objects[side])
            return fail(r, "the %s side has no object @%s", side == LEFT ? "left" : "right", label);
    }
    if (!expect_end(r))
        return false;
    return refperm_connect(r->m, objects[LEFT], objects[RIGHT]) ||
           fail(r, "these are not two objects of one type that have no partner");
}

/* Labels may be used before they are defined, so types are checked, and `*` filled in, at the end. */
static bool finish_side(Reader *r)
{
    State *state = state_of(r);
    GHashTableIter iterator;
    gpointer label, object;
    g_hash_table_iter_init(&iterator, r->labels[r->side]);
    while (g_hash_table_iter_next(&iterator, &label, &object))
        if (state->records[GPOINTER_TO_UINT(object)].type == r->undefined)
            return fail(r, "the object @%s is used but never defined", (const char *)label);
    for (Location at = NO_LOCATION; state_next_input(state, &at);) {
        const Record *record = state_record(state, at.record);
        const Type *type = slot_type(record, at.slot);
        const int64_t target = type_is_reference(type) ? record->slots[at.slot].small : 0;
        if (target && state->records[target].type != type)
            return fail(r, "`%s` is given an object of the wrong type",
                        record->names ? record->names[at.slot]->head.name->text : "elems");
    }
    for (guint i = 0; i < r->everything[r->side]->len; i++) {
        Value *region = state_slot(state, g_array_index(r->everything[r->side], Location, i));
        *region = value_apply(&r->m->arena, OP_UNION, *region, region_below(&r->m->arena, state->count));
    }
    return true;
}

static bool read_all(Reader *r, const char *const *inputs, size_t count, bool pairs)
{
    for (size_t i = 0; i < count; i++) {
        r->at = inputs[i];
        if ((strstr(inputs[i], "=:=") != NULL) != pairs || (pairs ? read_pair(r) : read_input(r)))
            continue;
        g_autofree char *cut = g_strndup(inputs[i], 80);
        g_autofree char *escaped = g_strescape(cut, "\"");
        g_autofree char *prefix = g_strdup_printf("in the input `%s`, at character %zu: ", escaped,
                                                  (size_t)(r->at - inputs[i]) + 1);
        g_string_prepend(r->error, prefix);
        return false;
    }
    return true;
}

bool inputs_read(Machine *m, const char *const *inputs, size_t count, Start *start, GString *error)
{
    *start = machine_blank_start(m, 0);
    machine_visit(m, start);
    Reader r = {.m = m, .error = error, .undefined = type_basic(m->program->kernel, TYPE_NULL)};
    FOR_SIDES(side) {
        r.labels[side] = g_hash_table_new(g_str_hash, g_str_equal);
        r.made[side] = g_array_new(FALSE, FALSE, sizeof(uint32_t));
        r.everything[side] = g_array_new(FALSE, FALSE, sizeof(Location));
    }
    bool read = read_all(&r, inputs, count, false);
    for (r.side = LEFT; r.side != BOTH; r.side++)
        read = read && (!start->state[r.side] || finish_side(&r));
    read = read && read_all(&r, inputs, count, true);
    FOR_SIDES(side) {
        g_hash_table_unref(r.labels[side]);
        g_array_unref(r.made[side]);
        g_array_unref(r.everything[side]);
    }
    return read;
}
