"""Faults planted in a simulated series are reported with their dates, and left as they are."""

import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, counts, simulated, ssi, waves
from testcorr.reading import read_counts
from tests.reading.advice import following_advice


def series(seed=0, growth=0.0):
    """Eight weeks from Monday 1 March 2021, with quieter weekends."""
    rng, dates = np.random.default_rng(seed), pd.date_range("2021-03-01", periods=56, name="date")
    level = np.tile([1.2, 1.1, 1, 1, 1, 0.6, 0.5], 8) * np.exp(growth * np.arange(56))
    tests = rng.poisson(5000 * level * rng.lognormal(0, 0.05, 56))
    return pd.DataFrame(
        {"positives": rng.binomial(tests, 0.02), "tests": tests}, dates, dtype=float
    )


def read(table, **options):
    with pytest.warns(DataWarning) as caught:
        result = read_counts(table.to_csv().encode(), **options)
    return result, [str(warning.message) for warning in caught]


@pytest.mark.parametrize("growth", [-0.05, 0, 0.07])
def test_sound_series_bring_no_warning(growth):
    for seed in range(10):
        table = series(seed, growth)
        np.testing.assert_array_equal(read_counts(table), table)


@pytest.mark.parametrize(
    ("dates", "column", "factor", "message"),
    [
        ("2021-03-17", "positives", -1, "negative on 2021-03-17"),
        ("2021-03-17", "positives", 100, "exceed tests on 2021-03-17"),
        ("2021-03-17", "tests", np.nan, "'tests' is missing on 2021-03-17"),
        (slice("2021-04-01", None), "tests", 2, "suddenly around 2021-04-01, by a factor of 2"),
        ("2021-03-17", "positives", 12, "leap on 2021-03-17"),
        (slice("2021-03-17", "2021-03-20"), "positives", 0, "zero on 2021-03-17"),
        (slice("2021-04-24", None), "tests", 0.25, "incomplete: 2021-04-24, 2021-04-25"),
    ],
)
def test_one_fault_brings_one_warning(dates, column, factor, message):
    table = series()
    table.loc[dates, column] = (table.loc[dates, column] * factor).round()
    result, messages = read(table)
    assert len(messages) == 1 and message in messages[0]
    np.testing.assert_array_equal(result, table)


def test_a_missing_day_is_not_a_zero():
    result, messages = read(series().drop(pd.Timestamp("2021-03-17")))
    assert messages == ["Rows are missing: a gap starts on 2021-03-17. A gap is not a zero."]
    assert len(result) == 55


@pytest.mark.parametrize("day", pd.date_range("2021-03-15", periods=7), ids=pd.Timestamp.day_name)
@pytest.mark.parametrize("columns", [["positives"], ["positives", "tests"]])
def test_a_heap_on_any_weekday(day, columns):
    table, skipped = series(), slice(day - pd.Timedelta(days=2), day - pd.Timedelta(days=1))
    table.loc[day, columns] += table.loc[skipped, columns].sum()
    table.loc[skipped, columns] = 0
    (message,) = read(table)[1]
    assert f"heap on {day.day_name()} {day:%Y-%m-%d}" in message


@pytest.mark.parametrize("filler", [0, np.nan])
@pytest.mark.parametrize("columns", [["positives"], ["tests"], ["positives", "tests"]])
def test_weekly_counts_among_days_come_back_by_the_advice(columns, filler):
    table = series()
    weeks = table.resample("7D").sum()
    table[columns] = filler
    table.loc[table.index[6::7], columns] = weeks[columns].to_numpy()
    result, (message,) = read(table)
    assert "come weekly" in message
    np.testing.assert_array_equal(following_advice(table).iloc[:, :2], weeks)
    np.testing.assert_array_equal(counts.to_weeks(result).iloc[:, :2], weeks)


