"""One made-up table, laid out in every shape, must come back as it was."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from testcorr import DataWarning, counts, read_counts
from testcorr.reading import outline
from tests.reading.advice import following_advice, offered, read_and_listen

RANDOM = np.random.default_rng(0)
DATES = pd.to_datetime(pd.date_range("2021-03-01", periods=21).strftime("%Y-%m-%d")).rename("date")
INDEX = pd.MultiIndex.from_product([["North", "South", "West"], DATES], names=["place", "date"])
PLACES = pd.DataFrame(
    {"positives": RANDOM.poisson(40, 63), "tests": RANDOM.poisson(900, 63)}, INDEX
)
ONE = PLACES.loc["North"]
ROWS = PLACES.reset_index().astype({"date": str})
DAYS = ROWS[ROWS["place"] == "North"].drop(columns="place")
LONG = ROWS.melt(["place", "date"], var_name="indicator")
OUTCOMES = DAYS.assign(negative=DAYS["tests"] - DAYS["positives"]).drop(columns="tests")


def csv(frame, **options):
    return frame.to_csv(**{"index": False} | options).encode()


def as_json(content):
    return json.dumps(content, indent=1).encode()


def workbook(**sheets):
    with pd.ExcelWriter(file := io.BytesIO()) as writer:
        for name, frame in sheets.items():
            frame.to_excel(writer, sheet_name=name)
    return file.getvalue()


def records(frame):
    return frame.to_dict("records")


def by_place(column):
    return ROWS.pivot(index="date", columns="place", values=column)


ONE_PLACE = {
    "records": as_json(records(DAYS)),
    "records in UTF-16": json.dumps(records(DAYS)).encode("utf-16"),
    "a record on each line": DAYS.to_json(orient="records", lines=True).encode(),
    "records beside notes": as_json({"fields": [{"id": "a"}], "result": {"rows": records(DAYS)}}),
    "nested fields": as_json({"features": [{"attributes": row} for row in records(DAYS)]}),
    "lists of values": as_json(DAYS.to_dict("list")),
    "a header and rows": as_json([list(DAYS), *DAYS.to_numpy().tolist()]),
    "columns": ONE.reset_index().to_json(date_format="iso").encode(),
    "split": DAYS.to_json(orient="split").encode(),
    "keyed by date": DAYS.set_index("date").to_json(orient="index").encode(),
    "keyed by count": DAYS.set_index("date").to_json().encode(),
    "dates across": b"Daily report\n\n" + csv(ONE.T, index=True, sep=";") + b"Source: us\n",
    "dates across a workbook": workbook(Data=ONE.T),
    "dates across a DataFrame": ONE.T,
    "dates across, and a total": ONE.T.assign(Total=ONE.sum()),
    "a row for each outcome": csv(OUTCOMES.melt("date", var_name="result", value_name="n")),
    "two files": [
        csv(DAYS[["date", "positives"]], sep=";"),
        csv(ONE["tests"].rename_axis("Dato")[::-1], index=True, date_format="%d.%m.%Y"),
    ],
    "two files of values": [csv(ONE[name].rename("value"), index=True) for name in ONE],
    "negatives": csv(OUTCOMES),
    "percent signs": csv(
        DAYS.assign(positivity=(DAYS["positives"] / DAYS["tests"]).map("{:.2%}".format)).drop(
            columns="positives"
        )
    ),
    "shares": csv(
        DAYS.assign(positive_share=(DAYS["positives"] / DAYS["tests"]).round(4)).drop(
            columns="positives"
        ),
        sep=";",
        decimal=",",
    ),
    "issues, in any order": csv(
        pd.concat(
            [DAYS.assign(issue=202114), DAYS.assign(tests=DAYS["tests"] - 9, issue=202113)]
        ).sample(frac=1, random_state=0)
    ),
    "two issues on one day": csv(
        pd.concat(
            [
                DAYS.assign(as_of="4/13/2021 1:00 PM"),
                DAYS.assign(tests=850, as_of="4/13/2021 9:00 AM"),
            ]
        )
    ),
    "two updates a day": csv(
        pd.concat(
            [
                DAYS.assign(date=DAYS["date"] + "T18:00"),
                DAYS.assign(date=DAYS["date"] + "T09:00", tests=500),
            ]
        )
    ),
    "totals by age and by sex": csv(
        pd.concat(
            DAYS.assign(age=age, sex=sex, tests=DAYS["tests"] * a * s // 12)
            for age, a in {"0-39": 1, "40+": 2, "any": 3}.items()
            for sex, s in {"f": 2, "m": 2, "both": 4}.items()
        )
    ),
}
SEVERAL_PLACES = {
    "a row for each indicator": csv(LONG),
    "dates across": csv(
        LONG.pivot(index=["place", "indicator"], columns="date", values="value"), index=True
    ),
    "two files": [
        csv(ROWS.drop(columns="tests")),
        csv(ROWS.drop(columns="positives").rename(columns={"place": "Region"})),
    ],
    "two files, dates across": [csv(by_place(name).T, index=True) for name in PLACES],
    "two files, places across": [csv(by_place(name), index=True) for name in PLACES],
    "places that hold their days": as_json(
        [
            {"region": place, "days": records(rows.drop(columns="place"))}
            for place, rows in ROWS.groupby("place")
        ]
    ),
}


@pytest.mark.parametrize("source", ONE_PLACE.values(), ids=ONE_PLACE)
def test_one_place(source):
    assert_frame_equal(following_advice(source), ONE)


@pytest.mark.parametrize("source", SEVERAL_PLACES.values(), ids=SEVERAL_PLACES)
def test_several_places(source):
    assert_frame_equal(following_advice(source), PLACES, check_index_type=False)


def test_two_sheets():
    book = workbook(Cases=ONE[["positives"]], Tests=ONE[["tests"]])
    assert_frame_equal(read_counts(io.BytesIO(book), sheet=["Cases", "Tests"]), ONE)


def test_labels_of_any_name():
    across = csv(ONE.set_axis(["P", "T"], axis=1).T, index=True)
    assert_frame_equal(read_counts(across, positives="p", tests="t"), ONE)


def test_a_pivot_with_where_and_a_column_that_differs_in_every_row():
    source = csv(LONG.assign(id=range(len(LONG))))
    table = read_counts(source, pivot=("indicator", "value"), where={"place": "North"})
    assert_frame_equal(table, ONE)


def test_an_absent_outcome_is_zero_only_if_it_is_rare():
    rows = pd.concat(
        [
            OUTCOMES.melt("date"),
            pd.DataFrame([{"date": "2021-03-02", "variable": "invalid", "value": 3}]),
        ]
    )
    rows = rows[(rows["date"] != "2021-03-05") | (rows["variable"] != "negative")]
    table = following_advice(csv(rows))
    np.testing.assert_array_equal((table - ONE)["tests"].iloc[:6], [0, 3, 0, 0, np.nan, 0])


def test_files_that_start_on_different_days_lose_nothing():
    table, (message,) = read_and_listen([ONE[["positives"]], ONE[["tests"]].iloc[2:]])
    assert "'tests' is missing on 2021-03-01, 2021-03-02" in message
    assert table["positives"].tolist() == ONE["positives"].tolist()


def test_daily_cases_are_summed_over_the_weeks_of_the_tests():
    weeks = ONE.resample("7D").sum()
    with pytest.warns(DataWarning, match="summed over its weeks"):
        table = read_counts([ONE[["positives"]], weeks[["tests"]]])
    assert_frame_equal(table, weeks, check_freq=False)


@pytest.mark.parametrize(
    ("files", "lesson"),
    [
        ([ONE, ONE], "pandas.concat"),
        ([PLACES[["positives"]], ONE[["tests"]]], "and the other is not"),
        ([ONE[["positives"]].head(9), ONE[["tests"]].tail(9)], "no date and place in common"),
        ([ONE, ONE[["tests"]].set_axis(["deaths"], axis=1)], "No column of file 2"),
    ],
)
def test_files_that_do_not_belong_together(files, lesson):
    with pytest.raises(ValueError, match=lesson):
        read_counts(files)


def test_a_place_chosen_in_one_file_alone():
    with pytest.warns(DataWarning, match="only one of the files"):
        read_counts([PLACES[["positives"]], ONE[["tests"]]], where={"place": "South"})


def test_positivities_are_weighted_by_their_tests():
    source = b"date,age,tests,pct\n2021-03-01,a,100,10\n2021-03-01,b,900,2"
    assert read_counts(source, positivity="pct", repeated="sum")["positives"].item() == 10 + 18


def test_a_positivity_below_one_is_never_read_in_silence():
    source = b"date,tests,percent_positive\n2021-03-01,1000,0.5\n2021-03-02,1000,0.4"
    table, (message,) = read_and_listen(source, positivity="percent_positive")
    assert table["positives"].tolist() == [5, 4] and "0.5 was read as 0.5%" in message
    table = read_counts(source, positivity="percent_positive", percent=False)
    assert table["positives"].tolist() == [500, 400]


def test_rows_that_hold_the_weekend_before_them():
    weekdays = ONE.groupby(
        DATES + pd.to_timedelta((7 - DATES.day_of_week) % 7 * (DATES.day_of_week > 4), unit="D")
    ).sum()
    table = following_advice(weekdays.iloc[:-1].rename_axis("date"))
    assert table["days"].tolist() == [1] * 5 + [3, 1, 1, 1, 1] * 2
    assert table.loc["2021-03-06", "tests"] == ONE["tests"].iloc[5:8].sum()
    with pytest.warns(DataWarning, match="left out"):
        weeks = counts.to_weeks(table, ending="Friday")
    assert weeks["tests"].tolist() == [ONE["tests"].iloc[n : n + 7].sum() for n in (5, 12)]


def test_weekly_totals_of_tests_beside_daily_cases_in_each_place():
    totals = (
        PLACES["tests"].groupby("place").cumsum().where(INDEX.get_level_values(1).day_of_week == 6)
    )
    table, _ = read_and_listen(PLACES.assign(tests=totals), cumulative="tests", span_gaps=True)
    assert_frame_equal(
        table,
        counts.to_weeks(PLACES).drop(DATES[0], level="date"),
        check_dtype=False,
        check_index_type=False,
    )


def test_late_additions_are_not_offered_as_revisions():
    parts = [
        DAYS.assign(reported="2021-04-01"),
        DAYS.assign(positives=1, tests=9, reported="2021-04-08"),
    ]
    assert offered(csv(pd.concat(parts))) == [{"repeated": "sum"}]


def test_every_offer_for_rows_by_region_and_age_can_be_read():
    source = csv(pd.concat([ROWS.assign(age="young"), ROWS.assign(age="old")]))
    tables = [read_counts(source, **call) for call in offered(source)]
    assert [table["tests"].sum() / PLACES["tests"].sum() for table in tables] == [2, 1]


def test_months_are_offered_before_weeks():
    source = b"id,positives,tests\n" + b"".join(b"20220%d,1,9\n" % n for n in range(1, 7))
    assert offered(source, date="id") == [{"date_format": "%Y%m"}, {"date_format": "%G%V"}]


def test_negatives_are_known_by_a_column_that_is_their_sum_with_the_positives():
    source = csv(OUTCOMES.assign(all=DAYS["tests"]).set_axis(["date", "P", "N", "T"], axis=1))
    assert_frame_equal(following_advice(source, positives="P", tests="N"), ONE)


def test_a_total_column_summed_with_its_parts():
    with pytest.warns(DataWarning, match="'tests' is the total"):
        read_counts(OUTCOMES.assign(tests=DAYS["tests"]), tests=["positives", "negative", "tests"])


@pytest.mark.parametrize(
    "names",
    [("St. Louis", "St Louis"), ("ＡＢ区", "AB区"), ("São Paulo", "Sao Paulo"), ("Ayr", "AYR")],
)
def test_one_place_in_two_spellings(names):
    source = csv(DAYS.assign(region=[names[0]] * 9 + [names[1]] * 3 + [names[0]] * 9))
    (message,) = read_and_listen(source)[1]
    assert all(repr(name) in message for name in names)


@pytest.mark.parametrize("names", [("Håbo", "Habo", "Ale"), ("1.1", "11", "2")])
def test_places_that_only_look_alike(names):
    source = ROWS.assign(place=np.repeat(names, 21))
    assert set(read_counts(source).index.unique("place")) == set(names)


def test_an_outline_of_a_long_table():
    assert outline(csv(LONG)).suggested == {"pivot": ("indicator", "value")}
    found = outline(csv(LONG), pivot=("indicator", "value"))
    assert found.counts == ["positives", "tests"]
    assert found.values("place") == ["North", "South", "West"]


def test_the_first_of_two_reports_a_week_covers_its_days_too():
    reports = ONE.groupby(np.repeat(DATES[DATES.day_of_week.isin([3, 6])], [4, 3] * 3)).sum()
    table = following_advice(reports)
    assert (table.index[0], table["days"].tolist()) == (DATES[0], [4, 3] * 3)


def test_indicators_of_any_name_are_offered_the_pivot():
    source = csv(LONG.replace({"positives": "A1", "tests": "B2"}))
    with pytest.raises(ValueError, match=r"pivot=\('indicator', 'value'\).*positives= and tests="):
        read_counts(source)
    table = read_counts(source, **outline(source).suggested, positives="A1", tests="B2")
    assert_frame_equal(table, PLACES, check_index_type=False)
