#include "prover/support/show.h"

#include "checker/syntax/statement.h"

enum { MESSAGE_BYTES = 600, MAX_NESTING = 400 };

/* The operators that the kernel's table has no layout for, or that are shown otherwise than in source text:
 * commands are on one line, bound variables have no type, and grouping is not shown where it cannot matter.
 * Of the characters that checker/syntax/print.c explains, the patterns here use only $ ~ _ @ and ^. */
static const Layout layouts[OP_COUNT] = {
    [OP_OR] = {AS_OR, "@ || @"},
    [OP_AND] = {AS_AND, "@ && @"},
    [OP_FORALL] = {AS_OPEN, "forall _ :: _"},
    [OP_EXISTS] = {AS_OPEN, "exists _ :: _"},
    [OP_FORALL_PAIR] = {AS_OPEN, "forall _ | _ :: _"},
    [OP_EXISTS_PAIR] = {AS_OPEN, "exists _ | _ :: _"},
    [OP_GET] = {AS_POSTFIX, "@[_]"},
    [OP_PUT] = {AS_POSTFIX, "@[_ := _]"},
    [OP_VALUES] = {AS_POSTFIX, "@`^"},
    [OP_STATE] = {AS_ATOM, "$"},
    [OP_ENTRY] = {AS_ATOM, "old($)"},
    [OP_LEVEL] = {AS_ATOM, "level"},
    [OP_EVERYTHING] = {AS_ATOM, "everything"},
    [OP_APPLY] = {AS_ATOM, "$(~)"},
    [OP_WITNESS] = {AS_ATOM, "witness(_)"},
    [OP_TAG] = {AS_ATOM, "tag(_)"},
    [OP_PART] = {AS_ATOM, "part(_, _)"},
    [OP_SKIP] = {AS_ATOM, "skip"},
    [OP_ASSIGN] = {AS_OPEN, "_ := _"},
    [OP_SEQ] = {AS_OPEN, "_; _"},
    [OP_IF] = {AS_OPEN, "if _ { _ } else { _ }"},
    [OP_WHILE] = {AS_OPEN, "while _ { _ }"},
    [OP_BLOCK] = {AS_OPEN, "var _ in { _ }"},
    [OP_SPLIT] = {AS_ATOM, "(_ | _)"},
    [OP_SYNC] = {AS_OPEN, "_"},
    [OP_BI_SEQ] = {AS_OPEN, "_; _"},
    [OP_BI_IF] = {AS_OPEN, "if _ | _ { _ } else { _ }"},
    [OP_BI_WHILE] = {AS_OPEN, "while _ | _ align _ | _ { _ }"},
    [OP_READS] = {AS_ATOM, "reads $"},
    [OP_WRITES] = {AS_ATOM, "writes $"},
    [OP_EFFECTS] = {AS_ATOM, "~"},
    [OP_CONTRACT] = {AS_OPEN, "(_ | _) : ^ ~> ^ [_]"},
};

typedef struct {
    GString *out;
    size_t end;        /* the length of `out` at which to stop */
    unsigned nesting;  /* of terms */
    unsigned binders;  /* around the current term */
    unsigned refperms; /* the binder of the left refperm in the innermost later(); 0 outside one */
    bool cut;          /* the end was reached, and "..." written */
} Shower;

static void show(Shower *s, const Term *term, Precedence loosest);

static void put(Shower *s, const char *text)
{
    if (!s->cut)
        g_string_append(s->out, text);
}

static void put_number(Shower *s, const char *before, int64_t number)
{
    if (!s->cut)
        g_string_append_printf(s->out, "%s%" G_GINT64_FORMAT, before, number);
}

/* The name of a variable in a derivation may hold any bytes. Those that are not printable ASCII are spelt out. */
static void show_name(Shower *s, Head head)
{
    for (const char *at = head.name->text; *at && !s->cut; at++) {
        if (g_ascii_isprint(*at))
            g_string_append_c(s->out, *at);
        else
            g_string_append_printf(s->out, "\\x%02x", (unsigned char)*at);
    }
    put(s, head.side == RIGHT ? "'" : "");
}

void show_type(GString *out, const Type *type)
{
    static const char *const words[] = {
        [TYPE_BOOL] = "bool", [TYPE_INT] = "int", [TYPE_REGION] = "rgn", [TYPE_ARRAY] = "[]"};
    if (type->element)
        show_type(out, type->element);
    g_string_append(out, type->name ? type->name->text : words[type->kind]);
}

/* Named by its sort, and numbered by its binder from the outside. */
static void show_bound(Shower *s, const Type *type, int64_t binder)
{
    put_number(s, type_is_reference(type) ? "?o" : type->kind == TYPE_INT ? "?i" : "?v", binder);
}

