/* A counterexample in C's terms. */
#include "prover/c/scene.h"

enum { MAX_SHOWN = 40, MAX_CALLS_SHOWN = 8 };

const char *wide_text(Scene *scene, Wide number)
{
    return scene_text(scene, "%s%" G_GUINT64_FORMAT, number < 0 ? "-" : "",
                      (uint64_t)(number < 0 ? -number : number));
}

static const char *float_text(Scene *scene, double real, bool is_single)
{
    const char *text = isnan(real) ? "NAN" : real < 0 ? "-INFINITY" : "INFINITY";
    for (int digits = 1; isfinite(real) && digits <= 17; digits++) {
        text = scene_text(scene, "%.*g", digits, real);
        const double back = g_ascii_strtod(text, NULL);
        if ((is_single ? (float)back : back) == real &&
            (!strchr(text, 'e') || fabs(real) < 1 || fabs(real) >= 1e15))
            break;
    }
    return isfinite(real) && !strpbrk(text, ".e") ? scene_text(scene, "%s.0", text) : text;
}

static const char *thing_name(const Thing *thing)
{
    return !thing->item ? thing->name : thing->item->text ? thing->item->text : "a string literal";
}

static const char *pointer_text(Scene *scene, const Item *type, Scalar value)
{
    const Thing *thing = thing_at(scene, value.it);
    if (value.it == 0)
        return value.at ? "a wild pointer" : "NULL";
    const char *name = thing ? thing_name(thing)
                       : value.it >= MALLOC_BLOCKS && value.it < EXTERNAL_BLOCKS
                           ? scene_text(scene, "allocated%d", (int)(value.it - MALLOC_BLOCKS + 1))
                       : value.it >= EXTERNAL_BLOCKS && value.it < FIRST_LOCAL_BLOCK
                           ? "an external object"
                           : "the address of a local";
    if (thing && thing->item && thing->block < 0 && !thing->item->text)
        name = thing->item->rel;
    if (thing && !thing->item && value.at % thing->type->size == 0 &&
        (type->type->kind == C_VOID || type->type->size == thing->type->size))
        return value.at ? scene_text(scene, "%s + %s", name, wide_text(scene, value.at / thing->type->size))
                        : name;
    EACH(const Cell, cell, scene->cells)
        if (cell->thing == thing && cell->offset == value.at && type->type->kind != C_STRUCT)
            return scene_text(scene, "&%s", cell->path);
    name = thing && thing->item && thing->block > 0 ? scene_text(scene, "&%s", name) : name;
    return value.at ? scene_text(scene, "%s + %s bytes", name, wide_text(scene, value.at)) : name;
}

const char *scalar_text(Scene *scene, const Item *type, Scalar value)
{
    if (type->kind == C_POINTER)
        return pointer_text(scene, type, value);
    if (type->kind == C_FLOAT)
        return float_text(scene, real_decode((int64_t)value.it, type->size == 4), type->size == 4);
    if (g_str_equal(type->text, "char") && value.it >= ' ' && value.it < 0x7F &&
        !strchr("'\\", (int)value.it))
        return scene_text(scene, "'%c'", (int)value.it);
    return wide_text(scene, value.it);
}

static const char *type_text(Scene *scene, const Item *type)
{
    if (type->kind == C_POINTER)
        return scene_text(scene, "%s%s*", type_text(scene, type->type),
                          type->type->kind == C_POINTER ? "" : " ");
    return type->kind == C_ARRAY ? scene_text(scene, "%s[%d]", type_text(scene, type->type),
                                              (int)(type->size / MAX(type->type->size, 1)))
                                 : type->text;
}

/* The cells of one thing, taken in order as an initializer is written. */
typedef struct {
    Scene *scene;
    GPtrArray *cells;
    guint next;
    Side side;
} Cursor;

static void append_value(GString *out, Cursor *c, const Item *type, int64_t count)
{
    if (count < 0 && type->kind == C_ARRAY) {
        append_value(out, c, type->type, MAX(type->size, 0) / MAX(type->type->size, 1));
    } else if (count >= 0 || type->kind == C_STRUCT) {
        g_string_append_c(out, '{');
        for (int64_t i = 0; i < (count < 0 ? type->parts->len : count) && c->next < c->cells->len; i++) {
            const Item *field = count < 0 ? type->parts->pdata[i] : NULL;
            g_string_append(out, i ? ", " : "");
            if (c->next >= MAX_SHOWN) {
                g_string_append(out, "...");
                break;
            }
            if (field && !g_ascii_isdigit(*field->text))
                g_string_append_printf(out, ".%s = ", field->text);
            append_value(out, c, field ? field->type : type, -1);
        }
        g_string_append_c(out, '}');
    } else if (type->kind == C_OTHER || c->next == c->cells->len) {
        g_string_append_c(out, '?');
    } else {
        g_string_append(
            out, scalar_text(c->scene, type, ((const Cell *)c->cells->pdata[c->next++])->values[c->side]));
    }
}

static const char *value_text(Scene *scene, const Thing *thing, const GPtrArray *all, Side side)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new();
    g_autoptr(GString) out = g_string_new(NULL);
    EACH(Cell, cell, all)
        if (cell->thing == thing)
            g_ptr_array_add(cells, cell);
    append_value(out, &(Cursor){scene, cells, 0, side}, thing->type, thing->item ? -1 : thing->count);
    return scene_text(scene, "%s", out->str);
}

