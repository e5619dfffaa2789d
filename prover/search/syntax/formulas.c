#include "prover/search/syntax/syntax.h"

#include <inttypes.h>
#include <string.h>

bool is_small_number(const Term *term, int64_t *value)
{
    const Term *digits = term_is(term, OP_NEG) ? term->child[0] : term;
    if (!term_is(digits, OP_NUMBER) || strlen(digits->head.name->text) > 9)
        return false;
    if (value)
        *value = g_ascii_strtoll(digits->head.name->text, NULL, 10) * (digits == term ? 1 : -1);
    return true;
}

bool is_comparison(const Term *term)
{
    return term_is_any(term, COMPARES) && is_int(term->child[0]);
}

static bool is_numeral(const Term *term)
{
    return term_is(term_is(term, OP_NEG) ? term->child[0] : term, OP_NUMBER);
}

bool is_product(const Term *term)
{
    return term_is(term, OP_MUL) && !is_numeral(term->child[0]) && !is_numeral(term->child[1]);
}

bool is_beyond_polynomials(const Term *term)
{
    const Op op = term->head.op;
    return (term_is_any(term, ARITHMETIC) && !term_is_any(term, POLYNOMIAL)) || op == OP_CALL ||
           is_cell(term) || op == OP_FIELD;
}

bool is_polynomial(const Term *term)
{
    return !term_has_such(term, is_beyond_polynomials);
}

bool is_agreement(const Term *term)
{
    return term_is(term, OP_AGREE) || term_is(term, OP_SAME);
}

const Term *numeral(Search *s, int64_t value)
{
    char digits[24];
    g_snprintf(digits, sizeof digits, "%" PRId64, ABS(value));
    const Term *size = term_make(s->k, (Head){.op = OP_NUMBER, .name = name_intern(s->k, digits)}, NO_TERMS);
    return value < 0 ? TERM(s->k, OP_NEG, size) : size;
}

static bool has_offset(const Term *term, int64_t *offset)
{
    if ((!term_is(term, OP_ADD) && !term_is(term, OP_SUB)) || !is_small_number(term->child[1], offset))
        return false;
    *offset *= term_is(term, OP_ADD) ? 1 : -1;
    return true;
}

const Term *plus(Search *s, const Term *term, int64_t offset)
{
    int64_t own = 0;
    if (is_small_number(term, &own))
        return numeral(s, own + offset);
    if (has_offset(term, &own))
        return plus(s, term->child[0], own + offset);
    return offset ? TERM(s->k, offset > 0 ? OP_ADD : OP_SUB, term, numeral(s, ABS(offset))) : term;
}

const Term *without_offset(const Term *term)
{
    int64_t offset = 0;
    return term && has_offset(term, &offset) ? term->child[0] : term;
}

int64_t offset_from(const Term *term, const Term *base)
{
    int64_t offset = 0;
    while (term_is_any(term, CONVERTS))
        term = term->child[0];
    if (term_is(term, OP_ADD) && term->child[1] == base)
        return is_small_number(term->child[0], &offset) ? offset : 0;
    return has_offset(term, &offset) && term->child[0] == base ? offset : 0;
}

static bool is_outside(const Term *term, const Type *range)
{
    int64_t number = 0;
    return is_small_number(term, &number) && !value_fits(range, SMALL(number));
}

bool is_check(const Term *term)
{
    return term_is(term, OP_NARROW) && term_is(term->child[0], OP_ITE) &&
           is_outside(term->child[0]->child[2], term->type);
}

const Term *without_conversions(Search *s, const Term *term, bool exactly)
{
    if (is_check(term))
        return without_conversions(s, term->child[0]->child[1], exactly);
    if (!term->count || !term_has_trait(term, CONVERTS))
        return term;
    Terms children = {0};
    for (size_t i = 0; i < term->count; i++)
        list_push(s, &children, without_conversions(s, term->child[i], exactly));
    const Term *first = children.items[0], *last = children.items[term->count - 1],
               *moved = without_offset(first);
    if (term_is(term, OP_NARROW) ||
        (term_is(term, OP_WRAP) && !exactly && moved != first && moved->type == term->type))
        return first;
    if (term_is(term, OP_EQ) && first == last)
        return term_constant(s->k, OP_TRUE);
    return term_is(term, OP_AND) ? term_and(s->k, first, last) : term_make(s->k, term->head, children);
}

const Term *zero_of(Search *s, const Type *type)
{
    const Term *zero = term_zero(s->k, type);
    return zero->has & HAS_CORE ? NULL : zero;
}

