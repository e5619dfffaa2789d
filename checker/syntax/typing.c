#include <string.h>

#include "checker/syntax/statement.h"

/* The letters that stand for one kind of type, and those kinds. */
static const char letters[] = "bigdtcpes";
static const TypeKind kinds[] = {TYPE_BOOL,    TYPE_INT,       TYPE_REGION, TYPE_DATA,  TYPE_TABLE,
                                 TYPE_COMMAND, TYPE_BIPROGRAM, TYPE_EFFECT, TYPE_SYNTAX};

static TypeKind kind_of(char letter)
{
    return kinds[strchr(letters, letter) - letters];
}

static bool fits(char letter, const Term *term)
{
    switch (letter) {
    case 'x': return true;
    case 'v': return type_is_value(term->type);
    case 'r': return type_is_reference(term->type);
    case 'm': return term->type->kind == TYPE_MAP || term->type->kind == TYPE_CELLS;
    case 'l': return term_is(term, OP_LIST);
    default: return term->type->kind == kind_of(letter);
    }
}

static bool operands_fit(const char *operands, Terms children)
{
    FOR_EACH(child, children) {
        if (!*operands || !fits(*operands, child))
            return false;
        operands += operands[1] != '*';
    }
    return !*operands || operands[1] == '*';
}

static const Declaration *callable(Kernel *k, const Name *name, DeclarationKind kind)
{
    REQUIRE(k, name->callable && name->callable->kind == kind, "%s is not declared for this use", name->text);
    return name->callable;
}

static bool same_sort(const Type *a, const Type *b)
{
    return a->sort == b->sort;
}

static bool same_type(const Type *a, const Type *b)
{
    return a == b;
}

/* Source terms keep their classes, so that a command stores no object of another; core terms need only sorts. */
static void check_arguments(Kernel *k, const Name *name, Terms declared, Terms given,
                            bool (*matches)(const Type *to, const Type *from))
{
    REQUIRE(k, declared.count == given.count, "%s has the wrong number of arguments or results", name->text);
    kernel_spend(k, given.count);
    for (size_t i = 0; i < given.count; i++)
        REQUIRE(k, matches(declared.items[i]->type, given.items[i]->type),
                "an argument or result of %s has the wrong type", name->text);
}

static const Type *common_type(Kernel *k, const Term *a, const Term *b)
{
    REQUIRE(k, a->type->sort == b->type->sort, "two operands have different types");
    if (type_includes(a->type, b->type))
        return a->type;
    return type_includes(b->type, a->type) ? b->type : a->type->sort;
}

static bool is_field_map(Kernel *k, const Name *name, const Type *map)
{
    if (map->kind != TYPE_MAP)
        return false;
    if (name_is(name, "elems"))
        return map->element->kind == TYPE_CELLS && type_of(k, TYPE_ARRAY, map->element->element);
    return name->field && name->field->type == map->element;
}

static bool is_state(Kernel *k, const Head *head)
{
    const Type *type = head->annotation;
    switch (head->number) {
    case STATE_VARIABLE: return type_is_written(type);
    case STATE_FIELD: return is_field_map(k, head->name, type);
    case STATE_ALLOC: return name_is(head->name, "alloc") && type->kind == TYPE_REGION;
    case STATE_REFPERM:
        return name_is(head->name, "refperm") && type->kind == TYPE_MAP &&
               type->element->kind == TYPE_REFERENCE;
    default: return false;
    }
}

static bool is_numeral(const char *text)
{
    return *text && !text[strspn(text, "0123456789")] && (text[0] != '0' || !text[1]);
}