static void show_list(Shower *s, const Term *term, size_t first)
{
    for (size_t i = first; i < term->count && !s->cut; i++) {
        put(s, i == first ? "" : ", ");
        show(s, term->child[i], AS_OPEN);
    }
}

static void show_layout(Shower *s, const Term *term, Layout layout)
{
    size_t next = 0;
    for (const char *at = layout.pattern; *at && !s->cut; at++) {
        switch (*at) {
        case '$': show_name(s, term->head); break;
        case '_': show(s, term->child[next++], AS_OPEN); break;
        case '@': show(s, term->child[next++], layout.precedence); break;
        case '^': show(s, term->child[next++], layout.precedence + 1); break;
        case '~': show_list(s, term, next); break;
        default: g_string_append_c(s->out, *at);
        }
    }
}

static bool is_state(const Term *term, StateKind kind)
{
    return (term_is(term, OP_STATE) || term_is(term, OP_ENTRY)) && term->head.number == kind;
}

/* Whether the term is the refperm of that side: the state's, or the one that the innermost later() binds. */
static bool is_refperm(const Shower *s, const Term *term, Side side)
{
    if (s->refperms)
        return term_is(term, OP_BOUND) && s->binders - term->head.number == s->refperms + side;
    return term_is(term, OP_STATE) && term->head.number == STATE_REFPERM && term->head.side == side;
}

/* Whether the formula says that `to` is the partner of `from`. */
static bool maps_to(const Shower *s, const Term *formula, Side side, const Term *from, const Term *to)
{
    if (!term_is(formula, OP_EQ) || !term_is(formula->child[0], OP_GET))
        return false;
    const Term *get = formula->child[0];
    return is_refperm(s, get->child[0], side) && get->child[1] == from && formula->child[1] == to;
}

/* Whether the formula is what `p =:= q` means for references. It then sets p and q. */
static bool match_partners(const Shower *s, const Term *formula, const Term *pair[2])
{
    if (!term_is(formula, OP_AND) || !term_is(formula->child[0], OP_EQ) || !term_is(formula->child[1], OP_EQ))
        return false;
    pair[RIGHT] = formula->child[0]->child[1];
    pair[LEFT] = formula->child[1]->child[1];
    return maps_to(s, formula->child[0], LEFT, pair[LEFT], pair[RIGHT]) &&
           maps_to(s, formula->child[1], RIGHT, pair[RIGHT], pair[LEFT]);
}

/* The P of a formula with the shape of later(P): some two refperms extend the state's, are well formed, and
 * satisfy P. Else NULL. */
static const Term *match_later(const Term *formula)
{
    FOR_SIDES(side) {
        if (!term_is(formula, OP_SOME) || formula->head.annotation->kind != TYPE_MAP)
            return NULL;
        formula = formula->child[0];
    }
    if (!term_is(formula, OP_AND) || !term_is(formula->child[1], OP_AND))
        return NULL;
    const Term *extends = formula->child[0], *well_formed = formula->child[1]->child[0];
    const bool has_halves = term_is(extends, OP_AND) && term_is(extends->child[0], OP_ALL) &&
                            term_is(well_formed, OP_AND) && term_is(well_formed->child[0], OP_ALL);
    return has_halves && (extends->has & HAS_REFPERM) ? formula->child[1]->child[1] : NULL;
}

static bool show_later(Shower *s, const Term *formula)
{
    const Term *body = s->refperms ? NULL : match_later(formula);
    if (!body)
        return false;
    s->refperms = s->binders + 1;
    s->binders += 2;
    put(s, "later(");
    show(s, body, AS_OPEN);
    put(s, ")");
    s->binders -= 2;
    s->refperms = 0;
    return true;
}

static bool show_partners(Shower *s, const Term *formula)
{
    const Term *pair[2];
    if (!match_partners(s, formula, pair))
        return false;
    show(s, pair[LEFT], AS_SUM);
    put(s, " =:= ");
    show(s, pair[RIGHT], AS_SUM);
    return true;
}

/* A read of a field map in the way that the source writes it. False if the term is no such read. */
static bool show_access(Shower *s, const Term *get)
{
    const Term *map = get->child[0], *key = get->child[1];
    FOR_SIDES(side) {
        if (is_refperm(s, map, side)) {
            put(s, side == LEFT ? "partner(" : "partner'(");
            show(s, key, AS_OPEN);
            put(s, ")");
            return true;
        }
    }
    if (!is_state(map, STATE_FIELD))
        return false;
    show(s, key, AS_POSTFIX);
    /* The cells of an array go unnamed where the array's own side tells which state they are in. */
    const bool same_side = (key->has & HAS_STATE) == 1U << map->head.side;
    if (!(term_is(map, OP_STATE) && get->type->kind == TYPE_CELLS && same_side)) {
        put(s, ".");
        show(s, map, AS_ATOM);
    }
    return true;
}

