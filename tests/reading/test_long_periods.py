"""Quarters and years, and dates that could be quietly wrong. Right dates are from the calendar."""

import numpy as np
import pandas as pd
import pytest

from testcorr import DataError, Gravity, ReadingWarning, counts, read_counts
from testcorr.reading import csv_bytes
from tests.reading.advice import following_advice, offered, read_with_doubts


def file(dates, header="period"):
    random = np.random.default_rng(0)
    rows = [f"{date};{random.poisson(400)};{random.poisson(5000)}" for date in dates]
    return "\n".join([f"{header};positives;tests", *rows]).encode()


def days_of(table):
    return table.index.strftime("%Y-%m-%d").tolist()


QUARTERS = [(year, quarter) for year in (2019, 2020) for quarter in (1, 2, 3, 4)]
STARTS = [f"{year}-{3 * quarter - 2:02}-01" for year, quarter in QUARTERS]
ROMAN, MONTHS = ["I", "II", "III", "IV"], ["Jan-Mar", "Apr-Jun", "Jul-Sep", "Oct-Dec"]


def quarters(form):
    return [form.format(y=y, q=q, r=ROMAN[q - 1], m=MONTHS[q - 1], s=y % 100) for y, q in QUARTERS]


@pytest.mark.parametrize(
    ("form", "header"),
    [
        *((form, "period") for form in ["{y}Q{q}", "Q{q} {y}", "Q{q}/{y}", "{y} Quarter {q}"]),
        *((form, "period") for form in ["{q}. Quartal {y}", "{y}K{q}", "T{q}-{y}", "{q}T{y}"]),
        *(
            (form, "period")
            for form in ["{r} trimestre {y}", "{y}年第{q}季度", "{m} {y}", "Q{q}-{s}"]
        ),
        *((form, "Quarter") for form in ["{y}-{q}", "{q}/{y}", "{y}{q}", "{y}.{q}", "{r}/{y}"]),
        ("{y};{q}", "Year;Quarter"),
        ("{y}.0;{q}.00E+00", "Year;Quarter"),
        ("Q{q};{y}", "Qtr;Year"),
        ("{y};{q}", "Año;Trimestre"),
        ("{y};{r}", "Jahr;Quartal"),
        ("{y};{m}", "Year;Quarter"),
        ("{y};Q{q}", "Year;Period"),
        ("{y}-{q}", "period"),
        ("{y};{q}", "year;per"),
    ],
)
def test_ways_to_write_a_quarter(form, header):
    table = counts.check(following_advice(file(quarters(form), header)))
    assert days_of(table) == STARTS
    assert table["days"].tolist() == [90, 91, 92, 92, 91, 91, 92, 92]


def test_twelve_numbers_within_each_year_are_first_offered_as_part_of_the_date():
    source = file([f"{year};{n}" for year in (2019, 2020) for n in range(1, 13)], "year;kk")
    assert offered(source)[0] == {"date": ["year", "kk"]}


def test_numbers_up_to_four_under_an_unknown_name_are_not_months():
    source = file(quarters("{y};{q}"), "vuosi;neljännes")
    assert days_of(following_advice(source, date=["vuosi", "neljännes"])) == STARTS


@pytest.mark.parametrize(("freq", "start"), [("QE", "2019-01-01"), ("YE-MAR", "2018-04-01")])
def test_last_days_of_quarters_and_years(freq, start):
    table = following_advice(file(pd.date_range("2019-03-31", periods=6, freq=freq).date))
    assert days_of(counts.check(table))[0] == start


@pytest.mark.parametrize("header", ["Year", "Jahr", "år", "年", "Reporting year", "period"])
def test_years(header):
    table = read_counts(file(range(2015, 2021), header))
    assert days_of(table) == [f"{year}-01-01" for year in range(2015, 2021)]
    assert table["days"].tolist() == [365, 366, 365, 365, 365, 366]


def test_years_across_the_top_with_gaps_or_alone():
    across = b"indicator,2016,2017,2018,2019\npositives,41,52,38,47\ntests,900,950,870,990"
    assert read_counts(across)["days"].tolist() == [366, 365, 365, 365]
    assert read_counts(file([2020], "Year"))["days"].tolist() == [366]
    table, (doubt,) = read_with_doubts(file([2014, 2015, 2016, 2018, 2019], "Year"))
    assert "gap starts on 2017-01-01" in doubt.seen and table["days"].max() == 366


