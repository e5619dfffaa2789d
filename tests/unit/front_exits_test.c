/* Random programs with exits: the statement does what they say, whatever their hints, and proofs can repeat them. */
#include <stdlib.h>
#include <string.h>

#include "tests/unit/front_support.h"

enum { PROGRAMS = 400, MAX_PIECES = 4096, INPUTS = 12, FUEL = 200 };

typedef enum {
    MIX,
    BUMP,
    ASSERT,
    IF,
    WHILE,
    FOREVER,
    FOR,
    BREAK,
    CONTINUE,
    RETURN,
    SWAP,
    NORMAL,
    FAULT,
    SPENT
} Kind;

typedef struct Piece {
    Kind kind;
    int number;
    bool in_split, left_only; /* in a proof */
    const struct Piece *body, *otherwise, *next;
} Piece;

typedef struct {
    GRand *random;
    Piece pieces[MAX_PIECES];
    size_t count;
} Maker;

static const Piece *make_block(Maker *m, int depth, bool in_loop)
{
    static const Kind kinds[] = {MIX, MIX, BUMP, ASSERT, RETURN, SWAP,  BREAK,   BREAK, CONTINUE,
                                 IF,  IF,  IF,   IF,     IF,     WHILE, FOREVER, FOR};
    const Piece *block = NULL;
    for (int n = g_rand_int_range(m->random, 0, 5); n > 0 && m->count < MAX_PIECES; n--) {
        Kind kind = kinds[g_rand_int_range(m->random, 0, depth ? G_N_ELEMENTS(kinds) : 9)];
        const bool is_dead_end = kind >= BREAK && block && g_rand_int_range(m->random, 0, 8);
        kind = is_dead_end || (!in_loop && (kind == BREAK || kind == CONTINUE)) ? (depth ? IF : MIX) : kind;
        Piece *piece = &m->pieces[m->count++];
        *piece = (Piece){.kind = kind, .number = g_rand_int_range(m->random, 0, 40), .next = block};
        piece->in_split = g_rand_int_range(m->random, 0, 5) == 0;
        piece->left_only = g_rand_int_range(m->random, 0, 12) == 0;
        if (kind >= IF && kind <= FOR)
            piece->body = make_block(m, depth - 1, in_loop || kind != IF);
        if (kind == IF && g_rand_int_range(m->random, 0, 3) == 0)
            piece->otherwise = make_block(m, depth - 1, in_loop);
        block = piece;
    }
    return block;
}

/* ---- Text. */

typedef struct {
    bool hints, shared; /* shared: a biprogram */
    bool unequal;       /* some pieces are on the left only */
    Side side;
} Style;

static void write_block(GString *out, const Piece *piece, Style style, int depth);

static void write_piece(GString *out, const Piece *piece, Style style, int depth)
{
    static const char *const plain[] = {[BUMP] = "n++;",
                                        [BREAK] = "break;",
                                        [CONTINUE] = "continue;",
                                        [RETURN] = "return;",
                                        [SWAP] = "return u + n, t;"};
    const int number = piece->number;
    const char *test = kept(
        number == 0 ? g_strdup("9 / (t % 4) > 3")
                    : g_strdup_printf("(t + n) %% %d %s", 2 + number % 4, number % 8 < 4 ? "== 0" : "> 0"));
    switch (piece->kind) {
    case MIX: g_string_append_printf(out, "t := (3 * t + %d) %% 1009;", number); return;
    case ASSERT: g_string_append(out, style.hints ? "assert 1 > 0;" : ""); return;
    case IF: g_string_append_printf(out, "if %s", test); break;
    case WHILE: g_string_append_printf(out, "while %s", test); break;
    case FOREVER: g_string_append(out, "while true"); break;
    case FOR:
        g_string_append_printf(out, "for var i%d := 0; i%d < 3; i%d++, u++", depth, depth, depth);
        break;
    default: g_string_append(out, plain[piece->kind]); return;
    }
    g_string_append(out, piece->kind != IF && style.hints ? " invariant 2 > 0 {\n" : " {\n");
    write_block(out, piece->body, style, depth + 1);
    g_string_append(out, piece->otherwise ? "} else {\n" : "");
    write_block(out, piece->otherwise, style, depth + 1);
    g_string_append(out, "}");
}

