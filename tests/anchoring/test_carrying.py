"""Carrying a survey: by hand, on England, and on data that break the power law."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from testcorr import AssumptionWarning, DataWarning, Parameters, anchoring, datasets, final_size
from testcorr.anchoring.band import band_factor
from testcorr.counts import check

FEBRUARY = {"infections": 6_612_675, "start": "2022-01-31", "end": "2022-02-21"}
FIRST_WEEK = {"start": "2022-01-03", "end": "2022-01-09"}
FIRST_MONTH = {"start": "2022-01-03", "end": "2022-01-30"}


def weekly(positives, tests):
    table = pd.DataFrame({"positives": positives, "tests": tests}, dtype=float)
    return table.set_axis(pd.date_range("2022-01-03", periods=len(table), freq="7D", name="date"))


def holds(result, truth):
    return (result["infections_lower"] <= truth) & (truth <= result["infections_upper"])


@pytest.mark.parametrize(("b", "july"), [(0, 989_968), (0.55, 2_083_186), (1, 3_778_502)])
def test_england_as_computed_independently_of_this_package(b, july):
    england = datasets.britain_weekly().loc["England"].loc["2022":]
    result = anchoring.carry(england, **FEBRUARY, exponent=b)
    assert result.loc["2022-07-04", "infections"] == pytest.approx(july, abs=1)
    assert result.index.equals(england.index)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.lists(st.integers(1, 500), min_size=6, max_size=6), st.floats(0, 1))
def test_the_anchor_adds_up_to_the_survey(positives, b):
    counts = weekly(positives, [900, 700, 1000, 800, 600, 950])
    result = anchoring.carry(counts, infections=10_000, **FIRST_MONTH, exponent=b)
    assert result["infections"].head(4).sum() == pytest.approx(10_000)
    assert np.allclose(result["infections"] * result["fraction_identified"], positives)


def test_a_longer_month_is_not_more_testing():
    months = pd.DataFrame(
        {"positives": [310, 280], "tests": [3100, 2800]}, index=["2022-01-01", "2022-02-01"]
    )
    result = anchoring.carry(months, infections=620, start="2022-01-01", end="2022-01-31")
    assert result["infections"].tolist() == pytest.approx([620, 560])


def test_the_band_widens_in_both_directions_and_ends_after_a_year():
    counts = weekly([100] * 110, 1000)
    with pytest.warns(DataWarning, match="no band on 2022-01-03, 2024-02-05: .* 52 weeks"):
        result = anchoring.carry(counts, infections=800, start=counts.index[53], end="2023-02-05")
    factor = (result["infections_upper"] / result["infections"]).to_numpy()
    # Rows 53 to 56 are the anchor, so its middle lies 1.5 weeks inside each end.
    for weeks in (0, 4, 13, 52):
        expected = np.exp(1.645 * np.sqrt(0.03 + 0.01 * (weeks + 1.5)))
        assert factor[[53 - weeks, 56 + weeks]] == pytest.approx(expected, rel=2e-4)
    assert np.isnan(factor[[0, -1]]).all() and result["infections"].notna().all()


def test_the_level_and_the_sample_set_the_band():
    result = anchoring.carry(
        weekly([100, 100], 1000), infections=500, **FIRST_WEEK, positives=20, level=0.95
    )
    assert result["infections_upper"].iloc[1] == pytest.approx(500 * np.exp(1.96 * 0.3), rel=1e-4)


def test_the_released_band_factor_is_that_of_carry():
    table = check(datasets.britain_weekly().loc["England"].loc["2022"])
    anchor = table.index.to_series().between(FEBRUARY["start"], FEBRUARY["end"])
    result = anchoring.carry(table, **FEBRUARY)
    assert np.allclose(band_factor(table, anchor), result.eval("infections_upper / infections"))


def test_the_band_holds_when_cases_are_few():
    cases = np.random.default_rng(0).poisson(6, (150, 2)).clip(1)
    results = [anchoring.carry(weekly(c, 100), infections=600, **FIRST_WEEK) for c in cases]
    assert np.mean([holds(result, 600).iloc[1] for result in results]) > 0.87


def test_one_named_place_keeps_its_name():
    counts = pd.concat({"Here": weekly([10, 20], 100)}, names=["place"])
    result = anchoring.carry(counts, infections=50, **FIRST_WEEK)
    assert result.loc["Here", "infections"].tolist() == pytest.approx([50, 100])


@pytest.mark.parametrize("true_exponent", [0.3, 0.8])
def test_the_band_survives_a_wrong_exponent_while_testing_falls_tenfold(true_exponent):
    share = np.append(np.ones(4), np.geomspace(1, 0.1, 26))
    counts = weekly(4000 * share**true_exponent, 100_000 * share)
    result = anchoring.carry(counts, infections=40_000, **FIRST_MONTH)
    assert holds(result, 10_000).all()
    assert result["infections"].iloc[-1] == pytest.approx(10_000 * 0.1 ** (true_exponent - 0.55))


def test_testing_that_outgrows_the_power_law_is_noticed():
    tau = np.append(np.full(4, 0.004), np.geomspace(0.004, 0.04, 26))
    tau[::3] *= 0.8  # an even rise would look like a running total
    counts = weekly(1000 * final_size.fraction_identified(Parameters(tau=tau)), 7e6 * tau)
    with pytest.warns(DataWarning, match="more cases than estimated infections"):
        anchoring.carry(counts, infections=4000, **FIRST_MONTH)


@pytest.mark.parametrize("tests", [50_000, 2000])
def test_the_band_survives_a_new_way_of_counting_tests(tests):
    result = anchoring.carry(
        weekly(100, [10_000] * 4 + [tests] * 2), infections=4000, **FIRST_MONTH
    )
    assert holds(result, 1000).all()


def test_a_change_in_testing_beyond_all_trials_warns():
    with pytest.warns(AssumptionWarning, match="2022-01-10 .* up to 50"):
        anchoring.carry(weekly([100, 100], [10_000, 200]), infections=1000, **FIRST_WEEK)


def test_a_survey_below_the_cases_warns_and_is_not_cut():
    with pytest.warns(DataWarning, match="50 infections are fewer than the 100 cases"):
        result = anchoring.carry(weekly([100, 100], 1000), infections=50, **FIRST_WEEK)
    assert result["fraction_identified"].tolist() == pytest.approx([2, 2])


@pytest.mark.parametrize(
    ("rows", "dates", "days"),
    [
        ([0, 2, 3], FIRST_MONTH, 7),
        ([1, 2, 3], FIRST_MONTH, 7),
        ([0, 1], FIRST_MONTH, 14),
        ([0, 1], {"start": "2021-12-18", "end": "2022-01-10"}, 16),
    ],
)
def test_a_survey_of_days_without_counts_warns(rows, dates, days):
    with pytest.warns(DataWarning) as caught:
        anchoring.carry(weekly([10] * 4, 100).iloc[rows], infections=400, **dates)
    assert f"no counts for {days} of the survey's days" in str(caught[-1].message)


@pytest.mark.parametrize(
    ("start", "end", "days"),
    [("2022-01-05", "2022-01-19", 15), ("2022-01-04", "2022-01-23", 20)]
    + [("2022-01-10", "2022-01-18", 9), ("2022-01-04", "2022-01-17", 14)],
)
def test_dates_in_mid_week_take_the_weeks_that_start_between_them_and_warn(start, end, days):
    counts = weekly([10, 20, 30, 40], 100)
    with pytest.warns(AssumptionWarning, match=f"its {days} days .* against the 14 days"):
        result = anchoring.carry(counts, infections=100, start=start, end=end)
    assert result["infections"].tolist() == pytest.approx([20, 40, 60, 80])


@pytest.mark.parametrize("b", [0, 0.55])
@pytest.mark.parametrize(("positives", "tests"), [(0, 0), (np.nan, 100), (200, 100)])
def test_an_unusable_week_is_missing(positives, tests, b):
    counts = weekly([10, positives], [100, tests])
    with pytest.warns(DataWarning, match="left out .* 2022-01-10"):
        result = anchoring.carry(counts, infections=50, **FIRST_WEEK, exponent=b)
    assert result.iloc[1].isna().all() and result.iloc[0].notna().all()


def test_no_positives_is_no_certainty_of_no_infections():
    with pytest.warns(DataWarning, match="no band on 2022-01-10"):
        week = anchoring.carry(weekly([10, 0], 100), infections=50, **FIRST_WEEK).iloc[1]
    assert week.tolist() == pytest.approx([0, np.nan, np.nan, 0.2], nan_ok=True)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"infections": 0.05}, "0.05 .* multiply it by the population"),
        ({"infections": -3}, "-3 is negative"),
        ({"infections": "5,000"}, "not a number"),
        ({"start": "03/01/2022"}, "start = '03/01/2022' .* year-month-day"),
        ({"end": None}, "end = None"),
        ({"start": "2022-02-01"}, "swap them"),
        ({"start": "2022-01-04"}, "No period starts from 2022-01-04"),
        ({"start": "2022-01-10", "end": "2022-01-10"}, "no positives"),
        ({"exponent": 55}, "exponent = 55"),
        ({"counts": datasets.britain_weekly()}, r"2 places.* counts.loc\['England'\]"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        anchoring.carry(**{"counts": weekly([10, 0], 100), "infections": 50, **FIRST_WEEK} | change)
