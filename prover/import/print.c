/* The statement as text. */
#include "prover/import/claim.h"

/* An unchanged helper of more lines than this, its callees' included, is left without a body if both versions call it. */
enum { LARGE_HELPER = 100 };

static void put(GPtrArray *lines, Spot spot, const char *words)
{
    list_add(lines, NEW(Line, words, .spot = spot));
}

static const char *binders(const GPtrArray *leaves)
{
    GPtrArray *parts = list_new();
    EACH(const Leaf, leaf, leaves)
        list_add(parts, text("%s: %s", leaf->name, leaf_type(leaf)));
    return joined(parts, ", ");
}

/* The procs that the changed code of one side calls. */
static void find_called(const Routine *routine, Table *called)
{
    const GPtrArray *callees = table_values(routine->callees);
    EACH(const Routine, callee, callees)
        if (!table_get(called, callee->name)) {
            table_set(called, callee->name, callee);
            if (!callee->is_shared)
                find_called(callee, called);
        }
}

static void close_helpers(const Job *job, const GPtrArray *claims)
{
    Table *called[] = {table_new(), table_new()};
    EACH(const Claim, claim, claims)
        for (int side = OLD; side <= NEW && !claim->refusal; side++)
            find_called(claim->routines[side], called[side]);
    const GPtrArray *candidates = table_values(called[OLD]);
    EACH(Routine, routine, candidates)
        routine->is_external |= routine->is_shared && !routine->is_root && routine->size > LARGE_HELPER &&
                                table_get(called[NEW], routine->name) && job->files[OLD] != job->files[NEW] &&
                                !job->opens_helpers;
}

/* Callees first. */
static void find_procs(Routine *routine, Table *seen, GPtrArray *procs)
{
    if (table_get(seen, routine->name))
        return;
    table_add(seen, routine->name);
    const GPtrArray *callees = routine->is_external ? list_new() : table_values(routine->callees);
    EACH(Routine, callee, callees)
        find_procs(callee, seen, procs);
    list_add(procs, routine);
}

static void put_proc(GPtrArray *lines, const Routine *routine, const GPtrArray *first_lines)
{
    const Spot spot = routine->function->spot;
    const char *head = text("proc %s(%s)%s", routine->name, binders(routine->parameters),
                            routine->results->len ? text(" returns (%s)", binders(routine->results)) : "");
    put(lines, (Spot){0}, "");
    if (routine->is_external) {
        const char *read = joined(table_values(routine->reach[READS]), ", "),
                   *written = joined(table_values(routine->reach[WRITES]), ", ");
        put(lines, spot,
            text("%s reads %s writes %s;", head, *read ? read : "nothing", *written ? written : "nothing"));
        return;
    }
    put(lines, spot, text("%s {", head));
    EACH(const Leaf, local, routine->locals)
        put(lines, spot, text("  var %s: %s;", local->name, leaf_type(local)));
    g_ptr_array_extend(lines, (GPtrArray *)first_lines, NULL, NULL);
    int depth = 1;
    EACH(const Line, line, routine->lines) {
        depth -= line->text[0] == '}';
        put(lines, line->spot, text("%*s%s", 2 * MIN(depth, 40), "", line->text));
        depth += g_str_has_suffix(line->text, "{");
    }
    put(lines, spot, "}");
}

/* A run from the start of the program sets up what a claim requires. */
static GPtrArray *setting_up(const Claim *claim)
{
    GPtrArray *lines = list_new();
    if (table_get(claim->reach[READS], MEM_FRAME))
        put(lines, (Spot){0}, text("  %s := %s;", MEM_FRAME, decimal(FIRST_LOCAL_BLOCK)));
    if (table_get(claim->reach[READS], MEM_NEXT)) /* so that the first thousand allocations succeed */
        put(lines, (Spot){0},
            "  for " MEM_NEXT " := 1001000; " MEM_NEXT " > 1000000; " MEM_NEXT "-- { " MEM_SIZE "[" MEM_NEXT
            " - 1] := -1; }");
    EACH(const Fact, fact, claim->facts)
        put(lines, (Spot){0}, text("  %s := %s;", fact_cell(fact), fact->value.text));
    return lines;
}

GPtrArray *statement_lines(Job *job, const GPtrArray *claims, bool is_run, GPtrArray *procs)
{
    GPtrArray *lines = list_new();
    const GPtrArray *variables = table_values(job->state), *functions = table_values(job->functions);
    Table *seen = table_new();
    close_helpers(job, claims);
    EACH(const char, variable, variables)
        put(lines, (Spot){0}, text("var %s;", variable));
    EACH(const char, function, functions)
        put(lines, (Spot){0}, function);
    EACH(const Claim, claim, claims)
        for (int side = OLD; side <= NEW && !claim->refusal; side++)
            find_procs(claim->routines[side], seen, procs);
    EACH(const Routine, routine, procs)
        put_proc(lines, routine, is_run && routine->is_root ? setting_up(claims->pdata[0]) : list_new());
    EACH(const Claim, claim, claims) {
        if (claim->refusal || is_run)
            continue;
        put(lines, (Spot){0}, "");
        put(lines, claim->functions[NEW]->spot,
            text("theorem %s (%s | %s)", claim->theorem, claim->routines[OLD]->name,
                 claim->routines[NEW]->name));
        EACH(const Line, clause, claim->clauses)
            put(lines, clause->spot, text("  %s", clause->text));
        put(lines, claim->functions[NEW]->spot, "  ;");
    }
    return lines;
}
