"""Finding columns, choosing rows and keeping places apart. Every file here is made up."""

import csv

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from testcorr import DataWarning, datasets
from testcorr.reading import read_counts, save_csv

BY_AGE = b"""day;age;pop;positives;tests
2021-03-15;09;400;1;10
2021-03-15;19;500;2;20
2021-03-15;0;900;3;30
2021-03-16;09;400;4;41
2021-03-16;19;500;5;52
2021-03-16;0;900;9;93
"""


def one_row(header):
    cells = ["2021-03-15", *map(str, range(1, header.count(",") + 1))]
    return f"{header}\n{','.join(cells)}".encode()


@pytest.mark.parametrize(
    "header",
    [
        "Date,NewPositive,Tested,PosPct,Tested_kumulativ",
        "specimen_date,Positive tests,Total tests,% positive,Tests per 100k",
        "year_week,new_cases,tests_done,positivity_rate",
        "Datum,Fälle,Testungen,TestungenPCR",
        "when,Number of cases,People tested,Cumulative cases",
    ],
)
def test_usual_names(header):
    assert read_counts(one_row(header)).to_numpy().tolist() == [[1, 2]]


@pytest.mark.parametrize(
    ("header", "options", "message"),
    [
        ("date,new_cases,total_cases,tests", {}, "positives='new_cases'.*='total_cases'"),
        ("date,P,T", {}, "'date', 'P', 'T'.*pass positives='P', tests='T'"),
        ("date,cases,recovered", {}, "'date', 'cases', 'recovered'. Name it with tests="),
        ("date,positive (%),tests", {}, r"pass positivity='positive \(%\)'"),
        ("date,cases,tests", {"tests": "swabs"}, "no such column.*'tests'"),
        ("date,cases,tests,tests", {"tests": "tests"}, r"'tests \(column 3\)', 'tests \(column 4"),
        ("date,cases,tests", {"positives": "tests", "tests": "tests"}, "two roles"),
    ],
)
def test_doubtful_columns_are_listed(header, options, message):
    with pytest.raises(ValueError, match=message):
        read_counts(one_row(header), **options)


def test_repeated_dates_name_the_column_that_tells_them_apart():
    with pytest.raises(ValueError, match="'age' tells.*where={'age': '0'}.*place='age'"):
        read_counts(BY_AGE)


@pytest.mark.parametrize(("age", "tests"), [(0, [30, 93]), ("0", [30, 93]), (9, [10, 41])])
def test_where(age, tests):
    assert read_counts(BY_AGE, where={"AGE": age})["tests"].tolist() == tests


def test_where_lists_the_values_when_none_matches():
    with pytest.raises(ValueError, match="'09', '19', '0'"):
        read_counts(BY_AGE, where={"age": "all"})


def test_repeats_are_merged_only_when_asked():
    parts = {"where": {"age": ["09", "19"]}}
    assert read_counts(BY_AGE, **parts, repeated="sum")["tests"].tolist() == [30, 93]
    with pytest.warns(DataWarning, match=r"left out hold 42% of the positives \(5 of 12\)"):
        assert read_counts(BY_AGE, **parts, repeated="last")["tests"].tolist() == [20, 52]
    with pytest.raises(ValueError, match="identical.*repeated='first'"):
        read_counts(b"date,cases,tests\n2021-03-15,1,9\n2021-03-15,1,9")


def test_a_sum_with_a_blank_part_is_missing():
    with pytest.warns(DataWarning, match="missing on 2021-03-15"):
        table = read_counts(BY_AGE.replace(b";2;", b";;"), where={"age": [9, 19]}, repeated="sum")
    assert table["positives"].isna().tolist() == [True, False]


def test_a_total_among_the_places_is_reported():
    with pytest.warns(DataWarning, match="'0' looks like the total"):
        assert len(read_counts(BY_AGE, place="age")) == 6


def test_places_stay_text_and_apart():
    content = b"region,date,cases,tests\nNA,2021-03-15,1,9\n007,2021-03-15,2,8\nnull,2021-03-16,4,7"
    assert read_counts(content)["tests"].droplevel("date").to_dict() == {
        "007": 8,
        "NA": 9,
        "null": 7,
    }


def test_rows_with_no_place_are_kept():
    frame = pd.DataFrame({"region": ["A", None], "date": "2021-03-15", "cases": 1, "tests": [8, 9]})
    with pytest.warns(DataWarning, match="kept"):
        assert read_counts(frame).loc["(blank)", "tests"].item() == 9


def test_a_saved_table_reads_back_with_its_days(tmp_path):
    table = datasets.survey_counts()[["positives", "tests", "antigen_tests", "days"]]
    table = table.loc[["Denmark Omicron", "Hungary 2020"]]
    save_csv(table, tmp_path / "saved.csv")
    assert_frame_equal(read_counts(tmp_path / "saved.csv"), table)


def test_names_stay_text_in_a_saved_file(tmp_path):
    names = ["+45", "-1+1", "=1+1", "@home", "Hørsholm"]
    table = read_counts(
        pd.DataFrame({"place": names, "date": "2021-03-15", "cases": 1, "tests": 9})
    )
    save_csv(table.assign(**{"=change": -2, "note": "a;=1"}), tmp_path / "saved.csv")
    with (tmp_path / "saved.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert [row[0] for row in rows] == ["'+45", "'-1+1", "'=1+1", "'@home", "Hørsholm"]
    assert (header[-2], *rows[0][-2:]) == ("'=change", "-2", "a;'=1")
    assert_frame_equal(read_counts(tmp_path / "saved.csv"), table)
