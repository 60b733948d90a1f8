"""Time the library beside its peers, check that the answers agree, and print the ratios.

The exit status is 1 if a goal is missed. Measuring memory needs Linux or macOS.
"""

import argparse
import datetime
import importlib
import inspect
import os
import pkgutil
import platform
import re
import sys
from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path

from benchmarks.timing import Row

PAGE = Path(__file__).resolve().parents[2] / "chapters/speed.md"
TABLE = re.compile(r"(?<=^% begin table\n).*?(?=^% end table$)", re.DOTALL | re.MULTILINE)
PEERS = ("NumPy", "SciPy", "pandas", "statsmodels", "epipack", "epyestim")

Benchmark = Callable[[], Iterator[Row]]


def main() -> None:
    known = find_benchmarks()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(known)} (default: all)")
    parser.add_argument("--write", action="store_true", help=f"replace the table in {PAGE.name}")
    options = parser.parse_args()
    if unknown := set(options.names) - set(known):
        parser.error(f"there is no benchmark called {min(unknown)}: use {', '.join(known)}")
    chosen = dict.fromkeys(each for name in options.names or known for each in known[name])

    lines, missed = ["| Work | Time | Beside | Result | Goal |", "|---|---|---|---|---|"], 0
    print(*lines, sep="\n")
    for benchmark in chosen:
        for row in benchmark():
            lines.append(as_line(row))
            missed += not row.met
            print(lines[-1], flush=True)
    print(f"\n{machine()}")
    if options.write:
        write_table(PAGE, "\n".join([*lines, "", machine()]))
    if missed:
        sys.exit(f"Goals missed: {missed}. Is the machine busy?")


def find_benchmarks() -> dict[str, list[Benchmark]]:
    """Every public generator in this folder, under its own name and under its file's."""
    files = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    found: dict[str, list[Benchmark]] = {}
    for file in sorted(files, key=lambda file: file != "library"):
        module = importlib.import_module(f"benchmarks.{file}")
        for name, member in vars(module).items():
            own = inspect.isgeneratorfunction(member) and member.__module__ == module.__name__
            if own and not name.startswith("_"):
                for key in dict.fromkeys([file, name]):
                    found.setdefault(key, []).append(member)
    return found


def as_line(row: Row) -> str:
    goal = row.goal if row.met else f"{row.goal}: **missed**"
    return f"| {row.work} | {row.time} | {row.beside} | {row.result} | {goal} |"


def write_table(page: Path, table: str) -> None:
    text, found = TABLE.subn(lambda _: f"\n{table}\n\n", page.read_text(encoding="utf-8"))
    if found != 1:
        sys.exit(f"{page.name} needs one line '% begin table' and, after it, one '% end table'.")
    page.write_text(text, encoding="utf-8")


def machine() -> str:
    details = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    today = datetime.date.today()
    return (
        f"Measured on {today.day} {today:%B %Y}: {named[1] if named else platform.machine()}, "
        f"{os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}, "
        f"{', '.join(f'{package} {version(package)}' for package in PEERS)}."
    )
