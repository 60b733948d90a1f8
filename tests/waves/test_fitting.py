"""Danish values were computed independently of the library. Other waves are simulated."""

import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, Parameters, datasets, sir, waves

PEOPLE = 5_800_000
WAVE = datasets.denmark_weekly().loc["2021-11-01":"2022-05-01"]
BREAKS = ["2021-12-20", "2022-01-03", "2022-01-31"]
START = pd.Timestamp("2021-01-04")


def infected_by_13_march(fit):
    return fit.table.loc["2022-03-07", "infected"]


def simulated_wave(betas, initial, days, period=7, params=Parameters()):
    """Expected counts under testing that swings between 3% and 7% a day."""
    starts = np.arange(0, days, period)
    tau = pd.Series(0.05 + 0.02 * np.sin(starts / 20), starts)
    run = sir.simulate(params, days, initial_share=initial / PEOPLE, beta=betas, tau=tau)
    positives = np.maximum(np.diff(run["reported"].to_numpy()[::period]), 0) * PEOPLE
    dates = START + pd.to_timedelta(starts, unit="D")
    return pd.DataFrame({"positives": positives, "tests": tau.to_numpy() * period * PEOPLE}, dates)


def test_the_talks_values():
    fit = waves.evaluate(WAVE, PEOPLE, beta=0.48, initial_infections=7000)
    assert fit.rmse == pytest.approx(20_449, abs=1)
    assert infected_by_13_march(fit) == pytest.approx(0.7035, abs=1e-4)
    assert fit.fraction_identified == pytest.approx(0.5897, abs=1e-4)
    roots = np.sqrt(fit.table[["fitted", "positives"]])
    assert fit.loss == pytest.approx(((roots["fitted"] - roots["positives"]) ** 2).sum())
    assert fit.table["infections"].sum() + 7000 == pytest.approx(
        fit.table["infected"].iloc[-1] * PEOPLE
    )


@pytest.mark.parametrize(
    ("breaks", "beta", "initial", "rmse", "infected", "identified"),
    [
        ([], [0.4775], 9094, 22_896, 0.702, 0.594),
        (BREAKS, [0.383, 0.432, 0.544, 0.520], 34_254, 11_402, 0.752, 0.595),
    ],
)
def test_the_omicron_fits(breaks, beta, initial, rmse, infected, identified):
    fit = waves.fit(WAVE, PEOPLE, breaks=breaks)
    assert fit.converged
    assert fit.beta == pytest.approx(beta, abs=6e-4)
    assert [fit.initial_infections, fit.rmse] == pytest.approx([initial, rmse], rel=1e-3)
    assert infected_by_13_march(fit) == pytest.approx(infected, abs=6e-4)
    assert fit.fraction_identified == pytest.approx(identified, abs=6e-4)


def test_the_hand_fit_wins_on_rmse_and_loses_on_the_loss():
    by_hand = waves.evaluate(WAVE, PEOPLE, beta=0.48, initial_infections=7000)
    fitted = waves.fit(WAVE, PEOPLE)
    assert by_hand.rmse < fitted.rmse
    assert by_hand.loss > fitted.loss


@pytest.mark.parametrize(
    ("rho", "infected", "rmse"),
    [(0.3, 0.87, 28_060), (0.4, 0.82, 15_270), (0.6, 0.67, 13_480), (0.7, 0.60, 15_430)],
)
def test_refits_with_another_rho(rho, infected, rmse):
    fit = waves.fit(WAVE, PEOPLE, Parameters(rho=rho), breaks=BREAKS)
    assert infected_by_13_march(fit) == pytest.approx(infected, abs=0.006)
    assert fit.rmse == pytest.approx(rmse, rel=2e-3)


@pytest.mark.parametrize("period", [1, 7])
@pytest.mark.parametrize(
    ("betas", "initial", "days"),
    [
        pytest.param({0: 0.5}, 2000, 154, id="ordinary"),
        pytest.param({0: 2.5}, 20, 70, id="fast"),
        pytest.param({0: 0.31}, 5000, 280, id="slow"),
        pytest.param({0: 0.15}, 50_000, 70, id="dying out"),
        pytest.param({0: 0.7}, 1, 210, id="one first infection"),
        pytest.param({0: 0.9, 38: 0.15, 90: 0.6}, 300, 210, id="lockdown and second wave"),
    ],
)
def test_known_values_are_recovered(betas, initial, days, period):
    breaks = [START + pd.Timedelta(days=day) for day in betas if day]
    fit = waves.fit(simulated_wave(betas, initial, days, period), PEOPLE, breaks=breaks)
    assert fit.converged
    assert fit.beta == pytest.approx(list(betas.values()), rel=1e-3)
    assert fit.initial_infections == pytest.approx(initial, rel=1e-2)


