import os

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.optimize import curve_fit
from scipy.stats import t

from testcorr import DataWarning, Parameters, datasets, waves
from testcorr.uncertainty import coverage, fit_intervals
from testcorr.uncertainty._linearised import Noise, linearise
from testcorr.waves.wave import Wave
from tests.simulated_waves import PEOPLE, wave_from, with_noise

N = 5_800_000
BREAKS = ["2021-12-20", "2022-01-03", "2022-01-31"]


def test_intervals_surround_the_fit(omicron):
    with pytest.warns(DataWarning, match="little about the transmission rate from 2022-01-31\\. "):
        table = fit_intervals(omicron, N, breaks=BREAKS)
    assert table.index[1] == "beta from 2021-12-20"
    # Computed independently of the library.
    assert table["estimate"].tolist() == pytest.approx(
        [0.383, 0.432, 0.544, 0.520, 34_254], rel=0.003
    )
    assert ((table["lower"] < table["estimate"]) & (table["estimate"] < table["upper"])).all()


def test_the_independent_interval_is_that_of_curve_fit(omicron):
    def roots(_, beta, log_start):
        model = waves.evaluate(omicron, N, beta=beta, initial_infections=np.exp(log_start))
        return np.sqrt(model.table["fitted"])

    best, covariance = curve_fit(
        roots, np.arange(26), np.sqrt(omicron["positives"]), [0.48, 9], epsfcn=1e-12
    )
    widths = t.ppf(0.95, 24) * np.sqrt(np.diag(covariance))
    table = fit_intervals(omicron, N, level=0.9, noise="independent")
    expected = [best[0] + widths[0], np.exp(best[1] + widths[1])]
    assert table["upper"].tolist() == pytest.approx(expected, rel=1e-3)


def test_one_kind_of_noise_agrees_with_statsmodels_across_a_gap(omicron):
    with pytest.warns(DataWarning, match="gap") as caught:
        wave = Wave(omicron.drop(omicron.index[9]), N, Parameters(), [], 0)
    assert len(caught) == 1
    model = linearise(wave, wave.search()[0])
    weeks, size = np.delete(np.arange(26), 9), np.sqrt(1 + model.root_fitted)
    covariance = 0.7 ** np.abs(weeks - weeks[:, None]) * np.outer(size, size)
    peer = sm.GLS(model.residuals, model.slopes, sigma=covariance).fit()
    response = np.linalg.pinv(model.slopes)
    sandwich = np.sqrt(peer.scale * np.diag(response @ covariance @ response.T))
    restricted = peer.df_resid * np.log(peer.scale) + np.linalg.slogdet(covariance)[1]
    restricted -= np.linalg.slogdet(peer.normalized_cov_params)[1]

    noise = Noise(model, model.residuals, np.array([[0.7, 0.5]]))
    assert noise.variance[0] == pytest.approx(peer.scale)
    assert noise.standard_errors()[0] == pytest.approx(sandwich)
    assert noise.log_likelihood[0] == pytest.approx(-restricted / 2)


# A long run of noise can look like immunity, and the fit then says that it might be.
@pytest.mark.filterwarnings("ignore::testcorr.AssumptionWarning")
def test_intervals_cover_when_the_whole_model_is_refitted(noisy_wave):
    covered = {"correlated": [], "independent": []}
    for _ in range(40):
        counts = noisy_wave()
        for noise, hits in covered.items():
            table = fit_intervals(counts, N, noise=noise)
            hits.append((table["lower"] <= [0.48, 9000]) & (table["upper"] >= [0.48, 9000]))
    # True 95% intervals fall below 35 of 40 about one time in 70.
    assert (np.sum(covered["correlated"], axis=0) >= 35).all()
    assert (np.sum(covered["independent"], axis=0) <= 28).all()


