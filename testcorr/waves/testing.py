"""Each period's testing rate, and what to say when it is too low for the model."""

import numpy as np
import pandas as pd

from testcorr import parameters
from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.doubts import (
    AssumptionWarning,
    DataError,
    Gravity,
    Remedy,
    ScarceTestingWarning,
    warn,
)
from testcorr._core.shares import name_share_of_positives
from testcorr.counts import Population, by_row, check_with_population, has_places, leave_out
from testcorr.parameters import Parameters

#: Tests per person per day below which voluntary tests add almost nothing to K.
SCARCE = 0.002


def observed_testing(
    counts: pd.DataFrame,
    population: Population,
    per: str = "head",
    already_positive: Population = 0,
    antigen_weight: float = 0.0,
) -> tuple[pd.DataFrame, Array]:
    """The checked table with a column ``tau``, and each row's population."""
    checks.one_of("per", per, "head", "not_yet_positive")
    weight = checks.single("antigen_weight", checks.share("antigen_weight", antigen_weight))
    table, people = check_with_population(counts, population)
    tests = table["tests"].to_numpy(copy=True)
    if weight > 0:
        tests = tests + weight * _antigen_tests(table)

    pool, earlier = people, by_row(table, "already_positive", already_positive)
    if per == "not_yet_positive":
        checks.require(
            "already_positive",
            earlier,
            (earlier == 0) | ((earlier >= 1) & (earlier < people)),
            "must be a number of people below the population. Multiply a share by the population.",
        )
        positives = table["positives"].fillna(0)
        so_far = (
            positives.groupby(level="place").cumsum() if has_places(table) else positives.cumsum()
        )
        pool = people - earlier - (so_far - positives).to_numpy()
    elif earlier.any():
        raise DataError(
            "Those who had already tested positive have no effect on tests per head.",
            Remedy("divide the tests by those not yet positive", {"per": "not_yet_positive"}),
        )

    too_many = tests / table["days"].to_numpy() > np.where(pool > 0, pool, -1)
    fault = "there are more tests a day than people left to test"
    leave_out(table, {fault: too_many}, "Check the population.")
    table["tau"] = tests / table["days"] / np.where(too_many, np.nan, pool)
    return table, people


def check_disease(params: Parameters) -> Parameters:
    """One set of parameters, whose testing rate is about to be replaced by the observed one."""
    if parameters.check_single(params).tau != 0:
        seen = f"The testing rate {params.tau:g} is not used: each period's comes from its tests."
        warn(AssumptionWarning(seen, gravity=Gravity.REMARK))
    return params


def warn_if_scarce(table: pd.DataFrame, rho: float) -> None:
    """Warn where so little is tested that K is only the rho assumed."""
    if held := name_share_of_positives(table["positives"], (table["tau"] < SCARCE).to_numpy()):
        answer = f"is only the {1 / rho:.3g} infections a case" if rho else "rests on the rates"
        warn(
            ScarceTestingWarning(
                f"Testing is scarce: periods with fewer than {1000 * SCARCE:g} tests a day for "
                f"every 1,000 people hold {held}. There the answer {answer} that were assumed, "
                "and surveys have often found many times as many infections.",
                advice="For COVID-19, use worldwide.correct. If you have a survey, use "
                "anchoring.from_surveys.",
            )
        )


def _antigen_tests(table: pd.DataFrame) -> Array:
    if "antigen_tests" not in table:
        raise DataError(
            "Antigen tests were given a weight, but the table has no column named antigen_tests.",
            Remedy("leave antigen tests out", {"antigen_weight": 0}),
        )
    antigen = table["antigen_tests"].to_numpy()
    usable = np.isfinite(antigen) & (antigen >= 0)
    advice = "Keep the dates that have it, or give antigen tests no weight."
    leave_out(table, {"the count of antigen tests is missing or negative": ~usable}, advice)
    return np.where(usable, antigen, np.nan)
