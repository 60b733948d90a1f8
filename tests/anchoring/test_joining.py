"""Several surveys: by hand, on England as computed independently, and on awkward dates."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from testcorr import (
    AssumptionWarning,
    ContradictionWarning,
    CountsWarning,
    GapWarning,
    MissingResultWarning,
    anchoring,
    datasets,
)

BRITAIN = datasets.britain_weekly()
ENGLAND = BRITAIN.loc["England"].loc["2022"]
FEBRUARY, AUGUST = ("2022-01-31", "2022-02-27", 6_612_674), ("2022-08-01", "2022-08-28", 3_340_347)


def surveys(*rows):
    return pd.DataFrame(rows, columns=["start", "end", "infections", "positives"][: len(rows[0])])


def steady(periods, freq="7D", start="2024-01-01"):
    """100 cases and 2,000 tests a day."""
    edges = pd.date_range(start, periods=periods + 1, freq=freq, name="date")
    days = np.diff(edges).astype("timedelta64[D]").astype(int)
    return pd.DataFrame({"positives": 100 * days, "tests": 2000 * days}, index=edges[:-1])


def variances(result):
    return (np.log(result["infections_upper"] / result["infections"]) / 1.6448536) ** 2


@pytest.mark.parametrize(
    ("rows", "infections", "factors"),
    [
        ([FEBRUARY], [660_561, 2_083_185], [3.752, 4.872]),
        ([AUGUST, FEBRUARY], [828_725, 3_121_119], [1.905, 1.561]),
    ],
)
def test_england(rows, infections, factors):
    result = anchoring.from_surveys(ENGLAND, surveys(*rows)).loc[["2022-05-02", "2022-07-04"]]
    assert result["infections"].tolist() == pytest.approx(infections, abs=1)
    factor = result.eval("infections / infections_lower")
    assert factor.tolist() == pytest.approx(factors, rel=3e-4)  # those took 1.645 for 1.64485


def test_a_trial_is_what_from_surveys_would_have_said():
    signal = ENGLAND["positives"] / ENGLAND["tests"] ** 0.55
    trials = anchoring.trial_between(signal, ENGLAND["infections"]).set_index(["date", "weeks"])
    assert trials.loc[("2022-07-04", 20.5), "estimate"] == pytest.approx(3_121_119, abs=1)


@pytest.mark.parametrize("freq", ["D", "7D", "MS", "QS", "YS"])
def test_a_survey_from_a_tuesday_is_right_whatever_the_periods(freq):
    counts = steady(40 if freq == "D" else 4 if freq == "7D" else 2, freq)
    result = anchoring.from_surveys(counts, surveys(("2024-01-16", "2024-01-28", 13_000)))
    assert np.allclose(result["infections"], 10 * counts["positives"])


@settings(derandomize=True, max_examples=20, deadline=None)
@given(st.lists(st.integers(2000, 9000), min_size=3, max_size=3), st.integers(0, 99))
def test_each_survey_keeps_its_own_days(found, seed):
    rng = np.random.default_rng(seed)
    counts = steady(60, "D") * rng.uniform(0.5, 1, (60, 2))
    spans = [
        ("2024-01-02", "2024-01-09"),
        ("2024-01-10", "2024-01-14"),
        ("2024-02-20", "2024-02-29"),
    ]
    listed = surveys(*[(*span, n) for span, n in zip(spans, found, strict=True)])
    infections = anchoring.from_surveys(counts, listed)["infections"]
    assert [infections[a:b].sum() for a, b in spans] == pytest.approx(found)


def test_two_samples_share_the_doubt_between_them():
    listed = surveys(("2024-01-01", "2024-01-07", 7000, 10), ("2024-01-29", "2024-02-04", 7000, 40))
    expected = [0.03 + 0.01 * 3 / 4 + 0.75**2 / 10 + 0.25**2 / 40, 0.03 + 0.01 + 1 / 40]
    result = anchoring.from_surveys(steady(6), listed)
    assert variances(result).iloc[[1, 5]].tolist() == pytest.approx(expected)


def test_a_second_round_of_antibodies_scales_what_the_first_left():
    listed = surveys((None, "2024-01-28", 28_000, 100), ("", "2024-02-25", 42_000, 150))
    result = anchoring.from_surveys(steady(8), listed)
    assert result["infections"].tolist() == pytest.approx([7000] * 4 + [3500] * 4)
    # A difference of two samples is far less sure than either, but their sum is the second's own.
    assert variances(result).iloc[6] == pytest.approx(0.035 + 2**2 / 100 + 3**2 / 150)
    total = anchoring.total(steady(8), listed)
    assert total.estimate == pytest.approx(42_000)
    assert total.upper == pytest.approx(42_000 * np.exp(1.6448536 * np.sqrt(0.03 + 1 / 150)))


def test_a_swab_survey_within_an_antibody_survey():
    listed = surveys((None, "2024-02-04", 20_000), ("2024-01-15", "2024-01-21", 8000))
    result = anchoring.from_surveys(steady(5), listed)
    assert result["infections"].tolist() == pytest.approx([3000, 3000, 8000, 3000, 3000])


def test_antibodies_that_fade_are_noticed():
    listed = surveys((None, "2024-01-28", 28_000), (None, "2024-02-25", 25_000))
    with pytest.warns(ContradictionWarning, match="2024-02-25 is left out.* fading"):
        assert np.allclose(anchoring.from_surveys(steady(8), listed)["infections"], 7000)


def test_surveys_of_the_same_days_are_weighted_by_their_samples():
    week = ("2024-01-01", "2024-01-07")
    result = anchoring.from_surveys(steady(2), surveys((*week, 6000, 30), (*week, 10_000, 10)))
    assert np.allclose(result["infections"], 7000)
    assert variances(result).iloc[1] == pytest.approx(0.04 + 1 / 40)
    with pytest.warns(ContradictionWarning, match="disagree"):
        anchoring.from_surveys(steady(2), surveys((*week, 3000), (*week, 10_000)))


def test_rounds_that_overlap_in_part_count_no_day_twice():
    listed = surveys(("2024-01-01", "2024-01-14", 14_000), ("2024-01-08", "2024-01-21", 28_000))
    with pytest.warns(AssumptionWarning, match="shares some of its days"):
        result = anchoring.from_surveys(steady(3), listed)
    assert result["infections"].tolist() == pytest.approx([7000, 7000, 14_000])


def test_an_epidemic_that_began_before_the_table_warns():
    with pytest.warns(GapWarning, match="no counts for 31 of"):
        anchoring.from_surveys(steady(4), surveys(("2023-12-01", "2024-01-28", 28_000)))


def test_a_blank_start_passes_over_the_weeks_before_testing_began():
    counts = steady(5).mul([0, 1, 1, 1, 1], axis="index")
    with pytest.warns(CountsWarning, match="no tests on 2024-01-01"):
        result = anchoring.from_surveys(counts, surveys((None, "2024-01-21", 14_000)))
    assert np.allclose(result["infections"].iloc[1:], 7000)


def test_a_survey_outside_the_table_is_left_out():
    listed = surveys(("2024-01-01", "2024-01-07", 7000), ("2025-01-01", "2025-01-07", 50))
    with pytest.warns(AssumptionWarning, match="2025-01-07, .* left out"):
        assert np.allclose(anchoring.from_surveys(steady(4), listed)["infections"], 7000)


def test_a_total_has_no_band_beyond_the_trials():
    with pytest.warns(MissingResultWarning, match="52 weeks"):
        total = anchoring.total(steady(60), surveys(("2024-01-01", "2024-01-07", 7000)))
    assert total.estimate == pytest.approx(420_000) and np.isnan([total.lower, total.upper]).all()


@pytest.mark.filterwarnings("ignore::testcorr.ContradictionWarning")
@pytest.mark.parametrize(("cases", "at_least"), [("positives", 0.9), ("pcr_positives", 0.8)])
def test_the_band_of_a_total_holds_britains_half_years(cases, at_least):
    held = []
    for nation in ("England", "Scotland"):
        table = BRITAIN.loc[nation].assign(positives=BRITAIN.loc[nation, cases])
        for first in range(0, 94, 4):
            weeks = table.iloc[first : first + 30]
            end = weeks.index[3] + pd.Timedelta(days=6)
            total = anchoring.total(weeks, surveys((None, end, weeks["infections"].head(4).sum())))
            held.append(total.lower <= weeks["infections"].sum() <= total.upper)
    assert np.mean(held) >= at_least


@pytest.mark.parametrize(
    ("listed", "message"),
    [
        ([("2024-01-01", "2024-01-07", 7000)], "must be a table .* not list"),
        (pd.DataFrame({"from": [1]}), r"not \['from'\]"),
        (surveys(FEBRUARY).head(0), "no rows"),
        (surveys(FEBRUARY), "no positives .* runs from 2024-01-01"),
        (surveys(("2024-01-07", "2024-01-01", 7000)), "swap"),
        (surveys(("2024-01-01", None, 7000)), "end = None"),
        (surveys(("2024-01-01", "2024-01-07", 0.07)), "multiply it by the population"),
        (surveys(("2024-01-01", "2024-01-07", np.nan)), "infections = nan"),
        (surveys(("2024-01-01", "2024-01-07", 7000, 0.02)), "positives = 0.02"),
        (surveys(FEBRUARY, AUGUST).assign(place=["A", "B"]), "several places"),
    ],
)
def test_bad_input(listed, message):
    with pytest.raises(ValueError, match=message):
        anchoring.from_surveys(steady(4), listed)
