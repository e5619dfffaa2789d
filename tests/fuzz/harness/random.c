#include "tests/fuzz/harness/random.h"

#include "checker/logic/logic.h"

/* Where a call has several random arguments, a seed's terms may depend on the compiler. None of the tests does. */

#define NONE (NO_TERMS)
#define BOOL type_basic(m->k, TYPE_BOOL)
#define INT type_basic(m->k, TYPE_INT)
#define REGION type_basic(m->k, TYPE_REGION)
#define NODE (m->types[1])
#define ARRAY (m->types[REFS - 1])
#define BYTE (variable_named(m, "u")->type)
#define TABLE (variable_named(m, "m")->type)

const Term *pick(Model *m, Terms terms)
{
    return terms.items[below(m, (int)terms.count)];
}

const Term *named(Model *m, Op op, const char *name, Terms children)
{
    return term_make(m->k, (Head){.op = op, .name = name_intern(m->k, name)}, children);
}

const Term *variable_named(Model *m, const char *name)
{
    const Name *interned = name_intern(m->k, name);
    return interned->global ? interned->global
                            : names_find(m->k, name_intern(m->k, "scope")->callable->parameters, interned);
}

static Op op_between(Model *m, Op first, Op last)
{
    return first + (Op)below(m, (int)(last - first) + 1);
}

static const char *random_field(Model *m)
{
    static const char *const fields[] = {"val", "nxt", "nxt", "rep", "elems", "any"};
    return fields[below(m, G_N_ELEMENTS(fields))];
}

const Type *random_type(Model *m)
{
    static const char names[] = "xxxxpppbrrcafwuum";
    return variable_named(m, (char[]){names[below(m, sizeof names - 1)], '\0'})->type;
}

const Term *random_name(Model *m, const Type *type)
{
    for (;;) {
        const Term *variable = pick(m, m->variables);
        if (state_is(variable, STATE_VARIABLE) && variable->type == type && *variable->head.name->text != '$')
            return term_name(m->k, variable->head.name->text, type);
    }
}

static const Term *source_machine(Model *m, Setting setting, const Term *a, const Term *b, int depth)
{
    switch (below(m, 5)) {
    case 0: return TERM(m->k, op_between(m, OP_BIT_AND, OP_SHIFT_RIGHT), a, b);
    case 1: return TERM(m->k, op_between(m, OP_QUOT, OP_REM), a, ONE_OF(m, b, term_number(m->k, 2)));
    case 2: return TERM(m->k, OP_BIT_NOT, a);
    default: return random_source(m, setting, BYTE, depth + chance(m, 70));
    }
}

static const Term *source_integer(Model *m, Setting setting, int depth)
{
    Kernel *k = m->k;
    const Term *a = random_source(m, setting, INT, depth), *b = random_source(m, setting, INT, depth);
    const Term *node = random_source(m, setting, NODE, depth), *array = random_name(m, ARRAY);
    if (chance(m, 25))
        return source_machine(m, setting, a, b, depth);
    switch (below(m, setting == IN_COMMAND ? 9 : 10)) {
    case 0:
    case 1: return TERM(k, op_between(m, OP_ADD, OP_MUL), a, b);
    case 2: return TERM(k, op_between(m, OP_DIV, OP_MOD), a, ONE_OF(m, b, term_number(k, 2)));
    case 3: return TERM(k, OP_NEG, a);
    case 4:
    case 5: return named(m, OP_FIELD, "val", TERMS(ONE_OF(m, node, node, variable_named(m, "c"))));
    case 6: return TERM(k, OP_CELL, array, a);
    case 7: return TERM(k, OP_LENGTH, array);
    case 8: return named(m, OP_CALL, chance(m, 50) ? "sum" : "unknown", TERMS(a));
    default:
        return ONE_OF(m, named(m, OP_CALL, "peek", TERMS(node)), named(m, OP_CALL, "size", TERMS(array)));
    }
}

static const Term *source_reference(Model *m, Setting setting, int depth)
{
    return random_source(m, setting, chance(m, 60) ? NODE : m->types[1 + below(m, REFS - 1)], depth);
}

