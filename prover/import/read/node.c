/* Expressions and statements: one case for each kind of libclang's cursors. */
#include "prover/import/read/reader.h"

enum { MAX_DEPTH = 2000 };

static Node *node_new(NodeKind kind, Spot spot, const Type *type)
{
    return NEW(Node, kind, spot, type, list_new(), list_new(), .text = "");
}

static Node *adopt(Node *node, const Node *part)
{
    list_add(node->children, part);
    node->has_effect |= part->has_effect;
    node->has_sequence |= part->has_sequence;
    return node;
}

static Node *number_new(Spot spot, const Type *type, Wide number)
{
    Node *node = node_new(N_NUMBER, spot, type);
    node->number = number;
    return node;
}

static Node *as(Node *node, NodeKind kind, const char *words)
{
    if (kind == N_CAST)
        child(node, 0)->cast_to = node->type->element;
    node->kind = kind;
    node->text = words;
    node->has_effect |=
        kind == N_ASSIGN || kind == N_STEP || kind == N_CALL || kind == N_BLOCK_VALUE || kind == N_LITERAL;
    node->has_sequence |= is_sequence_point(node);
    return node;
}

/* Reads the expressions and statements among the children. */
static Node *with_children(Reader *r, Node *node, CXCursor cursor)
{
    const GPtrArray *parts = cursor_children(cursor);
    EACH(const CXCursor, part, parts)
        if (clang_isExpression(part->kind) || clang_isStatement(part->kind))
            adopt(node, node_read(r, *part));
    return node;
}

static CXCursor last_child(CXCursor cursor)
{
    const GPtrArray *parts = cursor_children(cursor);
    return parts->len ? *(CXCursor *)parts->pdata[parts->len - 1] : clang_getNullCursor();
}

/* Refuses a construct that depends on types which its node does not show. */
static Node *hiding_types(Reader *r, Node *node, CXCursor cursor, const char *construct)
{
    r->hides_types = true;
    return as(with_children(r, node, cursor), N_REFUSED, construct);
}

/* ---- Constants */

static Node *read_constant(Reader *r, Node *node, CXCursor cursor, const char *otherwise)
{
    CXEvalResult result = clang_Cursor_Evaluate(cursor);
    const CXEvalResultKind kind = result ? clang_EvalResult_getKind(result) : CXEval_UnExposed;
    if (kind == CXEval_Int)
        node->number = clang_EvalResult_isUnsignedInt(result) ? (Wide)clang_EvalResult_getAsUnsigned(result)
                                                              : (Wide)clang_EvalResult_getAsLongLong(result);
    else if (kind == CXEval_Float)
        node->real = clang_EvalResult_getAsDouble(result);
    else
        return hiding_types(r, node, cursor, otherwise);
    return as(node, N_NUMBER, "");
}

/* At a backslash in a string as clang prints it. */
static uint32_t read_escape(const char **at)
{
    static const char letters[] = "abfnrtv", codes[] = "\a\b\f\n\r\t\v";
    const char letter = *++*at;
    const bool is_octal = g_ascii_isdigit(letter);
    uint32_t code = 0;
    if (!is_octal && !strchr("xuU", *(*at)++))
        return (unsigned char)(strchr(letters, letter) ? codes[strchr(letters, letter) - letters] : letter);
    for (int digits = is_octal ? 3 : letter == 'u' ? 4 : 8; digits && g_ascii_isxdigit(**at); digits--)
        code = code * (is_octal ? 8 : 16) + (uint32_t)g_ascii_xdigit_value(*(*at)++);
    return code;
}

static Node *read_string(Node *node, CXCursor cursor)
{
    const char *at = strchr(string_of(clang_getCursorSpelling(cursor)), '"');
    while (at && *at) {
        if (*at == '"') {
            at++;
            continue;
        }
        const uint32_t code = *at == '\\' ? read_escape(&at) : (unsigned char)*at++;
        if (node->type->element->size == 2 && code > UINT16_MAX)
            return as(node, N_REFUSED, "a UTF-16 string with surrogates");
        adopt(node, number_new(node->spot, type_integer(4, false), code));
    }
    return as(node, N_STRING, "");
}

