"""Quantiles of the gamma distribution, which would otherwise take most of the time."""

import numpy as np
from scipy.special import gammaincinv, ndtri

from testcorr._core.checks import Array

#: From this shape on, the series below is good to about nine digits.
_LARGE = 300


def quantile(shape: Array, share: float) -> Array:
    """For a rate of 1. Large shapes take the Cornish-Fisher series; small ones mostly repeat."""
    z, root = ndtri(share), np.sqrt(shape)
    terms = [
        (9 * z**5 + 256 * z**3 - 433 * z) / 38_880,
        -(3 * z**4 + 7 * z**2 - 16) / 810,
        (z**3 - 7 * z) / 36,
        (z**2 - 1) / 3,
    ]
    values = shape + z * root + np.polyval(terms, 1 / root)
    small = shape < _LARGE
    distinct, where = np.unique(shape[small], return_inverse=True)
    values[small] = gammaincinv(distinct, share)[where]
    return values