/* Integers are bounded, so that the model's four are enough. */
static const Term *bounded(Model *m, Op op, const Term *name, const Term *body)
{
    Kernel *k = m->k;
    if (name->type->kind != TYPE_INT)
        return body;
    const Term *range =
        TERM(k, OP_AND, TERM(k, OP_LE, term_number(k, 0), name), TERM(k, OP_LT, name, term_number(k, 2)));
    return TERM(k, op == OP_FORALL ? OP_IMPLIES : OP_AND, range, body);
}

static const Term *source_formula(Model *m, Setting setting, int depth)
{
    Kernel *k = m->k;
    const Type *type = random_type(m);
    const Op quantifier = op_between(m, OP_FORALL, OP_EXISTS);
    const Term *name =
        random_name(m, type == TABLE && m->exact ? BYTE : type); /* it has only some of the maps */
    switch (below(m, setting == IN_COMMAND ? 8 : 12)) {
    case 0: return TERM(k, OP_NOT, random_source(m, setting, BOOL, depth));
    case 1:
    case 2:
        return TERM(k, op_between(m, OP_AND, OP_IFF), random_source(m, setting, BOOL, depth + (depth < 1)),
                    random_source(m, setting, BOOL, depth));
    case 3:
    case 4:
        return TERM(k, op_between(m, OP_LT, OP_GE), random_source(m, setting, INT, depth),
                    random_source(m, setting, INT, depth));
    case 5:
    case 6:
        type = setting == IN_COMMAND && (type == REGION || type == TABLE) ? NODE : type;
        return TERM(k, op_between(m, OP_EQ, OP_NE), random_source(m, setting, type, depth),
                    random_source(m, setting, type, depth));
    case 7:
        name = random_source(m, setting, variable_named(m, "f")->type, depth);
        return ONE_OF(m, named(m, OP_IS, "On", TERMS(name)), named(m, OP_SELECT, "bit", TERMS(name)),
                      named(m, OP_SELECT, "other", TERMS(variable_named(m, "w"))));
    case 8:
        return TERM(k, chance(m, 50) ? OP_IN : OP_NOT_IN, source_reference(m, setting, depth),
                    random_source(m, setting, REGION, depth));
    case 9:
        return TERM(k, op_between(m, OP_SUBSET, OP_DISJOINT), random_source(m, setting, REGION, depth),
                    random_source(m, setting, REGION, depth));
    default:
        return TERM(k, quantifier, TERM(k, OP_LIST, name),
                    bounded(m, quantifier, name, random_source(m, setting, BOOL, depth + (depth < 1))));
    }
}

static const Term *source_region(Model *m, Setting setting, int depth)
{
    const Term *region = random_source(m, setting, REGION, depth);
    switch (below(m, 5)) {
    case 0: return TERM(m->k, OP_SET, source_reference(m, setting, depth), source_reference(m, setting, 0));
    case 1: return named(m, OP_IMAGE, random_field(m), TERMS(region));
    case 2: return term_constant(m->k, OP_ALLOC);
    default:
        return TERM(m->k, op_between(m, OP_UNION, OP_DIFFERENCE), region,
                    random_source(m, setting, REGION, depth));
    }
}

const Term *random_source(Model *m, Setting setting, const Type *type, int depth)
{
    Kernel *k = m->k;
    if (depth <= 0 || (type != BOOL && chance(m, 30))) {
        if (type == INT && chance(m, 30))
            return term_number(k, (uint32_t)below(m, m->exact ? 5 : 3));
        return !type->tag && type != TABLE && chance(m, 10) ? term_zero(k, type) : random_name(m, type);
    }
    if (setting == IN_ENSURES && chance(m, 20))
        return TERM(k, OP_OLD, random_source(m, setting, type, depth - 1));
    if (chance(m, 8))
        return TERM(k, OP_ITE, random_source(m, setting, BOOL, depth - 1),
                    random_source(m, setting, type, depth - 1),
                    type->tag && chance(m, 50) ? term_zero(k, type) : random_source(m, setting, type, 0));
    if (type == BOOL || type == INT)
        return (type == INT ? source_integer : source_formula)(m, setting, depth - 1);
    if (type == REGION)
        return chance(m, 15) ? named(m, OP_FIELD, "rep", TERMS(variable_named(m, "c")))
                             : source_region(m, setting, depth - 1);
    if (type == NODE)
        return named(m, OP_FIELD, "nxt", TERMS(random_source(m, setting, NODE, depth - 1)));
    if (type == BYTE || type == TABLE) {
        const Term *table = random_source(m, setting, TABLE, depth - 1),
                   *value = random_source(m, setting, INT, depth - 1);
        const Head conversion = {.op = op_between(m, OP_NARROW, OP_WRAP), .annotation = BYTE};
        return type == TABLE
                   ? TERM(k, OP_UPDATE, table, random_source(m, setting, INT, 0), value)
                   : ONE_OF(m, term_make(k, conversion, TERMS(value)), TERM(k, OP_LOOKUP, table, value));
    }
    if (type->kind != TYPE_DATA)
        return random_name(m, type);
    const Term *truth = random_source(m, setting, BOOL, depth - 1);
    if (name_is(type->name, "Pair"))
        return named(m, OP_CONSTRUCT, "Two", TERMS(variable_named(m, "f"), truth));
    return ONE_OF(m, named(m, OP_CONSTRUCT, "On", TERMS(truth)),
                  named(m, OP_SELECT, "flag", TERMS(variable_named(m, "w"))));
}

