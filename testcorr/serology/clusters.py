"""People of one household or village are infected together, so each tells us less."""

import numpy as np
from numpy.typing import ArrayLike

from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.doubts import PrecisionWarning, warn

_FEW_CLUSTERS = 20


def design_effect(positives: ArrayLike, tested: ArrayLike) -> float:
    r"""The variance of a clustered survey's share positive, over that of a simple random sample.

    .. math:: \frac{m}{m - 1} \, \frac{\sum_i (y_i - q\,n_i)^2}{q (1 - q) \sum_i n_i}

    Each of the :math:`m` clusters has :math:`y_i` ``positives`` among :math:`n_i` ``tested``, and
    :math:`q` is the share positive in all. A cluster is the largest unit that was drawn whole or
    sampled within, such as a village. Only chance could bring the result below 1, so it is kept
    from doing so. Fewer than 20 clusters bring a warning.

    Examples
    --------
    Twenty households of four, in each of which all or none are positive:

    >>> print(f"{design_effect([4] * 5 + [0] * 15, [4] * 20):.1f}")
    4.2
    """
    y, n = _check_clusters(positives, tested)
    m, q = len(n), y.sum() / n.sum()
    return max(1.0, float(m / (m - 1) * np.sum((y - q * n) ** 2) / (q * (1 - q) * n.sum())))


def _check_clusters(positives: ArrayLike, tested: ArrayLike) -> tuple[Array, Array]:
    y, n = checks.non_negative("positives", positives), checks.positive("tested", tested)
    if y.ndim != 1 or y.shape != n.shape or len(y) < 2:
        raise ValueError(
            f"positives and tested hold {y.size} and {n.size} values: pass two lists with one "
            "count for each cluster, and at least two clusters."
        )
    checks.require("positives", y, y % 1 == 0, "is not a count: pass people, not shares.")
    checks.require("positives", y, y <= n, "is more than its cluster's tested: pass it first.")
    if y.sum() in (0, n.sum()):
        raise ValueError(
            "Everyone had the same result, so the clusters cannot show a design effect. Take one "
            "from a similar survey."
        )
    if len(y) < _FEW_CLUSTERS:
        seen = (
            f"The design effect rests on only {len(y)} clusters, so it may be far out, and an "
            "interval that uses it will tend to be too narrow."
        )
        warn(PrecisionWarning(seen))
    return y, n