/* ---- Expressions */

static Node *read_name(Reader *r, Node *node, CXCursor cursor)
{
    const CXCursor declaration = clang_getCursorReferenced(cursor);
    if (declaration.kind == CXCursor_EnumConstantDecl)
        return read_constant(r, node, cursor, "this constant");
    node->symbol = symbol_read(r, declaration);
    if (declaration.kind == CXCursor_ParmDecl)
        node->type = node->symbol->type;
    return node->symbol->is_function ? as(node, N_REFUSED, "a function pointer") : as(node, N_NAME, "");
}

static Node *contents_of(Node *node, const Node *pointer)
{
    node->type = pointer->type->element ? pointer->type->element : pointer->type;
    return as(node, N_CONTENTS, "");
}

/* The steps through anonymous members, which libclang may leave out, are found by the name. NULL if it is absent. */
static Node *find_member(const Node *base, const char *name, Spot spot)
{
    for (guint i = 0; base->type->fields && i < base->type->fields->len; i++) {
        const Field *field = base->type->fields->pdata[i];
        const bool is_it = g_str_equal(field->name, name);
        if (!is_it && !g_ascii_isdigit(field->name[0]))
            continue;
        Node *node = adopt(node_new(N_MEMBER, spot, field->type), base);
        node->field = field;
        if (is_it || (node = find_member(node, name, spot)))
            return node;
    }
    return NULL;
}

static Node *read_member(Reader *r, Node *node, CXCursor cursor)
{
    const CXCursor member = clang_getCursorReferenced(cursor);
    Node *base = node_read(r, last_child(cursor));
    if (base->type->kind == T_POINTER)
        base = contents_of(adopt(node_new(N_CONTENTS, node->spot, NULL), base), base);
    const char *name = string_of(clang_getCursorSpelling(member));
    if (!*name || strchr(name, ' '))
        return base;
    Node *found = find_member(base, name, node->spot);
    return found ? found : as(adopt(node, base), N_REFUSED, base->type->name);
}

static Node *read_unary(Reader *r, Node *node, CXCursor cursor)
{
    const enum CXUnaryOperatorKind op = clang_getCursorUnaryOperatorKind(cursor);
    Node *operand = node_read(r, last_child(cursor));
    adopt(node, operand);
    node->number = op == CXUnaryOperator_PostInc || op == CXUnaryOperator_PostDec;
    switch (op) {
    case CXUnaryOperator_PostInc:
    case CXUnaryOperator_PreInc: return as(node, N_STEP, "+");
    case CXUnaryOperator_PostDec:
    case CXUnaryOperator_PreDec: return as(node, N_STEP, "-");
    case CXUnaryOperator_AddrOf: return as(node, N_ADDRESS, "");
    case CXUnaryOperator_Deref: return contents_of(node, operand);
    case CXUnaryOperator_Plus: return as(node, N_CAST, "");
    case CXUnaryOperator_Minus: return as(node, N_UNARY, "-");
    case CXUnaryOperator_Not: return as(node, N_UNARY, "~");
    case CXUnaryOperator_LNot: return as(node, N_UNARY, "!");
    case CXUnaryOperator_Extension: return operand;
    default: return as(node, N_REFUSED, "a complex number");
    }
}

static Node *read_binary(Reader *r, Node *node, CXCursor cursor)
{
    const enum CXBinaryOperatorKind op = clang_getCursorBinaryOperatorKind(cursor);
    const char *sign = string_of(clang_getBinaryOperatorKindSpelling(op));
    with_children(r, node, cursor);
    if (op >= CXBinaryOperator_Assign && op <= CXBinaryOperator_OrAssign)
        return as(node, N_ASSIGN, text("%.*s", (int)strlen(sign) - 1, sign));
    if (op == CXBinaryOperator_LAnd || op == CXBinaryOperator_LOr)
        return as(node, N_LOGICAL, sign);
    return as(node, op == CXBinaryOperator_Comma ? N_COMMA : N_BINARY, sign);
}

