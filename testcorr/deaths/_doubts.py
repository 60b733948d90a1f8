"""The signs that the deaths given are not those of the cases given."""

import numpy as np
import pandas as pd
from scipy import special

from testcorr._core import periods
from testcorr._core.checks import Array
from testcorr._core.doubts import (
    AssumptionWarning,
    ContradictionWarning,
    Gravity,
    MissingResultWarning,
    ReadingWarning,
    warn,
)
from testcorr.counts import looks_cumulative
from testcorr.deaths._delay import UNITS, Delay, days_of, too_long_for_periods

#: A fault is worth a word if it moves the ratio by this share.
_MATTERS = 0.1
_SELDOM = 1e-3
#: A lead in log-likelihood that chance hardly gives.
_CLEAR_LEAD = 5


def can_be_a_share(died: float, known: float) -> bool:
    """Whether the deaths can have come from the known outcomes. Warns if not."""
    if known == 0:
        seen = "No case is old enough for its outcome to be known, so the ratio is missing."
        warn(MissingResultWarning(seen))
    elif died > known:
        warn(
            ContradictionWarning(
                f"There are {died:,.0f} deaths but only {known:,.1f} cases with a known outcome, "
                "so the ratio is above 1 and has no interval. The delay is too long, or some who "
                "died were never cases, or nearly every case dies and chance has done the rest."
            )
        )
    return 0 < known >= died


def has_running_total(cases: pd.Series, deaths: pd.Series, due: pd.Series) -> bool:
    """Whether either series is a running total. Warns if so."""
    totals = [name for name, c in (("cases", cases), ("deaths", deaths)) if _is_running_total(c)]
    if not totals and looks_cumulative(deaths) and _follows_total_of(due, deaths):
        totals = ["deaths"]
    for name in totals:
        warn(
            ReadingWarning(
                f"The count of {name} rises and hardly ever falls, as a running total does. If it "
                "is one, each is counted many times over.",
                advice=f"Pass {name}.diff().fillna({name}).",
                gravity=Gravity.WRONG_COLUMN,
            )
        )
    return bool(totals)


def warn_of_timing(
    cases: pd.Series, deaths: pd.Series, due: pd.Series, delay: Delay, unit_given: bool
) -> None:
    """Name the first reason found, if any, why the deaths do not come when they are due."""
    if not deaths.any() or (not unit_given and too_long_for_periods(delay, days_of(cases.index))):
        return
    doubt = (
        (None if unit_given else _meant_in_days(cases, deaths, due, delay))
        or _earlier_cases(cases, deaths, due, delay)
        or _early_deaths(deaths, due, delay)
        or _late_registration(deaths, due, delay)
    )
    if doubt:
        warn(doubt)


def _is_running_total(counts: pd.Series) -> bool:
    """Steady growth alone proves nothing here, since a young outbreak's new cases grow too."""
    values, steps = counts.to_numpy(), np.diff(counts)
    if len(steps) < 14 or not looks_cumulative(counts):
        return False
    if np.ptp(periods.day_numbers(counts.index[values > 0])) >= 180 and len(steps) >= 26:
        return True
    if (values % 1).any():
        return False
    levels_off = steps[-7:].max() < steps.max() / 2
    # By Poisson's law, third differences of new counts have 20 times their size as variance. Those
    # of a total have 6 times its step, and those of a rounded formula next to none.
    rows = values[3:] >= 2
    wobble, size, step = np.diff(values, 3)[rows] ** 2, values[3:][rows], steps[2:][rows].clip(0)
    like_a_total = (
        len(size) >= 14 and np.mean(wobble / size) < 5 and np.mean(wobble / (step + 1)) > 1.5
    )
    return bool(levels_off or like_a_total)


def _follows_total_of(due: pd.Series, deaths: pd.Series) -> bool:
    """Whether the rises in the deaths follow the outcomes due far better than the deaths do."""
    rises = deaths.diff().fillna(deaths).clip(lower=0)
    return _misplaced(rises, due) < _misplaced(deaths, due) / 2 > _MATTERS / 2