static void write_block(GString *out, const Piece *piece, Style style, int depth)
{
    for (; piece; piece = piece->next) {
        const bool left_only = style.unequal && piece->left_only;
        if (style.shared && (piece->in_split || left_only)) {
            FOR_SIDES(side) {
                g_string_append(out, side == LEFT ? "( " : " | ");
                if (side == LEFT || !left_only)
                    write_piece(out, piece, (Style){style.hints, false, style.unequal, side}, depth);
            }
            g_string_append(out, " )");
        } else if (!left_only || style.side == LEFT) {
            write_piece(out, piece, style, depth);
        }
        g_string_append_c(out, '\n');
    }
}

static const char *text_of(const Piece *body, Style style)
{
    GString *out = g_string_new("");
    FOR_SIDES(side) {
        g_string_append_printf(out, "proc %c(n: int) returns (t, u: int) {\n", "pq"[side]);
        write_block(out, body, (Style){style.hints, false, style.unequal, side}, 0);
        g_string_append(out, "}\n");
    }
    if (style.shared) {
        g_string_append(out, "theorem same (p | q) proof {\n");
        write_block(out, body, style, 0);
        g_string_append(out, "}\n");
    }
    return kept(g_string_free(out, FALSE));
}

/* ---- What the pieces say. */

typedef struct {
    long n, t, u, fuel;
} State;

static Kind run_block(const Piece *piece, State *s);

/* 1, 0, or -1 for a fault. */
static int test_of(int number, const State *s)
{
    if (number == 0)
        return s->t % 4 ? 9 / (s->t % 4) > 3 : -1;
    return ((s->t + s->n) % (2 + number % 4) == 0) == (number % 8 < 4);
}

static Kind run_loop(const Piece *loop, State *s)
{
    for (int i = 0; s->fuel-- > 0; i++) {
        const int test = loop->kind == WHILE ? test_of(loop->number, s) : loop->kind == FOREVER || i < 3;
        const Kind end = test < 0 ? FAULT : test ? run_block(loop->body, s) : BREAK;
        if (end != NORMAL && end != CONTINUE)
            return end == BREAK ? NORMAL : end;
        s->u += loop->kind == FOR;
    }
    return SPENT;
}

static Kind run_block(const Piece *piece, State *s)
{
    Kind end = NORMAL;
    for (; piece && end == NORMAL; piece = piece->next) {
        const int test = test_of(piece->number, s);
        switch (piece->kind) {
        case MIX: s->t = (3 * s->t + piece->number) % 1009; break;
        case BUMP: s->n++; break;
        case ASSERT: break;
        case IF: end = test < 0 ? FAULT : run_block(test ? piece->body : piece->otherwise, s); break;
        case WHILE:
        case FOREVER:
        case FOR: end = run_loop(piece, s); break;
        case SWAP: *s = (State){s->n, s->u + s->n, s->t, s->fuel}; return RETURN;
        default: return piece->kind;
        }
    }
    return end;
}

/* ---- What the statement says. */

typedef struct {
    const Term *variables[32];
    long values[32], fuel;
    bool faulted;
} Store;

static long *cell(Store *s, const Term *variable)
{
    size_t i = 0;
    while (i < G_N_ELEMENTS(s->values) - 1 && s->variables[i] && s->variables[i] != variable)
        i++;
    s->variables[i] = variable;
    return &s->values[i];
}

static long evaluate(Store *s, const Term *term)
{
    const Term *const *child = term->child;
    if (term_is(term, OP_NAME))
        return *cell(s, term);
    if (term->count == 0)
        return term_is(term, OP_NUMBER) ? strtol(term->head.name->text, NULL, 10) : term_is(term, OP_TRUE);
    const long a = evaluate(s, child[0]);
    switch (term->head.op) {
    case OP_NOT: return !a;
    case OP_AND: return a && evaluate(s, child[1]);
    case OP_OR: return a || evaluate(s, child[1]);
    case OP_ITE: return evaluate(s, child[a ? 1 : 2]);
    default: break;
    }
    const long b = evaluate(s, child[1]);
    switch (term->head.op) {
    case OP_ADD: return a + b;
    case OP_MUL: return a * b;
    case OP_DIV: s->faulted |= b == 0; return b ? a / b : 0;
    case OP_MOD: return b ? a % b : 0;
    case OP_EQ: return a == b;
    case OP_NE: return a != b;
    case OP_LT: return a < b;
    case OP_LE: return a <= b;
    case OP_GT: return a > b;
    default: ck_assert_int_eq(term->head.op, OP_GE); return a >= b;
    }
}

