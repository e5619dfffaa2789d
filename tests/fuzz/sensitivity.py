"""Shows that the random derivations can find an unsound rule: it runs them with each check of the rules switched off.

Not every check can be found so. Some guard against a crash or keep a step canonical, and others concern the
statement's claims or open contracts, which the model does not judge.
"""
import os
import subprocess
import sys
from pathlib import Path

from switches import LIMITS, ROOT, all_sites

DERIVATIONS = 600


def main(build):
    sites = [site for site in all_sites(build) if "/rules/" in site and "/claim.c" not in site]
    found = 0
    for site in sites:
        settings = {**os.environ, "RELCERT_CHECK_OFF": site, "GCOV_PREFIX": os.devnull, "GCOV_ERROR_FILE": os.devnull}
        result = subprocess.run([*LIMITS, build / "harness", "derivations", "1", str(DERIVATIONS), ROOT / "tests/fuzz/world.rel"],
                                env=settings, capture_output=True, text=True, check=False)
        unsound = result.stdout.startswith("UNSOUND")
        found += unsound
        outcome = result.stdout.split(",")[0] if unsound else "a crash" if result.returncode else "nothing"
        print(f"{site.split('@')[1]}: {outcome}", flush=True)
    print(f"{found} of {len(sites)} checks lead to a false conclusion within {DERIVATIONS} derivations")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