static void append_inputs(GString *out, Scene *scene)
{
    EACH(const Thing, thing, scene->things) {
        if ((thing->item && thing->block < 0) || thing->is_dropped)
            continue;
        const char *first = value_text(scene, thing, scene->cells, LEFT),
                   *second = value_text(scene, thing, scene->cells, RIGHT);
        if (thing->item)
            g_string_append_printf(out, "    %s = %s", *thing->item->text ? thing->item->text : "(unnamed)",
                                   first);
        else
            g_string_append_printf(out, "    %s%s %s[%d] = %s", thing->block < 0 ? "const " : "",
                                   type_text(scene, thing->type), thing->name, (int)thing->count, first);
        if (!g_str_equal(first, second))
            g_string_append_printf(out, " in one run, and %s in the other", second);
        g_string_append_c(out, '\n');
    }
    for (int i = 0; i < 32; i++)
        if (scene->failures >> i & 1)
            g_string_append_printf(out, "    allocation %d fails\n", i + 1);
}

static const char *call_text(Scene *scene, const Happening *call)
{
    g_autoptr(GString) out = g_string_new(NULL);
    for (guint i = 0; i < call->arguments->len; i++) {
        const Typed argument = g_array_index(call->arguments, Typed, i);
        g_string_append_printf(out, "%s%s", i ? ", " : "", scalar_text(scene, argument.type, argument.value));
    }
    return scene_text(scene, "%s(%s)", call->name, out->str);
}

/* What the external functions were made to do, up to where the versions part. */
static void append_calls(GString *out, const Witness *w)
{
    const GArray *log = w->logs[w->wrong == WRONG_CELL ? LEFT : RIGHT];
    for (guint i = 0; i < MIN(w->wrong == WRONG_HAPPENING ? w->index : log->len, MAX_CALLS_SHOWN); i++) {
        const Happening *call = &g_array_index(log, Happening, i);
        if (!call->function)
            continue;
        g_string_append_printf(out, "    %s returns", call_text(w->scene, call));
        if (call->result.type)
            g_string_append_printf(out, " %s",
                                   call->result.type->kind == C_STRUCT
                                       ? "zeros"
                                       : scalar_text(w->scene, call->result.type, call->result.value));
        if (call->wrote >= 0)
            g_string_append_printf(out, ", having stored %s through argument %d",
                                   wide_text(w->scene, call->written.value.it), call->wrote + 1);
        g_string_append_printf(
            out, "%s%s\n", call->bumps ? ", having added 1 to each integer global" : "",
            call->function->is_defined ? " (supposing that it can: this helper is not translated)" : "");
    }
}

static const char *headline(const Witness *w)
{
    const Happening *some = happening_at(w, happening_at(w, RIGHT) ? RIGHT : LEFT);
    if (translation_get()->is_timing)
        return some->function       ? "what this external function can see depends on a secret"
               : *some->name == 'b' ? "this branch depends on a secret"
               : *some->name == 'a' ? "the address of this access depends on a secret"
                                    : "the operands here depend on a secret";
    switch (w->wrong) {
    case WRONG_FAULT:
        return scene_text(w->scene, "the new version %s here: %s",
                          w->is_stop ? "stops" : "has undefined behaviour", w->fault);
    case WRONG_ENDLESS: return "the new version never returns from here";
    case WRONG_HAPPENING: return "the external calls differ";
    default:
        return w->cell && w->cell->thing == &w->result ? "the results differ"
                                                       : "the two versions leave different memory";
    }
}

static void append_outcome(GString *out, const Witness *w, Side side)
{
    Scene *scene = w->scene;
    const Happening *call = happening_at(w, side);
    g_string_append_printf(out, "  the %s version ", side == LEFT ? "old" : "new");
    if (w->wrong == WRONG_HAPPENING && !call) {
        g_string_append(out, w->index ? "makes no further call" : "makes no call");
    } else if (w->wrong == WRONG_HAPPENING) {
        const Happening *other = happening_at(w, other_side(side));
        const bool is_alike = other && g_str_equal(call_text(scene, call), call_text(scene, other));
        g_string_append_printf(out, "%scalls %s", w->index ? "then " : "", call_text(scene, call));
        if (is_alike && w->cell)
            g_string_append_printf(out, " while %s is %s", w->cell->path,
                                   scalar_text(scene, w->cell->type, w->values[side]));
        else if (is_alike && side == RIGHT)
            g_string_append(out, ", with other contents in its locals or in new memory");
    } else if (w->wrong == WRONG_LIFETIME) {
        g_string_append(out, w->sizes[side] > 0
                                 ? scene_text(scene, "leaves %s alive, with %s bytes", thing_name(w->thing),
                                              wide_text(scene, w->sizes[side]))
                                 : scene_text(scene, "frees %s", thing_name(w->thing)));
    } else {
        g_string_append_printf(out, "returns%s%s", w->results->len ? " " : "",
                               w->results->len ? value_text(scene, &w->result, w->results, side) : "");
        if (w->wrong == WRONG_CELL && w->cell->thing != &w->result)
            g_string_append_printf(out, ", and leaves %s = %s", w->cell->path,
                                   scalar_text(scene, w->cell->type, w->values[side]));
    }
    g_string_append_c(out, '\n');
}

void witness_explain(GString *out, const Witness *w)
{
    const bool is_timing = translation_get()->is_timing;
    g_autoptr(GString) body = g_string_new(NULL);
    append_inputs(body, w->scene);
    append_calls(body, w);
    g_string_prepend(body, body->len ? "  when:\n" : "");
    for (Side side = LEFT; !is_timing && side <= (w->wrong > WRONG_ENDLESS ? RIGHT : LEFT); side++)
        append_outcome(body, w, side);
    place_report(out, w->place, "error",
                 scene_text(w->scene, "%s is %s: %s", w->scene->claim->function->text,
                            is_timing ? "not constant-time" : "refuted", headline(w)));
    text_append_harmless(out, body->str, true);
}
