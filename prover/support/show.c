#include "prover/support/show.h"

#include "checker/syntax/statement.h"

enum { MESSAGE_BYTES = 600, MAX_NESTING = 400 };

/* How tightly a form binds, loosest first, as in the language. */
typedef enum { OPEN, IFF, IMPLIES, OR, AND, COMPARISON, SUM, PRODUCT, PREFIX, POSTFIX, ATOM } Level;

/* In a pattern, these characters stand for parts of the term, and the others for themselves:
 *   $  its name, with its side's mark     _  the next child, whatever its level
 *   ~  the other children, with commas    @  the next child, in parentheses if it is looser than this form
 *                                         ^  the next child, in parentheses unless it is tighter */
typedef struct {
    Level level;
    const char *pattern;
} Form;

static const Form forms[OP_COUNT] = {
    [OP_FORALL] = {OPEN, "forall _ :: _"},
    [OP_EXISTS] = {OPEN, "exists _ :: _"},
    [OP_FORALL_PAIR] = {OPEN, "forall _ | _ :: _"},
    [OP_EXISTS_PAIR] = {OPEN, "exists _ | _ :: _"},
    [OP_ITE] = {OPEN, "if ^ then ^ else _"},
    [OP_IFF] = {IFF, "^ <==> ^"},
    [OP_IMPLIES] = {IMPLIES, "^ ==> @"},
    [OP_OR] = {OR, "@ || @"},
    [OP_AND] = {AND, "@ && @"},
    [OP_EQ] = {COMPARISON, "^ == ^"},
    [OP_NE] = {COMPARISON, "^ != ^"},
    [OP_LT] = {COMPARISON, "^ < ^"},
    [OP_LE] = {COMPARISON, "^ <= ^"},
    [OP_GT] = {COMPARISON, "^ > ^"},
    [OP_GE] = {COMPARISON, "^ >= ^"},
    [OP_IN] = {COMPARISON, "^ in ^"},
    [OP_NOT_IN] = {COMPARISON, "^ !in ^"},
    [OP_SUBSET] = {COMPARISON, "^ <= ^"},
    [OP_DISJOINT] = {COMPARISON, "^ # ^"},
    [OP_SAME] = {COMPARISON, "^ =:= ^"},
    [OP_ADD] = {SUM, "@ + ^"},
    [OP_SUB] = {SUM, "@ - ^"},
    [OP_UNION] = {SUM, "@ + ^"},
    [OP_DIFFERENCE] = {SUM, "@ - ^"},
    [OP_MUL] = {PRODUCT, "@ * ^"},
    [OP_DIV] = {PRODUCT, "@ / ^"},
    [OP_MOD] = {PRODUCT, "@ % ^"},
    [OP_INTERSECTION] = {PRODUCT, "@ * ^"},
    [OP_NOT] = {PREFIX, "!@"},
    [OP_NEG] = {PREFIX, "-^"},
    [OP_FIELD] = {POSTFIX, "@.$"},
    [OP_SELECT] = {POSTFIX, "@.$"},
    [OP_LENGTH] = {POSTFIX, "@.length"},
    [OP_CELL] = {POSTFIX, "@[_]"},
    [OP_GET] = {POSTFIX, "@[_]"},
    [OP_PUT] = {POSTFIX, "@[_ := _]"},
    [OP_IMAGE] = {POSTFIX, "@`$"},
    [OP_VALUES] = {POSTFIX, "@`^"},
    [OP_IS] = {POSTFIX, "@ is $"},
    [OP_NUMBER] = {ATOM, "$"},
    [OP_NAME] = {ATOM, "$"},
    [OP_STATE] = {ATOM, "$"},
    [OP_ENTRY] = {ATOM, "old($)"},
    [OP_TRUE] = {ATOM, "true"},
    [OP_FALSE] = {ATOM, "false"},
    [OP_NULL] = {ATOM, "null"},
    [OP_ALLOC] = {ATOM, "alloc"},
    [OP_LEVEL] = {ATOM, "level"},
    [OP_EVERYTHING] = {ATOM, "everything"},
    [OP_SET] = {ATOM, "{~}"},
    [OP_CALL] = {ATOM, "$(~)"},
    [OP_APPLY] = {ATOM, "$(~)"},
    [OP_CONSTRUCT] = {ATOM, "$(~)"},
    [OP_RELATION] = {ATOM, "$(_ | _)"},
    [OP_OLD] = {ATOM, "old(_)"},
    [OP_LEFT] = {ATOM, "left(_)"},
    [OP_RIGHT] = {ATOM, "right(_)"},
    [OP_BOTH] = {ATOM, "both(_)"},
    [OP_LATER] = {ATOM, "later(~)"},
    [OP_AGREE] = {ATOM, "agree(~)"},
    [OP_WITNESS] = {ATOM, "witness(_)"},
    [OP_TAG] = {ATOM, "tag(_)"},
    [OP_PART] = {ATOM, "part(_, _)"},
    [OP_SKIP] = {ATOM, "skip"},
    [OP_ASSIGN] = {OPEN, "_ := _"},
    [OP_SEQ] = {OPEN, "_; _"},
    [OP_IF] = {OPEN, "if _ { _ } else { _ }"},
    [OP_WHILE] = {OPEN, "while _ { _ }"},
    [OP_BLOCK] = {OPEN, "var _ in { _ }"},
    [OP_ROUTINE] = {ATOM, "$"},
    [OP_LINK] = {ATOM, "$ = _"},
    [OP_SPLIT] = {ATOM, "(_ | _)"},
    [OP_SYNC] = {OPEN, "_"},
    [OP_BI_SEQ] = {OPEN, "_; _"},
    [OP_BI_IF] = {OPEN, "if _ | _ { _ } else { _ }"},
    [OP_BI_WHILE] = {OPEN, "while _ | _ align _ | _ { _ }"},
    [OP_READS] = {ATOM, "reads $"},
    [OP_WRITES] = {ATOM, "writes $"},
    [OP_EFFECTS] = {ATOM, "~"},
    [OP_LIST] = {ATOM, "~"},
    [OP_CONTRACT] = {OPEN, "(_ | _) : ^ ~> ^ [_]"},
};