const Term *random_relational(Model *m, Setting setting, int depth)
{
    Kernel *k = m->k;
    const Type *type = random_type(m);
    const int inner = below(m, 2) + (depth > 1);
    const Term *a = random_source(m, setting, type, inner);
    switch (below(m, depth > 0 ? 12 : 7)) {
    case 0: return TERM(k, OP_BOTH, random_source(m, setting, BOOL, inner + 1));
    case 1: return TERM(k, op_between(m, OP_LEFT, OP_RIGHT), random_source(m, setting, BOOL, inner + 1));
    case 2: return TERM(k, OP_SAME, a, random_source(m, setting, type, inner));
    case 3: return TERM(k, OP_AGREE, a);
    case 4:
        return TERM(k, OP_AGREE,
                    named(m, OP_IMAGE, random_field(m), TERMS(random_source(m, setting, REGION, inner))));
    case 5:
        return TERM(k, op_between(m, OP_EQ, OP_GE), TERM(k, OP_LEFT, random_source(m, setting, INT, inner)),
                    TERM(k, OP_RIGHT, random_source(m, setting, INT, inner)));
    case 6:
        return named(m, OP_RELATION, "Linked",
                     TERMS(TERM(k, OP_LIST, random_source(m, setting, NODE, inner), random_name(m, INT)),
                           TERM(k, OP_LIST, random_name(m, NODE))));
    case 7: return TERM(k, OP_NOT, random_relational(m, setting, depth - 1));
    case 8: return TERM(k, OP_LATER, random_relational(m, setting, depth - 1));
    case 9:
        return TERM(
            k, op_between(m, OP_FORALL_PAIR, OP_EXISTS_PAIR), TERM(k, OP_LIST, random_name(m, NODE)),
            ONE_OF(m, TERM(k, OP_LIST, random_name(m, type->kind == TYPE_INT || type == TABLE ? NODE : type)),
                   term_constant(k, OP_LIST)),
            random_relational(m, setting, depth - 1));
    default:
        return TERM(k, op_between(m, OP_AND, OP_IFF), random_relational(m, setting, depth - 1),
                    random_relational(m, setting, depth - 1));
    }
}

const Term *random_test(Model *m)
{
    return random_source(m, IN_COMMAND, BOOL, 1 + chance(m, 30));
}

static const Term *random_call(Model *m)
{
    static const char *const procs[] = {"inc",   "put",  "make", "reset", "grow",  "ext",   "client",
                                        "outer", "down", "spin", "ping",  "picky", "widen", "squeeze"};
    Kernel *k = m->k;
    const char *name = procs[below(m, G_N_ELEMENTS(procs))];
    const Declaration *proc = name_intern(k, name)->callable;
    const Term *link = named(m, OP_LINK, "ext", TERMS(named(m, OP_ROUTINE, "inc", NONE)));
    const bool linked = (name_is(proc->name, "client") || name_is(proc->name, "outer")) && chance(m, 50);
    Terms arguments = {0}, targets = {0};
    FOR_EACH(parameter, proc->parameters)
        terms_push(k, &arguments,
                   random_source(m, IN_COMMAND, parameter->type->bits ? INT : parameter->type, below(m, 2)));
    FOR_EACH(result, proc->results)
        terms_push(k, &targets,
                   proc->results.count == 1 && chance(m, 30)
                       ? random_name(m, result->type == INT && chance(m, 15) ? BYTE : result->type)
                       : result);
    return TERM(k, OP_INVOKE, named(m, OP_ROUTINE, name, linked ? TERMS(link) : NONE),
                term_list(k, OP_LIST, targets), term_list(k, OP_LIST, arguments));
}