static void check_head(Kernel *k, const Head *head)
{
    const Op op = head->op;
    const unsigned uses = operators[op].uses;
    REQUIRE(k,
            !head->name == !(uses & USES_NAME) && !head->annotation == !(uses & USES_TYPE) &&
                (head->side == LEFT || (head->side == RIGHT && (uses & USES_SIDE))) &&
                (!head->number || (uses & USES_NUMBER)),
            "%s lacks a field that it needs, or has one that it does not use", operators[op].name);
    REQUIRE(k, !head->annotation || type_is_value(head->annotation), "a variable's type has no values");
    REQUIRE(k, k->sealed || !(operators[op].has & HAS_CORE), "%s cannot stand in a statement",
            operators[op].name);
    if (op == OP_NUMBER)
        REQUIRE(k, is_numeral(head->name->text), "a numeral is not canonical");
    if (op == OP_NAME)
        REQUIRE(k, type_is_written(head->annotation), "a variable has a type that cannot be written");
    if (op == OP_STATE || op == OP_ENTRY || op == OP_READS || op == OP_WRITES)
        REQUIRE(k, is_state(k, head), "%s is no part of the state", head->name->text);
    if (op == OP_BOUND || op == OP_ALL || op == OP_SOME)
        REQUIRE(k, head->annotation == head->annotation->sort, "a bound variable's type is not a sort");
    if (op == OP_NARROW || op == OP_WRAP)
        REQUIRE(k, head->annotation->bits, "a conversion needs a range");
    if (op == OP_NARROW || op == OP_QUOT || op == OP_REM) { /* its text would be a call */
        const char *word = op == OP_NARROW ? head->annotation->name->text : op == OP_QUOT ? "quot" : "rem";
        REQUIRE(k, !name_intern(k, word)->callable, "a declaration hides the built-in %s", word);
    }
}

static void check_target(Kernel *k, const Term *target, const Type *value)
{
    REQUIRE(k, term_is(target, OP_NAME) || term_is(target, OP_FIELD) || term_is(target, OP_CELL),
            "only a variable, field or cell can be assigned");
    REQUIRE(k, type_accepts(target->type, value), "an assignment stores a value of the wrong type");
}

static void check_invocation(Kernel *k, const Term *routine, Terms targets, Terms arguments)
{
    REQUIRE(k, term_is(routine, OP_ROUTINE), "only a routine can be called");
    const Declaration *proc = routine->head.name->callable;
    check_arguments(k, proc->name, proc->parameters, arguments, type_accepts);
    REQUIRE(k, !targets.count || targets.count == proc->results.count,
            "a call has the wrong number of targets");
    for (size_t i = 0; i < targets.count; i++) {
        check_target(k, targets.items[i], proc->results.items[i]->type);
        REQUIRE(k, targets.count == 1 || term_is(targets.items[i], OP_NAME),
                "several targets must be variables");
        REQUIRE(k, !terms_contain(k, (Terms){targets.items, i, 0}, targets.items[i]),
                "a call has a target twice");
    }
}

/* What the letters cannot say of commands and contracts. */
static void check_shape(Kernel *k, const Head *head, Terms children)
{
    const Term **child = children.items;
    switch (head->op) {
    case OP_ASSIGN: check_target(k, child[0], child[1]->type); break;
    case OP_NEW:
        check_target(k, child[0], head->annotation);
        REQUIRE(k, head->annotation->tag && children.count == (head->annotation->kind == TYPE_ARRAY ? 2 : 1),
                "`new` needs a class, or an array type and a length");
        break;
    case OP_INVOKE: check_invocation(k, child[0], term_children(child[1]), term_children(child[2])); break;
    case OP_SEQ:
        REQUIRE(k, !term_is(child[0], OP_SEQ) && !term_is(child[0], OP_SKIP) && !term_is(child[1], OP_SKIP),
                "a sequence is not in normal form");
        break;
    case OP_ROUTINE:
        callable(k, head->name, DECLARE_PROC);
        FOR_EACH(link, children)
            REQUIRE(k, term_is(link, OP_LINK), "a routine has something other than links");
        break;
    case OP_CONTRACT:
        REQUIRE(k, head->number < 16 && child[5]->count <= 1,
                "a contract has a wrong mark or several measures");
        break;
    default: break;
    }
}

