"""Fit a wave, and say when the counts break what the fit assumes."""

import numpy as np

from testcorr._core.checks import Array
from testcorr._core.doubts import warn
from testcorr.waves._wave import Wave
from testcorr.waves.correction import warn_if_scarce

# With Poisson counts, two more unknowns lower the loss by more than this once in 400 times.
_CHANCE_FALL = 3


def best_unknowns(wave: Wave) -> tuple[Array, bool]:
    """Search for the best unknowns, and warn if they are not to be trusted."""
    wave.require_enough_periods()
    warn_if_scarce(wave.table, wave.params.rho)
    x, converged = wave.search()
    if not converged:
        warn(
            "The fit found no minimum at plausible values, so do not rely on it. The model "
            "describes one wave: try a shorter period, other breaks or another rho, or "
            "immune='fit' and under_way=True if the counts start mid-epidemic."
        )
    elif wave.immune == "fit" and not _has_a_peak(wave, x):
        warn(
            "The counts do not show both the rise and the fall of a wave, so they can hardly tell "
            "immunity from beta. Use a longer series, or pass the share immune from a survey."
        )
    elif not (wave.immune == "fit" and wave.under_way):
        _warn_if_the_start_matters(wave, x)
    return x, converged


def _has_a_peak(wave: Wave, x: Array) -> bool:
    daily = wave.per_period(wave.running_totals(x)[1]) / wave.table["days"].to_numpy()
    return bool(max(daily[0], daily[-1]) < 0.95 * daily.max())


def _warn_if_the_start_matters(wave: Wave, x: Array) -> None:
    """Fit again with nothing assumed of the start, and see whether the answer changes."""
    free = wave.assuming(immune="fit", under_way=True)
    start = np.append(x[: wave.segments + 1], 1 - wave.immune_share(x))
    y, _ = free.search(start, ftol=1e-2, max_nfev=8)
    before, after = (np.sum((wave.weeks @ w.residuals(z)) ** 2) for w, z in ((wave, x), (free, y)))
    # Immunity can also soak up chance swings, so an early start needs the stronger evidence.
    late = np.exp(y[wave.segments]) > 0.01
    better = before - after > max(0 if late else before / 2, _CHANCE_FALL)
    if better and abs(y[0] / x[0] - 1) > 0.01:
        warn(
            "The counts seem to start mid-epidemic, or with people already immune, so "
            f"beta = {x[0]:.3f} may be wrong. Allowing for that fits better, and gives about "
            f"{y[0]:.2f} with {free.immune_share(y):.0%} immune. Pass immune='fit' and "
            "under_way=True."
        )
