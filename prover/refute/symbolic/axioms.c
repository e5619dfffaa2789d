/* Shows that the functions of a run can be completed to a model of the axioms.
 *
 * Axioms that share no function are independent. For each group, either they hold of functions that have one of a
 * few closed forms away from the recorded choices, or Z3 has to find functions of its own. */
#include "prover/refute/symbolic/solve.h"
#include "prover/refute/symbolic/symbolic.h"

enum { RLIMIT = 50000, MAX_GROUPS = 32 };

/* The axioms whose entry in `groups` is `group`; all of them if `groups` is NULL. */
static Z3_ast encode_group(Symbolic *s, const size_t *groups, size_t group)
{
    Context c = sym_context(s, LEFT, IN_FORMULA);
    Z3_ast all = s->yes;
    c.frameless = s->exact = true;
    for (const Declaration *d = NULL; next_declaration(s->m, DECLARE_AXIOM, &d);)
        if (!groups || groups[d->index] == group)
            all = sym_and(s, all, sym_term(s, c, d->body));
    s->exact = false;
    return all;
}

Z3_ast sym_axioms(Symbolic *s)
{
    Z3_ast all = encode_group(s, NULL, 0);
    /* These uses have bound variables in them, so a model gives them no value. */
    g_array_set_size(s->applications, 0);
    return all;
}

static void merge_groups(size_t *groups, size_t count, size_t from, size_t to)
{
    for (size_t i = 0; i < count; i++)
        if (groups[i] == from)
            groups[i] = to;
}

/* By declaration index: the last axiom of the group that an axiom or function is in. NULL if one is too large. */
static size_t *find_groups(Symbolic *s)
{
    size_t count = s->m->program->units->len, *groups = ARENA_NEW(&s->arena, size_t, count);
    for (size_t i = 0; i < count; i++)
        groups[i] = i;
    for (const Declaration *d = NULL; next_declaration(s->m, DECLARE_AXIOM, &d);) {
        symbolic_begin(s, (Bounds){0});
        encode_group(s, groups, d->index);
        if (s->too_large)
            return NULL;
        for (guint i = 0; i < s->applications->len; i++) {
            const Term *use = g_array_index(s->applications, Application, i).use;
            if (term_is(use, OP_CALL))
                merge_groups(groups, count, groups[use->head.name->callable->index], d->index);
        }
    }
    return groups;
}

Z3_ast sym_closed_form(Symbolic *s, const Term *use, const Z3_ast *arguments)
{
    const bool integer = use->type->kind == TYPE_INT;
    Z3_ast result = NULL;
    for (size_t i = 0; s->form <= FORM_FIRST && i < use->count; i++) {
        const bool replaces = !result || s->form == FORM_LAST;
        if (use->child[i]->type->sort != use->type || (!replaces && (!integer || s->form == FORM_FIRST)))
            continue;
        result = replaces ? arguments[i]
                 : s->form == FORM_GREATEST
                     ? sym_ite(s, sym_binary(s, OP_GT, arguments[i], result), arguments[i], result)
                     : sym_binary(s, OP_ADD, result, arguments[i]);
    }
    if (!result)
        result = sym_from_value(s, use->type,
                                SMALL(s->form == FORM_ONE && (integer || use->type->kind == TYPE_BOOL)));
    if (integer && s->form == FORM_SUCCESSOR)
        result = sym_binary(s, OP_ADD, result, sym_number(s, 1));

    for (const Choice *choice = s->m->choices; choice; choice = choice->next) {
        Z3_ast here =
            term_is(choice->use, OP_CALL) && choice->use->head.name == use->head.name ? s->yes : s->no;
        for (size_t i = 0; here != s->no && i < use->count; i++)
            here = sym_and(
                s, here,
                sym_equal(s, arguments[i], sym_from_value(s, use->child[i]->type, choice->arguments[i])));
        if (here != s->no)
            result = sym_ite(s, here, sym_from_value(s, use->type, choice->result), result);
    }
    return result;
}

/* That the operators have their recorded values. */
static Z3_ast encode_choices(Symbolic *s)
{
    Z3_ast all = s->yes;
    for (const Choice *choice = s->m->choices; choice && symbolic_spend(s, 8); choice = choice->next) {
        const Term *use = choice->use;
        Z3_ast *arguments = ARENA_NEW(&s->arena, Z3_ast, use->count);
        for (size_t i = 0; i < use->count; i++)
            arguments[i] = sym_from_value(s, use->child[i]->type, choice->arguments[i]);
        all = sym_and(
            s, all,
            sym_equal(s, sym_choice(s, use, arguments), sym_from_value(s, use->type, choice->result)));
    }
    return all;
}

static Z3_lbool check(Symbolic *s, Z3_ast query)
{
    if (s->too_large)
        return Z3_L_UNDEF;
    Z3_solver solver = sym_solver(s, RLIMIT);
    Z3_solver_assert(s->z, solver, query);
    const Z3_lbool result = Z3_solver_check(s->z, solver);
    Z3_solver_dec_ref(s->z, solver);
    return result;
}

static bool holds_in_closed_form(Symbolic *s, const size_t *groups, size_t group)
{
    bool holds = false;
    for (int form = FORM_FREE + 1; form < FORM_COUNT && !holds; form++) {
        symbolic_begin(s, (Bounds){0});
        s->form = (Form)form;
        holds = check(s, sym_not(s, encode_group(s, groups, group))) == Z3_L_FALSE;
    }
    s->form = FORM_FREE;
    return holds;
}

bool solve_axioms(Machine *m)
{
    const unsigned refusals = z3_refusals();
    Symbolic s;
    symbolic_init(&s, m, 0);
    size_t count = m->program->units->len, tried = 0, *groups = find_groups(&s);
    /* The groups that are left over are asked about together: they share the values of division by zero. */
    const size_t left_over = count;
    for (const Declaration *d = NULL; groups && next_declaration(m, DECLARE_AXIOM, &d);)
        if (groups[d->index] == d->index &&
            (tried++ >= MAX_GROUPS || !holds_in_closed_form(&s, groups, d->index)))
            merge_groups(groups, count, d->index, left_over);
    symbolic_begin(&s, (Bounds){0});
    const bool established = groups && check(&s, sym_and(&s, encode_group(&s, groups, left_over),
                                                         encode_choices(&s))) == Z3_L_TRUE;
    symbolic_clear(&s);
    return established && z3_refusals() == refusals;
}
