import numpy as np
import pytest

from testcorr import simulated, ssi


def test_towns_follow_their_seed():
    assert simulated.towns(rng=1) == simulated.towns(rng=np.random.default_rng(1))
    assert simulated.towns(rng=1) != simulated.towns(rng=2)


@pytest.mark.parametrize(("exponent", "dispersion"), [(0.3, 1), (0.8, 2.5)])
@pytest.mark.filterwarnings("ignore::testcorr.CountsWarning")  # one last day in 200 looks short
def test_towns_obey_the_law_that_they_claim(exponent, dispersion):
    towns = simulated.towns(200, exponent=exponent, dispersion=dispersion)
    people = towns.population.reindex(towns.counts.index, level="place")
    means = towns.truth * people / 7e5 * (towns.counts["tests"] / (0.017 * people)) ** exponent
    assert towns.counts["positives"].sum() == pytest.approx(means.sum(), rel=0.01)
    pearson = (towns.counts["positives"] - means) ** 2 / means
    assert pearson.mean() == pytest.approx(dispersion, rel=0.05)
    assert ssi.estimate_exponent(towns.counts).exponent == pytest.approx(exponent, abs=0.05)


def test_a_country_follows_its_seed():
    assert simulated.country(rng=1) == simulated.country(rng=np.random.default_rng(1))
    assert simulated.country(rng=1) != simulated.country(rng=2)


@pytest.mark.parametrize("seed", range(5))
def test_a_countrys_survey_is_sound_but_no_one_exponent_fits_its_year(seed):
    country = simulated.country(rng=seed)
    prevalence = country.survey["positive"] / country.survey["swabbed"]
    surveyed = 7 * country.population * prevalence.sum() / 10
    assert surveyed == pytest.approx(country.truth.iloc[:26].sum(), rel=0.04)

    year = country.counts.assign(truth=country.truth)
    months = np.array([year.iloc[week : week + 4].sum() for week in (0, 22, 48)])
    positives, tests, truth = np.log(months).T
    spring, autumn = np.diff(positives - truth) / np.diff(tests)
    assert (np.diff(tests) < 0).all()
    assert 0 < spring < 0.3 and autumn > 0.5


@pytest.mark.parametrize(
    ("options", "lesson"),
    [
        ({"places": 0}, "1 or more"),
        ({"days": 7.5}, "whole number"),
        ({"exponent": 55}, "pass exponent=0.55"),
        ({"response": -1}, "negative"),
        ({"dispersion": 0.5}, "Poisson"),
    ],
)
def test_bad_options_are_explained(options, lesson):
    with pytest.raises(ValueError, match=lesson):
        simulated.towns(**options)
