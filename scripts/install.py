"""Make .venv if it is missing, and install the library into it with the extras named.

This runs before anything is installed, and on whatever Python it is given, so it is kept plain.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PINS = ROOT / "constraints.txt"
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
# The versions for which every pinned package has a wheel.
OLDEST, NEWEST = (3, 11), (3, 14)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "extras", help="from pyproject.toml, such as book or book,lab; or dev for all"
    )
    extras = parser.parse_args().extras
    if not (PROGRAMS / "python").exists() and not (PROGRAMS / "python.exe").exists():
        require_known_python(*sys.version_info[:2])
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    if extras == "dev":
        wanted = ["--requirement", "requirements-dev.txt"]
    else:
        wanted = ["--constraint", PINS.name, "--editable", f".[{extras}]"]
    print(f"Installing into .venv: {extras}", flush=True)
    if not (with_uv(*wanted) or with_pip(*wanted)):
        sys.exit("The packages could not be installed: the messages above say why.")


def require_known_python(major: int, minor: int) -> None:
    if OLDEST <= (major, minor) <= NEWEST:
        return
    python = f"py -3.{NEWEST[1]}" if sys.platform == "win32" else f"python3.{NEWEST[1]}"
    under_make = "MAKELEVEL" in os.environ
    command = f"make book PYTHON={python}" if under_make else " ".join([python, *sys.argv])
    sys.exit(
        f"This is Python {major}.{minor}, but the book's pinned packages need Python "
        f"3.{OLDEST[1]} to 3.{NEWEST[1]}. Name another, as in `{command}`."
    )


def with_uv(*wanted: str) -> bool:
    """uv is many times faster than pip, but does not read pip's settings, so it may fail."""
    uv = shutil.which("uv", path=PROGRAMS) or shutil.which("uv")
    if not uv and with_pip(*re.findall(r"(?m)^uv==\S+", PINS.read_text()), "--only-binary=uv"):
        uv = shutil.which("uv", path=PROGRAMS)
    options = ["--quiet", "--python", str(ENVIRONMENT), "--override", "scripts/left_out.txt"]
    if uv and succeeds(uv, "pip", "install", *options, *wanted):
        return True
    print("uv did not work here, so pip takes over. It needs a minute or two.", flush=True)
    return False


def with_pip(*wanted: str) -> bool:
    quiet = ["--quiet", "--disable-pip-version-check"]
    return succeeds(str(PROGRAMS / "python"), "-m", "pip", "install", *quiet, *wanted)


def succeeds(*command: str) -> bool:
    return subprocess.run(command, cwd=ROOT).returncode == 0


if __name__ == "__main__":
    main()
