#include "checker/syntax/print.h"

#include <string.h>

/* How tightly a form binds, loosest first. An OPEN form extends as far right as it can. */
typedef enum { OPEN, IFF, IMPLIES, OR, AND, COMPARISON, SUM, PRODUCT, PREFIX, POSTFIX, ATOM } Level;

/* In a pattern, these characters stand for parts of the term, and the others for themselves:
 *   $  its name                       _  the next child, whatever its level
 *   ?  the next child, as binders     @  the next child, in parentheses if it is looser than this form
 *   ~  all children, with commas      ^  the next child, in parentheses unless it is tighter than this form */
typedef struct {
    Level level;
    const char *pattern;
} Form;
static const char PLACEHOLDERS[] = "$?~_@^";

static const Form forms[OP_COUNT] = {
    [OP_FORALL] = {OPEN, "forall ? :: _"},
    [OP_EXISTS] = {OPEN, "exists ? :: _"},
    [OP_FORALL_PAIR] = {OPEN, "forall ? | ? :: _"},
    [OP_EXISTS_PAIR] = {OPEN, "exists ? | ? :: _"},
    [OP_ITE] = {OPEN, "if ^ then ^ else _"},
    [OP_IFF] = {IFF, "^ <==> ^"},
    [OP_IMPLIES] = {IMPLIES, "^ ==> @"},
    [OP_OR] = {OR, "@ || ^"},
    [OP_AND] = {AND, "@ && ^"},
    [OP_EQ] = {COMPARISON, "^ == ^"},
    [OP_NE] = {COMPARISON, "^ != ^"},
    [OP_LT] = {COMPARISON, "^ < ^"},
    [OP_LE] = {COMPARISON, "^ <= ^"},
    [OP_GT] = {COMPARISON, "^ > ^"},
    [OP_GE] = {COMPARISON, "^ >= ^"},
    [OP_IN] = {COMPARISON, "^ in ^"},
    [OP_NOT_IN] = {COMPARISON, "^ !in ^"},
    [OP_SUBSET] = {COMPARISON, "^ <= ^"},
    [OP_DISJOINT] = {COMPARISON, "^ # ^"},
    [OP_SAME] = {COMPARISON, "^ =:= ^"},
    [OP_ADD] = {SUM, "@ + ^"},
    [OP_SUB] = {SUM, "@ - ^"},
    [OP_UNION] = {SUM, "@ + ^"},
    [OP_DIFFERENCE] = {SUM, "@ - ^"},
    [OP_MUL] = {PRODUCT, "@ * ^"},
    [OP_DIV] = {PRODUCT, "@ / ^"},
    [OP_MOD] = {PRODUCT, "@ % ^"},
    [OP_INTERSECTION] = {PRODUCT, "@ * ^"},
    [OP_NOT] = {PREFIX, "!@"},
    [OP_NEG] = {PREFIX, "-^"},
    [OP_FIELD] = {POSTFIX, "@.$"},
    [OP_SELECT] = {POSTFIX, "@.$"},
    [OP_LENGTH] = {POSTFIX, "@.length"},
    [OP_CELL] = {POSTFIX, "@[_]"},
    [OP_IMAGE] = {POSTFIX, "@`$"},
    [OP_IS] = {POSTFIX, "@ is $"},
    [OP_NUMBER] = {ATOM, "$"},
    [OP_NAME] = {ATOM, "$"},
    [OP_LOGICAL] = {ATOM, "$"},
    [OP_TRUE] = {ATOM, "true"},
    [OP_FALSE] = {ATOM, "false"},
    [OP_NULL] = {ATOM, "null"},
    [OP_ALLOC] = {ATOM, "alloc"},
    [OP_SET] = {ATOM, "{~}"},
    [OP_CALL] = {ATOM, "$(~)"},
    [OP_CONSTRUCT] = {ATOM, "$(~)"},
    [OP_RELATION] = {ATOM, "$(_ | _)"},
    [OP_OLD] = {ATOM, "old(_)"},
    [OP_LEFT] = {ATOM, "left(_)"},
    [OP_RIGHT] = {ATOM, "right(_)"},
    [OP_BOTH] = {ATOM, "both(_)"},
    [OP_LATER] = {ATOM, "later(_)"},
    [OP_AGREE] = {ATOM, "agree(~)"},
    [OP_LIST] = {ATOM, "~"},
    [OP_ROUTINE] = {ATOM, "$"},
    [OP_LINK] = {ATOM, "$ = _"},
};

