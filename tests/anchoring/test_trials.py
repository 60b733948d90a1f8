"""The trial, against figures for Britain that were computed independently of this package."""

import numpy as np
import pandas as pd
import pytest

from testcorr import anchoring, countries, datasets
from testcorr.anchoring.band import LARGEST_CHANGE

BRITAIN = datasets.britain_weekly()
ADJUSTED = BRITAIN["positives"] * BRITAIN["tests"] ** -0.55
LIKE_FOR_LIKE = BRITAIN["pcr_positives"] * BRITAIN["tests"] ** -0.55
WEEKS = pd.date_range("2022-01-03", periods=8, freq="7D")
STEADY = pd.Series(100.0, WEEKS)


@pytest.mark.parametrize(
    ("signal", "expected"),
    [
        (BRITAIN["positives"], [1.31, 1.69, 2.52, 5.96]),
        (ADJUSTED, [1.23, 1.38, 1.64, 2.62]),
        (LIKE_FOR_LIKE, [1.31, 1.65, 2.40, 6.05]),
        (None, [1.83, 2.50, 3.32, 5.15]),
        (BRITAIN["positives"] / BRITAIN["tests"], [1.26, 1.37, 1.52, 1.73]),
        (BRITAIN["admissions"], [1.27, 1.49, 2.05, 4.59]),
        (BRITAIN["deaths"], [1.34, 1.78, 2.76, 6.84]),
        (BRITAIN["waste_water"], [1.44, 1.61, 1.80, 2.78]),
    ],
)
def test_typical_misses(signal, expected):
    by_horizon = anchoring.trial(signal, BRITAIN["infections"]).groupby("horizon")
    misses = [countries.typical_miss(rows.estimate, rows.survey) for _, rows in by_horizon]
    assert misses == pytest.approx(expected, abs=0.0051)


def test_the_released_factors_are_what_the_trials_give():
    misses = anchoring.trial(ADJUSTED, BRITAIN["infections"]).groupby("horizon")["miss"]
    assert misses.size().tolist() == [232, 214, 188, 136]
    assert misses.quantile(0.9).round(2).to_dict() == anchoring.BAND


def test_the_largest_changes_in_testing_are_those_of_the_trials():
    # Against a constant, a trial's miss is the factor by which the signal itself changed.
    changes = anchoring.trial(BRITAIN["tests"], pd.Series(1.0, BRITAIN.index))
    largest = changes.groupby("horizon")["miss"].max()
    assert (np.ceil(10 * largest) / 10).to_dict() == LARGEST_CHANGE


def test_a_trial_is_what_carry_would_have_said():
    scotland = BRITAIN.loc["Scotland"].loc["2022-01-03":"2022-04-25"]
    found = scotland["infections"].head(4).sum()
    carried = anchoring.carry(scotland, infections=found, start="2022-01-03", end="2022-01-24")
    trials = anchoring.trial(ADJUSTED, BRITAIN["infections"], horizons=13)
    estimate = trials.set_index(["place", "date"]).loc[("Scotland", "2022-04-25"), "estimate"]
    assert estimate == pytest.approx(carried["infections"].iloc[-1])


