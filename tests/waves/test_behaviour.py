"""Simulated waves in which nobody is immune at the start, rho is a half, and transmission falls."""

import numpy as np
import pandas as pd
import pytest

from testcorr import AssumptionWarning, Parameters, datasets, sir, waves
from testcorr.uncertainty import profile_rho
from tests.simulated_waves import PEOPLE, with_noise

FREE = {"immune": "fit", "under_way": True}
FALLS = {
    "early lockdown": {70: 0.2},
    "late lockdown": {105: 0.3},
    "growing caution": {day: 0.55 * np.exp((77 - day) / 150) for day in range(84, 252, 7)},
}
WINTER = datasets.denmark_weekly().loc["2020-10-05":"2021-02-14"]


def wave(fall, wander=0.0):
    run = sir.simulate(Parameters(beta=0.55, tau=0.031), 252, initial_share=4e-5, beta=FALLS[fall])
    positives = np.diff(run["reported"].to_numpy()[::7]).clip(0) * PEOPLE
    dates = pd.date_range("2021-01-04", periods=36, freq="7D")
    counts = pd.DataFrame({"positives": positives, "tests": 0.031 * 7 * PEOPLE}, dates)
    return with_noise(counts, np.random.default_rng(0), wander)


@pytest.mark.parametrize("fall", FALLS)
def test_a_fall_in_transmission_is_not_read_as_immunity_in_silence(fall):
    with pytest.warns(AssumptionWarning, match="a lockdown, or any change of behaviour"):
        assert waves.fit(wave(fall), PEOPLE, **FREE).immune > 0.15


def test_naming_the_date_mends_it():
    fit = waves.fit(wave("late lockdown"), PEOPLE, breaks=["2021-04-19"], **FREE)
    assert [*fit.beta, fit.immune] == pytest.approx([0.55, 0.3, 0], abs=0.02)


def test_denmarks_winter_of_2020():
    # Espenhain and colleagues found antibodies in about 4% of Danes that December.
    with pytest.warns(AssumptionWarning, match="takes 91% immune.*lockdown"):
        waves.fit(WINTER, 5_800_000, **FREE)
    assert waves.fit(WINTER, 5_800_000, breaks=["2020-12-07"]).converged


@pytest.mark.parametrize("counts", [WINTER, wave("early lockdown")], ids=["Denmark", "simulated"])
def test_a_fit_far_below_the_peak_says_so_and_does_not_advise_immunity(counts):
    with pytest.warns(AssumptionWarning, match="a poor one") as said:
        table = waves.fit(counts, 5_800_000).table
    assert f"peak is {table['fitted'].max() / table['positives'].max():.0%}" in said[0].message.seen
    assert not said[0].message.remedies


def test_chance_in_a_small_place_is_no_poor_fit():
    counts = wave("late lockdown") / 20_000
    counts["positives"] = np.random.default_rng(0).poisson(counts["positives"])
    assert waves.fit(counts, PEOPLE / 20_000, breaks=["2021-04-19"]).converged


@pytest.mark.parametrize("wander", [0, 0.05])
@pytest.mark.parametrize("fall", ["late lockdown", "growing caution"])
def test_a_profile_that_rejects_the_true_rho_names_it(fall, wander):
    with pytest.warns(AssumptionWarning, match="50% .*only if transmission held steady"):
        profile = profile_rho(
            wave(fall, wander), PEOPLE, [0.3, 0.4, 0.5], immune=0, under_way=False
        )
    assert profile.loc[0.5, "ruled_out"]


def test_a_profile_whose_best_fit_is_poor_says_so():
    with pytest.warns(AssumptionWarning, match="a poor one"):
        profile_rho(wave("early lockdown"), PEOPLE, [0.3, 0.5], immune=0)
