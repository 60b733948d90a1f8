"""Fit the curve to surveys, so that the scoreboard can try it on those that it has not seen."""

from dataclasses import dataclass

import numpy as np

from testcorr._core.checks import Array
from testcorr.countries.methods import Fitted, Loss, Method, Rows, Surveyed
from testcorr.worldwide.curve import fraction_identified

_LOG_HALF = (np.log(1e-6), 0.0)


@dataclass(frozen=True)
class Curve(Method):
    r""":math:`K = \tau / (\tau + \tau_0)`, period by period, for the scoreboard of ``countries``.

    Fits :math:`\tau_0`, as ``half``. With ``guards=False`` there is neither the floor nor the cap
    of :func:`fraction_identified`.
    """

    guards: bool = True

    def fit(self, surveyed: Surveyed, used: Rows, loss: Loss) -> Fitted:
        def predict(half: float) -> Array:
            if not self.guards:
                return surveyed.overall(lambda tau: tau / (tau + half))
            return surveyed.overall(
                lambda tau: fraction_identified(tau, surveyed.params, half=half)
            )

        half = np.exp(surveyed.best_value(lambda x: predict(np.exp(x)), _LOG_HALF, used, loss))
        return predict(half), {"half": float(half)}
