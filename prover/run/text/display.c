#include "prover/run/text/display.h"

#include <string.h>

#include "prover/run/opaque/opaque.h"
#include "prover/support/show.h"

enum {
    MAX_SHOWN = 40, /* objects, cells or choices */
    MAX_DIGITS = 200,
    MAX_VALUE_BYTES = 2000,
    LINE_WIDTH = 90
};

static void display_integer(GString *out, Value value)
{
    g_autofree char *digits = integer_text(value);
    const size_t length = strlen(digits);
    if (length > MAX_DIGITS)
        g_string_append_printf(out, "%.20s...(%zu digits)", digits, length - (digits[0] == '-'));
    else
        g_string_append(out, digits);
}

static void display_within(GString *out, const Type *type, Value value, size_t limit)
{
    if (!value_known(value) || out->len > limit) {
        g_string_append(out, "...");
    } else if (type->kind == TYPE_INT) {
        display_integer(out, value);
    } else if (type->kind == TYPE_BOOL) {
        g_string_append(out, value.small ? "true" : "false");
    } else if (type->kind == TYPE_DATA) {
        const Declaration *constructor = data_constructor(type, value);
        g_string_append(out, constructor->name->text);
        for (size_t i = 0; i < constructor->parameters.count; i++) {
            g_string_append(out, i ? ", " : "(");
            display_within(out, constructor->parameters.items[i]->type, data_argument(value, i), limit);
        }
        g_string_append(out, constructor->parameters.count ? ")" : "");
    } else if (type->kind == TYPE_TABLE) {
        const size_t start = g_string_append_c(out, '{')->len;
        for (Value key = UNKNOWN; out->len <= limit && map_next(value, &key);) {
            display_integer(g_string_append(out, out->len > start ? ", " : ""), key);
            display_within(g_string_append(out, ": "), type->element, map_at(value, key), limit);
        }
        if (!value_equal(map_usual(value), ZERO) || out->len > limit)
            display_within(g_string_append(out, out->len > start ? ", else: " : "else: "), type->element,
                           map_usual(value), limit);
        g_string_append_c(out, '}');
    } else if (type->kind == TYPE_REGION) {
        unsigned shown = region_has(value, 0);
        g_string_append(out, shown ? "{null" : "{");
        for (uint32_t object = 0; region_next(value, &object);)
            if (shown++ < MAX_SHOWN)
                g_string_append_printf(out, "%s@%u", shown > 1 ? ", " : "", object);
        g_string_append(out, shown > MAX_SHOWN ? ", ...}" : "}");
    } else if (value.small) {
        g_string_append_printf(out, "@%u", (unsigned)value.small);
    } else {
        g_string_append(out, "null");
    }
}

void display_value(GString *out, const Type *type, Value value)
{
    display_within(out, type, value, out->len + MAX_VALUE_BYTES);
}

typedef struct {
    GString *out;
    const Term *term;
} Printing;

static void print(Kernel *k, void *data)
{
    const Printing *printing = data;
    Text text = {0};
    print_term(k, &text, printing->term);
    g_string_append(printing->out, text.bytes);
}

void display_term(GString *out, Machine *m, const Term *term)
{
    Kernel *k = m->program->kernel;
    const Allocation *mark = k->scratch;
    /* The variable of a `fix` has no source text in the kernel. */
    if (!kernel_try(k, print, &(Printing){out, term}))
        show_term(out, term);
    scratch_release(k, mark);
}

const char *display_side(const Machine *m, Side side)
{
    return !machine_is_relational(m) ? "" : side == LEFT ? "on the left, " : "on the right, ";
}

void display_stop(GString *out, Machine *m, Side side)
{
    const Run *run = &m->run[side];
    if (run->end == RUN_FAULTED)
        g_string_append_printf(out, "%sthis command faults: ", display_side(m, side));
    else if (run->end == RUN_ENDLESS)
        g_string_append_printf(out, "%sthis %s never ends: ", display_side(m, side),
                               run->at->kind == STMT_ATOMIC ? "call" : "loop");
    else
        g_string_append(out, run->end == RUN_MISALIGNED ? "the biprogram loses its alignment: "
                                                        : "the run stops here: ");
    g_string_append(out, run->reason);
    if (run->culprit) {
        g_string_append(out, " (");
        display_term(out, m, run->culprit);
        g_string_append_c(out, ')');
    }
}

