"""The curve and its band, against values worked by hand from the formula."""

import numpy as np
import pandas as pd
import pytest

import testcorr
from testcorr import Parameters, datasets, waves, worldwide
from testcorr._core.doubts import collected

MILLION = 1_000_000


def weeks(positives, tests):
    dates = pd.date_range("2021-01-04", periods=len(positives), freq="7D")
    return pd.DataFrame({"positives": positives, "tests": tests, "days": 7}, index=dates)


def doubts_of(*arguments):
    with collected() as doubts:
        worldwide.correct(*arguments)
    return doubts


def test_the_floor_the_curve_and_the_cap():
    by_hand = [0.001, 0.001, 1 / 41, 0.2, 1 - 1 / (2 * 1.093**3)]
    assert worldwide.fraction_identified([0, 4e-6, 1e-4, 1e-3, 0.031]) == pytest.approx(by_hand)
    assert worldwide.fraction_identified(0.001, half=0.003) == 0.25
    assert worldwide.fraction_identified(0.002, Parameters(rho=0.1)) < 0.12


@pytest.mark.parametrize("tau", [-0.1, np.nan, 31_000, "0.1"])
def test_a_rate_that_is_none_is_refused(tau):
    with pytest.raises(ValueError, match="tau"):
        worldwide.fraction_identified(tau)


def test_missed_infections_follow_positivity():
    # Positivity x 0.004 x people x days: 10% gives 2,800 a week, however many are tested.
    table = worldwide.correct(weeks([70, 700], [700, 7000]), MILLION)
    assert table["infections"].tolist() == pytest.approx([2870, 3500])
    assert table["infections_lower"].tolist() == pytest.approx([350, 980])
    assert table["infections_upper"].tolist() == pytest.approx([28_070, 28_700])
    found = worldwide.total(table)
    assert (found.estimate, found.lower, found.upper) == pytest.approx((6370, 1330, 56_770))


def test_a_lower_level_narrows_the_band():
    table = worldwide.correct(weeks([70], [700]), MILLION, level=0.5)
    assert table["infections_upper"].item() == pytest.approx(
        70 + 2800 * 10 ** (0.6745 / 1.6449), 1e-3
    )
    with pytest.raises(ValueError, match="level"):
        worldwide.correct(weeks([70], [700]), MILLION, level=90)


@pytest.mark.parametrize("period", ["D", "MS", "QS", "YS"])
def test_any_length_of_period_gives_the_same_total(period):
    days = pd.DataFrame({"positives": 5, "tests": 500}, index=pd.date_range("2020", "2022-12-31"))
    table = worldwide.correct(days.resample(period).sum(), MILLION)
    assert worldwide.total(table).estimate == pytest.approx(1096 * 5 * 9)


def test_mass_testing_keeps_the_models_answer():
    wave = datasets.denmark_weekly().loc["2021-11-01":"2022-03-13"]
    with pytest.warns(testcorr.PrecisionWarning, match="top of the band"):
        ours = worldwide.correct(wave, datasets.DENMARK_POPULATION)
    assert ours["infections"].equals(waves.correct(wave, datasets.DENMARK_POPULATION)["infections"])


def test_places_are_corrected_and_totalled_apart():
    counts = pd.concat({"A": weeks([70], [700]), "B": weeks([70], [700])}, names=["place", "date"])
    table = worldwide.correct(counts, pd.Series({"B": 2 * MILLION, "A": MILLION}))
    assert worldwide.total(table)["estimate"].to_dict() == pytest.approx({"A": 2870, "B": 5670})
    with pytest.raises(ValueError, match="result of worldwide.correct"):
        worldwide.total(counts)


def test_an_unusable_row_is_missing_and_the_rest_stand():
    with pytest.warns(testcorr.DataWarning, match="missing"):
        table = worldwide.correct(weeks([70, 70, 70], [700, np.nan, 700]), MILLION)
    assert table.iloc[1].isna().all() and worldwide.total(table).estimate == pytest.approx(5740)


@pytest.mark.parametrize(
    ("positives", "tests", "kind", "words"),
    [
        ([5, 7], [10, 700], testcorr.ScarceTestingWarning, "(95%)"),  # 5,000 of 5,287
        ([70, 0], [700, 0], testcorr.MissingResultWarning, "(50%)"),
        ([0, 0], [700, 700], testcorr.PrecisionWarning, "No test was positive, so"),
        ([350] * 8, [700] * 8, testcorr.PrecisionWarning, "(1.12 a head)"),
        ([350] * 80, [700] * 80, testcorr.ContradictionWarning, "(1.15 a head)"),
    ],
)
def test_each_doubt_comes_alone(positives, tests, kind, words):
    (doubt,) = doubts_of(weeks(positives, tests), MILLION)
    assert type(doubt) is kind and words in doubt.seen


def test_scarce_testing_is_no_doubt_in_itself():
    assert doubts_of(weeks([1, 70, 70], [10, 700, 700]), MILLION) == []


def test_a_doubt_names_its_places():
    counts = pd.concat({"A": weeks([70], [700]), "B": weeks([5], [10])}, names=["place", "date"])
    (doubt,) = doubts_of(counts, pd.Series({"A": MILLION, "B": MILLION}))
    assert "(100% in B)" in doubt.seen