/* The form of a term: that of its operator, unless the operator's lists are empty. */
static Form form_of(const Term *term)
{
    if (term_is(term, OP_CONSTRUCT) && term->count == 0)
        return (Form){ATOM, "$"};
    if (term_is(term, OP_RELATION) && term->child[0]->count + term->child[1]->count == 0)
        return (Form){ATOM, "$()"};
    if (term_is(term, OP_ROUTINE) && term->count > 0)
        return (Form){OPEN, "let ~ in $"};
    return forms[term->head.op];
}

/* Whether the term is `a < b && b < c`, with < or <=, which is what the chain `a < b < c` stands for. */
static bool is_chain(const Term *term)
{
    if (!term_is(term, OP_AND))
        return false;
    const Term *first = term->child[0], *second = term->child[1];
    return (term_is(first, OP_LT) || term_is(first, OP_LE)) &&
           (term_is(second, OP_LT) || term_is(second, OP_LE)) && first->child[1] == second->child[0];
}

void print_type(Kernel *k, Text *out, const Type *type)
{
    static const char *const basic[] = {[TYPE_BOOL] = "bool", [TYPE_INT] = "int", [TYPE_REGION] = "rgn"};
    REQUIRE(k, type_is_written(type), "a type of the logic has no source text");
    if (type->kind == TYPE_ARRAY) {
        print_type(k, out, type->element);
        text_append(k, out, "[]");
    } else {
        text_append(k, out, "%s", type->name ? type->name->text : basic[type->kind]);
    }
}

/* Each name with its type, between `before` and `after`, and `separator` from one to the next. */
static void print_binders(Kernel *k, Text *out, Terms names, const char *before, const char *separator,
                          const char *after)
{
    for (size_t i = 0; i < names.count; i++) {
        kernel_spend(k, 1);
        text_append(k, out, "%s%s: ", i == 0 ? before : separator, names.items[i]->head.name->text);
        print_type(k, out, names.items[i]->type);
    }
    if (names.count > 0)
        text_append(k, out, "%s", after);
}

static void print_operand(Kernel *k, Text *out, const Term *term, Level loosest);

static void print_form(Kernel *k, Text *out, const Term *term, Form form)
{
    const Term *const *next = term->child;
    for (const char *at = form.pattern; *at;) {
        size_t literal = strcspn(at, PLACEHOLDERS);
        if (literal > 0) {
            /* An empty list beside a bar would leave two spaces. */
            int skip = *at == ' ' && out->bytes[out->length - 1] == ' ';
            text_append(k, out, "%.*s", (int)literal - skip, at + skip);
            at += literal;
            continue;
        }
        switch (*at++) {
        case '$': text_append(k, out, "%s", term->head.name->text); break;
        case '?': print_binders(k, out, term_children(*next++), "", ", ", ""); break;
        case '_': print_operand(k, out, *next++, OPEN); break;
        case '@': print_operand(k, out, *next++, form.level); break;
        case '^': print_operand(k, out, *next++, form.level + 1); break;
        default:
            for (size_t i = 0; i < term->count; i++) {
                text_append(k, out, "%s", i == 0 ? "" : ", ");
                print_operand(k, out, term->child[i], OPEN);
            }
        }
    }
}

static void print_operand(Kernel *k, Text *out, const Term *term, Level loosest)
{
    kernel_spend(k, 1);
    Form form = form_of(term);
    REQUIRE(k, form.pattern, "%s is not an operator of source expressions", operators[term->head.op].name);
    bool chain = is_chain(term), enclosed = (chain ? COMPARISON : form.level) < loosest;
    if (enclosed)
        text_append(k, out, "(");
    if (chain) {
        print_operand(k, out, term->child[0], COMPARISON);
        text_append(k, out, term_is(term->child[1], OP_LT) ? " < " : " <= ");
        print_operand(k, out, term->child[1]->child[1], SUM);
    } else {
        print_form(k, out, term, form);
    }
    if (enclosed)
        text_append(k, out, ")");
}

