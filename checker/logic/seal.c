#include "checker/logic/logic.h"

static void check_command(Kernel *k, const Scope *scope, const Term *command)
{
    kernel_spend(k, 2);
    REQUIRE(k, !term_is(command, OP_ROUTINE) && !term_is(command, OP_BLOCK),
            "a proc's body has a command that cannot be written");
    const bool stores = term_is(command, OP_ASSIGN) || term_is(command, OP_NEW);
    const Terms targets = term_is(command, OP_INVOKE) ? term_children(command->child[1])
                                                      : (Terms){term_children(command).items, stores, 0};
    FOR_EACH(target, targets)
        REQUIRE(k, !terms_contain(k, scope->proc[LEFT]->parameters, target), "a parameter is assigned");
    FOR_EACH(child, term_children(command)) {
        if (term_is(command, OP_INVOKE) && term_is(child, OP_ROUTINE))
            REQUIRE(k, !child->count, "a call in a proc's body has links");
        else if (type_is_value(child->type))
            meaning_as_run(k, scope, LEFT, child);
        else
            check_command(k, scope, child);
    }
}

/* Only a quantifier's variable may shadow another. */
static void check_variables(Kernel *k, Terms variables)
{
    binders_check(k, variables);
    FOR_EACH(name, variables)
        REQUIRE(k, !name->head.name->global, "%s is also a global", name->head.name->text);
}

static void check_function(Kernel *k, Declaration *function)
{
    check_variables(k, function->parameters);
    if (function->body) {
        REQUIRE(k, type_accepts(function->type, function->body->type), "its body has the wrong type");
    } else {
        REQUIRE(k, type_is_plain(function->type) && !function->measure,
                "it is not over int, bool and datatypes");
        FOR_EACH(parameter, function->parameters)
            REQUIRE(k, type_is_plain(parameter->type), "it is not over int, bool and datatypes");
    }
    function_define(k, function);
    const Term *measure = function->measure;
    REQUIRE(k,
            measure ? measure->type->kind == TYPE_INT || measure->type->kind == TYPE_DATA
                    : !function->recursive,
            "it needs a measure, an integer or a datatype value");
}

/* The body is checked wherever the relation is used, so one use is enough. */
static void check_relation(Kernel *k, const Declaration *relation)
{
    check_variables(k, relation->parameters);
    check_variables(k, relation->results);
    const Terms lists =
        TERMS(term_list(k, OP_LIST, relation->parameters), term_list(k, OP_LIST, relation->results));
    meaning(k, &(Scope){.open = true}, BOTH,
            term_make(k, (Head){.op = OP_RELATION, .name = relation->name}, lists));
}

static void check_side(Kernel *k, const Declaration *owner, const Term *side)
{
    REQUIRE(k, side && term_is(side, OP_ROUTINE), "it needs two sides");
    const bool has_body = side->head.name->callable->body;
    REQUIRE(k, owner->kind == DECLARE_THEOREM ? has_body : !has_body && !side->count,
            "a theorem relates procs with bodies, and a hypothesis procs without");
    for (size_t i = 0; i < side->count; i++) {
        const Term *link = side->child[i];
        REQUIRE(k, !link->head.name->callable->body, "%s has a body, so it cannot be linked",
                link->head.name->text);
        REQUIRE(k,
                !names_find(k, (Terms){(const Term **)side->child, i, 0}, link->head.name) &&
                    !names_find(k, term_children(side), link->child[0]->head.name),
                "a proc is linked twice, or to one that is linked itself");
    }
}

