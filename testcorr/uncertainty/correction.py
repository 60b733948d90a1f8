"""Correct a counts table once for each draw of the parameters, and keep the middle results."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from testcorr import waves
from testcorr._core import periods
from testcorr._core.doubts import DataError, Remedy
from testcorr._core.results import Result
from testcorr.counts import Population
from testcorr.parameters import Parameters, check_single
from testcorr.uncertainty._totals import ByRate
from testcorr.uncertainty.ranges import Ranges, check, fractions, limits

_MEANINGS = {
    "rho": "The share with symptoms",
    "gamma": "The rate of passing through each early stage",
    "nu": "The rate of recovery",
}


def bands(
    counts: pd.DataFrame,
    population: Population,
    params: Parameters = Parameters(),
    *,
    ranges: Ranges = Ranges(),  # noqa: B008 (it is frozen)
    level: float = 0.95,
    draws: int = 1000,
    rng: int | np.random.Generator = 0,
    per: Literal["head", "not_yet_positive"] = "head",
    already_positive: Population = 0,
    antigen_weight: float = 0.0,
) -> "Bands":
    r"""Correct the counts as :func:`testcorr.waves.correct` does, and add bands.

    Each draw :math:`j` of the parameters serves every period and place, and gives one total,

    .. math:: \sum_w \frac{C_w}{K_j(s_j \, \tau_w)},

    where :math:`C_w` is a period's positives and :math:`s` the sensitivity.

    The bands show what the ranges imply. They leave out
    faults of the model, and the chance variation that matters with a few dozen positives. They
    are not cut off at the population. A row's band is for the infections behind its positives,
    which by the assumed rates happened about ``delay`` days earlier; in a steep wave it often
    misses those of its own dates.

    Parameters
    ----------
    counts, population
        A counts table for one place or many, and a number or a Series by place.
    params
        The disease behind the central values, which assume a perfect test. It must lie within
        the ranges.
    ranges
        What the parameters are drawn from.
    level
        The share of the draws that a band holds.
    draws, rng
        How many sets of parameters to draw, and a seed or a NumPy generator.
    per, already_positive, antigen_weight
        As in :func:`testcorr.waves.correct`.

    Examples
    --------
    >>> from testcorr import datasets
    >>> wave = datasets.denmark_weekly().loc["2021-11-01":"2022-03-13"]
    >>> total = bands(wave, 5_800_000).total
    >>> total[["infections_lower", "infections", "infections_upper"]].div(1e6).round(1).tolist()
    [3.4, 4.3, 6.1]
    """
    central = waves.correct(
        counts,
        population,
        _within(params, ranges),
        per=per,
        already_positive=already_positive,
        antigen_weight=antigen_weight,
    )
    counted = ByRate(central)

    identified = fractions(counted.tau, ranges.draw(draws, rng))  # by testing rate and draw
    infections = (places @ (1 / identified) for places in counted.positives)  # by place and draw
    by_place, total = counted.totals(infections, level)
    table = counted.periods(limits(identified, level))
    return Bands(table, by_place, total, level, ranges, counted.delay(params))


@dataclass(frozen=True, eq=False, repr=False)
class Bands(Result):
    """Corrected counts with their bands.

    All three results hold ``positives``; ``fraction_identified`` with ``fraction_lower`` and
    ``fraction_upper``; and ``infections`` with ``infections_lower`` and ``infections_upper``.

    Attributes
    ----------
    table
        A row for each period, with its ``tau``.
    by_place
        A row for each place's total. A table without places has one row, ``"all"``.
    total
        The total over every usable row.
    level
        The share of the draws that each band holds.
    ranges
        What the bands assume.
    delay
        The mean days from infection to report. It is not measured, but follows from the assumed
        rates. A row's infections are those behind its positives, so they happened this much
        earlier than its date says.
    """

    table: pd.DataFrame
    by_place: pd.DataFrame
    total: pd.Series
    level: float
    ranges: Ranges = Ranges()
    delay: int = 0

    @property
    def estimate(self) -> float:
        """The total of infections, at the central parameters."""
        return float(self.total["infections"])

    @property
    def lower(self) -> float:
        """The lower end of the total's band."""
        return float(self.total["infections_lower"])

    @property
    def upper(self) -> float:
        """The upper end of the total's band."""
        return float(self.total["infections_upper"])

    @property
    def infected_from(self) -> pd.Series:
        """For each row, the first day of the period whose infections it describes."""
        dates = periods.dates_of(self.table.index) - pd.Timedelta(days=self.delay)
        return pd.Series(dates, self.table.index, name="infected_from")

    def __repr__(self) -> str:
        low, high = vars(self.ranges)["rho"]
        rho = f"{low:.3g}" if low == high else f"{low:.3g} to {high:.3g}"
        return (
            f"Bands({self.total['positives']:,.0f} positives, {self.estimate:,.0f} infections,\n"
            f"      {100 * self.level:g}% band {self.lower:,.0f} to {self.upper:,.0f} "
            f"if rho is {rho};\n"
            f"      by the assumed rates, infections came {self.delay} days before their reports)"
        )


def _within(params: Parameters, ranges: Ranges) -> Parameters:
    for name, meaning in _MEANINGS.items():
        value, (low, high) = getattr(check_single(params), name), getattr(check(ranges), name)
        if not low <= value <= high:
            wider: dict[str, Any] = {name: (min(low, value), max(high, value))}
            raise DataError(
                f"{meaning}, {value:.4g}, lies outside its range, {low:.4g} to {high:.4g}, so "
                "the band would miss its own centre.",
                Remedy("widen the range", {"ranges": replace(ranges, **wider)}),
            )
    return params
