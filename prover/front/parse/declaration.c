/* Declarations and their clauses. */
#include "prover/front/parse/parser.h"

const char *const declaration_words[] = {"class",    "var",     "datatype", "function", "predicate",
                                         "relation", "axiom",   "proc",     "theorem",  "hypothesis",
                                         "lemma",    "include", "const",    NULL};

static Decl *add_declaration(Parser *p, GPtrArray *declarations, DeclarationKind kind, Word word)
{
    Decl *d = parser_allocate(p, sizeof *d);
    *d = (Decl){.kind = kind,
                .word = word,
                .parameters = parser_list(p),
                .results = parser_list(p),
                .requires = parser_list(p),
                .ensures = parser_list(p),
                .invariants = parser_list(p),
                .locals = parser_list(p),
                .assigned = {pool_table(p->front->pool), pool_table(p->front->pool)}};
    g_ptr_array_add(declarations, d);
    p->declaration = d;
    return d;
}

/* Takes the keyword and the name. */
static Decl *start(Parser *p, GPtrArray *declarations, DeclarationKind kind)
{
    parser_take(p);
    return add_declaration(p, declarations, kind, parse_name(p, "a name"));
}

static void parse_parameters(Parser *p, GPtrArray *binders)
{
    parser_expect(p, "(");
    if (p->token->kind != TOKEN_SYMBOL)
        parse_binders(p, binders);
    parser_expect(p, ")");
}

static void parse_class(Parser *p, Decl *d)
{
    parser_expect(p, "{");
    while (p->token->kind == TOKEN_NAME || parser_at(p, "int") || parser_at(p, "bool") ||
           token_is(parser_peek(p, 1), ":") || token_is(parser_peek(p, 1), ",")) {
        parse_binders(p, d->parameters);
        parser_expect(p, ";");
    }
    if (parser_at(p, "var") && p->token[-1].place.line == p->token->place.line)
        front_fail(p->front, p->token->place, "a field is declared without 'var', as in 'name: int;'");
    parser_expect(p, "}");
}

static void parse_globals(Parser *p, GPtrArray *declarations)
{
    GPtrArray *binders = parser_list(p);
    parse_binders(p, binders);
    if (parser_at(p, ":=") || parser_at(p, "="))
        front_fail(
            p->front, p->token->place,
            "a global has no first value; say what is known of it in 'requires', or make it a 'const'");
    parser_expect(p, ";");
    for (guint i = 0; i < binders->len; i++) {
        const Binder *binder = binders->pdata[i];
        add_declaration(p, declarations, DECLARE_GLOBAL, binder->word)->type = &binder->type;
    }
}

static void parse_datatype(Parser *p, GPtrArray *declarations)
{
    TypeNode *type = parser_allocate(p, sizeof *type);
    type->base = start(p, declarations, DECLARE_DATATYPE)->word;
    parser_expect(p, "=");
    do {
        Decl *constructor =
            add_declaration(p, declarations, DECLARE_CONSTRUCTOR, parse_name(p, "a constructor"));
        constructor->type = type;
        if (parser_at(p, "("))
            parse_parameters(p, constructor->parameters);
    } while (parser_accept(p, "|"));
    parser_expect(p, ";");
}

static void parse_definition(Parser *p, Decl *d, const char *introducer)
{
    if (d->kind == DECL_CONST && !parser_at(p, introducer))
        front_fail(p->front, p->token->place, "a constant is declared as in 'const %s := 10;'",
                   d->word.name->text);
    if (parser_at(p, "{"))
        front_fail(p->front, p->token->place, "a definition is written '%s e;', without braces", introducer);
    parser_expect(p, introducer);
    d->definition = parse_expression(p);
    parser_expect(p, ";");
}

static void parse_function(Parser *p, Decl *d, bool predicate)
{
    static const char *const hints[] = {"decreases", NULL};
    parse_parameters(p, d->parameters);
    if (!predicate) {
        TypeNode *type = parser_allocate(p, sizeof *type);
        if (!parser_accept(p, ":"))
            parser_missing(p, "':' and the type of the result");
        *type = parse_type(p);
        d->type = type;
    }
    if (parser_accept(p, ";"))
        return;
    parser_refuse_misspelt(p, hints);
    if (parser_at(p, "requires") || parser_at(p, "ensures") || parser_at(p, "reads"))
        front_fail(p->front, p->token->place,
                   "a function has no clauses: it has a value everywhere, and a lemma can say more of it");
    if (parser_accept(p, "decreases"))
        d->measure = parse_expression(p);
    else if (!parser_at(p, "=") && !parser_at(p, "{"))
        parser_missing(p, "'=' or ';'");
    parse_definition(p, d, "=");
}

