import os
import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy.ndimage import gaussian_filter1d

from testcorr import AssumptionWarning, DataWarning, counts, datasets, simulated, ssi

needs_originals = pytest.mark.skipif(
    not os.environ.get("TESTCORR_DATA"), reason="set TESTCORR_DATA to the folder of originals"
)
TOWNS = simulated.towns(3, 42).counts
TOWN = TOWNS.loc["Town 1"]


@pytest.mark.parametrize(
    ("options", "trend"),
    [
        ({"trend": "spline"}, "0 + C(place):cr(day, df=4)"),
        ({"trend": "spline", "days_per_term": 7}, "0 + C(place):cr(day, df=7)"),
        ({"trend": "weeks"}, "0 + C(place):C(day // 7)"),
        ({"trend": "weeks", "week_start": "Thursday"}, "0 + C(place):C((day - 3) // 7)"),
        ({"trend": "shared"}, "C(place) + C(day)"),
        ({"trend": "none"}, "C(place)"),
    ],
)
@pytest.mark.filterwarnings("ignore::testcorr.AssumptionWarning")
def test_matches_statsmodels(options, trend):
    rows = TOWNS.reset_index().assign(day=np.tile(np.arange(42), 3))  # day 0 is a Monday
    model = smf.glm(f"positives ~ {trend} + np.log(tests)", rows, family=sm.families.Poisson())
    fit = model.fit(scale="X2", tol=1e-12)
    estimate = ssi.estimate_exponent(TOWNS, **options)
    expected = (fit.params["np.log(tests)"], fit.bse["np.log(tests)"], fit.scale)
    assert tuple(vars(estimate).values())[:3] == pytest.approx(expected, rel=1e-4)
    narrower = ssi.estimate_exponent(TOWNS, **options, level=0.8)
    limits = fit.conf_int(0.2).loc["np.log(tests)"].tolist()
    assert [narrower.lower, narrower.upper] == pytest.approx(limits, abs=1e-4)


def test_intervals_cover_the_true_exponent():
    with warnings.catch_warnings(record=True, action="always") as false_alarms:
        estimates = [
            ssi.estimate_exponent(simulated.towns(4, 56, rng=seed).counts) for seed in range(200)
        ]
    assert len(false_alarms) <= 4
    errors = np.array([(e.exponent - 0.55) / e.standard_error for e in estimates])
    assert np.mean(np.abs(errors) < 1.96) == pytest.approx(0.95, abs=0.04)
    assert abs(errors.mean()) < 0.25


def test_outbreaks_that_draw_tests_mislead_a_shared_trend():
    towns = simulated.towns(40, exponent=0.55, response=0.5).counts
    assert ssi.estimate_exponent(towns).exponent == pytest.approx(0.55, abs=0.1)
    with pytest.warns(DataWarning, match="outside 0 to 1"):
        assert ssi.estimate_exponent(counts.to_weeks(towns), trend="shared").exponent > 1.2


def swinging(seed, *, response, rhythm=1.0):
    """Simulated days with a true exponent of 0.55, whose tests follow swings of a few days."""
    random = np.random.default_rng(seed)
    swings = gaussian_filter1d(random.normal(size=140), 2)
    incidence = np.exp(0.15 * swings / swings.std())
    week = np.resize([1.1, 1.05, 1.0, 1.2, 1.05, 0.8, 0.75], 140) ** rhythm
    tests = np.round(20_000 * week * incidence**response)
    days = {"positives": random.poisson(incidence * tests**0.55), "tests": tests}
    return pd.DataFrame(days, pd.date_range("2021-01-04", periods=140))


@pytest.mark.parametrize("seed", range(5))
def test_tests_that_follow_short_swings_bias_the_estimate_and_it_warns(seed):
    assert ssi.estimate_exponent(swinging(seed, response=0)).exponent == pytest.approx(
        0.55, abs=0.1
    )
    with pytest.warns(DataWarning, match="weekly rhythm of testing alone gives .* 0.[456]"):
        assert ssi.estimate_exponent(swinging(seed, response=0.5)).exponent > 0.6
    with pytest.warns(DataWarning, match="outside 0 to 1"):
        ssi.estimate_exponent(swinging(seed, response=0.5, rhythm=0.2))


def by_swab(seed):
    """Simulated days with a true exponent of 0.55, all dated by the swab."""
    random, day = np.random.default_rng(seed), np.arange(140)
    week = np.resize([1.1, 1.05, 1.0, 1.2, 1.05, 0.8, 0.75], 140)
    tests = np.round(50_000 * week * random.lognormal(0, 0.05, 140))
    positives = random.poisson(2 * np.exp(np.sin(day / 20) / 2) * tests**0.55)
    days = pd.date_range("2021-01-04", periods=140)
    return pd.DataFrame({"positives": positives, "tests": tests}, days)


@pytest.mark.parametrize("late", [-2, 1, 3])
def test_tests_with_the_wrong_date_warn_and_the_warning_has_the_truth(late):
    table = by_swab(0)
    side = "later" if late > 0 else "earlier"
    with pytest.warns(AssumptionWarning, match=rf"{abs(late)} days? {side}.*exponent of 0\.5"):
        found = ssi.estimate_exponent(table.assign(tests=table["tests"].shift(late)).dropna())
    assert found.exponent < 0.3


