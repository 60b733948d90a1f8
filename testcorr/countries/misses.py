"""How far an estimate lies from a survey, as a factor."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from testcorr._core import checks
from testcorr._core.checks import Values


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


def typical_miss(estimate: ArrayLike, survey: ArrayLike) -> float:
    """The geometric mean of the misses.

    Examples
    --------
    >>> round(typical_miss([0.5, 0.125], 0.5), 2)
    2.0
    """
    misses = np.asarray(miss(estimate, survey))
    if misses.size == 0:
        raise ValueError("estimate and survey are empty: pass at least one pair of values.")
    return float(np.exp(np.log(misses).mean()))


def summarise(predictions: pd.DataFrame, survey: "pd.Series[float]") -> pd.DataFrame:
    """A row of errors for each column of predictions."""
    # A model with rho = 0 and no tests predicts 0, which is an infinite miss and not bad input.
    logs = predictions.div(survey, axis="index").apply(np.log).abs()
    factors = {"typical": logs.mean(), "median": logs.median(), "worst": logs.max()}
    points = predictions.sub(survey, axis="index").abs().mean()
    return pd.DataFrame(factors).apply(np.exp).assign(points=points).rename_axis("method")
