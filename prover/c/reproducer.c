/* A C program that shows a counterexample. It includes one version, sets up the scene, stands in for malloc and the
 * external functions, and ends with status 0 only if that version does what the old one did in the interpreter. */
#include "prover/c/scene.h"

#define PUT(...) g_string_append_printf(out, __VA_ARGS__)

static const char HELPERS[] =
    "/* No header is included here, since the file may have its own idea of these names. */\n"
    "int rp_print(int, const char *, ...) __asm__(\"dprintf\");\n"
    "void rp_exit(int) __asm__(\"_exit\");\n"
    "unsigned rp_alarm(unsigned) __asm__(\"alarm\");\n"
    "static char *rp_allocated[4096], *rp_freed[4096];\n"
    "static unsigned long rp_sizes[4096];\n"
    "static unsigned rp_allocations, rp_frees, rp_calls;\n\n"
    "static void rp_expect(int holds, const char *what)\n{\n"
    "    if (!holds) {\n        rp_print(2, \"not as in the old version: %s\\n\", what);\n        "
    "rp_exit(1);\n    }\n}\n\n"
    "static char *rp_new(unsigned long size, int byte)\n{\n    return "
    "__builtin_memset(__builtin_malloc(size), byte, size);\n}\n\n"
    "void *rp_malloc(unsigned long size)\n{\n"
    "    const unsigned n = rp_allocations++ % 4096;\n"
    "    rp_sizes[n] = size;\n"
    "    return rp_allocated[n] = (n < 32 && RP_FAILURES >> n & 1) || size >> 40 ? 0 : rp_new(size, "
    "0xA5);\n}\n\n"
    "void *rp_calloc(unsigned long count, unsigned long size)\n{\n"
    "    void *block = rp_malloc(__builtin_mul_overflow(count, size, &size) ? -1UL : size);\n"
    "    return block ? __builtin_memset(block, 0, size) : 0;\n}\n\n"
    "void rp_free(void *block)\n{\n    rp_freed[rp_frees++ % 4096] = block;\n    "
    "__builtin_free(block);\n}\n\n"
    "int rp_is_freed(const void *block)\n{\n"
    "    for (unsigned i = 0; i < rp_frees && i < 4096; i++)\n        if (rp_freed[i] == block)\n            "
    "return 1;\n    return 0;\n}\n\n"
    "#if defined __has_feature\n#if __has_feature(memory_sanitizer)\n"
    "void __msan_poison(const volatile void *, unsigned long);\n#define RP_SECRET "
    "__msan_poison\n#endif\n#endif\n"
    "#ifndef RP_SECRET\n#define RP_SECRET(address, size) (void)0\n#endif\n\n";

/* As the inside of a C string or comment. */
static const char *quoted(Scene *scene, const char *text)
{
    g_autoptr(GString) out = g_string_new(NULL);
    for (const char *at = text; *at; at++)
        if (strchr("\"\\?", *at) || !g_ascii_isprint(*at) || (*at == '/' && at > text && at[-1] == '*') ||
            (*at == '*' && at > text && at[-1] == '/'))
            PUT("\\%03o", (unsigned char)*at);
        else
            g_string_append_c(out, *at);
    return scene_text(scene, "%s", out->str);
}

static const char *c_type(const Item *type)
{
    return type->kind == C_POINTER ? "void *" : type->text;
}

static guint place_of(const Scene *scene, const Thing *thing)
{
    guint index = 0;
    g_ptr_array_find(scene->things, thing, &index);
    return index;
}

/* As a `char *`. NULL if the program cannot name it. */
static const char *address_of(const Witness *w, const Thing *thing)
{
    if (thing == &w->result)
        return "(char *)&rp_result";
    if (thing->is_parameter)
        return scene_text(w->scene, "(char *)&rp_argument%u", place_of(w->scene, thing) + 1);
    if (thing->item)
        return thing->item->text && !thing->item->is_static_local
                   ? scene_text(w->scene, "(char *)&%s", thing->item->text)
                   : NULL;
    return thing->block >= MALLOC_BLOCKS
               ? scene_text(w->scene, "rp_allocated[%d]", (int)(thing->block - MALLOC_BLOCKS))
               : scene_text(w->scene, "rp_%s", thing->name);
}

