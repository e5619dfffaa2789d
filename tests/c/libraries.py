"""Gives relimport code that nobody here wrote: libraries.py [newlib] [gnulib]

Each file is compared with itself. Every function has to be translated into a statement that loads, or be refused with a
place; a file may also have errors that clang reports. At least 85% of newlib's string functions have to be translated.
"""
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

BUILD = Path(os.environ.get("RELCERT_BUILD", Path(__file__).resolve().parents[2] / "build"))
GNULIB = Path("/usr/share/gnulib/lib")
# What gnulib's configure would write, as far as its files need it to be read at all.
GNULIB_CONFIG = """#define _GNU_SOURCE 1
#define _GL_CONFIG_H_INCLUDED 1
#include <assert.h>
#include <stdalign.h>
#include <stdbool.h>
#define _GL_INLINE static inline
#define _GL_EXTERN_INLINE static inline
#define _GL_INLINE_HEADER_BEGIN
#define _GL_INLINE_HEADER_END
#define _GL_CMP(a, b) (((a) > (b)) - ((a) < (b)))
#define _GL_GNUC_PREREQ(a, b) 0
#define _GL_HAS_ATTRIBUTE(a) 0
#define FLEXIBLE_ARRAY_MEMBER
#define _Restrict_ restrict
""" + "".join(f"#define _GL_{name}\n" for name in ("UNUSED", "UNUSED_LABEL", "ASYNC_SAFE")) + "".join(
    f"#define _GL_ATTRIBUTE_{name}\n" for name in "PURE CONST MALLOC DEALLOC_FREE RETURNS_NONNULL NODISCARD MAYBE_UNUSED FALLTHROUGH COLD "
    "NOINLINE ALWAYS_INLINE NOTHROW DEPRECATED DEALLOC(a,b) ALLOC_SIZE(a) FORMAT(a) NONNULL(a) SENTINEL(a)".split())


def outcomes(path: Path, flags: list[str]) -> list[str]:
    try:
        ran = subprocess.run([BUILD / "relimport", "--json", path, path, "--", *flags], capture_output=True, timeout=60, check=False)
    except subprocess.TimeoutExpired:
        return [f"WRONG: a hang on {path.name}"]
    if ran.returncode == 2:
        return ["file with no external function" if b"no external function" in ran.stderr else "file with errors from clang"]
    if ran.returncode != 0:
        return [f"WRONG: a crash on {path.name}"]
    answer = json.loads(ran.stdout.decode(errors="replace"))
    refusals = [refusal for claim in answer["claims"] for refusal in claim.get("refusals", [])]
    loaded = subprocess.run([BUILD / "relprove", "--statement", path, path, "--", *flags], capture_output=True, text=True, errors="replace", check=False)
    if not loaded.stdout or not all(refusal.get("line") for refusal in refusals):
        return [f"WRONG: {path.name}: {loaded.stderr[:200]}"]
    return ["translated"] * (len(answer["claims"]) - len(refusals)) + ["refused: " + re.sub(r", which.*", "", r["text"]) for r in refusals]


def newlib(folder: Path) -> Counter[str]:
    archive = next(Path("/usr/src/newlib").glob("newlib-*.tar.*"))
    subprocess.run(["tar", "-xf", archive, "-C", folder, "--wildcards", *[f"*/newlib/libc/{part}" for part in ("string", "include", "locale", "ctype")]], check=True)
    libc = next(folder.glob("*/newlib/libc"))
    flags = ["-DPREFER_SIZE_OVER_SPEED", "-nostdlibinc", "-isystem", str(libc / "include")]
    return Counter(outcome for path in sorted((libc / "string").glob("*.c")) for outcome in outcomes(path, flags))


def gnulib(folder: Path) -> Counter[str]:
    (folder / "config.h").write_text(GNULIB_CONFIG)
    flags = ["-I", str(folder), "-idirafter", str(GNULIB), "-Wno-implicit-function-declaration"]
    return Counter(outcome for path in sorted(GNULIB.rglob("*.c")) for outcome in outcomes(path, flags))


def passes(name: str) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        counts = {"newlib": newlib, "gnulib": gnulib}[name](Path(folder))
    functions = sum(times for outcome, times in counts.items() if outcome.startswith(("translated", "refused")))
    print(f"{name}: {counts['translated']} of {functions} functions are translated")
    for outcome, times in counts.most_common():
        print(f"{times:6} {outcome}")
    return not any(outcome.startswith("WRONG") for outcome in counts) and (name != "newlib" or counts["translated"] >= 0.85 * functions)


if __name__ == "__main__":
    sys.exit(not all([passes(name) for name in sys.argv[1:]]))
