"""The counts behind each survey, checked and ready for the methods."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from testcorr import final_size
from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.doubts import warn
from testcorr.counts import Population, has_places
from testcorr.parameters import Parameters
from testcorr.waves.correction import check_disease, observed_testing

#: Positions in the table of surveys. One may occur twice, when the surveys are resampled.
Rows: TypeAlias = NDArray[np.intp]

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
    ) -> None:
        self.params, self.measured = check_disease(params), _measured(surveys)
        self.labels = surveys.index
        table, _ = observed_testing(counts, population, antigen_weight=antigen_weight)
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

    def _sums(self, values: Array) -> Array:
        return np.bincount(self.survey, values).astype(float)


def groups(surveys: pd.DataFrame, name: str, column: str) -> list[Rows]:
    """The rows that share each value of a column. ``"survey"`` puts every row on its own."""
    if column != "survey" and column not in surveys:
        raise ValueError(
            f"{name} = {column!r} needs a column named {column} in surveys: add it, or choose "
            "'survey' or 'country' or another column."
        )
    group, names = pd.factorize(surveys.index if column == "survey" else surveys[column])
    if (group < 0).any():
        raise ValueError(f"The survey {surveys.index[group < 0][0]!r} has no {column}: fill it in.")
    if len(names) < 2:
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
        warn(
            f"share_reported is above 1 for {'; '.join(map(str, above[:5]))}: there were more "
            "cases than the survey found infections, so the survey is probably too low. "
            "The value is used as it stands."
        )
    return shares
