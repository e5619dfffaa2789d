#include "prover/front/program.h"

#include "prover/front/check/check.h"

/* A search builds many terms that no certificate keeps, so the prover's kernel gets more room than the
 * checker's. Loading stays within the checker's own limits: a statement beyond them could never be checked. */
static const uint64_t prover_bytes = UINT64_C(4) << 30;
static const uint64_t prover_work = UINT64_MAX / 2;

typedef struct {
    Front front;
    const char *path, *text; /* one is NULL */
    const GPtrArray *declarations;
} Job;

static void run_parser(Kernel *k, void *data)
{
    (void)k;
    Job *job = data;
    job->declarations =
        job->text ? parse_text(&job->front, job->text) : parse_program(&job->front, job->path);
}

static Program *load(const char *path, const char *text, const GArray *places, GString *errors)
{
    Kernel *k = kernel_new();
    if (!k) {
        place_report(errors, (Place){0}, "error", "out of memory");
        return NULL;
    }
    Program *program = g_new(Program, 1);
    *program = (Program){.kernel = k, .owned = pool_new()};
    program->units = pool_list(program->owned);
    program->lemmas = pool_list(program->owned);

    GPtrArray *pool = pool_new();
    Job job = {.front = {.k = k,
                         .program = program,
                         .pool = pool,
                         .errors = errors,
                         .words = pool_table(pool),
                         .places = places},
               .path = path,
               .text = text};
    const bool loaded =
        front_try(&job.front, run_parser, &job) && check_program(&job.front, job.declarations);
    g_ptr_array_unref(pool);
    if (!loaded) {
        program_free(program);
        return NULL;
    }
    k->max_bytes = prover_bytes;
    k->max_work = prover_work;
    return program;
}

Program *program_load(const char *path, GString *errors)
{
    return load(path, NULL, NULL, errors);
}

Program *program_translated(const char *text, const GArray *places, GString *errors)
{
    return load(NULL, text, places, errors);
}

void program_free(Program *program)
{
    if (!program)
        return;
    g_ptr_array_unref(program->owned);
    kernel_free(program->kernel);
    g_free(program);
}

const Declaration *routine_proc(const Term *routine)
{
    return routine->head.name->callable;
}

const Unit *program_unit(const Program *program, const Declaration *declaration)
{
    return program->units->pdata[declaration->index];
}
