"""The invented tables in tables/, whose totals were computed independently of this package."""

from pathlib import Path

import pandas as pd
import pytest

from testcorr import DataWarning, counts, read_counts, ssi, uncertainty, waves
from tests.reading.advice import following_advice, offered, read_and_listen

TABLES = Path(__file__).parent / "tables"
FORTNIGHT = [2724, 27_884]


def totals(table):
    return table[["positives", "tests"]].sum().tolist()


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("dates_across.csv", {}, FORTNIGHT),
        ("nested.json", {}, FORTNIGHT),
        ("positives_in_two_columns.csv", {"positives": ["Type A", "Type B"]}, FORTNIGHT),
        ("percent_and_tests.csv", {"positivity": "Percent positive"}, FORTNIGHT),
        ("negatives_no_total.csv", {"tests": ["Positive", "Negative"]}, [6864, 28_091]),
        ("revisions_newest_first.csv", {"latest": "issue"}, [280, 2800]),
        (
            "real_rise_in_testing.csv",
            {},
            pd.read_csv(TABLES / "real_rise_in_testing.csv").iloc[:, 1:].sum().tolist(),
        ),
    ],
)
def test_the_right_call_gives_the_right_totals_and_no_warning(name, options, expected):
    assert totals(read_counts(TABLES / name, **options)) == expected


def test_two_files():
    files = [TABLES / "cases_only.csv", TABLES / "tests_only.csv"]
    assert totals(read_counts(files)) == totals(read_counts(files[::-1])) == FORTNIGHT
    with pytest.raises(ValueError, match="second file") as error:
        read_counts(files[0])
    assert "separator" not in str(error.value)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("row_per_outcome.csv", {}, FORTNIGHT),
        ("percent_and_tests.csv", {}, FORTNIGHT),
        ("percent_and_tests.csv", {"positives": "Percent positive"}, FORTNIGHT),
        ("negatives_no_total.csv", {}, [6864, 28_091]),
        ("negatives_no_total.csv", {"tests": "Negative"}, [6864, 28_091]),
        ("revisions_newest_first.csv", {}, [280, 2800]),
        ("revisions_newest_first.csv", {"repeated": "last"}, [280, 2800]),
        ("total_row.csv", {}, [5663, 55_881]),
        ("total_row.csv", {"repeated": "sum"}, [5663, 55_881]),
        ("totals_daily_and_weekly.csv", {}, [7002, 70_485]),
        ("totals_daily_and_weekly.csv", {"cumulative": True}, [7002, 70_485]),
        ("totals_weekdays_only.csv", {}, [5676]),
        ("totals_weekdays_only.csv", {"cumulative": True}, [5676]),
        ("active_cases.csv", {"positives": "Confirmed Positive"}, [3135]),
    ],
)
def test_following_the_advice_gives_the_right_totals(name, options, expected):
    assert totals(following_advice(TABLES / name, **options))[: len(expected)] == expected


@pytest.mark.parametrize(
    ("name", "first", "days"),
    [
        ("mmwr_weeks.csv", "2025-12-07", [7] * 8),
        ("week_ending.csv", "2023-01-02", [7] * 6),
        ("year_month_day.csv", "2023-03-01", [1] * 14),
        (
            "months_as_yyyymm.csv",
            "2022-01-01",
            [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31] * 2,
        ),
        ("months_as_mon_yy.csv", "2022-01-01", [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]),
        ("totals_daily_and_weekly.csv", "2023-03-07", [7] * 5),
        ("totals_weekdays_only.csv", "2023-03-07", [1, 1, 1, 1, 3] * 4),
    ],
)
def test_following_the_advice_gives_the_right_periods(name, first, days):
    table = counts.check(following_advice(TABLES / name))
    assert (table.index[0], table["days"].tolist()) == (pd.Timestamp(first), days)


def test_revisions_are_offered_one_call_alone():
    assert offered(TABLES / "revisions_newest_first.csv") == [{"latest": "issue"}]


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("cases_once_a_week.csv", {}, "positives come weekly"),
        ("both_once_a_week.csv", {}, "positives and tests come weekly"),
        ("daily_then_weekly.csv", {}, "rhythm changes"),
        ("false_zeros.csv", {}, "and 5 more, amid far higher counts. These look like missing"),
        ("backlog.csv", {}, "2023-03-22, to 26 times"),
        ("late_revision.csv", {}, "799 more positives than the file's 2,832"),
        ("tests_step_40_percent.csv", {}, "around 2023-03-27, by a factor of 1.4"),
        ("x_for_missing.csv", {}, "missing on 2023-03-10. The file has 'X' (line 6)"),
        ("decimal_point.csv", {}, "not whole on 2023-01-02, 2023-01-09, 2023-01-16: 31.4159"),
        ("rolling_sums.csv", {"positives": "Pos7", "tests": "Test7"}, "7-day sum"),
        ("active_cases.csv", {"positives": "Confirmed Positive"}, "rises by only 3,135"),
        ("total_row.csv", {"repeated": "sum"}, "'Marshland' look like the total"),
        ("total_row.csv", {"place": "zone"}, "'Marshland' looks like the total"),
        ("antigen_beside_pcr.csv", {}, "another column of tests, 'AG_tests'"),
        ("totals_weekdays_only.csv", {"cumulative": True}, "2,403 of 5,676 positives"),
        ("mmwr_weeks.csv", {"date": ["YEAR", "WEEK"]}, "read as MMWR weeks"),
        ("week_ending.csv", {}, "'EDATE' are Sundays"),
    ],
)
def test_one_fault_gives_one_warning(name, options, words):
    (message,) = read_and_listen(TABLES / name, **options)[1]
    assert words in message


def test_rolling_sums_are_known_by_their_smoothness_alone():
    content = (TABLES / "rolling_sums.csv").read_bytes().replace(b"Pos7,Test7", b"cases,tests")
    with pytest.warns(DataWarning, match="too smooth.*7-day sums"):
        read_counts(content)


def test_a_day_of_the_month_is_not_taken_for_a_week():
    with pytest.raises(ValueError, match=r"date=\['year', 'month', 'date'\]"):
        read_counts(TABLES / "year_month_day.csv", date=["year", "date"])


@pytest.mark.parametrize("method", [ssi.weekly_incidence, waves.correct, uncertainty.bands])
def test_the_methods_refuse_to_lose_every_positive(method):
    table, _ = read_and_listen(TABLES / "cases_once_a_week.csv")
    with pytest.raises(ValueError, match=r"11,151 of 11,151.*to_weeks"):
        method(table, 100_000)


def test_the_methods_say_that_counts_come_weekly():
    table, _ = read_and_listen(TABLES / "both_once_a_week.csv")
    with pytest.warns(DataWarning, match="come weekly.*ending='Thursday'"):
        waves.correct(table, 100_000)
    weeks = waves.correct(counts.to_weeks(table, ending="Thursday"), 100_000)
    assert table["positives"].sum() / weeks["infections"].sum() == pytest.approx(0.64, abs=0.005)


def test_incidence_stays_level_through_a_change_of_rhythm():
    table, _ = read_and_listen(TABLES / "daily_then_weekly.csv")
    with pytest.warns(DataWarning, match="Some periods are days"):
        raw = ssi.weekly_incidence(table, 100_000)["raw"]
    assert raw.tolist() == pytest.approx([1400] * 27, rel=0.16)


def test_the_methods_say_what_a_dropped_revision_leaves_in():
    table, _ = read_and_listen(TABLES / "late_revision.csv")
    with pytest.warns(DataWarning, match="3,631, exceeds the table's 2,832 positives by 799"):
        waves.correct(table, 100_000)
