#include "checker/syntax/statement.h"

#include <string.h>

bool word_is_reserved(const char *text)
{
    static const char *const words[] = {
        "agree",      "align",      "alloc",     "assert",   "axiom",   "bool",      "both",      "class",
        "connect",    "datatype",   "decreases", "else",     "ensures", "exists",    "false",     "forall",
        "function",   "hypothesis", "if",        "in",       "int",     "invariant", "is",        "later",
        "left",       "let",        "new",       "nothing",  "null",    "old",       "predicate", "proc",
        "proof",      "reads",      "relation",  "requires", "returns", "rgn",       "right",     "skip",
        "terminates", "then",       "theorem",   "true",     "var",     "while",     "writes"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (strcmp(words[i], text) == 0)
            return true;
    return false;
}

static void identifier_check(Kernel *k, const Name *name)
{
    const char *text = name->text;
    const size_t length = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_0123456789'");
    kernel_spend(k, 64 + length);
    REQUIRE(k, length && !text[length] && !strchr("0123456789'", *text) && !word_is_reserved(text),
            "\"%s\" cannot be a name", text);
}

const Term *names_find(Kernel *k, Terms names, const Name *name)
{
    kernel_spend(k, 1 + names.count / 2);
    FOR_EACH(candidate, names)
        if (candidate->head.name == name)
            return candidate;
    return NULL;
}

const Declaration *constructor_after(const Type *datatype, const Declaration *previous)
{
    previous = previous ? previous : datatype->declaration;
    const Declaration *next = previous ? previous->next : NULL;
    return next && next->kind == DECLARE_CONSTRUCTOR ? next : NULL;
}

const Declaration *selector_find(Kernel *k, const Type *datatype, const Name *selector, size_t *place)
{
    for (const Declaration *c = NULL; (c = constructor_after(datatype, c));) {
        kernel_spend(k, 1 + c->parameters.count);
        for (*place = 0; *place < c->parameters.count; ++*place)
            if (c->parameters.items[*place]->head.name == selector)
                return c;
    }
    return NULL;
}

bool declaration_has_clause(const Declaration *declaration)
{
    const Clauses *c = &declaration->clauses;
    return c->requires.count || c->ensures.count || c->reads[LEFT] || c->writes[LEFT] || c->terminates ||
           c->refines || c->unless;
}

bool declaration_is_claim(const Declaration *declaration)
{
    return declaration->kind == DECLARE_THEOREM ||
           (declaration->kind == DECLARE_PROC && declaration->body && declaration_has_clause(declaration));
}

const char *declaration_word(const Declaration *declaration)
{
    static const char *const words[] = {"axiom", "proc", "theorem", "hypothesis"};
    return words[declaration->kind - DECLARE_AXIOM];
}

const char *declaration_coverage(const Declaration *claim)
{
    static const char *const words[][2] = {
        {"holds for runs that end; termination is not claimed",
         "holds, and termination is proved: every run ends"},
        {"holds for runs that end, unless the left one faults; termination is not claimed",
         "holds, and termination is proved, unless the left run faults"},
        {"holds for runs that end, unless the right one faults; termination is not claimed",
         "holds, and termination is proved, unless the right run faults"},
        {"holds for runs that end, unless either faults; termination is not claimed",
         "holds, and termination is proved, unless either run faults"},
        {"holds if the left run ends without a fault, and every right run then does so too",
         "holds, and termination is proved, unless the left run faults"}};
    return words[claim->clauses.refines ? 4 : claim->clauses.unless][claim->clauses.terminates];
}

static void mention(const Type *type)
{
    for (; type; type = type->element)
        ((Type *)type)->mentioned = true;
}

static void names_check(Kernel *k, Terms names)
{
    for (size_t i = 0; i < names.count; i++) {
        REQUIRE(k, term_is(names.items[i], OP_NAME), "a variable was expected");
        const Name *name = names.items[i]->head.name;
        identifier_check(k, name);
        mention(names.items[i]->type);
        REQUIRE(k, !names_find(k, (Terms){names.items, i, 0}, name), "%s is declared twice", name->text);
    }
}

void binders_check(Kernel *k, Terms names)
{
    names_check(k, names);
    FOR_EACH(variable, names) {
        const Declaration *twin = variable->head.name->callable;
        REQUIRE(k, !twin || twin->kind != DECLARE_CONSTRUCTOR || twin->parameters.count,
                "%s is both a variable and a constructor", variable->head.name->text);
    }
}

static void declare_members(Kernel *k, const Declaration *owner)
{
    FOR_EACH(member, owner->parameters) {
        Name *name = name_intern(k, member->head.name->text);
        size_t place;
        REQUIRE(k, !name_is(name, "any") && !name_is(name, "elems") && !name_is(name, "length"),
                "%s cannot name a field", name->text);
        if (owner->kind == DECLARE_CLASS) {
            REQUIRE(k, !name->field || name->field == member, "the field %s has two types", name->text);
            name->field = member;
        } else {
            REQUIRE(k, type_is_plain(member->type), "a datatype holds a reference or a region");
            const Type *held = member->type;
            while (held->element)
                held = held->element;
            REQUIRE(k, held == member->type || held->kind != TYPE_DATA, /* its values are finite trees */
                    "a datatype holds a map of datatype values");
            REQUIRE(k, !selector_find(k, owner->type, name, &place), "%s is declared twice", name->text);
        }
    }
}

/* Enters the declaration in its name space. False if the name is taken. */
static bool enter(Kernel *k, Name *name, const Declaration *declaration)
{
    const Declaration **slot;
    switch (declaration->kind) {
    case DECLARE_GLOBAL:
        if (name->global)
            return false;
        name->global = term_name(k, name->text, declaration->type);
        return true;
    case DECLARE_CLASS:
    case DECLARE_DATATYPE:
        REQUIRE(k,
                declaration->type ==
                    type_named(k, declaration->kind == DECLARE_CLASS ? TYPE_CLASS : TYPE_DATA, name->text),
                "%s is declared with another type", name->text);
        slot = &((Type *)declaration->type)->declaration;
        break;
    case DECLARE_AXIOM:
    case DECLARE_THEOREM:
    case DECLARE_HYPOTHESIS: slot = &name->theorem; break;
    default: slot = &name->callable;
    }
    if (*slot)
        return false;
    *slot = declaration;
    return true;
}

static Terms names_copy(Kernel *k, Terms names)
{
    names_check(k, names);
    return term_children(term_list(k, OP_LIST, names));
}

Declaration *statement_declare(Kernel *k, DeclarationKind kind, const char *name, const Type *type,
                               Terms parameters, Terms results)
{
    REQUIRE(k, !k->sealed && kind >= DECLARE_CLASS && kind < DECLARE_COUNT,
            "this declaration cannot be made");
    const bool has_results = kind == DECLARE_RELATION || kind == DECLARE_PROC;
    const bool has_parameters =
        has_results || kind == DECLARE_CLASS || kind == DECLARE_CONSTRUCTOR || kind == DECLARE_FUNCTION;
    REQUIRE(k,
            (kind <= DECLARE_FUNCTION ? type && type_is_written(type) : !type) &&
                (has_parameters || !parameters.count) && (has_results || !results.count),
            "%s has the wrong signature for its kind", name);
    Declaration *last = k->last_declaration, *declaration = kernel_allocate(k, sizeof *declaration);
    Name *interned = name_intern(k, name);
    *declaration = (Declaration){.kind = kind,
                                 .name = interned,
                                 .type = type,
                                 .index = last ? last->index + 1 : 0,
                                 .parameters = names_copy(k, parameters),
                                 .results = names_copy(k, results)};
    identifier_check(k, interned);
    mention(type);
    if (kind == DECLARE_CONSTRUCTOR || kind == DECLARE_FUNCTION || kind == DECLARE_RELATION) {
        bool has_range = type && type_is_ranged(type);
        FOR_EACH(parameter, terms_join(k, parameters, results))
            has_range |= type_is_ranged(parameter->type);
        REQUIRE(k, !has_range, "nothing would check a range in the signature of %s", name);
    }
    if (kind == DECLARE_CONSTRUCTOR)
        REQUIRE(k, last && (last->kind == DECLARE_DATATYPE || last->kind == kind) && last->type == type,
                "%s does not follow its datatype", name);
    if (kind == DECLARE_CLASS || kind == DECLARE_CONSTRUCTOR)
        declare_members(k, declaration);
    REQUIRE(k, enter(k, interned, declaration), "%s is declared twice", name);
    *(last ? &last->next : &k->declarations) = declaration;
    k->last_declaration = declaration;
    return declaration;
}