typedef struct {
    GString *out;
    size_t end;        /* the length of `out` at which to stop */
    unsigned nesting;  /* of terms */
    unsigned binders;  /* around the current term */
    unsigned refperms; /* the binder of the left refperm in the innermost later(); 0 outside one */
    bool cut;          /* the end was reached, and "..." written */
} Shower;

static void show(Shower *s, const Term *term, Level loosest);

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

static void show_type(Shower *s, const Type *type)
{
    if (type->kind == TYPE_ARRAY) {
        show_type(s, type->element);
        put(s, "[]");
    } else {
        put(s, type->name                ? type->name->text
               : type->kind == TYPE_INT  ? "int"
               : type->kind == TYPE_BOOL ? "bool"
                                         : "rgn");
    }
}

/* Named by its sort, and numbered by its binder from the outside. */
static void show_bound(Shower *s, const Type *type, int64_t binder)
{
    put_number(s, type_is_reference(type) ? "?o" : type->kind == TYPE_INT ? "?i" : "?v", binder);
}

static void show_form(Shower *s, const Term *term, Form form)
{
    size_t next = 0;
    for (const char *at = form.pattern; *at && !s->cut; at++) {
        switch (*at) {
        case '$': show_name(s, term->head); break;
        case '_': show(s, term->child[next++], OPEN); break;
        case '@': show(s, term->child[next++], form.level); break;
        case '^': show(s, term->child[next++], form.level + 1); break;
        case '~':
            for (size_t i = next; i < term->count && !s->cut; i++) {
                put(s, i == next ? "" : ", ");
                show(s, term->child[i], OPEN);
            }
            break;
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
    bool has_halves = term_is(extends, OP_AND) && term_is(extends->child[0], OP_ALL) &&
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
    show(s, body, OPEN);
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
    show(s, pair[LEFT], SUM);
    put(s, " =:= ");
    show(s, pair[RIGHT], SUM);
    return true;
}

/* A read of a field map in the way that the source writes it. False if the term is no such read. */
static bool show_access(Shower *s, const Term *get)
{
    const Term *map = get->child[0], *key = get->child[1];
    FOR_SIDES(side) {
        if (is_refperm(s, map, side)) {
            put(s, side == LEFT ? "partner(" : "partner'(");
            show(s, key, OPEN);
            put(s, ")");
            return true;
        }
    }
    if (!is_state(map, STATE_FIELD))
        return false;
    show(s, key, POSTFIX);
    /* The cells of an array go unnamed where the array's own side tells which state they are in. */
    bool same_side = (key->has & HAS_STATE) == 1U << map->head.side;
    if (!(term_is(map, OP_STATE) && get->type->kind == TYPE_CELLS && same_side)) {
        put(s, ".");
        show(s, map, ATOM);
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
    for (size_t i = state; i < call->count; i++) {
        put(s, i == state ? "" : ", ");
        show(s, call->child[i], OPEN);
    }
    put(s, ")");
    return true;
}

/* The operators that no pattern describes. False for the others. */
static bool show_special(Shower *s, const Term *term)
{
    Head head = term->head;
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
        show(s, term->child[0], OPEN);
        s->binders--;
        return true;
    case OP_READS:
    case OP_WRITES:
        if (head.number != STATE_FIELD)
            return false;
        show_form(s, term, (Form){POSTFIX, head.op == OP_READS ? "reads @`$" : "writes @`$"});
        return true;
    case OP_NEW:
        show_form(s, term, (Form){OPEN, "_ := new "});
        show_type(s, term->count == 1 ? head.annotation : head.annotation->element);
        if (term->count > 1) {
            put(s, "[");
            show(s, term->child[1], OPEN);
            put(s, "]");
        }
        return true;
    case OP_BI_WHILE:
        if (!term_is(term->child[2], OP_FALSE) || !term_is(term->child[3], OP_FALSE))
            return false;
        show_form(s, term, (Form){OPEN, "while _ | _ { "});
        show(s, term->child[4], OPEN);
        put(s, " }");
        return true;
    case OP_INVOKE:
        show(s, term->child[1], OPEN);
        put(s, term->child[1]->count > 0 ? " := " : "");
        show(s, term->child[0], ATOM);
        put(s, "(");
        show(s, term->child[2], OPEN);
        put(s, ")");
        return true;
    default: return false;
    }
}

static Form form_of(const Shower *s, const Term *term)
{
    switch (term->head.op) {
    case OP_ALL:
    case OP_SOME: return (Form){!s->refperms && match_later(term) ? ATOM : OPEN, ""};
    case OP_CONSTRUCT: return (Form){ATOM, term->count == 0 ? "$" : "$(~)"};
    case OP_ROUTINE: return term->count == 0 ? forms[OP_ROUTINE] : (Form){OPEN, "let ~ in $"};
    case OP_RELATION:
        return term->child[0]->count + term->child[1]->count == 0 ? (Form){ATOM, "$()"} : forms[OP_RELATION];
    case OP_BLOCK: return term->child[0]->count == 0 ? (Form){OPEN, "__"} : forms[OP_BLOCK];
    case OP_IF: return term_is(term->child[2], OP_SKIP) ? (Form){OPEN, "if _ { _ }"} : forms[OP_IF];
    default: return forms[term->head.op].pattern ? forms[term->head.op] : (Form){ATOM, "(~)"};
    }
}

static void show(Shower *s, const Term *term, Level loosest)
{
    if (s->out->len >= s->end || s->nesting == MAX_NESTING) {
        put(s, "...");
        s->cut = s->out->len >= s->end;
        return;
    }
    Form form = form_of(s, term);
    s->nesting++;
    put(s, form.level < loosest ? "(" : "");
    if (!show_special(s, term))
        show_form(s, term, form);
    put(s, form.level < loosest ? ")" : "");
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
    show(&shower, term, OPEN);
}

void show_term(GString *out, const Term *term)
{
    show_term_within(out, term, MESSAGE_BYTES);
}