void print_expression(Kernel *k, Text *out, const Term *expression)
{
    print_operand(k, out, expression, OPEN);
}

/* Prints `before` and the expression, or nothing if there is no expression. */
static void print_after(Kernel *k, Text *out, const char *before, const Term *expression)
{
    if (expression) {
        text_append(k, out, "%s", before);
        print_expression(k, out, expression);
    }
}

/* From the opening brace to the closing one. */
static void print_block(Kernel *k, Text *out, const Term *body, unsigned indent)
{
    text_append(k, out, " {\n");
    print_command(k, out, body, indent + 1);
    text_append(k, out, "%*s}", (int)(2 * indent), "");
}

static void print_conditional(Kernel *k, Text *out, const Term *command, unsigned indent)
{
    for (const char *word = "if "; term_is(command, OP_IF); command = command->child[2], word = " else if ") {
        print_after(k, out, word, command->child[0]);
        print_block(k, out, command->child[1], indent);
    }
    if (!term_is(command, OP_SKIP)) {
        text_append(k, out, " else");
        print_block(k, out, command, indent);
    }
}

/* Without its semicolon. */
static void print_atomic(Kernel *k, Text *out, const Term *command)
{
    const Term *const *child = command->child;
    switch (command->head.op) {
    case OP_SKIP: text_append(k, out, "skip"); break;
    case OP_ASSIGN: print_form(k, out, command, (Form){ATOM, "_ := _"}); break;
    case OP_NEW:
        print_form(k, out, command, (Form){ATOM, "_ := new "});
        print_type(k, out,
                   command->count == 1 ? command->head.annotation : command->head.annotation->element);
        if (command->count > 1) {
            print_after(k, out, "[", child[1]);
            text_append(k, out, "]");
        }
        break;
    case OP_INVOKE:
        print_expression(k, out, child[1]);
        text_append(k, out, "%s", child[1]->count > 0 ? " := " : "");
        print_operand(k, out, child[0], ATOM);
        print_after(k, out, "(", child[2]);
        text_append(k, out, ")");
        break;
    default: print_expression(k, out, command); /* a routine, which only a derivation runs as a command */
    }
}

void print_command(Kernel *k, Text *out, const Term *command, unsigned indent)
{
    kernel_spend(k, 1);
    for (; term_is(command, OP_SEQ); command = command->child[1])
        print_command(k, out, command->child[0], indent);
    text_append(k, out, "%*s", (int)(2 * indent), "");
    if (term_is(command, OP_IF)) {
        print_conditional(k, out, command, indent);
    } else if (term_is(command, OP_WHILE)) {
        print_after(k, out, "while ", command->child[0]);
        print_block(k, out, command->child[1], indent);
    } else if (term_is(command, OP_BLOCK)) { /* only in a derivation */
        print_form(k, out, command, (Form){ATOM, "var ? in"});
        print_block(k, out, command->child[1], indent);
    } else {
        print_atomic(k, out, command);
        text_append(k, out, ";");
    }
    text_append(k, out, "\n");
}

static void print_effect(Kernel *k, Text *out, const char *keyword, const Term *const lists[2])
{
    FOR_SIDES(side) {
        if (lists[side] && (side == LEFT || lists[RIGHT] != lists[LEFT])) {
            print_after(k, out, side == LEFT ? keyword : " | ", lists[side]);
            text_append(k, out, "%s", lists[side]->count == 0 ? "nothing" : "");
        }
    }
}

/* Each on a new line. Returns whether there was one. */
static bool print_clauses(Kernel *k, Text *out, const Clauses *clauses)
{
    size_t start = out->length;
    FOR_EACH(formula, clauses->requires)
        print_after(k, out, "\n  requires ", formula);
    FOR_EACH(formula, clauses->ensures)
        print_after(k, out, "\n  ensures ", formula);
    print_effect(k, out, "\n  reads ", clauses->reads);
    print_effect(k, out, "\n  writes ", clauses->writes);
    text_append(k, out, "%s", clauses->terminates ? "\n  terminates" : "");
    return out->length > start;
}