static const Term *random_atom(Model *m, bool simple)
{
    Kernel *k = m->k;
    const Type *type = random_type(m);
    const Term *node = random_name(m, NODE), *target, *update;
    switch (below(m, simple ? 5 : 9)) {
    case 0:
    case 1:
    case 2:
        return TERM(
            k, OP_ASSIGN, random_name(m, type),
            type != TABLE && chance(m, 10)
                ? term_zero(k, type)
                : random_source(m, IN_COMMAND, type == BYTE && chance(m, 70) ? INT : type, below(m, 3)));
    case 3:
        target = named(m, OP_FIELD, chance(m, 50) ? "val" : "nxt", TERMS(node));
        update = TERM(k, OP_ASSIGN, target, random_source(m, IN_COMMAND, target->type, below(m, 2)));
        return ONE_OF(m, update, TERM(k, OP_IF, is_object(k, node), update, term_constant(k, OP_SKIP)));
    case 4:
        target =
            ONE_OF(m, named(m, OP_FIELD, "rep", TERMS(variable_named(m, "c"))),
                   named(m, OP_FIELD, "val", TERMS(random_source(m, IN_COMMAND, NODE, 1))),
                   TERM(k, OP_CELL, variable_named(m, "a"), random_source(m, IN_COMMAND, INT, below(m, 2))));
        return TERM(k, OP_ASSIGN, target, random_source(m, IN_COMMAND, target->type, 1));
    case 5: return term_make(k, (Head){.op = OP_NEW, .annotation = NODE}, TERMS(node));
    case 6:
        return ONE_OF(
            m,
            term_make(k, (Head){.op = OP_NEW, .annotation = ARRAY},
                      TERMS(variable_named(m, "a"), random_source(m, IN_COMMAND, INT, below(m, 2)))),
            term_make(k, (Head){.op = OP_NEW, .annotation = m->types[4]}, TERMS(variable_named(m, "c"))));
    default: return random_call(m);
    }
}

const Term *random_command(Model *m, int depth, bool simple)
{
    Kernel *k = m->k;
    if (depth <= 0)
        return chance(m, 5) ? term_constant(k, OP_SKIP) : random_atom(m, simple);
    const Term *body = random_command(m, depth - 1 - below(m, 2), simple), *x = variable_named(m, "x"),
               *p = variable_named(m, "p");
    switch (below(m, simple ? 6 : 10)) {
    case 0:
    case 1:
    case 2: return command_sequence(k, body, random_command(m, depth - 1, simple));
    case 3:
    case 4: return TERM(k, OP_IF, random_test(m), body, random_command(m, 0, simple));
    case 5: return TERM(k, OP_BLOCK, TERM(k, OP_LIST, random_name(m, random_type(m))), body);
    case 6:
    case 7:
        return TERM(k, OP_WHILE, TERM(k, OP_LT, term_number(k, 0), x),
                    command_sequence(k, body, TERM(k, OP_ASSIGN, x, TERM(k, OP_SUB, x, term_number(k, 1)))));
    case 8:
        body = ONE_OF(m, body, TERM(k, OP_ASSIGN, named(m, OP_FIELD, "val", TERMS(p)), x));
        return TERM(k, OP_WHILE, is_object(k, p),
                    command_sequence(k, body, TERM(k, OP_ASSIGN, p, named(m, OP_FIELD, "nxt", TERMS(p)))));
    default: return TERM(k, OP_WHILE, random_test(m), body);
    }
}

const Term *random_state(Model *m)
{
    return state_on(m->k, pick(m, m->variables), (Side)below(m, 2));
}

const Term *random_logical(Model *m, const Type *type)
{
    const Head head = {OP_LOGICAL, LEFT, (uint32_t)below(m, 2), name_intern(m->k, "v"), type->sort};
    return term_make(m->k, head, NO_TERMS);
}

