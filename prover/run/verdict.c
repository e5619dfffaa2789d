#include "prover/run/verdict.h"

#include "prover/run/agreement.h"
#include "prover/run/display.h"
#include "prover/run/execute.h"

static bool has_ended(const Run *run)
{
    return run->end == RUN_ENDED || run->end == RUN_FAULTED;
}

Verdict verdict_judge(Machine *m, const Declaration *claim)
{
    if (m->doubtful || !has_ended(&m->run[LEFT]) || !has_ended(&m->run[RIGHT]))
        return (Verdict){.kind = VERDICT_UNKNOWN};
    FOR_SIDES(side) {
        const Run *run = &m->run[side];
        for (uint32_t id = 1; run->now && id < run->now->count; id++)
            run->now->records[id].partner = id < run->first->count ? run->first->records[id].partner : 0;
    }
    FOR_SIDES(side)
        if (m->run[side].end == RUN_FAULTED)
            return (Verdict){.kind = VERDICT_FAULT, .side = side};

    const Clauses *clauses = &claim->clauses;
    const Environment scope = clause_scope(m);
    Truth all = TRUTH_TRUE;
    Breach breach;
    for (size_t i = 0; i < clauses->ensures.count; i++)
        if ((all = truth_and(all, truth_in(m, &scope, clauses->ensures.items[i]))) == TRUTH_FALSE)
            return (Verdict){.kind = VERDICT_ENSURES, .clause = i};
    FOR_SIDES(side) {
        if (clauses->writes[side])
            all = truth_and(all, effects_check_writes(m, side, clauses->writes[side], &breach));
        if (all == TRUTH_FALSE)
            return (Verdict){VERDICT_WRITES, side, 0, breach};
        if (clauses->reads[side])
            all = truth_and(all, effects_check_reads(m, side, clauses->reads[side], &breach));
        if (all == TRUTH_FALSE)
            return (Verdict){VERDICT_READS, side, 0, breach};
    }
    return (Verdict){.kind = all == TRUTH_TRUE ? VERDICT_KEPT : VERDICT_UNKNOWN};
}

Verdict verdict_replay(Machine *m, const Declaration *claim, const Start *start, uint64_t max_steps)
{
    machine_reset(m, start, max_steps);
    const Environment scope = clause_scope(m);
    if (truth_of_all(m, &scope, claim->clauses.requires) != TRUTH_TRUE)
        return (Verdict){.kind = VERDICT_UNKNOWN};
    FOR_SIDES(side) {
        m->steps = 0;
        if (start->state[side] && has_ended(&m->run[LEFT]))
            execute_routine(m, side);
    }
    return verdict_judge(m, claim);
}

static void show_operand(GString *out, Machine *m, const Environment *scope, const Term *term,
                         const char *where)
{
    Value value = value_of(m, scope, term);
    if (!value_known(value) || (term->count == 0 && term->head.op != OP_NAME))
        return;
    g_string_append(out, "    ");
    display_term(out, m, term);
    g_string_append(out, " is ");
    display_value(out, term->type, value);
    g_string_append_printf(out, "%s\n", where);
}

/* The first part of a conjunction or an agreement that is false by itself, or NULL. */
static const Term *false_part(Machine *m, Environment *scope, const Term *formula)
{
    for (size_t i = 0; formula->head.op == OP_AND && i < formula->count; i++)
        if (truth_in(m, scope, formula->child[i]) == TRUTH_FALSE)
            return formula->child[i];
    FOR_SIDES(side)
        if (formula->head.op == OP_BOTH && value_equal(value_on(m, scope, side, formula->child[0]), ZERO)) {
            scope->side = side;
            return formula->child[0];
        }
    return formula->head.op == OP_IMPLIES ? formula->child[1] : NULL;
}

static void explain(GString *out, Machine *m, const Term *clause)
{
    static const char *const places[] = {[LEFT] = " on the left", [RIGHT] = " on the right", [BOTH] = ""};
    Environment scope = clause_scope(m);
    for (const Term *part = false_part(m, &scope, clause); part; part = false_part(m, &scope, clause))
        clause = part;
    Op op = clause->head.op;
    const char *where = machine_is_relational(m) ? places[scope.side] : "";
    g_string_append_printf(out, "  false at the end%s: ", where);
    for (size_t i = 0; op == OP_AGREE && i < clause->count; i++) {
        const Term *part = clause->child[i];
        if (agreement_one(m, &scope, part) != TRUTH_FALSE)
            continue;
        g_string_append(out, "agree(");
        display_term(out, m, part);
        g_string_append(out, ")\n");
        FOR_SIDES(side)
            if (part->head.op != OP_IMAGE)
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
        else if ((op >= OP_IFF && op <= OP_GE && op != OP_ITE) || op == OP_IN || op == OP_SUBSET)
            show_operand(out, m, &scope, clause->child[side], "");
}

static void describe_breach(GString *out, const Machine *m, Verdict verdict)
{
    bool reading = verdict.kind == VERDICT_READS;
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

void verdict_report(GString *out, Machine *m, const Unit *claim, Verdict verdict, const char *judgment)
{
    const Declaration *d = claim->declaration;
    const Run *run = &m->run[verdict.side];
    const char *side = !machine_is_relational(m) ? ""
                       : verdict.side == LEFT    ? "on the left, "
                                                 : "on the right, ";
    g_autoptr(GString) message = g_string_new(NULL);
    g_string_printf(message, "%s %s %s: ", d->kind == DECLARE_PROC ? "the contract of" : "theorem",
                    d->name->text, judgment);
    if (verdict.kind == VERDICT_ENSURES) {
        g_string_append(message, "this ensures clause does not hold");
        place_report(out, g_array_index(claim->ensures, Located, verdict.clause).place, "error",
                     message->str);
        explain(out, m, d->clauses.ensures.items[verdict.clause]);
    } else if (verdict.kind == VERDICT_FAULT) {
        g_string_append_printf(message, "%sthis command faults: ", side);
        display_stop(message, m, verdict.side);
        place_report(out, run->at->place, "error", message->str);
    } else {
        g_string_append_printf(message, "%sthis command ", side);
        describe_breach(message, m, verdict);
        place_report(out, verdict.breach.by->place, "error", message->str);
        place_report(out, verdict.kind == VERDICT_READS ? claim->reads : claim->writes, "note",
                     "the clause that it breaks");
    }
}