static const char *c_cell(const Witness *w, const Cell *cell)
{
    if (cell->thing->is_parameter && cell->type == cell->thing->type)
        return address_of(w, cell->thing) + strlen("(char *)&");
    const char *base = address_of(w, cell->thing);
    return base ? scene_text(w->scene, "*(%s *)(%s + %s)", c_type(cell->type), base,
                             wide_text(w->scene, cell->offset))
                : NULL;
}

/* NULL for a pointer to what the program cannot name. */
static const char *c_value(const Witness *w, const Item *type, Scalar value)
{
    Scene *scene = w->scene;
    if (type->kind == C_FLOAT) {
        const double real = real_decode((int64_t)value.it, type->size == 4);
        return isnan(real)   ? "__builtin_nan(\"\")"
               : isinf(real) ? real < 0 ? "-__builtin_inf()" : "__builtin_inf()"
                             : scene_text(scene, "%a", real);
    }
    if (type->kind != C_POINTER)
        return value.it == INT64_MIN
                   ? "(-9223372036854775807 - 1)"
                   : scene_text(scene, "%s%s", wide_text(scene, value.it), value.it > INT64_MAX ? "U" : "");
    const Thing allocated = {.block = (int64_t)value.it}, *thing = thing_at(scene, value.it);
    thing = !thing && value.it >= MALLOC_BLOCKS && value.it < MALLOC_BLOCKS + 4096 ? &allocated : thing;
    const char *base = thing ? address_of(w, thing) : NULL;
    return base                   ? scene_text(scene, "(void *)(%s + %s)", base, wide_text(scene, value.at))
           : value.it || value.at ? NULL
                                  : "(void *)0";
}

static void put_expectation(GString *out, const Witness *w, const char *actual, const Item *type,
                            Scalar value, const char *what)
{
    const char *expected = c_value(w, type, value);
    if (!actual)
        return;
    const char *test = !expected               ? scene_text(w->scene, "%s != 0", actual)
                       : type->kind != C_FLOAT ? scene_text(w->scene, "%s == %s", actual, expected)
                       : strstr(expected, "nan")
                           ? scene_text(w->scene, "__builtin_isnan(%s)", actual)
                           : scene_text(w->scene, "%s == %s && !__builtin_signbit(%s) == %d", actual,
                                        expected, actual, value.it >= 0);
    PUT("    rp_expect(%s, \"%s is %s\");\n", test, quoted(w->scene, what),
        quoted(w->scene, scalar_text(w->scene, type, value)));
}

/* ---- External functions. Each stand-in takes the registers that arguments are passed in. */

static void put_arguments(GString *out, const Witness *w, const Happening *call)
{
    unsigned counts[2] = {0, 0};
    bool has_struct = false;
    EACH(const Item, parameter, call->function->parts)
        has_struct |= parameter->type->kind == C_STRUCT;
    for (guint i = 0; i < call->arguments->len && !has_struct; i++) {
        const Typed argument = g_array_index(call->arguments, Typed, i);
        const bool is_float = argument.type->kind == C_FLOAT;
        const unsigned n = counts[is_float]++;
        const char *actual = n >= 6     ? NULL
                             : is_float ? scene_text(w->scene, "*(%s *)&f[%u]", argument.type->text, n)
                                        : scene_text(w->scene, "(%s)a[%u]", c_type(argument.type), n);
        const Thing *target = argument.type->kind == C_POINTER ? thing_at(w->scene, argument.value.it) : NULL;
        put_expectation(out, w, actual, argument.type, argument.value,
                        scene_text(w->scene, "argument %u of %s", i + 1, call->name));
        if (actual && target && target->item && !target->item->text && !argument.value.at &&
            *target->item->rel == '"')
            PUT("    rp_expect(!__builtin_strcmp(%s, %s), \"the string given to %s\");\n", actual,
                target->item->rel, call->name);
        if (actual && call->wrote == (int)i)
            PUT("    *(%s *)a[%u] = %s;\n", call->written.type->text, n,
                wide_text(w->scene, call->written.value.it));
    }
}

