"""Every function that takes a counts table, on every kind of untidy or faulty one."""

import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, counts, simulated, ssi, waves

TOWNS = simulated.towns(3, 91)  # long enough to span the change of clocks on 28 March
TOWN, PEOPLE = TOWNS.counts.loc["Town 1"].iloc[-21:], TOWNS.population["Town 1"]
DAY = pd.Timestamp("2021-03-20")

WITH_POPULATION = {
    "weekly_incidence": ssi.weekly_incidence,
    "correct": lambda table, people: waves.correct(table, people, per="not_yet_positive"),
    "fit": lambda table, people: waves.fit(table, people).table,
    "evaluate": lambda table, people: (
        waves.evaluate(table, people, beta=0.3, initial_infections=200).table
    ),
}
METHODS = WITH_POPULATION | {
    "check": lambda table, _: counts.check(table),
    "estimate_exponent": lambda table, _: pd.DataFrame([vars(ssi.estimate_exponent(table))]),
}
EVERY = METHODS | {
    "to_weeks": lambda table, _: counts.to_weeks(table),
    "sum_places": lambda table, _: counts.sum_places(table),
    "drop_dates": lambda table, _: counts.drop_dates(table, DAY),
}
FOR_PLACES = {name: f for name, f in EVERY.items() if name not in ("fit", "evaluate")}


def each(name, cases):
    return pytest.mark.parametrize(name, cases.values(), ids=cases)


def with_day(positives, tests):
    table = TOWN.astype(float)
    table.loc[DAY] = positives, tests
    return table


def local_times(table):
    return (table.index + pd.Timedelta(minutes=30)).tz_localize("Europe/Copenhagen")


FORMS = {
    "shuffled": lambda t: t.sample(frac=1, random_state=0),
    "nullable": lambda t: t.astype({"positives": "Int64", "tests": "Float64"}),
    "unsigned": lambda t: t.astype("uint16"),
    "objects": lambda t: t.astype(object),
    "categorical": lambda t: t.astype("category"),
    "date column": lambda t: t.reset_index(),
    "other columns": lambda t: t.assign(note="x").iloc[:, ::-1],
    "time zone": lambda t: t.set_axis(local_times(t)),
    "mixed offsets": lambda t: t.set_axis([time.isoformat() for time in local_times(t)]),
    "periods": lambda t: t.to_period("D"),
    "date objects": lambda t: t.set_axis(t.index.date),
}


def by_category(table, categories):
    rows = table.reset_index()
    return rows.assign(place=pd.Categorical(rows["place"], categories)).set_index(["place", "date"])


def with_a_dropped_total(table):
    rows = table.reset_index().astype({"date": str})
    rows.loc[len(rows)] = ["All", "Total", 0, 0]
    return rows.set_index(["place", "date"]).iloc[:-1]


PLACE_FORMS = {
    "shuffled": lambda t: t.sample(frac=1, random_state=0),
    "date first": lambda t: t.swaplevel().sort_index(),
    "columns": lambda t: t.reset_index(),
    "place column": lambda t: t.reset_index("place"),
    "date column": lambda t: t.reset_index("date"),
    "unsorted levels": lambda t: pd.concat({p: t.loc[p][::-1] for p in t.index.levels[0][::-1]}),
    "categories": lambda t: by_category(t, ["Town 3", "Unused", "Town 1", "Town 2"]),
    "unused levels": with_a_dropped_total,
    "time zone": lambda t: t.tz_localize("Asia/Tokyo", level="date"),
}


def assert_same_result_and_unchanged_input(function, tidy, untidy, people):
    before = untidy.copy()
    result, expected = function(untidy, people), function(tidy, people)
    assert result.index.tolist() == expected.index.tolist()
    pd.testing.assert_frame_equal(result.reset_index(drop=True), expected.reset_index(drop=True))
    result.iloc[:, 0] = 0.0
    pd.testing.assert_frame_equal(untidy, before)


@each("function", EVERY)
@each("form", FORMS)
def test_the_form_of_a_table_does_not_matter(function, form):
    assert_same_result_and_unchanged_input(function, TOWN, form(TOWN), PEOPLE)


@each("function", FOR_PLACES)
@each("form", PLACE_FORMS)
def test_the_form_of_a_table_of_places_does_not_matter(function, form):
    untidy, people = form(TOWNS.counts), TOWNS.population.astype("Int64").iloc[::-1]
    assert_same_result_and_unchanged_input(function, TOWNS.counts, untidy, people)


