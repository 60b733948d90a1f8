"""The scoring on 199 results from the US. Values were computed independently of this package."""

import numpy as np
import pytest

from testcorr import DataWarning, datasets
from testcorr.countries import (
    CalibratedModel,
    Constant,
    Guess,
    PowerLaw,
    SameShare,
    Signal,
    calibrate,
    scoreboard,
    typical_miss,
)

SURVEYS = datasets.state_surveys()
COUNTS, PEOPLE = datasets.state_survey_counts(), datasets.state_survey_population()
ALSO = {
    "half": Guess(0.5),
    "constant": Constant(),
    "law": PowerLaw(),
    "deaths": Signal(SURVEYS["deaths"]),
    "age": Signal(SURVEYS["deaths"] / SURVEYS["state"].map(datasets.states()["fatality"])),
}

pytestmark = pytest.mark.filterwarnings("ignore::testcorr.ContradictionWarning")


@pytest.fixture(scope="module")
def board():
    with pytest.warns(DataWarning, match="North Dakota, September 2020; Vermont, January 2021:"):
        return scoreboard(COUNTS, PEOPLE, SURVEYS, leave_out="state", also=ALSO)


def test_each_state_from_the_other_fifty(board):
    expected = {
        "no_correction": 2.55,
        "half": 1.36,
        "model": 1.39,
        "constant": 1.24,
        "calibrated_model": 1.23,
        "anchored_ssi": 1.29,
        "law": 1.22,
        "deaths": 1.46,
        "age": 1.44,
    }
    assert board.errors["typical"].to_dict() == pytest.approx(expected, abs=0.005)


def test_the_fits_to_all_rows():
    def fitted(method, **options):
        return calibrate(method, COUNTS, PEOPLE, SURVEYS, **options)

    assert 1 / fitted(Constant()).at["share", "estimate"] == pytest.approx(2.54, abs=0.005)
    assert fitted(CalibratedModel()).at["rho", "estimate"] == pytest.approx(0.37, abs=0.005)
    law = fitted(PowerLaw(), resample="state", draws=400)
    assert 1 / law.at["anchor", "estimate"] == pytest.approx(2.0, abs=0.05)
    assert law.at["exponent", "estimate"] == pytest.approx(0.20, abs=0.005)
    assert law.loc["exponent", ["lower", "upper"]].tolist() == pytest.approx([0.1, 0.29], abs=0.015)


def test_the_spread_of_the_fitted_law(board):
    infections_over_estimate = board.table["law"] / board.table["survey"]
    low, high = infections_over_estimate.quantile([0.05, 0.95])
    assert [low, high] == pytest.approx([0.64, 1.48], abs=0.01)
    held = infections_over_estimate.between(low, high).groupby(SURVEYS["period"]).mean()
    assert held["September 2020"] == pytest.approx(0.73, abs=0.005)


def test_two_surveys_differ_more_than_the_best_method_errs(board):
    both = SURVEYS.dropna()
    assert typical_miss(both["donors"], both["antibodies"]) == pytest.approx(1.38, abs=0.005)
    law = board.table.loc[both.index, "law"]
    assert typical_miss(law, both["share_reported"]) == pytest.approx(1.24, abs=0.005)


@pytest.mark.parametrize("period", SURVEYS["period"].unique())
def test_deaths_lose_in_every_period(period):
    typical = scoreboard(COUNTS, PEOPLE, SURVEYS[SURVEYS["period"] == period], also=ALSO).errors
    assert typical.at["constant", "typical"] < typical.loc[["deaths", "age"], "typical"].min()


def test_deaths_win_in_new_yorks_first_wave():
    autumn = SURVEYS[SURVEYS["period"] == "September 2020"]
    row = scoreboard(COUNTS, PEOPLE, autumn, also=ALSO).table.loc["New York, September 2020"]
    estimate_over_survey = row["survey"] / row[["constant", "deaths"]]
    assert estimate_over_survey.tolist() == pytest.approx([0.31, 0.87], abs=0.005)


def test_the_same_share_everywhere_beats_deaths_in_february_2022():
    rows = SURVEYS[SURVEYS["period"] == "February 2022"]
    board = scoreboard(COUNTS, PEOPLE, rows, also=ALSO)
    # Without the counts: each state against the geometric mean of the others' antibodies.
    logs = np.log(rows["antibodies"])
    others = (logs.sum() - logs) / (len(logs) - 1)
    assert board.baseline == pytest.approx(np.exp((logs - others).abs().mean()), abs=1e-4)
    assert board.errors.at["constant", "typical"] < board.baseline
    assert board.baseline < board.errors.loc[["deaths", "age"], "typical"].min()


def test_a_baseline_within_periods_is_that_of_each_period_alone():
    board = scoreboard(COUNTS, PEOPLE, SURVEYS, leave_out="state", baseline=SameShare("period"))
    alone = {
        period: scoreboard(COUNTS, PEOPLE, rows).baseline
        for period, rows in SURVEYS.groupby("period")
    }
    assert board.baseline == pytest.approx(np.exp(np.log(SURVEYS["period"].map(alone)).mean()))
