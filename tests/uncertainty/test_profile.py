from dataclasses import replace

import numpy as np
import pytest

from testcorr import DataWarning
from testcorr.uncertainty import Survey, profile_rho
from tests.simulated_waves import PEOPLE, wave_from, with_noise

N = 5_800_000
BREAKS = ["2021-12-20", "2022-01-03", "2022-01-31"]
DONORS = Survey("2022-03-13", 0.66, 0.63, 0.70)
# Noise that wanders can look like a change of behaviour, and the profile then says so.
BEHAVIOUR = pytest.mark.filterwarnings("ignore::testcorr.AssumptionWarning")


def test_the_danish_profile_from_a_fresh_start(omicron):
    rhos, fresh = [0.7, 0.3, 0.4, 0.5, 0.6], {"immune": 0, "under_way": False}
    profile = profile_rho(omicron, N, rhos, breaks=BREAKS, survey=DONORS, **fresh)
    # Computed independently of the library.
    assert profile["infected"].tolist() == pytest.approx([0.87, 0.82, 0.752, 0.67, 0.60], abs=0.005)
    assert profile["rmse"].tolist() == pytest.approx(
        [28_060, 15_270, 11_402, 13_480, 15_430], rel=0.002
    )
    assert profile["deviance_with_survey"].idxmin() == 0.6


def test_the_danish_profile_is_flat_above_a_half_and_steep_below(omicron):
    rhos = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.9]
    profile = profile_rho(omicron, N, rhos, breaks=BREAKS, survey=DONORS)
    losses = [106_500, 41_500, 13_600, 6620, 6430, 6450]  # Computed independently of the library.
    assert profile.loc[0.2:, "loss"].tolist() == pytest.approx(losses, rel=0.004)
    assert profile.index[profile["ruled_out"]].tolist() == [0.1, 0.2, 0.3]
    assert (profile.loc[:0.3, "deviance"] > 3.84).all()
    assert profile.loc[0.9, "deviance"] < 0.1 < 3.84 < profile.loc[0.9, "deviance_with_survey"]


def test_a_rho_that_needs_more_infections_than_people_is_ruled_out_whatever_the_noise(omicron):
    profile = profile_rho(omicron, N, [0.3, 0.6], correlation=0.99)
    assert profile.loc[0.3, "deviance"] < 3.84
    assert profile.loc[0.3, "needed"] > 1
    assert profile["ruled_out"].tolist() == [True, False]


def test_the_best_of_some_impossible_values_is_not_accepted(omicron):
    with pytest.warns(DataWarning, match="more infections than there are people"):
        profile = profile_rho(omicron, N, [0.1, 0.15], survey=DONORS)
    assert (profile[["deviance", "deviance_with_survey"]] > 3.84).all(axis=None)


def test_cases_show_only_the_product_of_k_and_the_share_who_can_be_infected():
    counts = wave_from(0, weeks=40, beta=0.64, immune=0.25)
    profile = profile_rho(counts, PEOPLE, [0.3, 0.5, 0.7, 0.9])
    # Computed independently of the library.
    assert profile["immune"].tolist() == pytest.approx([0.01, 0.25, 0.39, 0.48], abs=0.015)
    assert profile["infected"].tolist() == pytest.approx([0.71, 0.54, 0.43, 0.36], abs=0.01)
    assert not profile.loc[0.5, "ruled_out"]


@pytest.mark.parametrize("wander", [0, 0.1])
@BEHAVIOUR
def test_unknown_immunity_does_not_rule_out_the_true_rho(wander):
    random, expected = np.random.default_rng(0), wave_from(0, weeks=40, beta=0.64, immune=0.25)
    for _ in range(5):
        profile = profile_rho(with_noise(expected, random, wander), PEOPLE, [0.1, 0.3, 0.5, 0.7])
        assert profile.loc[[0.1, 0.5], "ruled_out"].tolist() == [True, False]


def test_nearly_exact_counts_do_reveal_rho_if_immunity_is_known(omicron, truth):
    counts = omicron.assign(positives=np.random.default_rng(0).poisson(truth["fitted"]))
    deviance = profile_rho(counts, N, [0.4, 0.5, 0.6], immune=0, under_way=False)["deviance"]
    assert deviance[0.5] == 0
    assert deviance[[0.4, 0.6]].min() > 10


@BEHAVIOUR
def test_the_profile_seldom_rejects_the_true_rho(noisy_wave, truth):
    measured = truth.loc["2022-03-07", "infected"] + np.random.default_rng(1).normal(0, 0.018, 20)
    rejected = 0
    for share in measured:
        survey = Survey("2022-03-13", share, share - 0.035, share + 0.035)
        profile = profile_rho(noisy_wave(), N, [0.4, 0.5, 0.65], survey=survey)
        rejected += profile.loc[0.5].filter(like="deviance") > 3.84
    # A true 5% test rejects more than 3 of 20 about one time in 60.
    assert rejected[["deviance", "deviance_with_survey"]].max() <= 3
    assert rejected["deviance_if_independent"] > 3


def test_a_survey_inside_a_week_is_interpolated(omicron):
    def infected(date):
        survey = Survey(date, 0.66, 0.63, 0.70)
        return profile_rho(omicron, N, [0.5, 0.6], survey=survey).loc[0.5, "infected"]

    expected = (5 * infected("2022-03-13") + 2 * infected("2022-03-20")) / 7
    assert infected("2022-03-15") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rhos": [0.5, 0.5]}, "two or more"),
        ({"rhos": [30, 50]}, "not a share"),
        ({"correlation": 1}, "below 1"),
        ({"survey": 0.66}, "not a Survey"),
        ({"survey": Survey("2022-05-02", 0.66, 0.63, 0.70)}, "2021-11-07 to 2022-05-01"),
    ],
)
def test_bad_input_is_explained(omicron, options, message):
    with pytest.raises(ValueError, match=message):
        profile_rho(omicron, N, **{"rhos": [0.4, 0.5], **options})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("2022-03-13", 66, 63, 70), "pass infected=0.66"),
        (("2022-03-13", 0.66, 0.70, 0.63), "do not surround"),
        (("13/03/22", 0.66, 0.63, 0.70), "Dates are needed"),
    ],
)
def test_a_bad_survey_is_explained(arguments, message):
    with pytest.raises(ValueError, match=message):
        Survey(*arguments)


def test_a_survey_takes_lower_upper_and_a_level():
    survey = Survey("2022-03-13", 0.66, lower=0.63, upper=0.70)
    assert survey == DONORS == Survey("2022-03-13", 0.66, low=0.63, high=0.70)
    assert (survey.lower, survey.upper) == (survey.low, survey.high) == (0.63, 0.70)
    # Nine tenths of a normal distribution lie within 1.645 standard errors.
    assert replace(survey, level=0.9).standard_error == pytest.approx(0.035 / 1.645, rel=1e-3)
    with pytest.raises(TypeError, match="each limit once"):
        Survey("2022-03-13", 0.66, 0.63, 0.70, lower=0.6)


def test_a_lower_level_rules_out_more(omicron):
    profile = profile_rho(omicron, N, [0.4, 0.6], breaks=BREAKS, level=0.5)
    assert 0.455 < profile.loc[0.4, "deviance"] < 3.84  # the median and 95% of chi-squared
    assert profile["ruled_out"].tolist() == [True, False]
