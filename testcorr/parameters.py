"""The five numbers that define the model with testing."""

import dataclasses
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from testcorr._core import checks
from testcorr._core.checks import Array, Values
from testcorr._core.results import Result

__all__ = ["Parameters"]

#: Per day. A faster rate means a stage of under half an hour, so it is taken for a count.
FASTEST_RATE = 50


@dataclass(frozen=True, eq=False, repr=False)
class Parameters(Result):
    """Parameters of the SIR model with testing. Rates are per day.

    Any of them may be an array, and the formulas of :mod:`testcorr.final_size` then broadcast.

    Parameters
    ----------
    beta
        Infections a day caused by one infectious person when everyone is susceptible.
    gamma
        Rate of moving on from each of the three stages before symptoms.
    nu
        Rate of recovery.
    rho
        Share of infections that symptoms would bring to a test, from 0 to 1.
    tau
        Voluntary tests per person per day, from 0 to 1.

    Examples
    --------
    >>> Parameters().replace(tau=0.031)
    Parameters(beta=0.6667, gamma=0.3333, nu=0.3333, rho=0.5, tau=0.031)
    """

    beta: Values = 2 / 3
    gamma: Values = 1 / 3
    nu: Values = 1 / 3
    rho: Values = 1 / 2
    tau: Values = 0.0

    def __post_init__(self) -> None:
        checked = {
            "beta": daily_rate("beta", self.beta),
            "gamma": daily_rate("gamma", checks.positive("gamma", self.gamma)),
            "nu": daily_rate("nu", checks.positive("nu", self.nu)),
            "rho": checks.share("rho", self.rho),
            "tau": tests_per_head(self.tau),
        }
        shapes = {name: values.shape for name, values in checked.items() if values.ndim}
        try:
            np.broadcast_shapes(*shapes.values())
        except ValueError:
            raise ValueError(
                f"The arrays' shapes do not fit together: {shapes}. Give them one length, or "
                "make a grid with a row and a column, as in beta=betas[:, None]."
            ) from None
        for name, values in checked.items():
            own_copy = values.copy()
            own_copy.flags.writeable = False
            object.__setattr__(self, name, checks.plain(own_copy))

    def __repr__(self) -> str:
        shown = (
            f"{name}=<array {values.shape}>" if np.ndim(values) else f"{name}={values:.4g}"
            for name, values in vars(self).items()
        )
        return f"Parameters({', '.join(shown)})"

    def replace(self, **changes: ArrayLike) -> Self:
        """A copy with some values changed."""
        for name in changes:
            checks.one_of("parameter", name, *vars(self))
        return dataclasses.replace(self, **changes)


def daily_rate(name: str, value: ArrayLike) -> Array:
    """A rate per person per day, which a count of people is not."""
    rates = checks.non_negative(name, value)
    checks.require(
        name,
        rates,
        rates <= FASTEST_RATE,
        "is not a plausible rate: it is per person per day, not a number of people. "
        "Something that happens once in 3 days has the rate 1/3.",
    )
    return rates


def tests_per_head(value: ArrayLike) -> Array:
    """Tests per person per day, which neither a count nor a percentage is."""
    rates = checks.non_negative("tau", value)
    tau = rates.max(initial=0)
    if tau > 1:
        people = 100 if tau <= 100 else 10 ** max(6, int(np.ceil(np.log10(tau))))
        raise ValueError(
            f"tau = {tau:.10g} is not a plausible rate: it counts tests per person per day, "
            f"and is at most 1. If {people:,} people take {tau:,.10g} tests a day, "
            f"pass tau={tau / people:g}."
        )
    return rates


def check(params: Parameters) -> Parameters:
    """Refuse a bare number where the whole set of parameters is needed."""
    if not isinstance(params, Parameters):
        raise ValueError(
            f"params = {params!r:.60} is not a set of parameters: "
            "pass one, such as Parameters(tau=0.031)."
        )
    return params


def check_single(params: Parameters) -> Parameters:
    """Refuse arrays where one epidemic is followed through time."""
    for name, values in vars(check(params)).items():
        if np.ndim(values):
            raise ValueError(
                f"{name} is an array, but one value is needed here: loop over its values."
            )
    return params