@pytest.mark.parametrize(("weekend", "at_random"), [(0.5, 0), (0.7, 0), (0.5, 0.4), (0, 0.8)])
def test_counts_by_day_of_report_warn(weekend, at_random):
    table, random, backlog = by_swab(1), np.random.default_rng(1), 0
    for date, swabbed in by_swab(1).iterrows():
        held = weekend * (date.day_of_week > 4) + at_random * random.random()
        table.loc[date] = ((backlog + swabbed) * (1 - held)).round()
        backlog += swabbed - table.loc[date]
    with pytest.warns(AssumptionWarning, match="by day of report"):
        assert ssi.estimate_exponent(table).exponent > 0.7


def test_months_of_unequal_length_are_not_taken_for_changes_in_testing():
    months = pd.date_range("2021-01-01", periods=24, freq="MS")
    daily = 1e6 * np.random.default_rng(0).lognormal(0, 0.03, 24)
    table = pd.DataFrame({"positives": 10 * daily**0.55, "tests": daily}, months)
    found = ssi.estimate_exponent(table.mul(months.days_in_month, axis=0), trend="none")
    assert found.exponent == pytest.approx(0.55, abs=0.001)


def test_a_negative_estimate_warns():
    with pytest.warns(DataWarning, match="outside 0 to 1"):
        assert ssi.estimate_exponent(TOWN.assign(tests=1e6 / TOWN["tests"])).exponent < 0


@pytest.mark.parametrize("trend", ["spline", "weeks", "shared", "none"])
@pytest.mark.filterwarnings("ignore::testcorr.AssumptionWarning")
def test_a_place_with_no_positives_says_nothing(trend):
    empty = pd.concat({"Empty": TOWN.assign(positives=0)}, names=["place"])
    alone = ssi.estimate_exponent(TOWNS, trend=trend)
    beside = ssi.estimate_exponent(pd.concat([TOWNS, empty]), trend=trend)
    assert vars(beside) == pytest.approx(vars(alone), rel=1e-4)


@pytest.mark.parametrize(
    ("table", "options", "lesson"),
    [
        (counts.to_weeks(TOWN), {}, "needs daily counts"),
        (counts.to_weeks(TOWN), {"trend": "weeks"}, "needs daily counts"),
        (TOWN.assign(positives=0), {}, "no positives"),
        (TOWN.assign(tests=500), {}, "do not vary"),
        (TOWN.assign(tests=np.repeat([5, 9, 7, 6, 8, 5], 7)) * [1, 99], {"trend": "weeks"}, "vary"),
        (TOWN.assign(tests=np.repeat([5, 9, 7], 14)) * [1e5, 1e7], {"trend": "weeks"}, "vary"),
        (TOWN.head(2), {}, "too few"),
        (TOWN, {"trend": "shared"}, "too few"),
        (TOWN, {"trend": "linear"}, "choose 'spline'"),
        (TOWN, {"week_start": 0}, "choose 'Monday'"),
        (TOWN, {"days_per_term": 1 / 14}, "2 or more"),
    ],
)
def test_bad_input_is_explained(table, options, lesson):
    with pytest.raises(ValueError, match=lesson):
        ssi.estimate_exponent(table, **options)


@needs_originals
@pytest.mark.parametrize(
    ("first", "last", "spline", "error", "weeks", "extremes"),
    [
        ("2020-06-01", "2020-10-19", 0.79, 0.08, 0.66, [0.66, 0.93]),
        ("2021-01-01", "2021-04-06", 0.53, 0.05, 0.65, [0.31, 0.65]),
    ],
)
@pytest.mark.filterwarnings("ignore::testcorr.AssumptionWarning")
def test_denmark(first, last, spline, error, weeks, extremes):
    # Computed independently of the library, with the level counted as one of the spline's
    # 10 or 7 degrees of freedom. That is one term for 16 days here.
    days = datasets.denmark_daily("2021-04-08").loc[first:last]
    estimate = ssi.estimate_exponent(days, days_per_term=16)
    assert estimate.exponent == pytest.approx(spline, abs=0.02)
    assert estimate.standard_error == pytest.approx(error, abs=0.01)
    by_start = {
        day: ssi.estimate_exponent(days, trend="weeks", week_start=day).exponent
        for day in days.index.day_name().unique()
    }
    assert by_start["Monday"] == pytest.approx(weeks, abs=0.01)
    assert [min(by_start.values()), max(by_start.values())] == pytest.approx(extremes, abs=0.01)


@needs_originals
def test_false_alarms_on_counts_by_day_of_swab():
    # The docstring gives this count.
    days, quarters = datasets.denmark_daily(), pd.period_range("2020Q3", "2022Q4", freq="Q")
    with warnings.catch_warnings(record=True, action="always") as alarms:
        for quarter in quarters:
            ssi.estimate_exponent(days.loc[quarter.start_time : quarter.end_time])
    assert (len(quarters), len(alarms)) == (10, 1)


@needs_originals
def test_the_municipal_panel_is_confounded():
    # Computed independently of the library.
    days = datasets.municipalities_daily("2021-04-08")
    weeks = counts.to_weeks(days.loc[pd.IndexSlice[:, "2021-01-04":"2021-04-04"], :])
    with pytest.warns(DataWarning, match="outside 0 to 1"):
        estimate = ssi.estimate_exponent(weeks, trend="shared")
    assert estimate.exponent == pytest.approx(1.4, abs=0.05)