@each("function", METHODS)
@pytest.mark.parametrize(
    ("table", "fault"),
    [
        (with_day(-3, 500), "negative"),
        (with_day(3, -500), "negative"),
        (with_day(3, np.inf), "missing"),
        (with_day(3, np.nan).astype("Int64"), "missing"),
        (with_day(501, 500), "exceed tests"),
        (with_day(3, 0), "exceed tests"),
    ],
)
def test_a_bad_day_is_named_and_treated_as_blank(function, table, fault):
    before = table.copy()
    with pytest.warns(DataWarning, match=f"{fault} on 2021-03-20"):
        result = function(table, PEOPLE)
    with pytest.warns(DataWarning, match="missing on 2021-03-20"):
        blank = function(with_day(np.nan, np.nan), PEOPLE)
    pd.testing.assert_frame_equal(result, blank)
    assert result.isna().any(axis="columns").sum() <= 1
    pd.testing.assert_frame_equal(table, before)


@each("function", METHODS)
def test_a_gap_is_named_and_is_not_a_zero(function):
    with pytest.warns(DataWarning, match="gap in the dates after 2021-03-19"):
        result = function(TOWN.drop(DAY), PEOPLE)
    with pytest.warns(DataWarning, match="missing"):
        blank = function(with_day(np.nan, np.nan), PEOPLE)
    np.testing.assert_allclose(result, blank.loc[result.index], rtol=1e-4)


@each("function", METHODS)
def test_a_day_with_no_tests_is_no_fault(function):
    assert np.isfinite(function(with_day(0, 0), PEOPLE)).all(axis=None)


@each("function", EVERY)
@pytest.mark.parametrize(
    ("table", "lesson"),
    [
        (pd.concat([TOWN, TOWN.loc[[DAY]]]), "repeated: 2021-03-20"),
        (TOWN.iloc[:0], "no rows"),
        (TOWN.iloc[:1], "state the days that it covers"),
        (TOWN.iloc[::3], "state the days that it covers"),
        (TOWN["positives"], "not a counts table"),
        (TOWN.rename(columns={"positives": "cases"}), "Rename them"),
        (TOWN.astype(str), "not a number"),
        (TOWN.reset_index(drop=True), "Dates are needed"),
        (TOWN.set_axis(TOWN.index.strftime("%d/%m/%Y")), "Dates are needed"),
        (TOWN.set_axis(TOWN.index.where(TOWN.index != DAY)), "no date"),
        (TOWN.assign(place=None), "no place"),
        (TOWN.assign(a=1, b=2).set_index(["a", "b"], append=True), r"use date, or \(place, date\)"),
    ],
)
def test_a_faulty_table_is_explained(function, table, lesson):
    with pytest.raises(ValueError, match=lesson):
        function(table, PEOPLE)


@each("function", METHODS)
@pytest.mark.parametrize(
    "table",
    [TOWN.set_axis(["tests", "positives"], axis=1), TOWN.assign(tests=0.017), TOWN.assign(tests=0)],
)
def test_swapped_columns_or_rates_are_explained(function, table):
    with pytest.raises(ValueError, match="not rates or percentages. Are the columns swapped"):
        function(table, PEOPLE)


@each("function", WITH_POPULATION)
@pytest.mark.parametrize(
    ("people", "lesson"),
    [
        (5.8, "5_800_000, not 5.8"),
        (0, "above 0"),
        (-1, "negative"),
        (None, "missing"),
        ("5800000", "not a number"),
        (TOWNS.population, "no places"),
    ],
)
def test_a_bad_population_is_explained(function, people, lesson):
    with pytest.raises(ValueError, match=lesson):
        function(TOWN, people)


@pytest.mark.parametrize("function", [ssi.weekly_incidence, waves.correct])
def test_populations_must_fit_the_places(function):
    with pytest.raises(ValueError, match="missing for 'Town 3'"):
        function(TOWNS.counts, TOWNS.population.head(2))
    with pytest.raises(ValueError, match="more than once"):
        function(TOWNS.counts, pd.concat([TOWNS.population] * 2))
    with pytest.warns(DataWarning, match="Each of the 3 places"):
        function(TOWNS.counts, 100_000)


@pytest.mark.parametrize("function", [ssi.weekly_incidence, waves.correct])
def test_one_place_in_millions_is_caught_among_others(function):
    people = TOWNS.population.astype(float)
    people["Town 2"] /= 1e6
    with pytest.warns(DataWarning) as caught:
        function(TOWNS.counts, people)
    assert "more tests a day than people on 2021-01-04 (Town 2)" in str(caught[0].message)
