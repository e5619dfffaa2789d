/* Evaluates terms one cell at a time. A cell of a quantified variable gets a value only when it is needed, so a
 * search through all maps visits only the cells that matter. */
#include <stdlib.h>
#include <string.h>

#include "checker/logic/logic.h"
#include "tests/fuzz/harness/model.h"

enum { UNSET = INT16_MIN, MAX_EXACT = 9999, MAX_TRAIL = 256, MAX_FORMALS = 20, VALIDITY_FUEL = 60000 };

/* The cells that have been given values, in order. */
struct Search {
    struct Choice {
        Cell *cell;
        const Type *type;
        int tried;
    } trail[MAX_TRAIL];
    size_t count;
};

typedef struct Binding Binding;

typedef struct {
    Side side;    /* of a source term */
    bool command; /* it may fault, and its reads are noted */
    const Binding *bindings;
} Context;

/* A quantifier's variable has cells and a search. A function's formal has an argument and its context. */
struct Binding {
    Cell *cells;
    Search *search;
    const Term *formal, *argument;
    Context context;
    const Binding *outer;
};

static int at(Model *m, Context c, const Term *term, size_t cell);

static int forced(Model *m, Search *search, Cell *cell, const Type *type)
{
    if (*cell == UNSET) {
        REQUIRE(m->k, search && search->count < MAX_TRAIL, "too many cells to search");
        search->trail[search->count++] = (struct Choice){cell, leaf_of(m->k, type), 0};
        *cell = 0;
    }
    return *cell;
}

/* Moves on to the next values. False when all have been tried. */
static bool advance(Search *search)
{
    for (; search->count; search->count--) {
        struct Choice *last = &search->trail[search->count - 1];
        if (++last->tried < size_of(last->type)) {
            *last->cell = (Cell)(last->type->kind == TYPE_INT ? wrapped(last->tried) : last->tried);
            return true;
        }
        *last->cell = UNSET;
    }
    return false;
}

/* Whether some value decides the quantifier against its default. If so, `cells` is the first such value. */
static bool find_witness(Model *m, Context c, const Term *quantified, Cell *cells)
{
    const Type *sort = quantified->head.annotation;
    REQUIRE(m->k, width_of(sort) <= MAX_WIDTH, "a sort is too wide");
    m->ranged_ints |= leaf_of(m->k, sort)->kind == TYPE_INT || sort->kind >= TYPE_CELLS;
    Search search;
    search.count = 0;
    for (size_t i = 0; i < width_of(sort); i++)
        cells[i] = UNSET;
    const Binding binding = {.cells = cells, .search = &search, .outer = c.bindings};
    c.bindings = &binding;
    do {
        if (at(m, c, quantified->child[0], 0) == term_is(quantified, OP_SOME))
            return true;
    } while (advance(&search));
    return false;
}

__attribute__((noinline)) static int quantified_at(Model *m, Context c, const Term *term, size_t cell)
{
    Cell cells[MAX_WIDTH];
    if (!term_is(term, OP_WITNESS))
        return find_witness(m, c, term, cells) == term_is(term, OP_SOME);
    return find_witness(m, c, term->child[0], cells) && cells[cell] != UNSET ? cells[cell] : 0;
}

static void note_use(Model *m, Context c, const Cell *location)
{
    if (c.command && m->touches[location - m->cells] == UNTOUCHED)
        m->touches[location - m->cells] = USED;
}

static int variable_at(Model *m, Context c, const Term *variable, size_t cell)
{
    uint32_t distance = variable->head.number;
    for (const Binding *b = c.bindings; b; b = b->outer) {
        if (term_is(variable, OP_BOUND) && b->cells && distance-- == 0)
            return forced(m, b->search, &b->cells[cell], variable->type);
        if (b->formal == variable)
            return at(m, b->context, b->argument, cell);
    }
    Cell *cells = cells_of(m, variable, c.side);
    if (!term_is(variable, OP_LOGICAL))
        note_use(m, c, cells);
    return forced(m, m->free, &cells[cell], variable->type);
}

static int integer(Model *m, int number)
{
    REQUIRE(m->k, !m->exact || abs(number) <= MAX_EXACT, "a number is too large");
    return m->exact ? number : wrapped(number);
}

static int numeral(Model *m, const char *digits)
{
    const int number = (int)MIN(strtoul(digits, NULL, 10), MAX_EXACT + 1);
    return integer(m, !m->exact && number >= SHIFT_LIMIT ? 2 : number);
}

/* A value that the logic fixes without saying how. */
static int unspecified(Model *m, const Type *type, int key)
{
    REQUIRE(m->k, !m->exact, "a value is left open");
    return (int)(hash_mix(1, (uint32_t)key) % (uint32_t)size_of(type)) +
           (type->kind == TYPE_INT ? LOWEST : 0);
}

