"""The SIR model with testing: nine states, followed through time."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from testcorr import parameters
from testcorr._core import checks, ode
from testcorr._core.checks import Array
from testcorr.parameters import Parameters

__all__ = ["STATES", "simulate"]

#: The states, in the order of the result's columns.
STATES = ("S", "E1", "E2", "P", "I", "A", "Q", "Rp", "Rn")
_COLUMNS = pd.Index([*STATES, "new_infections", "new_cases", "infected", "reported"])

#: One value, or the value from each day on.
Steps: TypeAlias = float | Mapping[float, float] | Mapping[int, float] | pd.Series


def derivatives(
    state: Array, _time: float, beta: float, gamma: float, nu: float, rho: float, tau: float
) -> tuple[float, ...]:
    """The model's nine equations."""
    S, E1, E2, P, I, A, Q, _, _ = state.tolist()  # noqa: E741
    infections = beta * S * (P + A)
    return (
        -infections,
        infections - gamma * E1,
        gamma * E1 - (gamma + tau) * E2,
        gamma * E2 - (gamma + tau) * P,
        gamma * rho * P - nu * I,
        gamma * (1 - rho) * P - (nu + tau) * A,
        tau * (E2 + P + A) - nu * Q,
        nu * (Q + I),
        nu * A,
    )


def simulate(
    params: Parameters,
    days: int,
    *,
    initial_share: float = 1e-4,
    beta: Steps | None = None,
    tau: Steps | None = None,
) -> pd.DataFrame:
    r"""Run the model from day 0 to day ``days``.

    Parameters
    ----------
    params
        One value of each parameter.
    days
        The last day.
    initial_share
        The share of the population in E1 on day 0. Everyone else is susceptible.
    beta, tau
        ``{day: value}`` changes the rate on those days. Until the first, ``params`` holds.

    Returns
    -------
    DataFrame
        A row for each day, in shares of the population: the nine :data:`STATES`; the rates per
        day ``new_infections``, :math:`\beta S (P + A)`, and ``new_cases``,
        :math:`\gamma \rho P + \tau (E_2 + P + A)`; and the running totals ``infected``,
        :math:`1 - S`, and ``reported``, :math:`I + Q + R_p`.

    Examples
    --------
    >>> run = simulate(Parameters(), 300, tau={30: 0.1})
    >>> print(f"{run['reported'].iloc[-1] / run['infected'].iloc[-1]:.2f}")
    0.77
    """
    p = parameters.check_single(params)
    times = np.arange(checks.whole("days", days, at_least=0) + 1.0)
    share = checks.single("initial_share", checks.share("initial_share", initial_share))
    beta_days, beta_values = schedule("beta", beta, p)
    tau_days, tau_values = schedule("tau", tau, p)

    grid = np.union1d(times, [day for day in (*beta_days, *tau_days) if day < times[-1]])
    betas = beta_values[np.searchsorted(beta_days, grid, side="right") - 1]
    taus = tau_values[np.searchsorted(tau_days, grid, side="right") - 1]
    states = trajectory(p, share, grid, betas, taus)

    S, _, E2, P, _, A, *_ = states.T
    new_infections = betas * S * (P + A)
    new_cases = p.gamma * p.rho * P + taus * (E2 + P + A)
    table = np.column_stack([states, new_infections, new_cases, *running_totals(states)])
    index = pd.RangeIndex(len(times), name="day")
    return pd.DataFrame(table[grid % 1 == 0], index=index, columns=_COLUMNS.copy())


def trajectory(
    p: Parameters, share: float | Array, times: Array, betas: Array, taus: Array
) -> Array:
    """The states at each time, where ``betas[i]`` and ``taus[i]`` hold from ``times[i]`` on.

    ``share`` is the share in E1 at the start, or the shares in all nine states.
    """
    states = np.zeros((len(times), len(STATES)))
    states[0] = share if np.ndim(share) else [1 - share, share, 0, 0, 0, 0, 0, 0, 0]
    # The solver assumes smooth equations, so it starts afresh wherever a rate jumps.
    jumps = np.flatnonzero((np.diff(betas) != 0) | (np.diff(taus) != 0)) + 1
    for first, last in pairwise(sorted({0, *jumps.tolist(), len(times) - 1})):
        rates = (float(betas[first]), p.gamma, p.nu, p.rho, float(taus[first]))
        span = slice(first, last + 1)
        active = states[first, 1:6].sum()
        if last < len(times) - 1:
            # A later wave may grow from whatever is left, however fast infections decline here.
            active *= np.exp(-(max(p.gamma, p.nu) + taus[first]) * (times[last] - times[first]))
        states[span] = ode.solve(derivatives, states[first], times[span], rates, smallest=active)
    return states


def running_totals(states: Array) -> tuple[Array, Array]:
    """The shares ever infected and ever reported."""
    _, _, _, _, symptomatic, _, found_by_testing, recovered_positive, _ = states.T
    # Summing the other states keeps the digits that 1 - S would lose in a small outbreak.
    return states[:, 1:].sum(axis=1), symptomatic + found_by_testing + recovered_positive


def schedule(name: str, steps: Steps | None, p: Parameters) -> tuple[Array, Array]:
    """The days on which a rate changes, from day 0, and its value from each."""
    if steps is None:
        return np.zeros(1), np.array([getattr(p, name)])
    if isinstance(steps, pd.Series) and steps.index.has_duplicates:
        twice = steps.index[steps.index.duplicated()][0]
        raise ValueError(f"{name} lists day {twice} more than once: give each day one value.")
    given: Any = dict(steps.items()) if isinstance(steps, Mapping | pd.Series) else {0: steps}
    if any(np.ndim(value) for value in given.values()):
        raise ValueError(f"{name} must be a number or {{day: value}}, as in {name}={{30: 0.1}}.")
    changes = {0: getattr(p, name)} | given
    days = checks.non_negative(f"The day on which {name} changes", list(changes))
    values = getattr(p.replace(**{name: list(changes.values())}), name)
    order = np.argsort(days)
    # Without rounding, day 10.000000000000002 would ask the solver for a step too small to take.
    return days[order].round(6), values[order]
