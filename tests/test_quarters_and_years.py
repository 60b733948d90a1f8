"""Every method is right on quarters and years, or refuses them.

The place is invented and steady, with the same counts on every day. What is right for a long
period then follows by hand, or is what the method gives for the same days in weeks.
"""

import numpy as np
import pandas as pd
import pytest

from testcorr import (
    AssumptionWarning,
    Parameters,
    anchoring,
    assess,
    cdr,
    countries,
    counts,
    deaths,
    final_size,
    growth,
    sir,
    ssi,
    uncertainty,
    waves,
    worldwide,
)

PEOPLE, CASES, TESTS = 1_000_000, 20, 8_500  # half of SSI's reference, 1.7% a day


def steady(freq, rows=8):
    edges = pd.date_range("2015-04-01", periods=rows + 1, freq=freq)
    days = np.diff(edges.to_numpy()) // np.timedelta64(1, "D")
    return pd.DataFrame({"positives": CASES * days, "tests": TESTS * days}, list(edges[:-1])), days


WEEKS, _ = steady("7D")


@pytest.fixture(params=["QS", "2QS", "YS-JAN", "YS-APR"])
def long(request):
    """The table, with no column of days, and each row's days."""
    return steady(request.param)


def test_lengths(long):
    table, days = long
    assert counts.check(table)["days"].tolist() == list(days)


def test_weekly_incidence(long):
    result = ssi.weekly_incidence(long[0], PEOPLE)
    np.testing.assert_allclose(result["raw"], 14)
    np.testing.assert_allclose(result["adjusted"], 14 * 2**0.55)


@pytest.mark.parametrize(
    "method", [waves.correct, worldwide.correct, lambda *data: uncertainty.bands(*data).table]
)
def test_infections(long, method):
    table, days = long
    daily = method(WEEKS, PEOPLE)["infections"].iloc[0] / 7
    np.testing.assert_allclose(method(table, PEOPLE)["infections"], daily * days, rtol=0.01)


@pytest.mark.filterwarnings("ignore::testcorr.MissingResultWarning")  # no band beyond a year
def test_surveys(long):
    table, days = long
    start, end = table.index[2], table.index[3] - pd.Timedelta(days=1)
    carried = anchoring.carry(table, infections=100.0 * days[2], start=start, end=end)
    np.testing.assert_allclose(carried["infections"], 100 * days)
    survey = pd.DataFrame({"start": [start], "end": [end], "infections": [100 * days[2]]})
    np.testing.assert_allclose(anchoring.from_surveys(table, survey)["infections"], 100 * days)


def test_a_report_finds_no_growth(long):
    report = assess(long[0], PEOPLE, covid=True)
    daily = worldwide.correct(WEEKS, PEOPLE)["infections"].iloc[0] / 7
    assert report.infections.estimate == pytest.approx(daily * long[1].sum(), rel=0.01)
    assert not [doubt for doubt in report.warnings if "gap" in doubt.seen]


def test_countries_set_deaths_against_the_same_days_or_warn(long):
    table, days = pd.concat({"A": long[0]}, names=["place"]), long[1]
    outcomes = pd.DataFrame({"deaths": [days[0]], "population": [PEOPLE]}, ["A"])  # one a day
    start, end = long[0].index[0], long[0].index[1] - pd.Timedelta(days=1)
    result = countries.compare(table, outcomes, start=start, end=end)
    assert result["deaths_per_case"].item() == pytest.approx(1 / CASES)
    with pytest.warns(AssumptionWarning, match="set against the counts of"):
        countries.compare(table, outcomes, start=start, end=start + pd.Timedelta(days=30))


def test_a_shorter_period_is_no_fall(long):
    with pytest.warns(AssumptionWarning, match="tried on weeks only"):
        change = growth.change(long[0])[["cases", "tests", "adjusted"]].dropna()
    assert len(change) >= 6
    np.testing.assert_allclose(change, 1)


def test_a_delay_of_days_is_not_taken_for_periods(long):
    cases = long[0]["positives"]
    ratio = deaths.fatality_ratio(cases * 10, cases // 2, [0] * 14 + [1], delay_in="days")
    assert ratio.estimate == pytest.approx(0.05 * long[1].sum() / (long[1].sum() - 14), rel=0.002)


def slow_wave(freq, years, r0):
    """A simulated wave in long periods, and its true rate of transmission."""
    params = Parameters(tau=TESTS / PEOPLE)
    beta = params.beta * r0 / final_size.reproduction_number(params)
    days = pd.date_range("2015-01-01", f"{2014 + years}-12-31")
    run = sir.simulate(params.replace(beta=beta), len(days), initial_share=2e-5)
    cases = PEOPLE * run["new_cases"].to_numpy()[1:]
    table = pd.DataFrame({"positives": cases, "tests": TESTS}, days).resample(freq).sum().round()
    return table, beta


def test_a_slow_wave_is_fitted_to_quarters():
    table, beta = slow_wave("QS", 2, 1.15)
    assert waves.fit(table, PEOPLE).beta[0] == pytest.approx(beta, rel=0.005)


def test_a_wave_is_not_fitted_to_years_in_silence():
    with pytest.raises((ValueError, AssumptionWarning)):  # warnings are errors here
        waves.fit(slow_wave("YS", 6, 1.04)[0], PEOPLE)


REFUSING = {
    "to_weeks": counts.to_weeks,
    "estimate_exponent": ssi.estimate_exponent,
    "bound": lambda table: cdr.bound(table["positives"], table["positives"] * 0 + 1.0),
    "reproduction_number": lambda table: growth.reproduction_number(
        table, growth.serial_interval(5, 2)
    ),
}


@pytest.mark.parametrize("method", REFUSING.values(), ids=REFUSING)
def test_methods_that_need_short_periods_say_so(long, method):
    with pytest.raises(ValueError, match="daily|each day|days long|week|quarter|year"):
        method(long[0])
