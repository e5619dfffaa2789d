/* Prints by patterns. In a pattern these characters stand for parts of a term, and the others for themselves:
 *
 *   $  its name                     _  the next child, whatever its precedence
 *   T  its annotation               @  the next child, in parentheses if it is looser than this term
 *   E  that type's element          ^  the next child, in parentheses unless it is tighter than this term
 *   ~  all children, with commas    ?  the next child, a list of variables, each with its type
 *   0, 1, 2  make that child next   B  the next child, indented, between braces
 *   \  the next character itself    U  the next child, in parentheses if it has an infix operator
 *
 * No keyword has a capital or a digit. */
#include <string.h>

#include "checker/syntax/statement.h"

static const char SPECIAL[] = "$TE~012_@^?BU\\\n";

typedef struct {
    Kernel *k;
    Text *out;
    int indent;
} Printer;

/* The layout of a term: that of its operator, unless a part of it is empty. */
static Layout layout_of(const Term *term)
{
    const Term *const *child = term->child;
    if (term_is(term, OP_CONSTRUCT) && !term->count)
        return (Layout){AS_ATOM, "$"};
    if (term_is(term, OP_RELATION) && !child[LEFT]->count && !child[RIGHT]->count)
        return (Layout){AS_ATOM, "$()"};
    if (term_is(term, OP_ROUTINE) && term->count)
        return (Layout){AS_OPEN, "let ~ in $"};
    if (term_is(term, OP_INVOKE) && !child[1]->count)
        return (Layout){AS_OPEN, "^(2_);"};
    if (term_is(term, OP_NEW) && term->count > 1)
        return (Layout){AS_OPEN, "_ := new E[_];"};
    if (term_is(term, OP_IF) && (term_is(child[2], OP_SKIP) || term_is(child[2], OP_IF)))
        return (Layout){AS_OPEN, term_is(child[2], OP_SKIP) ? "if _ B" : "if _ B else _"};
    return operators[term->head.op].text;
}

static bool is_ascending(const Term *term)
{
    return term_is(term, OP_LT) || term_is(term, OP_LE);
}

const char *type_printed(Kernel *k, const Type *type)
{
    static const char *const words[] = {[TYPE_BOOL] = "bool", [TYPE_INT] = "int", [TYPE_REGION] = "rgn"};
    REQUIRE(k, type_is_written(type), "a type of the logic has no source text");
    REQUIRE(k, type->kind != TYPE_TABLE || !name_intern(k, "map")->type,
            "a declaration hides the built-in map");
    if (type->kind == TYPE_TABLE || type->kind == TYPE_ARRAY)
        return FORMAT(k, type->kind == TYPE_TABLE ? "map<%s>" : "%s[]", type_printed(k, type->element));
    return type->name ? type->name->text : words[type->kind];
}

static void print(Printer *p, const char *pattern, const Head *head, Terms children);

/* Prints the pattern for each term, with that term as the only child, and `between` between them. */
static void print_each(Printer *p, const char *pattern, const char *between, Terms terms)
{
    for (size_t i = 0; i < terms.count && terms.items[i]; i++) {
        text_append(p->k, p->out, "%s", i ? between : "");
        print(p, pattern, &terms.items[i]->head, TERMS(terms.items[i]));
    }
}

static void print_operand(Printer *p, const Term *term, Precedence loosest)
{
    const Term *const *child = term->child;
    const Layout layout = layout_of(term);
    REQUIRE(p->k, layout.pattern, "%s has no source text", operators[term->head.op].name);
    /* `a < b && b < c` is what the chain `a < b < c` stands for. */
    const bool is_chain = term_is(term, OP_AND) && is_ascending(child[0]) && is_ascending(child[1]) &&
                          child[0]->child[1] == child[1]->child[0];
    const bool enclosed = (is_chain ? AS_TEST : layout.precedence) < loosest;
    text_append(p->k, p->out, "%s", enclosed ? "(" : "");
    if (is_chain)
        print(p, term_is(child[1], OP_LT) ? "_ < ^" : "_ <= ^", &child[1]->head,
              TERMS(child[0], child[1]->child[1]));
    else
        print(p, layout.pattern, &term->head, term_children(term));
    text_append(p->k, p->out, "%s", enclosed ? ")" : "");
}

