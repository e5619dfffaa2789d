/* Included ahead of every file of checker/ in the build that switches.py tests: each REQUIRE can be switched off. */
#ifndef RELCERT_FUZZ_SWITCH_H
#define RELCERT_FUZZ_SWITCH_H

#include "checker/kernel.h"

/* Called when a check fails. It appends the site and the running test to the file $RELCERT_CHECK_LOG, and returns
 * whether the site is $RELCERT_CHECK_OFF. */
bool check_is_off(const char *site);

#define SITE_AT(line) "REQUIRE@" __FILE__ ":" #line
#define SITE(line) SITE_AT(line)
#undef REQUIRE
#define REQUIRE(k, condition, ...)                                                                           \
    ((condition) || check_is_off(SITE(__LINE__)) ? (void)0 : kernel_fail(k, __VA_ARGS__))

#endif
