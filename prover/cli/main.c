/* relprove. A second thread does the work or directs the processes that do, while the main thread watches the clock and
 * the signals. So a run stops promptly whatever the prover is doing. The certificate is written only at the end. */
#include <errno.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "checker/cli/cli.h"
#include "prover/cli/recheck.h"
#include "prover/cli/results.h"
#include "prover/record/lemmas.h"
#include "prover/run/command.h"
#include "prover/support/output.h"
#include "prover/warn/warn.h"

#define ERASE_LINE "\r\033[K"
#define WAKE_SIGNAL SIGUSR1

static const double TICK_SECONDS = 0.1, QUIET_SECONDS = 0.5;

typedef struct {
    Arguments arguments;
    Recheck recheck;
    pthread_t watcher;
    double deadline;
    bool has_crashed;
    bool is_cautious; /* cvc5 did not confirm a lemma that seemed easy, so all is being proved again */

    GMutex lock; /* guards the rest, and standard error */
    char *activity;
    bool progress_shown;
    Results *results; /* NULL until the file is read, and when nothing is to be proved */
    Warnings *warnings;
    GBytes *certificate; /* set once the checker has accepted it */
    ExitStatus status;
    bool finished;
} Session;

static void erase_progress(Session *session)
{
    if (session->progress_shown)
        fputs(ERASE_LINE, stderr);
    session->progress_shown = false;
}

/* ---- The worker */

static void on_progress(void *data, const char *name, const char *kind, const char *activity)
{
    Session *session = data;
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session->lock);
    g_free(session->activity);
    session->activity = name ? g_strdup_printf("%s: %s", name, activity) : g_strdup(activity);
    if (kind)
        results_progress(session->results, name, kind, activity);
}

/* The lock must be held. */
static void print_reports(Session *session)
{
    g_autoptr(GString) reports = g_string_new(NULL);
    results_take_reports(session->results, reports);
    if (reports->len)
        erase_progress(session);
    fputs(reports->str, stderr);
}

static void on_outcome(void *data, const Outcome *outcome)
{
    Session *session = data;
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session->lock);
    results_record(session->results, outcome);
    print_reports(session);
}

static void on_warning(void *data, Place place, const char *message)
{
    Session *session = data;
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session->lock);
    g_autoptr(GString) text = g_string_new(NULL);
    if (warnings_add(session->warnings, session->results, place, message))
        place_report(text, place, "warning", message);
    erase_progress(session);
    fputs(text->str, stderr);
}

/* Reports a failure that no claim is to blame for, and where it came if it stopped the work. The lock must be held. */
static void fail_run(Session *session, const char *reason, bool is_stop)
{
    if (session->results) {
        results_fail(session->results, reason);
        print_reports(session);
    }
    erase_progress(session);
    complain("%s%s%s", reason, is_stop ? " at " : "", is_stop ? session->activity : "");
}

/* Ends the program without waiting for the work. The lock must be held. */
static _Noreturn void abandon(Session *session, ExitStatus status, const char *reason)
{
    recheck_kill(&session->recheck);
    fail_run(session, reason, status == EXIT_NOT_PROVED);
    if (session->results)
        results_print(session->results, session->warnings, &session->arguments, false);
    if (ftrylockfile(stdout) == 0) /* a run may be blocked in the middle of printing */
        fflush(stdout);
    _exit(status);
}

static void on_lemma(void *data, const char *script, bool is_confirmed)
{
    const Session *session = data;
    (is_confirmed ? solvers_know : solvers_expect)(session->recheck.pool, script);
}

/* Ends the program if cvc5 does not work at all. */
static bool confirms(void *data, const char *script)
{
    Session *session = data;
    const ExitStatus status = recheck_lemma(&session->recheck, script);
    if (status == EXIT_BROKEN) {
        g_mutex_lock(&session->lock);
        abandon(session, status, session->recheck.failure);
    }
    return status == EXIT_PROVED;
}

/* So that "proved" means that both solvers agree, also beside a claim that has failed. */
static void confirm_proofs(Kernel *k, void *data)
{
    Session *session = data;
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (const Proof *proof; (proof = results_unconfirmed(session->results));) {
        const char *failed = proof_unconfirmed_lemma(k, proof, seen, confirms, session);
        g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session->lock);
        results_confirm(session->results, proof, failed);
    }
}

