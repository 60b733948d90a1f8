import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, Parameters, datasets, waves
from testcorr.countries import (
    CalibratedModel,
    Constant,
    Guess,
    PowerLaw,
    SameShare,
    Signal,
    calibrate,
    implied_rho,
    scoreboard,
)

COUNTS, PEOPLE, SURVEYS = datasets.survey_counts(), datasets.survey_population(), datasets.surveys()
CALIBRATED = ["calibrated_model", "anchored_ssi"]


def invented(shares, taus):
    """One week's counts behind each of some made-up surveys."""
    labels = list("ABCDEFGH"[: len(shares)])
    index = pd.MultiIndex.from_product([labels, pd.to_datetime(["2022-01-03"])])
    counts = pd.DataFrame({"positives": 100, "tests": np.multiply(taus, 7e6), "days": 7}, index)
    return counts, pd.Series(1e6, labels), pd.DataFrame({"share_reported": shares}, labels)


def test_the_model_at_its_defaults():
    # Computed independently of the library, from weeks where the shipped table has months.
    table = scoreboard(COUNTS, PEOPLE, SURVEYS).table
    assert table["survey"].tolist() == pytest.approx(
        [0.06, 0.55, 0.37, 0.89, 0.80, 0.65, 0.67], abs=0.006
    )
    assert table["model"].tolist() == pytest.approx(
        [0.50, 0.51, 0.54, 0.51, 0.61, 0.51, 0.60], abs=0.005
    )
    with_antigen = scoreboard(COUNTS, PEOPLE, SURVEYS, antigen_weight=1).table["model"]
    assert with_antigen[["Denmark 2021", "Denmark Omicron"]].tolist() == pytest.approx(
        [0.72, 0.66], abs=0.005
    )


def test_ssis_law_at_a_common_anchor():
    # Computed independently of the library, as K = 0.617 (tau / 0.031)^0.55 week by week.
    # The shipped months blur that by up to a point.
    expected = {
        "Hungary 2020": 0.04,
        "Germany 2020": 0.11,
        "Denmark 2020": 0.22,
        "Norway 2020": 0.13,
        "Germany to 2022": 0.14,
    }
    board = scoreboard(COUNTS, PEOPLE, SURVEYS)
    anchor = 0.617 * (0.01 / 0.031) ** 0.55
    law = board.table["anchored_ssi"] / board.calibration["anchor"] * anchor
    assert law[list(expected)].to_dict() == pytest.approx(expected, abs=0.01)
    assert board.table["anchored_ssi"].max() == 1


@pytest.mark.parametrize("label", SURVEYS.index)
def test_no_survey_helps_to_predict_itself(label):
    changed = SURVEYS.copy()
    changed.loc[label, "share_reported"] /= 2
    before, after = (scoreboard(COUNTS, PEOPLE, surveys) for surveys in (SURVEYS, changed))
    assert after.table.loc[label, CALIBRATED].equals(before.table.loc[label, CALIBRATED])
    assert (after.calibration < before.calibration).drop(label).all(axis=None)


def test_a_whole_country_can_be_withheld():
    changed = SURVEYS.copy()
    changed.loc["Germany to 2022", "share_reported"] = 0.1
    before, after = (
        scoreboard(COUNTS, PEOPLE, surveys, leave_out="country").calibration
        for surveys in (SURVEYS, changed)
    )
    assert list(before.index[before["rho"] == after["rho"]]) == ["Germany 2020", "Germany to 2022"]


def test_each_calibration_recovers_a_world_that_obeys_it():
    taus = np.array([0.001, 0.01, 0.04])
    model = scoreboard(*invented(1 - 0.8 / (1 + 3 * taus) ** 3, taus))
    assert model.calibration["rho"].tolist() == pytest.approx([0.2] * 3, abs=1e-4)
    assert model.errors.loc["calibrated_model", "worst"] == pytest.approx(1, abs=1e-3)
    law = scoreboard(*invented(0.3 * (taus / 0.01) ** 0.7, taus), exponent=0.7)
    assert law.calibration["anchor"].tolist() == pytest.approx([0.3] * 3)
    assert law.errors.loc["anchored_ssi", "worst"] == pytest.approx(1)


def test_errors_of_no_correction_by_pencil():
    errors = scoreboard(*invented([1, 0.5, 0.0625], [0.01] * 3)).errors.loc["no_correction"]
    assert errors.to_dict() == pytest.approx(
        {"typical": 32 ** (1 / 3), "median": 2, "worst": 16, "points": 1.4375 / 3}
    )


def test_one_loss_for_fitting_and_scoring():
    # Computed independently of this package.
    squared = scoreboard(COUNTS, PEOPLE, SURVEYS).errors["typical"]
    absolute = scoreboard(COUNTS, PEOPLE, SURVEYS, loss="absolute", also={"sixty": Guess(0.6)})
    assert squared.index.tolist() == ["no_correction", "model", *CALIBRATED]
    assert squared["calibrated_model"] == pytest.approx(2.13, abs=0.005)
    typical = absolute.errors["typical"][["model", "calibrated_model", "sixty"]]
    assert typical.tolist() == pytest.approx([1.71, 1.76, 1.71], abs=0.005)


