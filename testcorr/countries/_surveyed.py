"""The counts behind each survey, checked and ready for the methods."""

from collections.abc import Callable
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import optimize

from testcorr import final_size
from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.doubts import ContradictionWarning, Gravity, warn
from testcorr.countries._weights import weighted_median
from testcorr.counts import Population, has_places
from testcorr.parameters import Parameters
from testcorr.waves.correction import check_disease, observed_testing

#: Positions in the table of surveys. One may occur twice, when the surveys are resampled.
Rows: TypeAlias = NDArray[np.intp]
Loss: TypeAlias = Literal["squared", "absolute"]

# A survey can find somewhat fewer infections than cases. Far beyond that, these are percentages.
_LARGEST_SHARE = 2


class Surveyed:
    """The periods with positives behind each survey. Results are arrays in the surveys' order."""

    def __init__(
        self,
        counts: pd.DataFrame,
        population: Population,
        surveys: pd.DataFrame,
        params: Parameters,
        antigen_weight: float,
        weigh: str | None = None,
    ) -> None:
        self.params, self.measured = check_disease(params), _measured(surveys)
        self.labels, self.surveys = surveys.index, surveys
        self.weights = np.ones(len(surveys))
        for rows in groups(surveys, "weigh", weigh, fewest=1) if weigh else []:
            self.weights[rows] = 1 / len(rows)
        table, people = observed_testing(counts, population, antigen_weight=antigen_weight)
        places = (
            table.index.get_level_values(0) if has_places(table) else pd.Index([None] * len(table))
        )
        survey = self.labels.get_indexer(places)
        used = (survey >= 0) & (table["positives"] > 0).to_numpy()
        self.survey = survey[used]
        if len(absent := self.labels.delete(np.unique(self.survey))):
            raise ValueError(
                f"counts has no positives for the survey {absent[0]!r}: index the counts by "
                "(place, date), with each survey's label as the place."
            )
        self.positives, self.tau, self.days = table[used][["positives", "tau", "days"]].to_numpy().T
        self.cases = self._sums(self.positives)
        self.people = self._sums(people[used]) / np.bincount(self.survey)

    def overall(self, fraction: Callable[[Array], Array]) -> Array:
        """All positives over all infections, where each period has its own fraction identified."""
        return self.cases / self._sums(self.positives / fraction(self.tau))

    def model(self, rho: float) -> Array:
        """The model's overall fraction identified."""
        p = self.params.replace(rho=rho)
        return self.overall(lambda tau: final_size.fraction_identified(p.replace(tau=tau)))

    def mean_tau(self) -> Array:
        """The testing rate, averaged over the days."""
        return self._sums(self.tau * self.days) / self._sums(self.days)

    def best_factor(self, predicted: Array, used: Rows, loss: Loss) -> float:
        """What to multiply the predictions by, to come closest to the surveys in ``used``."""
        # The mean of the logarithms minimises their squared errors, and the median their absolute.
        logs, weights = np.log(self.measured / predicted)[used], self.weights[used]
        if loss == "squared":
            return float(np.exp(np.average(logs, weights=weights)))
        return float(np.exp(weighted_median(logs, weights)))

    def best_value(
        self, predict: Callable[[float], Array], bounds: tuple[float, float], used: Rows, loss: Loss
    ) -> float:
        """The value within the bounds whose predictions come closest to the surveys in ``used``."""

        def total(value: float) -> float:
            errors = np.abs(np.log(self.measured / predict(value)))[used]
            return float(self.weights[used] @ errors ** (2 if loss == "squared" else 1))

        return float(optimize.minimize_scalar(total, bounds=bounds, method="bounded").x)

    def _sums(self, values: Array) -> Array:
        return np.bincount(self.survey, values).astype(float)


def groups(surveys: pd.DataFrame, name: str, column: str, *, fewest: int = 2) -> list[Rows]:
    """The rows that share each value of a column. ``"survey"`` puts every row on its own."""
    if column != "survey" and column not in surveys:
        raise ValueError(
            f"{name} = {column!r} needs a column named {column} in surveys: add it, or choose "
            "'survey' or 'country' or another column."
        )
    group, names = pd.factorize(surveys.index if column == "survey" else surveys[column])
    if (group < 0).any():
        raise ValueError(f"The survey {surveys.index[group < 0][0]!r} has no {column}: fill it in.")
    if len(names) < fewest:
        raise ValueError(
            f"{name} = {column!r} leaves nothing to calibrate on: pass at least two of them."
        )
    return [np.flatnonzero(group == number) for number in range(len(names))]


def _measured(surveys: pd.DataFrame) -> Array:
    name = "share_reported"
    is_table = isinstance(surveys, pd.DataFrame) and name in surveys
    if not is_table or surveys.empty or surveys.index.has_duplicates:
        raise ValueError(
            "surveys must be a DataFrame with one row for each label and a column share_reported, "
            "such as datasets.surveys()."
        )
    shares = checks.positive(name, surveys[name])
    if shares.max() > _LARGEST_SHARE:
        checks.share(name, shares)
    if len(above := surveys.index[shares > 1]):
        seen = (
            f"The share reported is above 1 for {'; '.join(map(str, above[:5]))}: there were more "
            "cases than the survey found infections, so the survey is probably too low. "
            "The value is used as it stands."
        )
        warn(ContradictionWarning(seen, gravity=Gravity.SOME_ROWS))
    return shares
