"""Say when the counts break what a fit assumes."""

import numpy as np

from testcorr._core.checks import Array
from testcorr._core.doubts import AssumptionWarning, DataWarning, PrecisionWarning, Remedy, warn
from testcorr.waves.behaviour import least_misfit
from testcorr.waves.testing import warn_if_scarce
from testcorr.waves.wave import Wave

# With Poisson counts, two more unknowns lower the loss by more than this once in 400 times.
_CHANCE_FALL = 3
_FREE_START = Remedy("assume nothing of the start", {"immune": "fit", "under_way": True})
_NAME_THE_DATES = "Pass the dates on which rules or behaviour changed as breaks."


def warn_if_doubtful(wave: Wave, x: Array, converged: bool) -> None:
    """Name the first reason found, if any, not to trust the best unknowns."""
    warn_if_scarce(wave.table, wave.params.rho)
    doubt = (
        _no_minimum(wave, converged)
        or _half_a_wave(wave, x)
        or _behaviour_as_immunity(wave, x)
        or _wrong_start(wave, x)
        or poor_fit(wave, x)
    )
    if doubt:
        warn(doubt)


def poor_fit(wave: Wave, x: Array) -> DataWarning | None:
    """The doubt if, beyond chance, a fit misses a quarter of the counts or a third of the peak."""
    days = wave.table["days"].to_numpy()
    pooled = (wave.weeks > 0).astype(float)
    fitted, seen, days = (pooled @ v[wave.usable] for v in (wave.fitted(x), wave.positives, days))
    missed = np.abs(fitted - seen).sum() / seen.sum()
    height = (fitted / days).max() / (seen / days).max()
    chance = np.sum((np.sqrt(fitted) - np.sqrt(seen)) ** 2) < len(seen)  # four times Poisson's
    if (
        chance
        or len(seen) == wave.usable.sum() == days.sum()
        or (missed < 1 / 4 and height > 2 / 3)
    ):
        return None
    return AssumptionWarning(
        f"The best fit is a poor one: its peak is {height:.0%} of the reported peak, and its "
        f"misses add up to {missed:.0%} of the positives. Transmission probably changed, or there "
        "was more than one wave, so do not rely on the fitted values.",
        advice=_NAME_THE_DATES,
    )


def _no_minimum(wave: Wave, converged: bool) -> DataWarning | None:
    if converged:
        return None
    return AssumptionWarning(
        "The fit found no minimum at plausible values, so do not rely on it. The model describes "
        "one wave.",
        *[_FREE_START] * (not (wave.immune == "fit" and wave.under_way)),
        advice="Try a shorter period, other breaks or another rho.",
    )


def _half_a_wave(wave: Wave, x: Array) -> DataWarning | None:
    if wave.immune != "fit":
        return None
    daily = wave.fitted(x) / wave.table["days"].to_numpy()
    if max(daily[0], daily[-1]) < 0.95 * daily.max():
        return None
    return PrecisionWarning(
        "The counts do not show both the rise and the fall of a wave, so they can hardly tell "
        "immunity from a low rate of transmission.",
        advice="Use a longer series, or pass a survey's share as immune.",
    )


def _behaviour_as_immunity(wave: Wave, x: Array) -> DataWarning | None:
    """The doubt if most people must be immune, or a fall in transmission fits far better."""
    immune = wave.immune_share(x)
    if wave.immune != "fit" or immune < 0.15:
        return None
    if immune <= 0.5:
        # The same early growth, among people of whom none is immune.
        start = np.append(x[: wave.segments] * (1 - immune), x[wave.segments])
        better = wave.misfit(x) / 2 - _CHANCE_FALL
        if better < 0 or least_misfit(wave.assuming(immune=0.0), start, better) > better:
            return None
    return AssumptionWarning(
        f"By the fit, the wave infected {wave.running_totals(x)[0][-1]:.0%} of people. To explain "
        f"its end by immunity takes {immune:.0%} immune at the start. But a lockdown, or any "
        "change of behaviour, ends a wave in the same way, and the counts cannot rule that out.",
        advice=f"{_NAME_THE_DATES} Take immune from a survey.",
    )


def _wrong_start(wave: Wave, x: Array) -> DataWarning | None:
    """Fit again with nothing assumed of the start, and see whether the answer changes."""
    if wave.immune == "fit" and wave.under_way:
        return None
    free = wave.assuming(immune="fit", under_way=True)
    start = np.append(x[: wave.segments + 1], 1 - wave.immune_share(x))
    y, _ = free.search(start, ftol=1e-2, max_nfev=8)
    before, after = wave.misfit(x), free.misfit(y)
    # Immunity can also soak up chance swings, so an early start needs the stronger evidence.
    late = np.exp(y[wave.segments]) > 0.01
    if (
        before - after <= max(0 if late else before / 2, _CHANCE_FALL)
        or abs(y[0] / x[0] - 1) <= 0.01
    ):
        return None
    if free.immune_share(y) > 0.5:
        return poor_fit(wave, x) or _behaviour_as_immunity(free, y)
    return AssumptionWarning(
        "The counts seem to start mid-epidemic, or with people already immune, so the "
        f"transmission rate of {x[0]:.3f} may be wrong. Allowing for that fits better, and gives "
        f"about {y[0]:.2f} with {free.immune_share(y):.0%} immune. A change of behaviour can look "
        "the same.",
        _FREE_START,
    )
