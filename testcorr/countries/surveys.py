"""Hold the methods against antibody surveys, which measure the share of infections reported."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from testcorr._core import checks
from testcorr._core.results import Result
from testcorr.countries._surveyed import Rows, Surveyed, groups
from testcorr.countries.implied import implied_rho as implied_rho  # a released path
from testcorr.countries.methods import CalibratedModel, Guess, Loss, Method, PowerLaw, SameShare
from testcorr.countries.misses import summarise
from testcorr.counts import Population
from testcorr.parameters import Parameters

_ALWAYS_SCORED = ("survey", "no_correction", "model", "calibrated_model", "anchored_ssi")


@dataclass(frozen=True, eq=False, repr=False)
class Scoreboard(Result):
    """The methods' predictions of the share of infections reported, and their errors.

    Attributes
    ----------
    table
        By survey: its own value, ``survey``, and the predictions ``no_correction``, ``model``,
        ``calibrated_model`` and ``anchored_ssi``, then those of any further methods.
    errors
        By method. A miss is the larger of prediction and survey over the smaller: ``typical`` is
        the misses' geometric mean, with their ``median`` and the ``worst``. ``points`` is the mean
        absolute difference between the two shares.
    calibration
        By survey: the ``rho`` and the ``anchor`` that the other surveys gave. The anchor is the
        share that SSI's law says is reported when 1% are tested daily. A further method's fitted
        values follow, under names such as ``deaths_per_infection``.
    baseline
        The typical miss of a method that uses no counts. One that does no better has learnt
        nothing from them.
    """

    table: pd.DataFrame
    errors: pd.DataFrame
    calibration: pd.DataFrame
    baseline: float = np.nan

    def __repr__(self) -> str:
        misses = (f"{method} {miss:.2f}" for method, miss in self.errors["typical"].items())
        return (
            f"Scoreboard({len(self.table)} surveys; typical miss: {', '.join(misses)}; "
            f"with no counts {self.baseline:.2f})"
        )


def scoreboard(
    counts: pd.DataFrame,
    population: Population,
    surveys: pd.DataFrame,
    params: Parameters = Parameters(),
    *,
    exponent: float = 0.55,
    antigen_weight: float = 0.0,
    leave_out: str = "survey",
    weigh: str | None = None,
    loss: Loss = "squared",
    also: Mapping[str, Method] | None = None,
    baseline: Method = SameShare(),  # noqa: B008 (it is frozen)
) -> Scoreboard:
    r"""Predict each survey's share of infections reported, without using that survey.

    No correction predicts 1. The model predicts positives over corrected infections, first with
    ``params`` and then with :math:`\rho` calibrated on the other surveys. SSI's law predicts with
    :math:`K = K_\text{ref} (\tau / 0.01)^b`, whose anchor comes from the other surveys; a
    prediction above 1 is cut to 1.

    Parameters
    ----------
    counts, population
        A counts table whose places are the surveys' labels, and a Series of populations.
    surveys
        ``share_reported`` by label, such as :func:`testcorr.datasets.surveys`.
    params, antigen_weight
        As in :func:`testcorr.waves.correct`.
    exponent
        SSI's exponent :math:`b`.
    leave_out
        A column of ``surveys``, such as ``"country"``, also withholds the other surveys that share
        its value.
    weigh
        A column of ``surveys``, such as ``"country"``, whose values each weigh the same, in the
        fits and in the errors. By default each survey does.
    loss
        Every calibration minimises the ``"squared"`` or the ``"absolute"`` differences of
        logarithms. The second is what the typical miss measures.
    also
        Further methods by name: :class:`Guess`, :class:`Constant`, :class:`PowerLaw`,
        :class:`Signal`, :class:`SameShare` or :class:`testcorr.worldwide.Curve`.
    baseline
        A method that uses no counts. If the surveys are from different times, make it a fair one,
        such as ``SameShare(within="period")``.

    Examples
    --------
    >>> from testcorr import datasets
    >>> board = scoreboard(
    ...     datasets.survey_counts(), datasets.survey_population(), datasets.surveys()
    ... )
    >>> board.table.loc["Hungary 2020", ["survey", "model"]].round(2).tolist()
    [0.06, 0.5]
    """
    surveyed = Surveyed(counts, population, surveys, params, antigen_weight, weigh)
    held_out, further = groups(surveys, "leave_out", leave_out), dict(also or {})
    if taken := further.keys() & set(_ALWAYS_SCORED):
        raise ValueError(f"The name {min(taken)!r} in also is taken: choose another.")
    table = pd.DataFrame({"survey": surveyed.measured}, index=surveys.index)
    table = table.assign(no_correction=1.0, model=surveyed.model(params.rho))
    methods = {"calibrated_model": CalibratedModel(), "anchored_ssi": PowerLaw(exponent), **further}
    calibrations = []
    for name, method in methods.items():
        fits = _from_the_others(_checked(method, loss), surveyed, held_out, loss)
        table[name] = fits.pop("prediction")
        calibrations.append(fits.add_prefix(f"{name}_") if name in further else fits)
    errors = summarise(table.drop(columns="survey"), table["survey"], surveyed.weights)
    blind = _from_the_others(_checked(baseline, loss), surveyed, held_out, loss)[["prediction"]]
    to_beat = summarise(blind, table["survey"], surveyed.weights)["typical"].item()
    return Scoreboard(table, errors, pd.concat(calibrations, axis="columns"), to_beat)


def calibrate(
    method: Method,
    counts: pd.DataFrame,
    population: Population,
    surveys: pd.DataFrame,
    params: Parameters = Parameters(),
    *,
    antigen_weight: float = 0.0,
    weigh: str | None = None,
    loss: Loss = "squared",
    resample: str | None = None,
    draws: int = 1000,
    level: float = 0.95,
    rng: int | np.random.Generator = 0,
) -> pd.DataFrame:
    """Fit one method to all the surveys, for use elsewhere. This is no test of it.

    The result has a row for each value that the method fits, and a column ``estimate``. With
    ``resample``, the surveys that share a value of that column are drawn together, with
    replacement, and ``lower`` and ``upper`` hold the middle share, ``level``, of ``draws`` such
    fits. The other arguments are those of :func:`scoreboard`.

    Examples
    --------
    >>> from testcorr import datasets
    >>> evidence = datasets.survey_counts(), datasets.survey_population(), datasets.surveys()
    >>> calibrate(CalibratedModel(), *evidence).round(2)
         estimate
    rho      0.38
    """
    method, tail = _checked(method, loss), (1 - checks.confidence_level(level)) / 2
    surveyed = Surveyed(counts, population, surveys, params, antigen_weight, weigh)
    _, values = method.fit(surveyed, np.arange(len(surveys)), loss)
    table = pd.Series(values, dtype=float).to_frame("estimate")
    if resample is None:
        return table
    together = groups(surveys, "resample", resample)
    size = (checks.whole("draws", draws, at_least=40), len(together))
    fits = pd.DataFrame(
        method.fit(surveyed, np.concatenate([together[i] for i in drawn]), loss)[1]
        for drawn in np.random.default_rng(rng).integers(len(together), size=size)
    )
    return table.assign(lower=fits.quantile(tail), upper=fits.quantile(1 - tail))


def _checked(method: Method, loss: Loss) -> Method:
    checks.one_of("loss", loss, "squared", "absolute")
    if not isinstance(method, Method):
        raise ValueError(
            f"{method!r:.40} is not a method: pass one such as {Guess(0.6)}, Constant(), "
            "PowerLaw() or Signal(deaths)."
        )
    return method


def _from_the_others(
    method: Method, surveyed: Surveyed, held_out: list[Rows], loss: Loss
) -> pd.DataFrame:
    """Each survey's ``prediction`` and the fitted values, from a fit that left its group out."""
    rows: dict[int, dict[str, float]] = {}
    for group in held_out:
        predicted, values = method.fit(
            surveyed, np.delete(np.arange(len(surveyed.labels)), group), loss
        )
        rows |= {row: {"prediction": predicted[row], **values} for row in group}
    return pd.DataFrame([rows[row] for row in sorted(rows)], index=surveyed.labels)
