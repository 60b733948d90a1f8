"""What is assumed about the disease and the test, and how far that lets K move."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from testcorr import final_size
from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.doubts import DataError, Remedy
from testcorr.parameters import Parameters, tests_per_head

#: ``(low, high)``, or one number for a value that is taken as known.
Range: TypeAlias = tuple[float, float] | float


@dataclass(frozen=True, repr=False)
class Ranges:
    r"""The values that each parameter might take. They are assumptions, not measurements.

    Each is ``(low, high)``, or one number to hold it fixed.

    Parameters
    ----------
    rho
        Share of infections that symptoms bring to a test: 30% to 70%.
    gamma, nu
        Rates per day. By default each stage lasts 2 to 4 days.
    sensitivity
        The chance that a voluntary test finds a detectable infection: 70% to 100%. It
        multiplies :math:`\tau`.

    Examples
    --------
    >>> Ranges(rho=(0.2, 0.6), sensitivity=1)
    Ranges(rho=(0.2, 0.6), gamma=(0.25, 0.5), nu=(0.25, 0.5), sensitivity=(1, 1))
    """

    rho: Range = (0.3, 0.7)
    gamma: Range = (1 / 4, 1 / 2)
    nu: Range = (1 / 4, 1 / 2)
    sensitivity: Range = (0.7, 1.0)

    def __post_init__(self) -> None:
        for name, given in vars(self).items():
            ends = checks.floats(name, given)
            if ends.shape not in ((), (2,)) or ends.flat[0] > ends.flat[-1]:
                raise ValueError(
                    f"{name} = {given!r:.60} is not a range: pass (low, high), with the lower "
                    "value first, or one number to hold it fixed."
                )
            object.__setattr__(self, name, (float(ends.flat[0]), float(ends.flat[-1])))
        Parameters(rho=self.rho, gamma=self.gamma, nu=self.nu)
        checks.positive("sensitivity", checks.share("sensitivity", self.sensitivity))

    def __repr__(self) -> str:
        shown = (f"{name}=({low:.4g}, {high:.4g})" for name, (low, high) in vars(self).items())
        return f"Ranges({', '.join(shown)})"

    def draw(self, draws: int = 1000, rng: int | np.random.Generator = 0) -> pd.DataFrame:
        r"""Sets of parameters, one to a row, drawn independently and evenly from the ranges.

        For the two rates it is the stage's length, :math:`1/\gamma` or :math:`1/\nu`, that is
        spread evenly. Each range is cut into ``draws`` equal slices and every slice is used once,
        so the result depends little on the seed.

        Examples
        --------
        >>> print(f"{Ranges().draw()['gamma'].median():.3f}")
        0.333
        """
        draws, random = checks.whole("draws", draws), np.random.default_rng(rng)
        drawn = {}
        for name, (low, high) in vars(self).items():
            position = (random.permutation(draws) + random.random(draws)) / draws
            if name in ("gamma", "nu"):
                drawn[name] = 1 / (1 / high + position * (1 / low - 1 / high))
            else:
                drawn[name] = low + position * (high - low)
        return pd.DataFrame(drawn).rename_axis("draw")


def fraction_band(
    tau: ArrayLike,
    ranges: Ranges = Ranges(),
    *,
    level: float = 0.95,
    draws: int = 1000,
    rng: int | np.random.Generator = 0,
) -> pd.DataFrame:
    """The ``lower`` and ``upper`` limits of K at each testing rate, over the draws.

    Examples
    --------
    >>> fraction_band(0).round(2).to_dict("records")
    [{'lower': 0.31, 'upper': 0.69}]
    """
    rates = tests_per_head(tau).ravel()
    lower, upper = limits(fractions(rates, check(ranges).draw(draws, rng)), level)
    return pd.DataFrame({"lower": lower, "upper": upper}, index=pd.Index(rates, name="tau"))


def influence(tau: ArrayLike, ranges: Ranges = Ranges()) -> pd.DataFrame:
    """How far K moves when one parameter crosses its range and the others stay in the middle.

    The result has a row for each testing rate and a column for each parameter.

    Examples
    --------
    >>> influence(0).round(2).to_dict("records")
    [{'rho': 0.4, 'gamma': 0.0, 'nu': 0.0, 'sensitivity': 0.0}]
    """
    rates, middle = tests_per_head(tau).ravel(), _middle(check(ranges))
    swings = {}
    for name, ends in vars(ranges).items():
        at_ends = fractions(rates, pd.DataFrame({**middle, name: ends}))
        swings[name] = np.abs(at_ends[:, 1] - at_ends[:, 0])
    return pd.DataFrame(swings, index=pd.Index(rates, name="tau"))


def fractions(tau: Array, drawn: pd.DataFrame) -> Array:
    """K with a row for each testing rate and a column for each set of parameters."""
    rho, gamma, nu, sensitivity = drawn[["rho", "gamma", "nu", "sensitivity"]].to_numpy().T
    params = Parameters(gamma=gamma, nu=nu, rho=rho, tau=tau[:, None] * sensitivity)
    return final_size.fraction_identified(params)


def limits(values: Array, level: float) -> Array:
    """The two values between which this share of each row's draws lie."""
    tail = (1 - checks.confidence_level(level)) / 2
    draws, fewest = values.shape[-1], np.ceil(round(1 / tail, 6))
    if draws < fewest:
        raise DataError(
            f"{draws} draws are too few for a {100 * level:g}% band.",
            Remedy("take the fewest that will do", {"draws": int(fewest)}),
        )
    return np.quantile(values, [tail, 1 - tail], axis=-1)


def check(ranges: Ranges) -> Ranges:
    """Refuse anything else where ranges are needed."""
    if not isinstance(ranges, Ranges):
        raise ValueError(
            f"ranges = {ranges!r:.60} is not a set of ranges: "
            "pass one, such as Ranges(rho=(0.4, 0.6))."
        )
    return ranges


def _middle(ranges: Ranges) -> dict[str, float]:
    """The median of each parameter's draws."""
    return {
        name: 2 / (1 / low + 1 / high) if name in ("gamma", "nu") else (low + high) / 2
        for name, (low, high) in vars(ranges).items()
    }
