#include "prover/run/text/explain.h"

#include "prover/run/formula/agreement.h"
#include "prover/run/text/display.h"

static void show_operand(GString *out, Machine *m, const Environment *env, const Term *term,
                         const char *where)
{
    const Value value = value_of(m, env, term);
    if (!value_known(value) || (term->count == 0 && !term_is(term, OP_NAME)))
        return;
    g_string_append(out, "    ");
    display_term(out, m, term);
    g_string_append(out, " is ");
    display_value(out, term->type, value);
    g_string_append_printf(out, "%s\n", where);
}

/* The first part of a conjunction or an agreement that is false by itself, or NULL. */
static const Term *false_part(Machine *m, Environment *env, const Term *formula)
{
    for (size_t i = 0; term_is(formula, OP_AND) && i < formula->count; i++)
        if (truth_in(m, env, formula->child[i]) == TRUTH_FALSE)
            return formula->child[i];
    FOR_SIDES(side)
        if (term_is(formula, OP_BOTH) && value_equal(value_on(m, env, side, formula->child[0]), ZERO)) {
            env->side = side;
            return formula->child[0];
        }
    return term_is(formula, OP_IMPLIES) ? formula->child[1] : NULL;
}

static void explain_ensures(GString *out, Machine *m, const Term *clause)
{
    static const char *const places[] = {[LEFT] = " on the left", [RIGHT] = " on the right", [BOTH] = ""};
    Environment env = clause_environment(m);
    for (const Term *part = false_part(m, &env, clause); part; part = false_part(m, &env, clause))
        clause = part;
    const Op op = clause->head.op;
    const char *where = machine_is_relational(m) ? places[env.side] : "";
    g_string_append_printf(out, "  false at the end%s: ", where);
    for (size_t i = 0; op == OP_AGREE && i < clause->count; i++) {
        const Term *part = clause->child[i];
        if (agreement_one(m, &env, part) != TRUTH_FALSE)
            continue;
        g_string_append(out, "agree(");
        display_term(out, m, part);
        g_string_append(out, ")\n");
        FOR_SIDES(side)
            if (!term_is(part, OP_IMAGE))
                show_operand(out, m, &(Environment){.side = side, .frame = SEES_SIGNATURE}, part,
                             places[side]);
        if (type_is_reference(part->type))
            g_string_append(out, "    the refperm does not pair them; only later(...) can pair objects that "
                                 "the runs allocate\n");
        return;
    }
    display_term(out, m, clause);
    g_string_append_c(out, '\n');
    FOR_SIDES(side)
        if (op == OP_SAME)
            show_operand(out, m, &(Environment){.side = side, .frame = SEES_SIGNATURE}, clause->child[side],
                         places[side]);
        else if (term_is_any(clause, COMPARES) || op == OP_IN || op == OP_SUBSET)
            show_operand(out, m, &env, clause->child[side], "");
}

static void describe_breach(GString *out, const Machine *m, Verdict verdict)
{
    const bool reading = verdict.kind == VERDICT_READS;
    const Location location = verdict.breach.location;
    const Record *record = &m->run[verdict.side].first->records[location.record];
    if (verdict.breach.alloc)
        g_string_append(out, reading ? "reads alloc" : "allocates, and so changes alloc");
    else if (location.record == GLOBALS)
        g_string_append_printf(out, "%s %s", reading ? "reads" : "changes",
                               record->names[location.slot]->head.name->text);
    else
        g_string_append_printf(out, "%s the field %s of @%u", reading ? "reads" : "changes",
                               record->names ? record->names[location.slot]->head.name->text : "elems",
                               location.record);
    g_string_append_printf(out, ", which `%s` does not list", reading ? "reads" : "writes");
}

void explain_verdict(GString *out, Machine *m, const Unit *claim, Verdict verdict, const char *judgment)
{
    const Declaration *d = claim->declaration;
    const Run *run = &m->run[verdict.side];
    g_autoptr(GString) message = g_string_new(NULL);
    g_string_printf(message, "%s %s %s: ", d->kind == DECLARE_PROC ? "the contract of" : "theorem",
                    d->name->text, judgment);
    if (verdict.kind == VERDICT_ENSURES) {
        g_string_append(message, "this ensures clause does not hold");
        place_report(out, g_array_index(claim->ensures, Located, verdict.clause).place, "error",
                     message->str);
        explain_ensures(out, m, d->clauses.ensures.items[verdict.clause]);
    } else if (verdict.kind == VERDICT_STOP) {
        display_stop(message, m, verdict.side);
        place_report(out, run->at->place, "error", message->str);
    } else {
        g_string_append_printf(message, "%sthis command ", display_side(m, verdict.side));
        describe_breach(message, m, verdict);
        place_report(out, verdict.breach.by->place, "error", message->str);
        place_report(out, verdict.kind == VERDICT_READS ? claim->reads : claim->writes, "note",
                     "the clause that it breaks");
    }
}