def test_a_year_beside_a_date_is_not_the_date():
    rows = [f"2021;2021-03-{day}" for day in range(10, 20)]
    assert days_of(read_counts(file(rows, "year;when")))[-1] == "2021-03-19"


@pytest.mark.parametrize(
    ("form", "header"),
    [(form, "period") for form in ["{}/{:02}", "{}-{:02}", "{}/20{:02}", "{}–{:02}", "FY{}/{:02}"]]
    + [("{}", "Fiscal year"), ("{}/{:02}", "Season")],
)
@pytest.mark.parametrize("first", [2008, 2014])  # 2008/09 could pass for a month
def test_a_financial_year_needs_its_first_day(form, header, first):
    source = file([form.format(y, (y + 1) % 100) for y in range(first, first + 4)], header)
    assert {"year_starts": "04-01"} in offered(source)
    table = counts.check(read_counts(source, year_starts="04-06"))
    assert days_of(table) == [f"{year}-04-06" for year in range(first, first + 4)]
    assert table["days"].sum() == 4 * 365 + 1


@pytest.mark.parametrize(("form", "header"), [("{} Q{}", "period"), ("{};{}", "Year;Quarter")])
def test_quarters_of_a_financial_year(form, header):
    source = file([form.format("2019/20", quarter) for quarter in (1, 2, 3, 4)], header)
    assert days_of(following_advice(source)) == STARTS[1:5]


@pytest.mark.parametrize(
    ("form", "header"),
    [
        *((form, "period") for form in ["{}-S{}", "{}-H{}", "{1}º semestre {0}", "{}-{}"]),
        *(("{};{}", header) for header in ["Year;Semester", "Jahr;Halbjahr"]),
    ],
)
def test_halves_of_years(form, header):
    source = file([form.format(year, half) for year in (2019, 2020) for half in (1, 2)], header)
    table = following_advice(source)
    assert days_of(table) == STARTS[::2] and table["days"].tolist() == [181, 184, 182, 184]


def test_the_first_two_weeks_in_french_are_no_halves():
    assert days_of(read_counts(file(["2024-S1", "2024-S2"], "semaine")))[1] == "2024-01-08"


@pytest.mark.parametrize("opening", ["2010-10-04", "2010-07-05", "2010-08-30"])  # 40, 27 and 35
@pytest.mark.parametrize("header", ["Season;Week", "Saison;Woche"])
@pytest.mark.parametrize("order", [1, -1])
def test_weeks_within_seasons(opening, header, order):
    mondays = pd.date_range(opening, periods=104, freq="7D")[3:]
    seasons = ["2010-11"] * 49 + ["2011-12"] * 52
    rows = [f"{season};{day.week}" for season, day in zip(seasons, mondays, strict=True)]
    assert list(following_advice(file(rows[::order], header), weeks="iso").index) == list(mondays)


@pytest.mark.parametrize("month", ["%B", "%b", "%m"])
@pytest.mark.parametrize("first", [4, 7])
def test_months_within_financial_years(month, first):
    months = pd.date_range(f"2019-{first}", periods=24, freq="MS")
    rows = [f"{['2019-20', '2020-21'][n // 12]};{day:{month}}" for n, day in enumerate(months)]
    assert list(following_advice(file(rows, "Financial Year;Month")).index) == list(months)


def test_quarters_of_a_financial_year_by_their_months():
    rows = [f"2019/20;{months}" for months in [*MONTHS[1:], MONTHS[0]]]
    assert days_of(following_advice(file(rows, "Financial year;Quarter"))) == STARTS[1:5]


@pytest.mark.parametrize("form", ["FY2020 Q{}", "FY20 Q{}"])
def test_a_year_that_is_named_for_its_end(form):
    source, call = (
        file(map(form.format, (1, 2, 3, 4))),
        {"year_starts": "10-01", "period_end": True},
    )
    assert call in offered(source)
    assert days_of(read_counts(source, **call)) == STARTS[3:7]
    assert (
        days_of(
            read_counts(
                source,
                date_format=form.format("%q").replace("2020", "%Y").replace("20", "%y"),
                **call,
            )
        )
        == STARTS[3:7]
    )


