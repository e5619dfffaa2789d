"""Tests the translation of C against compilers: compare.py (csmith | own) FIRST-SEED COUNT

The interpreter runs the translation of each program. It has to give gcc's result, and to fault on just the line
where clang's AddressSanitizer and UndefinedBehaviorSanitizer stop it. gcc's sanitizers are not the judge of that, since
gcc folds some overflows away before they are checked.
"""
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Optional

from programs import PRELUDE, Writer

HERE = Path(__file__).resolve().parent
RELPROVE = Path(os.environ.get("RELCERT_BUILD", HERE.parents[1] / "build")) / "relprove"
BATCH = 25
CSMITH = ("--no-volatiles --no-unions --no-bitfields --no-packed-struct --no-argc --concise --max-funcs 3 --max-block-depth 3 "
          "--max-array-len-per-dim 4 --max-array-dim 2 --max-struct-fields 4").split()
# Its gotos often go backwards, and its larger expressions with pointers often have effects that relimport cannot order.
CSMITH_STYLES = [style.split() for style in ("--no-pointers --no-jumps --max-expr-complexity 6", "--no-jumps --max-expr-complexity 2",
                                             "--no-embedded-assigns --no-jumps --max-expr-complexity 3", "--max-expr-complexity 1")]
CSMITH_HEADER = """#include <stdint.h>
#include <limits.h>
#define STATIC static
#define FUNC_NAME(name) (safe_##name)
#define LOG_INDEX
#define LOG_EXEC
#define UNDEFINED(value) (value)
#define NO_LONGLONG_FLOAT
#include <math.h>
#include <float.h>
#include <csmith/safe_math.h>
static uint64_t sum;
#define transparent_crc(value, name, flag) (sum = sum * 31 + (uint64_t)(value))
#define platform_main_begin()
#define crc32_gentab()
#define platform_main_end(crc, flag) return sum
#define printf(...)
"""


def run(*command: object, cwd: Path, timeout: float = 60) -> subprocess.CompletedProcess[str]:
    return subprocess.run([str(word) for word in command], cwd=cwd, capture_output=True, text=True, errors="replace", timeout=timeout,
                          check=False, env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0:symbolize=0"})


def interpreted(source: Path, name: str) -> tuple[str, str]:
    """("result", the value), ("fault", the line), ("refused", the construct) or ("long", "")."""
    ran = run(RELPROVE, source.name, "--run", name, cwd=source.parent)
    if match := re.search(r"not modelled: (.*)", ran.stderr):
        return "refused", match[1]
    if ran.returncode == 0:
        return "result", re.findall(r"\bresult = (\d+)", ran.stdout)[-1]
    if ran.returncode == 1 and (match := re.search(r"\.c:(\d+):\d+: error: .*fault", ran.stderr + ran.stdout)):
        return "fault", match[1]
    return ("long", "") if ran.returncode == 1 and re.search("limit|never ends", ran.stderr + ran.stdout) else ("error", ran.stderr[:500] + ran.stdout[-500:])


def build(folder: Path, program: str, *command: str) -> None:
    built = run(*command, "-w", "main.c", "-o", program, cwd=folder, timeout=300)
    assert built.returncode == 0, built.stderr


def csmith(seed: int, folder: Path) -> str:
    text = run("csmith", *CSMITH, *CSMITH_STYLES[seed % len(CSMITH_STYLES)], "--seed", seed, cwd=folder).stdout
    source = folder / "p.c"
    source.write_text(text.replace('#include "csmith.h"', CSMITH_HEADER).replace("int main (void)", "uint64_t test(void)"))
    kind, detail = interpreted(source, "test")
    if kind in ("refused", "long"):
        return f"{kind} {detail}".strip()
    (folder / "main.c").write_text('#include "p.c"\n#undef printf\nint main(void) { __builtin_printf("%lu", test()); }\n')
    build(folder, "plain", "gcc")
    expected = run("./plain", cwd=folder, timeout=10).stdout
    return "same result" if (kind, detail) == ("result", expected) else f"WRONG: csmith {seed}: {kind} {detail}, for {expected}"


def sanitized_line(folder: Path, number: int) -> Optional[str]:
    """Where the sanitizers stop a function."""
    ran = run("./checked", number, cwd=folder)
    if ran.returncode == 0:
        return None
    if match := re.search(r"p\.c:(\d+):\d+: runtime error", ran.stderr):
        return match[1]
    frames = [hex(int(address, 16) - (number != "0")) for number, address in re.findall(r"#(\d+) .*checked\+(0x\w+)", ran.stderr)]
    return re.findall(r"p\.c:(\d+)", run("addr2line", "-e", "checked", *frames, cwd=folder).stdout)[0]


def own(seeds: range, folder: Path) -> list[str]:
    source = folder / "p.c"
    source.write_text(PRELUDE + "".join(Writer(seed).function(f"f{seed}") for seed in seeds))
    cases = "".join(f"case {seed}: result = f{seed}(); break;\n" for seed in seeds)
    (folder / "main.c").write_text('#include "p.c"\nint main(int count, char **words) { unsigned long result = 0;\n'
                                   f'switch (atoi(words[1])) {{ {cases} }} __builtin_printf("%lu", result); }}\n')
    build(folder, "plain", "gcc")
    build(folder, "checked", "clang", "-gdwarf-4", "-fsanitize=address,undefined", "-fno-sanitize-recover=all")
    outcomes = []
    for seed in seeds:
        kind, detail = interpreted(source, f"f{seed}")
        line = sanitized_line(folder, seed)
        expected = ("fault", line) if line else ("result", run("./plain", seed, cwd=folder).stdout)
        outcomes.append(f"refused {detail}" if kind == "refused" else f"same {kind}" if (kind, detail) == expected
                        else f"WRONG: own {seed}: {kind} {detail}, for {expected}")
    return outcomes


def compare(kind: str, first: int, count: int) -> Counter[str]:
    with tempfile.TemporaryDirectory() as name:
        folder, end = Path(os.environ.get("RELCERT_KEEP", name)), first + count
        if kind == "csmith":
            return Counter(csmith(seed, folder) for seed in range(first, end))
        return Counter(outcome for start in range(first, end, BATCH) for outcome in own(range(start, min(start + BATCH, end)), folder))


if __name__ == "__main__":
    counts = compare(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
    for outcome, times in counts.most_common():
        print(f"{times:6} {outcome}")
    sys.exit(any(outcome.startswith("WRONG") for outcome in counts))
