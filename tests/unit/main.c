/* Runs the suite of every tests/unit/NAME_test.c. CK_RUN_SUITE and CK_RUN_CASE choose a part. */
#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "checker/kernel.h"
#include "suites.h"

#define DECLARE_SUITE(name) Suite *name##_suite(void);
FOR_ALL_SUITES(DECLARE_SUITE)

/* Starts the program again if its stack is too small. A thread would not do: LeakSanitizer reports false leaks
 * in a test that is forked from one. */
static void ensure_kernel_stack(char **argv)
{
    struct rlimit stack = {0};
    if (getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur >= KERNEL_STACK_BYTES)
        return;
    stack.rlim_cur = KERNEL_STACK_BYTES;
    if (setrlimit(RLIMIT_STACK, &stack) == 0)
        execvp(argv[0], argv);
    perror("cannot get the stack that the kernel needs (see ulimit -Hs)");
    exit(EXIT_FAILURE);
}

int main(int argc, char **argv)
{
    (void)argc;
    ensure_kernel_stack(argv);
    /* The limit is there to catch a hang, and Check's own 4 s would also catch a busy machine. */
    setenv("CK_DEFAULT_TIMEOUT", "60", 0);

    SRunner *runner = srunner_create(NULL);
#define ADD_SUITE(name) srunner_add_suite(runner, name##_suite());
    FOR_ALL_SUITES(ADD_SUITE)
    srunner_run_all(runner, CK_ENV);
    int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
