/* Expressions: what each position allows, and the forms that have no file of their own. */
#include "prover/front/check/check.h"

enum {
    NOT_EXECUTABLE =
        FEATURE_OLD | FEATURE_STATE_FUNCTION | FEATURE_QUANTIFIER | FEATURE_REGION_TEST | FEATURE_MAP_TEST
};

static const struct {
    const char *text;
    unsigned forbidden;
} positions[] = {[IN_COMMAND] = {"a command", NOT_EXECUTABLE | FEATURE_FIXED},
                 [IN_TEST] = {"a command", NOT_EXECUTABLE},
                 [IN_REQUIRES] = {"'requires'", FEATURE_OLD | FEATURE_RESULT},
                 [IN_EFFECT] = {"a list of locations", FEATURE_OLD | FEATURE_RESULT},
                 [IN_MEASURE] = {"'decreases'", FEATURE_OLD | FEATURE_RESULT},
                 [IN_ASSERTION] = {"an assertion", 0},
                 [IN_VARIANT] = {"'decreases'", FEATURE_OLD},
                 [IN_GUARD] = {"an alignment guard", FEATURE_OLD | FEATURE_REFPERM},
                 [IN_HINT] = {"this hint", FEATURE_OLD},
                 [IN_DEFINITION] = {"a function, relation or lemma", FEATURE_OLD},
                 [IN_AXIOM] = {"an axiom", FEATURE_OLD | FEATURE_STATE},
                 [IN_CONSTANT] = {"a constant", NOT_EXECUTABLE | FEATURE_STATE}};

static const char *feature_text(Feature feature)
{
    switch (feature) {
    case FEATURE_OLD: return "belongs in 'ensures', invariants and assertions";
    case FEATURE_RESULT: return "is a result and has no value on entry";
    case FEATURE_STATE: return "depends on the state";
    case FEATURE_STATE_FUNCTION: return "is a function that reads state";
    case FEATURE_QUANTIFIER: return "is a quantifier";
    case FEATURE_REGION_TEST: return "tests a region";
    case FEATURE_MAP_TEST: return "compares whole maps";
    case FEATURE_REFPERM: return "depends on the refperm";
    default: return "is the variable of a 'fix'";
    }
}

void checker_enter(Checker *c, Position position, Side side)
{
    c->position = position;
    c->side = side;
    c->mixed = side != BOTH && c->procs[side] && (position == IN_ASSERTION || position == IN_VARIANT);
    c->olds = 0;
}

void feature_use(Checker *c, Feature feature, Place place, const char *what)
{
    c->features |= feature;
    if (feature == FEATURE_LATER && c->olds)
        front_fail(c->front, place,
                   "old() cannot hold '%s', which extends the refperm to the objects that exist now; "
                   "write later(old(...)) instead",
                   what);
    if (positions[c->position].forbidden & feature)
        front_fail(c->front, place, "%s cannot use '%s', which %s", positions[c->position].text, what,
                   feature_text(feature));
}

Terms check_arguments(Checker *c, const Expr *call, Side list, Terms parameters)
{
    const char *name = call->word.name->text;
    const GPtrArray *given = call->list[list == BOTH ? LEFT : list];
    const guint count = given ? given->len : 0;
    const bool is_relation = list != BOTH;
    if (call->list[RIGHT] && !is_relation)
        front_fail(c->front, call->word.place, "'%s' is no relation, so its arguments have no bar%s", name,
                   foreign_advice(c->front, "|"));
    if (count != parameters.count)
        front_fail(c->front, call->word.place, "'%s' takes %zu argument%s%s, not %u", name, parameters.count,
                   parameters.count == 1 ? "" : "s",
                   !is_relation   ? ""
                   : list == LEFT ? " left of the bar"
                                  : " right of the bar",
                   count);
    Terms arguments = {0};
    for (guint i = 0; i < count; i++) {
        const Expr *e = given->pdata[i];
        const Term *parameter = parameters.items[i];
        const Term *argument = check_expression(c, e);
        if (!type_accepts(parameter->type, argument->type))
            type_require(c, e->place,
                         front_text(c->front, "the argument '%s' of '%s'", parameter->head.name->text, name),
                         parameter->type, argument->type);
        terms_push(c->k, &arguments, argument);
    }
    return arguments;
}

static void use_function(Checker *c, const Entry *function, Word word)
{
    entry_check_order(c, function, word.place);
    if (function->features & FEATURE_STATE) {
        if (c->side == BOTH)
            front_fail(c->front, word.place,
                       "'%s' reads state, so it needs a side: use it within left(), right(), "
                       "both(), agree() or =:=",
                       word.name->text);
        feature_use(c, FEATURE_STATE, word.place, word.name->text);
        feature_use(c, FEATURE_STATE_FUNCTION, word.place, word.name->text);
    }
    if (function->features & FEATURE_REGION_TEST)
        feature_use(c, FEATURE_REGION_TEST, word.place, word.name->text);
}

/* NULL unless it is a call of quot, rem or a range, and no declaration has that name. */
static const Term *check_built_in(Checker *c, const Expr *e)
{
    const Name *name = e->word.name;
    const Type *range = name->callable ? NULL : type_range(c, name), *integer = type_basic(c->k, TYPE_INT);
    if (name->callable || !(range || name_is(name, "quot") || name_is(name, "rem")))
        return NULL;
    const Term *parameters[2] = {term_name(c->k, "a", integer), term_name(c->k, "b", integer)};
    const Head head = {.op = range                   ? OP_NARROW
                             : name_is(name, "quot") ? OP_QUOT
                                                     : OP_REM,
                       .annotation = range};
    return term_make(c->k, head, check_arguments(c, e, BOTH, (Terms){parameters, range ? 1 : 2, 0}));
}

