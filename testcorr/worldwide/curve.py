"""The fraction of infections identified, as one curve from the scarcest testing to mass testing."""

import numpy as np
from numpy.typing import ArrayLike

from testcorr import final_size
from testcorr._core import checks
from testcorr._core.checks import Values
from testcorr.parameters import Parameters

#: Tests per person per day at which the curve finds half of all infections. It is rounded from
#: the fit to 519 survey results, in which each of 43 countries weighs the same.
HALF = 0.004
#: The least fraction identified, so that a case never stands for more than 1,000 infections.
FLOOR = 0.001


def fraction_identified(
    tau: ArrayLike, params: Parameters = Parameters(), *, half: float = HALF
) -> Values:
    r"""The share of COVID-19 infections that a place finds, at :math:`\tau` tests a person a day.

    .. math:: K = \min(K_\text{model},\ \max(\tau / (\tau + \tau_0),\ 0.001))

    Under mass testing the bare curve is too hopeful, so the model of
    :func:`testcorr.final_size.fraction_identified` caps it. With a handful of tests it would make
    any number of infections out of a few cases, so it has a floor.

    Parameters
    ----------
    tau
        A number or an array.
    params
        The disease, for the model's cap. Its own ``tau`` and ``beta`` play no part.
    half
        :math:`\tau_0`.

    Examples
    --------
    >>> fraction_identified([0, 0.0001, 0.004, 0.031]).round(3).tolist()
    [0.001, 0.024, 0.5, 0.617]
    """
    tau, half = (
        checks.non_negative("tau", tau),
        checks.single("half", checks.positive("half", half)),
    )
    curve = tau / (tau + half)
    model = final_size.fraction_identified(params.replace(tau=tau))
    return checks.plain(np.minimum(model, np.maximum(curve, FLOOR)))
