#include "prover/c/translation.h"

#include <json.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "prover/c/scene.h"
#include "prover/front/source.h"
#include "prover/support/tool.h"

/* All of this lasts until the program exits. */
static struct {
    Translation translation;
    json_object *json;
    Item *types;
    GHashTable *sources; /* by path */
    GArray *places;
} loaded;

const Translation *translation_get(void)
{
    return &loaded.translation;
}

static const char *text_in(json_object *object, const char *key)
{
    return json_object_get_string(json_object_object_get(object, key));
}

static int64_t number_in(json_object *object, const char *key)
{
    return json_object_get_int64(json_object_object_get(object, key));
}

static size_t length_of(json_object *list)
{
    return list ? json_object_array_length(list) : 0;
}

static Place place_in(json_object *object)
{
    const char *path = text_in(object, "file");
    if (!path)
        return (Place){0};
    Source *source = g_hash_table_lookup(loaded.sources, path);
    if (!source) {
        g_autofree char *bytes = NULL;
        size_t size = 0;
        source = source_new(path);
        g_hash_table_insert(loaded.sources, (void *)path, source);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR) && g_file_get_contents(path, &bytes, &size, NULL))
            source_decode(source, bytes, size);
    }
    return (Place){source, (unsigned)number_in(object, "line"), (unsigned)number_in(object, "column")};
}

static GPtrArray *items_in(json_object *object, const char *key);

static Item *read_item(Item *item, json_object *object)
{
    *item = (Item){text_in(object, "text"),
                   place_in(object),
                   json_object_object_get(object, "type") ? &loaded.types[number_in(object, "type")] : NULL,
                   items_in(object, "parts"),
                   (CKind)number_in(object, "kind"),
                   number_in(object, "size"),
                   number_in(object, "signed"),
                   number_in(object, "const"),
                   text_in(object, "rel"),
                   text_in(object, "link"),
                   number_in(object, "block"),
                   number_in(object, "offset"),
                   number_in(object, "secret"),
                   number_in(object, "one_sided"),
                   number_in(object, "static_local"),
                   number_in(object, "defined"),
                   number_in(object, "large")};
    return item;
}

static GPtrArray *items_in(json_object *object, const char *key)
{
    json_object *list = json_object_object_get(object, key);
    GPtrArray *items = g_ptr_array_new();
    for (size_t i = 0; i < length_of(list); i++)
        g_ptr_array_add(items, read_item(g_new(Item, 1), json_object_array_get_idx(list, i)));
    return items;
}

static CClaim *read_claim(json_object *object, const Program *program)
{
    CClaim *claim = g_new(CClaim, 1);
    json_object *behind_void = json_object_object_get(object, "behind_void");
    *claim = (CClaim){read_item(g_new(Item, 1), object),
                      text_in(object, "old"),
                      items_in(object, "refusals"),
                      items_in(object, "assumes"),
                      items_in(object, "warnings"),
                      items_in(object, "objects"),
                      items_in(object, "facts"),
                      .behind_void = behind_void ? &loaded.types[number_in(behind_void, "type")] : NULL};
    for (const Declaration *d = program->kernel->declarations; d && claim->function->rel; d = d->next)
        if (d->kind == DECLARE_THEOREM && name_is(d->name, claim->function->rel))
            claim->theorem = d;
    return claim;
}

static Program *load_lines(json_object *lines, GString *errors)
{
    g_autoptr(GString) text = g_string_new(NULL);
    loaded.places = g_array_new(FALSE, FALSE, sizeof(Place));
    for (size_t i = 0; i < length_of(lines); i++) {
        const Place place = place_in(json_object_array_get_idx(lines, i));
        g_string_append_printf(text, "%s\n", text_in(json_object_array_get_idx(lines, i), "text"));
        g_array_append_val(loaded.places, place);
    }
    return program_translated(text->str, loaded.places, errors);
}

static void die_with_parent(void *data G_GNUC_UNUSED)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

int sibling_run(const char *name, const GPtrArray *arguments, char **out, char **errors)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL),
                    *folder = g_path_get_dirname(self ? self : "");
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    g_autoptr(GError) error = NULL;
    int status = 0;
    g_ptr_array_add(words, path);
    g_ptr_array_extend(words, (GPtrArray *)arguments, NULL, NULL);
    g_ptr_array_add(words, NULL);
    if (g_spawn_sync(NULL, (char **)words->pdata, NULL, G_SPAWN_DEFAULT, die_with_parent, NULL, out, errors,
                     &status, &error))
        return WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_BROKEN;
    *errors = g_strdup(error->message);
    return EXIT_BROKEN;
}

const Translation *translation_load(const char *const paths[2], const GPtrArray *arguments, GString *errors,
                                    bool *is_broken)
{
    g_autofree char *out = NULL, *complaints = NULL;
    const int status = sibling_run("relimport", arguments, &out, &complaints);
    loaded.json = status == EXIT_DONE ? json_tokener_parse(out) : NULL;
    *is_broken = status != EXIT_BAD_INPUT && !loaded.json;
    if (!loaded.json) {
        g_string_append(errors, complaints);
        return NULL;
    }
    json_object *types = json_object_object_get(loaded.json, "types"),
                *claims = json_object_object_get(loaded.json, "claims");
    loaded.sources = g_hash_table_new(g_str_hash, g_str_equal);
    loaded.types = g_new0(Item, length_of(types));
    for (size_t i = 0; i < length_of(types); i++)
        read_item(&loaded.types[i], json_object_array_get_idx(types, i));
    Translation *t = &loaded.translation;
    *t = (Translation){{paths[0], paths[1]},
                       number_in(loaded.json, "timing"),
                       g_ptr_array_new(),
                       items_in(loaded.json, "externals"),
                       items_in(loaded.json, "warnings"),
                       items_in(loaded.json, "flags"),
                       load_lines(json_object_object_get(loaded.json, "lines"), errors)};
    if (!t->program)
        return NULL;
    t->program->origin = &C_ORIGIN;
    for (size_t i = 0; i < length_of(claims); i++)
        g_ptr_array_add(t->claims, read_claim(json_object_array_get_idx(claims, i), t->program));
    return t;
}
