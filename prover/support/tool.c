#include "prover/support/tool.h"

#include <errno.h>
#include <locale.h>
#include <pthread.h>

#include "checker/cli/cli.h"

typedef struct {
    ExitStatus (*body)(int argc, char **argv);
    int argc;
    char **argv;
} Call;

ExitStatus complain(ExitStatus status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *message = g_strdup_vprintf(format, values);
    va_end(values);
    fprintf(stderr, "%s: ", g_get_prgname());
    print_escaped(stderr, message);
    fputc('\n', stderr);
    return status;
}

static void *call_and_exit(void *data)
{
    const Call *call = data;
    ExitStatus status = call->body(call->argc, call->argv);
    if (status != EXIT_BROKEN && (fflush(stdout) != 0 || ferror(stdout)))
        status = complain(EXIT_BROKEN, "cannot write to standard output: %s", g_strerror(errno));
    exit((int)status);
}

void tool_run(const char *name, ExitStatus (*body)(int argc, char **argv), int argc, char **argv)
{
    setlocale(LC_CTYPE, "C.UTF-8");
    g_set_prgname(name);
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, KERNEL_STACK_BYTES);
    Call call = {body, argc, argv};
    if (pthread_create(&thread, &attributes, call_and_exit, &call) == 0)
        pthread_join(thread, NULL);
    exit(complain(EXIT_BROKEN, "there is too little memory to start a thread"));
}
