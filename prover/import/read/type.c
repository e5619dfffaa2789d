/* C's types, with the sizes and offsets that clang gives them. */
#include "prover/import/read/reader.h"

enum { POINTER_BYTES = 8 };

const Type *type_void(void)
{
    static const Type type = {T_VOID, "void", "void", .size = 1, .align = 1};
    return &type;
}

const Type *type_bool(void)
{
    static const Type type = {T_BOOL, "_Bool", "bool", .size = 1, .align = 1};
    return &type;
}

const Type *type_integer(int64_t size, bool is_signed)
{
    static const char *const names[][2] = {[1] = {"unsigned char", "signed char"},
                                           [2] = {"unsigned short", "short"},
                                           [4] = {"unsigned", "int"},
                                           [8] = {"unsigned long", "long"}};
    return NEW(Type, T_INTEGER, names[size][is_signed], text("%c%d", is_signed ? 'i' : 'u', (int)size * 8),
               size, size, .is_signed = is_signed);
}

const Type *type_pointer(const Type *element)
{
    return NEW(Type, T_POINTER, "pointer", "pointer", POINTER_BYTES, POINTER_BYTES, .element = element);
}

const Type *type_decayed(const Type *type)
{
    return type->kind == T_ARRAY ? type_pointer(type->element) : type;
}

bool type_is_scalar(const Type *type)
{
    return type->kind >= T_BOOL && type->kind <= T_POINTER;
}

const Type *type_innermost(const Type *type)
{
    return type->kind == T_ARRAY ? type_innermost(type->element) : type;
}

static Type refused(const char *construct, int64_t size)
{
    return (Type){T_REFUSED, construct, text("%s of %s", construct, decimal(size)), size, .align = 1};
}

static enum CXVisitorResult add_field(CXCursor cursor, CXClientData data)
{
    Type *type = data;
    const char *name = string_of(clang_getCursorSpelling(cursor));
    const int64_t bits = clang_Cursor_getOffsetOfField(cursor);
    Field *field = NEW(Field, *name && !strchr(name, ' ') ? name : decimal(type->fields->len),
                       type_read(clang_getCursorType(cursor)), bits / 8);
    if (clang_Cursor_isBitField(cursor)) {
        Type *bit_field = NEW(Type, 0);
        *bit_field = refused("a bit-field", 0);
        bit_field->layout =
            text("%s at %s:%d", field->type->layout, decimal(bits), clang_getFieldDeclBitWidth(cursor));
        field->type = bit_field;
    }
    list_add(type->fields, field);
    return CXVisit_Continue;
}

/* A union keeps its fields too, so that its layout is compared between versions. */
static void read_record(Type *type, CXType from)
{
    const CXCursor declaration = clang_getTypeDeclaration(from);
    const char *tag = string_of(clang_getTypeSpelling(clang_getUnqualifiedType(from)));
    const bool is_union = declaration.kind == CXCursor_UnionDecl;
    type->kind = is_union ? T_REFUSED : T_STRUCT;
    type->name = is_union ? "a union" : strchr(tag, '(') ? "struct" : tag;
    type->fields = list_new();
    clang_Type_visitFields(from, add_field, type);
}

/* It never follows a pointer, so it ends although a struct may point to its own kind. */
static const char *layout_of(const Type *type)
{
    if (type->kind == T_ARRAY)
        return text("%s[%s]", layout_of(type->element), decimal(type->length));
    if (!type->fields || type->layout)
        return type->layout;
    GPtrArray *parts = list_new();
    EACH(const Field, field, type->fields)
        list_add(parts, text("%s %s", decimal(field->offset), layout_of(field->type)));
    return text("{%s %s}", decimal(type->size),
                g_compute_checksum_for_string(G_CHECKSUM_SHA256, joined(parts, ", "), -1));
}

