"""Invented tables in other languages and layouts, each built from counts that are known."""

import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, read_counts
from tests.reading.advice import following_advice, offered, read_and_listen


def invented(rows=28, seed=0, freq="D", start="2021-09-06", tests=5000):
    random = np.random.default_rng(seed)
    dates = pd.date_range(start, periods=rows, freq=freq)
    columns = {"positives": random.poisson(tests / 20, rows), "tests": random.poisson(tests, rows)}
    return pd.DataFrame({"date": dates, **columns})


def csv(frame, **names):
    return frame.rename(columns=names).to_csv(index=False).encode()


def totals(table):
    return table[["positives", "tests"]].sum().tolist()


DAYS = invented()
NEGATIVES = DAYS.assign(tests=DAYS["tests"] - DAYS["positives"])


def wave(seed, width, peak):
    infected = 0.02 + np.exp(-(((np.arange(120) - 60) / width) ** 2) / 2)
    positives = np.random.default_rng(seed).poisson(peak * infected)
    return invented(120, seed, tests=20 * peak).assign(positives=positives)


@pytest.mark.parametrize("width", [5, 10, 25])
@pytest.mark.parametrize("peak", [3000, 50_000])
def test_a_steep_wave_is_not_too_smooth(width, peak):
    assert read_and_listen(csv(wave(1, width, peak)))[1] == []


@pytest.mark.parametrize("days", [7, 10, 14])
def test_rolling_sums_of_a_wave_are_too_smooth(days):
    table = wave(1, 15, 3000)
    noisy = table["positives"] * np.random.default_rng(2).lognormal(0, 0.2, 120)
    with pytest.warns(DataWarning, match="too smooth"):
        read_counts(csv(table.assign(positives=noisy.round().rolling(days).sum())[days:]))


def test_chance_makes_no_step_among_many_noisy_places():
    random = np.random.default_rng(0)
    table = pd.concat(invented(200, n).assign(place=f"Town {n}") for n in range(40))
    table["tests"] = random.poisson(table["tests"] * random.lognormal(0, 0.2, len(table)))
    assert not any("suddenly" in message for message in read_and_listen(csv(table))[1])


def test_a_change_to_weekly_reports_in_midweek_is_one_fault():
    table = invented(98)
    for first, last in [(56, 60), *((day, day + 6) for day in range(61, 92, 7))]:
        sums = totals(table.loc[first:last])
        table.loc[first:last, ["positives", "tests"]] = 0
        table.loc[last, ["positives", "tests"]] = sums
    (message,) = read_and_listen(csv(table[:96]))[1]
    assert "come weekly" in message