static int call_at(Model *m, Context c, const Term *call, size_t cell)
{
    const Declaration *function = call->head.name->callable;
    const bool is_source = term_is(call, OP_CALL);
    const Terms formals = is_source ? function->parameters : function->formals;
    Binding bindings[MAX_FORMALS];
    Context inner = {.side = c.side};
    int key = 0;
    for (size_t i = 0; i < call->count; i++) {
        if (c.command || !function->body)
            key = REFS * key + at(m, c, call->child[i], 0);
        bindings[i] = (Binding){
            .formal = formals.items[i], .argument = call->child[i], .context = c, .outer = inner.bindings};
        inner.bindings = &bindings[i];
    }
    if (!function->body)
        return unspecified(m, function->type, key);
    return at(m, inner, is_source ? function->body : function->definition, cell);
}

static int arithmetic(Model *m, Context c, const Term *term)
{
    const int a = at(m, c, term->child[0], 0);
    int b = at(m, c, term->child[1], 0);
    if (term_is(term, OP_SHIFT_LEFT) || term_is(term, OP_SHIFT_RIGHT)) {
        if (b < 0 || (b >= numeral(m, "128") && !(c.command && term_is(term->child[1], OP_NUMBER)))) {
            m->faulted |= c.command;
            return unspecified(m, term->type, a);
        }
        b = integer(m, 1 << MIN(b, 14));
    }
    switch (term->head.op) {
    case OP_BIT_AND: return integer(m, a & b);
    case OP_BIT_OR: return integer(m, a | b);
    case OP_BIT_XOR: return integer(m, a ^ b);
    case OP_LT: return a < b;
    case OP_LE: return a <= b;
    case OP_GT: return a > b;
    case OP_GE: return a >= b;
    case OP_ADD: return integer(m, a + b);
    case OP_SUB: return integer(m, a - b);
    case OP_SHIFT_LEFT:
    case OP_MUL: return integer(m, a * b);
    default: break;
    }
    if (b == 0) {
        m->faulted |= c.command;
        return unspecified(m, term->type, a + (int)term->head.op);
    }
    if (term_is(term, OP_QUOT) || term_is(term, OP_REM))
        return integer(m, term_is(term, OP_QUOT) ? a / b : a % b);
    const int remainder = (a % abs(b) + abs(b)) % abs(b);
    return integer(m, term_is(term, OP_MOD) ? remainder : (a - remainder) / b);
}

/* A datatype's values are numbered constructor by constructor. The arguments, all bools or datatypes, are digits. */
static int constructor_size(const Declaration *constructor, size_t selectors)
{
    int size = 1;
    for (size_t i = 0; i < selectors; i++)
        size *= size_of(constructor->parameters.items[i]->type);
    return size;
}

/* Leaves in `value` its number within the constructor. */
static const Declaration *constructor_of(const Type *type, int *value)
{
    const Declaration *c = constructor_after(type, NULL);
    for (; *value >= constructor_size(c, c->parameters.count); c = c->next)
        *value -= constructor_size(c, c->parameters.count);
    return c;
}

static int digit(const Declaration *constructor, int value, size_t place)
{
    return value / constructor_size(constructor, place) % size_of(constructor->parameters.items[place]->type);
}

static bool is_part(const Type *type, int part, const Type *whole_type, int whole)
{
    const Declaration *c = constructor_of(whole_type, &whole);
    for (size_t i = 0; i < c->parameters.count; i++) {
        const Type *inner = c->parameters.items[i]->type;
        if ((inner == type && digit(c, whole, i) == part) ||
            (inner->kind == TYPE_DATA && is_part(type, part, inner, digit(c, whole, i))))
            return true;
    }
    return false;
}

static int datatype(Model *m, Context c, const Term *term)
{
    int value = 0;
    if (term_is(term, OP_CONSTRUCT)) {
        const Declaration *own = term->head.name->callable;
        for (const Declaration *d = constructor_after(term->type, NULL); d != own; d = d->next)
            value += constructor_size(d, d->parameters.count);
        for (size_t i = 0; i < term->count; i++)
            value += at(m, c, term->child[i], 0) * constructor_size(own, i);
        return value;
    }
    value = at(m, c, term->child[0], 0);
    if (term_is(term, OP_PART))
        return is_part(term->child[0]->type, value, term->child[1]->type, at(m, c, term->child[1], 0));
    const Declaration *constructor = constructor_of(term->child[0]->type, &value);
    if (term_is(term, OP_IS))
        return constructor->name == term->head.name;
    for (size_t i = 0; i < constructor->parameters.count; i++)
        if (constructor->parameters.items[i]->head.name == term->head.name)
            return digit(constructor, value, i);
    return unspecified(m, term->type, value);
}

