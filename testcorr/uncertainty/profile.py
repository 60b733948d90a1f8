"""Fit the wave again at each value of rho, to see which values the data can rule out."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from testcorr._core import checks, periods
from testcorr._core.checks import Array
from testcorr._core.doubts import AssumptionWarning, ContradictionWarning, warn
from testcorr.counts import Population
from testcorr.parameters import Parameters
from testcorr.uncertainty._linearised import linearise
from testcorr.uncertainty.survey import Survey
from testcorr.waves.behaviour import least_misfit
from testcorr.waves.doubts import poor_fit
from testcorr.waves.wave import Immune, Wave

_POISSON_VARIANCE = 0.25  # of the square root of a count


def profile_rho(
    counts: pd.DataFrame,
    population: Population,
    rhos: ArrayLike,
    params: Parameters = Parameters(),
    *,
    breaks: Iterable[Any] = (),
    antigen_weight: float = 0.0,
    survey: Survey | None = None,
    immune: Immune = "fit",
    under_way: bool = True,
    correlation: float = 0.9,
    level: float = 0.95,
) -> pd.DataFrame:
    r"""Fit as :func:`testcorr.waves.fit` does at each :math:`\rho`, and score the fits.

    The score is the extra loss, in units of the noise:

    .. math:: \text{deviance}(\rho) = \frac{\text{loss}(\rho) - \text{best loss}}{v}
        \cdot \frac{1 - a}{1 + a}.

    The variance :math:`v` is that of the *best* fit's residuals, so a bad fit cannot plead that its
    own misses are noise. The second factor allows for residuals that come in runs, with the
    correlation :math:`a`. Daily counts are pooled by week for the score. The best :math:`\rho` is
    the best of those given, so cover a wide range.

    The deviance takes :math:`\beta` to be constant between the breaks. If transmission fell, a
    lower :math:`\rho` fits better than the true one, since more infections also end a wave sooner.
    So each value that the deviance alone rules out is tried again with one more change in
    :math:`\beta`, and a warning names those that then fit about as well as the best. It cannot try
    every change: only ``needed`` rules a value out whatever people did.

    Parameters
    ----------
    counts, population, params, breaks, antigen_weight
        As in :func:`testcorr.waves.fit`.
    rhos
        The values to try.
    survey
        Outside evidence on the share infected.
    immune, under_way
        As in :func:`testcorr.waves.fit`, but by default nothing is assumed of the start. Cases show
        only the product of K and the share who can be infected, so a wrong ``immune`` rules out
        the true rho.
    correlation
        Between one period's noise and the next's. One wave cannot measure it, so the default is a
        cautious assumption.
    level
        How often the true rho should escape being ruled out.

    Returns
    -------
    DataFrame
        A row for each rho. ``loss``, ``rmse`` and ``immune`` are the fit's, and ``infected`` is its
        share newly infected by the survey's date, or else by the end. ``needed`` is all positives
        over K, as a share of the population. ``deviance`` uses the counts alone;
        ``deviance_if_independent`` takes :math:`a = 0`, for comparison; and
        ``deviance_with_survey`` is there if a survey is given. The counts have ``ruled_out`` a rho
        whose deviance is above 3.84 (at the level 0.95), or that needs more infections than there
        are people to infect.

    Examples
    --------
    >>> from testcorr import datasets
    >>> wave = datasets.denmark_weekly().loc["2021-11-01":"2022-05-01"]
    >>> profile_rho(wave, 5_800_000, [0.1, 0.5, 0.9])["ruled_out"].tolist()
    [True, False, False]
    """
    values = np.unique(checks.share("rhos", rhos))
    if len(values) < 2:
        raise ValueError(f"rhos = {values.tolist()} leaves nothing to compare: give two or more.")
    if not isinstance(survey, Survey | None):
        raise ValueError(
            f"survey = {survey!r:.60} is not a Survey: pass Survey(date, infected, low, high)."
        )
    threshold = float(f"{special.chdtri(1, 1 - checks.confidence_level(level)):.3g}")
    a = checks.single("correlation", checks.share("correlation", correlation))
    checks.require("correlation", a, a < 1, "would let the counts rule nothing out: stay below 1.")
    wave = Wave(counts, population, params, breaks, antigen_weight, immune, under_way)
    at_date = _weights_of_periods(survey, wave)
    at_rho = {rho: wave.assuming(params=wave.params.replace(rho=rho)) for rho in values}
    found = {rho: one.search() for rho, one in at_rho.items()}
    fits = pd.DataFrame({rho: _scores(at_rho[rho], *found[rho], at_date) for rho in values})
    fits = fits.T.rename_axis("rho")
    if len(lost := fits.index[fits["converged"] == 0]):
        seen = f"The fit found no minimum at plausible values if {_in_words(lost)} have symptoms."
        warn(AssumptionWarning(seen))

    impossible = fits["needed"] > (1 if wave.immune == "fit" else 1 - wave.immune)
    best_rho = float(values[fits["misfit"].argmin()])
    best = fits.iloc[fits["misfit"].argmin()]
    if impossible.all():
        warn(
            ContradictionWarning(
                "At every share with symptoms that was tried, the positives need more infections "
                "than there are people to infect, so each is scored against 100%.",
                advice="Try higher rhos, or a shorter period.",
            )
        )
        all_found = wave.assuming(params=wave.params.replace(rho=1.0))
        rival = _scores(all_found, *all_found.search(), at_date)
        best = min(best, rival, key=lambda fit: fit["misfit"])
    elif poor := poor_fit(at_rho[best_rho], found[best_rho][0]):
        warn(poor)
    variance = max(best["misfit"] / max(best["freedom"], 1), _POISSON_VARIANCE)
    noise = variance * (1 + a) / (1 - a)

    table = fits[["loss", "rmse", "infected"]].copy()
    table["deviance"] = (fits["misfit"] - best["misfit"]) / noise
    table["deviance_if_independent"] = (fits["misfit"] - best["misfit"]) / variance
    if survey is not None:
        doubt = survey.standard_error**2 + noise * fits["sensitivity"]
        both = table["deviance"] + (fits["infected"] - survey.infected) ** 2 / doubt
        table["deviance_with_survey"] = both - both.min() + table["deviance"].min()
    ruled_out = impossible | (table["deviance"] > threshold)
    by_shape = {rho: (at_rho[rho], found[rho][0]) for rho in fits.index[ruled_out & ~impossible]}
    # Counts that the model matches to within chance give no hint of a change.
    as_well = 1.5 * (best["misfit"] - 2 * _POISSON_VARIANCE * best["freedom"])
    _warn_if_behaviour_would_do(by_shape if as_well > 0 else {}, best_rho, as_well)
    return table.join(fits[["immune", "needed"]]).assign(ruled_out=ruled_out)


def _warn_if_behaviour_would_do(
    rejected: dict[float, tuple[Wave, Array]], best: float, enough: float
) -> None:
    """Try the rejected values again. If one survives, so do those between it and the best."""
    saved: list[float] = []
    for rho in sorted(rejected, key=lambda rho: -abs(rho - best)):
        within = any(min(best, other) < rho < max(best, other) for other in saved)
        if within or least_misfit(*rejected[rho], enough) <= enough:
            saved.append(rho)
    if saved:
        warn(
            AssumptionWarning(
                f"A share with symptoms of {_in_words(sorted(saved))} is ruled out only if "
                "transmission held steady. With one more change in it, as from a lockdown or "
                "people's own caution, that would fit about as well as the best.",
                advice="Pass the dates on which rules or behaviour changed as breaks.",
            )
        )


def _in_words(rhos: Iterable[float]) -> str:
    return " or ".join(f"{100 * rho:g}%" for rho in rhos)


def _scores(wave: Wave, x: Array, converged: bool, at_date: Array) -> pd.Series:
    """What the table needs to know of the best fit at one rho."""
    fit, model = wave.result(x, converged), linearise(wave, x)
    # How the noise in each period moves the share infected.
    response = at_date @ model.infected_slopes @ np.linalg.pinv(model.slopes)
    row = {
        "loss": fit.loss,
        "rmse": fit.rmse,
        "immune": fit.immune,
        "converged": converged,
        "infected": at_date @ fit.table["infected"].to_numpy(),
        "needed": wave.infections_needed(),
        "misfit": np.sum(model.residuals**2),
        "freedom": len(model.residuals) - len(x),
        "sensitivity": np.sum(response**2),
    }
    return pd.Series(row, dtype=float)


def _weights_of_periods(survey: Survey | None, wave: Wave) -> Array:
    """Weights that interpolate between the periods' ends, to the end of the survey's day."""
    ends = periods.day_numbers(wave.table.index) + wave.table["days"].to_numpy()
    if survey is None:
        return 1.0 * (ends == ends[-1])
    day = periods.day_numbers(periods.as_date_list([survey.date])).item() + 1
    if not ends[0] <= day <= ends[-1]:
        first, last = (np.datetime64(int(end) - 1, "D") for end in ends[[0, -1]])
        raise ValueError(
            f"The survey's date, {survey.date}, lies outside the counts, whose periods end from "
            f"{first} to {last}: pass counts that reach it."
        )
    rows = np.arange(len(ends))
    return np.maximum(1 - np.abs(rows - np.interp(day, ends, rows)), 0)
