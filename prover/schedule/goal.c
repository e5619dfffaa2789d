#include "prover/schedule/goal.h"

#include "prover/derive/base/routine.h"

typedef struct {
    Prover *prover;
    GArray *goals;
    GHashTable *numbers; /* a Declaration or LemmaDecl -> 1 + the number of its goal; 0 until it has one */
} Order;

static void need(const Order *order, GArray *needs, const void *what)
{
    const guint number = GPOINTER_TO_UINT(g_hash_table_lookup(order->numbers, what));
    if (number)
        g_array_append_vals(needs, &(guint){number - 1}, 1);
}

/* A lemma is proved again for the right side, and then needs its own lemmas again. */
static void need_lemmas(const Order *order, GArray *needs, const Block *block, GHashTable *seen)
{
    for (guint i = 0; block && i < block->len; i++) {
        const Stmt *stmt = block->pdata[i];
        if (stmt->kind == STMT_USE && g_hash_table_add(seen, (void *)stmt->lemma)) {
            need(order, needs, stmt->lemma);
            need_lemmas(order, needs, stmt->lemma->body, seen);
        }
        const Block *const inner[] = {stmt->body, stmt->otherwise, stmt->sides[LEFT], stmt->sides[RIGHT]};
        for (size_t j = 0; j < G_N_ELEMENTS(inner); j++)
            need_lemmas(order, needs, inner[j], seen);
    }
}

static Terms reached_by(Prover *prover, const Declaration *claim, Side side)
{
    const Term *routine = claim->kind == DECLARE_PROC
                              ? term_make(prover->k, (Head){.op = OP_ROUTINE, .name = claim->name}, NO_TERMS)
                              : claim->sides[side];
    return term_children(routine_info(prover, routine)->reaches);
}

/* The theorems whose two routines the two sides reach, and the links of a chain with what they reach. */
static void need_theorems(const Order *order, GArray *needs, const Declaration *theorem, GHashTable *seen)
{
    Kernel *k = order->prover->k;
    const Terms reached[2] = {reached_by(order->prover, theorem, LEFT),
                              reached_by(order->prover, theorem, RIGHT)};
    const uint32_t stamp = stamp_new(k);
    FOR_SIDES(side)
        FOR_EACH(routine, reached[side]) {
            const uint32_t sides = term_visit(k, routine, stamp) ? 0 : routine->note.number;
            term_note(routine)->number = sides | 1U << side;
        }
    for (const Declaration *d = k->declarations; d; d = d->next) {
        bool is_reached = d->kind == DECLARE_THEOREM;
        FOR_SIDES(side)
            is_reached =
                is_reached && d->sides[side]->note.stamp == stamp && d->sides[side]->note.number >> side & 1;
        if (is_reached) {
            need(order, needs, d);
            need_lemmas(order, needs, program_unit(order->prover->program, d)->proof, seen);
        }
    }
}

static void need_for_claim(const Order *order, GArray *needs, const Declaration *claim, GHashTable *seen)
{
    Prover *prover = order->prover;
    FOR_SIDES_OF(side, claim->kind == DECLARE_PROC ? LEFT : BOTH) {
        const Terms reached = reached_by(prover, claim, side);
        FOR_EACH(routine, reached) {
            need(order, needs, routine_proc(routine));
            if (prover->program->lemmas->len)
                need_lemmas(order, needs, routine_unit(prover, routine)->body, seen);
        }
    }
    if (claim->kind == DECLARE_THEOREM)
        need_theorems(order, needs, claim, seen);
    const GPtrArray *via = program_unit(prover->program, claim)->via;
    for (guint i = 0; via && i < via->len; i++)
        if (g_hash_table_add(seen, via->pdata[i]))
            need_for_claim(order, needs, ((const Unit *)via->pdata[i])->declaration, seen);
}

static void add(const Order *order, Goal goal)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    goal.needs = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < order->goals->len; i++) {
        const Declaration *d = goal_at(order->goals, i)->declaration;
        if (!d || !d->recursive) /* the functions come first */
            break;
        g_array_append_val(goal.needs, i);
    }
    if (goal.lemma)
        need_lemmas(order, goal.needs, goal.lemma->body, seen);
    if (goal_is_claim(&goal))
        need_for_claim(order, goal.needs, goal.declaration, seen);
    g_array_append_val(order->goals, goal);
    g_hash_table_insert(order->numbers, goal.lemma ? (void *)goal.lemma : (void *)goal.declaration,
                        GUINT_TO_POINTER(order->goals->len));
}

static void add_declaration(const Order *order, const Declaration *d)
{
    add(order, (Goal){.name = d->name->text,
                      .kind = d->recursive ? "function" : declaration_word(d),
                      .place = program_unit(order->prover->program, d)->place,
                      .declaration = d});
}

/* After the procs that it calls, except within a cycle. */
static void add_proc(const Order *order, const Declaration *proc)
{
    if (!declaration_is_claim(proc) || g_hash_table_contains(order->numbers, proc))
        return;
    g_hash_table_insert(order->numbers, (void *)proc, NULL);
    const Terms reached = reached_by(order->prover, proc, LEFT);
    FOR_EACH(routine, reached)
        if (!terms_contain(order->prover->k, term_children(routine_info(order->prover, routine)->reaches),
                           reached.items[0]))
            add_proc(order, routine_proc(routine));
    add_declaration(order, proc);
}

static void goal_clear(void *goal)
{
    g_clear_pointer(&((Goal *)goal)->needs, g_array_unref);
}

/* Keeps the goal with this number and those that it rests on. */
static void keep_only(GArray *goals, guint only)
{
    g_autofree guint *kept = g_new0(guint, goals->len); /* whether it is; then, its new number */
    kept[only] = true;
    for (guint i = only + 1; i-- > 0;)
        for (guint j = 0; kept[i] && j < goal_at(goals, i)->needs->len; j++)
            kept[g_array_index(goal_at(goals, i)->needs, guint, j)] = true;
    for (guint i = 0, next = 0; next < goals->len; i++) {
        GArray *needs = goal_at(goals, next)->needs;
        if (!kept[i]) {
            g_array_remove_index(goals, next);
            continue;
        }
        kept[i] = next++;
        for (guint j = 0; j < needs->len; j++)
            g_array_index(needs, guint, j) = kept[g_array_index(needs, guint, j)];
    }
}

GArray *goals_of(Prover *prover, const Declaration *only)
{
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    const Order order = {prover, g_array_new(FALSE, FALSE, sizeof(Goal)), numbers};
    const Declaration *const first = prover->k->declarations, *axiom = NULL;
    g_array_set_clear_func(order.goals, goal_clear);
    for (const Declaration *d = first; d; d = d->next) {
        axiom = d->kind == DECLARE_AXIOM ? d : axiom;
        if (d->recursive)
            add_declaration(&order, d);
    }
    for (guint i = 0; i < prover->program->lemmas->len; i++) {
        const LemmaDecl *lemma = prover->program->lemmas->pdata[i];
        add(&order, (Goal){.name = lemma->name, .kind = "lemma", .place = lemma->place, .lemma = lemma});
    }
    for (const Declaration *d = first; d; d = d->next)
        if (d->kind == DECLARE_PROC)
            add_proc(&order, d);
    for (const Declaration *d = first; d; d = d->next)
        if (d->kind == DECLARE_THEOREM)
            add_declaration(&order, d);
    if (only)
        keep_only(order.goals, GPOINTER_TO_UINT(g_hash_table_lookup(numbers, only)) - 1);
    if (axiom)
        add_declaration(&order, axiom);
    return order.goals;
}
