#include "prover/view/view.h"

enum {
    SHORT_CHAIN = 3, /* one of this many steps is still nested */
    MAX_LEVEL = 40   /* here everything is laid out like a chain, to bound the width */
};

typedef struct {
    const View *view;
    unsigned max_depth;
    size_t *chain; /* for each step, the length of the chain that ends in it; 0 if it is no link */
    bool *opened;
} Outliner;

static bool is_link(Rule rule)
{
    switch (rule) {
    case RULE_CHAIN:
    case RULE_SEQ:
    case RULE_CONSEQ:
    case RULE_FRAME:
    case RULE_EXISTS:
    case RULE_SUBST:
    case RULE_MASK:
    case RULE_R_SEQ:
    case RULE_R_CONSEQ:
    case RULE_R_FRAME:
    case RULE_R_EXISTS:
    case RULE_R_SUBST:
    case RULE_R_MASK:
    case RULE_R_LATER:
    case RULE_R_WEAVE:
    case RULE_R_EQU: return true;
    default: return false;
    }
}

/* The length of the chain through a premise. Facts and judgments make separate chains. */
static size_t chain_through(const Outliner *o, size_t step, size_t premise)
{
    const bool alike = !view_says(o->view, step)->fact == !view_says(o->view, premise)->fact;
    return alike && is_link(o->view->replay.steps[step].rule) ? o->chain[premise] : 0;
}

static void measure_chains(Outliner *o)
{
    for (size_t i = 0; i < o->view->replay.step_count; i++) {
        const Step *step = &o->view->replay.steps[i];
        o->chain[i] = is_link(step->rule);
        for (size_t p = 0; p < step->premise_count && is_link(step->rule); p++) {
            const size_t length = chain_through(o, i, view_premise(o->view, i, p)) + 1;
            o->chain[i] = MAX(o->chain[i], length);
        }
    }
}

static void outline_tree(Outliner *o, GArray *entries, size_t root)
{
    g_autoptr(GArray) pending = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_append_vals(pending, &(Entry){.step = root}, 1);
    while (pending->len > 0) {
        Entry entry = g_array_index(pending, Entry, pending->len - 1);
        g_array_set_size(pending, pending->len - 1);
        const Step *step = &o->view->replay.steps[entry.step];
        if (o->opened[entry.step])
            entry.kind = ENTRY_REPEATED;
        else if (entry.kind == ENTRY_OPEN && entry.depth == o->max_depth && step->premise_count > 0)
            entry.kind = ENTRY_CUT;
        g_array_append_val(entries, entry);
        if (entry.kind == ENTRY_REPEATED || entry.kind == ENTRY_CUT)
            continue;
        o->opened[entry.step] = true;
        for (size_t p = step->premise_count; p-- > 0;) {
            Entry next = {.step = view_premise(o->view, entry.step, p),
                          .depth = entry.depth + (entry.kind == ENTRY_OPEN)};
            if (chain_through(o, entry.step, next.step) > SHORT_CHAIN || next.depth == MAX_LEVEL)
                next.kind = ENTRY_LINK;
            g_array_append_val(pending, next);
        }
    }
}

static GArray *add_tree(GPtrArray *trees)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_ptr_array_add(trees, entries);
    return entries;
}

GPtrArray *outline_derivation(const View *view, unsigned max_depth)
{
    const Replay *replay = &view->replay;
    g_autofree size_t *chain = g_new0(size_t, replay->step_count + 1);
    g_autofree bool *opened = g_new0(bool, replay->step_count + 1);
    g_autofree bool *used = g_new0(bool, replay->step_count + 1);
    Outliner o = {.view = view, .max_depth = max_depth, .chain = chain, .opened = opened};
    measure_chains(&o);

    GPtrArray *trees = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (size_t i = 0; i < replay->claim_count; i++) {
        const size_t root = view_index(view, replay->claims[i].proof);
        used[root] = true;
        outline_tree(&o, add_tree(trees), root);
    }
    for (size_t i = 0; i < replay->step_count; i++)
        for (size_t p = 0; p < replay->steps[i].premise_count; p++)
            used[view_premise(view, i, p)] = true;
    GArray *others = add_tree(trees);
    for (size_t i = 0; i < replay->step_count; i++)
        if (!used[i])
            outline_tree(&o, others, i);
    return trees;
}
