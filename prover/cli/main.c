/* relprove. One thread does the work or directs the processes that do, while another watches the clock and the
 * signals. So a run stops promptly whatever the prover is doing. The certificate is written only at the end. */
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include "checker/cli/cli.h"
#include "prover/cli/c_files.h"
#include "prover/cli/recheck.h"
#include "prover/cli/results.h"
#include "prover/record/lemmas.h"
#include "prover/run/command.h"
#include "prover/support/output.h"
#include "prover/warn/warn.h"

#define ERASE_LINE "\r\033[K"

static const double TICK_SECONDS = 0.1, QUIET_SECONDS = 0.5;

/* It lasts until the program exits. */
typedef struct {
    Arguments arguments;
    sigset_t signals; /* that stop the run */
    double start;
    Program *program;
    char *statement;
    const Declaration *only;
    GBytes *certificate; /* the prover's, whatever the checker says of it */
    bool has_crashed;

    GMutex lock; /* guards the rest, and standard error */
    char *activity;
    bool progress_shown;
    Results results;
} Session;

static Session session;

/* ---- Standard error. The lock must be held. */

static void say(const char *text)
{
    if (session.progress_shown)
        fputs(ERASE_LINE, stderr);
    session.progress_shown = false;
    fputs(text, stderr);
}

static void show_progress(double seconds)
{
    if (!session.results.entries->len || seconds < QUIET_SECONDS || !isatty(STDERR_FILENO))
        return;
    /* Line wrapping is off meanwhile, so that a long line can still be erased. */
    fprintf(stderr, ERASE_LINE "\033[?7l[%.0f s] ", seconds);
    print_escaped(stderr, session.activity);
    fputs("\033[?7h", stderr);
    session.progress_shown = true;
}

/* In order, up to the first claim that is open. */
static void print_reports(void)
{
    for (Result *result = results_first(&session.results); result->outcome.name; result++) {
        if (result->outcome.is_open)
            break;
        if (result->outcome.report && !result->reported)
            say(result->outcome.report);
        result->reported = true;
    }
}

/* Reports a failure that no claim is to blame for, and where it came if it stopped the work. */
static ExitStatus fail_run(ExitStatus status, const char *reason, bool is_stop)
{
    results_fail(&session.results, reason);
    print_reports();
    say("");
    return complain(status, "%s%s%s", reason, is_stop ? " at " : "", is_stop ? session.activity : "");
}

/* Ends the program without waiting for the work. */
static _Noreturn void abandon(ExitStatus status, const char *reason)
{
    recheck_kill();
    fail_run(status, reason, status == EXIT_REFUSED);
    results_print(&session.results, &session.arguments);
    if (ftrylockfile(stdout) == 0) /* a run may be blocked in the middle of printing */
        fflush(stdout);
    _exit(status);
}

/* ---- The watcher */

static void *watch(void *data G_GNUC_UNUSED)
{
    const double limit = session.arguments.seconds;
    for (;;) {
        const double wait = CLAMP(session.start + limit - clock_now(), 0, TICK_SECONDS);
        const int received =
            sigtimedwait(&session.signals, NULL, &(struct timespec){.tv_nsec = (long)(wait * 1e9)});
        g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session.lock);
        if (received > 0)
            abandon(EXIT_REFUSED, "interrupted");
        if (clock_now() - session.start >= limit)
            abandon(EXIT_REFUSED, g_strdup_printf("timed out after %g s", limit));
        show_progress(clock_now() - session.start);
    }
    return NULL;
}

/* Takes the lock for good, so that the watcher cannot spoil the output. A signal then ends the program as usual. */
static void stop_watching(void)
{
    g_mutex_lock(&session.lock);
    recheck_kill();
    say("");
    pthread_sigmask(SIG_UNBLOCK, &session.signals, NULL);
}

/* ---- The work */

static void on_progress(void *data G_GNUC_UNUSED, const char *name, const char *kind, const char *activity)
{
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session.lock);
    g_free(session.activity);
    session.activity = name ? g_strdup_printf("%s: %s", name, activity) : g_strdup(activity);
    if (kind)
        results_progress(&session.results, name, kind, activity);
}

static void on_outcome(void *data G_GNUC_UNUSED, const Outcome *outcome)
{
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session.lock);
    results_record(&session.results, *outcome);
    print_reports();
}

static void on_warning(void *data G_GNUC_UNUSED, Place place, const char *message)
{
    g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session.lock);
    g_autoptr(GString) text = g_string_new(NULL);
    if (results_warn(&session.results, place, message))
        place_report(text, place, "warning", message);
    say(text->str);
}

