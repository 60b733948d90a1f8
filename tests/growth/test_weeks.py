"""Week against week: by hand, against figures computed independently, and on awkward tables."""

import os

import numpy as np
import pandas as pd
import pytest

from testcorr import (
    AssumptionWarning,
    CountsWarning,
    DataWarning,
    GapWarning,
    MissingResultWarning,
    PrecisionWarning,
    countries,
    datasets,
    growth,
)

BRITAIN = datasets.britain_weekly()
WEEKDAYS = np.array([1.3, 1.2, 1.1, 1.1, 1.0, 0.7, 0.6])


def table(positives, tests, freq="7D"):
    counts = pd.DataFrame({"positives": positives, "tests": tests}, dtype=float)
    return counts.set_axis(pd.date_range("2024-01-01", periods=len(counts), freq=freq, name="date"))


def known_truth(days=42, infections=-0.01, testing=0.05):
    """Both counts dip at weekends, and the cases more than the tests explain."""
    t, weekday = np.arange(days), np.resize(WEEKDAYS, days)
    tests = 50_000 * np.exp(testing * t) * weekday
    return table(np.exp(infections * t) * tests**0.55 * weekday, tests, "D")


def test_horsholm():
    week = growth.change(datasets.horsholm(), weeks=1).iloc[-1]
    assert week[["cases", "adjusted"]].tolist() == pytest.approx([0.776316, 0.572276], abs=1e-6)


def test_testing_and_weekdays_are_taken_out_on_every_day():
    result = growth.change(known_truth())
    assert list(result.columns) == ["cases", "tests", "adjusted", "lower", "upper"]
    assert result.iloc[:20].isna().all(axis=None)
    expected = np.exp(14 * np.array([-0.01 + 0.55 * 0.05, 0.05, -0.01]))
    assert np.allclose(result.iloc[20:, :3], expected)


def test_the_band_by_hand():
    week = growth.change(table([50, 70, 200], [1000, 900, 2000]), exponent=1, level=0.95).iloc[-1]
    factor = np.exp(1.959964 * np.sqrt(0.03 + 0.02 + 0.4 * np.log(2) ** 2 + 1 / 50 + 1 / 200))
    assert week.tolist() == pytest.approx([4, 2, 2, 2 / factor, 2 * factor])


def against_the_survey(weeks, exponent=0.55):
    survey = BRITAIN["infections"] / BRITAIN["infections"].groupby("place").shift(weeks)
    return growth.change(BRITAIN, weeks=weeks, exponent=exponent).assign(survey=survey).dropna()


@pytest.mark.parametrize(
    ("weeks", "exponent", "pairs", "miss", "wrong"),
    [
        (2, 0, 242, 1.22, 34),
        (2, 0.55, 242, 1.19, 33),
        (4, 0.55, 238, 1.23, 22),
        (4, 1, 238, 1.26, 32),
    ],
)
def test_britain(weeks, exponent, pairs, miss, wrong):
    rows = against_the_survey(weeks, exponent)
    assert (len(rows), sum((rows["adjusted"] > 1) != (rows["survey"] > 1))) == (pairs, wrong)
    assert countries.typical_miss(rows["adjusted"], rows["survey"]) == pytest.approx(
        miss,
        abs=0.0055,  # 1.1848 was given as 1.19
    )


def test_britains_verdicts():
    rows = against_the_survey(2)
    assert rows["survey"].between(rows["lower"], rows["upper"]).mean() == pytest.approx(
        0.93, abs=0.005
    )
    said = growth.verdict(rows).map({"growing": True, "shrinking": False}).dropna()
    assert (len(said), sum(said != (rows["survey"][said.index] > 1))) == (79, 1)


def test_places_of_different_spans_do_not_touch():
    places = {"A": known_truth(), "B": known_truth(60, 0.04, -0.02).iloc[9:]}
    together = growth.change(pd.concat(places, names=["place"]))
    for name, counts in places.items():
        pd.testing.assert_frame_equal(together.loc[name], growth.change(counts), check_freq=False)


def test_a_missing_day_leaves_both_weeks():
    with pytest.warns(GapWarning):
        result = growth.change(known_truth().drop(pd.Timestamp("2024-01-23")))
    assert np.allclose(result["adjusted"].iloc[20:], np.exp(-0.14))


def test_closed_weekends_are_no_fault():
    counts = known_truth()
    counts[counts.index.day_of_week > 4] = 0
    assert np.allclose(growth.change(counts)["adjusted"].iloc[20:], np.exp(-0.14))


@pytest.mark.parametrize("fault", ["absent", "blank", "untested"])
def test_a_lost_week_loses_its_two_comparisons_and_moves_no_other(fault):
    counts = table(100 * 2.0 ** np.arange(8), 100_000)
    counts.iloc[3] = 0 if fault == "untested" else np.nan
    with pytest.warns(DataWarning) as caught:
        result = growth.change(counts.dropna() if fault == "absent" else counts)
    assert "2024-02-05, as one of the two periods lacks" in str(caught[-1].message)
    assert result["adjusted"].dropna().tolist() == pytest.approx([4] * 4)


