"""All the results together."""

import pytest

from testcorr import datasets

RESULTS = datasets.all_survey_results()


def below(tau):
    return RESULTS["share_reported"][RESULTS["tau"] < tau]


def test_against_figures_computed_independently_of_this_package():
    plenty = RESULTS["share_reported"][RESULTS["tau"] >= 0.004]
    assert len(RESULTS.dropna()) == 452 and RESULTS.index.is_unique
    assert plenty.quantile([0.05, 0.95]).tolist() == pytest.approx([0.29, 0.67], abs=0.01)
    places = {label.split()[0].rstrip(",") for _, label in below(0.001).index}
    assert places == {"England", "Scotland", "Hungary"}


def test_tau_is_weighted_by_cases():
    # Hungary's three months by hand: 444, 2,586 and 249 cases, at these tests a day.
    tests = (444 * 14_500 / 28 + 2586 * 72_471 / 35 + 249 * 29_139 / 7) / 3279
    assert RESULTS.loc[("Europe", "Hungary 2020"), "tau"] == pytest.approx(tests / 9_689_010)


def test_the_world_is_added_only_when_asked_for():
    more = datasets.all_survey_results(world=True)
    assert more[:452].equals(RESULTS) and len(more.loc["World"].dropna()) == 67
    counts, people, surveys = datasets.all_survey_evidence()
    assert surveys["share_reported"].to_dict() == more["share_reported"].droplevel(0).to_dict()
    assert set(counts.index.unique("place")) == set(people.index) == set(surveys.index)
