/* Has clang parse a file, with its `//@` comments. */
#include <stdio.h>

#include "prover/import/read/reader.h"

/* The user's flags come after these. The macros are fixed, so that no path or date gets into a statement. */
static const char *const FIXED_FLAGS[] = {"-xc",
                                          "-std=gnu11",
                                          "--target=x86_64-linux-gnu",
                                          "-w",
                                          "-D__FILE__=\"file.c\"",
                                          "-D__FILE_NAME__=\"file.c\"",
                                          "-D__BASE_FILE__=\"file.c\"",
                                          "-D__DATE__=\"Jan  1 1970\"",
                                          "-D__TIME__=\"00:00:00\"",
                                          "-D__TIMESTAMP__=\"Thu Jan  1 00:00:00 1970\""};
static const char *const UNMODELLED_FLAGS[] = {"-ffast-math",
                                               "-Ofast",
                                               "-ffinite-math-only",
                                               "-funsafe-math-optimizations",
                                               "-fassociative-math",
                                               "-freciprocal-math",
                                               "-fno-signed-zeros",
                                               "-frounding-math",
                                               "-mfpmath=387",
                                               "-ffp-contract=fast",
                                               "-ffp-model=fast",
                                               "-fopenmp",
                                               "-xc++",
                                               "c++"};

static bool fail(const char *path, const char *reason)
{
    fprintf(stderr, "%s: error: %s\n", path, reason);
    return false;
}

/* As clang prints them, but for the warnings. True if there is no error. */
static bool report_errors(CXTranslationUnit unit)
{
    bool is_clean = true;
    for (unsigned i = 0; i < clang_getNumDiagnostics(unit); i++) {
        CXDiagnostic error = clang_getDiagnostic(unit, i);
        if (clang_getDiagnosticSeverity(error) < CXDiagnostic_Error)
            continue;
        is_clean = false;
        CXDiagnosticSet notes = clang_getChildDiagnostics(error);
        for (unsigned j = 0; j <= clang_getNumDiagnosticsInSet(notes); j++)
            fprintf(stderr, "%s\n",
                    string_of(clang_formatDiagnostic(j ? clang_getDiagnosticInSet(notes, j - 1) : error,
                                                     clang_defaultDiagnosticDisplayOptions())));
    }
    return is_clean;
}

static CXTranslationUnit parse(const char *path, const GString *contents, const GPtrArray *flags)
{
    GPtrArray *all = list_new();
    for (size_t i = 0; i < G_N_ELEMENTS(FIXED_FLAGS); i++)
        list_add(all, FIXED_FLAGS[i]);
    g_ptr_array_extend(all, (GPtrArray *)flags, NULL, NULL);
    struct CXUnsavedFile unsaved = {path, contents->str, contents->len};
    CXTranslationUnit unit = NULL;
    if (clang_parseTranslationUnit2(clang_createIndex(0, 0), path, (const char *const *)all->pdata,
                                    (int)all->len, &unsaved, 1, CXTranslationUnit_DetailedPreprocessingRecord,
                                    &unit) != CXError_Success) {
        fail(path, "clang cannot read it with these flags");
        return NULL;
    }
    CXTargetInfo target = clang_getTranslationUnitTargetInfo(unit);
    const char *triple = string_of(clang_TargetInfo_getTriple(target));
    if (!g_str_has_prefix(triple, "x86_64") || !strstr(triple, "linux") ||
        clang_TargetInfo_getPointerWidth(target) != 64) {
        fail(path, text("the target is %s, and only x86-64 Linux is modelled", triple));
        return NULL;
    }
    return report_errors(unit) ? unit : NULL;
}

/* ---- `//@` comments */

typedef struct {
    const char *function;
    bool is_requires;
    Remark formula;
    unsigned body; /* where the function's body starts in the file */
} Annotation;

static unsigned offset_of(CXSourceLocation location)
{
    unsigned offset = 0;
    clang_getExpansionLocation(location, NULL, NULL, NULL, &offset);
    return offset;
}

