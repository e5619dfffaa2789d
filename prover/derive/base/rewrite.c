#include "prover/derive/base/rewrite.h"

#include "prover/support/show.h"

typedef struct {
    Kernel *k;
    GHashTable *hopeless; /* the OP_SPLITs of pairs that do not match */
} Matcher;

static const Term *with_child(Kernel *k, const Term *command, size_t i, const Term *child)
{
    const Terms children = terms_copy(k, term_children(command));
    children.items[i] = child;
    return term_make(k, command->head, children);
}

static bool is_trivial_if(const Term *command)
{
    return term_is(command, OP_IF) && term_is(command->child[0], OP_TRUE) &&
           term_is(command->child[2], OP_SKIP);
}

bool test_narrows(const Term *test, const Term *original)
{
    while (test != original && term_is(test, OP_AND))
        test = test->child[0];
    return test == original;
}

/* The loop's test is `test && ...`. */
static bool narrows(const Term *loop, const Term *test)
{
    return term_is(loop, OP_WHILE) && loop->child[0] != test && test_narrows(loop->child[0], test);
}

static bool match(const Matcher *m, const Term *from, const Term *to, Terms *steps);

/* The first commands match part by part, and so do the rests. */
static bool match_parts(const Matcher *m, const Term *from, const Term *to, Terms *steps)
{
    Kernel *k = m->k;
    const Term *head = command_first(from), *target = command_first(to);
    const bool is_compound = term_is(head, OP_IF) || term_is(head, OP_WHILE);
    if (head != target &&
        (!is_compound || head->head.op != target->head.op || head->child[0] != target->child[0]))
        return false;
    for (size_t i = 1; head != target && i < head->count; i++) {
        Terms inner = {0};
        if (!match(m, head->child[i], target->child[i], &inner))
            return false;
        FOR_EACH(step, inner)
            terms_push(k, steps, command_sequence(k, with_child(k, head, i, step), command_rest(k, from)));
        head = with_child(k, head, i, target->child[i]);
    }
    Terms later = {0};
    if (!match(m, command_rest(k, from), command_rest(k, to), &later))
        return false;
    FOR_EACH(step, later)
        terms_push(k, steps, command_sequence(k, target, step));
    return true;
}

/* What `from` might become next, going by how `to` begins. */
static Terms rewritings(Kernel *k, const Term *from, const Term *to)
{
    const Term *loop = command_first(from), *target = command_first(to);
    Terms next = {0};
    if (!term_is(loop, OP_WHILE))
        return next;
    const Term *test = loop->child[0], *body = loop->child[1];
    if (term_is(target, OP_IF) && target->child[0] == test)
        terms_push(k, &next,
                   command_sequence(k, TERM(k, OP_IF, test, body, term_constant(k, OP_SKIP)), from));
    if (narrows(target, test))
        terms_push(k, &next, command_sequence(k, TERM(k, OP_WHILE, target->child[0], body), from));
    if (term_is(target, OP_WHILE) && target->child[0] == test)
        for (const Term *inside = target->child[1]; !term_is(inside, OP_SKIP);
             inside = command_rest(k, inside))
            if (narrows(command_first(inside), test) && body->depth < target->child[1]->depth) {
                const Term *inner = TERM(k, OP_WHILE, command_first(inside)->child[0], body);
                terms_push(k, &next,
                           command_sequence(k, TERM(k, OP_WHILE, test, command_sequence(k, body, inner)),
                                            command_rest(k, from)));
            }
    return next;
}

/* Appends each command on the way from `from` to `to`, the last being `to`. */
static bool match(const Matcher *m, const Term *from, const Term *to, Terms *steps)
{
    Kernel *k = m->k;
    const size_t before = steps->count;
    if (from == to)
        return true;
    if (term_is(to, OP_SKIP) || g_hash_table_contains(m->hopeless, TERM(k, OP_SPLIT, from, to)))
        return false;
    if (match_parts(m, from, to, steps))
        return true;
    steps->count = before;
    if (is_trivial_if(command_first(to)) &&
        match(m, from, command_sequence(k, command_first(to)->child[1], command_rest(k, to)), steps)) {
        terms_push(k, steps, to);
        return true;
    }
    const Terms candidates = rewritings(k, from, to);
    FOR_EACH(next, candidates) {
        steps->count = before;
        terms_push(k, steps, next);
        if (next == to || match(m, next, to, steps))
            return true;
    }
    steps->count = before;
    g_hash_table_add(m->hopeless, (void *)TERM(k, OP_SPLIT, from, to));
    return false;
}

static bool steps_between(Kernel *k, const Term *from, const Term *to, Terms *steps)
{
    const Matcher m = {k, g_hash_table_new(NULL, NULL)};
    terms_push(k, steps, from);
    const bool found = match(&m, from, to, steps);
    g_hash_table_destroy(m.hopeless);
    return found;
}

bool command_leads_to(Kernel *k, const Term *from, const Term *to)
{
    return steps_between(k, from, to, &NO_TERMS);
}

