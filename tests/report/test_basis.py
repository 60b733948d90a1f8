"""What the report says of past misses is what the library finds on the shipped surveys."""

import pytest

from testcorr import anchoring, assess, countries, datasets, worldwide
from testcorr.report.words import about
from tests.report.made_up import GROWING


def test_the_misses_in_britain():
    britain, misses = datasets.britain_weekly(), []
    for cases in ("positives", "pcr_positives"):
        signal = britain[cases] * britain["tests"] ** -0.55
        trials = anchoring.trial(signal, britain["infections"]).groupby("horizon")
        misses += [{h: about(countries.typical_miss(t.estimate, t.survey)) for h, t in trials}]
    season, year = (f"{misses[0][weeks]} to {misses[1][weeks]}" for weeks in (13, 52))
    survey = {"start": "2022-01-03", "end": "2022-01-09", "infections": 4000}
    said = assess(GROWING, surveys=[survey]).answers[2].basis
    assert f"{season} three months" in said and f"{year} after a year" in said
    assert f"{season} three months" in assess(GROWING, 1e6, covid=True).answers[2].basis


# Some surveys found fewer infections than cases, and some bands pass the population.
@pytest.mark.filterwarnings("ignore::testcorr.DataWarning")
def test_the_miss_around_the_world():
    counts, people, results = datasets.all_survey_evidence()
    found = worldwide.total(worldwide.correct(counts, people))
    infections = counts["positives"].groupby("place").sum() / results["share_reported"]
    logs = (found["estimate"] / infections).transform("log").abs()
    typical = logs.groupby(results["country"]).mean().agg(["mean"]).transform("exp").item()
    said = assess(GROWING, 1e6, covid=True).answers[2].basis
    assert f"{results['country'].nunique()} countries" in said and f"about {typical:.0f}," in said