static void print_signature(Kernel *k, Text *out, const char *keyword, const Declaration *d)
{
    text_append(k, out, "%s %s(", keyword, d->name->text);
    print_binders(k, out, d->parameters, "", ", ", "");
    if (d->kind == DECLARE_RELATION && d->parameters.count + d->results.count > 0) {
        text_append(k, out, " | ");
        print_binders(k, out, d->results, "", ", ", "");
    }
    text_append(k, out, ")");
}

static void print_function(Kernel *k, Text *out, const Declaration *d)
{
    bool predicate = d->body && d->type->kind == TYPE_BOOL;
    print_signature(k, out, predicate ? "predicate" : "function", d);
    if (!predicate) {
        text_append(k, out, ": ");
        print_type(k, out, d->type);
    }
    print_after(k, out, " decreases ", d->measure);
    print_after(k, out, " =\n  ", d->body);
    text_append(k, out, ";\n");
}

static void print_proc(Kernel *k, Text *out, const Declaration *d)
{
    print_signature(k, out, "proc", d);
    print_binders(k, out, d->results, " returns (", ", ", ")");
    bool has_clauses = print_clauses(k, out, &d->clauses);
    if (!d->body) {
        text_append(k, out, ";\n");
        return;
    }
    text_append(k, out, has_clauses ? "\n{\n" : " {\n");
    print_binders(k, out, d->locals, "  var ", ";\n  var ", ";\n");
    print_command(k, out, d->body, 1);
    text_append(k, out, "}\n");
}

static void print_declaration(Kernel *k, Text *out, const Declaration *d)
{
    const char *name = d->name->text;
    switch (d->kind) {
    case DECLARE_CLASS:
        text_append(k, out, "class %s {", name);
        print_binders(k, out, d->parameters, " ", "; ", ";");
        text_append(k, out, " }\n");
        return;
    case DECLARE_FUNCTION: print_function(k, out, d); return;
    case DECLARE_PROC: print_proc(k, out, d); return;
    case DECLARE_CONSTRUCTOR: return; /* printed with its datatype */
    case DECLARE_DATATYPE:
        text_append(k, out, "datatype %s", name);
        for (const Declaration *c = constructor_after(d->type, NULL); c; c = constructor_after(d->type, c)) {
            text_append(k, out, " %s %s", c == d->next ? "=" : "|", c->name->text);
            print_binders(k, out, c->parameters, "(", ", ", ")");
        }
        break;
    case DECLARE_GLOBAL:
        text_append(k, out, "var %s: ", name);
        print_type(k, out, d->type);
        break;
    case DECLARE_RELATION:
        print_signature(k, out, "relation", d);
        print_after(k, out, " =\n  ", d->body);
        break;
    case DECLARE_AXIOM:
        text_append(k, out, "axiom %s", name);
        print_after(k, out, ": ", d->body);
        break;
    case DECLARE_THEOREM:
    case DECLARE_HYPOTHESIS:
        text_append(k, out, "%s %s", d->kind == DECLARE_THEOREM ? "theorem" : "hypothesis", name);
        print_after(k, out, " (", d->sides[LEFT]);
        print_after(k, out, " | ", d->sides[RIGHT]);
        text_append(k, out, ")");
        print_clauses(k, out, &d->clauses);
        break;
    }
    text_append(k, out, ";\n");
}

void print_statement(Kernel *k, Text *out)
{
    text_append(k, out, "// relcert statement\n");
    const Declaration *previous = NULL;
    for (const Declaration *d = k->declarations; d; previous = d, d = d->next) {
        kernel_spend(k, 1);
        bool next_global = previous && previous->kind == DECLARE_GLOBAL && d->kind == DECLARE_GLOBAL;
        if (!next_global && d->kind != DECLARE_CONSTRUCTOR)
            text_append(k, out, "\n");
        print_declaration(k, out, d);
    }
}