static size_t key_of(Model *m, Context c, const Term *access)
{
    const int key = at(m, c, access->child[1], 0);
    if (access->child[0]->type->kind == TYPE_MAP)
        return (size_t)key;
    REQUIRE(m->k, key == wrapped(key), "an index is outside the model");
    return (size_t)(key - LOWEST);
}

static int stored_as(Model *m, Context c, const Type *type, int value)
{
    m->faulted |= c.command && !is_within(m, type, value);
    return value;
}

/* The model's tables hold scalars. A command evaluates every operand, whichever cell is wanted. */
static int updated_at(Model *m, Context c, const Term *update, size_t cell)
{
    const bool is_new = key_of(m, c, update) == cell;
    const int old = is_new && !c.command ? 0 : at(m, c, update->child[0], cell);
    const int value =
        is_new || c.command ? stored_as(m, c, update->type->element, at(m, c, update->child[2], 0)) : 0;
    return is_new ? value : old;
}

/* Whether the field of some object of the region holds the member. For a source image, `map` is of the left. */
static bool in_image(Model *m, Context c, const Term *image, const Term *map, const Name *field, int member)
{
    const Type *held = map->type->element;
    const bool is_source = term_is(image, OP_IMAGE), is_region = held->kind == TYPE_REGION;
    bool found = false;
    for (int o = 1; o < REFS && !found; o++) {
        if (!has_field_named(m, o, field) || !at(m, c, image->child[0], (size_t)o))
            continue;
        const size_t first = (size_t)o * width_of(held), cell = first + (is_region ? (size_t)member : 0);
        const Cell *stored = is_source ? cells_of(m, map, LEFT) + c.side * m->side : NULL;
        if (stored)
            note_use(m, c, stored + first);
        if (is_region || type_is_reference(held))
            found = (stored ? stored[cell] : at(m, c, map, cell)) == (is_region ? 1 : member);
    }
    return found;
}

static int source_image(Model *m, Context c, const Term *image, size_t member)
{
    FOR_EACH(map, m->k->heap)
        if ((map->head.name == image->head.name || name_is(image->head.name, "any")) &&
            in_image(m, c, image, map, map->head.name, (int)member))
            return true;
    return false;
}

/* A field, a cell or a length, as a command reads it. */
static int access_at(Model *m, Context c, const Term *term, size_t cell)
{
    const int object = at(m, c, term->child[0], 0);
    if (!c.command && term_is(term, OP_LENGTH))
        return length_of(object);
    const Term *map = term_is(term, OP_FIELD) ? state_field(m->k, term->head.name, c.side)
                                              : state_elems(m->k, term->child[0]->type, c.side);
    const Cell *row = cells_of(m, map, c.side) + (size_t)object * width_of(map->type->element);
    const int index = term_is(term, OP_CELL) ? at(m, c, term->child[1], 0) : 0;
    if (!object || (term_is(term, OP_CELL) && (index < 0 || index >= length_of(object)))) {
        m->faulted |= c.command;
        return 0;
    }
    note_use(m, c, row);
    return term_is(term, OP_LENGTH) ? length_of(object)
           : term_is(term, OP_CELL) ? row[index - LOWEST]
                                    : row[cell];
}

static bool are_equal(Model *m, Context c, const Term *a, const Term *b)
{
    for (size_t i = 0, width = width_of(a->type); i < width; i++)
        if (at(m, c, a, i) != at(m, c, b, i))
            return false;
    return true;
}

static bool is_listed(Model *m, Context c, const Term *set, size_t member)
{
    bool found = false;
    FOR_EACH(element, term_children(set))
        found |= at(m, c, element, 0) == (int)member;
    return found;
}

