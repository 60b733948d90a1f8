"""Signs that a column is not what it was taken for."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from testcorr._core.doubts import Remedy
from testcorr._core.periods import first_rows, name_rows
from testcorr._core.rhythm import Timeline
from testcorr.counts import looks_cumulative
from testcorr.counts.table import NOT_SHARES, NOT_TOTALS
from testcorr.reading.checks.smoothness import like_percentages, too_smooth
from testcorr.reading.doubts import ask, report, taking
from testcorr.reading.layout.columns import Columns, count_roles, taken
from testcorr.reading.series.published import BESIDE
from testcorr.reading.series.shares import as_positivity
from testcorr.reading.words import names as by_name
from testcorr.reading.words.vocabulary import PERCENT
from testcorr.reading.words.wording import listed

_OWN_COUNT = "The methods need each period's own count"
_A_RATE = "a rate or an average, such as a percentage, or a rolling 7-day sum"
_A_STOCK = "a stock, such as active cases, which counts a person every day"
_NOT_A_STOCK = "not a stock"


class Suspects:
    """A table's columns. ``others`` are the file's other ones, to offer in place of a wrong one."""

    def __init__(
        self, table: pd.DataFrame, columns: Columns, totals: list[str], others: Sequence[str] = ()
    ) -> None:
        self.table, self.columns, self.totals, self.others = table, columns, totals, others
        self.time, self.roles = Timeline(table.index), count_roles(columns)

    def query(self) -> bool:
        """Report the first reason to think that they do not hold each period's own counts."""
        paired = "positives" in self.columns and "tests" in self.table
        return (
            self._named_as(by_name.is_rate, _A_RATE, NOT_SHARES)
            or self._named_as(by_name.is_stock, _A_STOCK, _NOT_A_STOCK)
            or self._running_totals()
            or (paired and (self._stock() or self._swapped() or self._too_smooth()))
            or self._fractions()
        )

    def _names(self, roles: list[str]) -> list[str]:
        return taken({role: self.columns[role] for role in self.roles if role in roles})

    def _instead(self, role: str) -> list[Remedy]:
        fits = by_name.usual_names(role, self.others) if role in ("positives", "tests") else []
        return [taking(role, name) for name in fits[:3]]

    def _named_as(self, fits: Callable[[str], bool], what: str, claim: str) -> bool:
        if not (names := list(filter(fits, self._names(self.roles)))):
            return False
        role = next(role for role in self.roles if names[0] in self.columns[role])
        share = by_name.positivities(names[:1]) or by_name.speaks_of(PERCENT, names[0])
        return ask(
            f"By its name, the column {listed(names)} holds {what}. {_OWN_COUNT}.",
            as_positivity(names[0]) if share and role == "positives" else None,
            *self._instead(role),
            about=names,
            claim=claim,
        )

    def _running_totals(self) -> bool:
        table = self.table
        roles = [role for role in self.roles if role not in (*self.totals, "antigen_tests")]
        if not (found := [role for role in roles if _is_total(table[role], self.columns[role][0])]):
            return False
        found += [role for role in roles if role not in found and _seldom_falls(table[role])]
        names, every = self._names(found), self._names(found + self.totals)
        daily = [name for name in self.columns.get("positives", []) if name in every]
        if daily and "positives" not in found + self.totals:
            return ask(
                f"The tests look like running totals, but {listed(daily)}, which is summed into "
                "them, does not. Sum columns of one kind: all each period's own, or all to date.",
                about=names,
                claim=NOT_TOTALS,
            )
        gaps = self.time.after_gap.any() or table[found].isna().any(axis=None)
        spanning = {"span_gaps": True} if gaps and len(found) == len(roles) > 1 else {}
        does = f"use the differences between the running totals in {listed(names)}"
        return ask(
            f"The values of {listed(names)} hardly ever fall between {name_rows(table.index[:1])} "
            f"and {name_rows(table.index[-1:])}, so they look like running totals.",
            Remedy(does, {"cumulative": every, **spanning}),
            about=names,
            claim=NOT_TOTALS,
        )

    def _stock(self) -> bool:
        """The positives add up to far more than the file's other column of cases allows."""
        positives = self.table["positives"]
        for other in [name for name in map(str, self.table) if name.startswith(BESIDE)]:
            name, values = other.removeprefix(BESIDE), self.table[other]
            rises = looks_cumulative(values)
            new = values.diff().mask(self.time.first) if rises else values
            both = new.notna() & positives.notna()
            # Tests of people already known to be positive can double a count, but not treble it.
            too_many = positives[both].sum() > 3 * new[both].sum() > 100
            if too_many and (rises or _roughness(positives) < _roughness(new) / 3):
                summed = {"cumulative": [*self._names(self.totals), name]} if rises else {}
                return ask(
                    f"{listed(self.columns['positives'])} sums to {positives.sum():,.0f}, while "
                    f"{name!r} {'rises by' if rises else 'sums to'} only {new.sum():,.0f}. It "
                    "looks like a stock, such as active cases, or a rolling sum, which counts a "
                    "person on several days.",
                    Remedy(f"take the new cases from {name!r}", {"positives": name, **summed}),
                    about=self.columns["positives"],
                    claim=_NOT_A_STOCK,
                )
        return False

    def _swapped(self) -> bool:
        positives, tests = self.columns["positives"], self.columns.get("tests", [])
        above = (self.table["positives"] > self.table["tests"]) & (self.table["tests"] > 0)
        swap = Remedy("swap the columns", {"positives": tests, "tests": positives})
        # With just one of them differenced, it is the differencing that is in doubt.
        may_swap = len(positives) == len(tests) == 1 and len(self.totals) != 1
        return above.mean() > 0.5 and ask(
            f"Positives exceed tests on {name_rows(self.table.index[above])}, which is most rows. "
            "Are the columns swapped, or the tests given as a rate?",
            swap if may_swap else None,
            about=positives,
            claim="not swapped",
        )

    def _too_smooth(self) -> bool:
        names, positives = self.columns["positives"], self.table["positives"].to_numpy()
        unusual = len(names) == 1 and not by_name.usual_names("positives", names)
        if unusual and like_percentages(self.time, positives, self.table["tests"].to_numpy()):
            return ask(
                f"The values of {listed(names)} stay under 100 and vary less than such small "
                "counts would, so they look like percentages.",
                as_positivity(names[0]),
                about=names,
                claim=NOT_SHARES,
            )
        return too_smooth(self.time, positives) and ask(
            f"The values of {listed(names)} are too smooth for daily counts. They look like "
            f"rolling 7-day sums or averages, or a stock such as active cases. {_OWN_COUNT}: a "
            "sum over 7 days gives seven times too many.",
            *self._instead("positives"),
            about=names,
            claim="not rolling sums",
        )

    def _fractions(self) -> bool:
        for role in self.roles:
            values, names = self.table[role].to_numpy(), self.columns[role]
            if not (rows := np.abs(values - np.round(values)) > 1e-6).any():
                continue
            seen = (
                f"The column {listed(names)} is not whole on {self.time.name(rows)}: "
                f"{values[rows][0]:g}. It may be an average, a rate or a percentage, or a mark for "
                "thousands was taken for a decimal point."
            )
            if rows.mean() < 0.2:
                report(seen)
                return False
            # Means over seven days are sevenths.
            sevenths = np.allclose(7 * values[rows], np.round(7 * values[rows]), 0, 0.04)
            percent = role == "positives" and len(names) == 1 and np.nanmax(values) <= 100
            share = (
                as_positivity(names[0]) if percent and rows.mean() > 0.7 and not sevenths else None
            )
            return ask(seen, share, *self._instead(role), about=names, claim=NOT_SHARES)
        return False


def _steps(values: pd.Series) -> pd.Series:
    known = values.dropna()
    return known.diff()[~first_rows(known.index)]


def _is_total(values: pd.Series, name: str) -> bool:
    """A column that is named as a running total needs less evidence from its values."""
    steps = _steps(values)
    return looks_cumulative(values) or (
        by_name.is_running_total(name) and (steps < 0).mean() < 0.25
    )


def _seldom_falls(values: pd.Series) -> bool:
    """Beside one running total, such a column is another, however few its rows."""
    steps = _steps(values)
    return bool(len(steps) >= 4 and (steps < 0).mean() <= 0.1 and (steps > 0).mean() > 0.8)


def _roughness(values: pd.Series) -> float:
    return float(values.diff().abs().sum() / values.sum())
