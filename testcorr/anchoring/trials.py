"""Try anchoring from every week of a long survey, and see how far it strays."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from testcorr._core import checks
from testcorr._core.periods import name_rows, steps_between
from testcorr.anchoring._inputs import above_zero
from testcorr.countries import miss, typical_miss
from testcorr.counts import has_places

#: Simulated trials enough to give a typical miss to about 0.003.
_DRAWS = 30_000


def trial(
    signal: pd.Series | None,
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
        ``None`` is the baseline that uses no counts: infections stay as the survey found them.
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
    ahead = sorted({checks.whole("horizons", h) for h in _as_list("horizons", horizons)})

    def from_every_week(weeks: pd.DataFrame) -> pd.DataFrame:
        totals = weeks.rolling(length).sum()
        scale = totals["survey"] / totals["signal"]
        return pd.concat(
            weeks.assign(horizon=h, estimate=scale.shift(h) * weeks["signal"]) for h in ahead
        )

    trials = _by_place(table, from_every_week)[["horizon", "estimate", "survey"]]
    trials = trials.dropna().reset_index()
    if untried := [h for h in ahead if h not in trials["horizon"].to_numpy()]:
        raise ValueError(
            f"No trial fits horizons = {untried[0]}: it needs {length} weeks in a row with both a "
            f"signal and a survey, and another {untried[0]} weeks later. Pass shorter horizons."
        )
    return trials.assign(miss=miss(trials["estimate"], trials["survey"]))


def trial_between(
    signal: pd.Series | None, infections: pd.Series, *, every: int = 26, anchor_weeks: int = 4
) -> pd.DataFrame:
    """Take every pair of anchors that start ``every`` weeks apart, and score the weeks between.

    The other arguments are those of :func:`trial`.

    Returns
    -------
    DataFrame
        A row for each pair and week between: its ``place`` if there are places, its ``date``, and
        its ``weeks`` from the first anchor's middle. ``carried`` comes from the first anchor alone,
        as it could in real time, and ``estimate`` from both, as in :func:`from_surveys`. ``miss``
        compares ``estimate`` with the ``survey``.

    Examples
    --------
    >>> weeks = pd.date_range("2022-01-03", periods=3, freq="7D")
    >>> cases, survey = pd.Series([10, 30, 20], weeks), pd.Series([20, 100, 160], weeks)
    >>> trial_between(cases, survey, every=2, anchor_weeks=1)
            date  weeks  carried  estimate  survey  miss
    0 2022-01-10    1.0     60.0     120.0   100.0   1.2
    """
    table = _weekly(signal, infections)
    length = checks.whole("anchor_weeks", anchor_weeks)
    apart = checks.whole("every", every, at_least=length + 1)

    def between_every_pair(weeks: pd.DataFrame) -> pd.DataFrame:
        totals = weeks.rolling(length).sum()
        # Padded, so that a pair which runs off either end has no scale.
        scale = np.pad(totals["survey"] / totals["signal"], apart, constant_values=np.nan)
        horizon, week = np.indices((apart - length, len(weeks))).reshape(2, -1)
        horizon += 1
        first, second = scale[apart + week - horizon], scale[2 * apart + week - horizon]
        t = horizon + (length - 1) / 2
        u, target = t / apart, weeks.iloc[week]
        return target.assign(
            weeks=t,
            carried=first * target["signal"],
            estimate=first ** (1 - u) * second**u * target["signal"],
        )

    trials = _by_place(table, between_every_pair)[["weeks", "carried", "estimate", "survey"]]
    trials = trials.dropna().reset_index()
    if trials.empty:
        raise ValueError(
            f"No trial fits every = {apart}: it needs two runs of {length} weeks, that far apart, "
            "with both a signal and a survey. Pass fewer weeks."
        )
    return trials.assign(miss=miss(trials["estimate"], trials["survey"]))


def plan(
    signal: pd.Series | None,
    infections: pd.Series,
    *,
    every: int | Iterable[int] = (13, 26, 52),
    positives: int | Iterable[int] = (10, 25, 50, 1000),
    anchor_weeks: int = 4,
    rng: int | np.random.Generator | None = 0,
) -> pd.DataFrame:
    r"""How often to survey, and how large: the trials between surveys, with smaller samples.

    A simulated survey that expects :math:`k` ``positives`` finds :math:`X` of them, a Poisson
    number, so its infections are multiplied by :math:`(X + 	frac12)/k`. This assumes a simple
    random sample, and that the days for which people test positive are known. The other arguments
    are those of :func:`trial_between`.

    Returns
    -------
    DataFrame
        By ``every`` and ``positives``: the typical miss in ``real_time``, from the last survey
        alone, and ``afterwards``, when the next one is in too.

    Examples
    --------
    Even a perfect signal misses by the error of the sample:

    >>> truth = pd.Series(1000, pd.date_range("2022-01-03", periods=30, freq="7D"))
    >>> print(f"{plan(truth, truth, every=13, positives=100)['real_time'].item():.2f}")
    1.08
    """
    sizes = [checks.whole("positives", k) for k in _as_list("positives", positives)]
    generator, scores = np.random.default_rng(rng), {}
    for apart in _as_list("every", every):
        trials = trial_between(signal, infections, every=apart, anchor_weeks=anchor_weeks)
        trials = trials.iloc[np.arange(max(_DRAWS, len(trials))) % len(trials)]
        u = trials["weeks"].to_numpy() / apart
        carried, joined, survey = trials[["carried", "estimate", "survey"]].to_numpy().T
        for k in sizes:
            first, second = (generator.poisson(k, (2, len(trials))) + 0.5) / k
            scores[apart, k] = {
                "real_time": typical_miss(carried * first, survey),
                "afterwards": typical_miss(joined * first ** (1 - u) * second**u, survey),
            }
    return pd.DataFrame.from_dict(scores, orient="index").rename_axis(["every", "positives"])


def _by_place(table: pd.DataFrame, run: Callable[[pd.DataFrame], pd.DataFrame]) -> pd.DataFrame:
    """Run trials on each place's weeks, with a blank row for any week that is missing."""
    if not has_places(table):
        return run(table.asfreq("7D"))
    places = {place: rows.droplevel("place") for place, rows in table.groupby("place")}
    return pd.concat({p: run(rows.asfreq("7D")) for p, rows in places.items()}, names=["place"])


def _as_list(name: str, values: int | Iterable[int]) -> list[int]:
    listed = list(values) if isinstance(values, Iterable) else [values]
    if not listed:
        raise ValueError(f"{name} is empty: pass at least one number, such as 13.")
    return listed


def _weekly(signal: pd.Series | None, infections: pd.Series) -> pd.DataFrame:
    """The weeks that have both values."""
    survey = _weeks_of("infections", infections)
    signal = survey * 0 + 1 if signal is None else _weeks_of("signal", signal)
    both = {"signal": signal, "survey": survey}
    alike = has_places(signal) == has_places(infections)
    if not alike or (table := pd.concat(both, axis=1, join="inner")).empty:
        raise ValueError(
            f"signal and infections share no week: one starts {name_rows(both['signal'].index[:1])}"
            f" and the other {name_rows(both['survey'].index[:1])}. Label both by the same "
            "weekday, and with the same places if any."
        )
    return table


def _weeks_of(name: str, values: pd.Series) -> pd.Series:
    series = above_zero(name, values, places=True)
    if (stray := steps_between(series.index) % 7 != 0).any():
        raise ValueError(
            f"{name} is not weekly: it has {name_rows(series.index[stray], 2)}, not a whole "
            "number of weeks after the date before. Sum it to weeks first."
        )
    return series
