"""Check style and types, and test the library, the notebooks and the README's example.

Any other argument goes to pytest: --lf runs only what failed last time.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STYLE_AND_TYPES = {
    "lint": ["ruff", "check"],
    "format": ["ruff", "format", "--check"],
    "types": ["mypy"],
}
# conftest.py puts the files in the order that keeps every core busy.
PYTEST = ["pytest", "--numprocesses=logical", "--maxprocesses=4", "--no-loadscope-reorder"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    part = parser.add_mutually_exclusive_group()
    part.add_argument("--all", action="store_true", help="add the browser, site, PDF and grading")
    part.add_argument("--rest", action="store_true", help="run only what --all adds")
    options, for_pytest = parser.parse_known_args()

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Many containers set this, and then each of a hundred processes compiles pandas anew.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    marks = "" if options.all else "slow" if options.rest else "not slow"
    checks = {} if options.rest else STYLE_AND_TYPES
    if failed := run(checks, [*PYTEST, "-m", marks, *for_pytest]):
        sys.exit(f"\nFailed: {', '.join(failed)}")


def run(checks: dict[str, list[str]], tests: list[str]) -> list[str]:
    """Run the checks beside the tests, report them afterwards, and name those that failed."""
    running = {
        name: subprocess.Popen(
            [sys.executable, "-m", *command],
            cwd=ROOT,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        for name, command in checks.items()
    }
    statuses = {"tests": subprocess.run([sys.executable, "-m", *tests], cwd=ROOT).returncode}
    for name, process in running.items():
        print(f"\n--- {name}", flush=True)
        sys.stdout.buffer.write(process.communicate()[0])
        statuses[name] = process.returncode
    sys.stdout.flush()
    return [name for name, status in statuses.items() if status]


if __name__ == "__main__":
    main()
