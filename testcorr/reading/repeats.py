"""Rows of one date and place: what tells them apart, and how to make one row of them."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from testcorr._core.periods import name_rows
from testcorr.reading.cells import Sheet
from testcorr.reading.dates import looks_like_date, parse_dates
from testcorr.reading.header import SAMPLE_COLUMNS
from testcorr.reading.names import TOTAL, is_version
from testcorr.reading.numbers import looks_like_number
from testcorr.reading.places import NO_PLACE, total_among
from testcorr.reading.report import Gravity, report
from testcorr.reading.request import Request
from testcorr.reading.wording import as_call, as_text, each, listed, on_lines

_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::(\d\d))?(?:\.\d+)? ?([ap]m)?", re.IGNORECASE)


def newness(cells: pd.Series, request: Request) -> pd.Series:
    """A number for each cell that grows with its date and time of day, or with its version."""
    texts = each(cells, as_text)
    if all(text.isdecimal() or not text for text in texts.unique()):
        order = pd.to_numeric(texts.replace("", np.nan))
    elif any(map(looks_like_date, cells.unique())) or request.date_format:
        own_format = None if any(map(looks_like_date, cells.unique())) else request.date_format
        dates = parse_dates(cells, request.dayfirst, own_format, request.weeks or "iso")
        order = (dates - dates.min()).dt.total_seconds() + each(texts, _seconds).astype(float)
    else:  # v9 and v10
        order = pd.to_numeric(texts.str.extract(r"^\D*(\d+)$")[0])
    if order.isna().any():
        raise ValueError(
            f"latest names the column {cells.name!r}, which holds {on_lines(cells[order.isna()])}."
            " It needs a date or a whole number in every row."
        )
    return order


def _seconds(text: str) -> int:
    if not (clock := _CLOCK.search(text)):
        return 0
    hour = int(clock[1]) % 12 + 12 * (clock[4].lower() == "pm") if clock[4] else int(clock[1])
    return 3600 * hour + 60 * int(clock[2]) + int(clock[3] or 0)


class Repeats:
    """A sample of the repeated rows of a table, beside every cell that the file has for them."""

    def __init__(
        self, sheet: Sheet, table: pd.DataFrame, lines: pd.Index, request: Request
    ) -> None:
        self.sheet, self.table, self.lines, self.request = sheet, table, lines, request
        self.repeated = table.index.duplicated(keep=False)
        self.group = table.groupby(level=_levels(table), sort=False).ngroup().to_numpy()
        size = table.drop(columns="days", errors="ignore").iloc[:, -1].fillna(0)
        size = table["tests"].fillna(0) if "tests" in table else size
        # The largest counts show a total most plainly.
        largest = size[self.repeated].groupby(self.group[self.repeated]).sum().nlargest(20).index
        whole = np.cumsum(np.bincount(self.group)[largest]) <= 20_000
        rows = np.flatnonzero(np.isin(self.group, largest[: max(1, whole.sum())]))[:20_000]
        self.key = pd.Series(self.group[rows], index=lines[rows])
        self.size = pd.Series(size.to_numpy()[rows], index=lines[rows])
        self.dates = pd.Series(table.index.get_level_values(-1)[rows], index=lines[rows])
        cells = sheet.read(sheet.names[:SAMPLE_COLUMNS], lines=set(lines[rows]))
        self.cells = cells.apply(lambda column: each(column, as_text))

    def merged(self, totals: list[str], used: Sequence[str]) -> pd.DataFrame:
        """One row for each date and place, with a report if the way asked for seems wrong."""
        how = self.request.repeated
        if how == "error":
            raise ValueError(self.explained(used))
        if not self.request.latest and (versions := self._versions(used)):
            order = newness(self.cells[versions], self.request).groupby(self.key)
            if how == "sum" or (order.agg(how) < order.max()).any():
                report(
                    f"By the column {versions!r}, repeated rows are versions of one count, and "
                    f"repeated={how!r} does not keep the newest. In its place pass "
                    f"latest={versions!r}.",
                    Gravity.WRONG_COLUMN,
                )
        if how != "sum":
            return self.table[~self.table.index.duplicated("first" if how == "first" else "last")]
        if found := self._totals(self._labels(used)):
            report(
                f"The rows of {listed(found.values())} look like the total of the others, so the "
                f"sum counts everything twice or more. Pass {self._where(found)}.",
                Gravity.WRONG_COLUMN,
            )
        return _summed(self.table, totals)

    def explained(self, used: Sequence[str]) -> str:
        """What tells the rows apart, and the calls that make one row of them."""
        index, twins = self.table.index, self.group == self.group[self.repeated][0]
        found = (
            f"Dates are repeated: {name_rows(index[self.repeated].unique(), 3)}, first on "
            f"{self.sheet.unit} {' and '.join(map(str, self.lines[twins][:2]))}."
        )
        if not self.request.latest and (versions := self._versions(used)):
            return (
                f"{found} They are versions of one count, and {versions!r} tells which is the "
                f"newest: pass latest={versions!r}."
            )
        labels = self._labels(used)
        if not labels and index.nlevels == 2 and index[twins][0][0] == NO_PLACE:
            return f"{found} These rows name no place. If its cells are merged, fill them in."
        if labels:
            return f"{found} {self._advice_on(labels, used[0])}"
        if (self.table.groupby(self.group).nunique(dropna=False) == 1).all(axis=None):
            return f"{found} The rows are identical: pass repeated='first' to keep one of each."
        return (
            f"{found} No other column tells them apart, so the file does not show what they are. "
            "If the agency's notes say that they are parts of one count, pass repeated='sum'. If "
            "they are corrections, keep the one that stands 'first' or 'last' in the file."
        )

    def _advice_on(self, labels: list[str], date: str) -> str:
        name, values = labels[0], self.cells[labels[0]].unique()
        also = f" They differ in {listed(labels[1:], 4)} too." if labels[1:] else ""
        told = f"The column {name!r} tells the rows apart, with {listed(values, 12)}.{also}"
        if all(map(looks_like_date, values)):
            if self._follows_dates(name):
                return f"{told} Each seems to add to the one before: if so, pass repeated='sum'."
            call = {"date": name}
            if self.cells[name].duplicated().any():
                call["latest"] = date
            return f"{told} If the counts belong to these dates, pass {as_call(call)}."
        totals = self._totals(labels)
        apart = self.table.index.nlevels == 1 and len(set(labels) - set(totals)) <= 1
        if len(totals) == len(labels):
            parts = f" To keep all apart, pass place={name!r}." * (apart and len(labels) == 1)
            return (
                f"{told} The rows of {listed(totals.values())} look like the total of the others: "
                f"pass {self._where(totals)}.{parts}"
            )
        name = next(label for label in labels if label not in totals)
        kept = f"{self._where(totals)}, " if totals else ""
        one = self._where({label: self.cells[label].iloc[0] for label in labels} | totals)
        return (
            f"{told} "
            + (f"To keep them apart, pass {kept}place={name!r}. " if apart else "")
            + f"To add them up, if none is a total of others, pass {kept}repeated='sum'. "
            + f"To keep one, pass {one}."
        )

    def _where(self, values: dict[str, str]) -> str:
        return as_call({"where": {**(self.request.where or {}), **values}})

    def _varying(self, names: Iterable[str]) -> list[str]:
        return [n for n in names if self.cells[n].groupby(self.key).nunique().max() > 1]

    def _follows_dates(self, name: str) -> bool:
        try:
            dates = parse_dates(self.cells[name], self.request.dayfirst, weeks="iso")
        except ValueError:  # the order of day and month will be asked for in its turn
            return is_version(name)
        return bool((dates >= self.dates).mean() > 0.9)

    def _versions(self, used: Sequence[str]) -> str | None:
        """The column that tells a later version of a row from an earlier one, if there is one."""
        for name in self._varying(n for n in map(str, self.cells) if n not in used[1:]):
            dated = all(map(looks_like_date, self.cells[name].unique()))
            if not (self._follows_dates(name) if dated else is_version(name)):
                continue
            try:
                order = newness(self.cells[name], self.request)
            except ValueError:
                return name if dated and self.request.repeated == "error" else None
            issues = self.size.groupby([self.key, order]).sum().groupby(level=0)
            # A revision restates the count, where late additions to it dwindle.
            if (issues.last() >= issues.max() / 2).mean() >= 0.8:
                return name
        return None

    def _labels(self, used: Sequence[str]) -> list[str]:
        """The fewest columns of labels that tell the rows of one date apart."""
        merits = {}
        for position, name in enumerate(
            self._varying(n for n in map(str, self.cells) if n not in used)
        ):
            column = self.cells[name]
            within = column.groupby(self.key).nunique()
            numeric = each(column, lambda c: not c or looks_like_number(c)).all()
            numeric &= not all(map(looks_like_date, column.unique()))
            # A label comes back date after date, where a measurement keeps taking new values.
            if not (numeric and column.nunique() > 1.5 * within.max()):
                codes = column.str.contains(r"\d").all()
                merits[name] = (numeric and within.max() > 30, -within.sum(), codes, position)
        labels: list[str] = []
        distinct = self.key.nunique()
        for name in sorted(merits, key=merits.__getitem__):
            more = self.key.groupby([self.key, *(self.cells[n] for n in [*labels, name])]).ngroups
            if more > distinct:
                labels, distinct = [*labels, name], more
        return labels

    def _totals(self, labels: list[str]) -> dict[str, str]:
        """For each column of labels that has one, the label of the total."""
        found = {}
        for name in labels:
            sizes = self.size.groupby([self.cells[name], self.key]).sum()
            called = [label for label in sizes.index.unique(0) if TOTAL.match(label)]
            if (total := total_among(sizes)) is not None or called:
                found[name] = called[0] if total is None else total
        return found


def _levels(table: pd.DataFrame) -> list[int]:
    return list(range(table.index.nlevels))


def _summed(table: pd.DataFrame, totals: list[str]) -> pd.DataFrame:
    levels = _levels(table)
    if "positivity" in table:  # shares are weighted by their tests, not added
        if "tests" not in table or totals:
            raise ValueError("repeated='sum' needs each positivity's own tests in the same row.")
        table = table.assign(positivity=table["positivity"] * table["tests"])
    sums = table.groupby(level=levels).sum().mask(table.isna().groupby(level=levels).any())
    if "positivity" in table:
        sums["positivity"] /= sums["tests"].replace(0, 1)
    if "days" in table:
        sums["days"] = table["days"].groupby(level=levels).max()
    parts = table.groupby(level=levels).size()
    place = parts.index.get_level_values(0) if len(levels) == 2 else np.zeros(len(parts))
    usual = parts.groupby(place).transform("quantile", 0.5, interpolation="higher")
    if (odd := parts != usual).any():
        sums.loc[odd, totals] = np.nan
        outcome = "Running totals there are left out." if totals else "A gap is not a zero."
        report(
            f"The sum on {name_rows(parts.index[odd])} is not of the usual number of rows "
            f"({parts[odd].iloc[0]} against {usual[odd].iloc[0]:.0f}). {outcome}",
            Gravity.SOME_ROWS,
        )
    return sums