def _meant_in_days(
    cases: pd.Series, deaths: pd.Series, due: pd.Series, delay: Delay
) -> AssumptionWarning | None:
    daily = Delay(delay.chances, days_of(cases.index))
    if daily.steps.max() == 1 or np.count_nonzero(delay.chances) <= 5:
        return None
    rival = daily.by_period(np.convolve(daily.by_step(cases), daily.chances))
    if rival.sum() < (1 + _MATTERS) * due.sum() or _lead(deaths, rival, due) < _CLEAR_LEAD:
        return None
    seen = "The deaths follow the cases far better if the delay is in days than in whole rows."
    return AssumptionWarning(seen, *UNITS)


def _earlier_cases(
    cases: pd.Series, deaths: pd.Series, due: pd.Series, delay: Delay
) -> AssumptionWarning | None:
    """Carry the first cases backwards, and see how many outcomes those would add."""
    by_step, reach = delay.by_step(cases), len(delay.chances)
    span = max(1, min(round(delay.mean / 2), len(by_step) // 2))
    first, second = by_step[:span].mean(), by_step[: span * 2][-span:].mean()
    growth = np.log(max(second / first, 1)) / span if first else 0
    before = first * np.exp(-growth * (np.arange(reach, 0, -1) + (span - 1) / 2))
    owed = np.convolve(np.append(before, 0 * by_step), delay.chances)[reach:]
    added = delay.by_period(owed)
    # An outbreak may begin at full height, as after one meal. Its deaths then start late.
    if added.sum() < _MATTERS * due.sum() or _lead(deaths, due, due + added) > _CLEAR_LEAD / 2:
        return None
    return AssumptionWarning(
        "The series seems to start mid-epidemic. The deaths of earlier cases are then counted "
        "without their cases, which would make the fatality ratio about "
        f"{1 + added.sum() / due.sum():.1f} times too high.",
        advice="Start earlier. For a stretch alone, divide its deaths by its part of the whole "
        "series' known_outcomes.",
    )


def _early_deaths(deaths: pd.Series, due: pd.Series, delay: Delay) -> AssumptionWarning | None:
    early = int(np.ceil(delay.mean / delay.steps.mean()))
    seen, expected = deaths.iloc[:early].sum(), due.iloc[:early].sum() * deaths.sum() / due.sum()
    if seen - expected <= max(_MATTERS / 2 * deaths.sum(), 4 * np.sqrt(expected + 1)):
        return None
    return AssumptionWarning(
        f"The first {early} periods have {seen:,.0f} deaths, where their cases explain "
        f"{expected:,.0f}. If the series starts mid-epidemic, the rest belong to earlier cases and "
        "make the ratio too high: start earlier. Otherwise the delay may be too long."
    )


def _late_registration(deaths: pd.Series, due: pd.Series, delay: Delay) -> AssumptionWarning | None:
    """Hold the last deaths, over a quarter to a whole delay, against those just before."""
    mean = max(delay.mean / delay.steps.mean(), 1)
    for last in np.unique(np.ceil(mean * np.array([0.25, 0.5, 1])).astype(int)):
        recent, before = slice(-last, None), slice(-last - round(2 * mean), -last)
        (died, known), (died_before, known_before) = (
            (deaths.iloc[rows].sum(), due.iloc[rows].sum()) for rows in (recent, before)
        )
        if not (known and known_before and died_before):
            continue
        expected = known * died_before / known_before
        by_chance = special.betainc(died_before, died + 1, known_before / (known + known_before))
        if expected - died > max(_MATTERS * deaths.sum(), expected / 4) and by_chance < _SELDOM:
            since = periods.name_rows(deaths.index[recent][:1])
            return AssumptionWarning(
                f"From {since} on there are {died:,.0f} deaths, where the periods before foretell "
                f"{expected:,.0f}. If the rest are not yet registered, or the delay is too short, "
                "the fatality ratio is too low. It may also be that milder cases are being found.",
                advice="End both series before the deaths that are still coming in.",
            )
    return None


def _shares(values: pd.Series | Array) -> Array:
    return np.asarray(values) / (np.sum(values) or 1)


def _misplaced(deaths: pd.Series, due: pd.Series) -> float:
    """The share of the deaths that would have to move for them to follow the outcomes due."""
    return float(np.abs(_shares(deaths) - _shares(due)).sum() / 2)


def _lead(deaths: pd.Series, one: pd.Series | Array, other: pd.Series | Array) -> float:
    """How much likelier the deaths' dates are under one course of outcomes, as a logarithm."""
    return float(deaths.to_numpy() @ np.log((_shares(one) + 1e-6) / (_shares(other) + 1e-6)))
