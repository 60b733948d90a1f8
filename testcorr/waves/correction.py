"""Divide each period's positives by the fraction that its testing identifies."""

from typing import Literal

import numpy as np
import pandas as pd

from testcorr import final_size, parameters
from testcorr._core import checks, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import warn
from testcorr._core.periods import name_rows
from testcorr._core.shares import name_share_of_positives
from testcorr.counts import Population, by_row, check_with_population, has_places, leave_out
from testcorr.parameters import Parameters

#: Tests per person per day below which voluntary tests add almost nothing to K.
SCARCE = 0.002


def correct(
    counts: pd.DataFrame,
    population: Population,
    params: Parameters = Parameters(),
    *,
    per: Literal["head", "not_yet_positive"] = "head",
    already_positive: Population = 0,
    antigen_weight: float = 0.0,
) -> pd.DataFrame:
    r"""Estimate each period's infections as its positives over :math:`K(\tau)`.

    These are the infections behind the period's reports, and they happened earlier: by eight or
    nine days at the default rates (see :func:`testcorr.uncertainty.reporting_delay`).

    Parameters
    ----------
    counts
        A counts table, for one place or many, with periods of any length.
    population
        A number, or a Series by place.
    params
        The disease: ``gamma``, ``nu`` and ``rho``. The counts give ``tau``, and ``beta`` plays
        no part.
    per
        Divide tests by everyone (``"head"``), or by those who had not tested positive when the
        period began (``"not_yet_positive"``).
    already_positive
        For ``"not_yet_positive"``: the people who tested positive before the table starts.
    antigen_weight
        What one test in the column ``antigen_tests`` is worth beside a PCR test, from 0 to 1.

    Returns
    -------
    DataFrame
        ``tau``, ``fraction_identified`` and ``infections`` on the table's index. Rows that cannot
        be used are missing, with a warning. Two other things bring one: more infections than
        people, and scarce testing, meaning that periods with ``tau`` below 0.002 hold over a
        twentieth of a place's positives. Silence is no guarantee: in England in 2022, the share
        identified had fallen below a tenth before ``tau`` was that low.

    Examples
    --------
    >>> week = pd.DataFrame(
    ...     {"positives": 1000, "tests": 217_000, "days": 7}, index=pd.to_datetime(["2022-01-03"])
    ... )
    >>> print(f"{correct(week, 1_000_000)['infections'].item():.0f}")
    1621
    """
    params = check_disease(params)
    table, people = observed_testing(counts, population, per, already_positive, antigen_weight)
    tau = table["tau"].to_numpy()
    identified = np.full(len(table), np.nan)
    known = np.isfinite(tau)
    identified[known] = final_size.fraction_identified(params.replace(tau=tau[known]))
    blind = identified == 0
    if blind.any():
        rows = name_rows(table.index[blind])
        warn(
            f"With rho = 0 and no tests nobody is identified, so infections are missing on {rows}."
        )
    infections = table["positives"] / np.where(blind, np.nan, identified)
    starts = np.flatnonzero(periods.first_rows(table.index))
    totals = np.add.reduceat(infections.fillna(0).to_numpy(), starts)
    places = table.index[starts].get_level_values(0) if has_places(table) else None
    warn_if_scarce(table, params.rho)
    warn_if_above_population(totals / people[starts], places)
    return pd.DataFrame({"tau": tau, "fraction_identified": identified, "infections": infections})


def check_disease(params: Parameters) -> Parameters:
    """One set of parameters, whose testing rate is about to be replaced by the observed one."""
    if parameters.check_single(params).tau != 0:
        warn(f"tau = {params.tau:g} is not used: each period's testing rate comes from the counts.")
    return params


def observed_testing(
    counts: pd.DataFrame,
    population: Population,
    per: str = "head",
    already_positive: Population = 0,
    antigen_weight: float = 0.0,
) -> tuple[pd.DataFrame, Array]:
    """The checked table with a column ``tau``, and each row's population."""
    checks.one_of("per", per, "head", "not_yet_positive")
    weight = checks.single("antigen_weight", checks.share("antigen_weight", antigen_weight))
    table, people = check_with_population(counts, population)
    tests = table["tests"].to_numpy(copy=True)
    if weight > 0:
        tests = tests + weight * _antigen_tests(table)

    pool, earlier = people, by_row(table, "already_positive", already_positive)
    if per == "not_yet_positive":
        checks.require(
            "already_positive",
            earlier,
            (earlier == 0) | ((earlier >= 1) & (earlier < people)),
            "must be a number of people below the population. Multiply a share by the population.",
        )
        positives = table["positives"].fillna(0)
        so_far = (
            positives.groupby(level="place").cumsum() if has_places(table) else positives.cumsum()
        )
        pool = people - earlier - (so_far - positives).to_numpy()
    elif earlier.any():
        raise ValueError("already_positive has no effect per head: add per='not_yet_positive'.")

    too_many = tests / table["days"].to_numpy() > np.where(pool > 0, pool, -1)
    fault = "there are more tests a day than people left to test"
    leave_out(table, {fault: too_many}, "Check the population.")
    table["tau"] = tests / table["days"] / np.where(too_many, np.nan, pool)
    return table, people


def warn_if_scarce(table: pd.DataFrame, rho: float) -> None:
    """Warn where so little is tested that K is only the rho assumed."""
    if held := name_share_of_positives(table["positives"], (table["tau"] < SCARCE).to_numpy()):
        answer = f"1/rho = {1 / rho:.3g} infections a case" if rho else "1/rho"
        warn(
            f"Testing is scarce: periods with tau below {SCARCE} hold {held}. There the answer is "
            f"only {answer}, which is an assumption. At that level, surveys found that anything "
            "from 1% to 88% of infections were identified, and below tau = 0.001 at most 6%. If "
            "you have a survey, anchor on it with anchoring.carry."
        )


def warn_if_above_population(per_head: Array, places: pd.Index | None) -> None:
    """Warn where a place's total infections are more than its people."""
    if (above := per_head > 1).any():
        where = "" if places is None else f" in {', '.join(map(str, places[above][:5]))}"
        warn(
            f"The correction implies more infections than people{where}: up to "
            f"{per_head[above].max():.2f} a head. The likely cause is reinfection, which the "
            "model leaves out, or too low a rho."
        )


def _antigen_tests(table: pd.DataFrame) -> Array:
    if "antigen_tests" not in table:
        raise ValueError(
            "antigen_weight needs a column named antigen_tests: add it, or leave the weight at 0."
        )
    antigen = table["antigen_tests"].to_numpy()
    usable = np.isfinite(antigen) & (antigen >= 0)
    advice = "Keep the dates that have it, or leave antigen_weight at 0."
    leave_out(table, {"antigen_tests is missing or negative": ~usable}, advice)
    return np.where(usable, antigen, np.nan)
