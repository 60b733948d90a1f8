"""The book's model and the two examples of Pedersen, Berrig and Andreasen, as lists of flows."""

from typing import NamedTuple

from testcorr import parameters
from testcorr._core import checks
from testcorr._core.rates import Rate, is_symbolic
from testcorr.flows._inputs import Flow
from testcorr.flows.model import FlowModel
from testcorr.parameters import Parameters


class Symbols(NamedTuple):
    """The five parameters as SymPy symbols."""

    beta: Rate
    gamma: Rate
    nu: Rate
    rho: Rate
    tau: Rate


def symbols() -> Symbols:
    """Symbols to pass in place of :class:`~testcorr.Parameters`, for formulas instead of numbers.

    Examples
    --------
    >>> sir_with_testing(symbols()).fraction_reaching("Rn")
    nu/(nu + tau)
    """
    import sympy

    return Symbols(*sympy.symbols(Symbols._fields))


def book_model(params: Parameters | Symbols = Parameters()) -> FlowModel:
    """The model of :mod:`testcorr.sir`. Its outcomes are Rp (identified) and Rn (missed).

    Examples
    --------
    >>> [path.states for path in book_model().paths("Rn")]
    [('E1', 'E2', 'P', 'A', 'Rn')]
    """
    p = _checked(params)
    return FlowModel(
        flows=[
            ("E1", "E2", p.gamma),
            ("E2", "P", p.gamma),
            ("E2", "Q", p.tau),
            ("P", "I", p.gamma * p.rho),
            ("P", "A", p.gamma * (1 - p.rho)),
            ("P", "Q", p.tau),
            ("I", "Rp", p.nu),
            ("A", "Rn", p.nu),
            ("A", "Q", p.tau),
            ("Q", "Rp", p.nu),
        ],
        entry={"E1": 1},
        infectiousness={"P": p.beta, "A": p.beta},
        names={"E1": "just infected", "E2": "detectable", "P": "infectious"}
        | {"I": "symptoms", "A": "no symptoms", "Q": "caught by a test"},
        found=("I", "Q", "Rp"),
    )


def sir_with_testing(params: Parameters | Symbols = Parameters()) -> FlowModel:
    """Example 1: one infectious state, left by recovery (to Rn) or by a test (to Rp)."""
    p = _checked(params)
    flows = [("I", "Rn", p.nu), ("I", "Rp", p.tau)]
    return FlowModel(flows, {"I": 1}, {"I": p.beta}, names={"I": "infectious"})


def two_groups(
    params: Parameters | Symbols = Parameters(), *, share_high: Rate, tau_high: Rate, tau_low: Rate
) -> FlowModel:
    """Example 2: groups H and L test at different rates, in both E and I. Nobody has symptoms.

    ``share_high`` is group H's share of the population. The groups mix at random and are equally
    susceptible, so it is also its share of new infections. ``rho`` and ``tau`` are not used.

    Examples
    --------
    >>> model = two_groups(share_high=0.3, tau_high=0.2, tau_low=0.02)
    >>> print(f"{model.fraction_reaching('Rn'):.3f}")
    0.740
    """
    p, taus = _checked(params), {"H": tau_high, "L": tau_low}
    if not is_symbolic(share_high):
        checks.share("share_high", share_high)
    for tau in taus.values():
        if not is_symbolic(tau):
            parameters.tests_per_head(tau)
    flows: list[Flow] = [(f"E{group}", f"I{group}", p.gamma) for group in taus]
    flows += [(f"I{group}", "Rn", p.nu) for group in taus]
    flows += [(f"{stage}{group}", "Rp", tau) for stage in "EI" for group, tau in taus.items()]
    return FlowModel(
        flows,
        entry={"EH": share_high, "EL": 1 - share_high},
        infectiousness={"IH": p.beta, "IL": p.beta},
        names={"EH": "exposed", "EL": "exposed", "IH": "infectious", "IL": "infectious"},
    )


def _checked(params: Parameters | Symbols) -> Parameters | Symbols:
    return params if isinstance(params, Symbols) else parameters.check_single(params)