static ExitStatus check_output(const Arguments *arguments)
{
    const char *victim = output_victim(arguments->output, FILE_CERTIFICATE);
    if (victim) {
        complain("the certificate would overwrite the %s %s", victim, arguments->output);
        return EXIT_BAD_INPUT;
    }
    if (!output_is_possible(arguments->output)) {
        complain("cannot write %s: %s", arguments->output, g_strerror(errno));
        return EXIT_BROKEN;
    }
    return EXIT_PROVED;
}

/* Sets *certificate if the prover has one, whatever the checker then says of it. */
static ExitStatus attempt(Session *session, Program *program, const Declaration *only, const char *statement,
                          GBytes **certificate)
{
    g_mutex_lock(&session->lock);
    g_clear_pointer(&session->results, g_ptr_array_unref);
    session->results = results_new(program, session->arguments.source, only);
    g_mutex_unlock(&session->lock);

    const Request request = {.jobs = session->arguments.jobs,
                             .deadline = session->deadline,
                             .only = only,
                             .suggests = session->arguments.suggest,
                             .is_cautious = session->is_cautious,
                             .data = session,
                             .progress = on_progress,
                             .outcome = on_outcome,
                             .warning = on_warning,
                             .lemma = on_lemma};
    on_progress(session, NULL, NULL, "starting the proof");
    program_warn(program, on_warning, session);
    g_clear_pointer(certificate, g_bytes_unref);
    *certificate = prove_program(program, &request, &session->has_crashed);
    on_progress(session, NULL, NULL, "checking the proof with cvc5");
    if (*certificate)
        return recheck_certificate(&session->recheck, *certificate, statement);
    kernel_try(program->kernel, confirm_proofs, session);
    return only && results_are_proved(session->results) ? EXIT_PROVED : EXIT_NOT_PROVED;
}

static ExitStatus find_only(const Arguments *arguments, const Program *program, const Declaration **only)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const Declaration *d = program->kernel->declarations; d; d = d->next) {
        if (!declaration_is_claim(d))
            continue;
        g_string_append_printf(names, "%s%s", names->len ? ", " : "; its claims are ", d->name->text);
        if (name_is(d->name, arguments->only) && (!*only || d->kind == DECLARE_THEOREM))
            *only = d;
    }
    if (!*only)
        complain("%s has no claim named '%s'%.300s", arguments->source, arguments->only, names->str);
    return *only ? EXIT_PROVED : EXIT_BAD_INPUT;
}

static ExitStatus prove(Session *session, Program *program, const char *statement)
{
    const Arguments *arguments = &session->arguments;
    const Declaration *only = NULL;
    ExitStatus status = arguments->only ? find_only(arguments, program, &only) : check_output(arguments);
    if (status != EXIT_PROVED)
        return status;
    g_autoptr(GBytes) certificate = NULL;
    status = attempt(session, program, only, statement, &certificate);
    session->is_cautious = status == EXIT_NOT_PROVED && session->recheck.blames_lemma;
    if (session->is_cautious)
        status = attempt(session, program, only, statement, &certificate);

    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session->lock);
    /* Another attempt may have made up for a crash, but the tests must not overlook one. */
    if (session->has_crashed && (status != EXIT_PROVED || g_getenv("RELCERT_STRICT"))) {
        fail_run(session, "Z3 or the prover crashed, or a process could not be started", false);
        status = EXIT_BROKEN;
    } else if (status == EXIT_PROVED) {
        session->certificate = g_steal_pointer(&certificate);
    } else if (certificate) {
        fail_run(session, session->recheck.failure, false);
    } else {
        results_fail(session->results, "it depends on something that was not proved");
    }
    return status;
}

static void copy_statement(Kernel *k, void *statement)
{
    Text text = {0};
    print_statement(k, &text);
    *(char **)statement = g_strdup(text.bytes ? text.bytes : "");
}

