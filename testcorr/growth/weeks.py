"""One week against an earlier one, with testing's part taken out."""

import numpy as np
import pandas as pd

from testcorr._core import checks, incomplete, periods
from testcorr._core.doubts import CountsWarning, Gravity, collected, warn
from testcorr._core.incomplete import IncompleteWarning
from testcorr.anchoring import band_parts, stray_factor
from testcorr.counts import check, has_places
from testcorr.growth._pairs import Pairs, pairs, warn_of_pairs
from testcorr.ssi.power_law import check_exponent


def change(
    counts: pd.DataFrame, *, weeks: int = 2, exponent: float = 0.55, level: float = 0.9
) -> pd.DataFrame:
    r"""The factor by which the last seven days differ from those some weeks earlier.

    .. math::
        \text{adjusted} = \frac{\sum C / \sum T^b \text{ now}}{\sum C / \sum T^b \text{ then}}

    Here :math:`C` is a day's positives and :math:`T` its tests. Whole weeks are compared, so the
    days of the week cancel.

    Parameters
    ----------
    counts
        A counts table, for one place or many. A period longer than a week is set against the one
        before, or the one that lies ``weeks`` earlier, day for day.
    weeks
        How far back to look.
    exponent
        SSI's exponent :math:`b`.
    level
        The share of true changes that the band is meant to hold.

    Returns
    -------
    DataFrame
        The factors for ``cases``, ``tests`` and ``adjusted`` cases, and the ends of the last one's
        band, ``lower`` and ``upper``, on the table's index. Each row's week ends on its own last
        day. The first rows have nothing to be compared with, and are missing.

    Notes
    -----
    A day without counts leaves both weeks, and at least four pairs of days must remain. After a
    week with no positives there is no factor, but there is a ``lower`` end.

    The band is that of :func:`testcorr.anchoring.band_parts`, with the earlier week as the survey
    and the chance variation of both weeks' positives. At two weeks it held 93% of the changes that
    the ONS survey found in England and Scotland, where it was made. Expect less elsewhere, and
    where cases come in clusters. The counts cannot show a change in *who* is tested, nor positives
    that are reported later than their tests.

    Examples
    --------
    Twice the cases from four times the tests is no growth, if :math:`b` is ½:

    >>> dates = pd.date_range("2022-01-03", periods=2, freq="7D")
    >>> counts = pd.DataFrame({"positives": [300, 600], "tests": [4000, 16000]}, index=dates)
    >>> change(counts, weeks=1, exponent=0.5).iloc[-1].round(2).to_dict()
    {'cases': 2.0, 'tests': 4.0, 'adjusted': 1.0, 'lower': 0.23, 'upper': 4.41}
    """
    table = check(counts)
    compared = _pairs(table, weeks, exponent)
    warn_of_pairs(table, compared, np.ones(len(table), dtype=bool))
    return _factors(compared, level).set_axis(table.index)


def _factors(compared: Pairs, level: float) -> pd.DataFrame:
    now, then = compared.now, compared.then
    tests, testing = now.tests / then.tests, now.exposure / then.exposure
    cases = now.positives / then.positives.where(then.positives > 0)

    # For the band, half a case stands for none.
    found, before = now.positives.replace(0, 0.5), then.positives.replace(0, 0.5)
    centre = found / before / testing
    parts = band_parts(compared.weeks, tests, 1 / (1 / found + 1 / before))
    factor = stray_factor(sum(parts.values()), level)
    return pd.DataFrame(
        {
            "cases": cases,
            "tests": tests,
            "adjusted": cases / testing,
            "lower": (centre / factor).mask(now.positives == 0, 0),
            "upper": (centre * factor).mask(then.positives == 0),
        }
    )


def verdict(changes: pd.DataFrame) -> pd.Series:
    """Say "growing" or "shrinking" where a band of :func:`change` leaves out 1, else "cannot tell".

    Examples
    --------
    >>> verdict(pd.DataFrame({"lower": [1.1, 0.9, 0.4], "upper": [2.2, 1.8, 0.8]})).tolist()
    ['growing', 'cannot tell', 'shrinking']
    """
    if not isinstance(changes, pd.DataFrame) or not {"lower", "upper"} <= set(changes.columns):
        raise ValueError("A verdict needs the columns lower and upper: pass growth.change's table.")
    sure = [changes["lower"] > 1, changes["upper"] < 1]
    words = np.select(sure, ["growing", "shrinking"], "cannot tell")
    return pd.Series(words, changes.index, name="verdict")


def latest(
    counts: pd.DataFrame, *, weeks: int = 2, exponent: float = 0.55, level: float = 0.9
) -> pd.DataFrame:
    """Each place's latest :func:`change` and its :func:`verdict`, from complete periods only.

    Last periods that look incomplete, or that are stated to be, are passed over with a warning.

    Returns
    -------
    DataFrame
        A row for each place, or one row if there are none. ``start``, ``end``, ``earlier_start``
        and ``earlier_end`` are the days compared. The columns of :func:`change` follow, then
        ``from_testing``, the factor by which testing alone moved the cases, and the ``verdict``.

    Examples
    --------
    >>> dates = pd.date_range("2022-01-03", periods=3, freq="7D")
    >>> counts = pd.DataFrame({"positives": [300, 450, 700], "tests": 9000}, index=dates)
    >>> now = latest(counts).iloc[0]
    >>> print(f"To {now['end']:%d %B}: {now['verdict']}, by a factor of {now['adjusted']:.1f}")
    To 23 January: growing, by a factor of 2.3
    """
    table = _check_all_but_the_end(counts)
    compared = _pairs(table, weeks, exponent)
    rows = _last_complete_rows(table)
    warn_of_pairs(table, compared, np.isin(np.arange(len(table)), rows))

    result = pd.concat([compared.dates, _factors(compared, level)], axis="columns").iloc[rows]
    result["from_testing"] = (compared.now.exposure / compared.then.exposure).iloc[rows]
    result["verdict"] = verdict(result)
    return result.set_axis(table.index[rows].get_level_values(0) if has_places(table) else [0])


def _pairs(table: pd.DataFrame, weeks: int, exponent: float) -> Pairs:
    b = checks.single("exponent", check_exponent(exponent))
    return pairs(table, checks.whole("weeks", weeks), b)


def _check_all_but_the_end(counts: pd.DataFrame) -> pd.DataFrame:
    """An incomplete end spoils nothing here, since it is passed over."""
    with collected() as doubts:
        table = check(counts)
    for doubt in doubts:
        if not isinstance(doubt, IncompleteWarning):
            warn(doubt)
    return table


def _last_complete_rows(table: pd.DataFrame) -> np.ndarray:
    """Each place's last row that has tests and is not cut short, or else its first."""
    first, days = periods.first_rows(table.index), table["days"].to_numpy()
    last, before = np.append(first[1:], True), np.roll(days, 1)
    # Months that are made of whole weeks differ by a fifth.
    cut_short = last & ~first & (before >= 7) & (days < np.maximum(7, 0.75 * before))
    unfinished = incomplete.last_rows(table) | cut_short
    if unfinished.any():
        warn(
            CountsWarning(
                f"The verdict leaves out {periods.name_rows(table.index[unfinished])}, where the "
                "counts look incomplete: they hold far fewer tests or days than those before.",
                gravity=Gravity.REMARK,
            )
        )
    usable = first | ((table["tests"].to_numpy() > 0) & ~unfinished)
    return np.maximum.reduceat(np.where(usable, np.arange(len(table)), 0), np.flatnonzero(first))
