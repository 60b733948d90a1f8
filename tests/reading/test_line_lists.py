"""Invented people, a row for each of their tests. The right counts come from pandas' groupby."""

import io
import json

import numpy as np
import pandas as pd
import pytest

from testcorr import DataError, Gravity, read_counts
from testcorr.reading import outline, read_table
from tests.reading.advice import following_advice, offered, read_with_doubts

RANDOM = np.random.default_rng(0)
SIZE = 400
WHEN = pd.Series(
    pd.Timestamp("2024-05-13") + pd.to_timedelta(RANDOM.integers(14 * 86_400, size=SIZE), "s")
)
FOUND = pd.Series(RANDOM.random(SIZE) < 0.25)
PEOPLE = pd.DataFrame(
    {
        "number": np.arange(7001, 7001 + SIZE),
        "name": [f"Person-{n:03}x" for n in range(SIZE)],
        "ward": RANDOM.choice(["east", "west"], SIZE),
        "age": RANDOM.integers(95, size=SIZE),
        "date": WHEN.dt.strftime("%Y-%m-%d"),
        "result": np.where(FOUND, "positive", "negative"),
    }
)
RIGHT = FOUND.groupby(WHEN.dt.date).agg(["sum", "size"]).to_numpy().tolist()


def csv(frame, **options):
    return frame.to_csv(index=False, **options).encode()


def worded(positive, negative, header="result"):
    return PEOPLE.drop(columns="result").assign(**{header: np.where(FOUND, positive, negative)})


def workbook(frame):
    frame.to_excel(file := io.BytesIO(), index=False)
    return file.getvalue()


STYLES = {
    "plain": csv(PEOPLE),
    "ones and zeros": csv(worded(1, 0)),
    "ones and zeros under positive": csv(worded(1, 0, "positive")),
    "ones and zeros after a disease": csv(worded(1, 0, "flu_positive")),
    "true and false": worded(True, False, "is_positive"),
    "yes and no": csv(worded("Yes", "No", "Detected")),
    "signs": csv(worded("+", "-")),
    "detected": csv(worded("DETECTED", "Not Detected", "SARS-CoV-2 PCR")),
    "reactive": csv(worded("Reactive", "Non-reactive", "hiv")),
    "short": csv(worded("POS", "NEG", "rdt")),
    "German": csv(
        worded("nachgewiesen", "nicht nachgewiesen", "Befund").assign(
            date=WHEN.dt.strftime("%d.%m.%Y %H:%M"), Geburtsdatum="17.03.1961"
        ),
        sep=";",
    ),
    "Portuguese": csv(worded("Detectável", "Não Detectável", "resultado")),
    "Danish": csv(worded("Påvist", "Ikke påvist", "svar")),
    "Russian": csv(worded("положительный", "отрицательный", "результат")),
    "Japanese": csv(worded("陽性", "陰性", "判定")),
    "Korean": csv(worded("양성", "음성", "판정")),
    "Hebrew": csv(worded("חיובי", "שלילי", "corona_result")),
    "Thai": csv(worded("พบเชื้อ", "ไม่พบเชื้อ", "ผลตรวจ")),
    "said twice": csv(worded("DETECTADO (POSITIVO)", "NÃO DETECTADO (NEGATIVO)", "DE_RESULTADO")),
    "a culture": csv(worded("Growth", "No growth", "culture")),
    "signs under any name": csv(worded("+", "-", "RDT")),
    "ones and zeros under a longer name": csv(worded(1, 0, "pcr_result")),
    "a number for each case": csv(
        PEOPLE.rename(columns={"number": "Case"}).assign(Test=1 + PEOPLE["age"] % 3)
    ),
    "no numbers": csv(PEOPLE[["name", "date", "result"]]),
    "two columns": csv(PEOPLE[["date", "result"]]),
    "only an age": csv(PEOPLE[["date", "result", "age"]]),
    "an age by another name": csv(PEOPLE[["date", "result"]].assign(leta=PEOPLE["age"])),
    "a number for each test": csv(PEOPLE.rename(columns={"number": "test_no"})),
    "a measured value": csv(PEOPLE.assign(value=RANDOM.normal(30, 4, SIZE).round(1))),
    "negatives first": csv(PEOPLE.sort_values("result")),
    "a title": b"Laboratory export\n\n" + csv(PEOPLE),
    "a town for each person": csv(PEOPLE.rename(columns={"ward": "city"})),
    "a date of birth": csv(PEOPLE.rename(columns={"date": "taken"}).assign(dob="1961-03-17")),
    "a date of the test": csv(PEOPLE.rename(columns={"date": "test_date"})),
    "workbook": workbook(PEOPLE.assign(date=WHEN)),
    "JSON": json.dumps(PEOPLE.to_dict("records")).encode(),
}