static ExitStatus serve(Session *session, Program *program)
{
    const Arguments *arguments = &session->arguments;
    if (arguments->run) {
        on_progress(session, arguments->run, NULL, "running");
        return (ExitStatus)run_command(program, arguments->run, (const char *const *)arguments->inputs->pdata,
                                       arguments->inputs->len, arguments->max_steps);
    }
    g_autofree char *statement = NULL;
    if (!kernel_try(program->kernel, copy_statement, &statement)) {
        complain("%s: %s", arguments->source, program->kernel->failure);
        return EXIT_BAD_INPUT;
    }
    if (!arguments->statement)
        return prove(session, program, statement);
    fputs(statement, stdout);
    return EXIT_PROVED;
}

static void *work(void *data)
{
    Session *session = data;
    g_autoptr(GString) errors = g_string_new(NULL);
    Program *program = program_load(session->arguments.source, errors);
    fputs(errors->str, stderr);
    ExitStatus status = EXIT_BAD_INPUT;
    if (program) {
        status = serve(session, program);
        program_free(program);
    }
    g_mutex_lock(&session->lock);
    session->status = status;
    session->finished = true;
    g_mutex_unlock(&session->lock);
    pthread_kill(session->watcher, WAKE_SIGNAL);
    return NULL;
}

/* ---- The main thread */

static void show_progress(Session *session, double seconds)
{
    if (!session->results || seconds < QUIET_SECONDS || !isatty(STDERR_FILENO))
        return;
    /* Line wrapping is off meanwhile, so that a long line can still be erased. */
    fprintf(stderr, ERASE_LINE "\033[?7l[%.0f s] ", seconds);
    print_escaped(stderr, session->activity);
    fputs("\033[?7h", stderr);
    session->progress_shown = true;
}

/* Returns once the worker has finished, or else ends the program. */
static void watch(Session *session, const sigset_t *signals, double start)
{
    const double limit = session->arguments.seconds;
    for (;;) {
        double wait = CLAMP(start + limit - clock_now(), 0, TICK_SECONDS);
        int received = sigtimedwait(signals, NULL, &(struct timespec){.tv_nsec = (long)(wait * 1e9)});
        g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session->lock);
        if (session->finished)
            return;
        if (received == SIGINT || received == SIGTERM)
            abandon(session, EXIT_NOT_PROVED, "interrupted");
        if (clock_now() - start >= limit)
            abandon(session, EXIT_NOT_PROVED, g_strdup_printf("timed out after %g s", limit));
        show_progress(session, clock_now() - start);
    }
}

static ExitStatus conclude(Session *session)
{
    const Arguments *arguments = &session->arguments;
    ExitStatus status = session->status;
    erase_progress(session);
    if (session->results)
        results_print(session->results, session->warnings, arguments, session->certificate != NULL);
    if (session->certificate) {
        size_t size = 0;
        const void *bytes = g_bytes_get_data(session->certificate, &size);
        if (!output_write(arguments->output, bytes, size)) {
            complain("cannot write %s: %s", arguments->output, g_strerror(errno));
            return EXIT_BROKEN;
        }
        if (!arguments->json && !arguments->suggest && strcmp(arguments->output, "-") != 0) {
            fputs("wrote ", stdout);
            print_escaped(stdout, arguments->output);
            printf(" (%zu bytes, checked with cvc5)\n", size);
        }
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain("cannot write to standard output: %s", g_strerror(errno));
        return EXIT_BROKEN;
    }
    return status;
}

int main(int argc, char **argv)
{
    static Session session;
    setlocale(LC_CTYPE, "C.UTF-8");
    session.arguments = arguments_parse(argc, argv);
    const double start = clock_now();
    session.deadline = start + session.arguments.seconds;
    session.watcher = pthread_self();
    session.warnings = warnings_new();
    session.activity = g_strdup("reading the file");

    /* Every thread inherits this mask, so the signals wait for watch(). */
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, WAKE_SIGNAL);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    if (!session.arguments.statement && !session.arguments.run)
        recheck_start(&session.recheck, session.arguments.jobs);

    pthread_t worker;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, KERNEL_STACK_BYTES);
    if (pthread_create(&worker, &attributes, work, &session) != 0)
        abandon(&session, EXIT_BROKEN, "there is too little memory to start a thread");
    pthread_attr_destroy(&attributes);
    watch(&session, &signals, start);
    pthread_join(worker, NULL);
    recheck_stop(&session.recheck);
    sigdelset(&signals, WAKE_SIGNAL);
    pthread_sigmask(SIG_UNBLOCK, &signals, NULL);
    return (int)conclude(&session);
}