static void read_unqualified(Type *type, CXType from, GPtrArray *pointers)
{
    switch (from.kind) {
    case CXType_Void: *type = *type_void(); break;
    case CXType_Bool: *type = *type_bool(); break;
    case CXType_Char_U:
    case CXType_Char_S:
        *type = *type_integer(1, from.kind == CXType_Char_S);
        type->name = "char";
        break;
    case CXType_UChar:
    case CXType_UShort:
    case CXType_UInt:
    case CXType_ULong:
    case CXType_ULongLong: *type = *type_integer(type->size, false); break;
    case CXType_SChar:
    case CXType_Short:
    case CXType_Int:
    case CXType_Long:
    case CXType_LongLong: *type = *type_integer(type->size, true); break;
    case CXType_Float: *type = (Type){T_FLOAT, "float", "f32", .size = 4, .align = 4}; break;
    case CXType_Double: *type = (Type){T_FLOAT, "double", "f64", .size = 8, .align = 8}; break;
    case CXType_Enum: *type = *type_read(clang_getEnumDeclIntegerType(clang_getTypeDeclaration(from))); break;
    case CXType_Record: read_record(type, from); break;
    case CXType_Pointer: {
        const CXType target = clang_getPointeeType(from);
        const bool is_code = target.kind == CXType_FunctionProto || target.kind == CXType_FunctionNoProto;
        *type = is_code ? refused("a function pointer", POINTER_BYTES) : *type_pointer(NULL);
        if (!is_code) {
            list_add(pointers, type);
            list_add(pointers, keep_copy(&target, sizeof target));
        }
        break;
    }
    case CXType_ConstantArray:
    case CXType_IncompleteArray:
    case CXType_VariableArray:
        type->kind = T_ARRAY;
        type->name = "array";
        type->element = type_read(clang_getArrayElementType(from));
        type->length = clang_getArraySize(from);
        type->size = type->length < 0 || type->element->size < 0 ? -1 : type->size;
        break;
    case CXType_FunctionProto:
    case CXType_FunctionNoProto: *type = refused("a function pointer", -1); break;
    case CXType_Atomic: *type = refused("an atomic type", type->size); break;
    default: *type = refused(text("the type %s", string_of(clang_getTypeSpelling(from))), type->size);
    }
}

/* clang keeps an array's qualifiers on the array. Here they are on its elements too. */
static void qualify(Type *type, bool is_const, bool is_volatile)
{
    type->is_const = is_const;
    if (type->kind == T_ARRAY) {
        Type *element = keep_copy(type->element, sizeof(Type));
        qualify(element, is_const, is_volatile);
        type->element = element;
    } else if (is_volatile) {
        type->kind = T_REFUSED;
        type->name = "volatile";
        type->layout = text("volatile %s", type->layout);
    }
}

/* What pointers point to is read last, when every type that holds them is complete. */
const Type *type_read(CXType from)
{
    static GHashTable *known;
    static GPtrArray *pointers; /* each is followed by the CXType of its target */
    static unsigned depth;
    if (!known) {
        known = g_hash_table_new(NULL, NULL);
        pointers = list_new();
    }
    from = clang_getCanonicalType(from);
    Type *type = g_hash_table_lookup(known, from.data[0]);
    if (type || from.kind == CXType_Invalid)
        return type ? type : type_void();
    const bool has_size = from.kind != CXType_Unexposed && from.kind != CXType_Void;
    type = NEW(Type, .size = has_size ? clang_Type_getSizeOf(from) : -1,
               .align = has_size ? MAX(clang_Type_getAlignOf(from), 1) : 1);
    g_hash_table_insert(known, from.data[0], type);
    depth++;
    read_unqualified(type, from, pointers);
    type->layout = layout_of(type);
    const bool is_pointer_cell = type->kind == T_ARRAY && type_innermost(type)->kind == T_POINTER;
    qualify(type, clang_isConstQualifiedType(from), clang_isVolatileQualifiedType(from));
    type->is_restrict = clang_isRestrictQualifiedType(from);
    if (is_pointer_cell) { /* qualify has copied the pointer type, which may still lack its target */
        CXType cell = from;
        while (cell.kind != CXType_Pointer)
            cell = clang_getArrayElementType(cell);
        cell = clang_getPointeeType(cell);
        list_add(pointers, type_innermost(type));
        list_add(pointers, keep_copy(&cell, sizeof cell));
    }
    while (depth == 1 && pointers->len) {
        const CXType *pointee = g_ptr_array_remove_index(pointers, pointers->len - 1);
        Type *pointer = g_ptr_array_remove_index(pointers, pointers->len - 1);
        pointer->element = type_read(*pointee);
    }
    depth--;
    return type;
}
