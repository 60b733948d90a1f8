"""Dates as people and spreadsheets write them."""

import datetime

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from testcorr import DataWarning
from testcorr.reading import read_counts


def read(*dates, header="date", **options):
    lines = [f"{header};positives;tests", *(f"{date};1;10" for date in dates)]
    return read_counts("\n".join(lines).encode(), **options).index.strftime("%Y-%m-%d").tolist()


@pytest.mark.parametrize(
    "text",
    [
        *["2021-03-17", "2021/3/17", "20210317", "17.03.2021", "17-3-2021", "3/17/21", "17/3-2021"],
        *["17. 3. 2021", "2021. 03. 17.", "2021年3月17日", "2021-W11-3", "Wed 17/03/2021"],
        *["17 March 2021", "Mar 17, 2021", "Wednesday, March 17th, 2021", "17-Mar-21", "17MAR2021"],
        *["17. März 2021", "17. marts 2021", "mer. 17 mars 2021", "17 de marzo de 2021"],
        *["2021-03-17T00:30:00+02:00", "2021-03-17T23:30:00-08:00", "2021-03-17 18:00:00.5Z"],
        *["3/17/2021 11:59:00 PM", "17.03.2021 14.30", "17MAR2021:00:00:00", "20210317T093000Z"],
        *["Wed, 17 Mar 2021 09:30:00 GMT", "2021/03/17 00:00:00+00", "2021-03-17 09:30 CEST"],
    ],
)
def test_ways_to_write_a_day(text):
    assert read(text) == ["2021-03-17"]


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.dates(datetime.date(2014, 1, 1), datetime.date(2025, 1, 1)),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y", "%d %b %Y", "%Y%m%d"]),
)
def test_a_month_of_dates_settles_its_own_order(start, form):
    days = pd.date_range(start, periods=31)
    assert read(*days.strftime(form)) == days.strftime("%Y-%m-%d").tolist()


def test_mixed_offsets_keep_the_local_day():
    dates = ["2021-03-28T00:30:00+01:00", "2021-03-29T00:30:00+02:00"]
    assert read(*dates) == ["2021-03-28", "2021-03-29"]


@pytest.mark.parametrize(
    "weeks", [("2020-W53", "2021-W1"), ("2020W53", "2021W01"), ("2020-53", "2021-01")]
)
def test_iso_weeks_start_on_monday(weeks):
    assert read(*weeks) == ["2020-12-28", "2021-01-04"]


def test_weeks_or_months():
    with pytest.raises(ValueError, match="months or weeks"):
        read("2021-03", "2021-04")
    weeks, months = ["2021-01-18", "2021-01-25"], ["2021-03-01", "2021-04-01"]
    assert read("2021-03", "2021-04", date_format="%G-%V") == weeks
    assert read("2021-03", "2021-04", header="year_week") == weeks
    assert read("2021-03", "2021-04", header="month") == read("March 2021", "April 2021") == months


def test_an_order_that_the_column_cannot_settle_is_asked_for():
    with pytest.raises(ValueError, match=r"'07.03.2021' \(line 2\).*dayfirst=True"):
        read("07.03.2021", "08.03.2021")
    assert read("07.03.2021", dayfirst=True) == ["2021-03-07"]
    assert read("07.03.2021", dayfirst=False) == ["2021-07-03"]


@pytest.mark.parametrize(
    ("dates", "options", "message"),
    [
        (["13/03/2021", "03/14/2021"], {}, "different orders"),
        (["12/03/2021", "13/03/2021"], {"dayfirst": False}, "cannot have the month first"),
        (["21-03-13", "21-03-14"], {}, "may start with the year"),
        (["2021-12-03", "13/03/2021"], {}, "swapped day and month"),
        (["7 March", "8 March"], {}, "needs its year"),
        (["13032021"], {}, "date_format"),
        (["2021-03-13", "", "", ""], {}, "Merged cells"),
    ],
)
def test_doubtful_dates_are_refused(dates, options, message):
    with pytest.raises(ValueError, match=message):
        read(*dates, **options)


def test_a_format_reads_anything_else():
    assert read("21-03-13", date_format="%y-%m-%d") == read("13032021", date_format="%d%m%Y")


@pytest.mark.parametrize("bad", ["2021-02-30", "2021-W53", "28 Febuary 2021", "Unknown", ""])
def test_a_last_row_with_a_bad_date_is_not_taken_for_a_footnote(bad):
    with pytest.warns(DataWarning, match=rf"left out: '{bad}' \(line 4\)"):
        assert read("2021-02-26", "2021-02-27", bad) == ["2021-02-26", "2021-02-27"]


def test_a_spreadsheets_day_numbers():
    with pytest.warns(DataWarning, match="44197 as 2021-01-01"):
        assert read(44197, 44198) == ["2021-01-01", "2021-01-02"]


def test_weeks_named_by_their_end_move_to_their_start():
    with pytest.warns(DataWarning, match="end their weeks"):
        assert read("2021-03-14", "2021-03-21", header="Week ending") == [
            "2021-03-08",
            "2021-03-15",
        ]


def test_a_range_is_dated_by_its_start():
    weeks = ["15/03/2021 - 21/03/2021", "22/03/2021–28/03/2021*"]
    assert read(*weeks) == ["2021-03-15", "2021-03-22"]


def test_a_date_in_several_columns():
    with pytest.raises(ValueError, match=r"date=\['Year', 'Week'\]"):
        read("2021;9", header="Year;Week")
    with pytest.warns(DataWarning, match="read as ISO weeks"):
        assert read("2021;9", header="Year;Week", date=["year", "week"]) == ["2021-03-01"]
    assert read("2021;3;7", header="y;m;d", date=["y", "m", "d"]) == ["2021-03-07"]


def test_mmwr_weeks_start_on_sunday():
    # CDC's calendar: week 40 of 2015 ended on 10 October, and week 53 of 2014 on 3 January.
    assert read("2015-40", "2015-41", weeks="mmwr") == ["2015-10-04", "2015-10-11"]
    assert read("201453", "201501", weeks="mmwr", date_format="%G%V") == [
        "2014-12-28",
        "2015-01-04",
    ]


def test_a_year_without_the_week_53_of_iso_shows_mmwr_weeks():
    with pytest.warns(DataWarning, match="read as MMWR weeks"):
        assert read("201551", "201552", "201601", header="epiweek")[-1] == "2016-01-03"


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (["202211", "202212", "202301"], "2022-11-01"),
        (["Nov 22", "Dec 22", "Jan 23"], "2022-11-01"),
        (["22-Nov", "22-Dec", "23-Jan"], "2022-11-01"),
        (["13032021", "14032021", "15032021"], "2021-03-13"),
        (["1614556800000", "1614643200000"], "2021-03-01"),
    ],
)
def test_the_one_format_that_makes_a_run_of_dates_is_used(dates, first):
    assert read(*dates)[0] == first


def test_days_without_a_year_are_not_months():
    with pytest.raises(ValueError, match="needs its year"):
        read("Jan-22", "Jan-23", "Jan-24")


def test_period_end_moves_months_but_never_days_or_numbered_weeks():
    assert read("2021-01-31", "2021-02-28", period_end=True) == ["2021-01-01", "2021-02-01"]
    assert read("2021-01-30", "2021-01-31", period_end=True) == ["2021-01-30", "2021-01-31"]
    assert read("2021-W09", "2021-W10", period_end=True) == ["2021-03-01", "2021-03-08"]
