"""How long the command takes over a large file, from starting Python to the saved page."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.timing import Row, duration, seconds
from testcorr import save_csv, simulated


def many_places() -> Iterator[Row]:
    towns = simulated.towns(100, 3 * 365)
    with tempfile.TemporaryDirectory() as folder:
        save_csv(towns.counts, Path(folder, "towns.csv"))
        towns.population.round().astype(int).to_csv(Path(folder, "people.csv"))
        flags = ["towns.csv", "--population", "people.csv", "--covid", "--out", "report.html"]
        command = [sys.executable, "-m", "testcorr", *flags]

        def run() -> None:
            subprocess.run(command, cwd=folder, check=True, capture_output=True)

        time = min(seconds(run, _time_of_children) for _ in range(2))
        megabytes = Path(folder, "report.html").stat().st_size / 1e6
    work = "The command `testcorr`: 100 places for three years of days, from file to page"
    yield Row(work, duration(time), "under 10 s", time < 10, result=f"A page of {megabytes:.1f} MB")


def _time_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system
