#include "tests/fuzz/switch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Check's name for the running test function; it is there in the unit tests alone. */
const char *tcase_name(void) __attribute__((weak));

bool check_is_off(const char *site)
{
    const char *off = getenv("RELCERT_CHECK_OFF"), *path = getenv("RELCERT_CHECK_LOG");
    FILE *log = path ? fopen(path, "a") : NULL;
    if (log) {
        fprintf(log, "%s\t%s\n", site, tcase_name ? tcase_name() : "");
        fclose(log);
    }
    return off && strcmp(off, site) == 0;
}
