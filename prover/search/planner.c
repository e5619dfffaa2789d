#include "prover/search/planner.h"

#include "prover/search/learn/learn.h"
#include "prover/search/runs/study.h"
#include "prover/search/schedule.h"
#include "prover/search/suggest/suggest.h"

struct Planner {
    Search search;
    Schedule schedule;
    Study *together, *apart; /* of the present attempt; NULL until they are needed */
    Memo lessons;            /* by sheet */
    Memo asked;              /* for a loop, 1 + the side that it was last asked about */
    Confirmed *confirmed;    /* by the present try */
    const Confirmed *fewest; /* by the last that succeeded, once there is a thinner */
    Thinner *thinner;
    bool ahead; /* the first plan has been made to answer a question, but not yet asked for */
};

/* What goes with a sheet. */
typedef struct {
    Templates templates;
    Terms guesses;
    bool learned;
} Lesson;

Planner *planner_new(Program *program, const Unit *claim)
{
    Planner *planner = g_new0(Planner, 1);
    Search *s = &planner->search;
    *s = (Search){.k = program->kernel, .program = program, .claim = claim, .pool = pool_new()};
    planner->schedule.s = s;
    planner->confirmed = confirmed_new(s);
    return planner;
}

void planner_free(Planner *planner)
{
    if (!planner)
        return;
    samples_free(planner->schedule.samples);
    g_ptr_array_unref(planner->search.pool);
    g_free(planner);
}

const Block *planner_next(Planner *planner)
{
    if (!planner->ahead) {
        if (!schedule_next(&planner->schedule))
            return NULL;
        planner->together = planner->apart = NULL;
    }
    planner->ahead = false;
    planner->confirmed = confirmed_new(&planner->search);
    planner->fewest = NULL;
    return planner->schedule.plan->block;
}

const Block *planner_next_pairing(Planner *planner, size_t taken)
{
    planner->together = planner->apart = NULL;
    return schedule_next_pairing(&planner->schedule, taken) ? planner->schedule.plan->block : NULL;
}

static Plan *present_plan(Planner *planner)
{
    if (!planner->schedule.plan)
        planner->ahead = schedule_next(&planner->schedule);
    return planner->schedule.plan;
}

const Block *planner_pair(Planner *planner, const Term *left, const Term *right)
{
    Search *s = &planner->search;
    return plan_pair(present_plan(planner), linked_routine(s, LEFT, routine_proc(left)),
                     linked_routine(s, RIGHT, routine_proc(right)));
}

static Sheet *lesson_sheet(const Scene *scene, void *data)
{
    Planner *planner = data;
    Search *s = scene->s;
    /* The proof that one side ends is tried only once, and not with each plan. */
    const bool once =
        claim_sides(s) == BOTH && s->claim->declaration->clauses.terminates && scene->seen != BOTH;
    Lesson *lesson = SEARCH_NEW(s, Lesson, 1);
    lesson->templates =
        templates_for(scene, MAX(planner->schedule.effort, once ? EFFORT_MEDIUM : EFFORT_LOW));
    Sheet *sheet = learn_sheet(&lesson->templates);
    memo_put(s, &planner->lessons, KEY(sheet), lesson);
    return sheet;
}

static Study *studied(Planner *planner, bool together)
{
    Plan *plan = present_plan(planner);
    Study **study = together || planner->search.claim->body ? &planner->together : &planner->apart;
    if (!*study)
        *study = study_new(&planner->search, study == &planner->together ? plan : NULL,
                           schedule_samples(&planner->schedule), SIZE_MAX, lesson_sheet, planner);
    return *study;
}

static bool has_rows(const Sheet *sheet)
{
    return sheet && sheet->rows;
}

/* Adds the formulas that the site can see. They were found for the side `found`, which need not be the site's. */
static void add_formulas(Search *s, GArray *guesses, Terms formulas, Side found, Site site)
{
    FOR_EACH(formula, formulas) {
        const Term *unary = site.side == BOTH ? NULL : one_sided(s, formula, found);
        const Guess guess = {unary ? unary : formula, unary ? site.side : BOTH};
        bool known = false;
        for (guint i = 0; i < guesses->len; i++)
            known |= g_array_index(guesses, Guess, i).formula == guess.formula;
        if (!known && routines_see(s, site.routine, unary ? on_side(s, site.side, unary) : formula))
            g_array_append_val(guesses, guess);
    }
}

static void add_guesses(Planner *planner, GArray *guesses, const Sheet *sheet, Site site)
{
    if (!sheet)
        return;
    Lesson *lesson = memo_get(&planner->lessons, KEY(sheet));
    if (!lesson->learned)
        lesson->guesses = learn_guesses(&lesson->templates, sheet);
    lesson->learned = true;
    add_formulas(&planner->search, guesses, lesson->guesses, sheet->scene->running, site);
}

/* The best record of a loop that one side runs with the other out of view. */
static const Sheet *sheet_alone(Planner *planner, const Stmt *loop, Site site)
{
    Search *s = &planner->search;
    const Declaration *proc = routine_proc(site.routine[site.side]);
    const Sheet *own =
        study_loop_alone(studied(planner, false), loop, site.side, linked_routine(s, site.side, proc));
    if (has_rows(own) || s->claim->body || loop->kind != STMT_WHILE)
        return own;
    const Side other = opposite(site.side);
    const Sheet *twin =
        study_loop_alone(studied(planner, false), loop, other, linked_routine(s, other, proc));
    return has_rows(twin) ? twin : own;
}

