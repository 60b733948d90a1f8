"""Rates, running totals and partial sums, none of which may pass in silence for counts."""

import itertools

import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, counts
from testcorr.reading import read_counts

POSITIVES = [12, 15, 9, 20, 31, 18, 25]
TESTS = [1210, 1350, 1105, 1520, 1434, 1080, 1150]


def file(positives, tests, header="date,positives,tests"):
    days = pd.date_range("2021-03-01", periods=len(tests)).strftime("%Y-%m-%d")
    mark = header[4]
    rows = [mark.join(map(str, row)) for row in zip(days, positives, tests, strict=True)]
    return "\n".join([header, *rows]).encode()


def messages(source, **options):
    with pytest.warns(DataWarning) as caught:
        read_counts(source, **options)
    return " ".join(str(warning.message) for warning in caught)


def test_a_point_in_a_comma_separated_file_is_queried():
    per_thousand = file([3, 4, 2], ["1.544", "1.737", "1.416"])
    assert "'1.544' (line 2) was read as 1544" in messages(per_thousand)
    assert read_counts(per_thousand, decimal=",")["tests"].tolist() == [1544, 1737, 1416]


def test_a_mark_in_one_column_alone_is_queried():
    rates = file(["12,345", "11,802", "13,019"], [52000, 49000, 51000], "date;positives;tests")
    assert "'tests' has no mark for thousands" in messages(rates)


@pytest.mark.parametrize(
    ("header", "first"), [("date;positives;tests", "1.020"), ("date,positives,tests", "980")]
)
def test_ordinary_thousands_bring_no_warning(header, first):
    table = read_counts(file([3, 4, 2], [first, "1.737", "1.416"], header))
    assert table["tests"].tolist()[1:] == [1737, 1416]


def test_a_short_run_of_seven_day_averages_is_asked_about():
    with pytest.raises(ValueError, match="decimal="):
        read_counts(file(["2.143", "3", "3.286"], [900, 950, 920]))


@pytest.mark.parametrize(
    "name", ["Positive (%)", "POSITIVE_7DAYS_AVG", "cases_per_million", "cases_7_day_sum"]
)
def test_a_rounded_rate_is_known_by_its_name(name):
    source = file(POSITIVES, TESTS, f"date,{name},tests")
    assert f"{name!r} holds a rate or an average" in messages(source, positives=name)


@pytest.mark.parametrize(
    "steps",
    [POSITIVES, [*POSITIVES, -40, *POSITIVES, *POSITIVES], [0, 0, 1, 0, 2] * 8],
    ids=["one week, late in the epidemic", "revised down once", "a small place"],
)
def test_running_totals_that_do_not_rise_from_nothing(steps):
    totals = 500 + np.cumsum(steps)
    assert "cumulative=['positives']" in messages(file(totals, [9000] * len(totals)))


def test_two_months_of_weekly_growth_are_not_running_totals():
    weeks = pd.date_range("2021-03-01", periods=8, freq="7D")
    assert not counts.looks_cumulative(pd.Series([50, 54, 61, 63, 72, 80, 91, 97], weeks))


def by_age(absent):
    """Two age groups whose tests run 100, 200, 300..., with one row of the second absent."""
    rows = [
        f"2021-03-0{day},{age},{day},{100 * day}"
        for day, age in itertools.product(range(1, 6), ["young", "old"])
        if (day, age) != (absent, "old")
    ]
    return "\n".join(["date,age,positives,tests", *rows]).encode()


def test_a_sum_that_lacks_a_part_is_reported():
    assert "2021-03-03 is not of the usual number of rows (1 against 2)" in messages(
        by_age(absent=3), repeated="sum"
    )


def test_a_running_total_that_lacks_a_part_makes_no_false_fall_and_rise():
    with pytest.warns(DataWarning):
        table = read_counts(by_age(absent=3), repeated="sum", cumulative=True)
    np.testing.assert_array_equal(table["tests"], [np.nan, 200, np.nan, np.nan, 200])


def test_the_date_of_publication_taken_for_the_date_of_the_counts():
    source = b"date,swabbed,positives,tests\n2021-04-01,2021-03-01,1,9\n2021-04-01,2021-03-02,2,8"
    with pytest.raises(ValueError, match="pass date='swabbed'"):
        read_counts(source)


def test_merged_place_cells_are_not_called_identical_rows():
    rows = ["A,2021-03-01,1,9", ",2021-03-02,2,8", "B,2021-03-01,3,7", ",2021-03-02,4,6"]
    with pytest.warns(DataWarning), pytest.raises(ValueError, match="merged"):
        read_counts("\n".join(["region,date,positives,tests", *rows]).encode())


def test_a_week_or_month_before_its_year():
    rows = "positives,tests\n09/2021,1,9\n10/2021,2,8"
    assert read_counts(f"week,{rows}".encode()).index[0] == pd.Timestamp("2021-03-01")
    assert read_counts(f"month,{rows}".encode()).index[0] == pd.Timestamp("2021-09-01")
    with pytest.raises(ValueError, match="months, pass date_format='%m/%Y'.*'%V/%G'"):
        read_counts(f"date,{rows}".encode())


def test_a_date_in_three_columns_is_explained():
    with pytest.raises(ValueError, match=r"date=\['year', 'month', 'day'\]"):
        read_counts(b"year,month,day,positives,tests\n2021,3,1,1,9")


def test_three_rows_named_as_running_totals():
    source = file([512, 527, 536], [900, 950, 920], "date,cumCases,tests")
    assert "cumulative=['cumCases']" in messages(source)
    assert "look like" not in messages(source, cumulative="cumCases")


def test_rolling_weeks_are_not_days():
    rows = [f"2021-03-0{day} to 2021-03-{day + 6:02},70,900" for day in (1, 2, 3)]
    with pytest.raises(ValueError, match="overlap"):
        read_counts("\n".join(["week,positives,tests", *rows]).encode())


def test_epidemiological_weeks_are_said_to_be_read_as_iso():
    assert "ISO weeks" in messages(b"MMWR week,positives,tests\n2021-09,1,9\n2021-10,2,8")


def test_where_finds_a_whole_number_saved_as_a_float():
    source = b"date,age,positives,tests\n2021-03-01,0.0,1,9\n2021-03-01,10.0,2,8"
    assert read_counts(source, where={"age": 10})["tests"].tolist() == [8]


def test_chance_in_a_small_place_is_not_an_incomplete_day():
    assert len(read_counts(file([1] * 15, [24] * 14 + [13]))) == 15
    assert "incomplete" in messages(file([1] * 15, [24] * 14 + [2]))
