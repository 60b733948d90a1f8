"""How few infections can lie behind a series of reports, by the method of Brinks and Hoyer."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import cumulative_trapezoid

from testcorr._core import checks
from testcorr._core.results import Result
from testcorr.cdr._inputs import (
    daily,
    name_days,
    shared_days,
    smooth,
    warn_of_noise,
    warn_of_spline,
)


@dataclass(frozen=True, eq=False, repr=False)
class Bound(Result):
    """The smallest epidemic that can have produced the reports.

    Attributes
    ----------
    initial_infectious
        The fewest people who can have been infectious on the first day.
    binding_day
        The day that sets this floor, on which the ceiling is 100%.
    table
        For each day: the ``reported`` cases (smoothed, if asked), the floor under new
        ``infections``, and ``cdr``, the ceiling on the share detected.
    """

    initial_infectious: float
    binding_day: Any
    table: pd.DataFrame

    def __repr__(self) -> str:
        return (
            f"Bound(initial_infectious={self.initial_infectious:.1f}, "
            f"binding_day={name_days(pd.Index([self.binding_day]))})"
        )


def bound(
    cases: pd.Series,
    r_eff: pd.Series,
    *,
    removal_rate: float = 0.1,
    spline_df: int | None = None,
) -> Bound:
    r"""Scale the epidemic that :math:`\mathcal{R}(t)` describes until it just covers the reports.

    .. math::
        F(t) = \mathcal{R}(t) \, r \, I_0 \exp\Big(r \int_0^t (\mathcal{R} - 1) \, dt\Big)
        \ge \text{reported}(t)

    The integral is taken by the trapezoid rule. The floor is sound if :math:`\mathcal{R}` and
    :math:`r` are true, the cases are dated as :math:`\mathcal{R}` is, and the counts are large or
    smoothed. One day that is high by chance lifts the floor, so a warning says when noise may
    have set it.

    Parameters
    ----------
    cases, r_eff
        New cases and the effective reproduction number, indexed by date or by day number. They are
        used from the first to the last day on which both have a value. In between, a missing or
        negative count is left out with a warning, but ``r_eff`` is needed on every day.
    removal_rate
        The rate :math:`r` per day at which people stop being infectious.
    spline_df
        Smooth the cases first, by Poisson regression on a spline with this many degrees of freedom.

    Examples
    --------
    >>> bound(pd.Series([1000, 2000, 4000]), pd.Series([1.0, 1.0, 1.0]))
    Bound(initial_infectious=40000.0, binding_day=day 2)
    """
    rate = checks.single("removal_rate", checks.positive("removal_rate", removal_rate))
    checks.require(
        "removal_rate",
        rate,
        rate <= 1,
        f"is not a plausible rate per day. For {rate:g} infectious days, pass {1 / rate:.3g}.",
    )
    days, reported, r = shared_days(daily("cases", cases), daily("r_eff", r_eff))
    counted = reported
    if spline_df is not None:
        reported = smooth(counted, checks.whole("spline_df", spline_df, at_least=2))

    with np.errstate(over="ignore"):
        growth = np.exp(rate * cumulative_trapezoid(r - 1, initial=0))
    infections_per_initial = r * rate * growth
    if not np.all(np.isfinite(growth) & (growth > 0)):
        raise ValueError("r_eff implies more growth or decline than is possible: use fewer days.")
    needed = reported / infections_per_initial
    binding = int(np.nanargmax(needed))
    if spline_df is None:
        warn_of_noise(counted, days, binding)
    else:
        warn_of_spline(counted, reported, days, binding)
    table = pd.DataFrame(
        {
            "reported": reported,
            "infections": needed[binding] * infections_per_initial,
            "cdr": needed / needed[binding],
        },
        index=days,
    )
    return Bound(float(needed[binding]), days[binding], table)