const Term *wrapped(Search *s, const Type *range, const Term *term)
{
    return type_includes(range, term->type)
               ? term
               : term_make(s->k, (Head){.op = OP_WRAP, .annotation = range}, TERMS(term));
}

const Term *cell_of(Search *s, const Term *array_or_map, const Term *index)
{
    return TERM(s->k, is_map(array_or_map) ? OP_LOOKUP : OP_CELL, array_or_map, index);
}

const Term *map_of_cell(const Term *cell)
{
    return term_is(cell, OP_LOOKUP) ? map_of_cell(cell->child[0]) : cell;
}

const Term *negation(Search *s, const Term *formula)
{
    const Op op = formula->head.op;
    if (op == OP_NOT)
        return formula->child[0];
    if (op == OP_LEFT || op == OP_RIGHT)
        return TERM(s->k, op, negation(s, formula->child[0]));
    return operations[op].opposite ? term_list(s->k, operations[op].opposite, term_children(formula))
                                   : TERM(s->k, OP_NOT, formula);
}

Terms fields_of(const Term *object)
{
    return object->type->kind == TYPE_CLASS ? object->type->declaration->parameters : NO_TERMS;
}

const Term *field_of(Search *s, const Term *object, const Term *field)
{
    return term_make(s->k, (Head){.op = OP_FIELD, .name = field->head.name}, TERMS(object));
}

const Term *image_of(Search *s, const Term *region, const Name *field)
{
    return term_make(s->k, (Head){.op = OP_IMAGE, .name = field},
                     TERMS(is_region(region) ? region : TERM(s->k, OP_SET, region)));
}

const Term *on_side(Search *s, Side side, const Term *term)
{
    if (side == BOTH || is_small_number(term, NULL) || term_is(term, OP_LOGICAL) || term_is(term, OP_TRUE) ||
        term_is(term, OP_FALSE))
        return term;
    return TERM(s->k, side == LEFT ? OP_LEFT : OP_RIGHT, term);
}

const Term *without_side(const Term *term)
{
    return term_is(term, OP_LEFT) || term_is(term, OP_RIGHT) ? term->child[0] : term;
}

bool some_part(const Term *term, PartTest test, const void *data)
{
    for (size_t i = 0; i < term->count; i++) {
        const Term *part = term->child[i];
        bool holds = false;
        switch (term->head.op) {
        case OP_LEFT: holds = test(data, LEFT, part); break;
        case OP_RIGHT: holds = test(data, RIGHT, part); break;
        case OP_BOTH:
        case OP_AGREE: holds = test(data, LEFT, part) || test(data, RIGHT, part); break;
        case OP_SAME:
        case OP_RELATION: holds = test(data, i ? RIGHT : LEFT, part); break;
        case OP_OLD: holds = test(data, BOTH, term); break;
        default: holds = some_part(part, test, data);
        }
        if (holds)
            return true;
    }
    return false;
}

const Term *replaced_on(Search *s, const Term *term, Side side, Terms from, Terms to)
{
    const Op op = term->head.op;
    if (op == OP_LEFT || op == OP_RIGHT)
        return (op == OP_LEFT) == (side == LEFT) ? replaced_all(s, term, from, to) : term;
    if (op == OP_AGREE && term->count == 1 && !term_is(term->child[0], OP_IMAGE))
        return replaced_on(s, TERM(s->k, OP_SAME, term->child[0], term->child[0]), side, from, to);
    if (op == OP_AGREE || op == OP_BOTH)
        return side == LEFT ? replaced_all(s, term, from, to) : term;
    if (op == OP_OLD || op == OP_LIST)
        return term;
    Terms children = {0};
    for (size_t i = 0; i < term->count; i++) {
        const Term *child = term->child[i];
        if (op != OP_SAME && op != OP_RELATION)
            child = replaced_on(s, child, side, from, to);
        else if (i == side)
            child = replaced_all(s, child, from, to);
        if (!child)
            return NULL;
        list_push(s, &children, child);
    }
    if (op == OP_SAME && children.count == 2)
        return same_value(s, children.items[LEFT], children.items[RIGHT]);
    return term_make(s->k, term->head, children);
}

const Term *same_value(Search *s, const Term *left, const Term *right)
{
    if (left == right && !term_is(left, OP_IMAGE))
        return TERM(s->k, OP_AGREE, left);
    return TERM(s->k, OP_SAME, left, right);
}