/* One step of rEqu, back to `run`. A fault of an added test must not excuse a run that had none. */
static const Proof *step_back(Prover *prover, unsigned excused, const Proof *judgment,
                              const Term *const run[2], Side side)
{
    Kernel *k = prover->k;
    const Term *tests[2] = {NULL, NULL};
    const Proof *safe = NULL;
    if (!(excused >> side & 1) || !command_rewrites(k, run[side], judgment->says->run[side], tests) ||
        !tests[0])
        return proof_by(k, RULE_R_EQU, BOTH, PROOFS(judgment),
                        TERMS(TERM(k, OP_SPLIT, run[LEFT], run[RIGHT])));
    const Term *given = expression_safe(k, side, tests[0], NULL),
               *needed = expression_safe(k, side, tests[1], NULL);
    if (needed != given && !term_is(needed, OP_TRUE) &&
        !(safe = engine_prove_quickly(prover->engine, &(Context){0}, term_implies(k, given, needed),
                                      "an added test does not fault")))
        return NULL;
    return proof_excusing(k, RULE_R_EQU, BOTH, 1U << side, PROOFS(judgment, safe),
                          TERMS(TERM(k, OP_SPLIT, run[LEFT], run[RIGHT])));
}

const Proof *proof_unrewritten(Prover *prover, unsigned excused, const Proof *judgment, const Term *left,
                               const Term *right)
{
    Kernel *k = prover->k;
    const Term *run[2] = {judgment->says->run[LEFT], judgment->says->run[RIGHT]};
    if (!term_is(judgment->says->biprogram, OP_SPLIT))
        judgment = proof_by(k, RULE_R_WEAVE, BOTH, PROOFS(judgment),
                            TERMS(TERM(k, OP_SPLIT, run[LEFT], run[RIGHT])));
    FOR_SIDES(side) {
        Terms steps = {0};
        if (!steps_between(k, side == LEFT ? left : right, run[side], &steps))
            return NULL;
        for (size_t i = steps.count - 1; i-- > 0;) {
            run[side] = steps.items[i];
            if (!(judgment = step_back(prover, excused, judgment, run, side)))
                return NULL;
        }
    }
    return judgment;
}

/* `added` is a loop that a cut or a nesting adds to `loop`, and its test is one to undo. */
static bool is_added(Kernel *k, const Term *added, const Term *test, const Term *variable)
{
    return narrows(added, test) && (!variable || term_mentions(k, added->child[0], TERMS(variable)));
}

/* The command from its first loop on, if only peeled iterations of that loop come before; else the command. */
static const Term *unpeeled(Kernel *k, const Term *command)
{
    const Term *peeled = command_first(command), *rest = command;
    while (term_is(peeled, OP_IF) && command_first(rest) == peeled)
        rest = command_rest(k, rest);
    const Term *loop = command_first(rest);
    return term_is(loop, OP_WHILE) &&
                   peeled == TERM(k, OP_IF, loop->child[0], loop->child[1], term_constant(k, OP_SKIP))
               ? rest
               : command;
}

/* The loop without the inner one that a nesting has added, if there is one. */
static const Term *unnested(Kernel *k, const Term *loop, const Term *variable)
{
    const Term *last = loop->child[1];
    while (term_is(last, OP_SEQ))
        last = last->child[1];
    const bool is_nested = is_added(k, last, loop->child[0], variable) &&
                           loop->child[1] == command_sequence(k, last->child[1], last);
    return is_nested ? with_child(k, loop, 1, last->child[1]) : loop;
}

const Term *command_unrewritten(Kernel *k, const Term *command, const Term *variable)
{
    if (term_is(command, OP_SKIP))
        return command;
    const Term *head = command_first(command),
               *rest = command_unrewritten(k, command_rest(k, command), variable),
               *next = command_first(rest);
    for (size_t i = 1; (term_is(head, OP_IF) || term_is(head, OP_WHILE)) && i < head->count; i++)
        head = with_child(k, head, i, command_unrewritten(k, head->child[i], variable));
    if (is_trivial_if(head) && (!variable || term_mentions(k, head, TERMS(variable))))
        return command_unrewritten(k, command_sequence(k, head->child[1], rest), variable);
    const Term *remainder = unpeeled(k, rest);
    if (term_is(command_first(remainder), OP_WHILE) &&
        is_added(k, head, command_first(remainder)->child[0], variable))
        return remainder;
    if (term_is(next, OP_WHILE) && (!variable || term_mentions(k, next->child[0], TERMS(variable))) &&
        head == TERM(k, OP_IF, next->child[0], next->child[1], term_constant(k, OP_SKIP)))
        return rest;
    return command_sequence(k, term_is(head, OP_WHILE) ? unnested(k, head, variable) : head, rest);
}

static const char *heading(Kernel *k, const Term *command)
{
    if (term_is(command, OP_SKIP))
        return "the end of a block";
    const char *keyword = term_is(command, OP_IF) ? "if " : term_is(command, OP_WHILE) ? "while " : "";
    g_autoptr(GString) text = g_string_new(keyword);
    show_term(text, *keyword ? command->child[0] : command);
    return text_format(k, "`%s`", text->str);
}

const char *command_difference(Kernel *k, const Term *body, const Term *proof)
{
    body = command_unrewritten(k, body, NULL);
    proof = command_unrewritten(k, proof, NULL);
    for (; body != proof && command_first(body) == command_first(proof); body = command_rest(k, body))
        proof = command_rest(k, proof);
    if (body == proof)
        return NULL;
    const Term *a = command_first(body), *b = command_first(proof);
    if ((term_is(a, OP_IF) || term_is(a, OP_WHILE)) && a->head.op == b->head.op &&
        a->child[0] == b->child[0]) {
        const size_t i = a->child[1] == b->child[1] ? 2 : 1;
        return command_difference(k, a->child[i], b->child[i]);
    }
    return text_format(k, "where the body has %s, the proof has %s", heading(k, a), heading(k, b));
}