/* The site's routines as the plans know them, with the links of the claim. */
static void link_routines(Search *s, Site site, const Term *routine[2])
{
    FOR_SIDES(side)
        routine[side] = site.routine[side] ? linked_routine(s, side, routine_proc(site.routine[side])) : NULL;
}

const GArray *planner_invariants(Planner *planner, const Stmt *loop, Site site)
{
    Search *s = &planner->search;
    GArray *guesses = pool_array(s->pool, sizeof(Guess));
    const Term *routine[2];
    link_routines(s, site, routine);
    const Sheet *sheet = NULL;
    if (planner->schedule.horn)
        add_formulas(s, guesses, horn_invariants(planner->schedule.horn, loop, site.side), site.side, site);
    if (sides_in_view(routine) == BOTH || loop->kind == STMT_BI_WHILE)
        sheet = study_loop(studied(planner, true), loop, site.side, routine);
    add_guesses(planner, guesses, sheet, site);
    if (site.side != BOTH && !has_rows(sheet) && !loop_is_spent(s, loop))
        add_guesses(planner, guesses, sheet_alone(planner, loop, site), site);
    memo_put(s, &planner->asked, KEY(loop), GUINT_TO_POINTER(1 + site.side));
    for (guint i = guesses->len; planner->thinner && i-- > 0;)
        if (!thinner_allows(planner->thinner, loop, g_array_index(guesses, Guess, i).formula))
            g_array_remove_index(guesses, i);
    return guesses;
}

static const GArray *variants_at(Planner *planner, const Sheet *sheet, Side side)
{
    GArray *guesses = pool_array(planner->search.pool, sizeof(Guess));
    const Side found = !sheet || sheet->scene->running == BOTH ? side : sheet->scene->running;
    const Terms variants = sheet ? variants_for(sheet->scene, found) : NO_TERMS;
    FOR_EACH(variant, variants) {
        const Term *unary = one_sided(&planner->search, variant, found);
        const Guess guess = {unary ? unary : variant, unary ? side : BOTH};
        g_array_append_val(guesses, guess);
    }
    return guesses;
}

const GArray *planner_variants(Planner *planner, const Stmt *loop, Site site)
{
    const Term *routine[2];
    link_routines(&planner->search, site, routine);
    const Sheet *aligned =
        loop->kind == STMT_BI_WHILE ? study_loop(studied(planner, true), loop, BOTH, routine) : NULL;
    return variants_at(planner, aligned ? aligned : sheet_alone(planner, loop, site), site.side);
}

/* The entry or exit of a routine by itself, on whichever side the runs came there. */
static const Sheet *gate_alone(Planner *planner, const Declaration *proc, bool exit)
{
    Search *s = &planner->search;
    const Sheet *found = NULL;
    for (Side side = LEFT; side != BOTH && !has_rows(found); side++) {
        const Term *routine[2] = {NULL, NULL};
        routine[side] = linked_routine(s, side, proc);
        found = study_routines(studied(planner, false), routine, exit);
    }
    return found;
}

static const Sheet *gate_of(Planner *planner, Site site, bool exit)
{
    Search *s = &planner->search;
    if (site.side != BOTH)
        return gate_alone(planner, routine_proc(site.routine[site.side]), exit);
    const Term *routine[2];
    link_routines(s, site, routine);
    return study_routines(studied(planner, true), routine, exit);
}

ContractGuesses planner_contract(Planner *planner, Site site)
{
    Search *s = &planner->search;
    GArray *requires = pool_array(s->pool, sizeof(Guess)), *ensures = pool_array(s->pool, sizeof(Guess));
    const Sheet *entry = gate_of(planner, site, false);
    add_guesses(planner, requires, entry, site);
    add_guesses(planner, ensures, gate_of(planner, site, true), site);
    return (ContractGuesses){requires, ensures,
                             variants_at(planner, site.side == BOTH ? NULL : entry, site.side)};
}

void planner_confirm(Planner *planner, const Stmt *loop, const Guess *invariants, size_t count,
                     const Term *variant)
{
    const guint asked = GPOINTER_TO_UINT(memo_get(&planner->asked, KEY(loop)));
    if (asked)
        confirmed_add(planner->confirmed, loop, (Side)(asked - 1), invariants, count, variant);
}

bool planner_withhold(Planner *planner, bool succeeded)
{
    const bool first = !planner->thinner;
    if (first)
        planner->thinner = thinner_new(planner->confirmed);
    if (succeeded)
        planner->fewest = planner->confirmed;
    const bool more = thinner_next(planner->thinner, succeeded && !first ? planner->confirmed : NULL);
    planner->confirmed = confirmed_new(&planner->search);
    planner->thinner = more ? planner->thinner : NULL;
    return more;
}

const char *planner_suggestion(Planner *planner)
{
    return suggestion_text(&planner->search, present_plan(planner)->block,
                           planner->fewest ? planner->fewest : planner->confirmed);
}