@pytest.mark.parametrize("blank_rows", [0, 70])
def test_antigen_tests_that_the_total_includes_are_not_offered_again(blank_rows):
    table = invented(90)
    antigen = (table["tests"] // 3).mask(table.index < blank_rows)
    parts = {"tests_molecular": table["tests"] - antigen, "tests_antigen": antigen}
    read, messages = read_and_listen(csv(table.assign(**parts)))
    assert (totals(read), messages) == (totals(table), [])


def test_antigen_tests_that_the_total_lacks_are_offered():
    source = csv(DAYS.assign(tests_molecular=DAYS["tests"], tests_antigen=DAYS["tests"] // 3))
    assert offered(source)[0] == {"tests": ["tests", "tests_antigen"]}


@pytest.mark.parametrize(
    ("positives", "negatives"),
    [("陽性者数", "陰性者数"), ("положительные", "отрицательные"), ("pozitivní", "negativní")],
)
def test_negatives_given_as_tests(positives, negatives):
    source = csv(NEGATIVES, positives=positives, tests=negatives)
    assert totals(following_advice(source, positives=positives, tests=negatives)) == totals(DAYS)


def test_daily_positives_beside_negatives_to_date_are_not_differenced():
    source = csv(NEGATIVES.assign(tests=NEGATIVES["tests"].cumsum()), tests="negative")
    (message,) = read_and_listen(source, tests=["positives", "negative"])[1]
    assert "Sum columns of one kind" in message
    assert [list(call) for call in offered(source, tests=["positives", "negative"])] == [
        ["confirm"]
    ]


@pytest.mark.parametrize("name", ["Positivrate", "Taux de positivité", "Positividad"])
@pytest.mark.parametrize("named", [False, True])
def test_positivity_in_whole_percent(name, named):
    source = csv(DAYS.assign(positives=[4, 7, 5, 6] * 7, tests=2000), positives=name)
    table = following_advice(source, **({"positives": name} if named else {}))
    assert table["positives"].tolist() == [80, 140, 100, 120] * 7


def test_a_country_above_its_regions_and_their_towns():
    towns = {name: invented(seed=n).set_index("date") for n, name in enumerate("ABCD")}
    regions = {"Upper": towns["A"] + towns["B"], "Lower": towns["C"] + towns["D"]}
    rows = pd.concat({**towns, **regions, "Kingdom": sum(towns.values())}, names=["zone"])
    table = following_advice(csv(rows.reset_index()), repeated="sum")
    assert totals(table) == totals(sum(towns.values()))


@pytest.mark.parametrize("label", ["Всего", "全国", "Tous"])
def test_a_total_beside_some_of_its_parts(label):
    rows = pd.concat([invented(tests=900).assign(zone="Upper"), DAYS.assign(zone=label)])
    assert totals(following_advice(csv(rows), repeated="sum")) == totals(DAYS)


def test_versions_in_another_language():
    old = DAYS.assign(positives=DAYS["positives"] - 9, wersja="v9")
    assert totals(following_advice(csv(pd.concat([DAYS.assign(wersja="v10"), old])))) == totals(
        DAYS
    )


def test_a_row_for_each_outcome_in_spanish():
    wide = NEGATIVES.rename(columns={"positives": "Positivo", "tests": "Negativo"})
    rows = wide.melt("date", var_name="resultado", value_name="n")
    assert totals(following_advice(csv(rows))) == totals(DAYS)


def test_labels_that_are_named_as_columns_bring_the_pivot():
    names = {"positives": "выявлено", "tests": "обследовано"}
    source = csv(DAYS.rename(columns=names).melt("date", var_name="что", value_name="число"))
    assert totals(following_advice(source, **names)) == totals(DAYS)
    with pytest.raises(ValueError, match="with pivot="):
        read_counts(source)


@pytest.mark.parametrize(
    ("freq", "spelled"),
    [
        ("MS", lambda day: f"{day:%Y%m}"),
        ("MS", lambda day: f"{day:%b-%y}"),
        ("D", lambda day: (day - pd.Timestamp("1899-12-30")).days),
    ],
)
def test_unusual_dates_across_the_top(freq, spelled):
    table = invented(14, freq=freq, start="2021-01-01").set_index("date")
    read, _ = read_and_listen(table.rename(index=spelled).T.to_csv().encode())
    assert list(read.itertuples()) == list(table.itertuples())


def test_codes_across_the_top_are_not_dates():
    codes = dict.fromkeys(["202101", "202102", "202103", "202104"], 5)
    assert totals(read_counts(csv(DAYS.assign(**codes)))) == totals(DAYS)


@pytest.mark.parametrize("name", ["W/E", "Semaine se terminant le", "Semana terminada"])
def test_weeks_that_end_on_a_thursday(name):
    source = csv(invented(12, freq="7D", start="2022-01-13"), date=name)
    assert following_advice(source).index[0] == pd.Timestamp("2022-01-07")


def test_ends_of_months_under_plain_names():
    table = following_advice(csv(invented(12, freq="ME", start="2022-01-31")))
    assert table.index[0] == pd.Timestamp("2022-01-01")


def test_a_header_that_names_the_calendar_of_weeks():
    weeks = invented(5).assign(date=[f"2021-{week}" for week in range(10, 15)])
    table, _ = read_and_listen(csv(weeks, date="MMWR week"))
    assert table.index[0] == pd.Timestamp("2021-03-07")  # week 1 began on Sunday 3 January
    with pytest.warns(DataWarning, match="weeks='mmwr'"):
        read_counts(csv(weeks, date="semana_epidemiologica"))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("温州", "cp936"), ("烟台", "cp936"), ("桂林", "cp936"), ("板橋", "cp950"), ("札幌", "cp932")],
)
def test_a_short_name_in_a_code_page(name, encoding):
    source = DAYS.assign(place=name).to_csv(index=False).encode(encoding)
    assert read_and_listen(source, place="place")[0].index[0][0] == name