static void display_object(GString *out, const Record *record)
{
    show_type(out, record->type);
    g_string_append_c(out, '{');
    for (uint32_t slot = 0; slot < record->count; slot++) {
        g_string_append(out, slot ? ", " : "");
        if (record->names) {
            g_string_append_printf(out, "%s: ", record->names[slot]->head.name->text);
        } else if (slot == MAX_SHOWN) {
            g_string_append_printf(out, "...(%u cells)", record->count);
            break;
        }
        display_value(out, slot_type(record, slot), record->slots[slot]);
    }
    g_string_append_c(out, '}');
}

/* Appends to the line that began at `*line`, or to a new one if that is full. */
static void display_variables(GString *out, const Record *record, size_t from, size_t to, size_t *line,
                              int indent)
{
    for (size_t slot = from; slot < to; slot++) {
        if (out->len - *line > LINE_WIDTH) {
            g_string_append_printf(out, ",\n%*s", indent, "");
            *line = out->len;
        }
        g_string_append_printf(out, "%s%s = ", out->len > *line ? ", " : "",
                               record->names[slot]->head.name->text);
        display_value(out, record->names[slot]->type, record->slots[slot]);
    }
}

static void display_state(GString *out, const Machine *m, Side side, bool last)
{
    const Run *run = &m->run[side];
    const State *state = last ? run->now : run->first;
    const char *label = !machine_is_relational(m) ? "    " : side == LEFT ? "    left:  " : "    right: ";
    const int indent = (int)strlen(label);
    size_t parameters = state->proc->parameters.count, line = g_string_append(out, label)->len;
    /* Where a run stopped, its locals say how far it got. */
    const size_t end = !last                   ? parameters
                       : run->end == RUN_ENDED ? parameters + state->proc->results.count
                                               : state->frame.count;
    display_variables(out, &state->frame, 0, end, &line, indent);
    uint32_t slot;
    for (const Declaration *d = NULL; next_declaration(m, DECLARE_GLOBAL, &d);)
        if (record_find(&state->records[GLOBALS], d->name, UINT32_MAX, &slot))
            display_variables(out, &state->records[GLOBALS], slot, slot + 1, &line, indent);
    g_string_append(out, out->len == line ? "no variables\n" : "\n");
    for (uint32_t id = 1; id < state->count && id <= MAX_SHOWN; id++) {
        g_string_append_printf(out, "%*s@%u = ", indent, "", id);
        display_object(out, &state->records[id]);
        g_string_append(out, id < run->first->count ? "\n" : " (new)\n");
    }
    if (state->count > MAX_SHOWN + 1)
        g_string_append_printf(out, "%*sand %u more objects\n", indent, "", state->count - MAX_SHOWN - 1);
    if (last && run->end != RUN_ENDED)
        g_string_append_printf(out, "%*s(%s here)\n", indent, "",
                               run->end == RUN_FAULTED   ? "faulted"
                               : run->end == RUN_ENDLESS ? "keeps coming back"
                                                         : "stopped");
}

void display_refperm(GString *out, const State *left, const char *title)
{
    unsigned shown = 0;
    g_string_append_printf(out, "  %s:", title);
    for (uint32_t id = 1; id < left->count; id++)
        if (left->records[id].partner && shown++ < MAX_SHOWN)
            g_string_append_printf(out, "%s @%u =:= @%u", shown > 1 ? "," : "", id,
                                   left->records[id].partner);
    g_string_append(out, shown == 0 ? " empty\n" : shown > MAX_SHOWN ? ", ...\n" : "\n");
}

static void display_states(GString *out, const Machine *m, bool last)
{
    g_string_append_printf(out, "  %s state%s:\n", last ? "last" : "first",
                           machine_is_relational(m) ? "s" : "");
    FOR_SIDES_OF(side, machine_sides(m))
        display_state(out, m, side, last);
}