const Term *one_sided(Search *s, const Term *term, Side side)
{
    const Op op = term->head.op;
    if (op == OP_LEFT || op == OP_RIGHT)
        return (op == OP_LEFT) == (side == LEFT) ? term->child[0] : NULL;
    if ((op >= OP_BOTH && op <= OP_RELATION) || op == OP_FORALL_PAIR || op == OP_EXISTS_PAIR)
        return NULL;
    g_autofree const Term **children = g_new(const Term *, term->count + 1);
    for (size_t i = 0; i < term->count; i++) {
        children[i] = one_sided(s, term->child[i], side);
        if (!children[i])
            return NULL;
    }
    return term_make(s->k, term->head, (Terms){children, term->count, 0});
}

const Term *comparison(Search *s, Op op, const Term *a, const Term *b)
{
    const Term *whole = TERM(s->k, op, a, b);
    FOR_SIDES(side) {
        const Term *unary = one_sided(s, whole, side);
        if (unary)
            return on_side(s, side, unary);
    }
    const Term *const operands[2] = {a, b};
    for (size_t i = 0; op == OP_EQ && i < 2; i++) {
        const Term *left = one_sided(s, operands[i], LEFT), *right = one_sided(s, operands[1 - i], RIGHT);
        if (left && right)
            return same_value(s, left, right);
    }
    return whole;
}

static void add_atoms(Search *s, Terms *atoms, const Term *test)
{
    if (term_is_any(test, CONNECTIVE)) {
        for (size_t i = 0; i < test->count; i++)
            add_atoms(s, atoms, test->child[i]);
    } else if (!term_is(test, OP_TRUE) && !term_is(test, OP_FALSE)) {
        list_add(s, atoms, test);
    }
}

Terms atoms_of(Search *s, const Term *test)
{
    Terms atoms = {0};
    add_atoms(s, &atoms, test);
    return atoms;
}

void add_conjuncts(Search *s, Terms *conjuncts, const Term *formula)
{
    Terms parts = {0};
    switch (formula->head.op) {
    case OP_TRUE: break;
    case OP_AND:
    case OP_LATER:
        for (size_t i = 0; i < formula->count; i++)
            add_conjuncts(s, conjuncts, formula->child[i]);
        break;
    case OP_AGREE:
        for (size_t i = 0; i < formula->count; i++)
            list_add(s, conjuncts, TERM(s->k, OP_AGREE, formula->child[i]));
        break;
    case OP_LEFT:
    case OP_RIGHT:
    case OP_BOTH:
        add_conjuncts(s, &parts, formula->child[0]);
        FOR_EACH(part, parts)
            FOR_SIDES(side)
                if (!term_is(formula, side == LEFT ? OP_RIGHT : OP_LEFT))
                    list_add(s, conjuncts, on_side(s, side, part));
        break;
    case OP_IMPLIES:
        add_conjuncts(s, &parts, formula->child[1]);
        FOR_EACH(part, parts)
            list_add(s, conjuncts, TERM(s->k, OP_IMPLIES, formula->child[0], part));
        break;
    default: list_add(s, conjuncts, formula);
    }
}

const Term *unfolded(Search *s, const Term *use)
{
    if (term_is(use, OP_LEFT) || term_is(use, OP_RIGHT)) {
        const Term *inner = unfolded(s, use->child[0]);
        return inner ? TERM(s->k, use->head.op, inner) : NULL;
    }
    if (!term_is(use, OP_CALL) && !term_is(use, OP_RELATION))
        return NULL;
    const Declaration *definition = use->head.name->callable;
    if (!definition->body || definition->recursive)
        return NULL;
    if (term_is(use, OP_CALL))
        return replaced_all(s, definition->body, definition->parameters, term_children(use));

    /* One replacement serves both sides only if they pass the same for a name that they share. */
    const Terms formals[2] = {definition->parameters, definition->results};
    Terms from = {0}, to = {0};
    FOR_SIDES(side) {
        for (size_t i = 0; i < formals[side].count; i++) {
            const Term *formal = formals[side].items[i], *actual = use->child[side]->child[i];
            const size_t earlier = list_place(from, formal);
            if (earlier < from.count && to.items[earlier] != actual)
                return NULL;
            if (formal != actual && type_is_plain(formal->type))
                return NULL; /* it may stand outside left() and right() */
            list_push(s, &from, formal);
            list_push(s, &to, actual);
        }
    }
    return replaced_all(s, definition->body, from, to);
}