static void execute(Store *s, const Term *command)
{
    const Term *const *child = command->child;
    if (term_is(command, OP_ASSIGN)) {
        const long value = evaluate(s, child[1]);
        *cell(s, child[0]) = value;
    } else if (term_is(command, OP_SEQ)) {
        execute(s, child[0]);
        execute(s, child[1]);
    } else if (term_is(command, OP_IF)) {
        execute(s, child[evaluate(s, child[0]) ? 1 : 2]);
    } else if (term_is(command, OP_WHILE)) {
        while (evaluate(s, child[0]) && !s->faulted && s->fuel-- > 0)
            execute(s, child[1]);
    }
}

static const Declaration *proc_of(const Program *program, Side side)
{
    return name_intern(program->kernel, side == LEFT ? "p" : "q")->callable;
}

static const Piece *make_program(Maker *m, int seed)
{
    m->random = g_rand_new_with_seed((guint32)seed);
    m->count = 0;
    const Piece *body = make_block(m, 2 + seed % 3, false);
    g_rand_free(m->random);
    return body;
}

START_TEST(the_statement_does_what_the_source_says)
{
    static Maker maker;
    unsigned ended = 0;
    for (int seed = 0; seed < PROGRAMS; seed++) {
        const Piece *body = make_program(&maker, seed);
        const char *text = text_of(body, (Style){.hints = true});
        const Program *program = front_load_text(text);
        ck_assert_msg(
            strcmp(statement_of(program), statement_of(front_load_text(text_of(body, (Style){0})))) == 0,
            "hints change the statement of program %d", seed);
        const Declaration *proc = proc_of(program, LEFT);
        for (long n = 0; n < INPUTS; n++) {
            State state = {.n = n, .fuel = FUEL};
            Store store = {.fuel = FUEL + 1};
            *cell(&store, proc->parameters.items[0]) = n;
            const Kind end = run_block(body, &state);
            if (end == SPENT)
                continue;
            execute(&store, proc->body);
            const bool agrees = store.fuel >= 0 && *cell(&store, proc->results.items[0]) == state.t &&
                                *cell(&store, proc->results.items[1]) == state.u;
            ck_assert_msg(end == FAULT ? store.faulted : !store.faulted && agrees,
                          "program %d differs for n = %ld", seed, n);
            ended += end != FAULT;
        }
    }
    ck_assert_uint_gt(ended, PROGRAMS * INPUTS / 2);
}
END_TEST

START_TEST(a_proof_projects_to_the_lowered_bodies)
{
    static Maker maker;
    const bool unequal = _i;
    unsigned woven = 0;
    for (int seed = 0; seed < PROGRAMS; seed++) {
        const char *text = text_of(make_program(&maker, seed),
                                   (Style){.hints = seed % 2, .shared = true, .unequal = unequal});
        GString *errors = g_string_new("");
        Program *program = program_load(front_write("a.rel", text, -1), errors);
        const char *message = kept(g_string_free(errors, FALSE));
        /* An exit on the left only can keep the two from sharing a loop. */
        ck_assert_msg(program || (unequal && strstr(message, "exit at different points")),
                      "program %d: %.300s", seed, message);
        if (!program)
            continue;
        const Unit *theorem = program->units->pdata[2];
        FOR_SIDES(side)
            ck_assert_msg(block_command(program->kernel, theorem->proof, side) ==
                              proc_of(program, side)->body,
                          "program %d", seed);
        program_free(program);
        woven++;
    }
    ck_assert_uint_gt(woven, PROGRAMS / 2);
}
END_TEST

Suite *front_exits_suite(void)
{
    Suite *suite = suite_create("front_exits");
    TCase *tests = front_case(suite, "random");
    tcase_add_test(tests, the_statement_does_what_the_source_says);
    tcase_add_loop_test(tests, a_proof_projects_to_the_lowered_bodies, 0, 2);
    return suite;
}
