"""How far an estimate lies from a survey, as a factor."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from testcorr._core import checks
from testcorr._core.checks import Array, Values
from testcorr.countries._weights import weighted_median


def miss(estimate: ArrayLike, survey: ArrayLike) -> Values:
    """The larger of an estimate and a survey's result, over the smaller. 1 is perfect.

    Two Series are paired by their labels, and give a Series.

    Examples
    --------
    >>> miss([0.25, 0.5, 1.0], 0.5).tolist()
    [2.0, 1.0, 2.0]
    """
    labelled = [given for given in (estimate, survey) if isinstance(given, pd.Series)]
    if isinstance(estimate, pd.Series) and isinstance(survey, pd.Series):
        if len(unpaired := estimate.index.symmetric_difference(survey.index)):
            raise ValueError(
                f"Only one of estimate and survey has the label {unpaired[0]!r}: "
                "select the labels that they share."
            )
        survey = survey if survey.index.equals(estimate.index) else survey.reindex(estimate.index)
    ratio = checks.positive("estimate", estimate) / checks.positive("survey", survey)
    factor = np.maximum(ratio, 1 / ratio)
    return pd.Series(factor, labelled[0].index, name="miss") if labelled else checks.plain(factor)


def typical_miss(
    estimate: ArrayLike, survey: ArrayLike, *, weigh: ArrayLike | None = None
) -> float:
    """The geometric mean of the misses.

    ``weigh`` gives each pair's group, such as its country, and each group then weighs the same.

    Examples
    --------
    >>> round(typical_miss([0.5, 0.125], 0.5), 2)
    2.0
    >>> round(typical_miss([1, 1, 1, 9], 1, weigh=["Canada"] * 3 + ["Kenya"]), 2)
    3.0
    """
    logs = np.log(miss(estimate, survey))
    if np.size(logs) == 0:
        raise ValueError("estimate and survey are empty: pass at least one pair of values.")
    if weigh is not None:
        logs = _means_by_group(logs, weigh)
    return float(np.exp(np.mean(logs)))


def summarise(
    predictions: pd.DataFrame, survey: "pd.Series[float]", weights: Array | None = None
) -> pd.DataFrame:
    """A row of errors for each column of predictions."""
    weights = np.ones(len(survey)) if weights is None else weights
    # A model with rho = 0 and no tests predicts 0, which is an infinite miss and not bad input.
    logs = predictions.div(survey, axis="index").apply(np.log).abs()
    factors = {
        "typical": logs.apply(np.average, weights=weights),
        "median": logs.apply(lambda column: weighted_median(column.to_numpy(), weights)),
        "worst": logs.max(),
    }
    points = predictions.sub(survey, axis="index").abs().apply(np.average, weights=weights)
    return pd.DataFrame(factors).apply(np.exp).assign(points=points).rename_axis("method")


def _means_by_group(values: Values, groups: ArrayLike) -> "pd.Series[float]":
    if isinstance(values, pd.Series) and isinstance(groups, pd.Series):
        groups = groups.reindex(values.index)
    labels = np.ravel(groups)
    if len(labels) != np.size(values) or pd.isna(labels).any():
        raise ValueError("weigh must give a group, such as a country, for each of the estimates.")
    return pd.Series(np.ravel(values)).groupby(labels).mean()
