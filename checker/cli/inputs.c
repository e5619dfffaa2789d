#include "checker/cli/inputs.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "checker/bounds.h"
#include "checker/cli/report.h"

static void *allocated(void *memory)
{
    if (!memory)
        die("out of memory");
    return memory;
}

static void push(Inputs *inputs, Input input)
{
    if (inputs->count == inputs->capacity) {
        inputs->capacity = 2 * inputs->capacity + 16;
        inputs->items = allocated(reallocarray(inputs->items, inputs->capacity, sizeof input));
    }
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
static void add_folder(Inputs *inputs, const char *folder)
{
    DIR *entries = opendir(folder);
    if (!entries) {
        push(inputs, (Input){allocated(strdup(folder)), NULL});
        return;
    }
    for (const struct dirent *entry; (entry = readdir(entries));) {
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
            continue;
        char *path = join(folder, entry->d_name);
        struct stat status;
        bool known = lstat(path, &status) == 0, named = fnmatch("*.cert", entry->d_name, 0) == 0;
        if (known && S_ISDIR(status.st_mode))
            add_folder(inputs, path);
        else if (!known || (named && (stat(path, &status) != 0 || S_ISREG(status.st_mode))))
            push(inputs, (Input){allocated(strdup(path)), NULL});
        free(path);
    }
    closedir(entries);
}

static int by_path(const void *first, const void *second)
{
    return strcmp(((const Input *)first)->path, ((const Input *)second)->path);
}

void inputs_add(Inputs *inputs, const char *path)
{
    size_t before = inputs->count;
    if (path_is_folder(path))
        add_folder(inputs, path);
    else
        push(inputs, (Input){allocated(strdup(path)), NULL});
    if (inputs->count > before)
        qsort(inputs->items + before, inputs->count - before, sizeof(Input), by_path);
}

void inputs_add_manifest(Inputs *inputs, const char *folder, const char *manifest)
{
    FILE *file = fopen(manifest, "re");
    char *line = NULL;
    size_t capacity = 0, found = inputs->count, digits = sizeof(Digest) - 1;
    for (size_t number = 1; file && getline(&line, &capacity, file) >= 0; number++) {
        line[strcspn(line, "\r\n")] = '\0';
        if (strspn(line, "0123456789abcdef") != digits || strncmp(line + digits, "  ", 2) != 0)
            die("%s:%zu: a line of a manifest is a SHA-256 digest, two spaces and a path", manifest, number);
        Input input = {join(folder, line + digits + 2), allocated(strndup(line, digits))};
        Input *present = found ? bsearch(&input, inputs->items, found, sizeof input, by_path) : NULL;
        if (!present) {
            input.listed[0] = '\0';
            push(inputs, input);
            continue;
        }
        if (present->listed)
            die("%s:%zu: %s is listed twice", manifest, number, input.path);
        present->listed = input.listed;
        free(input.path);
    }
    if (!file || ferror(file))
        die("cannot read %s: %s", manifest, strerror(errno));
    free(line);
    fclose(file);
    if (inputs->count)
        qsort(inputs->items, inputs->count, sizeof(Input), by_path);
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
