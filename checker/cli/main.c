/* relcheck: checks certificates. check.c decides what is valid; this file adds the user's own demands. */
#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "checker/cli/inputs.h"
#include "checker/cli/options.h"
#include "checker/cli/report.h"

#define ERASE_LINE "\r\033[K"

typedef struct {
    Options options;
    Inputs inputs;
    Detail detail;
    Batch batch;
    size_t verdicts[VERDICT_COUNT];
    double progress_due;
    bool progress_shown;
} Run;

static const Input *input_at(const Run *run, size_t index)
{
    return &run->inputs.items[index * run->options.shards + run->options.shard - 1];
}

/* A proc without a body is no assumption where it is only linked, so it counts only if a claim rests on it. */
static const Declaration *first_assumption(const Check *check)
{
    for (const Declaration *declaration = check->kernel->declarations; declaration;
         declaration = declaration->next)
        if (declaration->kind == DECLARE_AXIOM || declaration->kind == DECLARE_HYPOTHESIS)
            return declaration;
    for (size_t i = 0; i < check->replay.claim_count; i++)
        if (check->replay.claims[i].assumption_count)
            return check->replay.claims[i].assumptions[0];
    return NULL;
}

static void begin(void *data, size_t index, Check *check)
{
    const Options *options = &((const Run *)data)->options;
    const Input *input = input_at(data, index);
    if (options->manifest && (!input->listed || !input->listed[0])) {
        check_refuse(check, VERDICT_INVALID,
                     input->listed ? "missing: the manifest lists it"
                                   : "added: the manifest does not list it");
        return;
    }
    size_t size = 0;
    uint8_t *bytes = file_read(input->path, &size);
    if (!bytes) {
        check_refuse(check, VERDICT_UNREADABLE, "cannot read it: %s", strerror(errno));
        return;
    }
    check_replay(check, bytes, size);
    free(bytes);
    if (input->listed && strcmp(input->listed, check->file_digest) != 0)
        check_refuse(check, VERDICT_INVALID, "changed: it is not the file that the manifest lists");
    if (options->print_manifest && strpbrk(path_within(options->paths[0], input->path), "\r\n"))
        check_refuse(check, VERDICT_UNREADABLE, "a manifest cannot list a name with a line break");
    if (check->replayed && options->expected[0] && strcmp(options->expected, check->digest) != 0)
        check_refuse(check, VERDICT_INVALID, "it is about another statement: the digest is %s, not %s",
                     check->digest, options->expected);
    const Declaration *assumed = check->replayed && options->no_assumptions ? first_assumption(check) : NULL;
    if (assumed)
        check_refuse(check, VERDICT_INVALID, "it assumes %s %s, and --no-assumptions was given",
                     declaration_word(assumed), assumed->name->text);
}

static void progress(void *data, size_t index, size_t asked, size_t query_count)
{
    Run *run = data;
    if (clock_now() < run->progress_due)
        return;
    run->progress_due = clock_now() + 0.1;
    run->progress_shown = isatty(STDERR_FILENO);
    if (run->progress_shown)
        fprintf(stderr, ERASE_LINE "certificate %zu of %zu, lemma %zu of %zu", index + 1, run->batch.count,
                asked, query_count);
}

static void end(void *data, size_t index, const Check *check)
{
    Run *run = data;
    const Options *options = &run->options;
    const char *path = input_at(run, index)->path;
    bool valid = check->verdict == VERDICT_VALID;
    run->verdicts[check->verdict]++;
    if (run->progress_shown)
        fputs(ERASE_LINE, stderr);
    run->progress_shown = false;
    if (options->export_folder)
        report_scripts(options->export_folder, check);

    if (options->json) {
        report_json(stdout, path, check, &run->detail);
    } else if (!options->show && !options->print_manifest) {
        report_text(check->verdict == VERDICT_UNREADABLE ? stderr : stdout, path, check, &run->detail);
    } else {
        if (valid && options->show)
            fputs(check->replay.statement, stdout);
        if (valid && options->print_manifest)
            printf("%s  %s\n", check->file_digest, path_within(options->paths[0], path));
        if (!valid || options->stats)
            report_text(stderr, path, check, &run->detail);
    }
    if (fflush(stdout) != 0 || ferror(stdout))
        die("cannot write the output: %s", strerror(errno));
}

static void add_solver(Run *run, const char *command)
{
    size_t i = run->detail.solver_count++;
    batch_add_solver(&run->batch, command, run->options.seconds);
    run->detail.solvers[i] = command;
    if (run->options.json || run->options.stats)
        run->detail.versions[i] = solver_version(&run->batch.solvers[0][i]);
}

static Run the_run; /* static for the sake of the signal handler */

/* A solver dies with this process in any case; this also ends whatever a solver has started. */
static void interrupt(int number)
{
    batch_kill(&the_run.batch); /* NOLINT(bugprone-signal-handler): it calls only kill and waitpid */
    signal(number, SIG_DFL);
    raise(number);
}

int main(int argc, char **argv)
{
    Run *run = &the_run;
    const Options *options = &run->options;
    setlocale(LC_CTYPE, "C.UTF-8");
    run->options = options_parse(argc, argv);
    for (size_t i = 0; i < options->path_count; i++) {
        size_t before = run->inputs.count;
        inputs_add(&run->inputs, options->paths[i]);
        if (options->manifest)
            inputs_add_manifest(&run->inputs, options->paths[i], options->manifest);
        if (run->inputs.count == before)
            die("there is no *.cert file below %s", options->paths[i]);
    }
    if (options->export_folder && mkdir(options->export_folder, 0777) != 0 && errno != EEXIST)
        die("cannot create %s: %s", options->export_folder, strerror(errno));

    size_t count = (run->inputs.count + options->shards - options->shard) / options->shards;
    run->batch = (Batch){
        .count = count, .jobs = options->jobs, .data = run, .begin = begin, .progress = progress, .end = end};
    run->detail = (Detail){.stats = options->stats, .statement = options->show};
    run->progress_due = clock_now() + 0.3;
    signal(SIGINT, interrupt);
    signal(SIGTERM, interrupt);
    bool both = strcmp(options->solver, "both") == 0;
    add_solver(run, both ? "cvc5" : options->solver);
    if (both)
        add_solver(run, "z3");
    if (!batch_run(&run->batch)) {
        fputs("relcheck: there is too little memory to start a thread\n", stderr);
        return 3;
    }

    const size_t *verdicts = run->verdicts;
    if (count != 1 || path_is_folder(options->paths[0]))
        fprintf(options->json || options->print_manifest ? stderr : stdout,
                "%zu certificate%s: %zu valid, %zu invalid, %zu undecided, %zu unreadable\n", count,
                count == 1 ? "" : "s", verdicts[VERDICT_VALID], verdicts[VERDICT_INVALID],
                verdicts[VERDICT_UNDECIDED], verdicts[VERDICT_UNREADABLE]);
    return verdicts[VERDICT_VALID] == count ? 0
           : verdicts[VERDICT_INVALID]      ? 1
           : verdicts[VERDICT_UNREADABLE]   ? 2
                                            : 3;
}