static void parse_relation(Parser *p, Decl *d)
{
    parser_expect(p, "(");
    if (p->token->kind != TOKEN_SYMBOL)
        parse_binders(p, d->parameters);
    if (parser_accept(p, "|") && p->token->kind != TOKEN_SYMBOL)
        parse_binders(p, d->results);
    parser_expect(p, ")");
    parse_definition(p, d, "=");
}

static GPtrArray *parse_locations(Parser *p)
{
    GPtrArray *locations = parser_list(p);
    if (!parser_accept(p, "nothing"))
        parse_expressions(p, locations);
    return locations;
}

static void parse_effect(Parser *p, const Decl *d, EffectNode *effect)
{
    const Place place = parser_take(p).place;
    if (!effect->locations[LEFT])
        *effect = (EffectNode){place, {parser_list(p), parser_list(p)}};
    GPtrArray *locations = parse_locations(p);
    g_ptr_array_extend(effect->locations[LEFT], locations, NULL, NULL);
    if (parser_at(p, "|") && d->kind == DECLARE_PROC)
        front_fail(p->front, p->token->place,
                   "a proc has one list of locations; only a theorem has two sides");
    if (parser_accept(p, "|"))
        locations = parse_locations(p);
    g_ptr_array_extend(effect->locations[RIGHT], locations, NULL, NULL);
}

static void parse_excuse(Parser *p, Decl *d)
{
    const Place place = p->token->place;
    if (parser_accept(p, "refines")) {
        d->refines = place;
    } else {
        parser_expect(p, "unless");
        const unsigned sides = parser_accept(p, "left")     ? 1
                               : parser_accept(p, "right")  ? 2
                               : parser_accept(p, "either") ? 3
                                                            : 0;
        if (!sides)
            parser_missing(p, "'left', 'right' or 'either'");
        parser_expect(p, "faults");
        d->unless |= sides;
    }
    if (d->kind == DECLARE_PROC)
        front_fail(p->front, place, "'refines' and 'unless' compare two runs, so they belong on a theorem");
    if (d->refines.source && d->unless & 1 << RIGHT)
        front_fail(p->front, place,
                   "'refines' rules out a fault on the right, so 'unless' cannot excuse one");
}

static void parse_clause(Parser *p, Decl *d)
{
    const Place place = p->token->place;
    if (parser_accept(p, "requires")) {
        g_ptr_array_add(d->requires, parse_expression(p));
    } else if (parser_accept(p, "ensures")) {
        g_ptr_array_add(d->ensures, parse_expression(p));
    } else if (parser_accept(p, "decreases")) {
        if (d->kind == DECLARE_THEOREM || d->kind == DECLARE_HYPOTHESIS)
            front_fail(p->front, place, "'decreases' belongs on the procs and their loops");
        if (d->measure)
            front_fail(p->front, place, "'%s' already has its 'decreases'", d->word.name->text);
        d->measure = parse_expression(p);
    } else if (d->kind == DECL_LEMMA) {
        front_fail(p->front, place, "a lemma has only 'requires', 'ensures' and 'decreases'");
    } else if (parser_accept(p, "terminates")) {
        d->terminates = place;
    } else if (parser_accept(p, "invariant")) {
        if (d->kind != DECLARE_THEOREM)
            front_fail(p->front, place, "'invariant' belongs on a loop or a theorem");
        g_ptr_array_add(d->invariants, parse_expression(p));
    } else if (parser_at(p, "refines") || parser_at(p, "unless")) {
        parse_excuse(p, d);
    } else {
        parse_effect(p, d, parser_at(p, "reads") ? &d->reads : &d->writes);
    }
}

static void parse_clauses(Parser *p, Decl *d)
{
    static const char *const clauses[] = {"requires",  "ensures",   "reads",   "writes", "terminates",
                                          "decreases", "invariant", "refines", "unless", NULL};
    static const char *const neighbours[] = {"returns", "proof", NULL};
    while (token_is_any(p->token, clauses))
        parse_clause(p, d);
    parser_refuse_misspelt(p, clauses);
    parser_refuse_misspelt(p, neighbours);
    const Token *next = parser_peek(p, 1);
    if (parser_at(p, ";") && (token_is_any(next, clauses) || token_is(next, "proof")))
        front_fail(p->front, p->token->place,
                   "this ';' ends the declaration too early; clauses end without one");
}

