"""Set each survey against the counts of its own days, and settle the days that surveys share."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from testcorr._core.checks import Array
from testcorr._core.doubts import (
    AssumptionWarning,
    ContradictionWarning,
    DataError,
    GapWarning,
    Gravity,
    warn,
)
from testcorr._core.periods import name_rows
from testcorr.anchoring._inputs import Survey

#: The number of a first day, and of the day after the last.
Span = tuple[int, int]


@dataclass(frozen=True)
class Periods:
    """A table's rows, each from its first day up to the day after its last."""

    starts: NDArray[np.int64]
    ends: NDArray[np.int64]
    table: pd.DataFrame
    signal: Array

    def shares(self, spans: Iterable[Span]) -> Array:
        """The share of each row's days that lie in the spans."""
        days = np.zeros(len(self.starts))
        for first, last in spans:
            days += (np.minimum(self.ends, last) - np.maximum(self.starts, first)).clip(0)
        return days / (self.ends - self.starts)

    def sum(self, column: str, spans: Iterable[Span]) -> float:
        """A column's sum over the spans, in the rows that have counts."""
        values = self.signal if column == "signal" else self.table[column].to_numpy()
        return float(self.shares(spans) @ np.where(np.isnan(self.signal), 0, values))


@dataclass(frozen=True)
class Anchor:
    """The scale that a survey gives to the days left to it."""

    survey: Survey
    spans: list[Span]
    infections: float
    cases: float
    scale: float
    #: Mean tests a day.
    tests: float
    #: How far one standard error of each survey's sample moves the scale's logarithm.
    errors: Array


def anchors(rows: Periods, surveys: list[Survey]) -> list[Anchor]:
    """The shortest surveys come first, so that a longer one can take off what they found."""
    surveys = _pooled(_with_counts(rows, surveys))
    found: list[Anchor] = []
    for survey, own_error in zip(surveys, np.diag([s.error for s in surveys]), strict=True):
        inner = [a for a in found if a.survey.lies_within(survey)]
        taken = [a.scale * rows.sum("signal", a.spans) for a in inner]
        days = _without([survey.span], inner)
        spans = _without(days, found)
        infections, cases = survey.infections - sum(taken), rows.sum("positives", days)
        if spans != days or not days:
            _warn_of_overlap(survey, bool(spans))
        if not spans:
            continue
        if inner and not infections > cases > 0:
            _warn_of_nothing_left(survey, sum(taken), cases)
            continue
        if infections < cases:
            _warn_of_too_few(survey, cases)
        errors = survey.infections * own_error
        errors -= sum(part * a.errors for part, a in zip(taken, inner, strict=True))
        scale = infections / rows.sum("signal", days)
        tests = rows.sum("tests", days) / rows.sum("days", days)
        found.append(Anchor(survey, spans, infections, cases, scale, tests, errors / infections))
    return found


def _without(spans: list[Span], others: list[Anchor]) -> list[Span]:
    for first, last in (span for other in others for span in other.spans):
        pieces = [piece for a, b in spans for piece in ((a, min(b, first)), (max(a, last), b))]
        spans = [(a, b) for a, b in pieces if a < b]
    return spans


def _pooled(surveys: list[Survey]) -> list[Survey]:
    """Shortest first, with the surveys of the same days as one, weighted by their positives."""
    pooled = []
    ordered = sorted(surveys, key=lambda survey: (survey.end - survey.start, survey.start))
    for (start, end), group in groupby(ordered, key=lambda survey: (survey.start, survey.end)):
        infections, positives = np.array([(s.infections, s.positives) for s in group]).T
        mean = np.average(infections, weights=positives if np.isfinite(positives).all() else None)
        pooled.append(Survey(start, end, float(mean), positives.sum()))
        if infections.max() > 2 * infections.min():
            warn(
                ContradictionWarning(
                    f"The surveys {pooled[-1]} disagree, with {infections.min():,.0f} and "
                    f"{infections.max():,.0f} infections. Their mean is used, and the band takes "
                    "no notice of the disagreement."
                )
            )
    return pooled


def _with_counts(rows: Periods, surveys: list[Survey]) -> list[Survey]:
    """The surveys in whose days the table has positives."""
    usable = [survey for survey in surveys if rows.sum("positives", [survey.span])]
    for survey in surveys:
        if survey not in usable:
            seen = (
                f"There are no positives {survey}, so no scale can turn them into the survey's "
                f"infections. The table runs from {name_rows(rows.table.index[:1])} to "
                f"{name_rows(rows.table.index[-1:])}."
            )
            if not usable:
                raise DataError(f"{seen} Use a survey of a time that had cases.")
            warn(AssumptionWarning(f"{seen} That survey is left out."))
        elif lacking := round(survey.days - rows.sum("days", [survey.span])):
            warn(
                GapWarning(
                    f"The table has no counts for {lacking} of the survey's days {survey}. Any "
                    "infections in them are given to the other days, which makes the estimates "
                    "too high. Give the dates and infections of the part that has counts.",
                    gravity=Gravity.LASTING,
                )
            )
    return usable


def _warn_of_overlap(survey: Survey, has_days_left: bool) -> None:
    outcome = "It sets the level of its other days only" if has_days_left else "It is left out"
    warn(
        AssumptionWarning(
            f"The survey {survey} shares {'some' if has_days_left else 'all'} of its days with "
            f"shorter or earlier surveys. {outcome}.",
            gravity=Gravity.REMARK,
        )
    )


def _warn_of_nothing_left(survey: Survey, taken: float, cases: float) -> None:
    warn(
        ContradictionWarning(
            f"The survey {survey} is left out. It found {survey.infections:,.0f} infections, but "
            f"the surveys within its dates found {taken:,.0f}, and its other days had {cases:,.0f} "
            "cases, so no scale fits those days. Chance can do this, and so can fading antibodies."
        )
    )


def _warn_of_too_few(survey: Survey, cases: float) -> None:
    warn(
        ContradictionWarning(
            f"The survey's {survey.infections:,.0f} infections are fewer than the {cases:,.0f} "
            f"cases {survey}. Check that it counts new infections, in the same people and over "
            "all those days, and not the people positive on one day."
        )
    )