@pytest.mark.parametrize("source", STYLES.values(), ids=STYLES)
def test_one_refusal_gives_the_call_that_counts_the_rows(source):
    (call,) = offered(source)
    table, _ = read_with_doubts(source, **call)
    assert list(call) == ["outcome"] and table.to_numpy().tolist() == RIGHT


def test_places_and_filters():
    by_ward = read_with_doubts(PEOPLE, outcome="result", place="ward")[0]
    east = read_with_doubts(PEOPLE, outcome="result", where={"ward": "east"})[0]
    assert by_ward.groupby("date").sum().to_numpy().tolist() == RIGHT
    assert east["tests"].sum() == by_ward.loc["east", "tests"].sum() == sum(PEOPLE.ward == "east")


def test_invalid_and_pending_results_are_accounted_for():
    others = PEOPLE.head(9).assign(result=["Invalid"] * 3 + ["pending"] * 4 + [""] * 2)
    source = csv(pd.concat([PEOPLE, others]))
    table, (doubt,) = read_with_doubts(source, outcome="result")
    assert table.to_numpy().tolist() == RIGHT
    assert "'pending' (4), 'Invalid' (3), blank (2)" in doubt.seen
    with_them = read_with_doubts(source, outcome="result", **doubt.remedies[0].options)[0]
    assert with_them.sum().tolist() == [FOUND.sum(), SIZE + 7]


@pytest.mark.parametrize(
    "words", [("growth", "sterile"), ("cloudy", "clear"), (1, 2), ("Influenza A", "negative")]
)
def test_results_in_other_words_are_asked_about(words):
    source = csv(worded(*words))
    table, (doubt, *_) = read_with_doubts(source, outcome="result")
    assert doubt.gravity == Gravity.WRONG_COLUMN
    tables = [read_with_doubts(source, outcome="result", **r.options)[0] for r in doubt.remedies]
    assert RIGHT in [table.to_numpy().tolist() for table in tables]


def test_a_result_that_says_two_things_is_not_taken_for_either():
    results = PEOPLE["result"].mask(FOUND & (PEOPLE["age"] > 40), "detected, RIF not detected")
    table = following_advice(csv(PEOPLE.assign(result=results)), outcome="result")
    assert table.to_numpy().tolist() == RIGHT


@pytest.mark.parametrize("words", [["folgt"] * 30, [f"see note {n}" for n in range(60)]])
def test_a_word_that_is_not_understood_is_first_offered_as_no_test(words):
    source = csv(pd.concat([PEOPLE, PEOPLE.head(len(words)).assign(result=words)]))
    assert following_advice(source).to_numpy().tolist() == RIGHT


def test_the_day_of_the_export_is_the_last_date_to_be_offered():
    source = PEOPLE.rename(columns={"date": "taken"})
    source.insert(0, "cut", "2024-06-01")
    assert [call["date"] for call in offered(csv(source))] == ["taken", "cut"]


def test_rows_that_were_exported_twice_are_not_counted_twice_in_silence():
    source = csv(pd.concat([PEOPLE, PEOPLE.tail(50)]))
    assert "In 50 of 450 rows" in read_with_doubts(source, outcome="result")[1][0].seen
    assert following_advice(source).to_numpy().tolist() == RIGHT


def test_each_column_of_results_is_offered():
    source = csv(worded("pos", "neg", "flu").assign(rsv="neg"))
    assert offered(source) == [{"outcome": "flu"}, {"outcome": "rsv"}]


def test_codes_are_asked_about_in_the_first_refusal():
    source = csv(worded(1, 2, "resultado"))
    assert offered(source)[0] == {"outcome": "resultado", "positives": "1", "tests": ["1", "2"]}


def test_the_normal_result_is_not_offered_as_the_result():
    assert offered(csv(PEOPLE.assign(reference_value="negative"))) == [{"outcome": "result"}]


@pytest.mark.parametrize("results", [("positive", "negative"), ("P1", "Q2")])
def test_read_table_prints_no_names_and_offers_only_its_own_options(results):
    people = worded(*results, "kq").assign(name=PEOPLE["name"].str[:9], visits=PEOPLE["age"] % 3)
    table, (refusal,) = read_with_doubts(csv(people), read_table)
    assert table is None and "Person-" not in str(refusal)
    assert not any("outcome" in remedy.options for remedy in refusal.remedies)


def test_a_column_of_ones_may_be_summed():
    source = csv(worded(1, 0, "positive")[["date", "positive"]].assign(tested=1))
    assert offered(source)[0] == {"outcome": "positive"}
    assert following_advice(source).to_numpy().tolist() == RIGHT
    assert read_with_doubts(source, repeated="sum")[0].to_numpy().tolist() == RIGHT


def test_a_list_of_cases_gives_no_tests():
    with pytest.raises(DataError, match="cases alone"):
        read_counts(PEOPLE[FOUND], outcome="result")


def test_a_day_with_no_rows_had_no_tests():
    table, doubts = read_with_doubts(PEOPLE[PEOPLE["date"] != "2024-05-19"], outcome="result")
    assert table.loc["2024-05-19"].tolist() == [0, 0] and "no tests" in doubts[-1].seen


