"""Solve differential equations, and fail loudly when the solver does."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import ODEintWarning, odeint

from testcorr._core.checks import Array


def solve(
    derivatives: Callable[..., Any],
    start: Array,
    times: Array,
    args: tuple[Any, ...] = (),
    *,
    smallest: float,
) -> Array:
    """The shares in each state at each time, one row for a time.

    Shares down to ``smallest`` keep six digits. With a fixed tolerance a tiny outbreak is lost.
    """
    tolerance = max(1e-6 * smallest, 1e-100)
    with warnings.catch_warnings():
        warnings.simplefilter("error", ODEintWarning)
        try:
            states = odeint(derivatives, start, times, args, rtol=1e-8, atol=tolerance, mxstep=9999)
        except ODEintWarning as failure:
            raise ValueError(
                f"The equations could not be solved ({failure}). Check that every rate is per "
                "person per day."
            ) from None
    return np.maximum(states, 0)
