"""The adjustment itself, and the settings that SSI used."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from testcorr._core import checks
from testcorr._core.checks import Array, Values
from testcorr._core.doubts import warn
from testcorr._core.shares import name_share_of_positives


@dataclass(frozen=True)
class Setting:
    """An exponent, with the number of tests a day in all Denmark that it adjusts to."""

    exponent: float
    reference: int

    def adjust(self, positives: ArrayLike, tests: ArrayLike) -> Values:
        """Adjust a day's national positives with this setting."""
        return adjust(positives, tests, reference=self.reference, exponent=self.exponent)


#: SSI's settings, named ``"2020"``, ``"spring_2021"`` and ``"later"``. The last one's reference
#: is not stated in our sources; the talks of Pedersen, Berrig and Andreasen imply it.
SETTINGS: Mapping[str, Setting] = MappingProxyType(
    {
        "2020": Setting(exponent=0.7, reference=50_000),
        "spring_2021": Setting(exponent=0.55, reference=100_000),
        "later": Setting(exponent=0.3, reference=50_000),
    }
)


def adjust(
    positives: ArrayLike, tests: ArrayLike, *, reference: ArrayLike, exponent: ArrayLike
) -> Values:
    r"""The positives that a reference number of tests would have found.

    .. math:: C \, (T_\text{ref} / T)^b

    Here :math:`C` is the positives, :math:`T` the tests and :math:`b` the exponent.
    ``tests`` and ``reference`` must cover the same length of time. A Series keeps its index.
    Where there are no tests, a count is missing or negative, or positives exceed tests, the result
    is missing, with a warning; if that leaves nothing, it is an error. Testing that is over ten
    times above or below the reference also brings a warning.

    Examples
    --------
    >>> adjust(600, 200_000, reference=50_000, exponent=0.5)
    300.0
    """
    series = [v for v in (positives, tests, reference, exponent) if isinstance(v, pd.Series)]
    if not all(values.index.equals(series[0].index) for values in series):
        raise ValueError("The Series passed have different indexes: take them from one table.")
    b = check_exponent(exponent)
    level = checks.positive("reference", reference)
    checks.require(
        "reference",
        level,
        level >= 1,
        "is not a number of tests. For a share of the population, multiply by the population.",
    )
    found, tested = _usable(checks.floats("positives", positives), checks.floats("tests", tests))
    relative, found_each, b_each = map(np.ravel, np.broadcast_arrays(tested / level, found, b))
    warn_if_far(pd.Series(found_each), np.where(b_each > 0, relative, 1))
    adjusted = found * (level / tested) ** b
    if series and np.shape(adjusted) == series[0].shape:
        return pd.Series(adjusted, index=series[0].index, name="adjusted")
    return checks.plain(adjusted)


def check_exponent(exponent: ArrayLike) -> Array:
    """An exponent from 0 to 1, or above 1 with a warning, since an estimate may land there."""
    b = checks.non_negative("exponent", exponent)
    checks.require("exponent", b, b <= 2, "is too large: it lies from 0 to 1, as in SSI's 0.55.")
    if np.any(b > 1):
        warn(
            f"exponent = {b.max():g} is above 1, which says that extra tests find more than the "
            "first ones did. An estimate this high usually means that outbreaks drew tests."
        )
    return b


def warn_if_far(positives: pd.Series, relative_tests: Array) -> None:
    """Warn where the law is stretched over more than an order of magnitude."""
    far = (relative_tests > 10) | ((relative_tests > 0) & (relative_tests < 1 / 10))
    if held := name_share_of_positives(positives, far):
        warn(
            f"Testing is over ten times above or below the reference in periods that hold {held}. "
            "The exponent was found from much smaller changes, and a slight error in it now "
            "changes the result greatly. Choose a reference near the usual level of testing."
        )


def _usable(positives: Array, tests: Array) -> tuple[Array, Array]:
    """Both counts, blanked wherever the adjustment has no meaning."""
    try:
        positives, tests = np.broadcast_arrays(positives, tests)
    except ValueError:
        raise ValueError(
            f"positives has the shape {positives.shape} and tests {tests.shape}: "
            "give one count of tests for each count of positives."
        ) from None
    usable = np.isfinite(tests) & (tests > 0) & (positives >= 0) & (positives <= tests)
    if not usable.all():
        first = np.flatnonzero(~usable)[0]
        problem = (
            f"positives = {positives.flat[first]:.10g} with tests = {tests.flat[first]:.10g} cannot"
            " be adjusted: neither count may be missing or negative, tests must be above zero, "
            "and positives cannot exceed tests."
        )
        if not usable.any():
            raise ValueError(f"{problem} Pass numbers of people, positives first.")
        warn(f"{problem} Results are missing for {np.sum(~usable)} of {usable.size}.")
    return np.where(usable, positives, np.nan), np.where(usable, tests, np.nan)
