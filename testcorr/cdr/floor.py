"""How few infections can lie behind a series of reports, by the method of Brinks and Hoyer."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.integrate import cumulative_trapezoid

from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.results import Result
from testcorr.cdr._inputs import (
    daily,
    name_days,
    rate_per_day,
    shared_days,
    smooth,
    warn_of_noise,
    warn_of_spline,
)


@np.errstate(over="ignore")
def _new_infections(r_eff: Array, removal_rate: float) -> Array:
    """Each day's new infections, for each person who was infectious on the first day."""
    infectious = np.exp(removal_rate * cumulative_trapezoid(r_eff - 1, initial=0))
    return r_eff * removal_rate * infectious


def _floor(reported: Array, infections_per_initial: Array) -> tuple[float, int]:
    """The fewest people infectious at first who cover every day's reports, and the binding day."""
    needed = reported / infections_per_initial
    return float(np.nanmax(needed)), int(np.nanargmax(needed))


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
    rate = rate_per_day(removal_rate)
    days, counted, r = shared_days(daily("cases", cases), daily("r_eff", r_eff))
    freedom = None if spline_df is None else checks.whole("spline_df", spline_df, at_least=2)
    reported = counted if freedom is None else smooth(counted, freedom)

    infections_per_initial = _new_infections(r, rate)
    if not np.all(np.isfinite(infections_per_initial) & (infections_per_initial > 0)):
        raise ValueError("r_eff implies more growth or decline than is possible: use fewer days.")
    initial, binding = _floor(reported, infections_per_initial)
    if freedom is None:
        warn_of_noise(counted, days, binding)
    else:
        warn_of_spline(counted, reported, days, binding, freedom)
    table = pd.DataFrame(
        {
            "reported": reported,
            "infections": initial * infections_per_initial,
            "cdr": reported / infections_per_initial / initial,
        },
        index=days,
    )
    return Bound(initial, days[binding], table)
