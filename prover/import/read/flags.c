/* Finds a file's flags in compile_commands.json. */
#include <clang-c/CXCompilationDatabase.h>

#include "prover/import/read/reader.h"

/* The flags that bear on what the C means. The others may be another compiler's, or may write files. */
static const struct {
    const char *start;
    bool has_value, is_path;
} KEPT[] = {{"-I", true, true},
            {"-isystem", true, true},
            {"-iquote", true, true},
            {"-idirafter", true, true},
            {"-include", true, true},
            {"-imacros", true, true},
            {"-D", true, false},
            {"-U", true, false},
            {"-std=", false, false},
            {"-ansi", false, false},
            {"-fwrapv", false, false},
            {"-fno-wrapv", false, false},
            {"-fno-strict-overflow", false, false},
            {"-funsigned-char", false, false},
            {"-fsigned-char", false, false},
            {"-fshort-", false, false},
            {"-fpack-struct", false, false},
            {"-ffast-math", false, false},
            {"-Ofast", false, false},
            {"-ffreestanding", false, false},
            {"-nostdinc", false, false},
            {"-m32", false, false},
            {"--target=", false, false}};

static GPtrArray *flags_of(CXCompileCommand command)
{
    GPtrArray *flags = list_new();
    const char *folder = string_of(clang_CompileCommand_getDirectory(command));
    for (unsigned i = 1, count = clang_CompileCommand_getNumArgs(command); i < count; i++) {
        const char *word = string_of(clang_CompileCommand_getArg(command, i));
        size_t kind = 0;
        while (kind < G_N_ELEMENTS(KEPT) && !g_str_has_prefix(word, KEPT[kind].start))
            kind++;
        if (kind == G_N_ELEMENTS(KEPT))
            continue;
        list_add(flags, KEPT[kind].has_value ? KEPT[kind].start : word);
        if (!KEPT[kind].has_value)
            continue;
        const char *value = word + strlen(KEPT[kind].start);
        value = *value ? value : string_of(clang_CompileCommand_getArg(command, ++i));
        const char *path = g_canonicalize_filename(value, folder);
        list_add(flags, KEPT[kind].is_path && g_file_test(path, G_FILE_TEST_EXISTS) ? path : value);
    }
    return flags;
}

/* Only an entry for the file itself counts, and not one that clang infers from its neighbours. */
static GPtrArray *flags_in(const char *folder, const char *file)
{
    CXCompilationDatabase_Error error;
    if (!g_file_test(text("%s/compile_commands.json", folder), G_FILE_TEST_IS_REGULAR))
        return NULL;
    CXCompilationDatabase database = clang_CompilationDatabase_fromDirectory(folder, &error);
    CXCompileCommands commands = database ? clang_CompilationDatabase_getAllCompileCommands(database) : NULL;
    for (unsigned i = 0; commands && i < clang_CompileCommands_getSize(commands); i++) {
        CXCompileCommand command = clang_CompileCommands_getCommand(commands, i);
        const char *base =
            g_canonicalize_filename(string_of(clang_CompileCommand_getDirectory(command)), folder);
        if (g_str_equal(g_canonicalize_filename(string_of(clang_CompileCommand_getFilename(command)), base),
                        file))
            return flags_of(command);
    }
    return NULL;
}

GPtrArray *flags_recorded(const char *path)
{
    const char *file = g_canonicalize_filename(path, NULL), *folder = file;
    GPtrArray *flags = NULL;
    while (!flags && !g_str_equal(folder, g_path_get_dirname(folder))) {
        folder = g_path_get_dirname(folder);
        flags = flags_in(folder, file);
        flags = flags ? flags : flags_in(text("%s/build", folder), file);
    }
    return flags;
}
