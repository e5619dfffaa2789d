#include "checker/cli/cli.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { DIGITS = sizeof(Digest) - 1 };

bool digest_parse(const char *text, Digest digest)
{
    if (strspn(text, "0123456789abcdefABCDEF") != DIGITS)
        return false;
    for (size_t i = 0; i < DIGITS; i++)
        digest[i] = (char)tolower((unsigned char)text[i]);
    digest[DIGITS] = '\0';
    return true;
}

char *text_read(const char *path, size_t *size, char *line_end)
{
    char *text = (char *)file_read(path, size);
    if (!text || *size >= MAX_CERTIFICATE_BYTES)
        die("cannot read %s%s: %s", path, line_end ? "" : ", nor is it a digest of 64 hexadecimal digits",
            strerror(text ? EFBIG : errno));
    text[*size] = '\0';
    const bool has_nul = strlen(text) < *size;
    if (has_nul && !(line_end && strlen(text) > DIGITS))
        die("%s is not text in UTF-8: it has a zero byte, as UTF-16 and certificates do", path);
    if (line_end)
        *line_end = has_nul ? '\0' : '\n';
    if (has_nul)
        return text;
    char *out = text;
    for (const char *in = text + (strncmp(text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0); *in; in++) {
        const bool is_end = *in == '\r' || *in == '\n';
        while (is_end && out > text && isblank((unsigned char)out[-1]))
            out--;
        in += in[0] == '\r' && in[1] == '\n';
        *out++ = (char)(is_end ? '\n' : *in);
    }
    *out = '\0';
    *size = (size_t)(out - text);
    return text;
}

char *pin_read(const char *path, Digest digest)
{
    static const char HEADING[] = "// relcert statement\n";
    size_t size = 0;
    char *text = text_read(path, &size, NULL);
    while (size && isspace((unsigned char)text[size - 1]))
        size--;
    if (!size)
        die("%s is empty, so it pins no statement", path);
    memcpy(text + size, "\n", 2);
    const char *start = text + strspn(text, " \t\n");
    memmove(text, start, strlen(start) + 1);
    if (digest_parse(text, digest) && isspace((unsigned char)text[DIGITS]) && !strchr(text, '\n')[1]) {
        free(text);
        return NULL;
    }
    if (strncmp(text, HEADING, strlen(HEADING)) != 0)
        die("%s is neither one digest nor a statement, as --show and relprove --statement print it", path);
    SHA256Data((const uint8_t *)text, strlen(text), digest);
    return text;
}

/* Undoes what sha256sum does to a name with a backslash or a line break. False for any other escape. */
static bool unescape(char *name)
{
    char *out = name;
    for (const char *in = name; *in; in++) {
        const bool is_escape = *in == '\\';
        if (is_escape && (!*++in || !strchr("\\nr", *in)))
            return false;
        *out++ = (char)(is_escape && *in == 'n' ? '\n' : is_escape && *in == 'r' ? '\r' : *in);
    }
    *out = '\0';
    return true;
}

const char *manifest_parse(char *line, Digest digest, char **name)
{
    static const char TAG[] = "SHA256 (", TAG_END[] = ") = ";
    const bool is_escaped = *line == '\\';
    line += is_escaped;
    const size_t length = strlen(line), tail = strlen(TAG_END) + DIGITS;
    if (strncmp(line, TAG, strlen(TAG)) == 0 && length > strlen(TAG) + tail &&
        strncmp(line + length - tail, TAG_END, strlen(TAG_END)) == 0 &&
        digest_parse(line + length - DIGITS, digest)) {
        line[length - tail] = '\0';
        *name = line + strlen(TAG);
    } else if (!digest_parse(line, digest)) {
        return "the line has no SHA-256 digest, of 64 hexadecimal digits, where sha256sum puts it";
    } else if (!isblank((unsigned char)line[DIGITS])) {
        return "a space and a path must follow the digest";
    } else {
        *name = line + DIGITS + 1 + (line[DIGITS + 1] == ' ' || line[DIGITS + 1] == '*');
    }
    if (is_escaped && !unescape(*name))
        return "the path has an escape that sha256sum does not write";
    while (strncmp(*name, "./", 2) == 0)
        *name += 1 + strspn(*name + 1, "/");
    return **name ? NULL : "the path is missing";
}
