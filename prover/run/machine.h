/* The interpreter's context: the states of the two sides, what is known of their runs, and the limits.
 *
 * The interpreter works on source terms alone and shares no meaning with the kernel, so each can test the other.
 * It makes no term, and so never fails in the kernel.
 *
 *   state.h     the states, which hold the values of operators/
 *   evaluate.h  the value of a term; formula/ has the parts that take a search
 *   execute.h   commands and biprograms; opaque/ stands in for the procs without bodies
 *   lap.h       whether a run has come back to a state
 *   verdict.h   whether finished runs keep a claim
 *   generate/   first states that meet a precondition
 *   text/       states and runs as a user writes and reads them
 *
 * Its users are command.h, for --run, and refute/, which also runs samples for the search. */
#ifndef RELCERT_MACHINE_H
#define RELCERT_MACHINE_H

#include "prover/front/program.h"
#include "prover/run/outcome.h"
#include "prover/run/state.h"

enum {
    MAX_NESTING = 4000,      /* of terms, blocks and calls together: bounds the interpreter's own stack */
    MAX_RUN_BYTES = 1 << 28, /* of the arena */
    MAX_ARRAY_CELLS = 1 << 22
};

typedef struct Call Call;
typedef struct Extension Extension;

/* One value of an uninterpreted function, or of an operator outside its domain. */
typedef struct Choice {
    const Term *use; /* any term with that operator and name */
    const Value *arguments;
    Value result;
    const struct Choice *next;
    struct Choice *below[2]; /* in the machine's index, by the next bit of the hash */
} Choice;

/* A value to try for a result or a global, in the call of a proc without a body that has this number. */
typedef struct Advice {
    Side side;
    const Declaration *proc;
    uint32_t call;
    Location location;
    Value value;
    const struct Advice *next;
} Advice;

/* The latest value of the variable of a `fix`. */
typedef struct Fixed {
    const Term *variable;
    Value value;
    struct Fixed *next;
} Fixed;

/* All that determines a run. */
typedef struct {
    State *state[2]; /* with the refperm; the right one is NULL for a proc */
    uint64_t seed;   /* chooses whatever is unspecified, apart from what follows */
    const Choice *choices;
    const Advice *advice;
    uint64_t *salts; /* NULL, or by declaration index: varies one function apart from the others */
} Start;

/* What a run has done to a location of its first state. */
typedef struct {
    const Stmt *reader; /* the first to use its first value */
    const Stmt *writer; /* the last to assign it */
} Mark;

/* For noticing that a loop or a recursion has come back to a state, by Brent's method. */
typedef struct {
    const State *seen;
    uint64_t count; /* of iterations, or of calls inside one another */
    bool *steers;   /* by slot of the frame: whether the loop's course may depend on it */
} Lap;

typedef struct {
    State *first, *now; /* the refperm that counts is the one in `now` */
    State *entry;       /* what old() reads; NULL in a callee, unless the run is watched */
    Mark *marks;        /* by location_index */
    uint32_t calls;     /* of procs without bodies, so far */
    Lap recursion;
    RunEnd end;
    const Stmt *at;      /* the running statement, or where the run stopped */
    const char *reason;  /* why it stopped */
    const Term *culprit; /* the expression or clause that faulted, if there is one */
} Run;

typedef enum { EVENT_LOOP, EVENT_TEST, EVENT_DONE, EVENT_BEGIN, EVENT_FAULT } Event;

enum { CHOICE_BUCKETS = 256 };

/* Of a function, a proc or a class. */
typedef struct {
    uint64_t seed; /* tells it from the others, in all that is chosen at random */
    bool in_axiom; /* an axiom may speak of it */
} Role;

typedef struct Machine Machine;

struct Machine {
    Program *program;
    const Declaration *proc[2]; /* the right one is NULL for a claim about one proc */
    Terms links[2];
    Terms globals;
    const Type **types;                                       /* of objects; the last is NULL */
    const Declaration *first[DECLARE_HYPOTHESIS + 1], **next; /* of each kind; of the same kind, by index */
    Role *roles;                                              /* by declaration index */
    uint32_t width;                                           /* the most fields that a class has */
    Arena arena;