/* A part that its kind does not print would be a hidden part of the statement. */
static void check_parts(Kernel *k, const Declaration *d)
{
    const Clauses *c = &d->clauses;
    const bool relates = d->kind == DECLARE_THEOREM || d->kind == DECLARE_HYPOTHESIS,
               is_proc = d->kind == DECLARE_PROC;
    const bool is_formula = d->kind == DECLARE_RELATION || d->kind == DECLARE_AXIOM;
    REQUIRE(k,
            (!d->locals.count || (is_proc && d->body)) && (!d->measure || d->kind == DECLARE_FUNCTION) &&
                (relates || (!d->sides[LEFT] && !d->sides[RIGHT] && !c->refines && !c->unless)) &&
                (relates || is_proc || !declaration_has_clause(d)) &&
                (!d->body || is_formula || is_proc || d->kind == DECLARE_FUNCTION),
            "it has a part that its kind cannot have");
    REQUIRE(k,
            !c->reads[RIGHT] == !(relates && c->reads[LEFT]) &&
                !c->writes[RIGHT] == !(relates && c->writes[LEFT]),
            "its effects are not given for each of its sides");
    REQUIRE(k, c->unless <= (c->refines ? 0 : 3),
            "it excuses an unknown side, or has both refines and unless");
    REQUIRE(k, !is_formula || (d->body && d->body->type->kind == TYPE_BOOL), "it needs a formula");
    REQUIRE(k, !is_proc || !d->body || d->body->type->kind == TYPE_COMMAND, "its body is no command");
}

static void check_clauses(Kernel *k, Declaration *d)
{
    const Term *contract = contract_of(k, d);
    const Term *reads = d->clauses.reads[LEFT];
    const bool is_bare = d->kind == DECLARE_PROC && !d->body;
    Text text = {0};
    if (is_bare && reads)
        print_term(k, &text, reads);
    d->reads_text = !is_bare ? NULL : text.length ? text.bytes : "nothing";
    d->assumption = is_bare || d->kind == DECLARE_HYPOTHESIS ? contract : NULL;
}

static void check_declaration(Kernel *k, void *data)
{
    Declaration *d = data;
    switch (d->kind) {
    case DECLARE_DATATYPE: term_zero(k, d->type); break;
    case DECLARE_GLOBAL: binders_check(k, TERMS(d->name->global)); break;
    case DECLARE_FUNCTION: check_function(k, d); break;
    case DECLARE_RELATION: check_relation(k, d); break;
    case DECLARE_AXIOM: d->assumption = meaning(k, &(Scope){.stateless = true}, LEFT, d->body); break;
    case DECLARE_PROC:
        check_variables(k, terms_join(k, d->parameters, terms_join(k, d->results, d->locals)));
        if (d->body)
            check_command(k, &(Scope){.proc = {d}, .results = true, .locals = true}, d->body);
        check_clauses(k, d);
        break;
    case DECLARE_THEOREM:
    case DECLARE_HYPOTHESIS:
        FOR_SIDES(side)
            check_side(k, d, d->sides[side]);
        check_clauses(k, d);
        break;
    default: break;
    }
}

static void list_state(Kernel *k)
{
    for (const Type *type = k->types; type; type = type->next)
        REQUIRE(k, !type->name || type->declaration || type->bits, "the type %s is not declared",
                type->name->text);
    for (const Declaration *d = k->declarations; d; d = d->next) {
        check_parts(k, d);
        if (d->kind == DECLARE_GLOBAL)
            terms_push(k, &k->globals, state_variable(k, d->name->global, LEFT));
        for (size_t i = 0; d->kind == DECLARE_CLASS && i < d->parameters.count; i++) {
            const Term *map = state_field(k, d->parameters.items[i]->head.name, LEFT);
            if (!terms_contain(k, k->heap, map))
                terms_push(k, &k->heap, map);
        }
    }
    for (const Type *type = k->types; type; type = type->next)
        if (type->kind == TYPE_ARRAY)
            terms_push(k, &k->heap, state_elems(k, type, LEFT));
}

void statement_seal(Kernel *k)
{
    REQUIRE(k, !k->sealed, "the statement is sealed already");
    k->sealed = true;
    list_state(k);
    /* Definitions first, as the rest may use them wherever they stand. */
    for (int pass = 0; pass < 2; pass++)
        for (Declaration *d = k->declarations; d; d = d->next)
            if ((d->kind > DECLARE_RELATION) == pass)
                REQUIRE(k, kernel_try(k, check_declaration, d), "in %s: %s", d->name->text, k->failure);
    /* What `elems` and `any` mean depends on which array types there are, so a reader has to see them all. */
    for (const Type *type = k->types; type; type = type->next)
        REQUIRE(k, type->kind != TYPE_ARRAY || type->mentioned,
                "the type %s occurs in no declaration, hints aside", type_printed(k, type));
}
