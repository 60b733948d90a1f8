"""Quasi-Poisson regression with a log link, and the columns that describe a trend."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.sparse.linalg import splu
from scipy.special import kl_div

from testcorr._core.checks import Array


class Regression(NamedTuple):
    """The fitted means, and the last coefficient with its variance at a dispersion of 1."""

    fitted: Array
    last_coefficient: float
    last_variance: float


def spline_columns(days: ArrayLike, columns: int) -> sparse.csr_matrix:
    """A basis of natural cubic splines, one column for each of some evenly spread knots."""
    days = np.asarray(days, dtype=float)
    if columns == 1:
        return sparse.csr_matrix(np.ones((len(days), 1)))
    knots = np.quantile(days, np.linspace(0, 1, columns))
    return sparse.csr_matrix(CubicSpline(knots, np.eye(columns), bc_type="natural")(days))


def group_columns(groups: ArrayLike) -> sparse.csr_matrix:
    """One column of zeros and ones for each group."""
    _, column = np.unique(groups, return_inverse=True)
    return sparse.csr_matrix((np.ones(len(column)), (np.arange(len(column)), column)))


def poisson(design: sparse.csr_matrix, counts: Array) -> Regression:
    """Fit ``log(mean) = design @ coefficients`` by iteratively reweighted least squares.

    The design is sparse because hundreds of places each have their own trend.
    """
    # A stretch with no positives would send its coefficient to minus infinity without the ridge.
    ridge = 1e-9 * sparse.identity(design.shape[1])
    fitted, deviance = counts + 0.1, np.inf
    for _ in range(200):
        weighted = design.T @ sparse.diags(fitted)
        information = splu(sparse.csc_matrix(weighted @ design + ridge))
        coefficients = information.solve(weighted @ (np.log(fitted) + counts / fitted - 1))
        fitted = np.exp(np.clip(design @ coefficients, -200, 200))
        previous, deviance = deviance, kl_div(counts, fitted).sum()
        if abs(previous - deviance) < 1e-9 * (deviance + 0.1):
            last = np.arange(len(coefficients)) == len(coefficients) - 1
            return Regression(fitted, coefficients[-1], information.solve(last.astype(float))[-1])
    raise ValueError("The regression did not settle: use more days, or a stiffer trend.")
