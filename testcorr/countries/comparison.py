"""Set countries side by side: their cases, the infections behind them, and deaths for each."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from testcorr import uncertainty
from testcorr._core import checks, incomplete, periods
from testcorr._core.doubts import (
    AssumptionWarning,
    CountsWarning,
    GapWarning,
    Gravity,
    MissingResultWarning,
    collected,
    warn,
)
from testcorr.counts import has_places
from testcorr.parameters import Parameters
from testcorr.uncertainty import Ranges
from testcorr.waves.correction import warn_if_above_population


def compare(
    counts: pd.DataFrame,
    outcomes: pd.DataFrame,
    places: str | Iterable[str] | None = None,
    params: Parameters = Parameters(),
    *,
    ranges: Ranges = Ranges(),  # noqa: B008 (it is frozen)
    start: str = "2021-11-01",
    end: str = "2022-05-01",
    level: float = 0.95,
    rng: int | np.random.Generator = 0,
) -> pd.DataFrame:
    """Cases, infections and deaths per infection in each country, with bands.

    Cases from weeks with no count of tests are corrected by the country's K in its other weeks.
    With no count of tests at all, the corrected values are missing. Both bring a warning.

    Parameters
    ----------
    counts
        A counts table by place, such as :func:`testcorr.datasets.countries_monthly`. Its columns
        ``missing_weeks`` and ``omitted_positives`` are used if it has them.
    outcomes
        ``deaths`` and ``population`` by place, such as :func:`testcorr.datasets.country_outcomes`.
        If it has ``cases``, a warning names any place where the counts differ by over a tenth.
    places
        The countries, in the order wanted. By default, all in ``outcomes``.
    params, ranges, level, rng
        As in :func:`testcorr.uncertainty.bands`.
    start, end
        The period of the deaths. The rows of ``counts`` that begin within it are used.

    Returns
    -------
    DataFrame
        By place: ``cases``, ``deaths``, ``deaths_per_case``, the mean ``tau`` and
        ``missing_weeks``; ``fraction_identified``, ``fraction_lower`` and ``fraction_upper``; and
        ``infections``, ``infected`` (a share of the population) and ``deaths_per_infection``,
        each with limits whose names end in ``_lower`` and ``_upper``.

    Examples
    --------
    >>> from testcorr import datasets
    >>> table = compare(datasets.countries_monthly(), datasets.country_outcomes(), "Austria")
    >>> print(f"{table.loc['Austria', 'fraction_identified']:.0%}")
    75%
    """
    outcomes = _chosen(outcomes, places)
    rows = _within(counts, outcomes.index, start, end)
    tested = rows.dropna(subset="tests")
    if tested.empty:
        raise ValueError(
            f"There is no count of tests for {_listed(outcomes.index)} from {start} to {end}, so "
            "nothing can be corrected: choose another place or period."
        )
    people = outcomes["population"]
    with collected() as doubts:
        bands = uncertainty.bands(tested, people, params, ranges=ranges, level=level, rng=rng)
    for doubt in doubts:  # an incomplete end and missing weeks get plainer warnings below
        weeks_missing = isinstance(doubt, GapWarning) and "missing_weeks" in rows
        if not (weeks_missing or isinstance(doubt, incomplete.IncompleteWarning)):
            warn(doubt)
    _warn_if_incomplete(tested, counts)

    table = _reported(rows, outcomes, bands.table["tau"])
    table = table.join(bands.by_place.filter(like="fraction"))
    table["infections"] = table["cases"] / table["fraction_identified"]
    table["infections_lower"] = table["cases"] / table["fraction_upper"]
    table["infections_upper"] = table["cases"] / table["fraction_lower"]
    for limit in ("", "_lower", "_upper"):
        table[f"infected{limit}"] = table[f"infections{limit}"] / people
    for limit, opposite in (("", ""), ("_lower", "_upper"), ("_upper", "_lower")):
        table[f"deaths_per_infection{limit}"] = table["deaths"] / table[f"infections{opposite}"]

    _warn_of_doubts(table, outcomes)
    # The bands have warned of the rest, but did not see the cases from weeks without tests.
    unseen = bands.by_place["infections"].reindex(table.index) <= people
    warn_if_above_population(table["infected"][unseen].to_numpy(), table.index[unseen])
    return table


def _chosen(outcomes: pd.DataFrame, places: str | Iterable[str] | None) -> pd.DataFrame:
    if not isinstance(outcomes, pd.DataFrame) or not {"deaths", "population"} <= set(outcomes):
        raise ValueError(
            "outcomes must be a DataFrame by place with the columns deaths and population, "
            "such as datasets.country_outcomes()."
        )
    if places is not None:
        names = [places] if isinstance(places, str) else list(dict.fromkeys(places))
        for name in names:
            checks.one_of("place", name, *outcomes.index)
        outcomes = outcomes.loc[names]
    if outcomes.empty:
        raise ValueError("No place is chosen: name at least one, as in places=['Denmark'].")
    checks.non_negative("deaths", outcomes["deaths"])
    return outcomes.rename_axis("place")


def _within(counts: pd.DataFrame, places: pd.Index, start: str, end: str) -> pd.DataFrame:
    is_table = isinstance(counts, pd.DataFrame) and {"positives", "tests"} <= set(counts)
    if not is_table or not has_places(counts):
        raise ValueError(
            "counts must have the columns positives and tests and be indexed by (place, date), "
            "as datasets.countries_monthly() is."
        )
    counts = counts.set_axis(periods.as_index(counts.index))
    dates, (first, last) = periods.dates_of(counts.index), periods.as_date_list([start, end])
    rows = counts[counts.index.isin(places, level="place") & (dates >= first) & (dates <= last)]
    if len(absent := places.difference(rows.index.unique("place"))):
        raise ValueError(
            f"counts has no rows for {_listed(absent)} from {start} to {end}: "
            "choose other places or dates."
        )
    rows = periods.in_order(rows)
    if "days" not in rows:  # one year alone does not show its length, but its neighbours do
        shown = rows if len(rows) > len(places) else periods.in_order(counts.loc[list(places)])
        rows = rows.assign(days=pd.Series(periods.lengths(shown.index, None), shown.index))
    _warn_if_misaligned(rows[rows["days"] > 45], first, last)
    return rows


def _warn_if_misaligned(long: pd.DataFrame, first: pd.Timestamp, last: pd.Timestamp) -> None:
    """A quarter or a year is used whole or not at all, whichever part of it the deaths cover."""
    begin, end = periods.dates_of(long.index).min(), periods.last_days(long).max()
    if len(long) and (begin - first).days + abs((end - last).days) > 14:
        warn(
            AssumptionWarning(
                f"The deaths of {first:%Y-%m-%d} to {last:%Y-%m-%d} were set against the counts of "
                f"{begin:%Y-%m-%d} to {end:%Y-%m-%d}, so deaths per infection may be far out.",
                advice="Give deaths for whole periods of the counts, with their start= and end=.",
            )
        )


def _reported(rows: pd.DataFrame, outcomes: pd.DataFrame, tau: pd.Series) -> pd.DataFrame:
    """What each country reported, before any correction."""
    days = rows["days"].reindex(tau.dropna().index)
    columns = rows.reindex(columns=["positives", "omitted_positives", "missing_weeks"])
    sums = columns.assign(days=days, tested=tau * days).groupby(level="place").sum()
    cases = sums["positives"] + sums["omitted_positives"]
    table = {
        "cases": cases,
        "deaths": outcomes["deaths"],
        "deaths_per_case": outcomes["deaths"] / cases.where(cases > 0),
        "tau": sums["tested"] / sums["days"],
        "missing_weeks": sums["missing_weeks"].astype(int),
    }
    return pd.DataFrame(table, index=outcomes.index)


def _warn_if_incomplete(tested: pd.DataFrame, counts: pd.DataFrame) -> None:
    """A fall at the end of the period is a real one if the place's counts go on after it."""
    reported = periods.as_index(counts.dropna(subset="tests").index).sort_values()
    last_rows = reported[~reported.get_level_values("place").duplicated(keep="last")]
    ended = last_rows[last_rows.isin(tested.index)].get_level_values("place")
    if len(ended):
        incomplete.warn_if_incomplete(tested[tested.index.isin(ended, level="place")])


def _warn_of_doubts(table: pd.DataFrame, outcomes: pd.DataFrame) -> None:
    untested = table["tau"].isna()
    if untested.any():
        seen = (
            f"There is no count of tests for {_listed(table.index[untested])}, so the corrected "
            "values are missing."
        )
        warn(MissingResultWarning(seen))
    weeks = table["missing_weeks"][~untested & (table["missing_weeks"] > 0)]
    if len(weeks):
        where = _listed(f"{place} ({count})" for place, count in weeks.items())
        seen = (
            f"Some weeks lack a count of tests or cases in {where}. The cases known in them are "
            "corrected by the fraction identified in the country's other weeks."
        )
        warn(GapWarning(seen))
    if "cases" in outcomes:
        excess = table["cases"] / outcomes["cases"] - 1
        if len(far := excess[excess.abs() > 0.1]):
            warn(
                CountsWarning(
                    "The counts disagree with the cases reported beside the deaths in "
                    f"{_listed(f'{place} ({gap:+.0%})' for place, gap in far.items())}. Check that "
                    "both cover one period and count the same thing.",
                    gravity=Gravity.LASTING,
                )
            )


def _listed(names: Iterable[object]) -> str:
    return ", ".join(map(str, names))
