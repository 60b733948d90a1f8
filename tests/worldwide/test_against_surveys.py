"""The curve against the world's surveys. Values were computed independently of this package.

They were computed from weeks. The shipped months are held to them loosely, and the weeks that the
original files give are held to their last digit.
"""

import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from summaries import world
from testcorr import countries, datasets, worldwide

SURVEYS, PEOPLE = datasets.world_surveys(), datasets.world_survey_population()
ALL_COUNTS, ALL_PEOPLE, ALL = datasets.all_survey_evidence()
AFRICA = ["ETH", "GHA", "KEN", "MWI", "NGA", "SEN", "TGO", "UGA", "ZAF", "ZMB"]
BY_COUNTRY = {"leave_out": "country", "weigh": "country"}
BY_AGE = SURVEYS["deaths"].clip(lower=0.5) / SURVEYS["fatality"]
RIVALS = {
    "constant": countries.Constant(),
    "deaths": countries.Signal(BY_AGE),
    "calendar": countries.Signal((SURVEYS["middle"] - pd.Timestamp("2020-03")).dt.days * PEOPLE),
    "curve": worldwide.Curve(),
}
# Cases, infections, the share identified, the mean tau, and what the curve gives.
EXAMPLES = {
    "Kenya, 2021-02-07": (99_983, 26.1e6, 0.0038, 0.00009, 4.93e6),
    "Japan, 2020-06-04": (16_362, 126_000, 0.13, 0.00003, 3.45e6),
    "Spain, 2020-06-15": (239_638, 2.43e6, 0.099, 0.0005, 2.99e6),
    "Austria, 2020-11-13": (96_420, 423_000, 0.23, 0.0018, 360_000),
}

# Some surveys found fewer infections than cases, and some bands pass the population. The weeks
# have gaps, and two states began with weeks of no tests.
pytestmark = [
    pytest.mark.filterwarnings(f"ignore::testcorr.{kind}Warning")
    for kind in ("Contradiction", "Precision", "Gap", "MissingResult")
]


@pytest.fixture(scope="module", params=["months", "weeks"])
def evidence(request):
    """The counts of all 519 results, and how close they must come."""
    if request.param == "months":
        return ALL_COUNTS, 0.06
    folder = Path(os.environ.get("TESTCORR_DATA", ""))
    if not all((folder / name).is_file() for name in datasets.originals().index):
        pytest.skip("TESTCORR_DATA does not name a folder that holds the original files")
    weeks = pd.concat(world.weeks_and_totals()[0], names=["place"])
    return pd.concat([ALL_COUNTS.drop(SURVEYS.index, level="place"), weeks]), 0.004


@pytest.mark.parametrize("label", EXAMPLES)
def test_four_surveys(evidence, label):
    counts, within = evidence
    cases, infections, share, tau, estimate = EXAMPLES[label]
    survey = SURVEYS.loc[label]
    assert survey["cases"] == counts.loc[label, "positives"].sum() == cases
    assert survey[["infections", "share_reported"]].tolist() == pytest.approx(
        [infections, share], 0.01
    )
    assert survey["tau"] == pytest.approx(tau, rel=0.02, abs=5e-6)
    found = worldwide.total(worldwide.correct(counts.loc[label], PEOPLE[label]))
    assert found.estimate == pytest.approx(estimate, within)


def test_scarce_testing_does_not_cap_the_share_identified():
    scarce = SURVEYS["share_reported"][SURVEYS["tau"] < 0.001]
    assert (len(scarce), (scarce > 0.06).sum(), round(scarce.max(), 2)) == (54, 21, 0.43)


@pytest.mark.parametrize(
    ("rows", "expected", "levin"),
    [
        (SURVEYS, [24.4, 12.8, 3.34, 5.21, 3.48, 3.31, 2.86], 5.21),
        (SURVEYS[~SURVEYS["iso"].isin(AFRICA)], [9.97, 5.30, 2.32, 2.56, 2.22, 3.44, 2.46], 2.88),
    ],
)
def test_beside_its_rivals(evidence, rows, expected, levin):
    counts, within = evidence
    board = countries.scoreboard(counts, ALL_PEOPLE, rows, also=RIVALS, **BY_COUNTRY)
    typical = board.errors["typical"].drop("calibrated_model")
    assert typical.tolist() == pytest.approx(expected, within / 2, abs=0.005)
    as_it_stands = countries.typical_miss(
        BY_AGE[rows.index], rows["infections"], weigh=SURVEYS["iso"]
    )
    assert as_it_stands == pytest.approx(levin, abs=0.005)


def test_all_519_results(evidence):
    counts, within = evidence
    curves = {"bare": worldwide.Curve(guards=False), "curve": worldwide.Curve()}
    board = countries.scoreboard(counts, ALL_PEOPLE, ALL, also=curves, **BY_COUNTRY)
    typical = board.errors["typical"][["model", "bare", "curve"]]
    assert typical.tolist() == pytest.approx([9.97, 2.74, 2.70], within / 2)

    def half(method, rows):
        return countries.calibrate(method, counts, ALL_PEOPLE, rows, weigh="country").iat[0, 0]

    assert half(curves["curve"], ALL) == pytest.approx(0.0041, within)
    assert round(half(curves["curve"], ALL), 3) == worldwide.HALF
    assert round(half(curves["bare"], ALL), 4) == 0.0034
    assert round(half(curves["curve"], ALL[ALL["source"] != "World"]), 4) == 0.0022


@pytest.mark.parametrize("level", [0.5, 0.8, 0.9, 0.95])
def test_the_band_holds_about_its_level(level):
    found = worldwide.total(worldwide.correct(ALL_COUNTS, ALL_PEOPLE, level=level))
    infections = ALL_COUNTS["positives"].groupby("place").sum() / ALL["share_reported"]
    held = infections.sort_index().between(found["lower"], found["upper"])
    assert held.groupby(ALL["country"]).mean().mean() == pytest.approx(level, abs=0.04)


def test_the_errors_have_a_pattern(evidence):
    found = worldwide.total(worldwide.correct(evidence[0], ALL_PEOPLE)).loc[SURVEYS.index]
    assert (found["upper"] > PEOPLE).sum() == 13
    logs = np.log(found["estimate"] / SURVEYS["infections"])
    large, small = logs[SURVEYS["prevalence"] > 0.2], logs[SURVEYS["prevalence"] < 0.02]
    assert len(large) == 17 and (large < 0).all()
    assert np.exp([-large.mean(), small.mean()]) == pytest.approx([3.7, 2.2], evidence[1] + 0.015)
