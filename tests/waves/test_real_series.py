"""The counts of warnings that the appendix on fitting quotes. A change to a rule must update it."""

import os
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from testcorr import AssumptionWarning, PrecisionWarning, counts, datasets, waves
from testcorr._core import incomplete, periods
from testcorr._core.doubts import collected

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not os.environ.get("TESTCORR_DATA"), reason="set TESTCORR_DATA to originals"
    ),
]
LOCKDOWNS, OMICRON = slice("2020-09-01", "2021-02-14"), slice("2021-11-01", "2022-05-01")
POOR, BEHAVIOUR = "The best fit is", "By the fit, the"


@pytest.mark.parametrize(
    ("dates", "options", "quoted"),
    [
        (LOCKDOWNS, {}, {POOR: 24}),
        (OMICRON, {}, {POOR: 21}),
        (LOCKDOWNS, {"immune": "fit", "under_way": True}, {BEHAVIOUR: 22, "": 2}),
    ],
)
def test_fits_to_europe(dates, options, quoted):
    said = Counter()
    for place, table in datasets.ecdc_weekly().groupby("place"):
        weeks = table.loc[place].loc[dates]
        with collected() as doubts:
            try:
                waves.fit(weeks, weeks["population"].max(), **options)
            except ValueError:  # too few weeks have both counts
                continue
        of_fit = [d for d in doubts if isinstance(d, AssumptionWarning | PrecisionWarning)]
        said["".join(doubt.seen[: len(POOR)] for doubt in of_fit)] += 1
    assert said.total() == 28
    assert {start: said[start] for start in quoted} == quoted


def test_every_week_as_the_last():
    ends = []
    for load in ("denmark_weekly", "britain_weekly", "rki_tests", "ecdc_weekly"):
        with collected():
            table = counts.check(getattr(datasets, load)())
        for _, rows in table.groupby(np.cumsum(periods.first_rows(table.index))):
            one = rows.set_axis(periods.dates_of(rows.index))
            known = np.flatnonzero(one["tests"].notna())
            ends += [one.iloc[max(end - 13, 0) : end + 1] for end in known[known >= 3]]
    stacked = pd.concat(ends, keys=range(len(ends)), names=["place"])
    assert (incomplete.last_rows(stacked).sum(), len(ends)) == (56, 4923)
    stacked.loc[np.append(periods.first_rows(stacked.index)[1:], True), "tests"] *= 3 / 7
    assert incomplete.last_rows(stacked).sum() / len(ends) == pytest.approx(0.89, abs=0.005)