static const Type *dependent_type(Kernel *k, const Head *head, Terms children)
{
    const Term **child = children.items;
    const Name *name = head->name;
    const Declaration *declaration;
    size_t place;
    switch (head->op) {
    case OP_NULL: return type_basic(k, TYPE_NULL);
    case OP_ITE: return common_type(k, child[1], child[2]);
    case OP_EQ:
    case OP_NE:
    case OP_SAME: common_type(k, child[0], child[1]); return type_basic(k, TYPE_BOOL);
    case OP_OLD:
    case OP_LEFT:
    case OP_RIGHT: return child[0]->type;
    case OP_CONSTRUCT:
    case OP_CALL:
        declaration = callable(k, name, head->op == OP_CALL ? DECLARE_FUNCTION : DECLARE_CONSTRUCTOR);
        check_arguments(k, name, declaration->parameters, children, type_accepts);
        return declaration->type;
    case OP_APPLY:
        declaration = callable(k, name, DECLARE_FUNCTION);
        check_arguments(k, name, declaration->formals, children, same_sort);
        return declaration->type;
    case OP_RELATION:
        declaration = callable(k, name, DECLARE_RELATION);
        check_arguments(k, name, declaration->parameters, term_children(child[LEFT]), type_accepts);
        check_arguments(k, name, declaration->results, term_children(child[RIGHT]), type_accepts);
        return type_basic(k, TYPE_BOOL);
    case OP_SELECT:
        declaration = selector_find(k, child[0]->type, name, &place);
        REQUIRE(k, declaration, "%s is no selector of its datatype", name->text);
        return declaration->parameters.items[place]->type;
    case OP_IS:
        REQUIRE(k, callable(k, name, DECLARE_CONSTRUCTOR)->type == child[0]->type,
                "%s is of another datatype", name->text);
        return type_basic(k, TYPE_BOOL);
    case OP_FIELD:
        declaration = child[0]->type->declaration;
        REQUIRE(k, declaration && names_find(k, declaration->parameters, name), "%s is no field of its class",
                name->text);
        return name->field->type;
    case OP_CELL:
        REQUIRE(k, child[0]->type->kind == TYPE_ARRAY, "only an array has cells");
        return child[0]->type->element;
    case OP_IMAGE:
        REQUIRE(k, name->field || name_is(name, "any") || name_is(name, "elems"), "%s is no field",
                name->text);
        return type_basic(k, TYPE_REGION);
    case OP_VALUES:
        REQUIRE(k, is_field_map(k, name, head->annotation) && head->annotation->sort == child[1]->type->sort,
                "an image has the wrong map");
        return type_basic(k, TYPE_REGION);
    case OP_WITNESS:
        REQUIRE(k, term_is_quantifier(child[0]), "only a quantifier has a witness");
        return child[0]->head.annotation;
    case OP_GET:
    case OP_PUT:
        REQUIRE(k, fits(child[0]->type->kind == TYPE_MAP ? 'r' : 'i', child[1]), "a map has the wrong key");
        if (head->op == OP_GET)
            return child[0]->type->element;
        REQUIRE(k, child[0]->type->element->sort == child[2]->type->sort, "a map has the wrong value");
        return child[0]->type;
    case OP_ZEROS:
        REQUIRE(k, child[0] == term_zero(k, child[0]->type), "a table starts with something other than zero");
        return type_of(k, TYPE_TABLE, child[0]->type);
    case OP_LOOKUP: return child[0]->type->element;
    case OP_UPDATE:
        REQUIRE(k, same_sort(child[0]->type->element, child[2]->type), "a map has the wrong value");
        return child[0]->type;
    case OP_LINK:
        REQUIRE(k, term_is(child[0], OP_ROUTINE) && !child[0]->count, "a link must lead to a plain proc");
        declaration = callable(k, name, DECLARE_PROC);
        check_arguments(k, name, declaration->parameters, child[0]->head.name->callable->parameters,
                        same_type);
        check_arguments(k, name, declaration->results, child[0]->head.name->callable->results, same_type);
        return type_basic(k, TYPE_SYNTAX);
    default: return head->annotation; /* a variable or a conversion */
    }
}

const Type *typing_check(Kernel *k, const Head *head, Terms children)
{
    REQUIRE(k, head->op > 0 && head->op < OP_COUNT, "unknown operator %d", (int)head->op);
    const Operator *info = &operators[head->op];
    check_head(k, head);
    REQUIRE(k, operands_fit(info->operands, children), "%s has the wrong operands", info->name);
    check_shape(k, head, children);
    return info->result == '?' ? dependent_type(k, head, children) : type_basic(k, kind_of(info->result));
}
