"""Correct a counts table once for each draw of the parameters, and keep the middle results."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from testcorr import waves
from testcorr._core import checks, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import warn
from testcorr._core.results import Result
from testcorr.counts import Population, has_places
from testcorr.parameters import Parameters, check_single
from testcorr.uncertainty.failures import reporting_delay
from testcorr.uncertainty.ranges import Ranges, check, fractions, limits

_MOST_RATES = 2000
_PLACES_AT_ONCE = 2000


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
        The mean days from infection to report, at the central parameters. A row's infections are
        those behind its positives, so they happened this much earlier than its date says.
    """

    table: pd.DataFrame
    by_place: pd.DataFrame
    total: pd.Series
    level: float
    ranges: Ranges = Ranges()
    delay: int = 0

    @property
    def infected_from(self) -> pd.Series:
        """For each row, the first day of the period whose infections it describes."""
        dates = periods.dates_of(self.table.index) - pd.Timedelta(days=self.delay)
        return pd.Series(dates, self.table.index, name="infected_from")

    def __repr__(self) -> str:
        total, (low, high) = self.total, vars(self.ranges)["rho"]
        rho = f"{low:.3g}" if low == high else f"{low:.3g} to {high:.3g}"
        return (
            f"Bands({total['positives']:,.0f} positives, {total['infections']:,.0f} infections, "
            f"{100 * self.level:g}% band {total['infections_lower']:,.0f} to "
            f"{total['infections_upper']:,.0f}\n      if rho is {rho}; "
            f"a row's infections happened about {self.delay} days before its dates)"
        )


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
) -> Bands:
    r"""Correct the counts as :func:`testcorr.waves.correct` does, and add bands.

    Each draw :math:`j` of the parameters serves every period and place, and gives one total,

    .. math:: \sum_w \frac{C_w}{K_j(s_j \, \tau_w)},

    where :math:`C_w` is a period's positives and :math:`s` the sensitivity.

    The bands show what the ranges imply. They leave out
    faults of the model, and the chance variation that matters with a few dozen positives. They
    are not cut off at the population. A row's band is for the infections behind its positives,
    which happened about ``delay`` days earlier; in a steep wave it often misses those of its own
    dates.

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
    _require_within(check_single(params), check(ranges))
    drawn = ranges.draw(draws, rng)
    table = waves.correct(
        counts,
        population,
        params,
        per=per,
        already_positive=already_positive,
        antigen_weight=antigen_weight,
    )
    usable = table["infections"].notna().to_numpy()
    if not usable.any():
        raise ValueError("No row can be used: the warnings above say why.")
    # Multiplying back gives the positives in the result's order, and blank where it is.
    table["positives"] = (table["infections"] * table["fraction_identified"]).round(6)

    tau = table["tau"].to_numpy()[usable]
    rates = _rates_to_compute(tau)
    identified = fractions(rates, drawn)
    for name, limit in zip(("lower", "upper"), limits(identified, level), strict=True):
        table.loc[usable, f"fraction_{name}"] = np.interp(tau, rates, limit)
    table["infections_lower"] = table["positives"] / table["fraction_upper"]
    table["infections_upper"] = table["positives"] / table["fraction_lower"]

    by_place, total = _totals(table, usable, rates, 1 / identified, level)
    # With no positives at all, every row counts alike.
    weights = table["positives"].to_numpy()[usable] + 1e-9
    delay = round(np.average(reporting_delay(params.replace(tau=tau)), weights=weights))
    return Bands(table[["tau", *by_place.columns]], by_place, total, level, ranges, delay)


def _require_within(params: Parameters, ranges: Ranges) -> None:
    for name in ("rho", "gamma", "nu"):
        value, (low, high) = getattr(params, name), getattr(ranges, name)
        checks.require(
            name,
            value,
            low <= value <= high,
            f"lies outside its range, {low:.4g} to {high:.4g}, so the band would miss its own "
            f"centre. Make Parameters({name}=...) and ranges=Ranges({name}=(low, high)) agree.",
        )


def _rates_to_compute(tau: Array) -> Array:
    """The table's own testing rates or, if they are many, a fine grid to interpolate on.

    K depends on a row through tau alone, so a million rows need no more draws of K than this.
    """
    rates = np.unique(tau)
    if len(rates) <= _MOST_RATES:
        return rates
    return np.union1d(rates[0], np.geomspace(rates[1], rates[-1], _MOST_RATES))


def _totals(
    table: pd.DataFrame, usable: NDArray[np.bool_], rates: Array, factors: Array, level: float
) -> tuple[pd.DataFrame, pd.Series]:
    """Each place's total and the grand total: summed within a draw, then compared across draws."""
    first = periods.first_rows(table.index)
    names = table.index[first].get_level_values(0) if has_places(table) else pd.Index(["all"])
    place = np.cumsum(first) - 1
    at_rate = _positives_at_each_rate(table[usable], place[usable], len(names), rates)
    chunks = range(0, len(names), _PLACES_AT_ONCE)
    band = np.hstack([limits(at_rate[i : i + _PLACES_AT_ONCE] @ factors, level) for i in chunks])

    sums = table[["positives", "infections"]].groupby(place).sum(min_count=1)
    by_place = _summary(sums.set_axis(names.rename("place")), band)
    if len(empty := by_place.index[by_place["positives"] == 0]):
        where = f" in {', '.join(map(str, empty[:5]))}" if has_places(table) else ""
        warn(f"There are no positives{where}, so the total's fraction identified is missing.")
    overall = limits(np.asarray(at_rate.sum(axis=0)) @ factors, level)
    return by_place, _summary(sums.sum().to_frame("total").T, overall).iloc[0]


def _positives_at_each_rate(
    table: pd.DataFrame, place: NDArray[np.int64], places: int, rates: Array
) -> sparse.csr_matrix:
    """Positives by place and rate. A row between two rates is shared out between them."""
    position = np.interp(table["tau"], rates, np.arange(len(rates)))
    below, above = np.floor(position).astype(int), np.ceil(position).astype(int)
    positives = table["positives"].to_numpy()
    shared = np.concatenate([positives * (1 - position % 1), positives * (position % 1)])
    cells = (np.tile(place, 2), np.concatenate([below, above]))
    return sparse.csr_matrix((shared, cells), shape=(places, len(rates)))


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
