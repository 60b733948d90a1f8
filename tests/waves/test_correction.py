"""Danish values were computed independently of the library, and the others by hand."""

import os

import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, Parameters, datasets, waves

DANES = 5_800_000
WAVE = datasets.denmark_weekly().loc["2021-11-01":"2022-05-01"]
DAYS = pd.DataFrame(
    {"positives": [100, 400, 50], "tests": [100, 450, 100]}, pd.date_range("2021-01-04", periods=3)
)


def test_the_omicron_waves_totals():
    assert (len(WAVE), *WAVE[["positives", "tests"]].sum()) == (26, 2_725_355, 21_350_220)
    assert WAVE["positives"].max() == WAVE.loc["2022-02-07", "positives"] == 316_227


def test_denmark_to_13_march():
    weeks = WAVE.loc[:"2022-03-13"]
    cases, infections = weeks["positives"].sum(), waves.correct(weeks, DANES)["infections"].sum()
    expected = [0.442636, 0.735625, 0.601714]
    found = [cases / DANES, infections / DANES, cases / infections]
    assert found == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(("weight", "identified"), [(0.5, 0.636), (1, 0.664)])
def test_counting_antigen_tests(weight, identified):
    weeks = WAVE.loc[:"2022-03-13"]
    infections = waves.correct(weeks, DANES, antigen_weight=weight)["infections"]
    assert weeks["positives"].sum() / infections.sum() == pytest.approx(identified, abs=5e-4)


def test_the_share_of_danes_who_tested_positive():
    shares = datasets.denmark_first_positives()["positives"] / DANES
    assert sorted(shares) == pytest.approx([0.422, 0.446], abs=5e-4)


@pytest.mark.skipif(not os.environ.get("TESTCORR_DATA"), reason="set TESTCORR_DATA to originals")
def test_omicron_passes_half_on_17_december():
    assert (datasets.omicron_share_daily()["share"] > 0.5).idxmax() == pd.Timestamp("2021-12-17")


def test_k_is_the_formula_at_each_periods_own_testing():
    result = waves.correct(DAYS, 1000)
    assert result["tau"].tolist() == [0.1, 0.45, 0.1]
    expected = 1 - 1 / (2 * (1 + 3 * result["tau"]) ** 3)
    np.testing.assert_allclose(result["infections"], DAYS["positives"] / expected)


def test_tau_per_person_not_yet_positive_starts_afresh_in_each_place():
    places = pd.concat({"a": DAYS, "b": DAYS}, names=["place"])
    result = waves.correct(
        places, {"a": 1000, "b": 1500}, per="not_yet_positive", already_positive={"a": 0, "b": 500}
    )
    assert result["tau"].tolist() == pytest.approx([0.1, 0.5, 0.2] * 2)


def test_a_period_with_no_tests_has_no_cases_to_correct():
    assert waves.correct(DAYS * 0, 1000).iloc[0].tolist() == [0, 0.5, 0]
    with pytest.warns(DataWarning, match="nobody is identified"):
        assert waves.correct(DAYS * 0, 1000, Parameters(rho=0))["infections"].isna().all()


def test_more_infections_than_people_warn():
    with pytest.warns(DataWarning, match="more infections than people.*reinfection.*symptoms"):
        waves.correct(WAVE, DANES, Parameters(rho=0.1))


def test_a_tau_in_the_parameters_is_set_aside_with_a_warning():
    with pytest.warns(DataWarning, match="rate 0.2 is not used"):
        assert waves.correct(DAYS, 1000, Parameters(tau=0.2)).equals(waves.correct(DAYS, 1000))


@pytest.mark.parametrize(
    ("antigen", "reason"), [(np.nan, "missing"), (-1, "negative"), (900, "more tests a day")]
)
def test_a_row_with_unusable_antigen_tests_is_left_out(antigen, reason):
    with pytest.warns(DataWarning, match=f"{reason}.*2021-01-05"):
        result = waves.correct(DAYS.assign(antigen_tests=[0, antigen, 0]), 1000, antigen_weight=1)
    assert result["infections"].isna().tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("options", "lesson"),
    [
        ({"antigen_weight": 50}, "pass antigen_weight=0.5"),
        ({"antigen_weight": 0.5}, "column named antigen_tests"),
        ({"per": "person"}, "choose 'head'"),
        ({"already_positive": 10}, "pass per='not_yet_positive'"),
        ({"per": "not_yet_positive", "already_positive": -1}, "negative"),
        ({"per": "not_yet_positive", "already_positive": 0.07}, "number of people"),
        ({"per": "not_yet_positive", "already_positive": 1000}, "below the population"),
        ({"params": Parameters(rho=[0.3, 0.5])}, "loop over"),
    ],
)
def test_bad_options_are_explained(options, lesson):
    with pytest.raises(ValueError, match=lesson):
        waves.correct(DAYS, 1000, **options)
