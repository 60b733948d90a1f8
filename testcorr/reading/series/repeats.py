"""How to make one row of the rows of one date and place."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from testcorr._core.doubts import CountsWarning, DataError, Gravity, Remedy
from testcorr._core.periods import name_rows
from testcorr._core.rhythm import ENOUGH
from testcorr.reading.report import ask, combined, question, report
from testcorr.reading.series.differences import Differences
from testcorr.reading.series.places import NO_PLACE
from testcorr.reading.series.shares import with_other_count
from testcorr.reading.series.versions import newness
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.names import is_part, words_of
from testcorr.reading.words.wording import listed


class Repeats(Differences):
    """The ways to make one row of several, and the objections to each."""

    def merged(self, totals: list[str], used: Sequence[str]) -> pd.DataFrame:
        """One row for each date and place, with a report if the way asked for seems wrong."""
        how = self.request.repeated
        if how == "error":
            raise self.refusal(used)
        versions, labels = self.told_apart(used)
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
            if not self.identical():
                told = f" The column {labels[0]!r} tells them from the others." if labels else ""
                seen = (
                    f"Of each date's rows only the {how} is kept. Those left out hold "
                    f"{self.share(dropped)}.{told}"
                )
                report(CountsWarning(seen, gravity=Gravity.LASTING if labels else Gravity.REMARK))
            return self.table[~dropped]
        if found := self.totals(labels):
            ask(
                f"The rows of {listed(found.values())} look like the total of the others, so the "
                "sum counts everything twice or more.",
                Remedy("keep only the total", self.request.keeping(found)),
                about=found,
                claim="no total among the rows",
            )
        elif self.identical() or (self.cells.duplicated() & (self.size >= ENOUGH)).any():
            line = self.cells.index[self.cells.duplicated()].min()
            ask(
                f"Some rows are identical, as on {self.sheet.unit} {line}, so the sum counts them "
                "twice." + " Delete the copies from the file." * (not self.identical()),
                *[_keep("first", "one of each")] * self.identical(),
                about=["rows"],
                claim="not copies",
            )
        elif not (labels or versions) and self.restated():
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
        for name in self.told_apart(used)[1]:
            label = self.cells[name]
            if words_of(name) & {"lag", "delay"} or kept.groupby([self.key, label]).any().all():
                continue
            seen = (
                f"The column {name!r} tells the rows apart, with {listed(label.unique(), 12)}. "
                "Keeping only the newest row of each date would drop a whole series, and leave out "
                f"{self.share(~newest)} in all issues."
            )
            choices = [
                remedy for remedy in self._by_labels([name]) if "repeated" not in remedy.options
            ]
            if doubt := question(seen, *choices, about=[name], claim="versions of one count"):
                # Rows of one size may be one series, whose issues are marked in a second way.
                if not self.restated():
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
        versions, labels = self.told_apart(used)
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
            if totals := self.totals(labels):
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
        if self.identical():
            return DataError(f"{seen} The rows are identical.", _keep("first", "one of each"))
        ends = [_keep(end, f"the {end} in the file, as a correction") for end in ("last", "first")]
        if self.restated():
            return DataError(f"{seen} They are nearly equal, as revisions of one count are.", *ends)
        return DataError(
            f"{seen} No column of labels tells them apart, so only the agency's notes can say what "
            "they are.",
            Remedy("add them up, if they are parts of one count", {"repeated": "sum"}),
            *ends,
        )

    def _by_dates(self, name: str, date: str) -> list[Remedy]:
        if self.follows_dates(name):
            return [Remedy("add each to the one before", {"repeated": "sum"})]
        newest = {"latest": date} if self.cells[name].duplicated().any() else {}
        return [Remedy(f"date the counts by {name!r}", {"date": name} | newest)]

    def _by_labels(self, labels: list[str]) -> list[Remedy]:
        keeping, totals = self.request.keeping, self.totals(labels)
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


def _keep(end: str, what: str) -> Remedy:
    return Remedy(f"keep {what}", {"repeated": end})


def _summed(table: pd.DataFrame, totals: list[str]) -> pd.DataFrame:
    levels = list(range(table.index.nlevels))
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
