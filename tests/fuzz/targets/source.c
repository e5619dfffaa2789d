/* A libFuzzer target: reads a .rel file. If that is well formed, its statement must read back as the same statement. */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "checker/syntax/statement.h"
#include "prover/front/program.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
int no_such_file(const char *path, struct stat *status);

/* The front end is compiled to call this for stat, so that a random `include` reads no file of the machine. */
int no_such_file(const char *path, struct stat *status)
{
    (void)path;
    (void)status;
    errno = ENOENT;
    return -1;
}

static void copy_statement(Kernel *k, void *statement)
{
    Text text = {0};
    print_statement(k, &text);
    *(char **)statement = g_strdup(text.bytes ? text.bytes : "");
}

/* NULL if the source is refused. */
static char *statement_of(const void *bytes, size_t size, GString *errors)
{
    const int file = memfd_create("source", 0);
    if (file < 0 || pwrite(file, bytes, size, 0) != (ssize_t)size || dup2(file, STDIN_FILENO) < 0 ||
        close(file) != 0)
        g_error("cannot pass on the input: %s", strerror(errno));
    Program *program = program_load("-", errors);
    char *statement = NULL;
    if (program)
        kernel_try(program->kernel, copy_statement, &statement);
    else if (!errors->len || !g_utf8_validate(errors->str, (gssize)errors->len, NULL))
        g_error("a refusal has no message, or one that is not text");
    program_free(program);
    return statement;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    g_autoptr(GString) errors = g_string_new(NULL);
    g_autofree char *statement = statement_of(bytes, size, errors);
    g_autofree char *again = statement ? statement_of(statement, strlen(statement), errors) : NULL;
    if (g_strcmp0(statement, again) != 0)
        g_error("this statement:\n%s\nreads back as:\n%s", statement, again ? again : errors->str);
    return 0;
}
