#include "prover/run/verdict.h"

#include "prover/run/execute.h"

static bool has_ended(const Run *run)
{
    return run->end == RUN_ENDED || run->end == RUN_FAULTED;
}

Verdict verdict_judge(Machine *m, const Declaration *claim)
{
    if (m->doubtful || !has_ended(&m->run[LEFT]) || !has_ended(&m->run[RIGHT]))
        return (Verdict){.kind = VERDICT_UNKNOWN};
    FOR_SIDES_OF(side, machine_sides(m)) {
        const Run *run = &m->run[side];
        for (uint32_t id = 1; id < run->now->count; id++)
            run->now->records[id].partner = id < run->first->count ? run->first->records[id].partner : 0;
    }
    FOR_SIDES(side)
        if (m->run[side].end == RUN_FAULTED)
            return (Verdict){.kind = VERDICT_FAULT, .side = side};

    const Clauses *clauses = &claim->clauses;
    const Environment env = clause_environment(m);
    Truth all = TRUTH_TRUE;
    Breach breach;
    for (size_t i = 0; i < clauses->ensures.count; i++)
        if ((all = truth_and(all, truth_in(m, &env, clauses->ensures.items[i]))) == TRUTH_FALSE)
            return (Verdict){.kind = VERDICT_ENSURES, .clause = i};
    FOR_SIDES(side) {
        if (clauses->writes[side])
            all = truth_and(all, effects_check(m, side, OP_WRITES, clauses->writes[side], &breach));
        if (all == TRUTH_FALSE)
            return (Verdict){VERDICT_WRITES, side, 0, breach};
        if (clauses->reads[side])
            all = truth_and(all, effects_check(m, side, OP_READS, clauses->reads[side], &breach));
        if (all == TRUTH_FALSE)
            return (Verdict){VERDICT_READS, side, 0, breach};
    }
    return (Verdict){.kind = all == TRUTH_TRUE ? VERDICT_KEPT : VERDICT_UNKNOWN};
}

Verdict verdict_replay(Machine *m, const Declaration *claim, const Start *start, uint64_t max_steps)
{
    machine_reset(m, start, max_steps);
    const Environment env = clause_environment(m);
    if (truth_of_all(m, &env, claim->clauses.requires) != TRUTH_TRUE)
        return (Verdict){.kind = VERDICT_UNKNOWN};
    execute_routine(m, LEFT);
    if (machine_is_relational(m) && has_ended(&m->run[LEFT]))
        execute_routine(m, RIGHT);
    return verdict_judge(m, claim);
}