    Start start;
    Run run[2];
    const Choice *choices;          /* those used since the start, newest first... */
    Choice *chosen[CHOICE_BUCKETS]; /* ...and the same as search trees, by the hash of their arguments */
    bool forgetful;                 /* records no choice, since the arena is about to be released */
    const Call *calls;              /* of procs without bodies, on both sides, newest first */
    bool doubtful;                  /* those calls are not known to belong to a legitimate implementation */
    Fixed *fixed;
    Extension *extension; /* while a `later` is being decided */

    uint64_t work, max_work; /* terms visited since machine_init; past the limit, nothing can be told */
    uint64_t steps, max_steps;
    unsigned nesting, call_depth;
    Value *literals; /* small constants of the program, as a test's boundary values */
    uint32_t literal_count;
    unsigned traits; /* of the operators that the claim reaches... */
    uint32_t widest; /* ...and the bits of its widest range or numeral */

    /* Called before a loop's test, after a test with its value, before a statement of a biprogram, after
     * any statement that holds no block, and at a fault. */
    void (*watch)(Machine *m, Event event, const Stmt *stmt, Side side, bool value);
    /* Set for the runs of a plan: see samples_follow. */
    const Block *(*follow)(Machine *m, const Declaration *left, const Declaration *right);
    void *watcher;
};

/* For two OP_ROUTINEs, or for one if `right` is NULL. */
void machine_init(Machine *m, Program *program, const Term *left, const Term *right);
/* For a proc or a theorem. */
void machine_init_for(Machine *m, Program *program, const Declaration *declaration);
void machine_clear(Machine *m);
/* Allows this much more work. */
void machine_allow(Machine *m, uint64_t work);

/* Moves on to the program's next declaration of that kind. Start at NULL. False at the end. */
bool next_declaration(const Machine *m, DeclarationKind kind, const Declaration **d);
/* What a call of `proc` runs on that side, once the links are followed. */
const Declaration *linked_proc(const Machine *m, Side side, const Declaration *proc);

/* The procs of the sides with every variable zero, and no object. */
Start machine_blank_start(Machine *m, uint64_t seed);
Start start_copy(Machine *m, const Start *start);
/* Makes the start's own states the present ones, so that they can be read and changed, but not run. */
void machine_visit(Machine *m, const Start *start);
/* For when the start's own choices have changed. */
void machine_forget_choices(Machine *m);
/* Gets ready to run from the start, which is left as it is. */
void machine_reset(Machine *m, const Start *start, uint64_t max_steps);
/* NULL if no `fix` of that variable has run. */
Fixed *machine_fixed(Machine *m, const Term *variable);
/* Ends the run of a side, unless it has stopped already. */
void machine_stop(Machine *m, Side side, RunEnd end, const char *reason, const Term *culprit);

static inline bool machine_is_relational(const Machine *m)
{
    return m->proc[RIGHT] != NULL;
}

/* For FOR_SIDES_OF, and the side of the claim's formulas. */
static inline Side machine_sides(const Machine *m)
{
    return machine_is_relational(m) ? BOTH : LEFT;
}

/* Counts work. False once the allowance of work or of memory is used up. */
static inline bool machine_spend(Machine *m, uint64_t work)
{
    m->work += work;
    return m->work <= m->max_work && m->arena.bytes <= MAX_RUN_BYTES;
}

static inline Side other_side(Side side)
{
    return side == LEFT ? RIGHT : LEFT;
}

/* Numbers what effects speak of: alloc is 0, and all the cells of an array are one. Not for a frame. */
enum { ALLOC_INDEX = 0 };
static inline size_t location_index(const Machine *m, const State *state, Location location)
{
    if (location.record == GLOBALS)
        return 1 + location.slot;
    bool cells = location.record < state->count && !state->records[location.record].names;
    return 1 + m->globals.count + (size_t)(location.record - 1) * m->width + (cells ? 0 : location.slot);
}

/* A set of locations of one state. */
typedef struct {
    bool *has; /* by location_index */
    size_t size;
} Locations;

Locations locations_new(Machine *m, const State *state);

static inline bool locations_have(Locations set, size_t index)
{
    return index < set.size && set.has[index];
}

void machine_note_read(Machine *m, Side side, size_t index);
void machine_note_write(Machine *m, Side side, size_t index);

#endif