static Node *read_index(Reader *r, Node *node, CXCursor cursor)
{
    void **parts = with_children(r, node, cursor)->children->pdata;
    if (child(node, 1)->type->kind == T_POINTER) { /* i[a] */
        void *index = parts[0];
        parts[0] = parts[1];
        parts[1] = index;
    }
    return as(contents_of(node, child(node, 0)), N_INDEX, "");
}

static Node *read_call(Reader *r, Node *node, CXCursor cursor)
{
    const Node *callee = child(with_children(r, node, cursor), 0);
    while (callee->kind == N_CAST && callee->number == 0)
        callee = child(callee, 0);
    if (!callee->symbol || !callee->symbol->is_function)
        return as(as(node, N_CALL, ""), N_REFUSED, "a call through a function pointer");
    node->symbol = callee->symbol;
    g_ptr_array_remove_index(node->children, 0);
    if (g_str_equal(node->symbol->name, "__assert_fail")) /* whose arguments only say where it is */
        g_ptr_array_set_size(node->children, 0);
    if (is_among(node->symbol->name, "__builtin_inf __builtin_inff __builtin_huge_val __builtin_huge_valf "
                                     "__builtin_nan __builtin_nanf"))
        return read_constant(r, node_new(N_NUMBER, node->spot, node->type), cursor, "this NaN");
    return as(node, N_CALL, "");
}

static Node *read_literal(Reader *r, Node *node, CXCursor cursor)
{
    if (!r->block)
        return as(with_children(r, node, cursor), N_REFUSED, "a compound literal outside a function");
    node->symbol = NEW(Symbol, "literal", .spot = node->spot, .type = node->type);
    list_add(r->block->locals, node->symbol);
    lengths_read(r, cursor, last_child(cursor));
    node->symbol->definition = node_read(r, last_child(cursor));
    return as(adopt(node, node->symbol->definition), N_LITERAL, "");
}

static Node *read_designated(Reader *r, Node *node, CXCursor cursor)
{
    const GPtrArray *parts = cursor_children(cursor);
    EACH(const CXCursor, part, parts) {
        const char *name =
            part->kind == CXCursor_MemberRef ? string_of(clang_getCursorSpelling(*part)) : NULL;
        if (!name)
            adopt(node, node_read(r, *part));
        else if (*name && !strchr(name, ' ')) /* else it is an anonymous member, which clang has put in */
            adopt(node, as(node_new(N_MEMBER, node->spot, type_void()), N_MEMBER, name));
    }
    /* libclang shows [a ... b] as it does [a][b]. */
    return parts->len > 2 && r->has_range ? as(node, N_REFUSED, "a range in a designator")
                                          : as(node, N_DESIGNATED, "");
}

static Node *read_list(Reader *r, Node *node, CXCursor cursor)
{
    const GPtrArray *parts = cursor_children(cursor);
    EACH(const CXCursor, part, parts) {
        const bool is_designated =
            part->kind == CXCursor_UnexposedExpr && clang_getCursorType(*part).kind == CXType_Void;
        adopt(node, is_designated ? read_designated(r, node_new(N_LIST, node->spot, type_void()), *part)
                                  : node_read(r, *part));
    }
    return as(node, N_LIST, "");
}

/* libclang has one kind for all the expressions that it does not name. Of these, only an implicit conversion has a
 * single child that stands where it does itself. */