@pytest.mark.parametrize("label", [0, 6], ids=["by first day", "by last day"])
@pytest.mark.parametrize("weekly", [slice(0, 28), slice(28, 56), slice(14, 42)], ids=str)
def test_weeks_among_days_are_given_their_own_days(weekly, label):
    days = series()
    weeks = days.iloc[weekly].resample("7D").sum()
    table = pd.concat([days.drop(days.index[weekly]), weeks.shift(label, freq="D")])
    result, (message,) = read(table)
    assert "rhythm changes" in message
    assert list(result.index[result["days"] == 7]) == list(weeks.index)
    np.testing.assert_array_equal(counts.to_weeks(result).iloc[:, :2], days.resample("7D").sum())


def test_single_days_a_week_apart_are_not_weeks():
    table = series()
    result, (message,) = read(pd.concat([table.iloc[:28], table.iloc[28::7]]))
    assert "days" not in result and "A gap is not a zero" in message


def test_days_that_are_all_positive():
    table = series()
    table.loc["2021-03-17":"2021-03-18", "tests"] = table["positives"]
    (message,) = read(table)[1]
    assert "Every test is positive on 2021-03-17, 2021-03-18" in message


def test_a_weeks_total_on_each_of_its_days():
    table = series()
    table = table.groupby(np.arange(56) // 7).transform("sum")
    assert "one value for seven days" in read(table)[1][0]


@pytest.mark.parametrize("factor", [0.4, 1.5, 3])
def test_positives_that_follow_a_step_in_testing_bring_no_warning(factor):
    table = series()
    table.loc["2021-04-01":] = (table.loc["2021-04-01":] * [factor**0.55, factor]).round()
    np.testing.assert_array_equal(read_counts(table), table)


def test_towns_that_obey_the_power_law_bring_no_warning():
    towns = simulated.towns(40).counts
    np.testing.assert_array_equal(read_counts(towns), towns)


def test_the_gravest_warning_comes_first():
    table = series()
    table.loc["2021-03-03", "positives"] = np.nan
    table.loc["2021-03-05", "positives"] = -3
    table.loc["2021-04-01":, "tests"] *= 2
    messages = read(table)[1]
    assert [
        word in text
        for word, text in zip(["suddenly", "negative", "missing"], messages, strict=True)
    ] == [True] * 3


def test_an_incomplete_last_week():
    weeks = series().iloc[:-4].resample("7D").sum()
    assert "last week looks incomplete: 2021-04-19" in read(weeks)[1][0]


def test_running_totals_are_said_to_look_so():
    table = series().assign(tests=lambda table: table["tests"].cumsum())
    result, messages = read(table)
    assert "running totals" in messages[0] and "cumulative=['tests']" in messages[0]
    np.testing.assert_array_equal(result, table)


def test_running_totals_are_differenced_by_place_in_order_of_date():
    daily = pd.concat({"A": series(1), "B": series(2)}, names=["place"])
    totals = (daily.groupby("place").cumsum() + 10**6).sample(frac=1, random_state=0)
    result, messages = read(totals, cumulative=["positives", "tests"])
    daily.iloc[[0, 56]] = np.nan
    np.testing.assert_array_equal(result, daily)
    assert len(messages) == 1 and "2021-03-01 (A), 2021-03-01 (B)" in messages[0]


def test_the_rise_across_a_gap_is_not_one_days_count():
    result, messages = read(series().cumsum().drop(pd.Timestamp("2021-03-17")), cumulative=True)
    assert result.index[result["tests"].isna()].day.tolist() == [1, 18]
    assert len(messages) == 1 and "no count for 2021-03-18" in messages[0]


def test_daily_counts_passed_as_running_totals():
    assert any("may not be cumulative" in text for text in read(series(), cumulative="tests")[1])


def test_one_bad_day_does_not_cost_the_series():
    table = series()
    table.loc["2021-03-17", "positives"] = -4
    daily, _ = read(table)
    with pytest.warns(DataWarning, match="2021-03-17"):
        assert ssi.weekly_incidence(daily, 500_000)["adjusted"].notna().sum() == 50
    with pytest.warns(DataWarning, match="2021-03-17"):
        assert waves.correct(daily, 500_000)["infections"].notna().sum() == 55


def test_even_a_week_of_running_totals_is_noticed():
    assert "running totals" in read(series().head(7).cumsum())[1][0]
