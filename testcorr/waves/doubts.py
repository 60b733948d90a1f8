"""Say when the counts break what a fit assumes."""

import numpy as np

from testcorr._core.checks import Array
from testcorr._core.doubts import AssumptionWarning, PrecisionWarning, Remedy, warn
from testcorr.waves.testing import warn_if_scarce
from testcorr.waves.wave import Wave

# With Poisson counts, two more unknowns lower the loss by more than this once in 400 times.
_CHANCE_FALL = 3
_FREE_START = Remedy("assume nothing of the start", {"immune": "fit", "under_way": True})


def warn_if_doubtful(wave: Wave, x: Array, converged: bool) -> None:
    """Warn if the best unknowns are not to be trusted."""
    warn_if_scarce(wave.table, wave.params.rho)
    free = wave.immune == "fit" and wave.under_way
    if not converged:
        warn(
            AssumptionWarning(
                "The fit found no minimum at plausible values, so do not rely on it. The model "
                "describes one wave.",
                *[_FREE_START] * (not free),
                advice="Try a shorter period, other breaks or another rho.",
            )
        )
    elif wave.immune == "fit" and not _has_a_peak(wave, x):
        warn(
            PrecisionWarning(
                "The counts do not show both the rise and the fall of a wave, so they can hardly "
                "tell immunity from a low rate of transmission.",
                advice="Use a longer series, or pass a survey's share as immune.",
            )
        )
    elif not free:
        _warn_if_the_start_matters(wave, x)


def _has_a_peak(wave: Wave, x: Array) -> bool:
    daily = wave.fitted(x) / wave.table["days"].to_numpy()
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
            AssumptionWarning(
                "The counts seem to start mid-epidemic, or with people already immune, so the "
                f"transmission rate of {x[0]:.3f} may be wrong. Allowing for that fits better, and "
                f"gives about {y[0]:.2f} with {free.immune_share(y):.0%} immune.",
                _FREE_START,
            )
        )
