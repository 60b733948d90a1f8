"""Faults of the data themselves. Each is reported once, with its dates, and none is repaired."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from testcorr._core import periods as _periods
from testcorr._core import rhythm as _rhythm
from testcorr._core.checks import Array
from testcorr._core.periods import name_rows
from testcorr._core.rhythm import ENOUGH, Rows, Timeline
from testcorr.counts import COUNT_COLUMNS
from testcorr.reading import patterns
from testcorr.reading.columns import Columns
from testcorr.reading.names import usual_names
from testcorr.reading.places import report_total, report_twins
from testcorr.reading.report import GravestFirst, Gravity, report
from testcorr.reading.suspects import wrong_counts
from testcorr.reading.wording import listed, on_lines


def find_faults(
    table: pd.DataFrame, columns: Mapping[str, str], differenced: list[str]
) -> Iterator[str]:
    """A message for each kind of fault in a counts table. ``columns`` has the file's names."""
    with GravestFirst() as reports:
        faults = Faults(table, {role: [name] for role, name in columns.items()})
        faults.report_all(differenced, table.isna(), pd.Series(dtype=object))
        return iter(reports.taken())


class Faults:
    """The search of one table. A row that one fault explains is not held against another."""

    def __init__(self, table: pd.DataFrame, columns: Columns) -> None:
        self.table, self.columns, self.time = table, columns, Timeline(table.index)
        self.counts = {role: table[role].to_numpy() for role in COUNT_COLUMNS if role in table}
        self.explained = report_twins(table.index)

    def report_all(self, totals: list[str], blanks: pd.DataFrame, unread: pd.Series) -> None:
        """Report every fault. ``blanks`` marks the counts that the file itself lacks."""
        report_total(self.table)
        if reason := wrong_counts(self.table, self.time, self.columns, totals):
            report(reason, Gravity.WRONG_COLUMN)  # which would make false patterns of every kind
            self._negatives()
        else:
            self._fractions()
            self._patterns()
        if "span_gaps" not in reason:
            self._blanks(blanks, unread)
            if "days" not in self.table and not totals:
                self._gaps()

    def _new(self, rows: Rows) -> Rows:
        """Those of the rows that no fault has explained. From now on, they are explained."""
        new = rows & ~self.explained
        self.explained = self.explained | rows
        return new

    def _names(self, *roles: str) -> str:
        columns = {"positives": self.columns.get("positivity", [])} | self.columns
        return listed(dict.fromkeys(name for role in roles for name in columns[role]))

    def _patterns(self) -> None:
        time, positives, tests = self.time, self.counts["positives"], self.counts["tests"]
        weekly, message = _rhythm.weekly_among_days(self.table)
        if self._new(weekly).any():
            report(message, Gravity.LASTING)
        # Rows of another length than the rest cannot be compared with their neighbours.
        days = self.table.get("days", pd.Series(time.period)).to_numpy()
        comparable = ~weekly & ((days == time.period) | (time.period > 7))
        own = [np.where(comparable, values, np.nan) for values in (positives, tests)]
        heaps, unreported, dark = patterns.zeros(time, *own)
        # The first weekly report may follow only a few empty days.
        self._new(heaps & (time.at(weekly.astype(float), 1) == 1))
        if (rows := self._new(heaps | unreported) & heaps).any():
            weekdays = set(_periods.dates_of(time.index[rows]).day_name())
            day = f"{weekdays.pop()} " if len(weekdays) == 1 else ""
            self._say(
                f"Days with zeros are followed by a heap on {day}{time.name(rows)}. These look "
                "like days of reporting, not of testing: sum them with counts.to_weeks."
                if time.period == 1
                else f"Zeros are followed by a heap on {time.name(rows)}, as after a late report."
            )
        spikes = patterns.spikes(time, own[0]), patterns.spikes(time, own[1])
        self._negatives(np.isfinite(spikes[0]) | np.isfinite(spikes[1]))
        if (rows := self._new((positives > tests) & (tests >= 0))).any():
            self._say(f"Positives exceed tests on {time.name(rows)}. The methods leave them out.")
        rows, message = _rhythm.all_positive(self.table)
        if self._new(rows).any():
            self._say(message)
        if (rows := self._new(np.isfinite(np.fmax(*spikes)))).any():
            role = "positives" if np.isfinite(spikes[0][rows][0]) else "tests"
            first = " at the first" if rows.sum() > 1 else ""
            self._say(
                f"The counts leap on {time.name(rows)}, to {np.fmax(*spikes)[rows][0]:,.0f} times "
                f"the neighbouring {role}{first}. That looks like a backlog, which belongs to "
                "earlier dates: totals are right, but the incidence there is not."
            )
        if (rows := self._new(dark)).any():
            self._say(
                f"The positives are zero on {time.name(rows)}, amid far higher counts. These look "
                "like missing reports, not true zeros: remove them with counts.drop_dates."
            )
        if time.period in (1, 7):
            for message in patterns.repeated_week(time, own[0]):
                report(message, Gravity.LASTING)
            sound = [np.where(self.explained & ~(heaps | unreported), np.nan, v) for v in own]
            for message in patterns.step_in_tests(time, *sound):
                report(message, Gravity.LASTING)
            for message in patterns.incomplete_end(time, np.where(self.explained, np.nan, own[1])):
                self._say(message)

    def _say(self, message: str) -> None:
        report(message, Gravity.SOME_ROWS)

    def _negatives(self, spikes: Rows | None = None) -> None:
        roles = [role for role, values in self.counts.items() if (values < 0).any()]
        if not roles:
            return
        rows = np.logical_or.reduce([self.counts[role] < 0 for role in roles])
        self._new(rows)
        message = (
            f"The count of {self._names(*roles)} is negative on {self.time.name(rows)}, as after "
            "a revision."
        )
        if spikes is not None:
            nearby = self.time.around(np.flatnonzero(spikes), range(-7, 29))
            errors = spikes.copy()
            errors[spikes] = np.append(rows, False)[nearby].any(axis=1)
            if (errors := self._new(errors)).any():
                message += f" It may correct the leap on {self.time.name(errors)}."
        positives = self.counts["positives"]
        if excess := -positives[positives < 0].sum():
            message += (
                f" The methods leave such rows out, and so use {excess:,.0f} more positives than "
                f"the file's {np.nansum(positives):,.0f};"
            )
        else:
            message += " The methods leave such rows out;"
        self._say(f"{message} counts.to_weeks sets them against their week.")

    def _fractions(self) -> None:
        for role, values in self.counts.items():
            if (rows := np.abs(values - np.round(values)) > 1e-6).any():
                names = self.columns[role]
                percent = bool(role == "positives" and np.nanmax(values) <= 100)
                percent &= len(names) == 1 and not usual_names(role, names)
                report(
                    f"The column {listed(names)} is not whole on {self.time.name(rows)}: "
                    f"{values[rows][0]:g}. It may be an average, a rate or a percentage, or a "
                    "mark for thousands was taken for a decimal point."
                    + f" If it is a percentage, pass positivity={names[0]!r} instead."
                    * percent,
                    Gravity.WRONG_COLUMN,
                )
                return

    def _blanks(self, blanks: pd.DataFrame, unread: pd.Series) -> None:
        blanks = blanks.reindex(self.table.index, fill_value=False)
        roles_at: dict[str, list[str]] = {}
        for role in self.counts:
            if (rows := blanks[role].to_numpy() & ~self.explained).any():
                roles_at.setdefault(self.time.name(rows), []).append(role)
        found = [f"{self._names(*roles)} is missing on {at}" for at, roles in roles_at.items()]
        cells = unread[~unread.index.duplicated()]
        written = f" The file has {on_lines(cells)} in place of a number." if len(cells) else ""
        if found:
            report(
                f"The count of {', and that of '.join(found)}.{written} A blank is not a zero, so "
                "it stays missing.",
                Gravity.MISSING,
            )
        elif written:
            report(f"{written.strip()} That was read as missing.", Gravity.MISSING)

    def _gaps(self) -> None:
        time = self.time
        after = time.after_gap & ~self.explained
        if not after.any():
            return
        before = time.index[np.append(after[1:], False)]
        dates = _periods.dates_of(before)
        dates += pd.Timedelta(days=time.period) if time.period < 28 else pd.DateOffset(months=1)
        places = [before.get_level_values(0)] if before.nlevels == 2 else []
        missing = pd.MultiIndex.from_arrays([*places, dates]) if places else dates
        message = f"Rows are missing: a gap starts on {name_rows(missing)}."
        if _holds_its_gap(time, self.counts["tests"], after):
            report(
                f"{message} The row after a gap seems to hold the missing days' counts too. If so, "
                "pass span_gaps=True.",
                Gravity.LASTING,
            )
        else:
            report(f"{message} A gap is not a zero.", Gravity.MISSING)


def _holds_its_gap(time: Timeline, tests: Array, after: Rows) -> bool:
    """Whether rows that follow a gap are larger than the others, about in step with the gap."""
    if 1 < time.period < 7:  # reports on some days of the week
        return True
    rows = np.flatnonzero(after & (np.roll(tests, 1) >= ENOUGH))
    growth = (tests[rows] / tests[rows - 1] - 1) / (time.steps[rows] / time.period - 1)
    return bool(len(rows) >= 2 and np.mean(growth > 0.3) >= 0.75)
