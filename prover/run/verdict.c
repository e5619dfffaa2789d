#include "prover/run/verdict.h"

#include "prover/run/execute.h"

/* Whether the claim says anything of a run that goes like that side's. */
static bool is_covered(const Machine *m, const Declaration *claim, Side side)
{
    const RunEnd end = m->run[side].end;
    const bool must_end = claim->clauses.terminates || claim->clauses.refines;
    return end == RUN_ENDED ||
           (!claim_excuses(claim, side) && (end == RUN_FAULTED || (end == RUN_ENDLESS && must_end)));
}

Verdict verdict_judge(Machine *m, const Declaration *claim)
{
    FOR_SIDES(side)
        if (m->doubtful || !is_covered(m, claim, side))
            return (Verdict){m->run[side].end == RUN_FAULTED ? VERDICT_EXCUSED : VERDICT_UNKNOWN,
                             .side = side};
    FOR_SIDES_OF(side, machine_sides(m)) {
        const Run *run = &m->run[side];
        for (uint32_t id = 1; id < run->now->count; id++)
            run->now->records[id].partner = id < run->first->count ? run->first->records[id].partner : 0;
    }
    FOR_SIDES(side)
        if (m->run[side].end != RUN_ENDED)
            return (Verdict){.kind = VERDICT_STOP, .side = side};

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
    if (machine_is_relational(m) && is_covered(m, claim, LEFT))
        execute_routine(m, RIGHT);
    return verdict_judge(m, claim);
}
