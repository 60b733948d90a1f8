"""Last periods that hold only some of their days. The truth is the table before it was cut."""

import numpy as np
import pandas as pd
import pytest

from testcorr import CountsWarning, counts, datasets
from testcorr._core import periods
from testcorr._core.incomplete import last_rows, warn_if_incomplete


def table(tests, freq="7D"):
    dates = pd.date_range("2001-01-01", periods=len(tests), freq=freq)
    days = periods.lengths(dates, None)
    return pd.DataFrame({"positives": 10, "tests": np.multiply(tests, days), "days": days}, dates)


@pytest.mark.parametrize(
    ("freq", "name"), [("7D", "week"), ("MS", "month"), ("QS", "quarter"), ("YS", "year")]
)
@pytest.mark.parametrize("growth", [0.85, 1, 1.2])
def test_three_sevenths_of_any_period_is_named_whatever_the_trend(freq, name, growth):
    tests = 1000 * growth ** np.arange(5.0)
    warn_if_incomplete(table(tests, freq))
    tests[-1] *= 3 / 7
    with pytest.warns(CountsWarning, match=f"last {name} looks incomplete"):
        warn_if_incomplete(table(tests, freq))


def test_one_missing_day_shows_only_where_testing_is_steady():
    assert last_rows(table([1000] * 10 + [857]))[-1]
    assert not last_rows(table([1000, 1100] * 5 + [857])).any()


def test_days_are_held_against_their_own_weekday_and_three_may_be_outstanding():
    tests = np.tile([1000.0] * 5 + [300] * 2, 4)
    assert not last_rows(table(tests, "D")).any()
    tests[-5:] /= 4
    assert np.flatnonzero(last_rows(table(tests, "D"))).tolist() == [25, 26, 27]


def test_each_place_is_judged_alone_and_blank_rows_are_passed_over():
    places = {"a": table([1000] * 4 + [400, np.nan]), "b": table([10] * 5), "c": table([1, 1])}
    assert np.flatnonzero(last_rows(pd.concat(places, names=["place"]))).tolist() == [4]


def test_a_spike_chance_and_a_period_stated_to_be_short_are_not_named():
    assert not last_rows(table([1000, 1000, 1000, 3000, 1000])).any()
    assert not last_rows(table([3, 3, 3, 3, 1.5])).any()
    assert not last_rows(table([1000] * 4 + [400]).assign(days=[7, 7, 7, 7, 3])).any()


def test_real_weeks_seldom_bring_a_false_alarm_and_mostly_a_true_one():
    series = [
        datasets.denmark_weekly(),
        *(t for _, t in datasets.britain_weekly().groupby("place")),
    ]
    whole = [counts.check(t).reset_index(level=[] if t.index.nlevels == 1 else 0) for t in series]
    ends = [t.iloc[: end + 1] for t in whole for end in range(3, len(t))]
    stacked = pd.concat(ends, keys=range(len(ends)), names=["place"])[["tests", "days"]]
    last = np.append(periods.first_rows(stacked.index)[1:], True)
    assert (last_rows(stacked).sum(), len(ends)) == (2, 392)
    stacked.loc[last, "tests"] *= 3 / 7
    assert last_rows(stacked).sum() == 374