static void on_lemma(void *data G_GNUC_UNUSED, const char *script, bool is_confirmed)
{
    recheck_expect(script, is_confirmed);
}

/* Tells a solver that fails on one lemma from a solver that fails on all, which ends the program. */
static void require_solver(void)
{
    const Reply reply = recheck_script(TRIVIAL_SCRIPT);
    if (reply.answer == ANSWER_UNSAT)
        return;
    g_mutex_lock(&session.lock);
    abandon(EXIT_BROKEN, g_strdup_printf("cvc5 does not work: %s", reply.text));
}

static bool confirms(void *data G_GNUC_UNUSED, const char *script)
{
    const bool confirmed = recheck_script(script).answer == ANSWER_UNSAT;
    if (!confirmed)
        require_solver();
    return confirmed;
}

/* Without a certificate. So "proved" means that both solvers agree, also beside a claim that has failed. */
static void confirm_proofs(Kernel *k, void *seen)
{
    for (Result *result = results_first(&session.results); result->outcome.name; result++) {
        Outcome outcome = result->outcome;
        const char *failed =
            outcome.proof ? proof_unconfirmed_lemma(k, outcome.proof, seen, confirms, NULL) : NULL;
        g_autoptr(GMutexLocker) held G_GNUC_UNUSED = g_mutex_locker_new(&session.lock);
        result->confirmed = outcome.proof && !failed;
        if (failed) {
            g_autofree char *why = g_strdup_printf("cvc5 does not confirm the lemma \"%s\"", failed);
            outcome.status = STATUS_UNKNOWN;
            outcome.obligation = why;
            results_record(&session.results, outcome);
        }
    }
}

/* Proves and checks. Returns NULL, or what is wrong beyond the results, with *answer as for recheck_certificate. */
static char *attempt(bool is_cautious, Answer *answer)
{
    g_mutex_lock(&session.lock);
    results_open(&session.results, session.program, session.only);
    g_mutex_unlock(&session.lock);

    const Request request = {.jobs = session.arguments.jobs,
                             .deadline = session.start + session.arguments.seconds,
                             .only = session.only,
                             .suggests = session.arguments.suggest,
                             .is_cautious = is_cautious,
                             .progress = on_progress,
                             .outcome = on_outcome,
                             .warning = on_warning,
                             .lemma = on_lemma};
    on_progress(NULL, NULL, NULL, "starting the proof");
    if (session.results.translation)
        c_warn(session.results.translation, on_warning);
    else
        program_warn(session.program, on_warning, NULL);
    g_bytes_unref(session.certificate);
    session.certificate = prove_program(session.program, &request, &session.has_crashed);
    on_progress(NULL, NULL, NULL, "checking the proof with cvc5");
    *answer = ANSWER_NONE;
    if (session.certificate)
        return recheck_certificate(session.certificate, session.statement, answer);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    Kernel *k = session.program->kernel;
    return kernel_try(k, confirm_proofs, seen) ? NULL : g_strdup(k->failure);
}

static ExitStatus prove(void)
{
    Answer answer;
    g_autofree char *failure = attempt(false, &answer);
    if (answer != ANSWER_NONE &&
        answer != ANSWER_BROKEN) { /* cvc5 did not confirm a lemma that seemed easy */
        require_solver();
        g_free(failure);
        failure = attempt(true, &answer);
    }
    if (failure)
        require_solver();
    stop_watching();
    const bool proved =
        !failure &&
        (session.only || session.results.translation ? results_are_proved(&session.results) : true) &&
        (session.only || session.certificate);
    /* Another attempt may have made up for a crash, but the tests must not overlook one. */
    if (session.has_crashed && (!proved || g_getenv("RELCERT_STRICT")))
        return fail_run(EXIT_BROKEN, "Z3 or the prover crashed, or a process could not be started", false);
    if (failure)
        return fail_run(answer == ANSWER_BROKEN ? EXIT_BROKEN : EXIT_REFUSED, failure, false);
    if (!proved)
        results_fail(&session.results, "it depends on something that was not proved");
    print_reports();
    for (Result *result = results_first(&session.results); result->outcome.name; result++)
        result->confirmed |= proved || (session.certificate && result->outcome.status == STATUS_PROVED);
    return proved ? EXIT_DONE : EXIT_REFUSED;
}

static ExitStatus check_output(const char *path)
{
    const char *victim = output_victim(path, FILE_CERTIFICATE);
    if (victim)
        return complain(EXIT_BAD_INPUT, "the certificate would overwrite the %s %s", victim, path);
    if (!output_is_possible(path))
        return complain(EXIT_BROKEN, "cannot write %s: %s", path, g_strerror(errno));
    return EXIT_DONE;
}

