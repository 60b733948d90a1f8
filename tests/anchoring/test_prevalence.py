"""Prevalence to infections, by hand and on simulated waves whose truth is known."""

import numpy as np
import pandas as pd
import pytest

from testcorr import AssumptionWarning, DataWarning, anchoring, datasets

DAYS = pd.date_range("2022-01-01", periods=300)
ROUNDS = pd.Series(0.02, DAYS[:15:7])


def surveyed(spread, stays_positive):
    """A wave among a million people, and weekly rounds of its true prevalence."""
    truth = pd.Series(10 + 5000 * np.exp(-0.5 * ((np.arange(300) - 150) / spread) ** 2), DAYS)
    positive = np.convolve(truth, stays_positive)[:300]
    return truth, pd.Series(positive / 1e6, DAYS).iloc[::7]


@pytest.mark.parametrize("stays_positive", [np.ones(11), (10 / 11) ** np.arange(100)])
def test_a_broad_wave_is_recovered_whatever_the_spread_of_durations(stays_positive):
    truth, rounds = surveyed(30, stays_positive)
    estimate = anchoring.daily_infections(rounds, 1e6, duration=11, lag=5)
    assert estimate.sum() == pytest.approx(truth.sum(), rel=0.01)
    assert estimate.max() == pytest.approx(truth.max(), rel=0.06)


def test_a_sharp_peak_is_flattened_and_loses_a_little_of_its_total():
    truth, rounds = surveyed(5, np.ones(11))
    estimate = anchoring.daily_infections(rounds, 1e6, duration=11, lag=5)
    assert estimate.max() < 0.85 * truth.max()
    assert 0.85 < estimate.sum() / truth.sum() < 0.95


def test_the_lag_moves_the_survey_and_not_the_duration():
    duration = pd.Series([10, 20], index=["2022-01-01", "2022-01-11"])
    result = anchoring.daily_infections(ROUNDS, 30_000, duration=duration, lag=2)
    assert (result.index[0], result.index[-1]) == tuple(pd.to_datetime(["2021-12-30", DAYS[12]]))
    days = pd.to_datetime(["2021-12-30", "2022-01-06", "2022-01-13"])
    assert result[days].tolist() == pytest.approx([600 / 10, 600 / 15, 600 / 20])


@pytest.mark.parametrize(("percentage", "weeks"), [(0.8, 3), (0.2, 3), (0.09, 30)])
def test_percentages_below_one_warn_and_the_remedy_mends_them(percentage, weeks):
    rounds = pd.Series(percentage, DAYS[: 7 * weeks : 7])
    with pytest.warns(AssumptionWarning, match="hard to believe") as caught:
        anchoring.daily_infections(rounds, 1e6, duration=10)
    options = caught[0].message.remedies[0].options
    mended = anchoring.daily_infections(rounds, 1e6, duration=10, **options)
    assert np.allclose(mended, 1000 * percentage)


def test_britain_and_a_long_lasting_infection_raise_no_alarm():
    for nation in ("England", "Scotland"):
        weeks = datasets.britain_weekly().loc[nation]
        assert anchoring.daily_infections(weeks["prevalence"], 1, duration=8.5).max() < 0.011
    assert np.allclose(anchoring.daily_infections(20 * ROUNDS, 1000, duration=200), 2)


def test_rounds_that_could_hide_a_wave_warn():
    with pytest.warns(DataWarning, match="28 days before 2022-03-02"):
        anchoring.daily_infections(pd.Series(0.01, DAYS[[0, 60]]), 1e6, duration=10)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"prevalence": 100 * ROUNDS}, "pass percent=True"),
        ({"prevalence": 0 * ROUNDS}, "must be above 0"),
        ({"prevalence": 0.02}, "pass a Series"),
        ({"prevalence": ROUNDS.reset_index(drop=True)}, "Dates are needed"),
        ({"prevalence": pd.concat({"A": ROUNDS})}, r"prevalence.loc\['A'\]"),
        ({"duration": 0}, "duration = 0"),
        ({"population": -1}, "population = -1"),
        ({"lag": 1.5}, "whole number"),
    ],
)
def test_bad_input(change, message):
    arguments = {"prevalence": ROUNDS, "population": 1e6, "duration": 10}
    with pytest.raises(ValueError, match=message):
        anchoring.daily_infections(**arguments | change)
