#include "checker/cli/cli.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void *allocated(void *memory)
{
    if (!memory)
        die("out of memory");
    return memory;
}

static void push(Inputs *inputs, Input input)
{
    inputs->items = allocated(reallocarray(inputs->items, inputs->count + 1, sizeof input));
    inputs->items[inputs->count++] = input;
}

const char *path_within(const char *folder, const char *path)
{
    size_t length = strlen(folder);
    return path + length + (folder[length - 1] != '/');
}

static char *join(const char *folder, const char *name)
{
    char *path = NULL;
    int length = asprintf(&path, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name);
    return allocated(length < 0 ? NULL : path);
}

bool path_is_folder(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* Links to folders are not followed, so there is no cycle. What cannot be looked into becomes an input, and so
 * is reported as unreadable. Pipes and devices are left out: reading one might never end. */
static void add_path(Inputs *inputs, const char *path)
{
    DIR *entries = path_is_folder(path) ? opendir(path) : NULL;
    for (const struct dirent *entry; entries && (errno = 0, entry = readdir(entries));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        char *inner = join(path, entry->d_name);
        struct stat status;
        const bool is_named = fnmatch("*.cert", entry->d_name, 0) == 0;
        if (lstat(inner, &status) != 0 || S_ISDIR(status.st_mode) ||
            (is_named && (stat(inner, &status) != 0 || S_ISREG(status.st_mode))))
            add_path(inputs, inner);
        free(inner);
    }
    if (!entries || errno)
        push(inputs, (Input){.path = allocated(strdup(path))});
    if (entries)
        closedir(entries);
}

static int by_path(const void *first, const void *second)
{
    return strcmp(((const Input *)first)->path, ((const Input *)second)->path);
}

/* `inputs` holds what is in the manifest's folder, in order. */
static void add_manifest(Inputs *inputs, const char *folder, const char *manifest)
{
    size_t size = 0, found = inputs->count, number = 1;
    char end = '\n', *text = text_read(manifest, &size, &end), *name = NULL;
    for (char *line = text, *next; line < text + size; line = next + 1, number++) {
        *(next = strchrnul(line, end)) = '\0';
        line += strspn(line, " \t");
        if (!*line || *line == '#')
            continue;
        Input input = {.is_listed = true};
        const char *fault = manifest_parse(line, input.listed, &name);
        if (fault)
            die("%s:%zu: %s", manifest, number, fault);
        input.path = join(folder, name);
        Input *present = bsearch(&input, inputs->items, found, sizeof input, by_path);
        if (!present &&
            (*name == '/' || bsearch(&(Input){.path = name}, inputs->items, found, sizeof input, by_path)))
            die("%s:%zu: the path must start within %s, so run sha256sum there", manifest, number, folder);
        if (!present) {
            input.listed[0] = '\0';
            push(inputs, input);
            continue;
        }
        if (present->is_listed)
            die("%s:%zu: %s is listed twice", manifest, number, input.path);
        free(present->path);
        *present = input;
    }
    free(text);
    qsort(inputs->items, inputs->count, sizeof(Input), by_path);
}

Inputs inputs_find(const Options *options)
{
    Inputs all = {allocated(malloc(sizeof(Input))), 0}; /* qsort and bsearch take no NULL */
    for (size_t i = 0; i < options->path_count; i++) {
        const size_t before = all.count;
        add_path(&all, options->paths[i]);
        qsort(all.items + before, all.count - before, sizeof(Input), by_path);
        if (options->manifest)
            add_manifest(&all, options->paths[i], options->manifest);
        if (all.count == before)
            die("there is no *.cert file below %s", options->paths[i]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < all.count; i++)
        if (i % options->shards == options->shard - 1)
            all.items[kept++] = all.items[i];
        else
            free(all.items[i].path);
    return (Inputs){all.items, kept};
}

uint8_t *file_read(const char *path, size_t *size)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "re");
    if (!file)
        return NULL;
    uint8_t *bytes = malloc(MAX_CERTIFICATE_BYTES + 1); /* only the pages that are used cost memory */
    *size = bytes ? fread(bytes, 1, MAX_CERTIFICATE_BYTES + 1, file) : 0;
    int error = errno;
    if (ferror(file)) {
        free(bytes);
        bytes = NULL;
    }
    if (file != stdin)
        fclose(file);
    errno = error;
    return bytes;
}
