"""Ways to predict the share of infections that were reported, and how each is fitted."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.doubts import PrecisionWarning, warn
from testcorr.countries._surveyed import Loss, Rows, Surveyed, groups
from testcorr.ssi.power_law import check_exponent

__all__ = [
    "CalibratedModel",
    "Constant",
    "Fitted",
    "Guess",
    "Loss",
    "Method",
    "PowerLaw",
    "Rows",
    "SameShare",
    "Signal",
    "Surveyed",
]

#: A prediction for every survey, and the values that were fitted.
Fitted: TypeAlias = tuple[Array, dict[str, float]]

_EXPONENTS = (-1.0, 2.0)


class Method(ABC):
    """Something that :func:`scoreboard` can score and :func:`calibrate` can fit."""

    @abstractmethod
    def fit(self, surveyed: Surveyed, used: Rows, loss: Loss) -> Fitted:
        """Predict every survey, having seen the results of those in ``used`` only."""


@dataclass(frozen=True)
class Guess(Method):
    """Always say this ``share``. Nothing is fitted."""

    share: float

    def fit(self, surveyed: Surveyed, used: Rows, loss: Loss) -> Fitted:
        share = checks.positive("share", checks.share("share", self.share))
        return np.full(len(surveyed.labels), checks.single("share", share)), {}


@dataclass(frozen=True)
class Constant(Method):
    """Say the same everywhere, whatever the testing. Fits that ``share``."""

    def fit(self, surveyed: Surveyed, used: Rows, loss: Loss) -> Fitted:
        share = surveyed.best_factor(np.ones(len(surveyed.labels)), used, loss)
        return np.full(len(surveyed.labels), share), {"share": share}


@dataclass(frozen=True)
class CalibratedModel(Method):
    r"""The model's :math:`K(\tau)`, period by period. Fits ``rho``."""

    def fit(self, surveyed: Surveyed, used: Rows, loss: Loss) -> Fitted:
        rho = surveyed.best_value(surveyed.model, (0, 1), used, loss)
        return surveyed.model(rho), {"rho": rho}


@dataclass(frozen=True)
class PowerLaw(Method):
    r""":math:`K = K_\text{ref} (\tau / 0.01)^b`, period by period. A total above 1 is cut to 1.

    Fits the ``anchor`` :math:`K_\text{ref}`, and the ``exponent`` :math:`b` unless it is given.
    """

    exponent: float | None = None

    def fit(self, surveyed: Surveyed, used: Rows, loss: Loss) -> Fitted:
        def anchored(b: float) -> tuple[Array, float]:
            law = surveyed.overall(lambda tau: (tau / 0.01) ** b)
            anchor = surveyed.best_factor(law, used, loss)
            return anchor * law, anchor

        if self.exponent is None:
            b = surveyed.best_value(lambda x: anchored(x)[0], _EXPONENTS, used, loss)
            _check_fitted_exponent(b, surveyed.mean_tau()[used])
        else:
            b = checks.single("exponent", check_exponent(self.exponent))
        predicted, anchor = anchored(b)
        fitted = {"exponent": b} if self.exponent is None else {}
        return np.minimum(predicted, 1), {"anchor": anchor, **fitted}


@dataclass(frozen=True, eq=False)
class Signal(Method):
    """Take infections to be proportional to ``values``, a Series by survey such as its deaths.

    Fits ``per_infection``, which for deaths is the infection fatality ratio. A prediction above 1
    is kept: the signal then implies fewer infections than cases.
    """

    values: "pd.Series[float]"

    def fit(self, surveyed: Surveyed, used: Rows, loss: Loss) -> Fitted:
        cases_per_unit = surveyed.cases / _by_survey(self.values, surveyed.labels)
        per_infection = surveyed.best_factor(cases_per_unit, used, loss)
        return per_infection * cases_per_unit, {"per_infection": per_infection}


@dataclass(frozen=True)
class SameShare(Method):
    """The baseline that uses no counts: every place has had the same share of its people infected.

    Fits that share, ``infected``. Cases only turn it into a share reported, and cancel from the
    miss. ``within`` names a column of the surveys, such as ``"period"``, and then each of its
    values has a share of its own.
    """

    within: str | None = None

    def fit(self, surveyed: Surveyed, used: Rows, loss: Loss) -> Fitted:
        cases_per_head = surveyed.cases / surveyed.people
        if self.within is None:
            infected = 1 / surveyed.best_factor(cases_per_head, used, loss)
            return cases_per_head / infected, {"infected": infected}
        predicted, fitted = np.empty(len(cases_per_head)), {}
        for rows in groups(surveyed.surveys, "within", self.within, fewest=1):
            name = surveyed.surveys.reset_index()[self.within].iloc[rows[0]]
            if not len(alike := used[np.isin(used, rows)]):
                raise ValueError(
                    f"No other survey has the {self.within} {name!r}, so none can give its share "
                    "infected: drop those surveys, or leave within out."
                )
            infected = 1 / surveyed.best_factor(cases_per_head, alike, loss)
            predicted[rows], fitted[f"infected, {name}"] = cases_per_head[rows] / infected, infected
        return predicted, fitted


def _check_fitted_exponent(exponent: float, tau: Array) -> None:
    if tau.max() < 1.1 * tau.min() or np.isclose(exponent, _EXPONENTS, atol=1e-3).any():
        seen = (
            "These surveys cannot settle the exponent, as they differ too little in testing or "
            "follow no power law."
        )
        warn(PrecisionWarning(seen, advice="Add surveys, or fix it, as in PowerLaw(0.55)."))


def _by_survey(values: "pd.Series[float]", labels: pd.Index) -> Array:
    if not isinstance(values, pd.Series) or values.index.has_duplicates:
        raise ValueError("A Signal needs a Series with one value for each survey's label.")
    aligned = checks.floats("signal", values.reindex(labels))
    if len(lacking := labels[~(np.isfinite(aligned) & (aligned > 0))]):
        raise ValueError(
            f"The signal is {values.get(lacking[0], 'absent')} for the survey {lacking[0]!r}, but "
            "must be a number above 0: supply one, or drop that survey."
        )
    return aligned