def test_a_wild_survey_moves_the_squared_fit_and_not_the_absolute():
    # With no tests to speak of, K is rho. The geometric mean of 0.4, 0.4 and 0.05 is 0.2.
    world = invented([0.4, 0.4, 0.05], [1e-4] * 3)
    for method in Constant(), CalibratedModel():
        fits = [calibrate(method, *world, loss=loss).iat[0, 0] for loss in ("squared", "absolute")]
        assert fits == pytest.approx([0.2, 0.4], abs=0.001)


@pytest.mark.parametrize("loss", ["squared", "absolute"])
def test_further_methods_recover_a_world_that_obeys_them(loss):
    taus = np.array([0.001, 0.003, 0.01, 0.04])
    counts, people, surveys = invented(0.3 * (taus / 0.01) ** 0.7, taus)
    deaths = (0.008 * 100 / surveys["share_reported"])[::-1]
    also = {"law": PowerLaw(), "deaths": Signal(deaths)}
    board = scoreboard(counts, people, surveys, loss=loss, also=also)
    assert board.errors.loc[list(also), "worst"].tolist() == pytest.approx([1, 1], abs=1e-3)
    fitted = board.calibration[["law_anchor", "law_exponent", "deaths_per_infection"]]
    assert fitted.to_numpy() == pytest.approx(np.tile([0.3, 0.7, 0.008], (4, 1)), rel=1e-3)


def test_further_methods_do_not_see_the_survey_that_they_predict():
    signal = Signal(pd.Series(np.arange(1.0, 8), SURVEYS.index))
    also = {"constant": Constant(), "law": PowerLaw(), "signal": signal}
    changed = SURVEYS.copy()
    changed.loc["Denmark 2020", "share_reported"] /= 2
    before, after = (
        scoreboard(COUNTS, PEOPLE, surveys, leave_out="country", also=also).table[list(also)]
        for surveys in (SURVEYS, changed)
    )
    same = before == after
    assert same[SURVEYS["country"] == "Denmark"].all(axis=None)
    assert not same[SURVEYS["country"] != "Denmark"].any(axis=None)


def test_an_exponent_that_the_surveys_cannot_settle_brings_a_warning():
    with pytest.warns(DataWarning, match="cannot settle the exponent"):
        calibrate(PowerLaw(), *invented([0.2, 0.3, 0.4], [0.01] * 3))
    with pytest.warns(DataWarning, match="cannot settle the exponent"):
        calibrate(PowerLaw(), *invented([0.01, 0.1, 0.9], [0.01, 0.012, 0.014]))


def test_resampling_draws_a_group_whole():
    # Each country's geometric mean is 0.2, so only a draw that splits one can move the constant.
    counts, people, surveys = invented([0.1, 0.4, 0.05, 0.8], [0.01] * 4)
    surveys["country"] = ["X", "X", "Y", "Y"]
    whole, split = (
        calibrate(Constant(), counts, people, surveys, resample=unit).loc["share"]
        for unit in ("country", "survey")
    )
    assert whole.tolist() == pytest.approx([0.2] * 3)
    assert split["lower"] < 0.1 < 0.4 < split["upper"]


def test_a_survey_with_fewer_infections_than_cases_is_kept_with_a_warning():
    world = invented([1.25, 0.8, 0.5], [0.01] * 3)
    with pytest.warns(DataWarning, match="above 1 for A: there were more cases"):
        board = scoreboard(*world)
    assert board.errors.loc["no_correction", "median"] == pytest.approx(1.25)
    with pytest.warns(DataWarning, match="above 1 for A"):
        assert implied_rho(*world)["rho"].isna().tolist() == [True, False, False]


@pytest.mark.filterwarnings("ignore::testcorr.ScarceTestingWarning")
def test_the_implied_rho_reproduces_each_survey():
    implied = implied_rho(COUNTS, PEOPLE, SURVEYS)
    for label, rho in implied["rho"].items():
        counts = COUNTS.loc[label]
        infections = waves.correct(counts, PEOPLE[label], Parameters(rho=rho))["infections"]
        share = counts["positives"].sum() / infections.sum()
        assert share == pytest.approx(SURVEYS.loc[label, "share_reported"])
    assert implied.loc["Norway 2020", "high"] == 1
    assert implied["low"].isna().equals(SURVEYS["low"].isna())