@pytest.mark.parametrize(
    ("dates", "header", "start"),
    [
        (["Mar 2019", "Jun 2019", "Sep 2019"], "Quarter ending", "2019-01-01"),
        (["Mar 2019", "Jun 2019", "Sep 2019"], "period", "2019-01-01"),
        (["2019-03-31", "2019-06-30", "2019-09-30"], "Quarter ended", "2019-01-01"),
        (["March 2013", "March 2014", "March 2015"], "Year ending", "2012-04-01"),
        ([2013, 2014, 2015], "Year ended 30 June", "2012-07-01"),
        (["Jan 2019", "Apr 2019", "Jul 2019"], "Quarter", "2019-01-01"),
        (["2019-01", "2019-04", "2019-07", "2019-10", "2020-01"], "Quarter", "2019-01-01"),
    ],
)
def test_long_periods_that_are_named_by_one_month(dates, header, start):
    table = counts.check(following_advice(file(dates, header)))
    assert days_of(table)[0] == start and len(table) == len(dates)


@pytest.mark.parametrize(
    ("dates", "header", "options", "right"),
    [
        ("2020-12-31;2020 Q4|2021-01-01;2021 Q1", "Collected;quarter", {}, "2020-12-31"),
        ("2020-12-30;FY2021|2020-12-31;FY2021", "Collected;FY", {}, "2020-12-30"),
        ("Mar 2021;Q1 2021|Apr 2021;Q2 2021", "Month;Quarter", {}, "2021-03-01"),
        ("202052;4|202053;4|202101;1", "yearweek;quarter", {}, "2020-12-21"),
        ("202002;Q1|202003;Q1|202004;Q2", "YearMonth;quarter", {}, "2020-02-01"),
        ("2020-S53|2021-S01|2021-S02", "Periode", {}, "2020-12-28"),
        ("2021-S01|2021-S02", "date", {}, "2021-01-04"),
        ("2020-21", "date", {"weeks": "iso"}, "2020-05-18"),
        ("2010-11-01", "Year and month", {}, "2010-11-01"),
        (
            "2020;52|2020;53|2021;1",
            "Season year;week",
            {"date": ["Season year", "week"]},
            "2020-12-21",
        ),
        ("2020-04-05|2021-04-05|2022-04-05", "date", {"period_end": True}, "2019-04-06"),
        ("2021-01-02|2021-04-03|2021-07-03", "Week ending", {}, "2021-01-02"),
    ],
)
def test_what_only_resembles_a_long_period(dates, header, options, right):
    table, _ = read_with_doubts(file(dates.split("|"), header), **options)
    assert days_of(table)[0] == right and len(table) == len(dates.split("|"))


@pytest.mark.parametrize(
    ("dates", "header"),
    [
        (["2001", "2002", "2003"], "yearweek"),
        (["01/21", "02/21", "03/21"], "week"),
        (["2021;3;1", "2021;3;2", "2021;4;1"], "year;month;week"),
    ],
)
def test_weeks_are_not_taken_for_years_months_or_days(dates, header):
    with pytest.raises(DataError):
        read_counts(file(dates, header), date=header.split(";"))


def test_plain_years_that_are_called_fiscal_are_not_dated_in_silence():
    months = [f"2020;{month}" for month in range(1, 13)]
    source = file(months, "Fiscal year;Month")
    assert "a year out" in read_with_doubts(source, **offered(source)[0])[1][0].seen
    from_july = following_advice(file(months[6:] + months[:6], "Fiscal year;Month"))
    assert list(from_july.index) == list(pd.date_range("2020-07", periods=12, freq="MS"))


def test_a_slip_at_new_year_is_no_new_start_of_the_totals():
    totals = pd.Series([100, 110, 12, 130, 140], pd.date_range("2020-12-29", periods=5))
    table, _ = read_with_doubts(
        pd.DataFrame({"positives": totals, "tests": 10 * totals}), cumulative=True
    )
    assert table["positives"].sum() == 140 - 100


def test_a_year_in_a_merged_cell():
    rows = [f"{year if quarter == 1 else ''};Q{quarter}" for year, quarter in QUARTERS]
    assert days_of(following_advice(file(rows, "Year;Quarter"))) == STARTS


