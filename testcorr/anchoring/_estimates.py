"""From the levels to infections with a band, and where to doubt them."""

import numpy as np
import pandas as pd

from testcorr._core.checks import Array
from testcorr._core.doubts import (
    AssumptionWarning,
    ContradictionWarning,
    Gravity,
    MissingResultWarning,
    warn,
)
from testcorr._core.periods import name_rows
from testcorr._core.shares import name_share_of_positives
from testcorr.anchoring._levels import Levels
from testcorr.anchoring.band import LARGEST_CHANGE, NOISE, REACH, band_parts, stray_factor


def with_band(
    table: pd.DataFrame, identified: pd.Series, anchored: Levels, level: float
) -> pd.DataFrame:
    """The table that carry and from_surveys return."""
    estimate = table["positives"] / identified
    positives = 1 / np.maximum((anchored.sample_errors**2).sum(axis=1), 1e-300)
    parts = band_parts(anchored.weeks, anchored.tests, positives)
    # Chance alone moves a small count of cases by more than the trials' noise.
    empty = table["positives"] == 0
    parts["noise"] = np.maximum(NOISE, 1 / table["positives"].mask(empty) + 1 / anchored.cases)
    factor = stray_factor(sum(parts.values()), level).where(anchored.in_reach)
    warn_of_scale(table, identified, anchored)
    if empty.any():
        warn(
            MissingResultWarning(
                f"There is no band on {name_rows(table.index[empty])}: with no positives the "
                "estimate is 0, though infections may have been missed. Sum to longer periods."
            )
        )
    return pd.DataFrame(
        {
            "infections": estimate,
            "infections_lower": estimate / factor,
            "infections_upper": estimate * factor,
            "fraction_identified": identified.where(estimate.notna()),
        }
    )


def variance_of_total(infections: Array, cases: Array, anchored: Levels) -> float:
    """The variance of the logarithm of the periods' sum."""
    if infections[~anchored.in_reach].any():
        return np.nan
    shares = infections / infections.sum()
    carried = shares * (1 - anchored.surveyed)
    weeks = (carried @ np.sqrt(anchored.weeks)) ** 2
    tests = np.exp(carried @ np.abs(np.nan_to_num(np.log(anchored.tests))))
    parts = band_parts(weeks, tests)
    parts["sample"] = np.sum((shares @ anchored.sample_errors) ** 2)
    chance = np.sum(carried**2 / np.fmax(cases, 1)) + (carried @ anchored.cases**-0.5) ** 2
    parts["noise"] = max(NOISE, chance)
    return float(sum(parts.values()))


def warn_of_scale(table: pd.DataFrame, identified: pd.Series, anchored: Levels) -> None:
    """Warn where the scale is impossible, or is carried further than any trial carried it."""
    above = (identified > 1) & (table["positives"] > 0)
    if above.any() and not anchored.below_cases:
        warn(
            ContradictionWarning(
                f"There are more cases than estimated infections on {name_rows(table.index[above])}"
                f", by a factor of up to {identified[above].max():.2f}. Testing there is too far "
                "above its level during the survey, and the estimates are too low.",
                gravity=Gravity.SOME_ROWS,
            )
        )
    if (too_far := ~anchored.in_reach).any():
        warn(
            MissingResultWarning(
                f"There is no band on {name_rows(table.index[too_far], 2)}: no trial went more "
                f"than {REACH} weeks from its survey. Estimates so far out need another survey.",
                gravity=Gravity.LASTING,
            )
        )
    change = np.maximum(anchored.tests, 1 / anchored.tests)
    untried = change > max(LARGEST_CHANGE.values())
    if name_share_of_positives(table["positives"], untried) or untried[-1]:
        warn(
            AssumptionWarning(
                f"Testing on {name_rows(table.index[untried], 2)} differs from its level during "
                f"the survey by a factor of up to {change[untried].max():,.0f}, which no trial "
                "saw. Check that tests are counted alike throughout.",
                gravity=Gravity.SOME_ROWS,
            )
        )