@pytest.mark.parametrize(("wander", "widest"), [(0, 0.01), (0.05, 0.1)])
def test_a_late_start_is_covered_by_an_interval_that_is_narrow_enough_to_use(wander, widest):
    random, expected = np.random.default_rng(0), wave_from(112)
    rows = pd.DataFrame(
        fit_intervals(
            with_noise(expected, random, wander), PEOPLE, immune="fit", under_way=True
        ).loc["beta"]
        for _ in range(40)
    )
    assert rows.eval("lower < 0.48 < upper").mean() >= 0.85
    assert rows.eval("upper - lower").median() < widest


def test_the_share_immune_gets_an_interval_and_a_coverage():
    counts = with_noise(wave_from(112), np.random.default_rng(0))
    options = {"immune": "fit", "under_way": True}
    immune = fit_intervals(counts, PEOPLE, **options).loc["immune"]
    assert 0.055 < immune["lower"] < 0.065 < immune["upper"] < 0.075
    shares = coverage(counts, PEOPLE, correlations=[0.8], **options)
    assert shares.loc["correlated", "immune"].item() > 0.9


@pytest.mark.parametrize("function", [fit_intervals, coverage])
def test_a_late_start_warns_unless_it_is_allowed_for(function):
    with pytest.warns(DataWarning, match="immune='fit', under_way=True"):
        function(wave_from(112), PEOPLE)


def test_days_with_a_weekly_rhythm_give_the_interval_of_their_weeks():
    days = with_noise(wave_from(112, period=1), np.random.default_rng(0), 0.05)
    days["positives"] *= np.resize([1.2, 1.1, 1.1, 1.1, 1.0, 0.75, 0.75], len(days))
    daily, weekly = (
        fit_intervals(counts, PEOPLE, immune="fit", under_way=True).loc["beta"]
        for counts in (days, days.resample("7D").sum())
    )
    assert daily.tolist() == pytest.approx(weekly.tolist(), abs=0.015)


@pytest.mark.skipif(
    not os.environ.get("TESTCORR_DATA"), reason="set TESTCORR_DATA to the folder of originals"
)
def test_denmarks_days_give_the_interval_of_its_weeks(omicron):
    days = datasets.denmark_daily().loc["2021-11-01":"2022-05-01"]
    daily, weekly = (fit_intervals(counts, N).loc["beta"].tolist() for counts in (days, omicron))
    assert daily == pytest.approx(weekly, abs=0.01)


@pytest.mark.parametrize("breaks", [[], BREAKS])
def test_coverage_is_near_its_claim_at_every_correlation(omicron, breaks):
    shares = coverage(omicron, N, breaks=breaks, trials=400)
    assert shares.loc["correlated"].min().min() > 0.91
    assert shares.loc["correlated"].loc[0.8:].mean().mean() < 0.98
    assert shares.loc["independent"].loc[0.0].mean() == pytest.approx(0.93, abs=0.04)
    assert shares.loc["independent"].loc[0.8].max() < 0.8


def test_a_lower_level_covers_less(omicron):
    shares = coverage(omicron, N, correlations=[0.9], level=0.5, trials=400)
    assert shares.loc["correlated", "beta"].item() == pytest.approx(0.5, abs=0.1)


def test_a_break_after_the_last_usable_week_is_refused(omicron):
    counts = omicron.astype(float)
    counts.iloc[-2:, 0] = np.nan
    with pytest.warns(DataWarning), pytest.raises(ValueError, match="use fewer breaks"):
        fit_intervals(counts, N, breaks=[pd.Timestamp("2022-04-25")])


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (fit_intervals, {"level": 95}, "pass level=0.95"),
        (fit_intervals, {"noise": "white"}, "choose 'correlated' or 'independent'"),
        (coverage, {"correlations": [1]}, "below 1"),
        (coverage, {"correlations": []}, "at least one"),
        (coverage, {"trials": 0}, "whole number"),
    ],
)
def test_bad_input_is_explained(omicron, function, options, message):
    with pytest.raises(ValueError, match=message):
        function(omicron, N, **options)
