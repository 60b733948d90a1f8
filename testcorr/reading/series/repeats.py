"""Rows of one date and place: what tells them apart, and how to make one row of them."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from testcorr._core.doubts import (
    CountsWarning,
    DataError,
    Gravity,
    Remedy,
)
from testcorr._core.periods import name_rows
from testcorr._core.rhythm import ENOUGH, sizes
from testcorr.counts.table import name_share
from testcorr.reading.files.cells import Sheet
from testcorr.reading.files.header import SAMPLE_COLUMNS
from testcorr.reading.report import ask, combined, question, report
from testcorr.reading.request import Request
from testcorr.reading.series.places import NO_PLACE, total_among
from testcorr.reading.series.shares import with_other_count
from testcorr.reading.series.versions import newness, stage_of
from testcorr.reading.values.dates import parse_dates
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.names import TOTAL, is_part, is_version, words_of
from testcorr.reading.words.number_forms import looks_like_number
from testcorr.reading.words.wording import as_text, each, listed


class Repeats:
    """A sample of the repeated rows of a table, beside every cell that the file has for them."""

    def __init__(
        self, sheet: Sheet, table: pd.DataFrame, lines: pd.Index, request: Request
    ) -> None:
        self.sheet, self.table, self.lines, self.request = sheet, table, lines, request
        self.repeated = table.index.duplicated(keep=False)
        self.group = table.groupby(level=_levels(table), sort=False).ngroup().to_numpy()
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
        self.dates = pd.Series(table.index.get_level_values(-1)[rows], index=lines[rows])
        cells = sheet.read(sheet.names[:SAMPLE_COLUMNS], lines=set(lines[rows]))
        self.cells = cells.apply(lambda column: each(column, as_text))

    def merged(self, totals: list[str], used: Sequence[str]) -> pd.DataFrame:
        """One row for each date and place, with a report if the way asked for seems wrong."""
        how = self.request.repeated
        if how == "error":
            raise self.refusal(used)
        versions, labels = self._told_apart(used)
        if versions and not self.request.latest:
            order = newness(self.cells[versions], self.request).groupby(self.key)
            if how == "sum" or (order.agg(how) < order.max()).any():
                kept = (
                    "their sum counts it again" if how == "sum" else f"the {how} is not the newest"
                )
                ask(
                    f"By the column {versions!r}, repeated rows are versions of one count, and "
                    f"{kept}.",
                    Remedy(
                        "keep the newest",
                        {"latest": versions} | ({} if labels else {"repeated": "error"}),
                    ),
                    about=[versions],
                    claim="not versions",
                )
        if how != "sum":
            dropped = self.table.index.duplicated("first" if how == "first" else "last")
            if not self._identical():
                told = f" The column {labels[0]!r} tells them from the others." if labels else ""
                seen = (
                    f"Of each date's rows only the {how} is kept. Those left out hold "
                    f"{self._share(dropped)}.{told}"
                )
                report(CountsWarning(seen, gravity=Gravity.LASTING if labels else Gravity.REMARK))
            return self.table[~dropped]
        if found := self._totals(labels):
            ask(
                f"The rows of {listed(found.values())} look like the total of the others, so the "
                "sum counts everything twice or more.",
                Remedy("keep only the total", self.request.keeping(found)),
                about=found,
                claim="no total among the rows",
            )
        elif self._identical() or (self.cells.duplicated() & (self.size >= ENOUGH)).any():
            line = self.cells.index[self.cells.duplicated()].min()
            ask(
                f"Some rows are identical, as on {self.sheet.unit} {line}, so the sum counts them "
                "twice." + " Delete the copies from the file." * (not self._identical()),
                *[_keep("first", "one of each")] * self._identical(),
                about=["rows"],
                claim="not copies",
            )
        elif not (labels or versions) and self._restated():
            ask(
                "The repeated rows are nearly equal and no column tells them apart, so they look "
                "like revisions of one count, which the sum would double.",
                *(_keep(end, f"the {end} in the file") for end in ("last", "first")),
                about=["rows"],
                claim="not revisions",
            )
        return _summed(self.table, totals)

    def check_newest(self, newest: np.ndarray, used: Sequence[str]) -> None:
        """Object if keeping only the newest rows would drop a series that was posted earlier."""
        kept = pd.Series(newest, self.lines)[self.cells.index]
        for name in self._told_apart(used)[1]:
            label = self.cells[name]
            if words_of(name) & {"lag", "delay"} or kept.groupby([self.key, label]).any().all():
                continue
            seen = (
                f"The column {name!r} tells the rows apart, with {listed(label.unique(), 12)}. "
                "Keeping only the newest row of each date would drop a whole series, and leave out "
                f"{self._share(~newest)} in all issues."
            )
            choices = [
                remedy for remedy in self._by_labels([name]) if "repeated" not in remedy.options
            ]
            if doubt := question(seen, *choices, about=[name], claim="versions of one count"):
                # Rows of one size may be one series, whose issues are marked in a second way.
                if not self._restated():
                    raise DataError(seen, *doubt.remedies)
                report(doubt)
            return

    def explained(self, used: Sequence[str]) -> str:
        """The words of :meth:`refusal`."""
        return str(self.refusal(used))

    def refusal(self, used: Sequence[str]) -> DataError:
        """What tells the rows apart, and the options that make one row of them."""
        index, twins = self.table.index, self.group == self.group[self.repeated][0]
        seen = (
            f"Dates are repeated: {name_rows(index[self.repeated].unique(), 3)}, first on "
            f"{self.sheet.unit} {' and '.join(map(str, self.lines[twins][:2]))}."
        )
        versions, labels = self._told_apart(used)
        newest = Remedy("", {})
        if versions and not self.request.latest:
            seen += f" Some are versions of one count, and {versions!r} tells which is the newest."
            newest = Remedy("keep the newest", {"latest": versions})
            if not labels:
                return DataError(seen, newest)
        if labels:
            name, values = labels[0], self.cells[labels[0]].unique()
            seen += f" The column {name!r} tells the rows apart, with {listed(values, 12)}."
            if labels[1:]:
                seen += f" They differ in {listed(labels[1:], 4)} too."
            if totals := self._totals(labels):
                seen += f" The rows of {listed(totals.values())} look like the total of the others."
            dated = all(map(looks_like_date, values))
            choices = self._by_dates(name, used[0]) if dated else self._by_labels(labels)
            if set(values) == set("1234") and is_part("year", used[0]):
                choices.insert(0, Remedy("join it to the year", {"date": [used[0], name]}))
            if newest.options:
                choices = [choice for choice in choices if "repeated" not in choice.options]
            return DataError(seen, *(combined(choice, newest) for choice in choices))
        if index.nlevels == 2 and index[twins][0][0] == NO_PLACE:
            return DataError(
                f"{seen} These rows name no place. If its cells are merged, fill them in."
            )
        if self._identical():
            return DataError(f"{seen} The rows are identical.", _keep("first", "one of each"))
        ends = [_keep(end, f"the {end} in the file, as a correction") for end in ("last", "first")]
        if self._restated():
            return DataError(f"{seen} They are nearly equal, as revisions of one count are.", *ends)
        return DataError(
            f"{seen} No column of labels tells them apart, so only the agency's notes can say what "
            "they are.",
            Remedy("add them up, if they are parts of one count", {"repeated": "sum"}),
            *ends,
        )

    def _by_dates(self, name: str, date: str) -> list[Remedy]:
        if self._follows_dates(name):
            return [Remedy("add each to the one before", {"repeated": "sum"})]
        newest = {"latest": date} if self.cells[name].duplicated().any() else {}
        return [Remedy(f"date the counts by {name!r}", {"date": name} | newest)]

    def _by_labels(self, labels: list[str]) -> list[Remedy]:
        keeping, totals = self.request.keeping, self._totals(labels)
        others = [label for label in labels if label not in totals]
        kept = keeping(totals) if totals and others else {}
        name = (others or labels)[0]
        apart = [Remedy(f"keep the rows of {name!r} apart", kept | {"place": name})]
        apart *= self.table.index.nlevels == 1 and len(others or labels) == 1
        if not others:
            return [Remedy("keep only the total", keeping(totals)), *apart]
        largest = {n: self.size.groupby(self.cells[n]).sum().idxmax() for n in others}
        return [
            *apart,
            Remedy(
                "add them up, if none is a total or a revision of others",
                kept | {"repeated": "sum"},
            ),
            Remedy(f"keep only {listed(largest.values())}", keeping(largest | totals)),
        ]

    def _identical(self) -> bool:
        counts = self.table[self.repeated].groupby(self.group[self.repeated]).nunique(dropna=False)
        return bool((counts == 1).all(axis=None) and not self._varying(map(str, self.cells)))

    def _restated(self) -> bool:
        """Whether the rows of a date are of about one size, as a count and its revision are."""
        rows = self.size.groupby(self.key)
        return bool(((rows.min() >= 0.75 * rows.max()) & (rows.max() > 1)).mean() >= 0.8)

    def _share(self, dropped: np.ndarray) -> str:
        role = "positives" if "positives" in self.table else str(sizes(self.table).name)
        return name_share(self.table[role][dropped].sum(), self.table[role].sum(), role)

    def _told_apart(self, used: Sequence[str]) -> tuple[str | None, list[str]]:
        """The column of versions, if there is one, and the columns of labels."""
        issues = [name for name in map(str, self.cells) if self._may_be_versions(name, used)]
        labels = self._labels([*used, *issues])
        versions = self._versions(issues, labels)
        return versions, labels if versions or self.request.latest else self._labels(used)

    def _varying(self, names: Iterable[str]) -> list[str]:
        return [n for n in names if self.cells[n].groupby(self.key).nunique().max() > 1]

    def _follows_dates(self, name: str) -> bool:
        try:
            dates = parse_dates(self.cells[name], self.request.dayfirst, weeks="iso")
        except ValueError:  # the order of day and month will be asked for in its turn
            return is_version(name)
        return bool((dates >= self.dates).mean() > 0.9)

    def _may_be_versions(self, name: str, used: Sequence[str]) -> bool:
        if name in used[1:] or not self._varying([name]):
            return False
        values = self.cells[name].unique()
        if all(map(looks_like_date, values)):
            return self._follows_dates(name)
        return is_version(name) or not np.isnan(list(map(stage_of, values))).any()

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
        for position, name in enumerate(
            self._varying(n for n in map(str, self.cells) if n not in used)
        ):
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

    def _totals(self, labels: list[str]) -> dict[str, str]:
        """For each column of labels that has one, the label of the total."""
        found = {}
        for name in labels:
            parts = self.size.groupby([self.cells[name], self.key]).sum()
            called = [label for label in parts.index.unique(0) if TOTAL.match(label)]
            if (total := total_among(parts)) is not None or called:
                found[name] = called[0] if total is None else total
        return found


def _keep(end: str, what: str) -> Remedy:
    return Remedy(f"keep {what}", {"repeated": end})


def _levels(table: pd.DataFrame) -> list[int]:
    return list(range(table.index.nlevels))


def _summed(table: pd.DataFrame, totals: list[str]) -> pd.DataFrame:
    levels = _levels(table)
    if "positivity" in table and "positives" in table and not totals:
        table = with_other_count(table)
    if "positivity" in table:  # shares are weighted by their tests, not added
        if "tests" not in table or totals:
            raise DataError("Rows can be added up only if each positivity has its count beside it.")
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
