/* The acceptance cases: those in errors/ fail at the marked line, and all others survive the round trip. */
#include <glob.h>
#include <string.h>

#include "tests/unit/front_support.h"

static void check_case(const char *path)
{
    if (!strstr(path, "/errors/")) {
        front_assert_round_trip(front_load_file(path));
        return;
    }
    const char *text = front_read(path);
    const char *mark = strstr(text, "// error");
    ck_assert_msg(mark, "%s marks no line", path);
    unsigned line = 1;
    for (; text < mark; text++)
        line += *text == '\n';
    const char *errors = errors_of(path);
    ck_assert_msg(g_str_has_prefix(errors, kept(g_strdup_printf("%s:%u:", path, line))), "%s", errors);
}

START_TEST(each_case_loads_or_fails_as_marked)
{
    glob_t found;
    ck_assert_int_eq(glob("tests/inputs/cases/*/*.rel", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        check_case(found.gl_pathv[i]);
    globfree(&found);
}
END_TEST

Suite *front_cases_suite(void)
{
    Suite *suite = suite_create("front_cases");
    tcase_add_test(front_case(suite, "cases"), each_case_loads_or_fails_as_marked);
    return suite;
}
