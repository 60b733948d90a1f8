"""What a whole epidemic adds up to, in closed form. Every function broadcasts over arrays."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from testcorr._core import checks
from testcorr._core.checks import Values, plain
from testcorr._core.doubts import ContradictionWarning, warn
from testcorr.parameters import Parameters, check

__all__ = [
    "attack_rate",
    "attack_rate_from",
    "beta_for",
    "correction_factor",
    "fraction_identified",
    "reproduction_number",
    "rho_for",
    "tau_for",
    "time_integrals",
]

_ROUNDING = 1e-12


def fraction_identified(params: Parameters) -> Values:
    r"""The share of infections that end up as reported cases.

    .. math:: K = 1 - \frac{\nu \gamma^2 (1 - \rho)}{(\nu + \tau)(\gamma + \tau)^2}

    Examples
    --------
    >>> print(f"{fraction_identified(Parameters(tau=0.031)):.1%}")
    61.7%
    """
    p = check(params)
    return _for_every_setting(1 - (1 - p.rho) * _escapes_testing(p), p)


def correction_factor(params: Parameters) -> Values:
    """The number of infections that one reported case stands for, :math:`1/K`.

    Examples
    --------
    >>> correction_factor(Parameters(rho=0.25))
    4.0
    """
    identified = fraction_identified(params)
    checks.require(
        "K",
        identified,
        identified > 0,
        "has no inverse: with rho = 0 and tau = 0 nobody is ever identified. Raise one of them.",
    )
    return 1 / identified


def reproduction_number(params: Parameters) -> Values:
    r"""Infections caused by one infection when everyone is susceptible.

    .. math::
        \mathcal{R}_0 = \frac{\beta \gamma \, (\nu + \tau + \gamma (1 - \rho))}
                             {(\gamma + \tau)^2 (\nu + \tau)}

    Examples
    --------
    >>> print(f"{reproduction_number(Parameters(tau=0.1)):.2f}")
    1.64
    """
    days = _days_in_each_state(check(params))
    return plain(params.beta * (days["P"] + days["A"]))


def attack_rate(params: Parameters) -> Values:
    r"""The share of the population ever infected, :math:`1 - \sigma`, from a very small start.

    Examples
    --------
    >>> print(f"{attack_rate(Parameters(tau=0.1)):.1%}")
    66.2%
    """
    return attack_rate_from(reproduction_number(params))


def attack_rate_from(reproduction_number: ArrayLike) -> Values:
    r"""The largest root :math:`z` of :math:`z = 1 - e^{-\mathcal{R}_0 z}`, for any model.

    Examples
    --------
    >>> attack_rate_from([0.9, 1.5, 2.0]).round(3)
    array([0.   , 0.583, 0.797])
    """
    given = checks.non_negative("reproduction_number", reproduction_number)
    r0 = np.where(given > 1, given, 2.0)
    # Newton's method between two bounds on the root. Lambert's W gives a closed form, but it
    # loses half its digits just above R0 = 1.
    low, high = 1 - r0**-2, np.minimum(1, 2 * (r0 - 1))
    z = low
    for _ in range(5):
        infected = -np.expm1(-r0 * z)
        z = np.clip(z - (z - infected) / (r0 * infected - (r0 - 1)), low, high)
    return plain(np.where(given > 1, z, 0.0))


def time_integrals(params: Parameters) -> dict[str, Values]:
    r"""The area under each infected state's curve, :math:`D_X = \int_0^\infty X \, dt`, in days.

    Examples
    --------
    >>> print(f"{time_integrals(Parameters())['A']:.3f}")
    1.411
    """
    infected = attack_rate(params)
    return {state: infected * days for state, days in _days_in_each_state(params).items()}


def beta_for(attack_rate: ArrayLike, params: Parameters) -> Values:
    """The :math:`\\beta` that gives this attack rate. ``params.beta`` is not used.

    Examples
    --------
    >>> print(f"{beta_for(0.68, Parameters(tau=0.031)):.3f}")
    0.458
    """
    z = checks.share("attack_rate", attack_rate)
    checks.require(
        "attack_rate",
        z,
        (z > 0) & (z < 1),
        "has no single beta: every small beta gives 0, and none gives 1. Pass a share between.",
    )
    return plain(-np.log1p(-z) / z / reproduction_number(check(params).replace(beta=1.0)))


def tau_for(fraction: ArrayLike, params: Parameters) -> Values:
    """The testing rate that identifies this fraction. ``params.tau`` is not used.

    Examples
    --------
    >>> print(f"{tau_for(0.63, Parameters()):.4f}")
    0.0352
    """
    p, identified = check(params), checks.share("fraction", fraction)
    checks.require(
        "fraction",
        identified,
        identified >= p.rho - _ROUNDING,
        "is below rho, the share that symptoms reveal with no testing at all, so no tau gives it. "
        "Lower rho, or use rho_for.",
    )
    checks.require(
        "fraction", identified, identified < 1, "has no single tau: pass a share below 1."
    )
    # K's formula, rearranged: (nu + tau)(gamma + tau)^2 = target.
    target = np.asarray(p.nu * p.gamma**2 * (1 - p.rho) / (1 - identified))
    if target.size == 0:
        return target
    root = optimize.newton(
        lambda tau: (p.nu + tau) * (p.gamma + tau) ** 2 - target,
        np.cbrt(target),
        fprime=lambda tau: (p.gamma + tau) * (p.gamma + 2 * p.nu + 3 * tau),
        tol=_ROUNDING,
        maxiter=200,
    )
    if np.any(root > 1 + 1e-9):
        warn(
            ContradictionWarning(f"That takes over one test per person a day: {np.max(root):.3g}.")
        )
    return plain(np.maximum(root, 0))


def rho_for(fraction: ArrayLike, params: Parameters) -> Values:
    """The :math:`\\rho` at which this fraction is identified. ``params.rho`` is not used.

    Examples
    --------
    >>> print(f"{rho_for(2 / 3, Parameters(tau=0.031)):.3f}")
    0.565
    """
    identified = checks.share("fraction", fraction)
    rho = 1 - (1 - identified) / _escapes_testing(check(params))
    checks.require(
        "fraction",
        identified,
        rho >= -_ROUNDING,
        "is less than voluntary testing finds even at rho = 0, so no rho gives it. Lower tau.",
    )
    return plain(np.maximum(rho, 0))


def _escapes_testing(p: Parameters) -> Values:
    """The chance that someone who never gets symptoms is not tested in E2, P or A."""
    return (p.gamma / (p.gamma + p.tau)) ** 2 * (p.nu / (p.nu + p.tau))


def _days_in_each_state(p: Parameters) -> dict[str, Values]:
    """The time integrals for each infection."""
    e2 = 1 / (p.gamma + p.tau)
    presymptomatic = p.gamma * e2 / (p.gamma + p.tau)
    asymptomatic = p.gamma * (1 - p.rho) * presymptomatic / (p.nu + p.tau)
    return {
        "E1": 1 / p.gamma,
        "E2": e2,
        "P": presymptomatic,
        "I": p.gamma * p.rho * presymptomatic / p.nu,
        "A": asymptomatic,
        "Q": p.tau * (e2 + presymptomatic + asymptomatic) / p.nu,
    }


def _for_every_setting(values: Values, p: Parameters) -> Values:
    """K does not depend on beta, but a grid over beta should still get a grid back."""
    return plain(values * np.ones_like(p.beta))