static Node *read_unexposed(Reader *r, Node *node, CXCursor cursor)
{
    const GPtrArray *parts = cursor_children(cursor);
    const CXCursor *first = parts->len ? parts->pdata[0] : NULL;
    if (parts->len == 1 && clang_isExpression(first->kind) &&
        clang_equalLocations(clang_getCursorLocation(cursor), clang_getCursorLocation(*first)))
        return as(adopt(node, node_read(r, *first)), N_CAST, "");
    bool is_offsetof = false;
    EACH(const CXCursor, part, parts)
        is_offsetof |= part->kind == CXCursor_MemberRef;
    const char *construct =
        "an extension of C, such as va_arg, `?:` without a middle, or an atomic operation";
    if (is_offsetof && !with_children(r, node_new(N_LIST, node->spot, node->type), cursor)->has_effect)
        return read_constant(r, node, cursor, construct);
    with_children(r, node, cursor);
    r->hides_types |= is_offsetof || !node->children->len;
    return as(node, N_REFUSED, construct);
}

/* ---- Statements */

static Node *nothing(Spot spot)
{
    return node_new(N_BLOCK, spot, type_void());
}

static Node *read_block(Reader *r, Node *node, CXCursor cursor)
{
    Node *outer = r->block;
    r->block = node;
    with_children(r, node, cursor);
    r->block = outer;
    return as(node, N_BLOCK, "");
}

/* A selection or loop, and each statement of one, is a block even without braces: its compound literals end with it. */
static Node *read_scoped(Reader *r, CXCursor cursor)
{
    Node *outer = r->block, *block = r->block = nothing(spot_of(clang_getCursorLocation(cursor)));
    Node *inner = node_read(r, cursor);
    r->block = outer;
    block->first = inner->first;
    block->last = inner->last;
    return block->locals->len ? adopt(block, inner) : inner;
}

/* The test is the first part, or for `do`, the last. */
static Node *read_controlled(Reader *r, Node *node, CXCursor cursor, NodeKind kind)
{
    const GPtrArray *parts = cursor_children(cursor);
    Node *outer = r->block, *block = r->block = nothing(node->spot);
    node->first = r->count;
    node->number = cursor.kind == CXCursor_DoStmt;
    for (guint i = 0; i < parts->len; i++)
        adopt(node, (i == node->number ? node_read : read_scoped)(r, *(CXCursor *)parts->pdata[i]));
    if (node->number)
        list_add(node->children, g_ptr_array_remove_index(node->children, 0));
    if (kind != N_SWITCH && parts->len == 2) /* for the `else`, or the step */
        adopt(node, nothing(node->spot));
    node->last = r->count;
    r->block = outer;
    return block->locals->len ? adopt(block, as(node, kind, "")) : as(node, kind, "");
}

void lengths_read(Reader *r, CXCursor cursor, CXCursor operand)
{
    bool is_variable = false;
    for (const Type *type = type_read(clang_getCursorType(cursor)); type; type = type->element)
        is_variable |= type->kind == T_ARRAY && type->length < 0;
    const GPtrArray *parts = is_variable ? cursor_children(cursor) : list_new();
    EACH(const CXCursor, part, parts)
        if (clang_isExpression(part->kind) && part->data[1] != operand.data[1]) {
            const Node *length = node_read(r, *part);
            list_add(r->owner->lengths, length);
            r->owner->refusal = length->has_effect ? "an effect inside a type" : r->owner->refusal;
        }
}

/* The result is no scope: its variables are those of the enclosing block. */
static Node *read_declarations(Reader *r, Node *node, CXCursor cursor)
{
    const GPtrArray *parts = cursor_children(cursor);
    EACH(const CXCursor, part, parts) {
        Node *declare = node_new(N_DECLARE, spot_of(clang_getCursorLocation(*part)), type_void());
        const CXCursor initializer = clang_Cursor_getVarDeclInitializer(*part);
        if (part->kind == CXCursor_VarDecl || part->kind == CXCursor_TypedefDecl)
            lengths_read(r, *part, initializer);
        if (part->kind != CXCursor_VarDecl || (declare->symbol = symbol_read(r, *part))->key)
            continue;
        list_add(r->block->locals, declare->symbol);
        if (!clang_Cursor_isNull(initializer))
            adopt(declare, declare->symbol->definition = node_read(r, initializer));
        adopt(node, declare);
    }
    return as(node, N_BLOCK, "");
}

