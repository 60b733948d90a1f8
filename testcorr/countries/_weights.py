"""A median in which some values count for more than others."""

import numpy as np

from testcorr._core.checks import Array


def weighted_median(values: Array, weights: Array) -> float:
    """With equal weights it is the usual median, which lies midway where two values share it."""
    order = np.argsort(values)
    below = np.cumsum(weights[order]) / weights.sum()
    return float(values[order][np.searchsorted(below, [0.5 - 1e-9, 0.5 + 1e-9])].mean())
