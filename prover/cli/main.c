/* relprove. A worker thread does the work, while the main thread watches the clock and the signals. So a run
 * stops promptly whatever the prover is doing. The certificate is written only after the worker has finished. */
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
#define CRASH_SIGNAL SIGUSR2

enum { CRASH_SECONDS = 5 };
static const double TICK_SECONDS = 0.1, QUIET_SECONDS = 0.5;

typedef struct {
    Arguments arguments;
    Recheck recheck;
    pthread_t watcher;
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

static void on_progress(void *data, const char *claim, const char *activity)
{
    Session *session = data;
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session->lock);
    g_free(session->activity);
    session->activity = claim ? g_strdup_printf("%s: %s", claim, activity) : g_strdup(activity);
}

static void on_outcome(void *data, const Outcome *outcome)
{
    Session *session = data;
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session->lock);
    results_record(session->results, outcome);
    if (outcome->report) {
        erase_progress(session);
        fputs(outcome->report, stderr);
    }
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

/* Reports a failure that no claim is to blame for. The lock must be held. */
static void fail_run(Session *session, const char *reason)
{
    erase_progress(session);
    complain("%s", reason);
    if (session->results)
        results_fail(session->results, reason);
}

/* Ends the program without waiting for the worker. The lock must be held. */
static _Noreturn void abandon(Session *session, ExitStatus status, const char *reason)
{
    recheck_kill(&session->recheck);
    fail_run(session, reason);
    if (session->results)
        results_print(session->results, session->warnings, &session->arguments, false);
    if (ftrylockfile(stdout) == 0) /* a run may be blocked in the middle of printing */
        fflush(stdout);
    _exit(status);
}

/* Ends the program if cvc5 does not work at all. */
static bool is_confirmed(Session *session, ExitStatus status)
{
    if (status == EXIT_BROKEN) {
        g_mutex_lock(&session->lock);
        abandon(session, status, session->recheck.failure);
    }
    return status == EXIT_PROVED;
}

static bool on_confirm(void *data, const char *script, bool is_hard)
{
    Session *session = data;
    if (is_hard || session->is_cautious)
        return is_confirmed(session, recheck_advise(&session->recheck, script));
    solvers_expect(session->recheck.pool, script); /* the other jobs confirm it meanwhile */
    return true;
}

static bool confirms(void *data, const char *script)
{
    Session *session = data;
    return is_confirmed(session, recheck_lemma(&session->recheck, script));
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
static ExitStatus attempt(Session *session, Program *program, const char *statement, GBytes **certificate)
{
    g_mutex_lock(&session->lock);
    g_clear_pointer(&session->results, g_ptr_array_unref);
    session->results = results_new(program, session->arguments.source);
    g_mutex_unlock(&session->lock);

    const Listener listener = {.data = session,
                               .progress = on_progress,
                               .outcome = on_outcome,
                               .warning = on_warning,
                               .confirm = on_confirm,
                               .suggests = session->arguments.suggest};
    on_progress(session, NULL, "starting the proof");
    program_warn(program, on_warning, session);
    g_clear_pointer(certificate, g_bytes_unref);
    *certificate = prove_program(program, &listener);
    on_progress(session, NULL, "checking the certificate with cvc5");
    return *certificate ? recheck_certificate(&session->recheck, *certificate, statement) : EXIT_NOT_PROVED;
}

static ExitStatus prove(Session *session, Program *program, const char *statement)
{
    ExitStatus status = check_output(&session->arguments);
    if (status != EXIT_PROVED)
        return status;
    g_autoptr(GBytes) certificate = NULL;
    status = attempt(session, program, statement, &certificate);
    session->is_cautious = status == EXIT_NOT_PROVED && session->recheck.blames_lemma;
    if (session->is_cautious)
        status = attempt(session, program, statement, &certificate);
    if (!certificate)
        kernel_try(program->kernel, confirm_proofs, session);

    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session->lock);
    if (status == EXIT_PROVED)
        session->certificate = g_steal_pointer(&certificate);
    else if (certificate)
        fail_run(session, session->recheck.failure);
    else
        results_fail(session->results, "it depends on something that was not proved");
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
        on_progress(session, arguments->run, "running");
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
static void watch(Session *session, const sigset_t *signals)
{
    double start = clock_now(), limit = session->arguments.seconds;
    for (;;) {
        double wait = CLAMP(start + limit - clock_now(), 0, TICK_SECONDS);
        int received = sigtimedwait(signals, NULL, &(struct timespec){.tv_nsec = (long)(wait * 1e9)});
        g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session->lock);
        if (session->finished)
            return;
        if (received == SIGINT || received == SIGTERM)
            abandon(session, EXIT_NOT_PROVED, g_strdup_printf("interrupted at %s", session->activity));
        if (received == CRASH_SIGNAL)
            abandon(session, EXIT_BROKEN,
                    g_strdup_printf("Z3 or the prover crashed at %s", session->activity));
        if (clock_now() - start >= limit)
            abandon(session, EXIT_NOT_PROVED,
                    g_strdup_printf("timed out after %g s at %s", limit, session->activity));
        show_progress(session, clock_now() - start);
    }
}

/* Z3 runs in this process. If it crashes, the thread stays where it is, and watch() reports how far it got. */
static void on_crash(int number)
{
    kill(getpid(), CRASH_SIGNAL);
    sleep(CRASH_SECONDS); /* it may hold the lock that watch() needs */
    signal(number, SIG_DFL);
    raise(number);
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
    session.watcher = pthread_self();
    session.warnings = warnings_new();
    session.activity = g_strdup("reading the file");

    /* Every thread inherits this mask, so the signals wait for watch(). */
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, WAKE_SIGNAL);
    sigaddset(&signals, CRASH_SIGNAL);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    struct sigaction before;
    if (sigaction(SIGSEGV, NULL, &before) == 0 && before.sa_handler == SIG_DFL) /* a sanitizer has its own */
        signal(SIGSEGV, on_crash);
    if (!session.arguments.statement && !session.arguments.run)
        recheck_start(&session.recheck, session.arguments.jobs);

    pthread_t worker;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, KERNEL_STACK_BYTES);
    if (pthread_create(&worker, &attributes, work, &session) != 0)
        abandon(&session, EXIT_BROKEN, "there is too little memory to start a thread");
    pthread_attr_destroy(&attributes);
    watch(&session, &signals);
    pthread_join(worker, NULL);
    recheck_stop(&session.recheck);
    sigdelset(&signals, WAKE_SIGNAL);
    pthread_sigmask(SIG_UNBLOCK, &signals, NULL);
    return (int)conclude(&session);
}
