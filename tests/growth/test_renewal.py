"""The reproduction number: against EpiEstim's published values, known truths and broken data."""

import os

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from testcorr import (
    AssumptionWarning,
    CountsWarning,
    DataWarning,
    MissingResultWarning,
    PrecisionWarning,
    ReadingWarning,
    growth,
)

W = growth.serial_interval(4.7, 2.9)
# The school outbreak of 2009 (Cauchemez and colleagues), as in EpiEstim's documentation.
SCHOOL = "1 1 0 2 5 3 3 3 6 2 5 9 13 12 13 11 12 6 6 6 3 1 0 2 0 0 0 0 2 0 2 0"
mid_epidemic = pytest.mark.filterwarnings("ignore::testcorr.AssumptionWarning")


def daily(values):
    return pd.Series(values, pd.date_range("2024-01-01", periods=len(values), name="date"), float)


def known_truth(days=60):
    """Infections fall by 1% a day while tests rise by 5%, but for a dip at weekends."""
    t = np.arange(days)
    tests = 1e5 * np.exp(0.05 * t) * np.where(t % 7 > 4, 0.5, 1)
    return daily(10 * np.exp(-0.01 * t) * tests**0.55).to_frame("positives").assign(tests=tests)


def test_epiestims_serial_interval():
    expected = [0, 0.2331721, 0.3585794, 0.1981108]
    assert growth.serial_interval(2.6, 1.5)[:4] == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(("mean", "sd"), [(1.1, 2), (4.7, 2.9), (4, 0.01), (200, 90)])
def test_a_serial_interval_keeps_its_mean(mean, sd):
    w = growth.serial_interval(mean, sd)
    assert (w.sum(), w @ np.arange(len(w))) == pytest.approx((1, mean), rel=1e-5)


def test_epiestims_estimates():
    with pytest.warns(PrecisionWarning, match="fewer than 12 cases"):
        result = growth.reproduction_number(
            daily(list(map(int, SCHOOL.split()))), growth.serial_interval(2.6, 1.5)
        )
    assert len(result) == 25 and result.notna().all(axis=None)
    assert result.iloc[0].tolist() == pytest.approx([1.7357977, 1.0287437, 2.6247813], abs=1e-7)
    assert result.iloc[-1].tolist() == pytest.approx([0.9975352, 0.3238970, 2.0432690], abs=1e-7)


@mid_epidemic
@pytest.mark.parametrize("cases", [20, 43, 5000])
@pytest.mark.parametrize("level", [0.5, 0.999])
def test_the_interval_is_scipys_for_large_counts_too(cases, level):
    result = growth.reproduction_number(daily([cases] * 8), [0, 1], level=level).iloc[0]
    expected = stats.gamma(1 + 7 * cases, scale=1 / (0.2 + 7 * cases)).interval(level)
    assert result[["lower", "upper"]].tolist() == pytest.approx(expected, rel=1e-8)


def test_wallinga_and_lipsitchs_two_limits():
    assert growth.from_rate(0.2, [0, 0, 0, 0, 1]) == pytest.approx(2.2255, abs=1e-4)
    # An exponential interval gives 1 + r times the mean. Steps of 0.001 day come close to it.
    assert growth.from_rate(0.0002, np.diff(stats.expon(scale=4000).cdf(np.arange(1e5)))) == (
        pytest.approx(1.8, abs=1e-3)
    )


def test_from_rate_keeps_an_index_and_its_blanks():
    result = growth.from_rate(pd.Series([0, np.nan, -np.inf], list("abc")), W)
    assert result.to_dict() == pytest.approx({"a": 1, "b": np.nan, "c": 0}, nan_ok=True)
    with pytest.warns(AssumptionWarning, match="not a factor"):
        growth.from_rate(1.3, W)


@mid_epidemic
@pytest.mark.filterwarnings("ignore::testcorr.ReadingWarning")
def test_rising_tests_as_computed_independently():
    t = np.arange(60)
    cases = daily(100 * np.exp(-0.01 * t) * (1000 * np.exp(0.05 * t)) ** 0.55)
    counts = cases.to_frame("positives").assign(tests=1e4 * np.exp(0.05 * t))
    with pytest.warns(DataWarning):  # tests that rise every day look like a running total
        raw, adjusted = (growth.reproduction_number(data, W) for data in (cases, counts))
    assert raw["estimate"].iloc[-1] == pytest.approx(1.0843, abs=1e-4)
    assert adjusted["estimate"].iloc[-1] == pytest.approx(0.9537, abs=1e-4)
    assert growth.from_rate(-0.01, W) == pytest.approx(0.9537, abs=1e-4)


def test_a_start_in_mid_epidemic_is_named_for_as_long_as_it_matters():
    with pytest.warns(AssumptionWarning, match="2024-01-08, .* and 4 more may be too high"):
        error = growth.reproduction_number(known_truth(), W)["estimate"] / 0.9537
    assert error.iloc[0] > 1.5 and error.iloc[7:].between(0.99, 1.06).all()


