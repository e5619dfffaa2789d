#include "prover/search/suggest/suggest.h"

#include "checker/logic/logic.h"

typedef struct {
    Search *s;
    const Confirmed *confirmed;
    Text text;
    unsigned indent;
} Writer;

static void write_block(Writer *w, const Block *block, Side side);

static void put(Writer *w, const char *text)
{
    text_append(w->s->k, &w->text, "%s", text);
}

static void begin_line(Writer *w, const char *text)
{
    text_append(w->s->k, &w->text, "\n%*s%s", (int)(2 * w->indent), "", text);
}

static void put_term(Writer *w, const Term *term)
{
    /* The name of a `fix` is a logical variable, which the printer does not know. */
    const Terms fixed = subterms_in(w->s, term, OP_LOGICAL);
    Terms names = {0};
    FOR_EACH(variable, fixed)
        list_push(w->s, &names, state_name(w->s->k, variable));
    const Term *plain = replaced_all(w->s, term, fixed, names);
    print_term(w->s->k, &w->text, plain ? plain : term);
}

static void put_pair(Writer *w, const Term *const pair[2], bool once_if_equal)
{
    put_term(w, pair[LEFT]);
    if (pair[RIGHT] && (pair[RIGHT] != pair[LEFT] || !once_if_equal)) {
        put(w, " | ");
        put_term(w, pair[RIGHT]);
    }
}

static void write_braces(Writer *w, const Block *block, Side side)
{
    put(w, "{");
    w->indent++;
    write_block(w, block, side);
    w->indent--;
    begin_line(w, "}");
}

static void write_clause(Writer *w, const char *keyword, const Term *term)
{
    begin_line(w, keyword);
    put_term(w, term);
}

/* The written invariants, then the guesses, with their agreements as one. */
static Terms invariants_of(const Writer *w, const Stmt *loop, Side side)
{
    const Terms guesses = confirmed_invariants(w->confirmed, loop, side);
    Terms invariants = {0}, agreed = {0};
    for (guint i = 0; i < loop->invariants->len; i++)
        list_add(w->s, &invariants, g_array_index(loop->invariants, Located, i).term);
    FOR_EACH(guess, guesses)
        if (term_is(guess, OP_AGREE))
            list_add_all(w->s, &agreed, term_children(guess));
    if (agreed.count)
        list_add(w->s, &invariants, term_list(w->s->k, OP_AGREE, agreed));
    FOR_EACH(guess, guesses)
        if (!term_is(guess, OP_AGREE))
            list_add(w->s, &invariants, guess);
    return invariants;
}

static void write_loop(Writer *w, const Stmt *loop, Side side)
{
    const Terms invariants = invariants_of(w, loop, side);
    begin_line(w, "while ");
    put_pair(w, loop->test, true);
    if (side == BOTH && !(term_is(loop->guard[LEFT], OP_FALSE) && term_is(loop->guard[RIGHT], OP_FALSE))) {
        begin_line(w, "  align ");
        put_pair(w, loop->guard, false);
    }
    FOR_EACH(invariant, invariants)
        write_clause(w, "  invariant ", invariant);
    const Term *variant =
        loop->variant.term ? loop->variant.term : confirmed_variant(w->confirmed, loop, side);
    if (variant && side != BOTH)
        write_clause(w, "  decreases ", variant);
    begin_line(w, "");
    write_braces(w, loop->body, side);
}

static bool is_straight(const Block *block)
{
    for (guint i = 0; i < block->len; i++)
        if (stmt_at(block, i)->kind != STMT_ATOMIC)
            return false;
    return block->len <= 2;
}

static void write_split(Writer *w, const Stmt *split)
{
    Block *const *sides = split->sides;
    const bool straight = is_straight(sides[LEFT]) && is_straight(sides[RIGHT]);
    if (straight && sides[LEFT]->len == 1 &&
        command_of(w->s, split, LEFT) == command_of(w->s, split, RIGHT)) {
        write_block(w, sides[LEFT], LEFT);
        return;
    }
    begin_line(w, "(");
    FOR_SIDES(side) {
        if (!sides[side]->len)
            put(w, " skip;");
        w->indent++;
        for (guint i = 0; straight && i < sides[side]->len; i++) {
            put(w, " ");
            put_term(w, stmt_at(sides[side], i)->command);
        }
        if (!straight)
            write_block(w, sides[side], side);
        w->indent--;
        if (straight)
            put(w, side == LEFT ? " |" : " )");
        else
            begin_line(w, side == LEFT ? "|" : ")");
    }
}

static void write_branches(Writer *w, const Stmt *stmt, Side side)
{
    put(w, " ");
    write_braces(w, stmt->body, side);
    if (stmt->otherwise->len || stmt->kind == STMT_CASES) {
        put(w, " else ");
        write_braces(w, stmt->otherwise, side);
    }
}

static void write_use(Writer *w, const Stmt *use)
{
    begin_line(w, "use ");
    put(w, use->lemma->name);
    put(w, "(");
    for (size_t i = 0; i < use->arguments[LEFT].count; i++) {
        put(w, i ? ", " : "");
        put_term(w, use->arguments[LEFT].items[i]);
    }
    put(w, ");");
}

static void write_stmt(Writer *w, const Stmt *stmt, Side side)
{
    switch (stmt->kind) {
    case STMT_ATOMIC:
        begin_line(w, "");
        put_term(w, stmt->command);
        break;
    case STMT_IF:
    case STMT_BI_IF:
        begin_line(w, "if ");
        put_pair(w, stmt->test, true);
        write_branches(w, stmt, side);
        break;
    case STMT_WHILE:
    case STMT_BI_WHILE: write_loop(w, stmt, side); break;
    case STMT_SPLIT: write_split(w, stmt); break;
    case STMT_CONNECT:
        begin_line(w, "connect ");
        put_pair(w, stmt->test, false);
        put(w, ";");
        break;
    case STMT_FIX:
        write_clause(w, "fix ", stmt->command);
        put(w, " := ");
        put_term(w, stmt->formula);
        put(w, ";");
        break;
    case STMT_CASES:
        write_clause(w, "cases ", stmt->formula);
        write_branches(w, stmt, side);
        break;
    case STMT_ASSERT:
        write_clause(w, "assert ", stmt->formula);
        put(w, ";");
        break;
    case STMT_USE: write_use(w, stmt); break;
    }
}

static void write_block(Writer *w, const Block *block, Side side)
{
    for (guint i = 0; i < block->len; i++)
        write_stmt(w, stmt_at(block, i), side);
}

const char *suggestion_text(Search *s, const Block *plan, const Confirmed *confirmed)
{
    const Declaration *claim = s->claim->declaration;
    Writer w = {.s = s, .confirmed = confirmed, .indent = 1};
    put(&w, claim->kind == DECLARE_THEOREM ? "proof {" : "{");
    FOR_EACH(local, claim->locals) {
        write_clause(&w, "var ", local);
        put(&w, ": ");
        put(&w, type_printed(s->k, local->type));
        put(&w, ";");
    }
    write_block(&w, plan, claim_sides(s));
    put(&w, "\n}\n");
    return pool_keep(s->pool, g_strdup(w.text.bytes), g_free);
}