/* A proc or a lemma. */
static void parse_routine(Parser *p, Decl *d)
{
    parse_parameters(p, d->parameters);
    if (d->kind == DECLARE_PROC &&
        (parser_at(p, ":") || (parser_at(p, "returns") && !token_is(parser_peek(p, 1), "("))))
        front_fail(p->front, p->token->place, "a proc names its results, as in 'returns (r: int)'");
    if (d->kind == DECLARE_PROC && parser_accept(p, "returns"))
        parse_parameters(p, d->results);
    parse_clauses(p, d);
    if (parser_at(p, "{"))
        d->body = parse_block(p, false);
    else if (!parser_accept(p, ";"))
        parser_missing(p, "a clause, a body or ';'");
}

static void add_name(Parser *p, GPtrArray *words, const char *what)
{
    Word *word = parser_allocate(p, sizeof *word);
    *word = parse_name(p, what);
    g_ptr_array_add(words, word);
}

static SideNode parse_side(Parser *p)
{
    SideNode side = {.links = parser_list(p)};
    if (parser_accept(p, "let")) {
        do {
            add_name(p, side.links, "a proc");
            parser_expect(p, "=");
            add_name(p, side.links, "a proc");
        } while (parser_accept(p, ","));
        parser_expect(p, "in");
    }
    side.proc = parse_name(p, "a proc");
    return side;
}

/* A theorem or a hypothesis. */
static void parse_theorem(Parser *p, Decl *d)
{
    parser_expect(p, "(");
    d->sides[LEFT] = parse_side(p);
    parser_expect(p, "|");
    d->sides[RIGHT] = parse_side(p);
    parser_expect(p, ")");
    parse_clauses(p, d);
    if (parser_accept(p, ";"))
        return;
    if (!parser_at(p, "proof"))
        parser_missing(p, d->kind == DECLARE_THEOREM ? "a clause, 'proof' or ';'" : "a clause or ';'");
    d->proof_place = parser_take(p).place;
    if (d->kind == DECLARE_HYPOTHESIS)
        front_fail(p->front, d->proof_place, "a hypothesis is assumed, so it has no proof");
    if (!parser_accept(p, "by")) {
        d->body = parse_block(p, true);
        return;
    }
    d->via = parser_list(p);
    do
        add_name(p, d->via, "a theorem");
    while (parser_accept(p, ","));
    parser_expect(p, ";");
}

void parse_declaration(Parser *p, GPtrArray *declarations)
{
    if (parser_at(p, "class")) {
        parse_class(p, start(p, declarations, DECLARE_CLASS));
    } else if (parser_accept(p, "var")) {
        parse_globals(p, declarations);
    } else if (parser_at(p, "datatype")) {
        parse_datatype(p, declarations);
    } else if (parser_at(p, "function") || parser_at(p, "predicate")) {
        const bool predicate = parser_at(p, "predicate");
        parse_function(p, start(p, declarations, DECLARE_FUNCTION), predicate);
    } else if (parser_at(p, "relation")) {
        parse_relation(p, start(p, declarations, DECLARE_RELATION));
    } else if (parser_at(p, "axiom")) {
        parse_definition(p, start(p, declarations, DECLARE_AXIOM), ":");
    } else if (parser_at(p, "const")) {
        parse_definition(p, start(p, declarations, DECL_CONST), ":=");
    } else if (parser_at(p, "proc")) {
        parse_routine(p, start(p, declarations, DECLARE_PROC));
    } else if (parser_at(p, "lemma")) {
        parse_routine(p, start(p, declarations, DECL_LEMMA));
    } else if (parser_at(p, "theorem")) {
        parse_theorem(p, start(p, declarations, DECLARE_THEOREM));
    } else if (parser_at(p, "hypothesis")) {
        parse_theorem(p, start(p, declarations, DECLARE_HYPOTHESIS));
    } else if (parser_at(p, "#")) {
        front_fail(p->front, p->token->place,
                   "there is no preprocessor; write 'include \"file.rel\";' or 'const N := 10;'");
    } else if (!parser_accept(p, ";")) {
        parser_refuse_misspelt(p, declaration_words);
        parser_refuse_type_first(p);
        parser_unexpected(p, "a declaration");
    }
}
