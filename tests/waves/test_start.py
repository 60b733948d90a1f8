"""Fits to simulated series that start mid-epidemic, or with people immune."""

import numpy as np
import pytest

from testcorr import DataWarning, Parameters, datasets, sir, waves
from testcorr.waves.start import settled_stages
from tests.simulated_waves import PEOPLE, wave_from, with_noise

FREE = {"immune": "fit", "under_way": True}


@pytest.mark.parametrize("beta", [0.15, 0.48, 1.5])
def test_the_stages_are_those_on_which_a_simulation_settles(beta):
    params = Parameters(beta=beta, tau=0.031)
    settled = sir.simulate(params, 60, initial_share=1e-20).iloc[-1][["E1", "E2", "P", "A"]]
    assert settled_stages(params, beta, 0.031) == pytest.approx(settled / settled.sum(), rel=1e-3)


def test_a_late_start_misleads_the_default_fit_which_says_so():
    # 0.425 and 0.065 were computed independently of the library.
    with pytest.warns(DataWarning, match="mid-epidemic.*immune='fit', under_way=True"):
        assert waves.fit(wave_from(112), PEOPLE).beta[0] == pytest.approx(0.425, abs=0.001)
    assert waves.fit(wave_from(112), PEOPLE, **FREE).immune == pytest.approx(0.065, abs=0.001)


@pytest.mark.parametrize("period", [1, 7])
@pytest.mark.parametrize("day", [84, 98, 112, 126])
def test_following_the_warning_recovers_beta(day, period):
    counts = with_noise(wave_from(day, period=period), np.random.default_rng(day))
    with pytest.warns(DataWarning, match="under_way=True"):
        waves.fit(counts, PEOPLE)
    assert waves.fit(counts, PEOPLE, **FREE).beta[0] == pytest.approx(0.48, rel=0.01)


@pytest.mark.parametrize("day", [0, 28, 56])
def test_an_early_start_is_right_and_silent(day):
    counts = with_noise(wave_from(day, weeks=34), np.random.default_rng(day))
    assert waves.fit(counts, PEOPLE).beta[0] == pytest.approx(0.48, rel=0.01)


def test_earlier_immunity_is_noticed_and_can_be_given_or_fitted():
    counts = wave_from(0, weeks=40, beta=0.64, immune=0.25)
    with pytest.warns(DataWarning, match="already immune.*2[45]% immune"):
        waves.fit(counts, PEOPLE)
    given, fitted = (waves.fit(counts, PEOPLE, immune=immune) for immune in (0.25, "fit"))
    for fit in (given, fitted):
        assert [*fit.beta, fit.initial_infections, fit.immune] == pytest.approx(
            [0.64, 200, 0.25], rel=1e-3
        )
    assert "immune=0.250" in repr(fitted)
    by_hand = waves.evaluate(counts, PEOPLE, beta=0.64, initial_infections=200, immune="fit")
    assert by_hand.immune == pytest.approx(0.25, abs=1e-3)


def test_half_of_the_remedy_still_warns():
    with pytest.warns(DataWarning, match="immune='fit'"):
        waves.fit(wave_from(126), PEOPLE, under_way=True)


@pytest.mark.parametrize("counts", [wave_from(168), wave_from(0, weeks=14)], ids=["fall", "rise"])
def test_half_a_wave_cannot_show_immunity(counts):
    with pytest.warns(DataWarning, match="both the rise and the fall"):
        waves.fit(with_noise(counts, np.random.default_rng(0), 0.05), PEOPLE, **FREE)


def test_denmark_with_nothing_assumed_of_the_start():
    wave = datasets.denmark_weekly().loc["2021-11-01":"2022-05-01"]
    fit = waves.fit(wave, 5_800_000, breaks=["2021-12-20", "2022-01-03", "2022-01-31"], **FREE)
    assert fit.converged
    assert fit.loss == pytest.approx(6620, rel=0.002)  # Computed independently of the library.


@pytest.mark.parametrize(
    ("options", "lesson"),
    [
        ({"immune": 25}, "pass immune=0.25"),
        ({"immune": 1}, "nobody to infect"),
        ({"immune": True}, "a share, or 'fit'"),
        ({"immune": "free"}, "a share, or 'fit'"),
        ({"under_way": "yes"}, "True or False"),
        ({"immune": 0.9, "initial_infections": 1e6}, "not immune"),
    ],
)
def test_bad_input_is_explained(options, lesson):
    with pytest.raises(ValueError, match=lesson):
        waves.evaluate(wave_from(0), PEOPLE, **{"beta": 0.5, "initial_infections": 9} | options)
