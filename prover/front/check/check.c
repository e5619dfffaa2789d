/* The order of the checks: signatures, then definitions, then the kernel's seal. */
#include "prover/front/check/check.h"
#include "checker/logic/logic.h"

enum { MAX_ERRORS = 20 };

static void run_signatures(Kernel *k, void *checker)
{
    (void)k;
    check_signatures(checker);
}

static void run_definition(Kernel *k, void *checker)
{
    (void)k;
    check_definition(checker);
}

/* What a definition needs to know of others is known after an earlier round, or earlier in its own. */
typedef enum { ROUND_DEFINITIONS, ROUND_PROCS, ROUND_THEOREMS, ROUND_COUNT } Round;

static Round round_of(DeclarationKind kind)
{
    if (kind == DECLARE_FUNCTION || kind == DECLARE_RELATION || kind == DECL_CONST)
        return ROUND_DEFINITIONS;
    return kind == DECLARE_THEOREM || kind == DECLARE_HYPOTHESIS ? ROUND_THEOREMS : ROUND_PROCS;
}

/* An error in one definition hides none in another. They are reported in source order. */
static bool check_definitions(Checker *c)
{
    GString *errors = c->front->errors;
    const size_t start = errors->len;
    unsigned failures = 0;
    for (Round round = 0; round < ROUND_COUNT; round++) {
        for (guint i = 0; i < c->entries->len && failures < MAX_ERRORS; i++) {
            c->entry = c->entries->pdata[i];
            if (round_of(c->entry->syntax->kind) != round || front_try(c->front, run_definition, c))
                continue;
            c->entry->errors = front_text(c->front, "%s", errors->str + start);
            g_string_truncate(errors, start);
            /* Once the budget is spent, all else would fail for the same reason. */
            failures = c->k->work > c->k->max_work ? MAX_ERRORS : failures + 1;
        }
    }
    for (guint i = 0; i < c->entries->len; i++) {
        const Entry *entry = c->entries->pdata[i];
        if (entry->errors)
            g_string_append(errors, entry->errors);
    }
    return failures == 0;
}

static void run_seal(Kernel *k, void *data)
{
    (void)data;
    statement_seal(k);
}

/* The kernel starts its complaint with the name of the declaration. */
static bool seal(const Checker *c)
{
    if (kernel_try(c->k, run_seal, NULL))
        return true;
    Place place = c->front->here;
    for (guint i = 0; i < c->entries->len; i++) {
        const Entry *entry = c->entries->pdata[i];
        const Word word = entry->syntax->word;
        if (entry->declaration &&
            g_str_has_prefix(c->k->failure, front_text(c->front, "in %s:", word.name->text)))
            place = word.place;
    }
    place_report(c->front->errors, place, "error", c->k->failure);
    return false;
}

bool check_program(Front *front, const GPtrArray *declarations)
{
    Checker c = {.front = front,
                 .k = front->k,
                 .entries = pool_list(front->pool),
                 .fixes = pool_table(front->pool),
                 .scope = {pool_table(front->pool), pool_table(front->pool)},
                 .bindings = pool_list(front->pool),
                 .invented = pool_table(front->pool)};
    for (Space space = 0; space < SPACE_COUNT; space++)
        c.spaces[space] = pool_table(front->pool);
    for (guint i = 0; i < declarations->len; i++) {
        Entry *entry = pool_allocate(front->pool, sizeof *entry);
        *entry = (Entry){.syntax = declarations->pdata[i], .order = i};
        g_ptr_array_add(c.entries, entry);
    }
    return front_try(front, run_signatures, &c) && check_definitions(&c) && seal(&c);
}
