"""Positives gathered by testing rate, so that a million rows need few draws of K."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import sparse

from testcorr._core import periods
from testcorr._core.checks import Array
from testcorr._core.doubts import MissingResultWarning, warn
from testcorr.counts import has_places
from testcorr.parameters import Parameters
from testcorr.uncertainty.failures import reporting_delay
from testcorr.uncertainty.ranges import limits

_MOST_RATES = 2000
_PLACES_AT_ONCE = 2000


class ByRate:
    """A corrected table. K depends on a row through tau alone.

    ``tau`` holds the table's own testing rates or, if they are many, a fine grid. ``positives``
    holds matrices by place and rate, each for as many places as memory can take with every draw.
    """

    def __init__(self, corrected: pd.DataFrame) -> None:
        self._usable = corrected["infections"].notna().to_numpy()
        if not self._usable.any():
            raise ValueError("No row can be used: the warnings above say why.")
        # Multiplying back gives the positives in the result's order, and blank where it is.
        self._table = corrected.assign(
            positives=(corrected["infections"] * corrected["fraction_identified"]).round(6)
        )
        self._taus, self._cases = self._table[["tau", "positives"]].to_numpy()[self._usable].T
        self._first = periods.first_rows(corrected.index)
        self._place = np.cumsum(self._first) - 1
        self.tau = np.unique(self._taus)
        if len(self.tau) > _MOST_RATES:
            self.tau = np.union1d(self.tau[0], np.geomspace(self.tau[1], self.tau[-1], _MOST_RATES))
        matrix = self._by_place_and_rate()
        starts = range(0, matrix.shape[0], _PLACES_AT_ONCE)
        self.positives = [matrix[start : start + _PLACES_AT_ONCE] for start in starts]

    def periods(self, fraction_band: Array) -> pd.DataFrame:
        """A row for each period, from the limits of K at each rate."""
        low, high = np.full((2, len(self._table)), np.nan)
        low[self._usable], high[self._usable] = (
            np.interp(self._taus, self.tau, limit) for limit in fraction_band
        )
        table = self._table[["tau", "positives", "fraction_identified"]]
        return table.assign(
            fraction_lower=low,
            fraction_upper=high,
            infections=self._table["infections"],
            infections_lower=table["positives"] / high,
            infections_upper=table["positives"] / low,
        )

    def totals(self, infections: Iterable[Array], level: float) -> tuple[pd.DataFrame, pd.Series]:
        """Each place's total and the grand total: summed within a draw, then compared."""
        bands, overall = zip(
            *((limits(part, level), part.sum(axis=0)) for part in infections), strict=True
        )
        named = has_places(self._table)
        names = self._table.index[self._first].get_level_values(0) if named else pd.Index(["all"])
        sums = self._table[["positives", "infections"]].groupby(self._place).sum(min_count=1)
        by_place = _summary(sums.set_axis(names.rename("place")), np.hstack(bands))
        if len(empty := by_place.index[by_place["positives"] == 0]):
            where = f" in {', '.join(map(str, empty[:5]))}" if named else ""
            seen = f"There are no positives{where}, so the total's fraction identified is missing."
            warn(MissingResultWarning(seen))
        total = _summary(sums.sum().to_frame("total").T, limits(np.sum(overall, axis=0), level))
        return by_place, total.iloc[0]

    def delay(self, params: Parameters) -> int:
        """The mean days from infection to report that the rates imply."""
        delays = reporting_delay(params.replace(tau=self._taus))
        # With no positives at all, every row counts alike.
        return round(np.average(delays, weights=self._cases + 1e-9))

    def _by_place_and_rate(self) -> sparse.csr_matrix:
        """A row between two rates is shared out between them."""
        position = np.interp(self._taus, self.tau, np.arange(len(self.tau)))
        below, above = np.floor(position).astype(int), np.ceil(position).astype(int)
        shared = np.concatenate([self._cases * (1 - position % 1), self._cases * (position % 1)])
        cells = (np.tile(self._place[self._usable], 2), np.concatenate([below, above]))
        return sparse.csr_matrix((shared, cells), shape=(self._first.sum(), len(self.tau)))


def _summary(sums: pd.DataFrame, band: Array) -> pd.DataFrame:
    positives, infections = sums["positives"], sums["infections"]
    lower, upper = np.where(infections.notna(), band, np.nan)
    return pd.DataFrame(
        {
            "positives": positives,
            "fraction_identified": positives / infections,
            "fraction_lower": positives / upper,
            "fraction_upper": positives / lower,
            "infections": infections,
            "infections_lower": lower,
            "infections_upper": upper,
        }
    )