static const Term *check_call(Checker *c, const Expr *e)
{
    const Term *built_in = check_built_in(c, e);
    if (built_in)
        return built_in;
    const Entry *callee = entry_resolve(c, SPACE_CALLABLE, e->word,
                                        c->position == IN_COMMAND ? "proc or function" : "function");
    const DeclarationKind kind = callee->syntax->kind;
    if (kind == DECLARE_PROC)
        front_fail(c->front, e->place,
                   "'%s' is a proc; a call of it is a command of its own, not part of an expression",
                   e->word.name->text);
    if (kind == DECLARE_RELATION)
        return check_relation_use(c, e, callee);
    if (kind == DECLARE_FUNCTION)
        use_function(c, callee, e->word);
    const Terms arguments = check_arguments(c, e, BOTH, callee->declaration->parameters);
    const Head head = {.op = kind == DECLARE_FUNCTION ? OP_CALL : OP_CONSTRUCT, .name = e->word.name};
    return term_make(c->k, head, arguments);
}

static const Term *check_conditional(Checker *c, const Expr *e)
{
    const Term *test = check_as(c, e->operand[0], type_basic(c->k, TYPE_BOOL), "a condition");
    const Term *first = check_expression(c, e->operand[1]);
    const Term *second = check_expression(c, e->operand[2]);
    type_require_alike(c, e->operand[2]->place, "the two branches", first->type, second->type);
    return TERM(c->k, OP_ITE, test, first, second);
}

static const Term *check_set(Checker *c, const Expr *e)
{
    Terms members = {0};
    for (guint i = 0; i < e->list[LEFT]->len; i++)
        terms_push(c->k, &members, check_reference(c, e->list[LEFT]->pdata[i], "a member of a region"));
    return term_list(c->k, OP_SET, members);
}

static const Term *check_old(Checker *c, const Expr *e)
{
    feature_use(c, FEATURE_OLD, e->place, "old");
    c->olds++;
    const Term *value = check_expression(c, e->operand[0]);
    c->olds--;
    return TERM(c->k, OP_OLD, value);
}

static const Term *check_form(Checker *c, const Expr *e)
{
    switch (e->op) {
    case OP_NUMBER: return term_make(c->k, (Head){.op = OP_NUMBER, .name = e->word.name}, NO_TERMS);
    case OP_TRUE:
    case OP_FALSE:
    case OP_NULL: return term_constant(c->k, e->op);
    case OP_ALLOC: feature_use(c, FEATURE_STATE, e->place, "alloc"); return term_constant(c->k, OP_ALLOC);
    case OP_OLD: return check_old(c, e);
    case OP_NEW:
        front_fail(c->front, e->place, "'new' can only be the whole right-hand side of an assignment");
    case OP_NAME: return check_variable(c, e->word);
    case OP_CALL: return check_call(c, e);
    case OP_ITE: return check_conditional(c, e);
    case OP_SET: return check_set(c, e);
    case OP_FIELD:
    case OP_CELL:
    case OP_UPDATE:
    case OP_IMAGE:
    case OP_IS: return check_member(c, e);
    case OP_FORALL:
    case OP_EXISTS:
    case OP_FORALL_PAIR:
    case OP_EXISTS_PAIR: return check_quantifier(c, e);
    case OP_LEFT:
    case OP_RIGHT:
    case OP_BOTH:
    case OP_SAME:
    case OP_AGREE:
    case OP_LATER: return check_relational(c, e);
    default: return check_operator(c, e);
    }
}

const Term *check_expression(Checker *c, const Expr *e)
{
    c->front->here = e->place;
    c->size++;
    const Term *term = check_form(c, e);
    if ((c->side == BOTH || e->op == OP_LEFT || e->op == OP_RIGHT) && !type_is_plain(term->type))
        front_fail(c->front, e->place,
                   "a reference or region means something on one side only, and this has type %s; "
                   "compare the sides with =:= or agree(), or put the whole test within left() or right()",
                   type_text(c, term->type));
    return term;
}

const Term *check_as(Checker *c, const Expr *e, const Type *type, const char *what)
{
    const Term *term = check_expression(c, e);
    type_require(c, e->place, what, type, term->type);
    return term;
}

const Term *check_reference(Checker *c, const Expr *e, const char *what)
{
    const Term *term = check_expression(c, e);
    if (!type_is_reference(term->type))
        front_fail(c->front, e->place, "%s must be a reference, but this has type %s", what,
                   type_text(c, term->type));
    return term;
}

Located check_formula(Checker *c, const Expr *e, Position position, Side side)
{
    checker_enter(c, position, side);
    const char *what = position == IN_TEST ? "a test" : "a formula";
    return (Located){mixed_finish(c, check_as(c, e, type_basic(c->k, TYPE_BOOL), what), e->place), e->place};
}

Located check_measure(Checker *c, const Expr *e, Position position, Side side)
{
    if (!e)
        return (Located){0};
    checker_enter(c, position, side);
    const Term *term = check_expression(c, e);
    if (term->type->kind != TYPE_INT && term->type->kind != TYPE_DATA)
        front_fail(c->front, e->place, "a measure must be an int or a datatype value, but this has type %s",
                   type_text(c, term->type));
    return (Located){mixed_finish(c, term, e->place), e->place};
}
