"""Advice that cannot mislead. The totals of tables/ were computed independently of this package."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from testcorr import DataError, DataWarning, Gravity, counts, deaths, read_counts
from testcorr.reading import outline, read_table
from tests.reading.advice import following_advice, offered, read_with_doubts
from tests.reading.test_other_agencies import DAYS, csv, invented, totals

TABLES = Path(__file__).parent / "tables"
SUMMED = {"pivot": ("indicator", "value"), "repeated": "sum"}
CALLS = [(path.name, {}) for path in sorted(TABLES.iterdir())] + [
    ("active_cases.csv", {"positives": "Confirmed Positive"}),
    ("backlog.csv", {"cumulative": True}),
    ("identical_rows_summed.csv", SUMMED),
    ("latest_drops_a_series.csv", {"latest": "posted"}),
    ("latest_drops_a_series.csv", {"repeated": "sum"}),
    ("negatives_no_total.csv", {"tests": "Negative"}),
    ("percent_and_tests.csv", {"positives": "Percent positive"}),
    ("percent_as_positives.csv", {"positives": "pos_prct"}),
    ("percent_as_positives.csv", {"positives": "tests", "tests": "pos_prct"}),
    ("revisions_newest_first.csv", {"repeated": "last"}),
    ("rolling_sums.csv", {"positives": "Pos7", "tests": "Test7"}),
    ("total_row.csv", {"repeated": "sum"}),
    ("total_row.csv", {"place": "zone"}),
]


@pytest.mark.parametrize(("name", "options"), CALLS, ids=lambda value: str(value)[:30])
def test_every_remedy_gives_a_table_and_ends_its_doubt(name, options):
    table, doubts = read_with_doubts(TABLES / name, **options)
    for doubt in doubts:
        readings = [read_with_doubts(TABLES / name, **options | r.options) for r in doubt.remedies]
        for after, remaining in readings:
            assert after is not None
            if doubt.gravity != Gravity.REMARK:
                assert doubt.seen not in [other.seen for other in remaining]
        if table is not None and doubt.gravity == Gravity.WRONG_COLUMN:
            assert any(after.equals(table) for after, _ in readings), "it cannot be confirmed"


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("row_per_test.csv", {}, [46, 160]),
        ("latest_drops_a_series.csv", {}, [7043 + 483]),
        ("latest_drops_a_series.csv", {"latest": "posted"}, [7043 + 483]),
        ("identical_rows_summed.csv", {}, [40]),
        ("identical_rows_summed.csv", SUMMED, [40]),
        ("detections_beside_positivity.csv", {}, [40]),
        ("row_per_outcome.csv", {}, [2724, 27_884]),
        ("totals_daily_and_weekly.csv", {}, [7002, 70_485]),
        ("positives_and_share.csv", {}, [2605, pytest.approx(23_884, abs=5)]),
    ],
)
def test_one_remedy_is_enough(name, options, expected):
    call = options | offered(TABLES / name, **options)[0]
    assert totals(read_with_doubts(TABLES / name, **call)[0])[: len(expected)] == expected


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [
        ("year_and_quarter.csv", "2022-01-01", "2023-10-01"),
        ("quarter_labels.csv", "2022-01-01", "2023-10-01"),
        ("calendar_years.csv", "2016-01-01", "2023-01-01"),
        ("financial_years.csv", "2014-04-01", "2022-04-01"),
        ("buddhist_years.csv", "2022-01-10", "2022-01-30"),
        ("utc_stamps_of_local_midnight.csv", "2023-01-09", "2023-01-22"),
        ("negatives_on_fridays.csv", "2022-09-03", "2022-10-01"),
    ],
)
def test_the_right_dates(name, first, last):
    dates = counts.check(following_advice(TABLES / name)).index
    assert [f"{date:%Y-%m-%d}" for date in dates[[0, -1]]] == [first, last]


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("header_taken_from_data.csv", {}, "columns are 'id', 'ward', 'visit', 'result', 'age'"),
        ("latest_drops_a_series.csv", {"latest": "posted"}, "'level' tells the rows apart"),
        ("identical_rows_summed.csv", SUMMED, "identical"),
        ("buddhist_years.csv", {}, "in the future"),
        ("one_week_mistyped.csv", {"period_end": False}, "The date 2024-05-02 is off"),
        ("undated_row_holds_most.csv", {}, "(900 of 1,298)"),
        ("cases_and_deaths.csv", {}, "read_table(source, columns=['Cases', 'Deaths'])"),
        ("negatives_on_fridays.csv", {}, "negatives come weekly"),
        ("percent_as_positives.csv", {"positives": "pos_prct"}, "positivity='pos_prct'"),
    ],
)
def test_one_fault_gives_one_doubt(name, options, words):
    (doubt,) = read_with_doubts(TABLES / name, **options)[1]
    assert words in str(doubt)


def test_one_refusal_settles_columns_dates_and_running_totals():
    table = DAYS.head(12).assign(date=pd.date_range("2021-09-01", periods=12).strftime("%d/%m/%Y"))
    source = csv(table.assign(tests=table["tests"].cumsum()), positives="Fälle laut Amt")
    assert offered(source)[0] == {
        "positives": "Fälle laut Amt",
        "dayfirst": True,
        "cumulative": ["tests"],
    }


def test_parts_that_make_the_positivity_are_offered_before_it():
    parts = {"A": DAYS["positives"] - 30, "B": 30, "other": 7}
    percent = (100 * DAYS["positives"] / DAYS["tests"]).round(1)
    source = csv(DAYS.assign(positives=percent, **parts), positives="Percent positive")
    assert offered(source) == [{"positives": ["A", "B"]}]


def test_what_was_confirmed_to_the_reader_is_not_asked_again():
    source = csv(DAYS.assign(tests=np.arange(28) * 200 + 3000), tests="Swabs")
    table = read_counts(source, **offered(source)[-1])
    assert len(counts.check(counts.to_weeks(table))) == 4
    assert counts.check(read_counts(table))["tests"].iloc[-1] == 8400


def test_one_confirmation_does_not_end_another_doubt():
    source = csv(DAYS.assign(tests=DAYS["tests"].cumsum()), tests="tests_7d")
    options = {"tests": "tests_7d"}
    options |= offered(source, **options)[-1]
    assert "running totals" in read_with_doubts(source, **options)[1][0].seen


REVISED = DAYS.assign(positives=DAYS["positives"] + 4, tests=DAYS["tests"] + 30)


@pytest.mark.parametrize(
    "marks",
    [
        None,
        ("status", "provisional", "final"),
        ("stand", "vorläufig", "korrigiert"),
        ("v", 1, 2),
        ("extract", "v9", "v10"),
    ],
)
@pytest.mark.parametrize("revised", [28, 5])
def test_revisions_are_never_offered_a_sum(marks, revised):
    old, new = DAYS.tail(revised), REVISED
    if marks:
        old, new = old.assign(**{marks[0]: marks[1]}), new.assign(**{marks[0]: marks[2]})
    source = csv(pd.concat([old, new]))
    assert not any(call.get("repeated") == "sum" for call in offered(source))
    assert totals(following_advice(source)) == totals(REVISED)
    assert totals(following_advice(source, repeated="sum")) == totals(REVISED)


def test_a_lag_beside_the_issue_makes_no_series():
    issues = [
        table.assign(issue=table["date"] + pd.Timedelta(days=lag), lag=lag)
        for lag, table in enumerate([DAYS, REVISED], start=1)
    ]
    assert offered(csv(pd.concat(issues))) == [{"latest": "issue"}]


def test_late_additions_are_not_taken_for_revisions_in_silence():
    late = invented(seed=1, tests=600)
    rows = pd.concat([DAYS.assign(updated="2021-11-01"), late.assign(updated="2021-11-08")])
    doubt = read_with_doubts(csv(rows), latest="updated")[1][0]
    assert f"({totals(DAYS)[0]:,} of {totals(rows)[0]:,})" in doubt.seen
    assert totals(following_advice(csv(rows), latest="updated")) == totals(rows)


@pytest.mark.parametrize("options", [{}, {"repeated": "sum"}])
def test_exports_that_overlap_are_counted_once(options):
    rows = pd.concat([DAYS[:18].assign(file="a.csv"), DAYS[12:].assign(file="b.csv")])
    assert totals(following_advice(csv(rows), **options)) == totals(DAYS)


def test_keeping_one_label_is_said_to_lose_the_others():
    young = DAYS.assign(age="young", positives=3 * DAYS["positives"], tests=3 * DAYS["tests"])
    (refusal,) = read_with_doubts(csv(pd.concat([young, DAYS.assign(age="old")])))[1]
    assert (
        refusal.remedies[-1].does == "keep only 'young', and leave out about 25% of the positives"
    )


def test_weekly_negatives_in_rows_of_their_own():
    negatives = (DAYS["tests"] - DAYS["positives"]).rolling(7).sum()[6::7]
    rows = [
        DAYS[["date"]].assign(Result="Positive", Count=DAYS["positives"]),
        DAYS[["date"]][6::7].assign(Result="Negative", Count=negatives),
    ]
    source = csv(pd.concat(rows))
    assert totals(read_with_doubts(source, **offered(source)[0])[0]) == totals(DAYS)


PERCENT = 100 * DAYS["positives"] / DAYS["tests"]


@pytest.mark.parametrize(
    "source",
    [
        csv(DAYS.assign(positives=PERCENT.round(2))),
        csv(DAYS.assign(positives=PERCENT.round())).replace(b"tests\n", b"tests\n,%,n\n"),
    ],
    ids=["with decimals", "with a row of units"],
)
def test_percentages_under_the_name_of_positives(source):
    assert totals(following_advice(source)) == pytest.approx(totals(DAYS), rel=0.02)


def test_means_over_seven_days_are_not_offered_as_percentages():
    source = csv(DAYS.assign(positives=(DAYS["positives"] / 7).round(2)))
    assert [list(call) for call in offered(source)] == [["confirm"]]


@pytest.mark.parametrize(
    "columns",
    [
        {"P": DAYS["positives"], "T": DAYS["tests"], "pop": 67_000_000},
        {"Value": PERCENT, "Count": DAYS["positives"], "Denominator": DAYS["tests"]},
        {"hivtest": DAYS["tests"], "hivtest_pos": DAYS["positives"]},
        {"RSV Detections": DAYS["positives"], "Percent Positive": PERCENT.round(3)},
        {
            "BSE": DAYS["tests"],
            "Pf": DAYS["positives"] // 2,
            "All": DAYS["positives"],
            "SPR": PERCENT,
        },
    ],
    ids=lambda columns: ",".join(columns),
)
def test_unusual_names_need_one_more_call(columns):
    source = csv(DAYS[["date"]].assign(**columns))
    table = read_counts(source, **offered(source)[0])
    assert totals(table) == pytest.approx(totals(DAYS), rel=0.001)


@pytest.mark.parametrize("names", [("cases", "recovered"), ("Kasus", "deaths"), ("cases", "ICU")])
def test_other_pairs_are_not_offered_as_positives_and_tests(names):
    assert offered(csv(DAYS, tests=names[0], positives=names[1])) == []


def test_the_parts_of_a_date_are_neither_the_date_nor_counts():
    parts = {unit: getattr(DAYS["date"].dt, unit) for unit in ("day", "month", "year")}
    source = csv(DAYS.assign(**parts, popData2019=46_937_060), date="dateRep", tests="deaths")
    assert read_table(source).equals(DAYS.set_index("date").rename(columns={"tests": "deaths"}))


def test_regions_with_codes_are_no_revisions():
    source = csv(pd.concat([DAYS.assign(zone="R1"), REVISED.assign(zone="R2")]))
    assert offered(source)[0] == {"place": "zone"}


def test_a_count_whose_name_mentions_a_place_or_a_day_is_read():
    source = csv(DAYS, positives="admissions per day", tests="City hospital")
    assert list(read_table(source)) == ["admissions per day", "City hospital"]


def test_read_table_says_what_an_undated_row_holds():
    source = csv(DAYS, positives="cases", tests="swabs") + b"unknown,700,9000"
    (doubt,) = read_with_doubts(source, read_table)[1]
    assert f"of the cases (700 of {DAYS['positives'].sum() + 700:,})" in doubt.seen


def test_a_code_for_the_place_is_no_count():
    assert list(read_table(csv(DAYS.assign(location="06")))) == ["positives", "tests"]


def test_a_column_of_dates_is_offered_in_place_of_one_that_cannot_be_read():
    source = csv(DAYS.assign(year_month="2021_09"), date="newdate")
    assert offered(source) == [{"date": "newdate"}]


def test_indicators_by_quarter_are_no_line_list():
    quarters = invented(8).assign(date=[f"FY{y}Q{q}" for y in (18, 19) for q in (1, 2, 3, 4)])
    names = {"date": "period", "tests": "HTS_TST", "positives": "HTS_TST_POS"}
    rows = quarters.rename(columns=names).melt("period", var_name="indicator", value_name="val")
    assert totals(following_advice(csv(rows))) == totals(quarters)


def test_running_totals_of_tests_that_were_twice_revised_down():
    to_date = DAYS[["positives", "tests"]].cumsum()
    to_date.loc[[9, 20], "tests"] -= 6000
    assert offered(csv(DAYS.assign(**to_date)))[0] == {"cumulative": ["positives", "tests"]}


def test_spanning_says_what_it_loses_of_a_running_total():
    source = b"date,A,B\n2021-03-01,10,5\n2021-03-02,,6\n2021-03-03,40,9\n2021-03-04,70,"
    doubts = read_with_doubts(source, read_table, cumulative=True, span_gaps=True)[1]
    assert "50% of the A (30 of 60)" in doubts[0].seen


def test_one_virus_among_several_is_not_chosen_in_silence():
    rows = DAYS.assign(flu_tests=900, flu_positive_tests=80)
    source = csv(rows, tests="sars-cov-2_tests", positives="sars-cov-2_positive_tests")
    assert "and not 'flu_tests'" in read_with_doubts(source)[1][0].seen


def test_one_copied_row_is_not_summed_in_silence():
    rows = pd.concat([DAYS.assign(lab="A"), invented(seed=1, tests=900).assign(lab="B")])
    doubt = read_with_doubts(csv(pd.concat([rows, rows.iloc[[40]]])), repeated="sum")[1][0]
    assert doubt.gravity == Gravity.WRONG_COLUMN and "identical, as on line 58" in doubt.seen
    assert doubt.remedies[0].options == {"place": "lab", "repeated": "first"}


@pytest.mark.parametrize("labels", [("Nord", "Süd"), (10, 20)])
@pytest.mark.parametrize("size", [500, 5000])
def test_latest_drops_no_series_in_silence(labels, size):
    other = invented(seed=1, tests=size)
    rows = [
        DAYS.assign(Gebiet=labels[0], Stand="2021-11-01 09:00"),
        other.assign(Gebiet=labels[1], Stand="2021-11-01 09:01"),
    ]
    table = following_advice(csv(pd.concat(rows)), latest="Stand")
    assert totals(table) == totals(pd.concat(rows))


def test_latest_with_columns_that_only_describe_the_issue():
    rows = [
        DAYS.assign(issue=202140, lag=0, status="provisional"),
        REVISED.assign(issue=202141, lag=1, status="final"),
    ]
    assert totals(read_counts(csv(pd.concat(rows)), latest="issue")) == totals(REVISED)


@pytest.mark.parametrize("between", [0, np.nan])
def test_weekly_negatives_in_a_column_of_their_own(between):
    negatives = (DAYS["tests"] - DAYS["positives"]).rolling(7).sum()
    table = DAYS.assign(tests=negatives.where(DAYS.index % 7 == 6, between))
    source = csv(table, tests="negatives")
    assert totals(following_advice(source)) == totals(DAYS)
    with pytest.warns(DataWarning, match="negatives come weekly") as caught:
        counts.check(read_with_doubts(source, **offered(source)[0])[0])
    assert len(caught) == 1


@pytest.mark.parametrize("name", ["pos_pc", "PosPct", "%pos", "TPR", "Anteil pos.", "pozyt"])
def test_whole_percentages_under_short_names(name):
    percent = np.round(12 + 3 * np.sin(np.arange(28) / 4))
    source = csv(DAYS.assign(positives=percent, tests=2000), positives=name)
    assert following_advice(source, positives=name)["positives"].tolist() == list(20 * percent)


def test_small_counts_are_seldom_taken_for_percentages():
    tables = [invented(n, seed, tests=400) for n in (12, 30, 100) for seed in range(10)]
    doubts = [read_with_doubts(csv(table, positives="P"), positives="P")[1] for table in tables]
    assert not any("percentages" in doubt.seen for own in doubts for doubt in own)


def test_a_last_row_in_words_is_not_dropped_in_silence():
    (doubt,) = read_with_doubts(csv(DAYS) + b"Ohne Angabe,700,9000")[1]
    assert f"(700 of {DAYS['positives'].sum() + 700:,})" in doubt.seen


def test_a_year_in_a_footnote_is_no_count():
    assert len(read_counts(csv(DAYS) + b"Source: the laboratory, 2021")) == 28


def test_dropped_dates_are_said_to_hold_their_share():
    table, (doubt,) = read_with_doubts(csv(DAYS), drop_dates="2021-09-08")
    assert len(table) == 27
    assert f"({DAYS['positives'][2]} of {DAYS['positives'].sum():,})" in doubt.seen


def test_tests_from_positives_and_a_percentage():
    source = b"date,positives,pct\n2021-03-01,30,7.5\n2021-03-02,0,0\n2021-03-03,9,2.25"
    table, (doubt,) = read_with_doubts(source, positives="positives", positivity="pct")
    np.testing.assert_array_equal(table["tests"], [400, np.nan, 400])
    assert "zero on 2021-03-02" in doubt.seen
    rounded = source.replace(b"7.5", b"7").replace(b"2.25", b"2").replace(b",0,0", b",8,4")
    assert "out by 25%" in read_with_doubts(rounded, positivity="pct")[1][0].seen


def test_tests_from_positives_that_are_summed_or_are_running_totals():
    parts = b"date,age,positives,pct\n2021-03-01,a,10,12.5\n2021-03-01,b,18,2.25"
    assert read_counts(parts, positivity="pct", repeated="sum")["tests"].item() == 80 + 800
    to_date = b"date,positives,pct\n2021-03-01,100,12.5\n2021-03-02,118,2.25"
    assert read_with_doubts(to_date, positivity="pct", cumulative=True)[0]["tests"].iloc[1] == 800


def test_cases_and_deaths_go_straight_into_a_method():
    table = read_table(TABLES / "cases_and_deaths.csv", columns=["cases", "deaths"])
    assert table.sum().to_dict() == {"Cases": 54_435, "Deaths": 694}
    assert table.equals(read_table(TABLES / "cases_and_deaths.csv"))
    path = TABLES / "deaths_running_total.csv"
    (remedy, _) = read_with_doubts(path, read_table)[1][0].remedies
    daily = read_with_doubts(path, read_table, **remedy.options)[0].dropna()
    ratio = deaths.fatality_ratio(daily["cases"], daily["deaths"], [0] * 10 + [0.2] * 5)
    assert ratio.estimate == pytest.approx(0.019, abs=0.001)


ILL = DAYS.rename(columns={"positives": "Deaths", "tests": "Cases"}).set_index("date")


@pytest.mark.parametrize(
    ("source", "options"),
    [
        (ILL.T.to_csv().encode(), {}),
        (ILL.reset_index().melt("date"), {"pivot": ("variable", "value")}),
        ([ILL[["Deaths"]], ILL[["Cases"]]], {}),
        (pd.concat([ILL.assign(age="all"), ILL.assign(age="old") * 1]), {"where": {"age": "all"}}),
        (ILL.assign(region="North"), {"place": "region"}),
    ],
)
def test_read_table_takes_the_same_shapes(source, options):
    table = read_table(source, ["Deaths", "Cases"], **options)
    assert table[["Deaths", "Cases"]].to_numpy().tolist() == ILL.to_numpy().tolist()


def test_read_table_refuses_what_concerns_tests():
    with pytest.raises(TypeError, match="no option tests="):
        read_table(ILL, tests="Cases")
    with pytest.raises(DataError, match="no such column"):
        read_table(ILL, "Recovered")


def test_an_outline_of_counts_shows_its_rows():
    assert len(outline(csv(DAYS, positives="P", tests="T")).first_rows[0]) == 3
