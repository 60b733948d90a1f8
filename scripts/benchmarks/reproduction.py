"""Cori's reproduction number for many places, beside epyestim."""

import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.timing import Row, best_times, duration
from testcorr import DataWarning, growth

PLACES, DAYS = 100, 365


def reproduction_number() -> Iterator[Row]:
    """The same posterior from both, without epyestim's slow smoothing and bootstrap."""
    from epyestim.estimate_r import estimate_r, gamma_quantiles

    cases, w = _simulated_cases(), growth.serial_interval(4.7, 2.9)
    by_place = [series.droplevel("place") for _, series in cases.groupby("place")]

    def ours() -> pd.DataFrame:
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            return growth.reproduction_number(cases, w)

    def theirs() -> np.ndarray:
        rows = []
        for series in by_place:
            shape, scale = estimate_r(series, w, 1, 5, window_size=7).to_numpy()[1:].T
            ends = [gamma_quantiles(share, shape, scale) for share in (0.025, 0.975)]
            rows.append([shape * scale, *ends])
        return np.hstack(rows).T

    np.testing.assert_allclose(ours(), theirs(), rtol=1e-8)
    own, peer = best_times(ours, theirs, rounds=7)
    yield Row(
        f"Reproduction numbers, {PLACES} places for {DAYS} days",
        duration(own),
        "10 times as fast",
        peer >= 10 * own,
        f"epyestim's `estimate_r`, {duration(peer)}",
        f"{peer / own:.1f} times as fast",
    )


def _simulated_cases() -> pd.Series:
    """Waves of 10 to 10,000 cases a day, out of step from place to place."""
    rng = np.random.default_rng(0)
    phase = rng.uniform(0, 2 * np.pi, (PLACES, 1))
    size = np.geomspace(30, 3000, PLACES)[:, None]
    means = size * np.exp(1.2 * np.sin(np.arange(DAYS) / 20 + phase))
    places = [f"Place {number:03}" for number in range(PLACES)]
    dates = pd.date_range("2021-01-01", periods=DAYS)
    index = pd.MultiIndex.from_product([places, dates], names=["place", "date"])
    return pd.Series(rng.poisson(means).ravel(), index)