static int at(Model *m, Context c, const Term *term, size_t cell)
{
    const Term *const *x = term->child;
    REQUIRE(m->k, --m->fuel > 0, "out of fuel");
    for (size_t i = 0; i < m->atom_count; i++)
        if (m->atoms[i] == term)
            return forced(m, m->free, &m->truths[i], term->type);
    switch (term->head.op) {
    case OP_NUMBER: return numeral(m, term->head.name->text);
    case OP_TRUE:
    case OP_EVERYTHING: return 1;
    case OP_FALSE:
    case OP_NULL: return 0;
    case OP_NOT: return !at(m, c, x[0], 0);
    case OP_AND:
    case OP_INTERSECTION: return at(m, c, x[0], cell) && at(m, c, x[1], cell);
    case OP_OR:
    case OP_UNION: return at(m, c, x[0], cell) || at(m, c, x[1], cell);
    case OP_DIFFERENCE: return at(m, c, x[0], cell) && !at(m, c, x[1], cell);
    case OP_IMPLIES: return !at(m, c, x[0], 0) || at(m, c, x[1], 0);
    case OP_ITE: return at(m, c, x[at(m, c, x[0], 0) ? 1 : 2], cell);
    case OP_IFF:
    case OP_EQ: return are_equal(m, c, x[0], x[1]);
    case OP_NE: return !are_equal(m, c, x[0], x[1]);
    case OP_NEG: return integer(m, -at(m, c, x[0], 0));
    case OP_LT ... OP_GE:
    case OP_BIT_AND ... OP_SHIFT_RIGHT:
    case OP_QUOT ... OP_REM:
    case OP_ADD ... OP_MOD: return arithmetic(m, c, term);
    case OP_BIT_NOT: return integer(m, ~at(m, c, x[0], 0));
    case OP_NARROW: return stored_as(m, c, term->type, at(m, c, x[0], 0));
    case OP_WRAP: return at(m, c, x[0], 0) & (numeral(m, "256") - 1);
    case OP_ZEROS: return at(m, c, x[0], cell % width_of(x[0]->type));
    case OP_UPDATE: return updated_at(m, c, term, cell);
    case OP_LOOKUP: return at(m, c, x[0], key_of(m, c, term));
    case OP_CONSTRUCT ... OP_IS:
    case OP_PART: return datatype(m, c, term);
    case OP_SET: return is_listed(m, c, term, cell);
    case OP_IN: return at(m, c, x[1], (size_t)at(m, c, x[0], 0));
    case OP_LENGTH:
    case OP_FIELD:
    case OP_CELL: return access_at(m, c, term, cell);
    case OP_IMAGE: return source_image(m, c, term, cell);
    case OP_VALUES: return in_image(m, c, term, x[1], term->head.name, (int)cell);
    case OP_CALL:
    case OP_APPLY: return call_at(m, c, term, cell);
    case OP_ALLOC: return variable_at(m, c, state_alloc(m->k, c.side), cell);
    case OP_LOGICAL:
    case OP_NAME:
    case OP_STATE ... OP_BOUND: return variable_at(m, c, term, cell);
    case OP_ALL ... OP_WITNESS: return quantified_at(m, c, term, cell);
    case OP_GET: return at(m, c, x[0], key_of(m, c, term) * width_of(term->type) + cell);
    case OP_PUT:
        return key_of(m, c, term) == cell / width_of(x[2]->type) ? at(m, c, x[2], cell % width_of(x[2]->type))
                                                                 : at(m, c, x[0], cell);
    case OP_TAG: {
        const Type *type = m->types[at(m, c, x[0], 0)];
        return integer(m, type ? (int)type->tag : 0);
    }
    default: kernel_fail(m->k, "%s has no value", operators[term->head.op].name);
    }
}

int value_at(Model *m, const Term *core, size_t cell)
{
    return at(m, (Context){0}, core, cell);
}

int evaluated_at(Model *m, const Term *source, Side side, size_t cell)
{
    return at(m, (Context){.side = side, .command = true}, source, cell);
}

/* Takes as unknown truth values whatever is no connective, or lies deeper than `depth`. */
static void add_atoms(Model *m, const Term *formula, int depth)
{
    if (depth && formula->head.op >= OP_TRUE && formula->head.op <= OP_IMPLIES) {
        FOR_EACH(part, term_children(formula))
            add_atoms(m, part, depth - 1);
    } else if (!term_is(formula, OP_TRUE) &&
               !terms_contain(m->k, (Terms){m->atoms, m->atom_count, 0}, formula)) {
        m->truths[m->atom_count] = UNSET;
        m->atoms[m->atom_count++] = formula;
    }
}

typedef struct {
    Model *m;
    const Term *formula;
    bool valid;
} Question;

static void decide(Kernel *k, void *data)
{
    Question *q = data;
    Model *m = q->m;
    const Terms variables = term_variables(k, q->formula, HAS_STATE | HAS_LOGICAL | HAS_LEVEL);
    FOR_EACH(variable, variables)
        for (size_t i = 0; i < width_of(variable->type); i++)
            cells_of(m, variable, LEFT)[i] = UNSET;
    do {
        if (!value_at(m, q->formula, 0))
            return;
    } while (advance(m->free));
    q->valid = true;
}

bool is_valid(Model *m, const Term *formula)
{
    enum { DEEPEST = 8 };
    Question q = {m, formula, false};
    Search search;
    m->free = &search;
    for (int depth = 2; depth <= DEEPEST && !q.valid; depth++) {
        search.count = 0;
        m->fuel = depth < DEEPEST ? VALIDITY_FUEL / 50 : VALIDITY_FUEL;
        if (depth < DEEPEST)
            add_atoms(m, formula, depth);
        kernel_try(m->k, decide, &q);
        m->atom_count = 0;
    }
    m->free = NULL;
    return q.valid;
}
