"""Gives each file of bombs.py to its tool, and measures the refusal: it has to come within 1 GB and 10 s."""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from bombs import BOMBS

MAX_SECONDS, MAX_MEGABYTES = 10, 1000


def command_for(build, bomb, folder):
    """Writes the file. The tool is to exit with the status returned."""
    path = Path(folder) / ("input" + bomb.suffix)
    path.write_bytes(bomb.content())
    return ([build / "relcheck", path], 1) if bomb.suffix == ".cert" else ([build / "relprove", path, "--statement"], 2)


def main(build, *names):
    failures = 0
    for bomb in BOMBS:
        if names and bomb.name not in names:
            continue
        with tempfile.TemporaryDirectory() as folder:
            command, status = command_for(Path(build), bomb, folder)
            usage = Path(folder) / "usage"
            result = subprocess.run(["prlimit", "--cpu=30", "time", "-q", "-o", usage, "-f", "%U %S %M", *command],
                                    stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
            user, system, kilobytes = map(float, usage.read_text().split())
            size = command[1].stat().st_size
        refusal = re.search(bomb.refusal, result.stdout.replace(folder, ""))
        good = (result.returncode == status and refusal and user + system <= MAX_SECONDS
                and kilobytes * 1024 <= MAX_MEGABYTES * 10**6)
        failures += not good
        print(f"{bomb.name:28} {size:9} bytes {user + system:5.1f} s {kilobytes * 1024 / 10**6:5.0f} MB  "
              + (refusal.group() if good else f"FAILED, status {result.returncode}: {result.stdout[:200]!r}"), flush=True)
    return failures > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
