"""How to make one row of the rows of one date and place."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.doubts import CountsWarning, DataError, Gravity, Remedy
from testcorr._core.periods import name_rows
from testcorr._core.rhythm import ENOUGH
from testcorr.reading.doubts import ask, combined, report
from testcorr.reading.series.differences import Differences
from testcorr.reading.series.places import NO_PLACE
from testcorr.reading.series.shares import with_other_count
from testcorr.reading.series.versions import newness
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.names import is_year
from testcorr.reading.words.wording import listed

_VERSIONS = "versions of one count"
_ONE_OF_EACH = Remedy("keep one of each", {"repeated": "first"})
_AS_CORRECTIONS = [
    Remedy(f"keep the {end} in the file, as a correction", {"repeated": end})
    for end in ("last", "first")
]


class Repeats(Differences):
    """The ways to make one row of several, and the objections to each."""

    def merged(self, totals: list[str], used: Sequence[str]) -> pd.DataFrame:
        """One row for each date and place, with a report if the way asked for seems wrong."""
        how = self.request.repeated
        if how == "error":
            raise self.refusal(used)
        versions, labels = self.told_apart(used)
        if versions and not self.request.latest:
            self._query_versions(versions, labels)
        if how == "sum":
            self._query_sum(labels, told_apart=bool(labels or versions))
            return _summed(self.table, totals)
        dropped = self.table.index.duplicated("first" if how == "first" else "last")
        if not self.identical():
            told = f" The column {labels[0]!r} tells them from the others." if labels else ""
            held = f"Those left out hold {self.share(dropped)}."
            seen = f"Of each date's rows only the {how} is kept. {held}{told}"
            report(seen, gravity=Gravity.LASTING if labels else Gravity.REMARK, kind=CountsWarning)
        return self.table[~dropped]

    def _query_versions(self, versions: str, labels: list[str]) -> None:
        how = self.request.repeated
        order = newness(self.cells[versions], self.request).groupby(self.key)
        if how == "sum" or (order.agg(how) < order.max()).any():
            fault = "their sum counts it again" if how == "sum" else f"the {how} is not the newest"
            ask(
                f"By the column {versions!r}, the rows are versions of one count, and {fault}.",
                Remedy(
                    "keep the newest",
                    {"latest": versions} | ({} if labels else {"repeated": "error"}),
                ),
                about=[versions],
                claim="not versions",
            )

    def _query_sum(self, labels: list[str], *, told_apart: bool) -> None:
        copies = self.cells.duplicated() & (self.size >= ENOUGH)
        if found := self.totals(labels):
            ask(
                f"The rows of {listed(found.values())} look like the total of the others, so the "
                "sum counts everything twice or more.",
                Remedy("keep only the total", self.request.keeping(found)),
                about=found,
                claim="no total among the rows",
            )
        elif (identical := self.identical()) or copies.any():
            line = self.key.index[self.key.duplicated() if identical else copies].min()
            apart = self._by_labels(labels, may_sum=False)[:1] if labels else []
            ask(
                f"Some rows are identical, as on {self.sheet.unit} {line}, so the sum counts them "
                f"twice.{'' if identical else ' Delete the copies from the file.'}",
                *([_ONE_OF_EACH] if identical else [combined(way, _ONE_OF_EACH) for way in apart]),
                about=["rows"],
                claim="not copies",
            )
        elif not told_apart and self.restated():
            ask(
                "The repeated rows are nearly equal and no column tells them apart, so they look "
                "like revisions of one count, which the sum would double.",
                *_AS_CORRECTIONS,
                about=["rows"],
                claim="not revisions",
            )

    def check_newest(self, newest: np.ndarray, used: Sequence[str]) -> None:
        """Object if keeping only the newest rows would drop a series, or the bulk of each count."""
        kept = pd.Series(newest, self.lines)[self.cells.index]
        for name in self.told_apart(used)[1]:
            if kept.groupby([self.key, self.cells[name]]).any().all():
                continue
            seen = (
                f"{self._tells(name)} Keeping only the newest row of each date would drop a whole "
                f"series, and leave out {self.share(~newest)} in all issues."
            )
            # Rows of one size may be one series, whose issues are marked in a second way.
            choices = self._by_labels([name], may_sum=False)
            ask(seen, *choices, about=[name], claim=_VERSIONS, stop=not self.restated())
            return
        if self.size[kept].sum() < 0.75 * self.size.groupby(self.key).max().sum():
            ask(
                "The newest rows are much smaller than those before them, so they look like late "
                f"additions and not revisions. The rows left out hold {self.share(~newest)}.",
                Remedy("add each to the one before", {"latest": None, "repeated": "sum"}),
                about=self.request.named("latest"),
                claim=_VERSIONS,
            )

    def explained(self, used: Sequence[str]) -> str:
        """The words of :meth:`refusal`."""
        return str(self.refusal(used))

    def refusal(self, used: Sequence[str]) -> DataError:
        """What tells the rows apart, and the options that make one row of them."""
        index, twins = self.table.index, self.group == self.group[self.repeated][0]
        why, remedies = self._explanation(used)
        return DataError(
            f"Dates are repeated: {name_rows(index[self.repeated].unique(), 3)}, first on "
            f"{self.sheet.unit} {' and '.join(map(str, self.lines[twins][:2]))}. {why}",
            *remedies,
        )

    def _explanation(self, used: Sequence[str]) -> tuple[str, Sequence[Remedy]]:
        index, strays = self.table.index, self.misplaced()
        if 2 * strays.sum() == self.repeated.sum():
            return (
                f"The row on {self.sheet.unit} {self.lines[strays][0]} stands where a date is "
                "missing, so its own seems to be mistyped. Correct it in the file."
            ), []
        if self.identical():
            return "The rows are identical.", [_ONE_OF_EACH]
        versions, labels = self.told_apart(used)
        if versions and not self.request.latest:
            why = f"Some are versions of one count, and {versions!r} tells which is the newest."
            newest = Remedy("keep the newest", {"latest": versions})
            if not labels:
                return why, [newest]
            more, choices = self._about_labels(labels, used[0], may_sum=False)
            return f"{why} {more}", [combined(choice, newest) for choice in choices]
        if labels:
            return self._about_labels(labels, used[0], may_sum=True)
        if index.nlevels == 2 and index[self.repeated][0][0] == NO_PLACE:
            return "These rows name no place. If its cells are merged, fill them in.", []
        if self.restated():
            return "They are nearly equal, as revisions of one count are.", _AS_CORRECTIONS
        why = "No label tells them apart, so only the agency's notes can say what they are."
        return why, [_summing("add them up, if they are parts of one count"), *_AS_CORRECTIONS]

    def _tells(self, name: str) -> str:
        labels = listed(self.cells[name].unique(), 12)
        return f"The column {name!r} tells the rows apart, with {labels}."

    def _about_labels(
        self, labels: list[str], date: str, *, may_sum: bool
    ) -> tuple[str, list[Remedy]]:
        name, values = labels[0], self.cells[labels[0]].unique()
        why = self._tells(name)
        if labels[1:]:
            why += f" They differ in {listed(labels[1:], 4)} too."
        if totals := self.totals(labels):
            why += f" The rows of {listed(totals.values())} look like the total of the others."
        if not all(map(looks_like_date, values)):
            choices = self._by_labels(labels, may_sum=may_sum)
        elif self.follows_dates(name):
            choices = [_summing("add each to the one before")] if may_sum else []
        else:
            newest = {"latest": date} if self.cells[name].duplicated().any() else {}
            choices = [Remedy(f"date the counts by {name!r}", {"date": name} | newest)]
        numbers = {str(n) for n in range(1, len(values) + 1)}
        if is_year(date) and len(values) in (4, 12, 52, 53) and set(values) == numbers:
            choices.insert(0, Remedy("join it to the year", {"date": [date, name]}))
        return why, choices

    def _by_labels(self, labels: list[str], *, may_sum: bool) -> list[Remedy]:
        keeping, totals = self.request.keeping, self.totals(labels)
        others = [label for label in labels if label not in totals]
        kept = keeping(totals) if totals and others else {}
        choices = [] if others else [Remedy("keep only the total", keeping(totals))]
        if self.table.index.nlevels == 1 and len(apart := others or labels) == 1:
            choices.append(
                Remedy(f"keep the rows of {apart[0]!r} apart", kept | {"place": apart[0]})
            )
        if others and may_sum:
            choices.append(
                _summing("add them up, if none is a total or a revision of others", kept)
            )
        if others:
            largest = {name: self.size.groupby(self.cells[name]).sum().idxmax() for name in others}
            whole, part = (
                self.cases[(self.cells[list(values)] == pd.Series(values)).all(axis=1)].sum()
                for values in (totals, totals | largest)
            )
            lost = (
                f", and leave out about {1 - part / whole:.0%} of the {self.cases.name}"
                if whole > 0
                else ""
            )
            choices.append(
                Remedy(f"keep only {listed(largest.values())}{lost}", keeping(largest | totals))
            )
        return choices


def _summing(does: str, options: Mapping[str, Any] | None = None) -> Remedy:
    return Remedy(does, {**(options or {}), "repeated": "sum"})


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
            gravity=Gravity.SOME_ROWS,
        )
    return sums