static const Term *core_map(Model *m, const Type *type, int depth)
{
    Kernel *k = m->k;
    if (depth > 0 && chance(m, 50))
        return TERM(k, OP_PUT, core_map(m, type, depth - 1),
                    random_core(m, type->kind == TYPE_MAP ? NODE : INT, depth - 1),
                    random_core(m, type->element, depth - 1));
    if (type->kind == TYPE_CELLS)
        return TERM(k, OP_GET, state_elems(k, ARRAY, (Side)below(m, 2)), random_core(m, ARRAY, 0));
    for (int tries = 0; tries < 30; tries++) {
        const Term *map = random_state(m);
        if (map->type->sort == type->sort)
            return map;
    }
    return random_logical(m, type);
}

static const Term *core_formula(Model *m, int depth)
{
    Kernel *k = m->k;
    const Type *type = chance(m, 85) ? random_type(m) : pick(m, k->heap)->type;
    const Term *variable = random_logical(m, type);
    switch (below(m, 8)) {
    case 0: return TERM(k, op_between(m, OP_AND, OP_IFF), random_formula(m, depth), random_formula(m, depth));
    case 1:
    case 2:
        return TERM(k, op_between(m, OP_EQ, OP_NE), random_core(m, type, depth), random_core(m, type, depth));
    case 3:
        return TERM(k, op_between(m, OP_LT, OP_GE), random_core(m, INT, depth), random_core(m, INT, depth));
    case 4: return TERM(k, OP_IN, random_core(m, NODE, depth), random_core(m, REGION, depth + 1));
    case 5:
        return TERM(k, OP_PART, random_core(m, variable_named(m, chance(m, 80) ? "f" : "w")->type, depth),
                    random_core(m, variable_named(m, chance(m, 80) ? "w" : "f")->type, depth));
    default:
        return term_bind(k, op_between(m, OP_ALL, OP_SOME), variable,
                         TERM(k, op_between(m, OP_AND, OP_IFF),
                              TERM(k, OP_EQ, variable, random_core(m, type, depth)),
                              random_formula(m, depth)));
    }
}

const Term *random_core(Model *m, const Type *type, int depth)
{
    Kernel *k = m->k;
    if (type->kind == TYPE_MAP || type->kind == TYPE_CELLS)
        return core_map(m, type, depth);
    type = type->kind == TYPE_TABLE ? TABLE : type;
    if (!type_is_written(type))
        type = m->types[1 + below(m, REFS - 1)];
    if (chance(m, depth > 0 ? 5 : 25))
        return random_logical(m, type);
    if (depth <= 0 || chance(m, 40))
        return meaning(k, &(Scope){.open = true}, (Side)below(m, 2),
                       random_source(m, IN_FORMULA, type, depth));
    if (type == BOOL)
        return chance(m, 30)
                   ? meaning(k, &(Scope){.open = true}, BOTH, random_relational(m, IN_FORMULA, depth - 1))
                   : core_formula(m, depth - 1);
    if (chance(m, 30))
        return TERM(k, OP_GET,
                    core_map(m, type_of(k, TYPE_MAP, type->kind == TYPE_DATA ? type : type->sort), depth),
                    random_core(m, NODE, depth - 1));
    const Term *a = random_core(m, type, depth - 1), *b = random_core(m, type, depth - 1);
    if (type == INT)
        return chance(m, 15) ? TERM(k, OP_TAG, random_core(m, type_basic(k, TYPE_REFERENCE), 0))
                             : TERM(k, op_between(m, OP_ADD, OP_MOD), a, b);
    if (type == REGION && chance(m, 80))
        return TERM(k, op_between(m, OP_UNION, OP_DIFFERENCE),
                    ONE_OF(m, a, a, term_constant(k, OP_EVERYTHING)), b);
    return TERM(k, OP_ITE, random_formula(m, depth - 1), a, b);
}

const Term *random_formula(Model *m, int depth)
{
    return random_core(m, BOOL, depth);
}

const Term *random_effect(Model *m)
{
    const Term *variable = random_state(m);
    return effect_entry(m->k, op_between(m, OP_READS, OP_WRITES), variable,
                        state_is(variable, STATE_FIELD) || chance(m, 25)
                            ? random_core(m, REGION, 1)
                            : term_constant(m->k, OP_EVERYTHING));
}