def test_a_missing_week_loses_its_trials_and_moves_no_other():
    survey = pd.Series(2.0 ** np.arange(8), WEEKS)
    trials = anchoring.trial(STEADY.drop(WEEKS[3]), survey, horizons=2, anchor_weeks=2)
    assert trials["date"].tolist() == [WEEKS[4], WEEKS[7]]
    assert trials["estimate"].tolist() == pytest.approx([(2 + 4) / 2, (16 + 32) / 2])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"signal": STEADY.to_frame()}, "DataFrame: pass a Series"),
        ({"signal": STEADY.asfreq("D").ffill()}, "signal is not weekly"),
        ({"signal": STEADY.shift(3, freq="D")}, "share no week"),
        ({"signal": BRITAIN["positives"]}, "same places"),
        ({"signal": STEADY * 0}, "signal = 0"),
        ({"infections": STEADY * np.nan}, "infections has no values"),
        ({"horizons": [1, 13]}, "horizons = 13"),
        ({"horizons": 0}, "1 or more"),
        ({"horizons": []}, "empty"),
        ({"anchor_weeks": 2.5}, "whole number"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        anchoring.trial(**{"signal": STEADY, "infections": STEADY, "horizons": 1} | change)


def held_going_forward(signal, tests=BRITAIN["tests"], infections=BRITAIN["infections"]):
    trials = anchoring.trial(signal, infections)
    change = anchoring.trial(tests, tests * 0 + 1)["estimate"]
    parts = anchoring.band_parts(trials["horizon"] + 1.5, change)
    return trials["miss"] <= anchoring.stray_factor(sum(parts.values()))


def held_between(signal, every):
    trials = anchoring.trial_between(signal, BRITAIN["infections"], every=every)
    change = anchoring.trial_between(BRITAIN["tests"], BRITAIN["tests"] * 0 + 1, every=every)
    parts = anchoring.band_parts(
        trials["weeks"] * (1 - trials["weeks"] / every), change["estimate"]
    )
    return trials["miss"] <= anchoring.stray_factor(sum(parts.values()))


@pytest.mark.parametrize(
    ("signal", "forward", "between"), [(ADJUSTED, 0.98, 0.97), (LIKE_FOR_LIKE, 0.81, 0.87)]
)
def test_the_share_of_trials_that_the_band_holds(signal, forward, between):
    assert held_going_forward(signal).mean() == pytest.approx(forward, abs=0.0051)
    held = pd.concat(held_between(signal, every) for every in (13, 26, 52))
    assert held.mean() == pytest.approx(between, abs=0.006)  # ours is 97.5% where theirs is 97%


def test_like_for_like_the_bands_failures_are_too_low():
    failed = anchoring.trial(LIKE_FOR_LIKE, BRITAIN["infections"])[
        ~held_going_forward(LIKE_FOR_LIKE)
    ]
    assert (failed["estimate"] < failed["survey"]).mean() > 0.9


def test_the_band_serves_going_back_in_time():
    def backwards(series):
        return series.groupby("place").transform(lambda weeks: weeks.to_numpy()[::-1])

    held = held_going_forward(*map(backwards, (ADJUSTED, BRITAIN["tests"], BRITAIN["infections"])))
    assert held.mean() > 0.9


@pytest.mark.parametrize(
    ("signal", "column", "expected"),
    [
        (None, "estimate", [1.57, 1.87, 2.18]),
        (BRITAIN["positives"], "estimate", [1.20, 1.26, 1.44]),
        (ADJUSTED, "carried", [1.24, 1.34, 1.66]),
        (ADJUSTED, "estimate", [1.17, 1.21, 1.24]),
        (LIKE_FOR_LIKE, "carried", [1.35, 1.64, 2.50]),
        (LIKE_FOR_LIKE, "estimate", [1.21, 1.30, 1.60]),
    ],
)
def test_typical_misses_between_surveys(signal, column, expected):
    runs = [anchoring.trial_between(signal, BRITAIN["infections"], every=e) for e in (13, 26, 52)]
    assert [len(trials) for trials in runs] == [1926, 4136, 6528]
    misses = [countries.typical_miss(trials[column], trials["survey"]) for trials in runs]
    assert misses == pytest.approx(expected, abs=0.0051)


def test_the_planners_table():
    table = anchoring.plan(ADJUSTED, BRITAIN["infections"], every=(13, 26))
    real_time = [1.40, 1.31, 1.28, 1.24, 1.48, 1.41, 1.38, 1.35]
    afterwards = [1.29, 1.22, 1.20, 1.17, 1.32, 1.26, 1.23, 1.21]
    assert table["real_time"].tolist() == pytest.approx(real_time, abs=0.011)
    assert table["afterwards"].tolist() == pytest.approx(afterwards, abs=0.011)


@pytest.mark.parametrize(("every", "message"), [(4, "5 or more"), (7, "No trial fits")])
def test_surveys_too_close_or_too_far_apart(every, message):
    with pytest.raises(ValueError, match=message):
        anchoring.trial_between(STEADY, STEADY, every=every)