void display_first_states(GString *out, const Machine *m)
{
    display_states(out, m, false);
    if (machine_is_relational(m))
        display_refperm(out, m->run[LEFT].first, "refperm");
}

void display_last_states(GString *out, const Machine *m)
{
    display_states(out, m, true);
}

/* The operator's own pattern, with values for the operands. */
static char *choice_text(const Choice *choice)
{
    const Term *use = choice->use;
    GString *text = g_string_new(NULL);
    size_t shown = 0;
    for (const char *at = operators[use->head.op].text.pattern; *at; at++) {
        const size_t first = shown, end = *at == '~' ? use->count : shown + (strchr("@^_U", *at) != NULL);
        for (; shown < end; shown++)
            display_value(g_string_append(text, shown > first ? ", " : ""), use->child[shown]->type,
                          choice->arguments[shown]);
        if (*at == '$')
            g_string_append(text, use->head.name->text);
        else if (!strchr("@^_U~", *at))
            g_string_append_c(text, *at);
    }
    display_value(g_string_append(text, " = "), use->type, choice->result);
    return g_string_free(text, FALSE);
}

static char *call_text(const Machine *m, const Call *call)
{
    GString *text = g_string_new(display_side(m, call->side));
    const Record *frame = &call->exit->frame;
    const size_t parameters = call->proc->parameters.count;
    g_string_append_printf(text, "%s(", call->proc->name->text);
    for (size_t slot = 0; slot < frame->count; slot++) {
        g_string_append(text, slot == parameters ? ") returns " : slot ? ", " : "");
        display_value(text, frame->names[slot]->type, frame->slots[slot]);
    }
    g_string_append(text, parameters == frame->count ? ") returns" : "");
    return g_string_free(text, FALSE);
}

static int compare_texts(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

bool display_choices(GString *out, const Machine *m)
{
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    for (const Choice *choice = m->choices; choice; choice = choice->next)
        g_ptr_array_add(lines, choice_text(choice));
    g_ptr_array_sort(lines, compare_texts);
    const guint choices = lines->len;
    for (const Call *call = m->calls; call; call = call->next)
        if (!call->implied)
            g_ptr_array_insert(lines, (gint)choices, call_text(m, call));

    g_string_append(out, lines->len ? "  where:\n" : "");
    for (guint i = 0; i < lines->len && i < MAX_SHOWN; i++)
        g_string_append_printf(out, "    %s\n", (const char *)g_ptr_array_index(lines, i));
    if (lines->len > MAX_SHOWN)
        g_string_append_printf(out, "    and %u more\n", lines->len - MAX_SHOWN);
    return lines->len > 0;
}

static void display_input(GString *out, GString *input)
{
    g_string_replace(input, " ", "", 0);
    g_autofree char *quoted = strpbrk(input->str, "'{([") ? g_shell_quote(input->str) : g_strdup(input->str);
    g_string_append_printf(out, " %s", quoted);
}

void display_inputs(GString *out, const Machine *m)
{
    g_autoptr(GString) input = g_string_new(NULL);
    FOR_SIDES_OF(side, machine_sides(m)) {
        State *state = m->run[side].first;
        const char *prefix = !machine_is_relational(m) ? "" : side == LEFT ? "left." : "right.";
        for (Location at = NO_LOCATION; state_next_input(state, &at);) {
            if (!is_variable(at) || value_equal(*state_slot(state, at), ZERO))
                continue;
            const Term *name = state_record(state, at.record)->names[at.slot];
            g_string_printf(input, "%s%s=", prefix, name->head.name->text);
            display_value(input, name->type, *state_slot(state, at));
            display_input(out, input);
        }
        for (uint32_t id = 1; id < state->count; id++) {
            g_string_printf(input, "%s@%u=", prefix, id);
            display_object(input, &state->records[id]);
            display_input(out, input);
        }
    }
    for (uint32_t id = 1; id < m->run[LEFT].first->count; id++)
        if (m->run[LEFT].first->records[id].partner)
            g_string_append_printf(out, " @%u=:=@%u", id, m->run[LEFT].first->records[id].partner);
}
