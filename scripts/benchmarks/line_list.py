"""A laboratory's export, with a row for each test."""

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Row, best_times, duration, in_fresh_process
from testcorr import DataWarning, read_counts

ROWS = 1_000_000


def line_list() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tests.csv")
        in_fresh_process(_write_file, path)
        (ours, theirs), gigabytes = in_fresh_process(_time_counting, path)
    yield Row(
        "Counting a line list of a million tests",
        f"{duration(ours)}, {gigabytes:.2f} GB",
        "under 10 s and 1 GB",
        ours < 10 and gigabytes < 1,
        f"pandas, told the format: {duration(theirs)}",
        f"{ours / theirs:.1f} times as long",
    )


def _write_file(path: Path) -> None:
    """Simulated tests over three years, each stamped to the second."""
    rng = np.random.default_rng(0)
    seconds = rng.integers(1095 * 86_400, size=ROWS).astype("timedelta64[s]")
    rows = {
        "sample": rng.permutation(ROWS) + 10 * ROWS,
        "date": np.datetime64("2021-01-01") + seconds,
        "age": rng.integers(95, size=ROWS),
        "ward": rng.choice(["east", "west", "north"], ROWS),
        "result": rng.choice(["Detected", "Not detected", "Invalid"], ROWS, p=[0.1, 0.89, 0.01]),
    }
    pd.DataFrame(rows).to_csv(path, index=False)


def _time_counting(path: Path) -> list[float]:
    def ours() -> pd.DataFrame:
        return read_counts(path, outcome="result")

    def peer() -> pd.DataFrame:
        rows = pd.read_csv(path, usecols=["date", "result"], parse_dates=["date"])
        rows = rows[rows["result"] != "Invalid"]
        found = rows["result"] == "Detected"
        return found.groupby(rows["date"].dt.normalize()).agg(["sum", "size"])

    with warnings.catch_warnings(action="ignore", category=DataWarning):
        np.testing.assert_array_equal(ours(), peer())
        return best_times(ours, peer, rounds=1)
