"""Try anchoring from every week of a long survey, and see how far it strays."""

from collections.abc import Iterable

import pandas as pd

from testcorr._core import checks
from testcorr._core.periods import day_numbers, name_rows
from testcorr.anchoring._inputs import above_zero
from testcorr.countries import miss
from testcorr.counts import has_places


def trial(
    signal: pd.Series,
    infections: pd.Series,
    *,
    horizons: int | Iterable[int] = (4, 13, 26, 52),
    anchor_weeks: int = 4,
) -> pd.DataFrame:
    """Anchor a signal on every run of weeks in turn, and score it some weeks later.

    The signal is scaled to add up to the survey's infections over the anchor. Its value in the
    target week is the estimate, which has not seen the survey's result for that week.

    Parameters
    ----------
    signal
        Anything that should rise and fall with infections, such as cases or admissions.
    infections
        The survey's result. Both are weekly Series, by date or by place and date. A trial is run
        wherever both have a value in the target week and in every week of the anchor.
    horizons
        The weeks from the anchor's last week to the target.
    anchor_weeks
        The length of the anchor.

    Returns
    -------
    DataFrame
        A row for each trial: its ``place`` if there are places, the target's ``date``, the
        ``horizon``, the ``estimate``, the ``survey`` and the ``miss`` between those two. Trials
        share weeks, so they are far from independent.

    Examples
    --------
    >>> weeks = pd.date_range("2022-01-03", periods=3, freq="7D")
    >>> cases, survey = pd.Series([10, 30, 20], weeks), pd.Series([40, 60, 100], weeks)
    >>> trial(cases, survey, horizons=1, anchor_weeks=2)
            date  horizon  estimate  survey  miss
    0 2022-01-17        1      50.0   100.0   2.0
    """
    table = _weekly(signal, infections)
    length = checks.whole("anchor_weeks", anchor_weeks)
    ahead = sorted({checks.whole("horizons", h) for h in _as_list(horizons)})

    def from_every_week(weeks: pd.DataFrame) -> pd.DataFrame:
        weeks = weeks.asfreq("7D")
        totals = weeks.rolling(length).sum()
        scale = totals["survey"] / totals["signal"]
        return pd.concat(
            weeks.assign(horizon=h, estimate=scale.shift(h) * weeks["signal"]) for h in ahead
        )

    if has_places(table):
        places = {place: rows.droplevel("place") for place, rows in table.groupby("place")}
        trials = pd.concat(
            {p: from_every_week(rows) for p, rows in places.items()}, names=["place"]
        )
    else:
        trials = from_every_week(table)
    trials = trials[["horizon", "estimate", "survey"]].dropna().reset_index()
    if untried := [h for h in ahead if h not in trials["horizon"].to_numpy()]:
        raise ValueError(
            f"No trial fits horizons = {untried[0]}: it needs {length} weeks in a row with both a "
            f"signal and a survey, and another {untried[0]} weeks later. Pass shorter horizons."
        )
    return trials.assign(miss=miss(trials["estimate"], trials["survey"]))


def _as_list(horizons: int | Iterable[int]) -> list[int]:
    listed = list(horizons) if isinstance(horizons, Iterable) else [horizons]
    if not listed:
        raise ValueError("horizons is empty: pass at least one number of weeks, such as 13.")
    return listed


def _weekly(signal: pd.Series, infections: pd.Series) -> pd.DataFrame:
    """The weeks that have both values."""
    both = {
        "signal": above_zero("signal", signal, places=True),
        "survey": above_zero("infections", infections, places=True),
    }
    for name, series in zip(("signal", "infections"), both.values(), strict=True):
        days = pd.Series(day_numbers(series.index), index=series.index)
        first = days.groupby(level="place").transform("min") if has_places(days) else days.min()
        if (stray := (days - first) % 7 != 0).any():
            raise ValueError(
                f"{name} is not weekly: it has {name_rows(series.index[stray], 2)}, not a whole "
                "number of weeks after its first date. Sum it to weeks first."
            )
    alike = has_places(signal) == has_places(infections)
    if not alike or (table := pd.concat(both, axis=1, join="inner")).empty:
        raise ValueError(
            f"signal and infections share no week: one starts {name_rows(both['signal'].index[:1])}"
            f" and the other {name_rows(both['survey'].index[:1])}. Label both by the same "
            "weekday, and with the same places if any."
        )
    return table
