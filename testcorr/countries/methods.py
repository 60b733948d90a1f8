"""Ways to predict the share of infections that were reported, and how each is fitted."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from scipy import optimize

from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.doubts import warn
from testcorr.countries._surveyed import Rows, Surveyed
from testcorr.ssi.power_law import check_exponent

Loss: TypeAlias = Literal["squared", "absolute"]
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
        share = _best_factor(surveyed.measured[used], loss)
        return np.full(len(surveyed.labels), share), {"share": share}


@dataclass(frozen=True)
class CalibratedModel(Method):
    r"""The model's :math:`K(\tau)`, period by period. Fits ``rho``."""

    def fit(self, surveyed: Surveyed, used: Rows, loss: Loss) -> Fitted:
        rho = _minimise(lambda x: (surveyed.measured / surveyed.model(x))[used], (0, 1), loss)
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
            anchor = _best_factor((surveyed.measured / law)[used], loss)
            return anchor * law, anchor

        if self.exponent is None:
            b = _minimise(lambda x: (surveyed.measured / anchored(x)[0])[used], _EXPONENTS, loss)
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
        per_infection = _best_factor((surveyed.measured / cases_per_unit)[used], loss)
        return per_infection * cases_per_unit, {"per_infection": per_infection}


def _best_factor(ratios: Array, loss: Loss) -> float:
    """The mean of the logarithms minimises their squared errors, and the median their absolute."""
    logs = np.log(ratios)
    return float(np.exp(np.mean(logs) if loss == "squared" else np.median(logs)))


def _minimise(ratios: Callable[[float], Array], bounds: tuple[float, float], loss: Loss) -> float:
    def total(x: float) -> float:
        return float(np.sum(np.abs(np.log(ratios(x))) ** (2 if loss == "squared" else 1)))

    return float(optimize.minimize_scalar(total, bounds=bounds, method="bounded").x)


def _check_fitted_exponent(exponent: float, tau: Array) -> None:
    if tau.max() < 1.1 * tau.min() or np.isclose(exponent, _EXPONENTS, atol=1e-3).any():
        warn(
            "These surveys cannot settle the exponent, as they differ too little in testing or "
            "follow no power law. Add surveys, or fix it, as in PowerLaw(0.55)."
        )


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