/* NOLINTBEGIN(clang-analyzer-core.CallAndMessage): typing gives a term the children that its pattern names */
static void print(Printer *p, const char *pattern, const Head *head, Terms children)
{
    size_t next = 0;
    for (const char *at = pattern; *at; at++) {
        const int literal = (int)strcspn(at, SPECIAL);
        switch (*at) {
        case '$': text_append(p->k, p->out, "%s", head->name->text); break;
        case 'T': text_append(p->k, p->out, "%s", type_printed(p->k, head->annotation)); break;
        case 'E': text_append(p->k, p->out, "%s", type_printed(p->k, head->annotation->element)); break;
        case '~': print_each(p, "_", ", ", children); break;
        case '?': print_each(p, "$: T", ", ", term_children(children.items[next++])); break;
        case '_': print_operand(p, children.items[next++], AS_OPEN); break;
        case 'U': print_operand(p, children.items[next++], AS_PREFIX); break;
        case '\\': text_append(p->k, p->out, "%c", *++at); break;
        case '@':
        case '^':
            print_operand(p, children.items[next++], operators[head->op].text.precedence + (*at == '^'));
            break;
        case '0':
        case '1':
        case '2': next = (size_t)(*at - '0'); break;
        case '\n': text_append(p->k, p->out, "\n%*s", 2 * p->indent, ""); break;
        case 'B':
            print(&(Printer){p->k, p->out, p->indent + 1}, "{\n_", head,
                  (Terms){children.items + next++, 1, 0});
            print(p, "\n}", head, NO_TERMS);
            break;
        default: {
            /* An empty list beside a bar would leave two spaces. */
            const int skip = *at == ' ' && p->out->bytes[p->out->length - 1] == ' ';
            text_append(p->k, p->out, "%.*s", literal - skip, at + skip);
            at += literal - 1;
        }
        }
    }
}
/* NOLINTEND(clang-analyzer-core.CallAndMessage) */

void print_term(Kernel *k, Text *out, const Term *term)
{
    print_operand(&(Printer){k, out, 0}, term, AS_OPEN);
}

/* The start of a declaration. Its children are the parameters and the results, or else the two sides. */
static const char *heading_of(const Declaration *d, const Declaration *previous)
{
    switch (d->kind) {
    case DECLARE_CLASS: return "\nclass $ {";
    case DECLARE_DATATYPE: return "\ndatatype $ =";
    case DECLARE_CONSTRUCTOR: return d->parameters.count ? " $(?)" : " $";
    case DECLARE_GLOBAL: return previous && previous->kind == DECLARE_GLOBAL ? "var $: T" : "\nvar $: T";
    case DECLARE_FUNCTION:
        return d->body && d->type->kind == TYPE_BOOL ? "\npredicate $(?)" : "\nfunction $(?): T";
    case DECLARE_RELATION:
        return d->parameters.count + d->results.count ? "\nrelation $(? | ?)" : "\nrelation $()";
    case DECLARE_AXIOM: return "\naxiom $";
    case DECLARE_PROC: return d->results.count ? "\nproc $(?) returns (?)" : "\nproc $(?)";
    case DECLARE_THEOREM: return "\ntheorem $ (_ | _)";
    default: return "\nhypothesis $ (_ | _)";
    }
}

static void print_effect(Printer *p, const char *keyword, const Term *const lists[2])
{
    FOR_SIDES(side)
        if (lists[side] && (side == LEFT || lists[RIGHT] != lists[LEFT])) {
            text_append(p->k, p->out, "%s", side == LEFT ? keyword : " | ");
            print(p, lists[side]->count ? "_" : "nothing", &lists[side]->head, TERMS(lists[side]));
        }
}

/* Sealing has made sure that a declaration has no part but those of its kind. */
static void print_declaration(Printer *p, const Declaration *d, const Declaration *previous)
{
    Kernel *k = p->k;
    const Term *parameters = term_list(k, OP_LIST, d->parameters),
               *results = term_list(k, OP_LIST, d->results);
    print(p, heading_of(d, previous), &(Head){.name = d->name, .annotation = d->type},
          d->sides[LEFT] ? TERMS(d->sides[LEFT], d->sides[RIGHT]) : TERMS(parameters, results));
    print_each(p, " decreases _", "", TERMS(d->measure));
    print_each(p, "\n  requires _", "", d->clauses.requires);
    print_each(p, "\n  ensures _", "", d->clauses.ensures);
    print_effect(p, "\n  reads ", d->clauses.reads);
    print_effect(p, "\n  writes ", d->clauses.writes);
    text_append(k, p->out, "%s%s", d->clauses.terminates ? "\n  terminates" : "",
                d->clauses.refines ? "\n  refines" : "");
    if (d->clauses.unless)
        text_append(k, p->out, "\n  unless %s faults",
                    (const char *[]){"left", "right", "either"}[d->clauses.unless - 1]);
    if (d->kind == DECLARE_CLASS) {
        print_each(p, " $: T;", "", d->parameters);
        text_append(k, p->out, " }\n");
    } else if (d->kind == DECLARE_PROC && d->body) {
        text_append(k, p->out, declaration_has_clause(d) ? "\n{" : " {");
        print_each(p, "\n  var $: T;", "", d->locals);
        print_each(&(Printer){k, p->out, 1}, "\n_", "", TERMS(d->body));
        text_append(k, p->out, "\n}\n");
    } else if (d->next && d->next->kind == DECLARE_CONSTRUCTOR) {
        text_append(k, p->out, "%s", d->kind == DECLARE_CONSTRUCTOR ? " |" : "");
    } else {
        print_each(p, d->kind == DECLARE_AXIOM ? ": _" : " =\n  _", "", TERMS(d->body));
        text_append(k, p->out, ";\n");
    }
}

void print_statement(Kernel *k, Text *out)
{
    text_append(k, out, "// relcert statement\n");
    for (const Declaration *d = k->declarations, *previous = NULL; d; previous = d, d = d->next)
        print_declaration(&(Printer){k, out, 0}, d, previous);
}
