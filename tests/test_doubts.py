"""Warnings and errors are data."""

import pickle
import warnings

import pandas as pd
import pytest

from testcorr import (
    DataError,
    DataWarning,
    GapWarning,
    Gravity,
    ReadingWarning,
    Remedy,
    ScarceTestingWarning,
    ssi,
    waves,
)
from testcorr._core.doubts import collected, warn

REMEDY = Remedy("use the daily differences", {"cumulative": ["Swabs"]})
WEEKS = pd.to_datetime(["2021-01-04", "2021-01-11", "2021-01-25"])
SCARCE_WITH_A_GAP = pd.DataFrame({"positives": [50, 60, 55], "tests": [700, 800, 750]}, WEEKS)


@pytest.mark.parametrize("kind", [ReadingWarning, DataError])
def test_the_parts_stay_apart_and_survive_pickling(kind):
    made = kind("They only rise.", REMEDY, advice="Or use diff().", gravity=Gravity.LASTING)
    for doubt in (made, pickle.loads(pickle.dumps(made))):
        parts = doubt.seen, doubt.remedies, doubt.gravity
        assert parts == ("They only rise.", (REMEDY,), Gravity.LASTING)
        assert str(doubt) == (
            "They only rise. To use the daily differences, pass cumulative=['Swabs']. "
            "Or use diff()."
        )


def test_one_kind_can_be_silenced_and_the_rest_point_at_the_caller():
    with warnings.catch_warnings(record=True, action="always") as caught:
        warnings.simplefilter("ignore", ScarceTestingWarning)
        waves.correct(SCARCE_WITH_A_GAP, 1_000_000)
    assert [(w.category, w.filename) for w in caught] == [(GapWarning, __file__)]


def test_collected_doubts_come_once_with_the_gravest_first():
    with pytest.warns(RuntimeWarning, match="not ours"), collected() as doubts:
        for _ in range(2):
            waves.correct(SCARCE_WITH_A_GAP, 1_000_000)
        warnings.warn("not ours", RuntimeWarning, stacklevel=1)
    assert [type(doubt) for doubt in doubts] == [ScarceTestingWarning, GapWarning]


def test_an_errors_remedy_can_be_followed_without_reading_it():
    counts = SCARCE_WITH_A_GAP.head(2)
    with pytest.raises(ValueError) as refusal:
        ssi.weekly_incidence(counts, 10_000, window=14)
    assert len(ssi.weekly_incidence(counts, 10_000, **refusal.value.remedies[0].options)) == 2


def test_a_warning_made_as_in_the_first_release_still_works():
    with pytest.warns(DataWarning, match="^My own words$"):
        warn(DataWarning("My own words"))
