#include "checker/smt/smt.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    CANNOT_RUN = 127,
    SCRIPTS_PER_PROCESS = 1000 /* cvc5 grows a little with every reset */
};

/* The limits count the solver's own steps, so that a verdict does not depend on the machine's load. */
static char *const CVC5_OPTIONS[] = {"--lang=smt2",      "--incremental",        "--full-saturate-quant",
                                     "--nl-ext-tplanes", "--rlimit-per=4000000", NULL};
static char *const Z3_OPTIONS[] = {"-smt2", "-in", "rlimit=50000000", NULL};

double clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void solver_set_environment(void)
{
    setenv("GLIBC_TUNABLES", "glibc.malloc.tcache_count=20000", 0);
}

/* Turns a forked child into the solver. It allocates nothing, since another thread may have held a lock. */
static _Noreturn void become_solver(const char *command, pid_t parent, int input, int output)
{
    char line[MAX_COMMAND_BYTES] = "", *rest = NULL, *words[MAX_COMMAND_BYTES];
    size_t count = 0;
    strncpy(line, command, sizeof line - 1);
    if (!(words[count++] = strtok_r(line, " ", &rest)))
        _exit(CANNOT_RUN);
    const bool is_cvc5 = strcmp(basename(words[0]), "cvc5") == 0;
    if (is_cvc5 || strcmp(basename(words[0]), "z3") == 0)
        for (char *const *option = is_cvc5 ? CVC5_OPTIONS : Z3_OPTIONS; *option; option++)
            words[count++] = *option;
    while ((words[count] = strtok_r(NULL, " ", &rest)))
        count++;

    struct rlimit memory; /* the soft limit only, so that a command such as prlimit can raise it */
    if (getrlimit(RLIMIT_DATA, &memory) == 0 && memory.rlim_cur > MAX_SOLVER_BYTES)
        setrlimit(RLIMIT_DATA, &(struct rlimit){MAX_SOLVER_BYTES, memory.rlim_max});
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGPIPE, SIG_DFL);
    if (setpgid(0, 0) == 0 && prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent &&
        dup2(input, STDIN_FILENO) >= 0 && fcntl(STDIN_FILENO, F_SETFD, 0) == 0 &&
        dup2(output, STDOUT_FILENO) >= 0 && dup2(output, STDERR_FILENO) >= 0)
        execvp(words[0], words);
    _exit(CANNOT_RUN);
}

void solver_start(Solver *solver)
{
    int to[2] = {-1, -1}, from[2] = {-1, -1};
    pid_t parent = getpid(), child = -1;
    if (solver->pid)
        return;
    signal(SIGPIPE, SIG_IGN); /* writing to a dead solver must not end this process */
    if (pipe2(to, O_CLOEXEC) == 0 && pipe2(from, O_CLOEXEC) == 0 && fcntl(to[1], F_SETFL, O_NONBLOCK) == 0)
        child = fork();
    if (child == 0)
        become_solver(solver->command, parent, to[0], from[1]);
    close(to[0]);
    close(from[1]);
    if (child < 0) {
        close(to[1]);
        close(from[0]);
        return;
    }
    setpgid(child, child); /* as the child does: either may come first */
    solver->input = to[1];
    solver->output = from[0];
    solver->pid = child;
}

int solver_kill(pid_t pid)
{
    int status = 0;
    if (pid > 0 && kill(-pid, SIGKILL) == 0)
        waitpid(pid, &status, 0);
    return status;
}

int solver_stop(Solver *solver)
{
    pid_t pid = solver->pid;
    if (!pid)
        return 0;
    solver->pid = 0;
    close(solver->input);
    close(solver->output);
    return solver_kill(pid);
}

static Answer first_line_says(const char *text)
{
    static const char *const LINES[] = {[ANSWER_NONE] = "(:version ",
                                        [ANSWER_UNSAT] = "unsat\n",
                                        [ANSWER_SAT] = "sat\n",
                                        [ANSWER_UNKNOWN] = "unknown\n"};
    for (Answer answer = ANSWER_NONE; answer <= ANSWER_UNKNOWN; answer++)
        if (strncmp(text, LINES[answer], strlen(LINES[answer])) == 0)
            return answer;
    return ANSWER_BROKEN;
}

