"""What tells apart the rows of one date and place."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from testcorr._core.periods import day_numbers
from testcorr._core.rhythm import ENOUGH, sizes
from testcorr.counts.table import name_share
from testcorr.reading.files.cells import Sheet
from testcorr.reading.files.header import SAMPLE_COLUMNS
from testcorr.reading.layout.line_lists import private_columns
from testcorr.reading.request import Request
from testcorr.reading.series.places import total_among
from testcorr.reading.series.versions import newness, stage_of
from testcorr.reading.values.dates import parse_dates
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.names import is_version, speaks_of
from testcorr.reading.words.number_forms import looks_like_number
from testcorr.reading.words.vocabulary import TOTAL
from testcorr.reading.words.wording import as_text, each


class Differences:
    """A sample of the repeated rows of a table, beside every cell that the file has for them."""

    def __init__(
        self, sheet: Sheet, table: pd.DataFrame, lines: pd.Index, request: Request
    ) -> None:
        self.sheet, self.table, self.lines, self.request = sheet, table, lines, request
        self.private = private_columns(sheet)
        self.repeated = table.index.duplicated(keep=False)
        self.group = (
            table.groupby(level=list(range(table.index.nlevels)), sort=False).ngroup().to_numpy()
        )
        size = sizes(table).fillna(0)
        # The largest counts show a total most plainly.
        largest = size[self.repeated].groupby(self.group[self.repeated]).sum().nlargest(20).index
        # Rows with equal counts may be one row that was printed twice.
        equal = table.assign(**{"": self.group}).duplicated().to_numpy() & (size >= ENOUGH)
        largest = largest.append(pd.Index(self.group[equal][:5])).unique()
        whole = np.cumsum(np.bincount(self.group)[largest]) <= 20_000
        rows = np.flatnonzero(np.isin(self.group, largest[: max(1, whole.sum())]))[:20_000]
        self.key = pd.Series(self.group[rows], index=lines[rows])
        self.size = pd.Series(size.to_numpy()[rows], index=lines[rows])
        cases = table["positives"] if "positives" in table else sizes(table)
        self.cases = cases.iloc[rows].set_axis(lines[rows])
        self.dates = pd.Series(table.index.get_level_values(-1)[rows], index=lines[rows])
        cells = sheet.read(sheet.names[:SAMPLE_COLUMNS], lines=set(lines[rows]))
        self.cells = cells.apply(lambda column: each(column, as_text))

    def identical(self) -> bool:
        """Whether the rows of each date are copies of one another."""
        counts = self.table[self.repeated].groupby(self.group[self.repeated]).nunique(dropna=False)
        # Two exports that overlap for a while differ in a column such as the name of the file.
        overlap = 2 < len(counts) < self.group.max() / 2 and self.size.min() >= ENOUGH
        same = bool((counts == 1).all(axis=None))
        return same and (overlap or not self.varying(map(str, self.cells)))

    def misplaced(self) -> np.ndarray:
        """The repeated rows that stand, in the order of the file, just where a date is missing."""
        days = day_numbers(self.table.index)
        step, before = np.median(np.diff(days)), np.roll(days, 1)
        hole = np.isclose(np.roll(days, -1) - before, 2 * step, rtol=0.05) & (step != 0)
        return self.repeated & hole & ~np.isclose(days - before, step, rtol=0.11)

    def restated(self) -> bool:
        """Whether the rows of a date are of about one size, as a count and its revision are."""
        rows = self.size.groupby(self.key)
        return bool(((rows.min() >= 0.75 * rows.max()) & (rows.max() > 1)).mean() >= 0.8)

    def share(self, dropped: np.ndarray) -> str:
        """How many of the positives some rows hold, for a message."""
        role = str(self.cases.name)
        return name_share(self.table[role][dropped].sum(), self.table[role].sum(), role)

    def told_apart(self, used: Sequence[str]) -> tuple[str | None, list[str]]:
        """The column of versions, if there is one, and the columns of labels."""
        issues = [name for name in map(str, self.cells) if self._may_be_versions(name, used)]
        # The lag describes the issue, and makes no series of its own.
        lags = [name for name in map(str, self.cells) if speaks_of("lag delay", name)]
        labels = self._labels([*used, *issues, *lags])
        versions = self._versions(issues, labels)
        return versions, labels if versions or self.request.latest else self._labels(used)

    def varying(self, names: Iterable[str]) -> list[str]:
        """Those of the columns that differ within a date."""
        return [n for n in names if self.cells[n].groupby(self.key).nunique().max() > 1]

    def follows_dates(self, name: str) -> bool:
        """Whether a column's dates come after the rows' own, as dates of publication do."""
        try:
            dates = parse_dates(self.cells[name], self.request.dayfirst, weeks="iso")
        except ValueError:  # the order of day and month will be asked for in its turn
            return is_version(name)
        return bool((dates >= self.dates).mean() > 0.9)

    def totals(self, labels: list[str]) -> dict[str, str]:
        """For each column of labels that has one, the label of the total."""
        found = {}
        for name in labels:
            parts = self.size.groupby([self.cells[name], self.key]).sum()
            called = [label for label in parts.index.unique(0) if TOTAL.match(label)]
            if (total := total_among(parts)) is not None or called:
                found[name] = called[0] if total is None else total
        return found

    def _may_be_versions(self, name: str, used: Sequence[str]) -> bool:
        if name in used[1:] or not self.varying([name]):
            return False
        values = self.cells[name].unique()
        if all(map(looks_like_date, values)):
            return self.follows_dates(name)
        numbered = all(re.fullmatch(r"(?i)(v|ver|version|rev)\W?\d+", value) for value in values)
        return is_version(name) or numbered or not np.isnan(list(map(stage_of, values))).any()

    def _versions(self, names: list[str], labels: list[str]) -> str | None:
        """The column that tells a later version of a row from an earlier one, if there is one."""
        series = [self.key, *(self.cells[label] for label in labels)]
        for name in names:
            try:
                order = newness(self.cells[name], self.request)
            except ValueError:
                dated = all(map(looks_like_date, self.cells[name].unique()))
                return name if dated and self.request.repeated == "error" else None
            issues = (
                self.size.groupby([*series, order]).sum().groupby(level=list(range(len(series))))
            )
            # A revision restates the count, where late additions to it dwindle.
            if issues.size().max() > 1 and (issues.last() >= issues.max() / 2).mean() >= 0.8:
                return name
        return None

    def _labels(self, used: Sequence[str]) -> list[str]:
        """The fewest columns of labels that tell the rows of one date apart."""
        merits = {}
        unused = [name for name in map(str, self.cells) if name not in {*used, *self.private}]
        for position, name in enumerate(self.varying(unused)):
            column = self.cells[name]
            within = column.groupby(self.key).nunique()
            numeric = each(column, lambda c: not c or looks_like_number(c)).all()
            numeric &= not all(map(looks_like_date, column.unique()))
            # A label comes back date after date, where a measurement keeps taking new values.
            # So does a person's name or number, which no message may quote.
            fresh = numeric or (column.is_unique and not looks_like_date(column.iloc[0]))
            if not (fresh and column.nunique() > 1.5 * within.max()):
                codes = column.str.contains(r"\d").all()
                merits[name] = (numeric and within.max() > 30, -within.sum(), codes, position)
        labels: list[str] = []
        distinct = self.key.nunique()
        for name in sorted(merits, key=merits.__getitem__):
            more = self.key.groupby([self.key, *(self.cells[n] for n in [*labels, name])]).ngroups
            if more > distinct:
                labels, distinct = [*labels, name], more
        return labels
