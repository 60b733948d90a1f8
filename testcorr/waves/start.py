"""Where everyone is on the first day of a fit."""

import numpy as np

from testcorr import sir
from testcorr._core.checks import Array
from testcorr.parameters import Parameters

_CARRIERS = [sir.STATES.index(state) for state in ("E1", "E2", "P", "A")]


def first_day(
    p: Parameters, beta: float, tau: float, infected: float, immune: float, under_way: bool
) -> Array:
    """The shares in the nine states. The immune are in none of them, as they play no part."""
    state = np.zeros(len(sir.STATES))
    state[0] = max(1 - immune - infected, 0)
    spread = settled_stages(p, beta * state[0], tau) if under_way else np.array([1, 0, 0, 0])
    state[_CARRIERS] = infected * spread
    return state


def settled_stages(p: Parameters, transmission: float, tau: float) -> Array:
    """How a steadily growing or shrinking epidemic is spread over E1, E2, P and A.

    While S hardly changes, their equations are linear, and the leading eigenvector takes over.
    """
    rates = np.array(
        [
            [-p.gamma, 0, transmission, transmission],
            [p.gamma, -p.gamma - tau, 0, 0],
            [0, p.gamma, -p.gamma - tau, 0],
            [0, 0, p.gamma * (1 - p.rho), -p.nu - tau],
        ]
    )
    growth, spreads = np.linalg.eig(rates)
    leading = np.abs(spreads[:, growth.real.argmax()])
    return leading / leading.sum()