/* libclang does not say which parts of a `for` header are left out, so they are looked up in the printed function,
 * whose loops come in the same order. False if it has no more. */
static bool read_header(Reader *r, bool has[3])
{
    const char *at = r->next_for ? strstr(r->next_for, " for (") : NULL;
    r->next_for = at ? at + 1 : NULL;
    if (!at)
        return false;
    at += strlen(" for (");
    for (int depth = 0, part = 0; *at && part < 3 && (depth || *at != ')'); at++) {
        depth += (*at == '(' || *at == '{') - (*at == ')' || *at == '}');
        if (*at == ';' && !depth)
            part++;
        else
            has[part] |= *at != ' ';
    }
    return true;
}

/* A block that holds the first part and then the loop. */
static Node *read_for(Reader *r, Node *node, CXCursor cursor)
{
    const GPtrArray *parts = cursor_children(cursor);
    bool has[4] = {false, false, false, true};
    const bool is_known = read_header(r, has) && parts->len == 1U + has[0] + has[1] + has[2];
    if (!is_known)
        return as(with_children(r, node, cursor), N_REFUSED, "this form of `for`");
    Node *outer = r->block, *loop = node_new(N_LOOP, node->spot, type_void());
    Node *pieces[] = {nothing(node->spot), number_new(node->spot, type_integer(4, true), 1),
                      nothing(node->spot), NULL};
    r->block = node;
    for (guint i = 0, next = 0; i < G_N_ELEMENTS(pieces); i++)
        if (has[i])
            pieces[i] = (i == 3 ? read_scoped : node_read)(r, *(CXCursor *)parts->pdata[next++]);
    r->block = outer;
    adopt(adopt(adopt(loop, pieces[1]), pieces[3]), pieces[2]);
    loop->first = pieces[3]->first;
    loop->last = r->count;
    return as(adopt(adopt(node, pieces[0]), loop), N_BLOCK, "");
}

static Node *read_case(Reader *r, Node *node, CXCursor cursor)
{
    const GPtrArray *parts = cursor_children(cursor);
    for (guint i = 0; parts->len > 1 && i < 2; i++) {
        const CXCursor *bound = parts->pdata[MIN(i, parts->len - 2)];
        Node *value = node_new(N_NUMBER, node->spot, type_read(clang_getCursorType(*bound)));
        adopt(node, read_constant(r, value, *bound, "this case"));
    }
    return as(adopt(node, node_read(r, last_child(cursor))), N_CASE, "");
}