def test_tests_by_week_and_by_local_day():
    weeks = read_counts(PEOPLE.assign(date=WHEN.dt.strftime("%G-W%V")), outcome="result")
    assert weeks["tests"].tolist() == [sum(n for _, n in RIGHT[at : at + 7]) for at in (0, 7)]
    stamps = WHEN.dt.tz_localize("Asia/Tokyo").dt.tz_convert("UTC").dt.strftime("%FT%TZ")
    days = read_with_doubts(csv(PEOPLE.assign(date=stamps)), outcome="result", timezone="+09:00")[0]
    assert days.to_numpy().tolist() == RIGHT


def test_undated_tests_are_said_to_hold_their_share():
    source = PEOPLE.assign(date=PEOPLE["date"].mask(PEOPLE.index < 100, ""))
    doubt = read_with_doubts(csv(source), outcome="result")[1][0]
    assert f"({FOUND[:100].sum()} of {FOUND.sum()})" in doubt.seen


def test_tests_for_several_viruses_are_not_mixed_in_silence():
    source = pd.concat([PEOPLE.assign(pathogen="flu"), worded("no", "no").assign(pathogen="RSV")])
    source["result"] = source["result"].replace("no", "negative")
    assert following_advice(source, outcome="result").to_numpy().tolist() == RIGHT


@pytest.mark.parametrize(
    "options",
    [
        {"pivot": ("result", "number"), "repeated": "sum", "tests": ["positive", "negative"]},
        {"pivot": ("result", "age"), "repeated": "sum", "tests": ["positive", "negative"]},
        {"positives": "age", "tests": "number", "repeated": "sum"},
    ],
)
def test_identifiers_and_ages_are_never_added_up(options):
    assert following_advice(csv(PEOPLE), **options).to_numpy().tolist() == RIGHT


@pytest.mark.parametrize(
    "tally",
    [
        PEOPLE.groupby(["date", "result"]).size().rename("hoeveel"),
        PEOPLE.groupby(["date", "ward", "result"]).size().rename("n"),
    ],
)
def test_a_tally_is_no_line_list(tally):
    assert "pivot" in offered(csv(tally.reset_index()))[0]


def test_patients_numbers_under_any_name_are_not_added_up():
    codes = np.random.default_rng(1).choice(9_000_000, SIZE, replace=False) + 1_000_000
    source = csv(PEOPLE.assign(kode=codes, visits=PEOPLE["age"] % 3))
    options = {"positives": "visits", "tests": "kode", "repeated": "sum"}
    assert following_advice(source, **options).to_numpy().tolist() == RIGHT


def test_small_counts_are_no_line_list():
    source = pd.DataFrame({"date": sorted(set(PEOPLE["date"])), "positives": [0, 1] * 7})
    with pytest.raises(DataError, match="second file"):
        read_counts(source)


SPOILT = {
    "no header": (csv(PEOPLE, header=False), {}),
    "no header and no numbers": (csv(PEOPLE[["name", "ward", "result"]], header=False), {}),
    "no header and no first date": (
        b"S1,Person-999x,east,old,unknown,negative\n" + csv(PEOPLE, header=False),
        {"outcome": "result"},
    ),
    "no dates": (csv(PEOPLE.drop(columns="date")), {}),
    "no dates and no numbers": (csv(PEOPLE[["name", "ward", "result"]]), {}),
    "a cell too many": (csv(PEOPLE).replace(b"Person-007x", b"Person-007x,junior"), {}),
    "names for dates": (csv(PEOPLE), {"outcome": "result", "date": "name"}),
    "names for results": (csv(PEOPLE), {"outcome": "name"}),
    "names for counts": (csv(PEOPLE), {"positives": "name", "tests": "age"}),
    "names for labels": (csv(PEOPLE), {"pivot": ("name", "age")}),
    "nobody of that name": (csv(PEOPLE), {"outcome": "result", "where": {"name": "x"}}),
    "a remark for a result": (
        csv(PEOPLE).replace(b"negative", b"ring Person-001x", 1),
        {"outcome": "result"},
    ),
    "unknown results": (csv(worded("P1", "Q2", "kq")), {}),
    "unknown results as counts": (csv(worded(1, 2, "kq")), {"positives": "kq", "tests": "age"}),
}


@pytest.mark.parametrize(("source", "options"), SPOILT.values(), ids=SPOILT)
def test_no_message_prints_a_record(source, options):
    _, doubts = read_with_doubts(source, **options)
    assert doubts and not any("Person-" in str(d) or "7002" in str(d) for d in doubts)


@pytest.mark.parametrize("frame", [PEOPLE, worded("P1", "Q2", "kq")])
def test_an_outline_shows_no_record(frame):
    (rows,) = outline(csv(frame)).first_rows
    assert list(rows) == list(frame) and rows.empty
