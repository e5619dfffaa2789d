/* Variables and functions. A definition is read only if the user's own code has it or names it. */
#include "prover/import/read/reader.h"

const char *string_of(CXString string)
{
    const char *copy = text("%s", clang_getCString(string) ? clang_getCString(string) : "");
    clang_disposeString(string);
    return copy;
}

Spot spot_of(CXSourceLocation location)
{
    CXFile file = NULL;
    Spot spot = {0};
    clang_getExpansionLocation(location, &file, &spot.line, &spot.column, NULL);
    spot.file = file ? g_intern_string(string_of(clang_getFileName(file))) : NULL;
    return spot;
}

static enum CXChildVisitResult add_child(CXCursor cursor, CXCursor parent G_GNUC_UNUSED, CXClientData list)
{
    list_add(list, keep_copy(&cursor, sizeof cursor));
    return CXChildVisit_Continue;
}

GPtrArray *cursor_children(CXCursor cursor)
{
    GPtrArray *list = list_new();
    clang_visitChildren(cursor, add_child, list);
    return list;
}

const char *cursor_printed(CXCursor declaration)
{
    CXPrintingPolicy policy = clang_getCursorPrintingPolicy(declaration);
    clang_PrintingPolicy_setProperty(policy, CXPrintingPolicy_AnonymousTagLocations, 0);
    const char *printed = string_of(clang_getCursorPrettyPrinted(declaration, policy));
    clang_PrintingPolicy_dispose(policy);
    return printed;
}

static const char *without_literals(const char *code)
{
    char *copy = g_strdup(code), quote = 0;
    for (char *at = copy; *at; at++) {
        if (!quote || *at == quote) {
            quote = !quote && (*at == '"' || *at == '\'') ? *at : 0;
            continue;
        }
        if (*at == '\\' && at[1])
            *at++ = '_';
        *at = '_';
    }
    return copy;
}

/* Refuses the attributes that change what a name means. */
static void read_attributes(Symbol *symbol, CXCursor declaration)
{
    if (!clang_Cursor_hasAttrs(declaration))
        return;
    const char *printed = cursor_printed(declaration);
    const char *head = symbol->is_function ? g_strndup(printed, strcspn(printed, "{")) : printed;
    char **parts = g_regex_split_simple(
        "(?:\\(\\(|::)(cleanup|alias|ifunc|weakref|returns_twice|naked)\\b\\W*(\\w*)", head, G_REGEX_RAW, 0);
    if (parts[0] && parts[1]) {
        symbol->refusal = text("the attribute %s", parts[1]);
        symbol->attribute_names = parts[2];
    }
    symbol->escapes |=
        strstr(head, "((constructor") || strstr(head, "((destructor"); /* the loader calls it */
    const GPtrArray *children = cursor_children(declaration);
    EACH(const CXCursor, part, children)
        if (part->kind == CXCursor_AsmLabelAttr && !symbol->is_function)
            symbol->refusal = "a variable with an assembler name";
}

static const char *key_of(const Reader *r, CXCursor declaration, const char *name)
{
    if (declaration.kind == CXCursor_FunctionDecl) /* an assembler name is the one that is linked */
        return clang_Cursor_hasAttrs(declaration) ? string_of(clang_Cursor_getMangling(declaration)) : name;
    if (declaration.kind != CXCursor_VarDecl || clang_Cursor_hasVarDeclGlobalStorage(declaration) != 1)
        return NULL;
    if (clang_getCursorLinkage(declaration) != CXLinkage_NoLinkage)
        return name;
    const char *key = text("%s.%s", r->owner ? r->owner->name : "", name);
    while (table_get(r->file->symbols, key))
        key = text("%s.", key);
    return key;
}

Symbol *symbol_read(Reader *r, CXCursor declaration)
{
    const void *identity = clang_getCanonicalCursor(declaration).data[0];
    Symbol *symbol = g_hash_table_lookup(r->symbols, identity);
    const bool has_storage =
        declaration.kind == CXCursor_VarDecl && !clang_Cursor_hasVarDeclExternalStorage(declaration);
    if (symbol) {
        symbol->is_defined |= has_storage;
        return symbol;
    }
    const CXCursor definition = clang_getCursorDefinition(declaration);
    const CXCursor best = clang_Cursor_isNull(definition) ? declaration : definition;
    const char *name = string_of(clang_getCursorSpelling(best)), *key = key_of(r, best, name);
    const bool is_function = best.kind == CXCursor_FunctionDecl;
    const Type *type = type_read(is_function ? clang_getCursorResultType(best) : clang_getCursorType(best));
    symbol = NEW(Symbol, name, key, spot_of(clang_getCursorLocation(best)),
                 best.kind == CXCursor_ParmDecl ? type_decayed(type) : type, NULL, NULL, is_function,
                 .is_external = clang_getCursorLinkage(best) == CXLinkage_External,
                 .is_defined = has_storage || !clang_Cursor_isNull(definition),
                 .is_from_system = clang_Location_isInSystemHeader(clang_getCursorLocation(best)),
                 .parameters = list_new(), .requires = list_new(), .invariants = list_new(),
                 .lengths = list_new(), .users = list_new());
    read_attributes(symbol, best);
    g_hash_table_insert(r->symbols, (void *)identity, symbol);
    if (key && table_get(r->file->symbols, key)) {
        symbol->key = text("%s.%s", key, name);
        symbol->refusal = "two names for one symbol";
    }
    if (key) {
        table_set(r->file->symbols, symbol->key, symbol);
        list_add(r->file->in_order, symbol);
        g_queue_push_tail(&r->unread, keep_copy(&best, sizeof best));
    }
    return symbol;
}

