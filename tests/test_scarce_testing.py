"""Simulated places that test far less, or far more, than the methods were made for."""

import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, Parameters, sir, ssi, uncertainty, waves
from tests.simulated_waves import PEOPLE, wave_from

WEEKS = pd.date_range("2022-01-03", periods=2, freq="7D")


def two_weeks(scarce_share):
    """A week at tau = 0.02, then one at 0.001 that holds this share of the positives."""
    positives = [1000 * (1 - scarce_share), 1000 * scarce_share]
    return pd.DataFrame({"positives": positives, "tests": [140_000, 7000]}, WEEKS)


@pytest.mark.parametrize("method", [waves.correct, uncertainty.bands])
def test_a_twentieth_of_the_positives_decides(method):
    method(two_weeks(0.05), 1_000_000)
    with pytest.warns(DataWarning, match=r"6% of the positives.*the 2.5 infect.*worldwide") as said:
        method(two_weeks(0.06), 1_000_000, Parameters(rho=0.4))
    assert len(said) == 1


def test_a_small_place_is_not_hidden_by_a_large_one():
    counts = pd.concat({"Large": 100 * two_weeks(0.01), "Small": two_weeks(0.5)}, names=["place"])
    with pytest.warns(DataWarning, match=r"hold 50% of the positives in Small\. "):
        waves.correct(counts, {"Large": 1e8, "Small": 1e6})


def test_many_places_are_counted():
    counts = pd.concat({name: two_weeks(0.5) for name in "ABCDEFG"}, names=["place"])
    with pytest.warns(DataWarning, match="50% in E, and over 5% in 2 more"):
        waves.correct(counts, dict.fromkeys("ABCDEFG", 1e6))


def test_a_fit_says_it_too():
    counts = wave_from(0, beta=0.3, weeks=40, tau=0.001)
    positives = counts["positives"].clip(upper=counts["tests"] - 1)
    with pytest.warns(DataWarning, match="Testing is scarce"):
        waves.fit(counts.assign(positives=positives), PEOPLE)


@pytest.mark.parametrize("tests", [400, 5_000_000])
def test_the_power_law_warns_far_from_its_reference(tests):
    with pytest.warns(DataWarning, match="ten times above or below"):
        ssi.adjust(100, tests, reference=50_000, exponent=0.55)
    ssi.adjust(100, tests, reference=50_000, exponent=0)
    ssi.adjust([1, 100], [tests, 20_000], reference=50_000, exponent=0.55)


def test_weekly_incidence_warns_far_from_its_reference():
    with pytest.warns(DataWarning, match="ten times above or below.*50% of the positives"):
        ssi.weekly_incidence(two_weeks(0.5), 1_000_000)
    ssi.weekly_incidence(two_weeks(0.5), 1_000_000, reference_share=0.005)


def test_a_band_prints_what_it_assumes():
    counts = two_weeks(0)
    assert "if rho is 0.3 to 0.7;" in repr(uncertainty.bands(counts, 1e6))
    known = uncertainty.bands(counts, 1e6, ranges=uncertainty.Ranges(rho=0.5))
    assert "if rho is 0.5;" in repr(known)
    assert "by the assumed rates, infections came 9 days before" in repr(known)


def test_weekly_bands_hold_the_infections_of_the_week_that_they_name():
    counts = wave_from(70, weeks=20)
    result = uncertainty.bands(counts, PEOPLE)
    infected = (
        PEOPLE * sir.simulate(Parameters(beta=0.48, tau=0.031), 220, initial_share=4e-5).infected
    )

    def held(first_days):
        day = 70 + (pd.DatetimeIndex(first_days) - counts.index[0]).days
        truth = infected[day + 7].to_numpy() - infected[day].to_numpy()
        lower, upper = result.table[["infections_lower", "infections_upper"]].to_numpy().T
        return np.mean((lower <= truth) & (truth <= upper))

    assert held(counts.index) < 0.5
    assert held(result.infected_from) == 1
