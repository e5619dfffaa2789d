"""Runs tests/e2e/test_*.py, one process a file and one file a core. Arguments choose files: `run.py relcheck`."""
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent


def passes(file: Path) -> bool:
    start = time.monotonic()
    command = [sys.executable, "-B", "-m", "unittest", "discover", "-s", str(HERE), "-p", file.name]
    result = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                            stderr=subprocess.STDOUT, text=True, errors="replace", check=False)
    if result.returncode == 0:
        summary = [line for line in result.stdout.splitlines() if line.startswith(("Ran ", "OK"))]
        print(f"ok   {file.name}: {', '.join(summary)}", flush=True)
    else:
        print(f"FAIL {file.name} after {time.monotonic() - start:.1f}s\n{result.stdout}", flush=True)
    return result.returncode == 0


def main(names: list[str]) -> int:
    files = [HERE / f"test_{name}.py" for name in names] or sorted(HERE.glob("test_*.py"))
    for file in files:
        if not file.exists():
            print(f"there is no {file}", file=sys.stderr)
            return 2
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(passes, files))
    print(f"{sum(results)} of {len(results)} end-to-end test files passed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
