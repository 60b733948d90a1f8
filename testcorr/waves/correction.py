"""Divide each period's positives by the fraction that its testing identifies."""

from typing import Literal

import numpy as np
import pandas as pd

from testcorr import final_size
from testcorr._core import periods
from testcorr._core.checks import Array
from testcorr._core.doubts import ContradictionWarning, MissingResultWarning, warn
from testcorr.counts import Population, has_places
from testcorr.parameters import Parameters
from testcorr.waves.testing import SCARCE as SCARCE
from testcorr.waves.testing import check_disease, observed_testing, warn_if_scarce


def correct(
    counts: pd.DataFrame,
    population: Population,
    params: Parameters = Parameters(),
    *,
    per: Literal["head", "not_yet_positive"] = "head",
    already_positive: Population = 0,
    antigen_weight: float = 0.0,
) -> pd.DataFrame:
    r"""Estimate each period's infections as its positives over :math:`K(\tau)`.

    These are the infections behind the period's reports, and they happened earlier. How much
    earlier is not measured, but follows from the assumed rates: eight or nine days at the defaults
    (see :func:`testcorr.uncertainty.reporting_delay`).

    Parameters
    ----------
    counts
        A counts table, for one place or many, with periods of any length.
    population
        A number, or a Series by place.
    params
        The disease: ``gamma``, ``nu`` and ``rho``. The counts give ``tau``, and ``beta`` plays
        no part.
    per
        Divide tests by everyone (``"head"``), or by those who had not tested positive when the
        period began (``"not_yet_positive"``).
    already_positive
        For ``"not_yet_positive"``: the people who tested positive before the table starts.
    antigen_weight
        What one test in the column ``antigen_tests`` is worth beside a PCR test, from 0 to 1.

    Returns
    -------
    DataFrame
        ``tau``, ``fraction_identified`` and ``infections`` on the table's index. Rows that cannot
        be used are missing, with a warning. Two other things bring one: more infections than
        people, and scarce testing, meaning that periods with ``tau`` below 0.002 hold over a
        twentieth of a place's positives. :func:`testcorr.worldwide.correct` is made for those.
        Silence is no guarantee: in England in 2022, the share identified had fallen below a tenth
        before ``tau`` was that low.

    Examples
    --------
    >>> week = pd.DataFrame(
    ...     {"positives": 1000, "tests": 217_000, "days": 7}, index=pd.to_datetime(["2022-01-03"])
    ... )
    >>> print(f"{correct(week, 1_000_000)['infections'].item():.0f}")
    1621
    """
    table, people = observed_testing(counts, population, per, already_positive, antigen_weight)
    known = table["tau"].notna().to_numpy()
    as_tested = check_disease(params).replace(tau=table["tau"].to_numpy()[known])
    table.loc[known, "fraction_identified"] = final_size.fraction_identified(as_tested)
    table["infections"] = table["positives"] / table["fraction_identified"]

    _blank_if_nobody_is_identified(table)
    warn_if_scarce(table, params.rho)
    warn_if_above_population(*_infections_per_head(table, people))
    return table[["tau", "fraction_identified", "infections"]]


def warn_if_above_population(per_head: Array, places: pd.Index | None) -> None:
    """Warn where a place's total infections are more than its people."""
    if (above := per_head > 1).any():
        where = "" if places is None else f" in {', '.join(map(str, places[above][:5]))}"
        warn(
            ContradictionWarning(
                f"The correction implies more infections than people{where}: up to "
                f"{per_head[above].max():.2f} a head. The likely cause is reinfection, which the "
                "model leaves out, or that symptoms bring more people to a test than was assumed."
            )
        )


def _infections_per_head(table: pd.DataFrame, people: Array) -> tuple[Array, pd.Index | None]:
    starts = np.flatnonzero(periods.first_rows(table.index))
    totals = np.add.reduceat(table["infections"].fillna(0).to_numpy(), starts)
    places = table.index[starts].get_level_values(0) if has_places(table) else None
    return totals / people[starts], places


def _blank_if_nobody_is_identified(table: pd.DataFrame) -> None:
    if (blind := (table["fraction_identified"] == 0).to_numpy()).any():
        table.loc[blind, "infections"] = np.nan
        warn(
            MissingResultWarning(
                "With no symptoms and no tests nobody is identified, so infections are missing on "
                f"{periods.name_rows(table.index[blind])}."
            )
        )