static void put_call(GString *out, const Witness *w, guint index)
{
    const Happening *call = &g_array_index(w->logs[LEFT], Happening, index);
    if (w->wrong == WRONG_HAPPENING && index == w->index && w->cell)
        put_expectation(out, w, c_cell(w, w->cell), w->cell->type, w->values[LEFT], w->cell->path);
    put_arguments(out, w, call);
    EACH(const Cell, cell, w->scene->cells)
        if (call->bumps && cell_is_bumped(cell))
            PUT("    %s += 1UL;\n", c_cell(w, cell));
    const Item *type = call->result.type;
    if (!type || type->kind == C_STRUCT)
        PUT("    return 0;\n");
    else if (type->kind == C_POINTER && call->result.value.it)
        PUT("    return rp_new(%d, 0xA5);\n", (int)(EXTERNAL_ELEMENTS * MAX(type->type->size, 1)));
    else
        PUT("    return %s;\n", c_value(w, type, call->result.value));
}

/* Returns how many calls they expect. */
static unsigned put_stand_ins(GString *out, const Witness *w)
{
    g_autoptr(GHashTable) done = g_hash_table_new(g_str_hash, g_str_equal);
    unsigned count = 0;
    EACH(const Item, function, translation_get()->externals) {
        if (function->is_defined || !g_hash_table_add(done, (void *)function->text))
            continue;
        const char *result = function->type->kind == C_VOID || function->type->kind == C_STRUCT
                                 ? "long"
                                 : c_type(function->type);
        const char *head =
            scene_text(w->scene,
                       "%s rp_%s(long a0, long a1, long a2, long a3, long a4, long a5, double f0, double f1, "
                       "double f2, double f3, double f4, double f5)",
                       result, function->text);
        PUT("%s __asm__(\"%s\");\n%s\n{\n", head, function->link, head);
        PUT("    const long a[] = {a0, a1, a2, a3, a4, a5};\n    const double f[] = {f0, f1, f2, f3, f4, "
            "f5};\n    switch (++rp_calls) {\n");
        count = 0;
        for (guint i = 0; i < w->logs[LEFT]->len; i++) {
            const Item *called = g_array_index(w->logs[LEFT], Happening, i).function;
            count += called && !called->is_defined;
            if (called && g_str_equal(called->text, function->text)) {
                PUT("    case %u:\n", count);
                put_call(out, w, i);
            }
        }
        PUT("    }\n    rp_expect(0, \"a call of %s\");\n    return 0;\n}\n\n", function->text);
    }
    return count;
}

/* ---- The scene */

static void put_storage(GString *out, const Witness *w, const Thing *thing)
{
    if (thing->is_parameter) {
        PUT("static %s rp_argument%u; /* %s */\n", c_type(thing->type), place_of(w->scene, thing) + 1,
            thing->item->text);
    } else if (thing->item && thing->item->text && !thing->item->is_defined) {
        PUT("char rp_room_%s[%s] __asm__(\"%s\") __attribute__((aligned(16)));\n", thing->item->text,
            wide_text(w->scene, thing_size(thing)), thing->item->text);
    } else if (thing->item && thing->item->is_static_local && thing->block >= 0) {
        PUT("/* The static local %s cannot be set from here, so it has its first value. */\n",
            thing->item->text);
    } else if (!thing->item && thing->block < 0) {
        PUT("static const %s rp_constant_%s[] = {", thing->type->text, thing->name);
        EACH(const Cell, cell, w->scene->cells)
            if (cell->thing == thing && cell_is_there(cell))
                PUT("%s, ", c_value(w, cell->type, cell->values[LEFT]));
        PUT("};\nstatic char *volatile rp_%s = (char *)rp_constant_%s;\n", thing->name, thing->name);
    } else if (!thing->item) {
        PUT("static char *rp_%s;\n", thing->name);
    }
}

static void put_run(GString *out, const Witness *w, Side side)
{
    Scene *scene = w->scene;
    EACH(const Thing, thing, scene->things)
        if (!thing->item && thing->block > 0)
            PUT("    rp_%s = rp_new(%s, 0);\n", thing->name, wide_text(scene, thing_size(thing)));
    EACH(const Cell, cell, scene->cells) {
        const char *target = cell->thing->block < 0 || !cell_is_there(cell) ? NULL : c_cell(w, cell),
                   *value = c_value(w, cell->type, cell->values[side]);
        if (target && value)
            PUT("    %s = %s; /* %s */\n", target, value, quoted(scene, cell->path));
        if (target && cell->thing->is_secret && cell->type->kind != C_POINTER)
            PUT("    RP_SECRET(&%s, %d);\n", target, (int)cell->type->size);
    }
    PUT("    %sRP_FUNCTION(", w->results->len && side == LEFT ? "__auto_type rp_result = " : "");
    for (guint i = 0; i < scene->claim->function->parts->len; i++)
        PUT("%srp_argument%u", i ? ", " : "", i + 1);
    PUT(");\n");
}