def test_totals_for_the_year_to_date():
    table = read_counts(file(quarters("{y}Q{q}")))[["positives", "tests"]]
    to_date = table.groupby(table.index.year).cumsum().add_suffix(" YTD")
    np.testing.assert_array_equal(following_advice(to_date)[["positives", "tests"]][1:], table[1:])


def test_a_years_total_among_its_quarters_is_not_a_fifth_quarter():
    table, _ = read_with_doubts(file([*quarters("{y}-Q{q}")[:4], 2019, *quarters("{y}-Q{q}")[4:]]))
    assert days_of(table) == STARTS


def test_totals_of_every_year_are_left_out_without_a_warning():
    table = read_counts(file(quarters("{y}Q{q}")))[["positives", "tests"]]
    years = table.groupby(table.index.year).sum().rename(index=str)
    rows = pd.concat([table.set_axis(quarters("{y}-Q{q}")), years]).sort_index()
    assert days_of(read_counts(rows.rename_axis("period"))) == STARTS


def test_monthly_cases_are_summed_over_the_quarters_of_the_tests():
    cases = pd.DataFrame({"positives": range(24)}, pd.date_range("2019", periods=24, freq="MS"))
    tests = pd.DataFrame({"quarter": quarters("{y}Q{q}"), "tests": 900})
    table, _ = read_with_doubts([cases, tests])
    assert table["positives"].tolist() == list(range(3, 67, 9))
    assert table["days"].sum() == 731


def test_running_totals_by_quarter():
    table = read_counts(file(quarters("{y}Q{q}")))
    totals = table[["positives", "tests"]].cumsum().set_axis(quarters("{y}Q{q}"))
    pd.testing.assert_frame_equal(following_advice(totals)[1:], table[1:], check_dtype=False)


def test_years_of_steady_growth_are_not_running_totals():
    rows = {"year": range(2005, 2020), "positives": [40, 55, 38] * 5}
    assert len(read_counts(pd.DataFrame(rows | {"tests": range(5000, 6500, 100)}))) == 15


@pytest.mark.parametrize(
    ("dates", "right"),
    [
        (["28/02/2567", "29/02/2567", "01/03/2567"], ["2024-02-28", "2024-02-29", "2024-03-01"]),
        (["2565-01-30", "2565-01-31"], ["2022-01-30", "2022-01-31"]),
        (["30/1/65", "31/1/65"], ["2022-01-30", "2022-01-31"]),
        (
            ["28 ก.พ. 2565", "1 มี.ค. 2565", "2 มีนาคม 2565"],
            ["2022-02-28", "2022-03-01", "2022-03-02"],
        ),
        (["25650130", "25650131"], ["2022-01-30", "2022-01-31"]),
        (["2565-W01", "2565-W02"], ["2022-01-03", "2022-01-10"]),
        ([2563, 2564, 2565], ["2020-01-01", "2021-01-01", "2022-01-01"]),
    ],
)
def test_buddhist_years(dates, right):
    assert days_of(following_advice(file(dates))) == right


@pytest.mark.parametrize(
    ("dates", "words", "gravity"),
    [
        (["2021-03-01", "2021-03-02", "2201-03-03"], "2201-03-03 lie in the future", "MISREAD"),
        (["2121-03-01", "2121-03-02"], "in the future", "WRONG_COLUMN"),
        (["1401/01/10", "1401/01/11"], "centuries ago", "WRONG_COLUMN"),
    ],
)
def test_impossible_dates(dates, words, gravity):
    (doubt,) = read_with_doubts(file(dates))[1]
    assert words in doubt.seen and doubt.gravity == Gravity[gravity]


LOCAL = pd.date_range("2023-03-20", periods=14)  # Europe's clocks change on the 26th


@pytest.mark.parametrize("start", ["2023-03-20", "2023-10-20"])
def test_londons_midnight_is_a_day_early_in_summer_alone(start):
    days = pd.date_range(start, periods=14)
    source = file(days.tz_localize("Europe/London").tz_convert("UTC"))
    assert list(following_advice(source).index) == list(days)


