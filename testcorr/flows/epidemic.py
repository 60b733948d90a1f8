"""From one person's flows to an epidemic, in groups that may be unequally exposed.

Group :math:`g` is the share :math:`n_g` of the people and takes the share :math:`\\alpha_g` of
the first infections, so its members are :math:`\\alpha_g / n_g` times as exposed as the average.
"""

import numpy as np
from scipy.optimize import brentq

from testcorr._core import ode
from testcorr._core.checks import Array


def attack_rate(people: Array, entry: Array, infects: Array) -> float:
    r"""The share ever infected, where one infection in each group causes ``infects`` more.

    With :math:`x = \sum_g R_g z_g`, the final size is :math:`z_g = n_g (1 - e^{-x \alpha_g/n_g})`.
    """

    def infected(x: float) -> Array:
        return people * -np.expm1(-x * entry / people)

    def surplus(x: float) -> float:
        return float(infects @ infected(x)) / x - 1

    if surplus(1e-12) <= 0:
        return 0.0
    return float(infected(brentq(surplus, 1e-12, float(infects @ people) + 1, xtol=1e-14)).sum())


def solve(
    rates: Array, infectiousness: Array, people: Array, entry: Array, share: float, times: Array
) -> Array:
    """The susceptibles and each state over time. ``people`` and ``entry`` are by state."""
    moves = rates.T - np.diag(rates.sum(axis=1))
    exposure = np.divide(entry, people, out=np.zeros(len(entry)), where=people > 0)

    def derivatives(shares: Array, _time: float) -> Array:
        susceptible, states = shares[: len(entry)], shares[len(entry) :]
        infections = susceptible * exposure * (infectiousness @ states)
        return np.append(-infections, infections + moves @ states)

    start = np.append(people * (1 - share), people * share)
    susceptible, states = np.split(ode.solve(derivatives, start, times, smallest=share), 2, axis=1)
    return np.column_stack([susceptible.sum(axis=1), states])