/* A call of a function in the present state of one side, which then goes unnamed. False for any other call. */
static bool show_present_call(Shower *s, const Term *call)
{
    const size_t state = call->head.name->callable->state.count;
    for (size_t i = 0; i < state; i++)
        if (!term_is(call->child[i], OP_STATE) || call->child[i]->head.side != call->child[0]->head.side)
            return false;
    show_name(s, (Head){.name = call->head.name, .side = state ? call->child[0]->head.side : LEFT});
    put(s, "(");
    show_list(s, call, state);
    put(s, ")");
    return true;
}

/* The operators that no pattern describes. False for the others. */
static bool show_special(Shower *s, const Term *term)
{
    const Head head = term->head;
    switch (head.op) {
    case OP_GET: return show_access(s, term);
    case OP_APPLY: return show_present_call(s, term);
    case OP_AND: return show_partners(s, term);
    case OP_LOGICAL:
        show_name(s, head);
        if (head.number != 0)
            put_number(s, "#", head.number);
        return true;
    case OP_FRESH: put_number(s, "?", head.number); return true;
    case OP_BOUND: show_bound(s, term->type, (int64_t)s->binders - head.number); return true;
    case OP_ALL:
    case OP_SOME:
        if (show_later(s, term))
            return true;
        put(s, head.op == OP_ALL ? "forall " : "exists ");
        show_bound(s, head.annotation, ++s->binders);
        put(s, " :: ");
        show(s, term->child[0], AS_OPEN);
        s->binders--;
        return true;
    case OP_NEW:
        show_layout(s, term, (Layout){AS_OPEN, "_ := new "});
        if (!s->cut)
            show_type(s->out, term->count == 1 ? head.annotation : head.annotation->element);
        if (term->count > 1) {
            put(s, "[");
            show(s, term->child[1], AS_OPEN);
            put(s, "]");
        }
        return true;
    case OP_BI_WHILE:
        if (!term_is(term->child[2], OP_FALSE) || !term_is(term->child[3], OP_FALSE))
            return false;
        show_layout(s, term, (Layout){AS_OPEN, "while _ | _ { "});
        show(s, term->child[4], AS_OPEN);
        put(s, " }");
        return true;
    case OP_INVOKE:
        show(s, term->child[1], AS_OPEN);
        put(s, term->child[1]->count > 0 ? " := " : "");
        show(s, term->child[0], AS_ATOM);
        put(s, "(");
        show(s, term->child[2], AS_OPEN);
        put(s, ")");
        return true;
    default: return false;
    }
}

static Layout layout_of(const Shower *s, const Term *term)
{
    const Op op = term->head.op;
    const Term *const *child = term->child;
    if (term_is_quantifier(term))
        return (Layout){!s->refperms && match_later(term) ? AS_ATOM : AS_OPEN, ""};
    if (op == OP_CONSTRUCT && term->count == 0)
        return (Layout){AS_ATOM, "$"};
    if (op == OP_ROUTINE && term->count > 0)
        return (Layout){AS_OPEN, "let ~ in $"};
    if (op == OP_RELATION && child[LEFT]->count + child[RIGHT]->count == 0)
        return (Layout){AS_ATOM, "$()"};
    if (op == OP_BLOCK && child[0]->count == 0)
        return (Layout){AS_OPEN, "__"};
    if (op == OP_IF && term_is(child[2], OP_SKIP))
        return (Layout){AS_OPEN, "if _ { _ }"};
    if ((op == OP_READS || op == OP_WRITES) && term->head.number == STATE_FIELD)
        return (Layout){AS_POSTFIX, op == OP_READS ? "reads @`$" : "writes @`$"};
    const Layout layout = layouts[op].pattern ? layouts[op] : operators[op].text;
    return layout.pattern ? layout : (Layout){AS_ATOM, "(~)"};
}

static void show(Shower *s, const Term *term, Precedence loosest)
{
    if (s->out->len >= s->end || s->nesting == MAX_NESTING) {
        put(s, "...");
        s->cut = s->out->len >= s->end;
        return;
    }
    const Layout layout = layout_of(s, term);
    s->nesting++;
    put(s, layout.precedence < loosest ? "(" : "");
    if (!show_special(s, term))
        show_layout(s, term, layout);
    put(s, layout.precedence < loosest ? ")" : "");
    s->nesting--;
}

bool show_as_conjunction(const Term *formula)
{
    const Term *pair[2];
    return term_is(formula, OP_AND) && !match_partners(&(Shower){0}, formula, pair);
}

void show_term_within(GString *out, const Term *term, size_t limit)
{
    Shower shower = {.out = out, .end = out->len + limit};
    show(&shower, term, AS_OPEN);
}

void show_term(GString *out, const Term *term)
{
    show_term_within(out, term, MESSAGE_BYTES);
}