static void put_checks(GString *out, const Witness *w, unsigned calls)
{
    PUT("    rp_expect(rp_calls == %u, \"the number of external calls is %u\");\n", calls, calls);
    EACH(const Cell, cell, w->results)
        put_expectation(out, w, c_cell(w, cell), cell->type, cell->values[LEFT], cell->path);
    if (w->wrong == WRONG_CELL && w->cell->thing != &w->result)
        put_expectation(out, w, c_cell(w, w->cell), w->cell->type, w->values[LEFT], w->cell->path);
    if (w->wrong == WRONG_LIFETIME)
        PUT("    rp_expect(rp_is_freed(%s) == %d, \"%s is %s\");\n", address_of(w, w->thing),
            w->sizes[LEFT] <= 0, w->thing->name, w->sizes[LEFT] <= 0 ? "freed" : "alive");
    if (w->wrong == WRONG_LIFETIME && w->thing->block >= MALLOC_BLOCKS && w->sizes[LEFT] > 0)
        PUT("    rp_expect(rp_sizes[%d] == %s, \"the size of %s\");\n",
            (int)(w->thing->block - MALLOC_BLOCKS), wide_text(w->scene, w->sizes[LEFT]), w->thing->name);
}

/* gcc folds some undefined behaviour away before its sanitizer sees it, so clang is named for that. */
static void put_head(GString *out, const Witness *w)
{
    const Translation *t = translation_get();
    const bool is_unset = t->is_timing || (w->wrong == WRONG_FAULT && strstr(w->fault, "never set"));
    const char *checks = is_unset                                               ? "memory"
                         : w->wrong == WRONG_FAULT && strstr(w->fault, "float") ? "float-cast-overflow"
                                                                                : "address,undefined";
    PUT("/* A counterexample for %s, from relprove. Compile it with\n *\n *   %s -g -w -fno-builtin "
        "-fsanitize=%s -fno-sanitize-recover=all",
        w->scene->claim->function->text, is_unset || w->wrong == WRONG_FAULT ? "clang" : "cc", checks);
    EACH(const Item, flag, t->flags) {
        g_autofree char *word = g_shell_quote(flag->text);
        PUT(" %s", quoted(w->scene, word));
    }
    PUT(" -ffunction-sections -Wl,--gc-sections THIS.c -lm\n *\n * %s */\n",
        t->is_timing ? "MemorySanitizer then stops it where a secret is used. Otherwise it only runs the "
                       "function on the two inputs."
                     : "It then fails, or is stopped by an alarm. With -DOLD it runs the old version "
                       "instead, and ends with status 0.");
    PUT("#define RP_FAILURES %uU\n%s#define main rp_their_main\n#define malloc rp_malloc\n#define calloc "
        "rp_calloc\n#define free rp_free\n",
        w->scene->failures, HELPERS);
    FOR_SIDES(side) {
        g_autofree char *path = g_canonicalize_filename(t->paths[side], NULL);
        const char *name = side == LEFT ? w->scene->claim->old_name : w->scene->claim->function->text;
        PUT("%s\n#define RP_FUNCTION %s\n", side == LEFT ? "#ifdef OLD" : "#else",
            g_str_equal(name, "main") ? "rp_their_main" : name);
        if (strpbrk(path, "\n\r\f") || (strchr(path, '"') && strchr(path, '>')))
            PUT("#error \"#include cannot name %s\"\n", quoted(w->scene, path));
        else
            PUT(strchr(path, '"') ? "#include <%s>\n" : "#include \"%s\"\n", path);
    }
    PUT("#endif\n#undef main\n\n");
}

void witness_reproduce(GString *out, const Witness *w)
{
    put_head(out, w);
    EACH(const Thing, thing, w->scene->things)
        put_storage(out, w, thing);
    PUT("\n");
    const unsigned calls = put_stand_ins(out, w);
    PUT("int main(void)\n{\n    rp_alarm(%d);\n", w->wrong == WRONG_ENDLESS ? 1 : 60);
    put_run(out, w, LEFT);
    if (translation_get()->is_timing) {
        PUT("    rp_calls = 0;\n");
        put_run(out, w, RIGHT);
    } else {
        put_checks(out, w, calls);
    }
    PUT("    rp_exit(0);\n}\n");
}
