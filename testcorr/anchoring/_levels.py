"""Each survey's level, the logarithm of its scale, and the mix of them that each period gets."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from testcorr._core.checks import Array
from testcorr._core.periods import day_numbers
from testcorr.anchoring._anchors import Anchor, Periods, anchors
from testcorr.anchoring._inputs import Survey
from testcorr.anchoring.band import REACH


@dataclass(frozen=True)
class Levels:
    """What the surveys say of each period of a table."""

    #: Infections for each unit of the signal.
    scale: Array
    #: The share of the period's days that a survey covers.
    surveyed: Array
    #: The weeks for which the scale has been free to drift.
    weeks: Array
    #: Tests a day, as a multiple of those during the surveys that set the scale.
    tests: Array
    #: The cases during those surveys.
    cases: Array
    #: A column for each survey: how far one standard error of its sample moves the level.
    sample_errors: Array
    in_reach: NDArray[np.bool_]
    #: Whether a survey found fewer infections than there were cases.
    below_cases: bool


def levels(table: pd.DataFrame, signal: pd.Series, surveys: list[Survey]) -> Levels:
    """A survey's level holds on its own days. Elsewhere it sits at their middle."""
    starts = day_numbers(table.index)
    rows = Periods(starts, starts + table["days"].to_numpy(), table, signal.to_numpy())
    found = anchors(rows, surveys)
    spans = sorted((span, i) for i, anchor in enumerate(found) for span in anchor.spans)
    owners: list[Anchor] = [found[i] for _, i in spans]
    firsts, lasts = np.array([span for span, _ in spans]).T
    middles, centres = (firsts + lasts) / 2, (rows.starts + rows.ends) / 2

    own = np.column_stack([rows.shares([span]) for span, _ in spans])
    rest = (1 - own.sum(axis=1)).clip(0)
    between = np.column_stack([np.interp(centres, middles, one) for one in np.eye(len(spans))])
    mix = own + rest[:, None] * between

    level = np.log([anchor.scale for anchor in owners])
    away = np.abs(centres[:, None] - middles) / 7
    # Weighting the distances to two middles by 1 - u and u gives twice t(L - t)/L.
    drift = (between * away).sum(axis=1) / np.where(between.max(axis=1) < 1, 2, 1)
    # A long survey fixes only the mean of its levels, from which even the middle one strays.
    drift_inside = np.maximum(away, (lasts - firsts) / 7 / 12)
    usual_tests = np.exp(mix @ np.log([anchor.tests for anchor in owners]))
    gap = np.maximum(rows.starts[:, None] - lasts, firsts - rows.ends[:, None]).min(axis=1)
    return Levels(
        scale=own @ np.exp(level) + rest * np.exp(between @ level),
        surveyed=1 - rest,
        weeks=(own * drift_inside).sum(axis=1) + rest * drift,
        tests=(table["tests"] / table["days"]).to_numpy() / usual_tests,
        cases=1 / (mix**2 @ [1 / anchor.cases for anchor in owners]),
        sample_errors=mix @ np.array([anchor.errors for anchor in owners]),
        in_reach=gap < 7 * REACH,
        below_cases=any(anchor.infections < anchor.cases for anchor in found),
    )