static bool is_skipped(const CXSourceRangeList *skipped, unsigned offset)
{
    for (unsigned i = 0; i < skipped->count; i++)
        if (offset_of(clang_getRangeStart(skipped->ranges[i])) <= offset &&
            offset < offset_of(clang_getRangeEnd(skipped->ranges[i])))
            return true;
    return false;
}

/* Whether the formula stays inside the parentheses that are put round it, and so cannot add code or a clause. */
static bool is_enclosed(const char *formula)
{
    int depth = 0;
    for (const char *at = formula; *at && depth >= 0; at++)
        depth += (*at == '(') - (*at == ')');
    return depth == 0 && !g_regex_match_simple("/[/*]|\"|'\\\\?[()]'", formula, G_REGEX_RAW, 0);
}

/* A comment belongs to the function that it stands in, or else to the next. */
static bool add_annotation(GPtrArray *found, const GPtrArray *declarations, const char *comment,
                           CXSourceLocation at)
{
    const Spot spot = spot_of(at);
    const char *where = text("%s:%u:%u", spot.file, spot.line, spot.column);
    GMatchInfo *match = NULL;
    if (!g_regex_match(
            g_regex_new("^//@\\s*(requires|invariant)\\b([^;\\r\\n]+);\\s*(//.*)?$", G_REGEX_RAW, 0, NULL),
            comment, 0, &match))
        return fail(where, "expected `//@ requires ...;` or `//@ invariant ...;`, on one line");
    if (!is_enclosed(g_match_info_fetch(match, 2)))
        return fail(where, "the parentheses of this formula do not match, or it holds a comment, a string or "
                           "a quoted parenthesis");
    EACH(const CXCursor, cursor, declarations) {
        if (cursor->kind != CXCursor_FunctionDecl || !clang_isCursorDefinition(*cursor) ||
            g_strcmp0(spot_of(clang_getCursorLocation(*cursor)).file, spot.file) != 0 ||
            offset_of(clang_getRangeEnd(clang_getCursorExtent(*cursor))) <= offset_of(at))
            continue;
        const GPtrArray *parts = cursor_children(*cursor);
        const CXCursor *body = parts->pdata[parts->len - 1];
        list_add(found,
                 NEW(Annotation, string_of(clang_getCursorSpelling(*cursor)),
                     *g_match_info_fetch(match, 1) == 'r', {spot, g_strstrip(g_match_info_fetch(match, 2))},
                     offset_of(clang_getCursorLocation(*body))));
        return true;
    }
    return fail(where, "no function is defined after this comment");
}

/* NULL after an error. Doxygen's `//@{` and `//@}` are ordinary comments. */
static GPtrArray *read_annotations(CXTranslationUnit unit, const char *path, const GString *contents)
{
    GPtrArray *found = list_new();
    if (!memmem(contents->str, contents->len, "//@", 3))
        return found;
    const GPtrArray *declarations = cursor_children(clang_getTranslationUnitCursor(unit));
    CXFile file = clang_getFile(unit, path);
    const CXSourceRangeList *skipped = clang_getSkippedRanges(unit, file);
    CXToken *tokens = NULL;
    unsigned count = 0;
    clang_tokenize(unit,
                   clang_getRange(clang_getLocationForOffset(unit, file, 0),
                                  clang_getLocationForOffset(unit, file, (unsigned)contents->len)),
                   &tokens, &count);
    for (unsigned i = 0; i < count; i++) {
        const char *comment = clang_getTokenKind(tokens[i]) == CXToken_Comment
                                  ? string_of(clang_getTokenSpelling(unit, tokens[i]))
                                  : "";
        const CXSourceLocation at = clang_getTokenLocation(unit, tokens[i]);
        if (g_str_has_prefix(comment, "//@") && !strchr("{}", comment[3]) &&
            !is_skipped(skipped, offset_of(at)) && !add_annotation(found, declarations, comment, at))
            return NULL;
    }
    return found;
}

