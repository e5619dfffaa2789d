"""Takes string functions from Debian's newlib-source, gnulib and glibc-source, each as a C file that stands alone.

A function's text is only preprocessed and renamed: lib_strlen cannot clash with the C library that a reproducer links.
"""
import re
import subprocess
from pathlib import Path

GNULIB = Path("/usr/share/gnulib/lib")
FAMILIES = re.compile(r"(mem|rawmem|str|stp|wcs|wcp|wmem)[a-z]+(_r)?")
# These depend on a library's own locales, messages or hidden state.
PRIVATE = re.compile(r".*(coll|xfrm|width|error|error_r|signal)|strtok")
# relprove knows these, so a call of one needs no definition.
KNOWN = {"memcpy", "memmove", "memset", "memcmp", "strlen"}
NEWLIB_INTERNALS = {"_strdup_r": "strdup_r", "_strndup_r": "strndup_r", "__strtok_r": "strtok_r"}

HEADERS = ["limits.h", "stdbool.h", "stddef.h", "stdint.h"]
PRELUDE = "".join(f"#include <{header}>\n" for header in [*HEADERS, "stdlib.h", "string.h"]) + """
typedef unsigned wint_t;
struct _reent;
static int lib_isupper(int c) { return c >= 'A' && c <= 'Z'; }
static int lib_isdigit(int c) { return c >= '0' && c <= '9'; }
static int lib_tolower(int c) { return lib_isupper(c) ? c + ('a' - 'A') : c; }
static wint_t lib_towlower(wint_t c) { return c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c; }
"""
# What the libraries' own headers and configuration would define.
MACROS = """
#define PREFER_SIZE_OVER_SPEED 1
#define _REENT 0
#define _malloc_r(reent, size) malloc(size)
#define __inhibit_loop_to_libcall
#define isupper lib_isupper
#define isdigit lib_isdigit
#define tolower lib_tolower
#define towlower lib_towlower
#define static_assert(...)
#define alignof _Alignof
#define rpl_memcmp memcmp
#define _GL_CMP(a, b) (((a) > (b)) - ((a) < (b)))
#define _GL_ATTRIBUTE_PURE
#define __GNUC_PREREQ(major, minor) 0
#define __glibc_likely(test) (test)
#define __glibc_unlikely(test) (test)
#define __set_errno(number)
#define inhibit_loop_to_libcall
#define attribute_hidden
#define __THROW
#define PAGE_COPY_FWD_MAYBE(...)
#define STDC_HEADERS 1
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define DIAG_PUSH_NEEDS_COMMENT
#define DIAG_POP_NEEDS_COMMENT
#define PTR_ALIGN_DOWN(p, size) ((__typeof__(p))((uintptr_t)(p) & -(uintptr_t)(size)))
""" + "".join(f"#define {name}(...)\n" for name in (
    "weak_alias", "strong_alias", "libc_hidden_def", "libc_hidden_weak", "libc_hidden_builtin_def"))


def unpack(pattern: str, folder: Path, members: list[str]) -> None:
    archive = max(Path("/usr/src").glob(pattern))
    subprocess.run(["tar", "-xf", archive, "-C", folder, "--wildcards", "--no-wildcards-match-slash", *members], check=True)


def preprocess(text: str, flags: list[str]) -> str:
    return subprocess.run(["clang", "-E", "-P", "-w", "-x", "c", *flags, "-"], input=text, stdout=subprocess.PIPE,
                          encoding="latin-1", check=True).stdout


class Libraries:
    def __init__(self, folder: Path) -> None:
        unpack("newlib/newlib-*.tar.*", folder, [f"*/newlib/libc/{part}" for part in ("string", "include", "locale", "ctype")])
        unpack("glibc/glibc-*.tar.*", folder, ["*/string", "*/wcsmbs", "*/include/loop_unroll.h", "*/sysdeps/generic/memcopy.h"])
        self.libc = next(folder.glob("*/newlib/libc"))
        glibc = next(folder.glob("glibc-*"))
        self.folders = {"newlib": [self.libc / "string"], "gnulib": [GNULIB],
                        "glibc": [glibc / part for part in ("string", "wcsmbs", "include", "sysdeps/generic")]}
        self.newlib_files = sorted((self.libc / "string").glob("*.c"))
        self.names = [path.stem for path in self.newlib_files]

    def find(self, library: str, file: str) -> Path | None:
        return next((folder / file for folder in self.folders[library] if (folder / file).exists()), None)

    def pairs(self) -> list[tuple[str, str]]:
        """Each function of the families that newlib has, with each other library that has a file of that name."""
        return [(name, library) for name in self.names if FAMILIES.fullmatch(name) and not PRIVATE.fullmatch(name)
                for library in ("gnulib", "glibc") if self.find(library, f"{name}.c")]

    def source(self, library: str, file: str) -> str:
        """A file, with the headers that hold its code. PRELUDE and MACROS stand in for the others."""
        def included(line: re.Match[str]) -> str:
            wanted = line[1].endswith(("-impl.h", "two-way.h", "loop_unroll.h", "memcopy.h")) and self.find(library, line[1])
            return self.source(library, line[1]) if wanted else ""

        path = self.find(library, file)
        assert path, f"{library} has no {file}"
        return re.sub(r'(?m)^[ \t]*#\s*include\s*[<"](.*?)[>"]', included, path.read_text(encoding="latin-1"))

    def definitions(self, library: str, name: str, done: set[str]) -> str:
        """A function's file, after newlib's files for the string functions that it calls and that are not yet done."""
        done.add(name)
        flags = ["-ffreestanding", *[word for header in HEADERS for word in ("-imacros", header)]]
        text = preprocess(MACROS + self.source(library, f"{name}.c"), flags)
        callees: list[str] = []

        def renamed(word: re.Match[str]) -> str:
            if library == "newlib" and word[0] in NEWLIB_INTERNALS:
                callees.append(NEWLIB_INTERNALS[word[0]])
                return f"lib_{word[0]}"
            plain = word[0].removeprefix("__")
            if plain not in self.names or (plain in KNOWN and plain != name):
                return plain if plain in KNOWN else word[0]
            callees.append(plain)
            return f"lib_{plain}"

        text = re.sub(r"\w+(?=\)?\s*\()", renamed, text)
        return "".join(self.definitions("newlib", callee, done) for callee in callees if callee not in done) + text

    def standalone(self, library: str, name: str) -> str:
        return PRELUDE + self.definitions(library, name, set())

    def with_newlib_headers(self, path: Path) -> str:
        return preprocess(f'#include "{path}"\n', ["-DPREFER_SIZE_OVER_SPEED", "-nostdlibinc", "-isystem", str(self.libc / "include")])