/* Only the spelling of a function's type shows the qualifier of `int a[restrict]`, as `int *restrict`. */
static void find_restrict(const Symbol *function, const char *spelling)
{
    guint index = 0, depth = 0;
    for (const char *at = spelling; *at && index < function->parameters->len; at++) {
        Symbol *parameter = function->parameters->pdata[index];
        if (depth == 1 && (*at == ',' || *at == ')') &&
            g_regex_match_simple("[ *](__)?restrict$", g_strndup(spelling, (size_t)(at - spelling)),
                                 G_REGEX_RAW, 0)) {
            Type *type = keep_copy(parameter->type, sizeof(Type));
            type->is_restrict = true;
            parameter->type = type;
        }
        index += depth == 1 && *at == ',';
        depth += (*at == '(') - (*at == ')');
    }
}

void promises_read(Reader *r, CXCursor declaration)
{
    Symbol *function = g_hash_table_lookup(r->symbols, clang_getCanonicalCursor(declaration).data[0]);
    if (!function)
        return;
    const char *printed = without_literals(cursor_printed(declaration));
    function->never_returns |=
        g_regex_match_simple("^[^{]*(\\b_Noreturn\\b|\\[\\[_*noreturn)", printed, G_REGEX_RAW, 0);
    function->makes_promises |=
        !clang_Location_isInSystemHeader(clang_getCursorLocation(declaration)) &&
        g_regex_match_simple(
            "(__attribute__\\(\\(|\\[\\[|::)(pure|const|(returns_)?nonnull|assume\\w*|malloc|"
            "alloc_\\w+|align_value|noescape)\\b|\\[[a-z_ ]*\\bstatic\\b",
            printed, G_REGEX_RAW, 0);
}

static void read_function(Reader *r, Symbol *function, CXCursor cursor)
{
    const CXType type = clang_getCursorType(cursor);
    const char *spelling = string_of(clang_getTypeSpelling(clang_getCanonicalType(type)));
    function->is_variadic =
        clang_getCanonicalType(type).kind == CXType_FunctionProto && clang_isFunctionTypeVariadic(type);
    function->never_returns = g_str_has_suffix(spelling, "((noreturn))");
    promises_read(r, cursor);
    if (!function->is_defined)
        return;
    for (int i = 0; i < clang_Cursor_getNumArguments(cursor); i++) {
        const CXCursor parameter = clang_Cursor_getArgument(cursor, (unsigned)i);
        list_add(function->parameters, symbol_read(r, parameter));
        lengths_read(r, parameter, clang_getNullCursor());
    }
    find_restrict(function, string_of(clang_getTypeSpelling(type)));
    const GPtrArray *parts = cursor_children(cursor);
    EACH(const CXCursor, part, parts)
        if (part->kind == CXCursor_CompoundStmt)
            function->definition = node_read(r, *part);
    if (!function->definition) {
        function->refusal = "a function that is defined without a body";
        return;
    }
    if (r->next_for && strstr(r->next_for, " for ("))
        function->refusal = "a loop inside a type or sizeof";
    for (GPtrArray *body = function->definition->children; body->len; g_ptr_array_remove_index(body, 0)) {
        const Node *first = body->pdata[0];
        if (first->kind != N_CALL || !g_str_equal(first->symbol->name, REQUIRES_CALL))
            break;
        list_add(function->requires, child(first, 0));
    }
}

static const char *all_declared(Reader *r, CXCursor inside)
{
    if (r->declared)
        return r->declared;
    const GPtrArray *all =
        cursor_children(clang_getTranslationUnitCursor(clang_Cursor_getTranslationUnit(inside)));
    GPtrArray *parts = list_new();
    EACH(const CXCursor, cursor, all)
        if (clang_isDeclaration(cursor->kind) && cursor->kind != CXCursor_FunctionDecl)
            list_add(parts, cursor_printed(*cursor));
    return r->declared = g_compute_checksum_for_string(G_CHECKSUM_SHA256, joined(parts, ";"), -1);
}

void symbol_define(Reader *r, CXCursor declaration)
{
    r->owner = NULL;
    symbol_read(r, declaration);
    for (const CXCursor *cursor; (cursor = g_queue_pop_head(&r->unread));) {
        Symbol *symbol = r->owner = symbol_read(r, *cursor);
        const char *printed = symbol->is_defined ? cursor_printed(*cursor) : "";
        const CXCursor initializer = clang_Cursor_getVarDeclInitializer(*cursor);
        symbol->digest = printed; /* until the survey */
        r->next_for = without_literals(printed);
        r->has_range =
            strstr(r->next_for, " ... ") && g_regex_match_simple("^(?! *case ).* \\.\\.\\. ", r->next_for,
                                                                 G_REGEX_MULTILINE | G_REGEX_RAW, 0);
        r->block = NULL;
        r->hides_types = false;
        if (symbol->is_function)
            read_function(r, symbol, *cursor);
        else if (!clang_Cursor_isNull(initializer))
            symbol->definition = node_read(r, initializer);
        if (r->hides_types)
            symbol->digest = text("%s %s", printed, all_declared(r, *cursor));
    }
}
