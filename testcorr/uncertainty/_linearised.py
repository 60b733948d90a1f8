"""The model near its best fit, as a regression whose noise carries over from period to period."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import optimize, special

from testcorr._core import periods
from testcorr._core.checks import Array
from testcorr._core.doubts import DataError, Remedy
from testcorr.waves.wave import Wave

# Evenly spread angles put more correlations near 1, where the intervals change fastest.
_CORRELATIONS = np.sin(np.pi / 2 * (np.arange(20) + 0.5) / 20)
# From noise that grows as the square root of the count (0) to noise in proportion to it (1).
_POWERS = (0.0, 0.5, 1.0)

#: The kinds of noise that are weighed against each other, as rows of (correlation, power).
NOISES = {
    "correlated": np.array(list(product(_CORRELATIONS, _POWERS))),
    "independent": np.zeros((1, 2)),
}


def kinds_of_noise(name: str, wave: Wave) -> Array:
    """The kinds that can be told apart from what is fitted."""
    # Noise that lasts a whole wave only scales it, and so does the share immune.
    return NOISES[name] * [0.95 if wave.immune == "fit" else 1, 1]


@dataclass(frozen=True)
class Linearised:
    """How the model's output changes with its unknowns, on the square-root scale of the loss.

    The unknowns are those of ``Wave``. ``infected_slopes`` has a row for every period. The other
    arrays have one for each usable period, or for each week of daily counts, and ``gaps`` counts
    the periods from each to the next.
    """

    unknowns: Array
    root_fitted: Array
    residuals: Array
    slopes: Array
    infected_slopes: Array
    gaps: Array


def linearise(wave: Wave, unknowns: Array) -> Linearised:
    """Nudge each unknown in turn, and see what the model does."""

    def output(x: Array) -> tuple[Array, Array]:
        infected, reported = wave.running_totals(x)
        return wave.weeks @ np.sqrt(wave.per_period(reported))[wave.usable], infected[wave.ends]

    step, (root, infected) = 1e-5, output(unknowns)
    nudged = [output(x) for x in unknowns + step * np.eye(len(unknowns))]
    days = periods.day_numbers(wave.table.index)[wave.usable]
    gaps = np.diff(wave.weeks**2 @ days)
    return Linearised(
        unknowns=unknowns,
        root_fitted=root,
        residuals=wave.weeks @ np.sqrt(wave.positives[wave.usable]) - root,
        slopes=np.column_stack([roots - root for roots, _ in nudged]) / step,
        infected_slopes=np.column_stack([shares - infected for _, shares in nudged]) / step,
        gaps=gaps / np.median(gaps),
    )


class Noise:
    """Every kind of noise tried on one set of residuals. Arrays have a row for each kind.

    With correlation ``a`` and power ``p``, the noise in periods ``k`` apart has the correlation
    ``a**k``, and its size is in proportion to ``root_fitted**p``.
    """

    def __init__(self, model: Linearised, residuals: Array, kinds: Array) -> None:
        if np.linalg.matrix_rank(model.slopes) < len(model.unknowns):
            raise DataError(
                "The counts say nothing about one of the fitted values: use fewer breaks, and "
                "leave several usable periods after each.",
                Remedy("fit one rate throughout", {"breaks": ()}),
            )
        self.model, self.freedom = model, len(residuals) - len(model.unknowns)
        correlations, powers = kinds.T[:, :, None]
        self.carried = np.pad(correlations**model.gaps, ((0, 0), (1, 0)))
        self.size = (1 + model.root_fitted) ** powers

        # Remove what each period inherits from the last. What is left is an ordinary regression.
        scaled = np.column_stack([model.slopes, residuals]) / self.size[:, :, None]
        fresh_size = np.sqrt(1 - self.carried**2)
        fresh = scaled - self.carried[:, :, None] * np.roll(scaled, 1, axis=1)
        design, left = np.split(fresh / fresh_size[:, :, None], [-1], axis=2)
        self.inverse = np.linalg.inv(design.swapaxes(1, 2) @ design)
        shift = self.inverse @ design.swapaxes(1, 2) @ left
        self.variance = np.sum((left - design @ shift) ** 2, axis=(1, 2)) / self.freedom
        # The restricted likelihood, which allows for the noise that the fit has absorbed.
        self.log_likelihood = (
            np.linalg.slogdet(self.inverse)[1] / 2
            - self.freedom * np.log(self.variance) / 2
            - np.sum(np.log(self.size * fresh_size), axis=1)
        )
        self.weights = special.softmax(self.log_likelihood)

    def standard_errors(self) -> Array:
        """Of the least-squares estimates, with a column for each unknown."""
        response = np.linalg.pinv(self.model.slopes).T[:, None] * self.size.T[:, :, None]
        # The sum over all pairs of periods, built up in one pass.
        total = so_far = np.zeros(response.shape[1:])
        for carried, now in zip(self.carried.T[:, :, None], response, strict=True):
            total = total + now * (now + 2 * carried * so_far)
            so_far = now + carried * so_far
        return np.sqrt(self.variance[:, None] * total)

    def chance_within(self, width: Array | float, errors: Array) -> Array:
        """The chance of a miss smaller than ``width``: Student's t, averaged over the kinds."""
        return 2 * self.weights @ special.stdtr(self.freedom, width / errors) - 1

    def half_width(self, errors: Array, level: float) -> float:
        """The width for which :meth:`chance_within` equals the level."""
        widest = 2 * errors.max() * special.stdtrit(self.freedom, (1 + level) / 2)
        return optimize.brentq(
            lambda width: float(self.chance_within(width, errors)) - level,
            0,
            widest,
            xtol=1e-9 * widest,
        )
