"""Expected values were worked out by hand."""

import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, counts


def on(dates):
    return pd.DataFrame({"positives": 2, "tests": 50}, index=pd.to_datetime(dates))


FORTNIGHT = on(pd.date_range("2021-01-04", periods=14))
PLACES = pd.concat({"NA": FORTNIGHT, "b": FORTNIGHT * 10}, names=["place", "date"])


@pytest.mark.parametrize(
    ("dates", "days"),
    [
        (["2020-12-31", "2021-01-01"], [1, 1]),
        (["2020-12-28", "2021-01-04"], [7, 7]),
        (["2020-01-01", "2020-02-01", "2020-03-01"], [31, 29, 31]),
    ],
)
def test_the_period_is_inferred(dates, days):
    assert counts.check(on(dates))["days"].tolist() == days


def test_a_place_with_one_row_follows_the_others():
    table = pd.concat({"a": on(["2021-01-04", "2021-01-11"]), "b": on(["2021-01-11"])})
    assert counts.check(table)["days"].tolist() == [7, 7, 7]


def test_one_row_needs_its_length_stated():
    row = on(["2021-01-04"])
    with pytest.raises(ValueError, match=r"assign\(days=7\)"):
        counts.check(row)
    assert counts.check(row.assign(days=10)).iloc[0].tolist() == [2, 50, 10]


@pytest.mark.parametrize(
    ("days", "lesson"), [(7, "runs into"), (0.5, "whole number"), (0, "above 0"), (None, "missing")]
)
def test_impossible_lengths_are_explained(days, lesson):
    with pytest.raises(ValueError, match=lesson):
        counts.check(FORTNIGHT.assign(days=days))


def test_running_totals_warn_at_the_callers_line():
    with pytest.warns(DataWarning, match="running totals") as caught:
        counts.check(FORTNIGHT.cumsum())
    assert caught[0].filename == __file__


def test_weeks_run_from_monday_within_each_place():
    weeks = counts.to_weeks(PLACES)
    assert weeks["positives"].tolist() == [14, 14, 140, 140]
    assert weeks.loc["b"].index.equals(pd.to_datetime(["2021-01-04", "2021-01-11"]))


def test_a_revision_cancels_within_its_week():
    revised = FORTNIGHT.assign(positives=[9, -5, *[2] * 12])
    assert counts.to_weeks(revised)["positives"].tolist() == [14, 14]


@pytest.mark.parametrize(
    "table", [FORTNIGHT.iloc[1:], FORTNIGHT.assign(tests=[np.nan] + [50] * 13)]
)
def test_an_incomplete_week_is_left_out(table):
    with pytest.warns(DataWarning, match="week of 2021-01-04"):
        assert counts.to_weeks(table)["tests"].tolist() == [350]


def test_places_are_summed_only_where_all_have_counts():
    with pytest.warns(DataWarning, match="2021-01-04"):
        totals = counts.sum_places(PLACES.iloc[1:])
    assert totals.to_numpy().tolist() == [[22, 550, 1]] * 13


def test_dates_are_dropped_from_every_place():
    kept = counts.drop_dates(PLACES, "2021-01-17")
    assert (len(kept), kept.index.get_level_values("date").max().day) == (26, 16)


@pytest.mark.parametrize(
    ("attempt", "lesson"),
    [
        (lambda: counts.to_weeks(counts.to_weeks(FORTNIGHT)), "needs daily counts"),
        (lambda: counts.to_weeks(FORTNIGHT.head(5)), "No weeks are complete"),
        (lambda: counts.drop_dates(FORTNIGHT, ["2020-01-01"]), "no row for 2020-01-01"),
        (
            lambda: counts.sum_places(pd.concat({"a": FORTNIGHT, "b": FORTNIGHT.iloc[::7]})),
            "differ in length",
        ),
    ],
)
def test_impossible_reshaping_is_explained(attempt, lesson):
    with pytest.raises(ValueError, match=lesson):
        attempt()


def test_positivity_passed_as_positives_is_noticed():
    with pytest.warns(DataWarning, match="as shares are"):
        counts.check(FORTNIGHT.assign(positives=0.04))


def test_places_that_never_report_together_are_named():
    places = {"a": FORTNIGHT.head(9), "b": FORTNIGHT.tail(5)}
    with pytest.raises(ValueError, match="fewest counts, such as 'b', 'a'"):
        counts.sum_places(pd.concat(places, names=["place", "date"]))


def test_rows_that_are_left_out_are_said_to_hold_their_share():
    table = FORTNIGHT.assign(tests=[np.nan] * 7 + [50] * 7)
    with pytest.warns(DataWarning, match=r"hold 50% of the positives \(14 of 28\)"):
        counts.check(table)
    with pytest.warns(DataWarning, match=r"hold 50% of the positives \(14 of 28\)"):
        counts.to_weeks(table)
    with pytest.raises(ValueError, match="most of the positives.*57%"):
        counts.check(table.assign(tests=[np.nan] * 8 + [50] * 6))


def test_a_heap_that_is_left_out_takes_its_zeros_with_it():
    table = FORTNIGHT.assign(positives=[20] * 5 + [0, 0, 60] + [20] * 6)
    with pytest.warns(DataWarning, match="zeros lead up to such a row on 2021-01-09, 2021-01-10"):
        assert counts.check(table)["positives"].mean() == 20


def test_weekly_rows_among_days_are_not_taken_for_days():
    weeks = on(pd.date_range("2021-03-07", periods=3, freq="7D")) * 7
    with pytest.warns(DataWarning, match="rhythm changes"):
        table = counts.check(pd.concat([on(pd.date_range("2021-01-04", "2021-02-28")), weeks]))
    assert table["tests"].max() == 50


def test_weeks_may_end_on_any_day():
    with pytest.warns(DataWarning, match="left out"):
        weeks = counts.to_weeks(FORTNIGHT, ending="Wednesday")
    assert weeks["tests"].to_dict() == {pd.Timestamp("2021-01-07"): 350}
    with pytest.raises(ValueError, match="'Monday' or"):
        counts.to_weeks(FORTNIGHT, ending="Wed")


def test_a_table_in_which_every_test_is_positive():
    with pytest.warns(DataWarning, match="Every test is positive"):
        counts.check(FORTNIGHT.assign(positives=50))