@pytest.mark.parametrize("seed", range(8))
def test_noisy_waves_of_other_diseases_are_fitted_at_least_as_well_as_by_the_truth(seed):
    random = np.random.default_rng(seed)
    gamma, nu, rho = random.uniform([0.2, 0.1, 0.1], [0.8, 0.5, 0.9])
    params = Parameters(gamma=gamma, nu=nu, rho=rho)
    betas, initial = random.uniform(0.3, 1.2, 3), 10 ** random.uniform(1, 4)
    wave = simulated_wave(dict(zip([0, 42, 84], betas, strict=True)), initial, 140, params=params)
    wave["positives"] = random.poisson(wave["positives"])
    breaks = wave.index[[6, 12]]
    truth = waves.evaluate(
        wave, PEOPLE, params, beta=betas, initial_infections=initial, breaks=breaks
    )
    assert waves.fit(wave, PEOPLE, params, breaks=breaks).loss <= truth.loss


@pytest.mark.parametrize("period", [1, 7])
def test_gaps_and_blanks_are_passed_over(period):
    wave = simulated_wave({0: 0.5}, 2000, 154, period)
    wave.iloc[[0, 9], 0] = np.nan
    with pytest.warns(DataWarning, match="gap|missing"):
        fit = waves.fit(wave.drop(wave.index[[4, 15]]), PEOPLE)
    assert fit.beta == pytest.approx([0.5], rel=0.01)
    assert fit.initial_infections == pytest.approx(2000, rel=0.1)


def test_years_are_refused():
    years = pd.DataFrame({"positives": 900, "tests": 9e6}, pd.date_range("2001", "2006", freq="YS"))
    with pytest.raises(ValueError, match="within one year's count"):
        waves.fit(years, PEOPLE)


def test_antigen_tests_count_towards_tau():
    wave = simulated_wave({0: 0.5}, 2000, 154)
    split = wave.assign(tests=wave["tests"] * 0.75, antigen_tests=wave["tests"] / 2)
    assert waves.fit(split, PEOPLE, antigen_weight=0.5).beta == pytest.approx([0.5], rel=1e-3)


def test_counts_that_no_epidemic_explains_do_not_converge():
    wave = WAVE.assign(positives=[500_000] + [0] * 25, tests=1_000_000)
    with pytest.warns(DataWarning, match="do not rely on it"):
        assert not waves.fit(wave, PEOPLE).converged


@pytest.mark.parametrize(
    ("changes", "lesson"),
    [
        ({"breaks": BREAKS[::-1]}, "rising order"),
        ({"breaks": ["2021-12-20", "2021-12-20"]}, "different dates"),
        ({"breaks": "2020-12-20"}, "after 2021-11-01"),
        ({"breaks": ["2022-05-02"]}, "no later than 2022-05-01"),
        ({"breaks": [49]}, "Dates are needed"),
        ({"breaks": ["03/01/2022"]}, "Dates are needed"),
        ({"counts": WAVE.head(2)}, "more than 2 usable periods"),
        ({"counts": WAVE.assign(positives=0)}, "some positives"),
        (
            {"counts": pd.concat({"a": WAVE, "b": WAVE}), "population": {"a": 6e6, "b": 6e6}},
            "one place at a time",
        ),
    ],
)
def test_bad_input_to_fit_is_explained(changes, lesson):
    with pytest.raises(ValueError, match=lesson):
        waves.fit(**{"counts": WAVE, "population": PEOPLE} | changes)


@pytest.mark.parametrize(
    ("changes", "lesson"),
    [
        ({"beta": [0.4, 0.5]}, "one value for each"),
        ({"beta": -0.4}, "negative"),
        ({"beta": 7000}, "not a number of people"),
        ({"initial_infections": 0}, "above 0"),
        ({"initial_infections": 1e7}, "whole population"),
    ],
)
def test_bad_input_to_evaluate_is_explained(changes, lesson):
    with pytest.raises(ValueError, match=lesson):
        waves.evaluate(WAVE, PEOPLE, **{"beta": 0.48, "initial_infections": 7000} | changes)