@mid_epidemic
@pytest.mark.parametrize("fault", ["absent", "blank", "negative", "untested"])
def test_lost_days_do_not_move_the_estimate(fault):
    counts = known_truth()
    lost = counts.index.day_of_week > 4
    counts[lost] = {"negative": -5, "untested": 0}.get(fault, np.nan)
    with pytest.warns(DataWarning):
        result = growth.reproduction_number(counts.dropna() if fault == "absent" else counts, W)
    assert np.allclose(result["estimate"].iloc[-20:], 0.9537, atol=0.001)


@mid_epidemic
@pytest.mark.filterwarnings("ignore::testcorr.GapWarning")
def test_a_long_gap_leaves_estimates_missing():
    cases = daily([100] * 70).drop(pd.date_range("2024-01-21", "2024-02-10"))
    with pytest.warns(MissingResultWarning, match="2024-02-11, .* lack counts"):
        result = growth.reproduction_number(cases, W)["estimate"]["2024-02":]
    assert result.iloc[:4].isna().all() and np.allclose(result.dropna(), 1, atol=0.01)


@pytest.mark.filterwarnings("ignore::testcorr.PrecisionWarning")
def test_the_prior_never_passes_for_an_estimate():
    with pytest.warns(MissingResultWarning, match="hardly any cases came before"):
        result = growth.reproduction_number(daily([0] * 20 + [3, 2, 4, 3]), W)["estimate"]
    assert result[:"2024-01-21"].isna().all() and result.iloc[-1] > 1


@mid_epidemic
def test_places_do_not_touch():
    places = {"A": known_truth(), "B": 3 * known_truth(90).iloc[11:], "C": known_truth(5)}
    with pytest.warns(MissingResultWarning, match=r"\(C\), as the place has too few days"):
        together = growth.reproduction_number(pd.concat(places, names=["place"]), W)
    for name in "AB":
        alone = growth.reproduction_number(places[name], W)
        pd.testing.assert_frame_equal(together.loc[name], alone, check_freq=False)


@mid_epidemic
def test_the_interval_holds_for_poisson_counts_and_warns_of_others():
    rng = np.random.default_rng(0)

    def held(cases):
        result = growth.reproduction_number(daily(cases), W).iloc[30:]
        return ((result["lower"] < 1) & (result["upper"] > 1)).mean()

    assert held(rng.poisson(200, 1000)) > 0.95
    with pytest.warns(PrecisionWarning, match="too narrow"):
        assert held(rng.poisson(rng.gamma(20, 10, 1000))) < 0.7


@mid_epidemic
@pytest.mark.filterwarnings("ignore::testcorr.PrecisionWarning")
@pytest.mark.parametrize(
    ("cases", "kind", "message"),
    [
        ([700] * 28 + [160, 0], CountsWarning, "incomplete: 2024-01-29, 2024-01-30"),
        ([0, 0, 0, 0, 0, 0, 700] * 5 + [0], CountsWarning, "once a week"),
        (np.cumsum([100, 80, 90] * 10), ReadingWarning, "running totals"),
    ],
)
def test_cases_that_are_not_what_they_seem(cases, kind, message):
    with pytest.warns(kind, match=message):
        growth.reproduction_number(daily(cases), W)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"counts": known_truth(21).iloc[::7]}, "daily counts.* growth.from_rate"),
        ({"counts": daily([5] * 70).iloc[::7]}, "daily counts"),
        ({"counts": daily([5] * 7)}, "needs 8 days of counts, and there are 7"),
        ({"serial_interval": 4.7}, r"serial_interval\(mean, sd\)"),
        ({"serial_interval": (4.7, 2.9)}, "sum of 7.6"),
        ({"serial_interval": [0.5, 0.5]}, "chance of 0 days"),
        ({"window": 0}, "1 or more"),
        ({"level": 95}, "level=0.95"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        growth.reproduction_number(**{"counts": daily([5] * 20), "serial_interval": W} | options)


@pytest.mark.parametrize(("mean", "sd", "message"), [(1, 1, "exceed 1 day"), (4, 0, "above 0")])
def test_bad_intervals(mean, sd, message):
    with pytest.raises(ValueError, match=message):
        growth.serial_interval(mean, sd)


@pytest.mark.skipif(
    not os.environ.get("TESTCORR_DATA"), reason="set TESTCORR_DATA to the folder of originals"
)
@pytest.mark.filterwarnings("ignore::testcorr.DataWarning")
def test_in_england_the_interval_seldom_holds_the_surveys_own_number():
    from summaries import britain
    from testcorr import anchoring
    from testcorr.datasets.britain import DAYS_POSITIVE

    counts = pd.DataFrame(britain.england()).reindex(britain.DAYS)
    rounds = britain.survey_rounds("England")
    survey = anchoring.daily_infections(rounds, 56_550_138, duration=DAYS_POSITIVE, lag=5)
    result = growth.reproduction_number(counts, W).iloc[27::7]
    truth = growth.reproduction_number(survey, W)["estimate"][result.index]
    assert truth.between(result["lower"], result["upper"]).mean() < 0.1