static ExitStatus write_certificate(const Arguments *arguments)
{
    size_t size = 0;
    const void *bytes = g_bytes_get_data(session.certificate, &size);
    if (!output_write(arguments->output, bytes, size))
        return complain(EXIT_BROKEN, "cannot write %s: %s", arguments->output, g_strerror(errno));
    if (!arguments->json && !arguments->suggest && !g_str_equal(arguments->output, "-")) {
        fputs("wrote ", stdout);
        print_escaped(stdout, arguments->output);
        printf(" (%zu bytes, checked with cvc5)\n", size);
    }
    return EXIT_DONE;
}

static ExitStatus find_only(const Arguments *arguments)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const Declaration *d = session.program->kernel->declarations; d; d = d->next) {
        if (!declaration_is_claim(d))
            continue;
        g_string_append_printf(names, "%s%s", names->len ? ", " : "; its claims are ", d->name->text);
        if (name_is(d->name, arguments->only) && (!session.only || d->kind == DECLARE_THEOREM))
            session.only = d;
    }
    return session.only ? EXIT_DONE
                        : complain(EXIT_BAD_INPUT, "%s has no claim named '%s'%.300s", arguments->source,
                                   arguments->only, names->str);
}

static void copy_statement(Kernel *k, void *data G_GNUC_UNUSED)
{
    Text text = {0};
    print_statement(k, &text);
    session.statement = g_strdup(text.bytes);
}

static ExitStatus load(const Arguments *arguments)
{
    if (arguments->old_source) {
        const ExitStatus status = c_load(arguments, &session.results.translation);
        session.program = status == EXIT_DONE ? session.results.translation->program : NULL;
        return status;
    }
    g_autoptr(GString) errors = g_string_new(NULL);
    session.program = program_load(arguments->source, errors);
    fputs(errors->str, stderr);
    return session.program ? EXIT_DONE : EXIT_BAD_INPUT;
}

static ExitStatus serve(const Arguments *arguments)
{
    ExitStatus status = load(arguments);
    Program *program = session.program;
    if (status != EXIT_DONE)
        return status;
    if (arguments->run) {
        g_autofree char *name = g_strconcat(arguments->old_source ? "start'" : "", arguments->run, NULL);
        on_progress(NULL, arguments->run, NULL, "running");
        status = c_report_refusals(session.results.translation);
        return status != EXIT_DONE
                   ? EXIT_BAD_INPUT
                   : (ExitStatus)run_command(program, name, (const char *const *)arguments->inputs->pdata,
                                             arguments->inputs->len, arguments->max_steps);
    }
    if (!kernel_try(program->kernel, copy_statement, NULL))
        return complain(EXIT_BAD_INPUT, "%s: %s", arguments->source, program->kernel->failure);
    if (arguments->statement) {
        fputs(session.statement, stdout);
        return c_report_refusals(session.results.translation);
    }
    status = arguments->only ? find_only(arguments) : check_output(arguments->output);
    if (status == EXIT_DONE && arguments->reproducer)
        status = c_check_reproducer(arguments);
    if (status != EXIT_DONE)
        return status;
    status = prove();
    if (status == EXIT_REFUSED && session.results.translation)
        status = c_follow_up(&session.results, arguments, session.start + arguments->seconds - clock_now());
    results_print(&session.results, arguments);
    return status == EXIT_DONE && arguments->output ? write_certificate(arguments) : status;
}

static ExitStatus relprove(int argc, char **argv)
{
    session.arguments = arguments_parse(argc, argv);
    session.start = clock_now();
    session.results = results_new();
    session.activity = g_strdup("reading the file");
    if (!session.arguments.statement && !session.arguments.run)
        recheck_start(session.arguments.jobs);
    pthread_t watcher;
    if (pthread_create(&watcher, NULL, watch, NULL) != 0)
        abandon(EXIT_BROKEN, "there is too little memory to start a thread");
    const ExitStatus status = serve(&session.arguments);
    if (!session.results.entries->len) /* else prove() has done so */
        stop_watching();
    return status;
}

int main(int argc, char **argv)
{
    /* Every thread inherits this mask, so the signals wait for watch(). */
    sigemptyset(&session.signals);
    sigaddset(&session.signals, SIGINT);
    sigaddset(&session.signals, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &session.signals, NULL);
    tool_run("relprove", relprove, argc, argv);
}