@pytest.mark.filterwarnings("ignore::testcorr.PrecisionWarning")
def test_weeks_with_no_positives():
    with pytest.warns(MissingResultWarning, match="earlier period had no positives"):
        result = growth.change(table([60, 0, 0, 1, 0, 60], 5000), weeks=1).iloc[1:]
    assert result["adjusted"].tolist() == pytest.approx([0, np.nan, np.nan, 0, np.nan], nan_ok=True)
    assert growth.verdict(result).tolist() == ["shrinking", *["cannot tell"] * 3, "growing"]
    assert not np.isinf(result).any(axis=None)


@pytest.mark.filterwarnings("ignore::testcorr.MissingResultWarning")
@pytest.mark.parametrize("mean", [1, 4, 12])
def test_chance_seldom_gets_a_verdict_from_small_counts(mean):
    counts = table(np.random.default_rng(0).poisson(mean, 2000), 1000)
    with pytest.warns(PrecisionWarning, match="one household"):
        assert (growth.verdict(growth.change(counts)) != "cannot tell").mean() < 0.1


@pytest.mark.parametrize("true_exponent", [0, 1])
@pytest.mark.parametrize("tests", [0.25, 4])
def test_a_wrong_exponent_gives_no_wrong_verdict(true_exponent, tests):
    counts = table([1000, 1000 * tests**true_exponent], [100_000, 100_000 * tests])
    assert growth.latest(counts, weeks=1)["verdict"].item() == "cannot tell"


@pytest.mark.parametrize(("freq", "weeks"), [("MS", 59 / 14), ("QS", 13), ("YS", 365 / 7)])
def test_longer_periods_are_compared_day_for_day(freq, weeks):
    edges = pd.date_range("2022-01-01", periods=4, freq=freq)
    days = np.diff(edges).astype("timedelta64[D]").astype(int)
    counts = pd.DataFrame({"positives": days * [100, 100, 300], "tests": days * 900}, edges[:-1])
    with pytest.warns(AssumptionWarning, match="tried on weeks only"):
        result = growth.change(counts)
    assert result["adjusted"].tolist() == pytest.approx([np.nan, 1, 3], nan_ok=True)
    variance = 0.03 + 0.01 * weeks + 1 / (100 * days[0]) + 1 / (100 * days[1])
    assert result["upper"].iloc[1] == pytest.approx(np.exp(1.645 * np.sqrt(variance)), rel=0.002)


def test_an_incomplete_last_week_warns_and_the_verdict_passes_over_it():
    counts = table([100, 150, 220, 330, 500 * 3 / 7], [7000, 7100, 6900, 7000, 3000])
    with pytest.warns(CountsWarning, match="incomplete: 2024-01-29"):
        growth.change(counts)
    for stated in (counts, counts.assign(days=[7, 7, 7, 7, 3])):
        with pytest.warns(CountsWarning, match="leaves out 2024-01-29"):
            now = growth.latest(stated).iloc[0]
        assert now["verdict"] == "growing" and now["cases"] == pytest.approx(2.2)
        days = " ".join(
            f"{day:%d}" for day in now[["earlier_start", "earlier_end", "start", "end"]]
        )
        assert days == "08 14 22 28"


def test_the_last_two_days_of_a_release_are_passed_over():
    counts = known_truth()
    counts.iloc[-2:] *= np.array([[0.23], [0]])
    with pytest.warns(CountsWarning, match="leaves out 2024-02-10, 2024-02-11"):
        now = growth.latest(counts).iloc[0]
    assert now[["adjusted", "from_testing"]].tolist() == pytest.approx(np.exp([-0.14, 0.385]))


@pytest.mark.skipif(
    not os.environ.get("TESTCORR_DATA"), reason="set TESTCORR_DATA to the folder of originals"
)
@pytest.mark.filterwarnings("ignore::testcorr.DataWarning")
def test_ssis_release_as_chapter_14_quotes_it():
    early, later = (datasets.denmark_daily(release) for release in ("2021-04-08", "2022-03-22"))
    arrived = (early["positives"] / later["positives"])["2021-04-06":"2021-04-08"].fillna(0)
    assert arrived.round(2).tolist() == [0.98, 0.23, 0]
    assert growth.latest(early)["end"].item() == pd.Timestamp("2021-04-06")


def test_a_place_with_too_few_weeks_cannot_tell():
    places = {"Long": table([900, 500, 300], 9000), "Short": table([100, 900], 9000)}
    with pytest.warns(MissingResultWarning, match=r"\(Short\), as the counts do not go back"):
        now = growth.latest(pd.concat(places, names=["place"]))
    assert now["verdict"].to_dict() == {"Long": "shrinking", "Short": "cannot tell"}
    assert now.loc["Short"].drop("verdict").isna().all()


@pytest.mark.parametrize(
    ("options", "message"),
    [({"weeks": 0}, "1 or more"), ({"weeks": 1.5}, "whole"), ({"exponent": 55}, "exponent = 55")]
    + [({"level": 90}, "level=0.9"), ({"counts": BRITAIN["positives"]}, "not a counts table")],
)
def test_bad_input(options, message):
    with pytest.raises(ValueError, match=message):
        growth.change(**{"counts": BRITAIN} | options)