/* cvc5 echoes a marker in quotes, and Z3 without. */
static bool is_marker(const char *text, unsigned long marker)
{
    char line[48];
    snprintf(line, sizeof line, text[0] == '"' ? "\"end %lu\"\n" : "end %lu\n", marker);
    return strcmp(text, line) == 0;
}

/* Sends `commands` and a new marker, and expects one line and then the marker's echo. It reads while it writes,
 * so that neither a full pipe nor a silent solver can block it. */
static Answer exchange(Solver *solver, const char *commands, char text[MAX_REPLY_BYTES])
{
    char ending[64];
    snprintf(ending, sizeof ending, "(reset)\n(echo \"end %lu\")\n", ++solver->markers);
    const char *unsent = commands;
    size_t left = strlen(commands), length = 0;
    solver_start(solver);

    for (double deadline = clock_now() + solver->seconds; solver->pid && clock_now() < deadline;) {
        struct pollfd pipes[] = {{solver->output, POLLIN, 0}, {left ? solver->input : -1, POLLOUT, 0}};
        if (poll(pipes, 2, 100) == 0 && solver->unwanted && *solver->unwanted)
            break;
        if (pipes[0].revents) {
            ssize_t got = read(solver->output, text + length, MAX_REPLY_BYTES - 1 - length);
            if (got <= 0 || memchr(text + length, '\0', (size_t)got)) /* dead, flooding, or not text */
                return ANSWER_BROKEN;
            length += (size_t)got;
            const char *newline = strchr(text, '\n');
            Answer answer = first_line_says(text);
            if (newline && answer >= ANSWER_UNKNOWN)
                return answer;
            if (newline && strchr(newline + 1, '\n'))
                return !left && is_marker(newline + 1, solver->markers) ? answer : ANSWER_BROKEN;
        } else if (pipes[1].revents & POLLERR) {
            poll(pipes, 1, 100); /* it has closed its input: wait for its last words */
        } else if (pipes[1].revents) {
            ssize_t sent = write(solver->input, unsent, left);
            unsent += sent < 0 ? 0 : sent;
            left -= sent < 0 ? 0 : (size_t)sent;
            if (!left && commands) {
                unsent = ending;
                left = strlen(ending);
                commands = NULL;
            }
        }
    }
    return solver->pid ? ANSWER_TIMEOUT : ANSWER_BROKEN;
}

Reply solver_ask(Solver *solver, const char *script)
{
    Reply reply = {0};
    reply.answer = exchange(solver, script, reply.text);
    reply.answer = reply.answer == ANSWER_NONE ? ANSWER_BROKEN : reply.answer; /* a version is no answer */
    bool clean = reply.answer == ANSWER_UNSAT || reply.answer == ANSWER_SAT;
    int status = clean && solver->markers % SCRIPTS_PER_PROCESS != 0 ? 0 : solver_stop(solver);
    if (reply.answer == ANSWER_TIMEOUT)
        snprintf(reply.text, sizeof reply.text, "no answer in %g s", solver->seconds);
    else if (!reply.text[0])
        snprintf(reply.text, sizeof reply.text,
                 WEXITSTATUS(status) == CANNOT_RUN ? "it cannot be run; is it installed?" : "it died");
    if (reply.answer != ANSWER_BROKEN || first_line_says(reply.text) == ANSWER_BROKEN)
        reply.text[strcspn(reply.text, "\n")] = '\0';
    return reply;
}

Reply solver_decide(Solver *solver, const char *script)
{
    const bool is_new = !solver->pid || !solver->markers;
    const Reply reply = solver_ask(solver, script);
    return reply.answer == ANSWER_UNKNOWN && !is_new ? solver_ask(solver, script) : reply;
}

Reply solver_version(Solver *solver)
{
    Reply reply = {0}, version = {0};
    if (exchange(solver, "(get-info :version)\n", reply.text) != ANSWER_NONE ||
        sscanf(reply.text, "(:version \"%100[^\"]", version.text) != 1)
        solver_stop(solver);
    return version;
}
