"""German values were computed independently of the library. Other epidemics are simulated."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

from testcorr import DataWarning, cdr, datasets

NOWCAST = datasets.germany_nowcast()
CASES, R = NOWCAST.loc["2020-03-04":"2020-04-08", "cases"], NOWCAST["r_eff"]
FLOOR = 6628.7


@pytest.mark.parametrize(
    ("shift", "rate", "floor", "day", "ceilings"),
    [
        (0, 0.1, FLOOR, 25, [0.2748, 0.3261, 0.5559]),
        (0, 0.05, 37_106.3, 22, [0.0982, 0.1681, 0.5050]),
        (0, 0.2, 910.7, 4, [1, 0.5707, 0.3130]),
        (0, 0.25, 728.5, 4, [1, 0.3957, 0.1231]),
        (-1, 0.1, 7694.6, 21, [0.2199, 0.2382, 0.5385]),
    ],
)
@pytest.mark.filterwarnings("ignore:Noise may have set the floor.*2020-03-04")
def test_germany(shift, rate, floor, day, ceilings):
    bound = cdr.bound(CASES, R.shift(shift, freq="D"), removal_rate=rate)
    assert bound.initial_infectious == pytest.approx(floor, abs=0.05)
    assert bound.binding_day == pd.Timestamp(2020, 3, day)
    days = pd.to_datetime(["2020-03-04", "2020-03-09", "2020-03-15"])
    assert bound.table.loc[days, "cdr"].tolist() == pytest.approx(ceilings, abs=5e-5)
    np.testing.assert_allclose(bound.table.eval("reported / infections"), bound.table["cdr"])
    assert bound.table["cdr"].max() == 1


def test_germany_smoothed():
    bound = cdr.bound(CASES, R, spline_df=10)
    assert bound.initial_infectious == pytest.approx(6750, rel=0.01)
    assert bound.table["reported"].sum() == pytest.approx(CASES.sum())


def test_the_robert_koch_institutes_figures():
    assert R.idxmax() == pd.Timestamp("2020-03-10")
    weeks = datasets.germany_tests()
    tests = [69_493, 129_291, 374_534, 377_599, 417_646, 383_694, 339_983]
    assert weeks["tests"].tolist() == tests
    assert weeks["positives"].tolist() == [1722, 7502, 25_886, 33_139, 37_649, 30_727, 22_724]


@pytest.mark.parametrize("best_detection", [0.3, 1.0])
@pytest.mark.parametrize("rate", [0.1, 0.25])
@pytest.mark.filterwarnings("ignore:Noise may have set the floor.*with only")
def test_the_bound_is_sound_and_is_tight_only_if_some_day_misses_nobody(rate, best_detection):
    def r_eff(day, susceptible):
        return (0.7 + 2.3 / (1 + np.exp((day - 25) / 4))) * susceptible / 1e6

    def equations(day, state):
        infections = r_eff(day, state[0]) * rate * state[1]
        return -infections, infections - rate * state[1]

    days = np.arange(61)
    susceptible, infectious = solve_ivp(equations, (0, 60), [1e6, 500], t_eval=days, rtol=1e-9).y
    r = pd.Series(r_eff(days, susceptible))
    infections = r * rate * infectious
    detection = best_detection * (1 - 0.8 * np.abs(days - 40) / 40)

    bound = cdr.bound(infections * detection, r, removal_rate=rate)
    assert bound.binding_day == 40
    assert bound.initial_infectious == pytest.approx(500 * best_detection, rel=2e-3)
    # The trapezoid rule on whole days is good to about 1% where R falls fastest.
    np.testing.assert_allclose(bound.table["cdr"], detection / best_detection, rtol=0.01)


@pytest.mark.parametrize(
    "disguise",
    [
        lambda series: series.iloc[::-1],
        lambda series: series.astype("Float64"),
        lambda series: series.tz_localize("Europe/Berlin"),
        lambda series: series.to_period("D"),
        lambda series: series.set_axis(series.index.strftime("%Y-%m-%d")),
        lambda series: series.set_axis(series.index.as_unit("s")),
    ],
)
def test_the_form_of_a_series_does_not_matter(disguise):
    cases = disguise(CASES)
    before = cases.copy()
    assert cdr.bound(cases, R).table.equals(cdr.bound(CASES, R).table)
    assert cdr.bound(CASES, disguise(R)).initial_infectious == pytest.approx(FLOOR, abs=0.05)
    pd.testing.assert_series_equal(cases, before)


@pytest.mark.parametrize("spline_df", [None, 10])
@pytest.mark.parametrize("value", [-5, None])
def test_an_unusable_day_of_cases_is_left_out(value, spline_df):
    cases = CASES.astype("Float64")
    cases["2020-03-12"] = value
    with pytest.warns(DataWarning, match="2020-03-12"):
        bound = cdr.bound(cases, R, spline_df=spline_df)
    assert bound.initial_infectious == pytest.approx(FLOOR, rel=0.03)
    assert bound.table["cdr"].isna().sum() == 1


def poisson_trials(initial, detection=1.0, **options):
    """Each of 50 runs' floor over the truth, and its warnings. R falls from 2.5 to 0.8."""
    random, r = np.random.default_rng(0), np.interp(np.arange(60), [15, 35], [2.5, 0.8])
    growth = np.exp(0.1 * np.cumsum([0, *(r[1:] + r[:-1]) / 2 - 1]))
    for _ in range(50):
        cases = pd.Series(random.poisson(detection * initial * 0.1 * r * growth))
        with warnings.catch_warnings(record=True, action="always") as caught:
            floor = cdr.bound(cases, pd.Series(r), **options).initial_infectious
        yield floor / initial, [str(warning.message) for warning in caught]