def test_the_limits_of_the_implied_rho_have_both_names_and_follow_the_level():
    # With no tests to speak of, K is rho. Half of 1.96 standard errors is a level of 67.3%.
    counts, people, surveys = invented([0.4, 0.4], [1e-4 / 7] * 2)
    for limits in {"low": 0.1, "high": 0.9}, {"lower": 0.1, "upper": 0.9}:
        table = implied_rho(counts, people, surveys.assign(**limits), level=0.6729)
        ends = table.loc["A", ["low", "lower", "high", "upper"]].tolist()
        assert ends == pytest.approx([0.2, 0.2, 0.6, 0.6], abs=2e-4)
    assert SURVEYS["upper"].equals(SURVEYS["high"])


def test_the_level_sets_the_width_of_a_calibration():
    # Two surveys are drawn as both low, one of each or both high, with chances 1/4, 1/2 and 1/4.
    world = invented([0.1, 0.4], [0.01] * 2)
    for level, ends in {0.95: [0.1, 0.4], 0.3: [0.2, 0.2]}.items():
        fitted = calibrate(Constant(), *world, resample="survey", level=level)
        assert fitted.loc["share", ["lower", "upper"]].tolist() == pytest.approx(ends)


@pytest.mark.parametrize("loss", ["squared", "absolute"])
def test_repeating_a_countrys_survey_changes_nothing_if_countries_weigh_the_same(loss):
    shares, taus = [0.1, 0.3, 0.35, 0.8], [0.001, 0.01, 0.003, 0.02]
    counts, people, surveys = invented([*shares, 0.8, 0.8], [*taus, 0.02, 0.02])
    surveys["country"] = list("WXYZZZ")
    options = {"leave_out": "country", "loss": loss, "also": {"constant": Constant()}}
    once = scoreboard(counts, people, surveys[:4], **options)
    thrice = scoreboard(counts, people, surveys, weigh="country", **options)
    assert thrice.errors.to_numpy() == pytest.approx(once.errors.to_numpy(), rel=1e-3)
    assert thrice.baseline == pytest.approx(once.baseline)
    assert scoreboard(counts, people, surveys, **options).baseline != pytest.approx(once.baseline)


def test_the_baseline_owes_nothing_to_the_counts():
    counts, people, surveys = invented([0.1, 0.2, 0.4], [0.01] * 3)
    # The same infections, with other cases and tests.
    more = counts.assign(positives=[300, 200, 100], tests=[1e3, 1e4, 1e5])
    for board in (
        scoreboard(counts, people, surveys),
        scoreboard(more, people, surveys.mul([3, 2, 1], axis="index")),
    ):
        assert board.baseline == pytest.approx(2)  # the misses are 2^1.5, 1 and 2^1.5
        assert repr(board).endswith("with no counts 2.00)")


def test_an_implied_rho_that_does_not_exist_is_missing():
    # At tau = 0.1, testing alone finds 1 - 1/1.3^3 = 54.5%.
    with pytest.warns(DataWarning, match="cannot give the share reported for A:"):
        rho = implied_rho(*invented([0.54, 0.55, 0.7724169322], [0.1] * 3))["rho"]
    assert rho.tolist() == pytest.approx([np.nan, 1 - 0.45 * 1.3**3, 0.5], nan_ok=True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"surveys": SURVEYS.assign(share_reported=55)}, "pass share_reported=0.55"),
        ({"surveys": SURVEYS.assign(share_reported=0)}, "above 0"),
        ({"surveys": SURVEYS[:1]}, "nothing to calibrate on"),
        ({"surveys": pd.concat([SURVEYS, SURVEYS])}, "one row for each label"),
        ({"surveys": SURVEYS.rename({"Norway 2020": "Norge"})}, "survey 'Norge'"),
        ({"surveys": SURVEYS.drop(columns="country"), "leave_out": "country"}, "column named"),
        ({"leave_out": "nothing"}, "choose 'survey' or 'country'"),
        ({"weigh": "continent"}, "weigh = 'continent' needs a column"),
        ({"baseline": SameShare("country")}, "No other survey has the country 'Hungary'"),
        ({"exponent": 55}, "too large"),
        ({"loss": "huber"}, "choose 'squared' or 'absolute'"),
        ({"also": {"sixty": 0.6}}, "0.6 is not a method"),
        ({"also": {"sixty": Guess(60)}}, "pass share=0.6"),
        ({"also": {"model": Constant()}}, "'model' in also is taken"),
        ({"also": {"deaths": Signal([1, 2])}}, "needs a Series"),
        ({"also": {"deaths": Signal(PEOPLE[1:])}}, "absent for the survey 'Hungary 2020'"),
        ({"also": {"deaths": Signal(0 * PEOPLE)}}, "must be a number above 0"),
        ({"surveys": SURVEYS.assign(country=None), "leave_out": "country"}, "has no country"),
    ],
)
def test_bad_input_is_explained(options, message):
    with pytest.raises(ValueError, match=message):
        scoreboard(**{"counts": COUNTS, "population": PEOPLE, "surveys": SURVEYS, **options})
