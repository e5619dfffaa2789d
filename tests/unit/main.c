/* Runs the suite of every tests/unit/NAME_test.c. CK_RUN_SUITE and CK_RUN_CASE choose a part. */
#include <check.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "checker/bounds.h"
#include "suites.h"

#define DECLARE_SUITE(name) Suite *name##_suite(void);
FOR_ALL_SUITES(DECLARE_SUITE)

static void *run_suites(void *failures)
{
    SRunner *runner = srunner_create(NULL);
#define ADD_SUITE(name) srunner_add_suite(runner, name##_suite());
    FOR_ALL_SUITES(ADD_SUITE)
    srunner_run_all(runner, CK_ENV);
    *(int *)failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return NULL;
}

int main(void)
{
    /* The limit is there to catch a hang, and Check's own 4 s would also catch a busy machine. */
    setenv("CK_DEFAULT_TIMEOUT", "60", 0);

    /* Each test is forked from this thread, and so has its stack. */
    int failures = 0;
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, KERNEL_STACK_BYTES);
    if (pthread_create(&thread, &attributes, run_suites, &failures) != 0) {
        fputs("cannot start a thread with the kernel's stack\n", stderr);
        return EXIT_FAILURE;
    }
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
