"""Try the correction on simulated epidemics whose truth is known, to see where it fails."""

import numpy as np
import pandas as pd
from scipy.sparse.linalg import expm_multiply

from testcorr import final_size, flows, parameters, sir
from testcorr._core import checks
from testcorr._core.checks import Values, plain
from testcorr._core.doubts import MissingResultWarning, warn
from testcorr.parameters import Parameters


def trial(
    params: Parameters,
    weeks: int,
    *,
    initial_share: float = 1e-4,
    beta: sir.Steps | None = None,
    tau: sir.Steps | None = None,
) -> pd.DataFrame:
    r"""Simulate an epidemic, correct its weekly positives, and compare with its infections.

    The correction is given the true parameters, so any error is the method's own. The arguments
    are those of :func:`testcorr.sir.simulate`; changes are dated in days.

    Returns
    -------
    DataFrame
        A row for each week, from 1: its mean ``tau``; the ``positives``, the true ``infections``
        and the ``corrected`` positives, as shares of the population; and the ``error``, which is
        corrected over true, less 1.

    Examples
    --------
    >>> growing = trial(Parameters(tau=0.031), 8, initial_share=1e-7)
    >>> print(f"{growing['error'].iloc[-1]:.0%}")
    -55%
    """
    days = 7 * checks.whole("weeks", weeks)
    run = sir.simulate(params, days, initial_share=initial_share, beta=beta, tau=tau)
    table = run.loc[::7, ["reported", "infected"]].diff().iloc[1:]
    table.columns, table.index = ["positives", "infections"], pd.RangeIndex(1, days // 7 + 1)
    table.insert(0, "tau", _weekly_means(params, tau, days))
    factor = final_size.correction_factor(params.replace(tau=table["tau"].to_numpy()))
    table["corrected"] = table["positives"] * factor
    infections = table["infections"].where(table["infections"] > 0)
    if infections.isna().any():
        week = infections.isna().idxmax()
        warn(MissingResultWarning(f"Week {week} has no infections, so it has no error."))
    return table.assign(error=table["corrected"] / infections - 1).rename_axis("week")


def sudden_change(params: Parameters, tau: float, days: int = 21) -> pd.DataFrame:
    r"""The correction's error on each day after testing changes from ``params.tau`` to ``tau``.

    Infections are held at one a day throughout, so the error is not mixed up with growth. The
    infected states :math:`x` start at the old steady state, and approach the new one as

    .. math:: x(t) - x_\text{new} = e^{-Vt} (x_\text{old} - x_\text{new}).

    Returns
    -------
    DataFrame
        ``positives``, ``corrected`` and ``error`` as in :func:`trial`, for each day from 1.

    Examples
    --------
    >>> print(f"{sudden_change(Parameters(tau=0.031), 0.062)['error'][:7].mean():+.0%}")
    +8%
    """
    new = parameters.check_single(parameters.check_single(params).replace(tau=tau))
    before, after = flows.book_model(params), flows.book_model(new)
    steady = [np.array([model.time_in()[s] for s in after.states]) for model in (before, after)]
    times = np.arange(checks.whole("days", days) + 1)
    surplus = expm_multiply(-after.V, steady[0] - steady[1], 0, times[-1], len(times))
    # A day's extra reports are the fall in the surplus of people who are yet to be reported.
    reporting = {"E2": new.tau, "P": new.tau + new.gamma * new.rho, "A": new.tau}
    to_be_reported = np.linalg.solve(after.V.T, [reporting.get(s, 0.0) for s in after.states])
    positives = final_size.fraction_identified(new) - np.diff(surplus @ to_be_reported)
    corrected = positives * final_size.correction_factor(new)
    table = {"positives": positives, "corrected": corrected, "error": corrected - 1}
    return pd.DataFrame(table, index=pd.Index(times[1:], name="day"))


def reporting_delay(params: Parameters) -> Values:
    r"""The mean days from infection to report, among those who are reported.

    It is no measurement: it follows from the assumed rates, and scales with the stages' lengths.
    A report comes from E2, P or A. The time taken to reach it is the sum of the mean stays on the
    way, and the delay averages these sums, weighted by the chance of each route.

    Examples
    --------
    >>> print(f"{reporting_delay(Parameters()):.1f}")
    9.0
    """
    p = parameters.check(params)
    stay, stay_in_a = 1 / (p.gamma + p.tau), 1 / (p.nu + p.tau)
    from_e2 = p.tau * stay
    from_p = p.gamma * stay * (p.tau + p.gamma * p.rho) * stay
    from_a = (p.gamma * stay) ** 2 * (1 - p.rho) * p.tau * stay_in_a
    days = from_e2 * stay + from_p * 2 * stay + from_a * (2 * stay + stay_in_a)
    return plain(1 / p.gamma + days * final_size.correction_factor(p))


def uneven_testing(
    params: Parameters, *, share_of_people: float, share_of_tests: float
) -> flows.FlowModel:
    """The book's model when some of the people take most of the tests.

    ``params.tau`` is the average over everyone. The keen group, H, is ``share_of_people`` and
    takes ``share_of_tests``; group L takes the rest. They mix at random and are equally
    susceptible. The outcomes are Rp and Rn, as in :func:`testcorr.flows.book_model`.

    Examples
    --------
    >>> model = uneven_testing(Parameters(tau=0.031), share_of_people=0.2, share_of_tests=0.8)
    >>> print(f"{model.fraction_reaching('Rp'):.1%}")
    58.8%
    """
    p = parameters.check_single(params)
    people = checks.single("share_of_people", checks.share("share_of_people", share_of_people))
    tests = checks.single("share_of_tests", checks.share("share_of_tests", share_of_tests))
    checks.require("share_of_people", people, 0 < people < 1, "leaves a group empty: try 0.2.")
    taus = {"H": p.tau * tests / people, "L": p.tau * (1 - tests) / (1 - people)}
    checks.require(
        "share_of_people",
        people,
        max(taus.values()) <= 1,
        "gives one group more than a test each a day: spread the tests wider, or lower tau.",
    )
    arrows = [
        (source + group, to if to in ("Rp", "Rn") else to + group, rate)
        for group, tau in taus.items()
        for source, to, rate in flows.book_model(p.replace(tau=tau)).flows
    ]
    infectious = {state + group: p.beta for state in "PA" for group in taus}
    return flows.FlowModel(arrows, {"E1H": people, "E1L": 1 - people}, infectious)


def _weekly_means(params: Parameters, tau: sir.Steps | None, days: int) -> Values:
    changes, rates = sir.schedule("tau", tau, params)
    mondays = np.arange(0, days + 1, 7)
    time_at_each = np.diff(np.minimum(np.append(changes, np.inf), mondays[:, None]), axis=1)
    return np.diff(time_at_each, axis=0) @ rates / 7