static Node *read_kind(Reader *r, Node *node, CXCursor cursor)
{
    switch (cursor.kind) {
    case CXCursor_IntegerLiteral:
    case CXCursor_FloatingLiteral:
    case CXCursor_CharacterLiteral: return read_constant(r, node, cursor, "this constant");
    case CXCursor_UnaryExpr: return read_constant(r, node, cursor, "the size of a variable-length array");
    case CXCursor_StringLiteral: return read_string(node, cursor);
    case CXCursor_DeclRefExpr: return read_name(r, node, cursor);
    case CXCursor_MemberRefExpr: return read_member(r, node, cursor);
    case CXCursor_ArraySubscriptExpr: return read_index(r, node, cursor);
    case CXCursor_ParenExpr: return node_read(r, last_child(cursor));
    case CXCursor_UnaryOperator: return read_unary(r, node, cursor);
    case CXCursor_BinaryOperator:
    case CXCursor_CompoundAssignOperator: return read_binary(r, node, cursor);
    case CXCursor_ConditionalOperator: return as(with_children(r, node, cursor), N_CHOICE, "");
    case CXCursor_CStyleCastExpr:
        node->number = 1;
        lengths_read(r, cursor, last_child(cursor));
        return as(adopt(node, node_read(r, last_child(cursor))), N_CAST, "");
    case CXCursor_UnexposedExpr: return read_unexposed(r, node, cursor);
    case CXCursor_CallExpr: return read_call(r, node, cursor);
    case CXCursor_CompoundLiteralExpr: return read_literal(r, node, cursor);
    case CXCursor_InitListExpr: return read_list(r, node, cursor);
    case CXCursor_StmtExpr: return as(with_children(r, node, cursor), N_BLOCK_VALUE, "");
    case CXCursor_GenericSelectionExpr: return hiding_types(r, node, cursor, "_Generic");
    case CXCursor_CompoundStmt: return read_block(r, node, cursor);
    case CXCursor_NullStmt: return nothing(node->spot);
    case CXCursor_DeclStmt: return read_declarations(r, node, cursor);
    case CXCursor_IfStmt: return read_controlled(r, node, cursor, N_IF);
    case CXCursor_ForStmt: return read_for(r, node, cursor);
    case CXCursor_WhileStmt:
    case CXCursor_DoStmt: return read_controlled(r, node, cursor, N_LOOP);
    case CXCursor_SwitchStmt: return read_controlled(r, node, cursor, N_SWITCH);
    case CXCursor_CaseStmt:
    case CXCursor_DefaultStmt: return read_case(r, node, cursor);
    case CXCursor_LabelStmt:
        return as(with_children(r, node, cursor), N_LABEL, string_of(clang_getCursorSpelling(cursor)));
    case CXCursor_GotoStmt: return as(node, N_GOTO, string_of(clang_getCursorSpelling(last_child(cursor))));
    case CXCursor_BreakStmt: return as(node, N_BREAK, "");
    case CXCursor_ContinueStmt: return as(node, N_CONTINUE, "");
    case CXCursor_ReturnStmt: return as(with_children(r, node, cursor), N_RETURN, "");
    case CXCursor_GCCAsmStmt:
    case CXCursor_MSAsmStmt: return as(with_children(r, node, cursor), N_REFUSED, "assembly");
    case CXCursor_IndirectGotoStmt:
    case CXCursor_AddrLabelExpr: return as(with_children(r, node, cursor), N_REFUSED, "a computed goto");
    case CXCursor_UnexposedStmt: /* an attribute on an empty statement is `fallthrough` */
        if (cursor_children(cursor)->len == 1 && last_child(cursor).kind == CXCursor_NullStmt)
            return nothing(node->spot);
        G_GNUC_FALLTHROUGH;
    default:
        return as(with_children(r, node, cursor), N_REFUSED,
                  text("clang's %s", string_of(clang_getCursorKindSpelling(cursor.kind))));
    }
}

/* The model has only the alignment of the type behind a typedef. */
static bool is_realigned(CXType type)
{
    if (type.kind == CXType_Pointer)
        return is_realigned(clang_getPointeeType(type));
    return (type.kind == CXType_Elaborated || type.kind == CXType_Typedef) &&
           clang_Type_getAlignOf(type) != clang_Type_getAlignOf(clang_getCanonicalType(type));
}

Node *node_read(Reader *r, CXCursor cursor)
{
    if (clang_isExpression(cursor.kind) && is_realigned(clang_getCursorType(cursor)))
        r->owner->refusal = "a typedef that changes an alignment";
    const Type *type = clang_isExpression(cursor.kind) ? type_read(clang_getCursorType(cursor)) : type_void();
    Node *node = node_new(N_REFUSED, spot_of(clang_getCursorLocation(cursor)), type);
    if (r->depth == MAX_DEPTH) {
        r->owner->refusal = "code that is nested this deeply";
        r->file->is_cut = true;
        r->owner->differs = true; /* since what it depends on is not known */
        return as(node, N_REFUSED, r->owner->refusal);
    }
    const unsigned first = ++r->count;
    r->depth++;
    node = read_kind(r, node, cursor);
    r->depth--;
    node->first = first;
    node->last = r->count;
    /* libclang gives a parameter that is written as an array that type, and so too what is computed from it. */
    if (node->kind >= N_ADDRESS && node->kind <= N_BLOCK_VALUE)
        node->type = type_decayed(node->type);
    return node;
}
