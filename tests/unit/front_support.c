#include "tests/unit/front_support.h"

#include <glib/gstdio.h>
#include <string.h>

#include "checker/syntax/statement.h"

static const char *folder;
static GPtrArray *strings, *programs;

static void release_program(void *program)
{
    program_free(program);
}

static void set_up(void)
{
    strings = g_ptr_array_new_with_free_func(g_free);
    programs = g_ptr_array_new_with_free_func(release_program);
    folder = kept(g_dir_make_tmp("relcert-front-XXXXXX", NULL));
    ck_assert_ptr_nonnull(folder);
}

static void remove_tree(const char *path)
{
    GDir *directory = g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open(path, 0, NULL);
    if (directory) {
        for (const char *name = g_dir_read_name(directory); name; name = g_dir_read_name(directory))
            remove_tree(kept(g_build_filename(path, name, NULL)));
        g_dir_close(directory);
    }
    g_remove(path);
}

static void tear_down(void)
{
    remove_tree(folder);
    g_ptr_array_unref(programs);
    g_ptr_array_unref(strings);
}

TCase *front_case(Suite *suite, const char *name)
{
    TCase *tests = tcase_create(name);
    tcase_add_checked_fixture(tests, set_up, tear_down);
    suite_add_tcase(suite, tests);
    return tests;
}

const char *kept(char *text)
{
    g_ptr_array_add(strings, text);
    return text;
}

const char *front_write(const char *name, const char *bytes, gssize length)
{
    const char *path = kept(g_build_filename(folder, name, NULL));
    g_mkdir_with_parents(kept(g_path_get_dirname(path)), 0700);
    g_remove(path); /* with these flags, some versions of GLib do not truncate */
    ck_assert(g_file_set_contents_full(path, bytes, length, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return path;
}

const char *front_read(const char *path)
{
    char *text = NULL;
    ck_assert_msg(g_file_get_contents(path, &text, NULL, NULL), "cannot read %s", path);
    return kept(text);
}

static const Program *load(const char *path, const char **errors)
{
    GString *messages = g_string_new(NULL);
    Program *program = program_load(path, messages);
    g_ptr_array_add(programs, program);
    *errors = kept(g_string_free(messages, FALSE));
    return program;
}

const Program *front_load_file(const char *path)
{
    const char *errors = NULL;
    const Program *program = load(path, &errors);
    ck_assert_msg(program && !*errors, "%.1000s", errors);
    return program;
}

const Program *front_load_text(const char *text)
{
    return front_load_file(front_write("input.rel", text, -1));
}

const char *errors_of(const char *path)
{
    const char *errors = NULL;
    ck_assert_msg(!load(path, &errors), "%s was accepted", path);
    return errors;
}

static void print_into(Kernel *k, void *text)
{
    print_statement(k, text);
}

const char *statement_of(const Program *program)
{
    Text text = {0};
    ck_assert_msg(kernel_try(program->kernel, print_into, &text), "%s", program->kernel->failure);
    return text.bytes;
}

void front_assert_contains(const char *text, const char *part)
{
    ck_assert_msg(strstr(text, part), "\"%s\" is not in: %.1000s", part, text);
}

void front_assert_round_trip(const Program *program)
{
    const char *printed = statement_of(program);
    ck_assert_msg(strcmp(statement_of(front_load_text(printed)), printed) == 0, "this changed: %.1000s",
                  printed);
}