@pytest.mark.parametrize("initial", [20, 100])
def test_small_counts_lift_the_floor_above_the_truth_and_it_warns(initial):
    runs = list(poisson_trials(initial, detection=0.9))
    assert np.mean([ratio > 1 for ratio, _ in runs]) > 0.7
    assert all("Noise may" in said[0] and "spline_df=12" in said[0] for _, said in runs)


@pytest.mark.parametrize("spline_df", [None, 4, 12])
@pytest.mark.parametrize("initial", [20, 100, 1000, 10_000])
def test_a_floor_well_above_the_truth_is_seldom_silent(initial, spline_df):
    runs = poisson_trials(initial, spline_df=spline_df)
    assert sum(ratio > 1.15 and not said for ratio, said in runs) <= 5


def test_large_counts_are_sound_and_silent():
    assert all(ratio < 1 and not said for ratio, said in poisson_trials(20_000, detection=0.9))


def test_a_backlog_on_one_day_warns_however_large_the_counts():
    cases = 100 * CASES
    cases["2020-03-30"] *= 1.5
    with pytest.warns(DataWarning, match="2020-03-30, with a count .* above the trend"):
        cdr.bound(cases, R)


def test_running_totals_warn():
    with pytest.warns(DataWarning, match="running total"):
        cdr.bound(CASES.cumsum(), R)


@pytest.mark.parametrize(
    ("changes", "lesson"),
    [
        ({"cases": CASES.resample("7D").sum()}, "needs daily"),
        ({"cases": pd.concat([CASES, CASES])}, "repeated dates"),
        ({"cases": CASES.tolist()}, "pass a Series"),
        ({"cases": CASES.astype(str)}, "not a number"),
        ({"cases": CASES * 0}, "no count above 0"),
        ({"cases": CASES.head(1)}, "1 shared days"),
        ({"cases": CASES.reset_index(drop=True)}, "same dates"),
        ({"cases": R, "r_eff": CASES}, "cases first"),
        ({"r_eff": R.drop(pd.Timestamp("2020-03-12"))}, "missing on 2020-03-12"),
        ({"r_eff": -R}, "not a plausible reproduction number"),
        ({"cases": pd.Series([5] * 9000), "r_eff": pd.Series([3] * 9000)}, "fewer days"),
        ({"removal_rate": 10}, "10 infectious days, pass 0.1"),
        ({"removal_rate": 0}, "above 0"),
        ({"spline_df": 36}, "below the 36 days"),
        ({"spline_df": 2.5}, "whole number"),
    ],
)
def test_bad_input_is_explained(changes, lesson):
    with pytest.raises(ValueError, match=lesson):
        cdr.bound(**{"cases": CASES, "r_eff": R} | changes)
