"""Simulated counts with one fault each. A quarter of infections are found, and 1% die."""

import os
from collections import Counter
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from testcorr import AssumptionWarning, CountsWarning, ReadingWarning, datasets
from testcorr._core.doubts import collected
from testcorr.datasets.download import fetch
from testcorr.deaths import fatality_ratio, fraction_identified, known_outcomes

DAYS = np.arange(70)
COURSES = {
    "slow growth": np.exp(0.07 * DAYS),
    "fast growth": np.exp(0.15 * DAYS),
    "near the peak": stats.norm.pdf(DAYS, 70, 17),
    "level": np.exp(0.2 * np.minimum(DAYS, 30)),
}
each_course = pytest.mark.parametrize("course", COURSES)


@cache
def by_day(mean):
    return np.diff(stats.gamma(4, scale=mean / 4).cdf(np.arange(91) - 0.5))


def expected(infections, mean=14):
    dates = pd.date_range("2020-03-01", periods=len(infections))
    dying = np.convolve(infections, by_day(mean))[: len(dates)] / 100
    return pd.Series(infections / 4, dates), pd.Series(dying, dates)


def epidemic(course, mean=14, size=1e6, seed=0):
    random, infections = np.random.default_rng(seed), size * COURSES[course] / COURSES[course].sum()
    return [pd.Series(random.poisson(s), s.index) for s in expected(infections, mean)]


def summed(both, freq="7D"):
    return [series.resample(freq).sum() for series in both]


def identified(both, mean=14, **options):
    return fraction_identified(*both, by_day(mean), fatality=0.01, **options).estimate


@each_course
@pytest.mark.parametrize("mean", [3, 8, 14])
def test_a_daily_delay_is_shared_between_weeks(course, mean):
    weeks = summed(expected(1e6 * COURSES[course] / COURSES[course].sum(), mean))
    assert identified(weeks, mean, delay_in="days") == pytest.approx(0.25, rel=0.01)


@pytest.mark.parametrize(("freq", "days"), [("MS", 275), ("QS-MAR", 640), ("YS-MAR", 1826)])
def test_and_between_longer_periods(freq, days):
    both = summed(expected(100 * np.exp(8 * np.arange(days) / days)), freq)
    with collected():  # Years of unbroken growth look like a running total.
        assert identified(both, delay_in="days") == pytest.approx(0.25, rel=0.01)


def test_sharing_by_pencil():
    # With level cases, a delay of two days leaves five days' cases in their own week.
    cases = pd.Series(70, pd.date_range("2020-03-02", periods=3, freq="7D"))
    assert known_outcomes(cases, [0, 0, 1], delay_in="days").tolist() == pytest.approx([50, 70, 70])
    with pytest.raises(ValueError, match="only numbered"):
        known_outcomes(cases.reset_index(drop=True), [0, 0, 1], delay_in="days")


@pytest.mark.parametrize(("course", "mean"), [*((c, 8) for c in COURSES), ("near the peak", 3)])
def test_a_daily_delay_taken_for_weeks_is_named_and_its_remedy_works(course, mean):
    weeks = summed(epidemic(course, mean))
    with collected() as doubts:
        identified(weeks, mean)
    remedy = next(doubt.remedies[0] for doubt in doubts if doubt.remedies)
    assert identified(weeks, mean, **remedy.options) == pytest.approx(0.25, rel=0.05)


def test_a_long_delay_that_is_meant_is_let_be():
    cases = summed(epidemic("level"))[0]
    assert known_outcomes(cases, [0] * 6 + [1], delay_in="periods").iloc[6] == cases.iloc[0]


@each_course
@pytest.mark.parametrize("freq", ["D", "7D"])
def test_a_fortnight_cut_from_mid_epidemic(course, freq):
    cut = summed([series[56:] for series in epidemic(course)], freq)
    with pytest.warns(AssumptionWarning, match="start mid-epidemic"):
        assert identified(cut, delay_in="days") < 0.17


def test_an_outbreak_that_begins_at_full_height_is_no_cut():
    both = expected(40_000 * np.exp(-DAYS / 5))
    assert identified(both) == pytest.approx(0.25)


@each_course
@pytest.mark.parametrize("freq", ["D", "7D"])
@pytest.mark.parametrize("wait", [4, 10])
def test_deaths_not_yet_registered(course, freq, wait):
    cases, deaths = epidemic(course)
    registered = (deaths * (1 - np.exp((DAYS - 70) / wait))).round()
    with pytest.warns(AssumptionWarning, match="not yet registered"):
        assert identified(summed([cases, registered], freq), delay_in="days") > 0.275


@each_course
@pytest.mark.parametrize("size", [2e5, 3e6])
def test_a_running_total_that_is_still_rising(course, size):
    cases, deaths = epidemic(course, size=size)
    with pytest.warns(ReadingWarning, match="deaths rises and hardly ever falls"):
        assert identified([cases, deaths.cumsum()]) < 0.05
    assert identified([cases, deaths.cumsum().diff().fillna(deaths)]) > 0.22


def test_the_nations_running_total_and_a_rounded_formula():
    nation = datasets.united_states_weekly()
    with pytest.warns(ReadingWarning, match="deaths rises"):
        fatality_ratio(nation["cases"], nation["deaths"].cumsum())
    formula = [series.round() for series in expected(1000 * COURSES["slow growth"])]
    assert identified(formula) == pytest.approx(0.25, rel=0.01)


def test_a_negative_day_is_taken_from_the_days_before():
    with pytest.warns(CountsWarning, match="negative on period 3.*stays at 20"):
        assert known_outcomes(pd.Series([5, 8, 4, -6, 9]), [1]).tolist() == [5, 6, 0, 0, 9]
    cases, deaths = epidemic("near the peak")
    deaths.iloc[[50, 51]] += [400, -400]
    with pytest.warns(CountsWarning, match="deaths is negative on 2020-04-21"):
        assert identified([cases, deaths]) == pytest.approx(0.25, rel=0.05)


@each_course
def test_sound_counts_bring_no_warning(course):
    for seed, size in enumerate([2e4, 1e5, 3e6] * 2):
        both = epidemic(course, size=size, seed=seed)
        identified(both), identified(summed(both), delay_in="days")


@pytest.mark.skipif(not os.environ.get("TESTCORR_DATA"), reason="set TESTCORR_DATA to originals")
@pytest.mark.slow
def test_the_alarms_on_the_states_raw_daily_series():
    """The appendix on fitting quotes these counts."""
    rows = pd.read_csv(fetch("covid_tracking/all_states_history.csv"), parse_dates=["date"])
    rows = rows[~rows["state"].isin(["AS", "GU", "MP", "PR", "VI"])].set_index("date").sort_index()
    alarms = Counter()
    for _, state in rows.groupby("state"):
        for end in pd.date_range("2020-04-30", "2021-02-28", freq="ME"):
            so_far = state[:end]
            with collected() as doubts:
                ratio = fatality_ratio(so_far.positiveIncrease, so_far.deathIncrease, by_day(14))
            assert ratio.lower < ratio.upper < 0.25
            others = [doubt for doubt in doubts if not isinstance(doubt, CountsWarning)]
            assert all("not yet registered" in doubt.seen for doubt in others)
            alarms["by June" if end.month in (4, 5, 6) else "later"] += len(others)
    assert alarms == {"by June": 45, "later": 4}
