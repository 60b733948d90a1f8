"""The rival to immunity: a wave that turns because people change what they do."""

from contextlib import suppress

import numpy as np
from scipy import optimize, special

from testcorr._core.checks import Array
from testcorr.waves.wave import Wave


class _GoodEnoughError(Exception):
    """Ends a search early."""


def least_misfit(wave: Wave, x: Array, enough: float) -> float:
    """Fit again from ``x``, with one more change in beta, of any date, size and speed.

    The search stops at the first misfit that is ``enough``.
    """
    length, daily = wave.times[-1], np.nan_to_num(wave.positives) / wave.table["days"].to_numpy()
    peak = wave.times[wave.ends[daily.argmax()]]
    middles = wave.times + np.diff(wave.times, append=length) / 2
    misfits = []

    def misses(y: Array) -> Array:
        day, log_factor, log_days = y[-3:]
        done = special.expit((middles - day) / np.exp(log_days))
        found = wave.weeks @ wave.assuming(contacts=np.exp(log_factor * done)).residuals(y[:-3])
        misfits.append(float(found @ found))
        if misfits[-1] <= enough:
            raise _GoodEnoughError
        return found

    bounds = np.hstack([wave.limits(), [[0, -4, 0], [length, 2, np.log(length)]]])
    guesses = [
        np.clip([*x, peak - lead, np.log(factor), np.log(days)], *bounds)
        for lead, days in ((12, 3), (12, 14), (30, 7))
        for factor in (0.3, 0.45, 0.6, 0.8, 0.95)
    ]
    with suppress(_GoodEnoughError):
        first = min(guesses, key=lambda y: np.sum(misses(y) ** 2))
        steps = np.full(len(first), 1e-6)
        optimize.least_squares(
            misses,
            first,
            bounds=tuple(bounds),
            x_scale="jac",
            diff_step=steps,
            ftol=1e-2,
            max_nfev=25,
        )
    return min(misfits)