@pytest.mark.parametrize("zone", ["Europe/Berlin", "Asia/Kolkata", "Pacific/Auckland"])
@pytest.mark.parametrize(
    "written",
    [
        lambda stamps: stamps.strftime("%Y-%m-%dT%H:%M:%SZ"),
        lambda stamps: stamps.strftime("%Y/%m/%d %H:%M:%S+00"),
        lambda stamps: stamps.as_unit("ms").asi8,
    ],
)
def test_local_midnight_written_in_utc(zone, written):
    source = file(written(LOCAL.tz_localize(zone).tz_convert("UTC")))
    assert list(following_advice(source).index) == list(LOCAL)
    assert list(read_counts(source, timezone=zone).index) == list(LOCAL)
    assert list(read_counts(source, timezone="UTC").index) == list(LOCAL - pd.Timedelta(days=1))


@pytest.mark.parametrize("time", ["T00:00:00Z", "T05:00:00Z", "T17:00:00", "T23:59:59Z"])
def test_other_times_of_day_bring_no_warning(time):
    assert list(read_counts(file(LOCAL.strftime(f"%Y-%m-%d{time}"))).index) == list(LOCAL)


def test_weeks_from_resample():
    weeks = read_counts(file(pd.date_range("2024-01-01", periods=28).date)).resample("W").sum()
    with pytest.warns(ReadingWarning, match="six days late"):
        counts.check(weeks)
    assert days_of(counts.check(following_advice(weeks)))[0] == "2024-01-01"


@pytest.mark.parametrize("passed", [pd.DataFrame.reset_index, lambda t: t.to_csv().encode()])
def test_weeks_from_resample_that_have_lost_their_index(passed):
    weeks = read_counts(file(pd.date_range("2024-01-01", periods=28).date)).resample("W").sum()
    assert days_of(following_advice(passed(weeks)))[0] == "2024-01-01"


def test_weeks_from_resample_by_place():
    days = read_counts(file(pd.date_range("2024-01-01", periods=28).date))
    places = pd.concat({"A": days, "B": days}, names=["place"]).reset_index("place")
    with pytest.warns(ReadingWarning, match="six days late"):
        counts.check(places.groupby("place").resample("W")[["positives", "tests"]].sum())


def test_weeks_that_start_on_sundays_are_checked_twice_in_silence():
    table = read_counts(file([f"2024-{week}" for week in range(10, 20)]), weeks="mmwr")
    assert read_counts(csv_bytes(table)).equals(read_counts(table))
    places = pd.concat({"A": table, "B": table}, names=["place"])
    assert len(counts.check(counts.check(table))) == len(counts.check(counts.sum_places(places)))
    assert len(counts.check(counts.check(places))) == 20


@pytest.mark.parametrize("header", ["date", "Week ending"])
@pytest.mark.parametrize("slip", [-3, -1, 1, 6])  # six days make a step of one day
@pytest.mark.parametrize("row", [0, 300, 640])
def test_one_mistyped_date_in_641_weeks_is_named(row, slip, header):
    dates = list(pd.date_range("2010-01-07", periods=641, freq="7D").date)
    dates[row] += pd.Timedelta(days=slip)
    table, doubts = read_with_doubts(file(dates, header))
    assert f"The date {dates[row]} is off" in doubts[0].seen
    with pytest.raises(DataError, match=f"The date {table.index[row]:%Y-%m-%d} is off"):
        counts.check(table)


def test_one_mistyped_month_is_named():
    dates = [f"2021-{month:02}-{10 if month == 5 else 1:02}" for month in range(1, 13)]
    with pytest.raises(DataError, match="The date 2021-05-10 is off"):
        counts.check(read_with_doubts(file(dates))[0])


@pytest.mark.parametrize("freq", ["D", "7D", "QS"])
@pytest.mark.parametrize(("row", "years"), [(0, -4), (9, -10), (19, 3)])
def test_a_mistyped_year_is_named(freq, row, years):
    dates = list(pd.date_range("2015-01-01", periods=20, freq=freq).date)
    dates[row] = dates[row].replace(year=dates[row].year + years)
    assert f"The date {dates[row]} is" in read_with_doubts(file(dates, "date"))[1][0].seen


def test_a_date_that_is_mistyped_as_another_is_no_revision():
    dates = list(pd.date_range("2022-01-01", periods=60).date)
    dates[35] = dates[4]
    (refusal,) = read_with_doubts(file(dates))[1]
    assert "line 37 stands where a date is missing" in refusal.seen and not refusal.remedies
