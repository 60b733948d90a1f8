"""Check what the power law is given, and say where it is stretched too far."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from testcorr._core import checks
from testcorr._core.checks import Array, Values
from testcorr._core.doubts import AssumptionWarning, CountsWarning, warn
from testcorr._core.shares import name_share_of_positives


def check_exponent(exponent: ArrayLike) -> Array:
    """An exponent from 0 to 1, or above 1 with a warning, since an estimate may land there."""
    b = checks.non_negative("exponent", exponent)
    checks.require("exponent", b, b <= 2, "is too large: it lies from 0 to 1, as in SSI's 0.55.")
    if np.any(b > 1):
        warn(
            AssumptionWarning(
                f"An exponent of {b.max():g} is above 1, which says that extra tests find more "
                "than the first ones did. An estimate this high usually means that outbreaks drew "
                "tests."
            )
        )
    return b


def warn_if_far(positives: pd.Series, relative_tests: Array) -> None:
    """Warn where the law is stretched over more than an order of magnitude."""
    far = (relative_tests > 10) | ((relative_tests > 0) & (relative_tests < 1 / 10))
    if held := name_share_of_positives(positives, far):
        warn(
            AssumptionWarning(
                "Testing is over ten times above or below the level that the counts are adjusted "
                f"to, in periods that hold {held}. The adjustment was found from much smaller "
                "changes, so those periods' adjusted counts are very rough.",
                advice="Choose a reference near the usual level of testing.",
            )
        )


def to_adjust(
    positives: ArrayLike, tests: ArrayLike, reference: ArrayLike, exponent: ArrayLike
) -> tuple[Array, Array, Array, Array]:
    """The same four as arrays, with the counts blanked where the adjustment has no meaning."""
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
    return found, tested, level, b


def labelled_like(adjusted: Array, *given: ArrayLike) -> Values:
    """A Series if one of that shape was given, and otherwise a number or an array."""
    series = [values for values in given if isinstance(values, pd.Series)]
    if series and np.shape(adjusted) == series[0].shape:
        return pd.Series(adjusted, index=series[0].index, name="adjusted")
    return checks.plain(adjusted)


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
        warn(
            CountsWarning(f"{problem} Results are missing for {np.sum(~usable)} of {usable.size}.")
        )
    return np.where(usable, positives, np.nan), np.where(usable, tests, np.nan)