/* Puts each `requires` into its function as C, on the line of the opening brace. False if there is none. */
static bool insert_requires(GString *contents, const GPtrArray *annotations)
{
    const size_t length = contents->len;
    for (guint i = annotations->len; i-- > 0;) {
        const Annotation *a = annotations->pdata[i];
        if (a->is_requires) /* where a macro has the brace, clang then finds an error */
            g_string_insert(contents, a->body + 1,
                            text(" " REQUIRES_CALL "(!!(%s), \"\");", a->formula.text));
    }
    return contents->len > length;
}

/* ---- The file */

static bool read_flags(File *file, const GPtrArray *flags)
{
    EACH(const char, flag, flags) {
        if (g_str_equal(flag, "-fwrapv") || g_str_equal(flag, "-fno-strict-overflow") ||
            g_str_equal(flag, "-fno-wrapv"))
            file->wraps = !g_str_equal(flag, "-fno-wrapv");
        for (size_t i = 0; i < G_N_ELEMENTS(UNMODELLED_FLAGS); i++)
            if (g_str_equal(flag, UNMODELLED_FLAGS[i]))
                return fail(file->path, text("the flag %s is not modelled", flag));
    }
    return true;
}

typedef struct {
    CXTranslationUnit unit;
    File *file;
} Search;

/* clang's tree does not show these, so they are looked for in the text of the file and of its own headers. */
static void find_pragma(CXFile part, CXSourceLocation *stack G_GNUC_UNUSED, unsigned depth G_GNUC_UNUSED,
                        CXClientData data)
{
    const Search *search = data;
    if (clang_Location_isInSystemHeader(clang_getLocationForOffset(search->unit, part, 0)))
        return;
    size_t size = 0;
    const char *bytes = clang_getFileContents(search->unit, part, &size);
    GRegex *pattern = g_regex_new("[pP]ragma[\\s(\"]+(GCC\\s+optimize|clang\\s+fp|float_control|STDC\\s+F)|"
                                  "optimize_*\\s*\\(\\s*\"",
                                  G_REGEX_RAW, 0, NULL);
    search->file->has_pragma |= bytes && g_regex_match_full(pattern, bytes, (gssize)size, 0, 0, NULL, NULL);
}

File *file_read(const char *path, const GPtrArray *flags)
{
    File *file = NEW(File, path, table_new(), .in_order = list_new());
    char *bytes = NULL;
    size_t size = 0;
    GError *error = NULL;
    if (!g_file_get_contents(path, &bytes, &size, &error)) {
        fail(path, text("cannot read it: %s",
                        strrchr(error->message, ':') ? strrchr(error->message, ':') + 2 : error->message));
        return NULL;
    }
    GString *contents = g_string_new_len(bytes, (gssize)size);
    path = *path == '-' || *path == '@' ? text("./%s", path) : path; /* or clang would take it for a flag */
    CXTranslationUnit unit = read_flags(file, flags) ? parse(path, contents, flags) : NULL;
    const GPtrArray *annotations = unit ? read_annotations(unit, path, contents) : NULL;
    if (!annotations || (insert_requires(contents, annotations) && !(unit = parse(path, contents, flags))))
        return NULL;

    Reader reader = {.file = file, .symbols = g_hash_table_new(NULL, NULL)};
    const GPtrArray *declarations = cursor_children(clang_getTranslationUnitCursor(unit));
    EACH(const CXCursor, cursor, declarations)
        if ((cursor->kind == CXCursor_VarDecl ||
             (cursor->kind == CXCursor_FunctionDecl && clang_isCursorDefinition(*cursor))) &&
            !clang_Location_isInSystemHeader(clang_getCursorLocation(*cursor)))
            symbol_define(&reader, *cursor);
    EACH(const CXCursor, cursor, declarations)
        if (cursor->kind == CXCursor_FunctionDecl)
            promises_read(&reader, *cursor);
    clang_getInclusions(unit, find_pragma, &(Search){unit, file});
    EACH(const Annotation, a, annotations) {
        const Symbol *function = table_get(file->symbols, a->function);
        if (function && !a->is_requires)
            list_add(function->invariants, &a->formula);
    }
    file_survey(file);
    return file;
}
