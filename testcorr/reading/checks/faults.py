"""Faults of the data themselves. Each is reported once, with its dates, and none is repaired."""

import functools
from contextlib import suppress

import numpy as np
import pandas as pd

from testcorr._core import incomplete
from testcorr._core import periods as _periods
from testcorr._core import rhythm as _rhythm
from testcorr._core.checks import Array
from testcorr._core.doubts import (
    CountsWarning,
    GapWarning,
    Gravity,
    Remedy,
    collected,
)
from testcorr._core.periods import months_in, name_rows
from testcorr._core.rhythm import ENOUGH, Rows
from testcorr._core.rhythm import Timeline as Timeline
from testcorr.counts import COUNT_COLUMNS, looks_cumulative
from testcorr.counts.table import name_share
from testcorr.reading.checks import patterns
from testcorr.reading.checks.suspects import Suspects
from testcorr.reading.doubts import ask, report
from testcorr.reading.layout.columns import Columns, count_roles
from testcorr.reading.request import Request
from testcorr.reading.series.places import report_total, report_twins
from testcorr.reading.values.years import BUDDHIST_ERA
from testcorr.reading.words.wording import listed, on_lines

_fault = functools.partial(report, kind=CountsWarning)


class Faults:
    """The search of one table. A row that one fault explains is not held against another."""

    def __init__(
        self, table: pd.DataFrame, columns: Columns, request: Request | None = None
    ) -> None:
        self.table, self.columns, self.time = table, columns, Timeline(table.index)
        self.request, self.dates = request or Request(), _periods.dates_of(table.index)
        roles = count_roles(columns) if self.request.columns else COUNT_COLUMNS
        self.counts = {role: table[role].to_numpy() for role in roles if role in table}
        self.explained = report_twins(table.index)

    def report_all(self, totals: list[str], blanks: pd.DataFrame, unread: pd.Series) -> None:
        """Report every fault. ``blanks`` marks the counts that the file itself lacks."""
        wrong = Suspects(self.table, self.columns, totals).query()
        self.report_rows(totals, blanks, unread, wrong_columns=wrong)

    def report_rows(
        self, totals: list[str], blanks: pd.DataFrame, unread: pd.Series, *, wrong_columns: bool
    ) -> None:
        """Report the faults of particular rows. Wrong columns would make false patterns."""
        report_total(self.table, self.columns.get("place", ["place"])[0], self.request)
        self._impossible_dates()
        self._mistyped_dates()
        if wrong_columns or self.request.columns:
            self._negatives()
        else:
            self._patterns()
        # Between running totals, a gap or a blank loses nothing.
        if not (wrong_columns and all(looks_cumulative(self.table[role]) for role in self.counts)):
            self._blanks(blanks, unread)
            if not totals and ("days" not in self.table or self.time.period > 31):
                self._gaps()

    def _dropping(self, rows: Rows) -> Remedy | None:
        """The remedy that leaves out these rows' dates, unless many sound rows would go too."""
        going, dates = self.dates.isin(self.dates[rows]), self.dates[rows].unique()
        if (
            going.sum() > min(max(2 * rows.sum(), len(rows) / 100), len(rows) / 2)
            or len(dates) > 14
        ):
            return None
        does = (
            f"leave out {dates[0]:%Y-%m-%d}"
            if len(dates) == 1
            else f"leave out these {len(dates)} dates"
        )
        if (cases := np.nansum(self.counts.get("positives", 0))) > 0:
            does += f", with {name_share(np.nansum(self.counts['positives'][going]), cases)}"
        more = sorted(dates.strftime("%Y-%m-%d"))
        return Remedy(does, {"drop_dates": [*self.request.named("drop_dates"), *more]})

    def _summing(self, weekday: str = "Sunday") -> Remedy | None:
        if self.time.period != 1 or len(self.table) < 14 or self.request.columns:
            return None
        return Remedy(f"sum the days to weeks that end on {weekday}", {"to_weeks": weekday})

    def _impossible_dates(self) -> None:
        # It may be tomorrow elsewhere.
        ahead = self.dates > pd.Timestamp.now() + pd.Timedelta(days=1)
        filled = np.logical_or.reduce([np.isfinite(values) for values in self.counts.values()])
        for rows, when in [
            (ahead & filled, "in the future"),
            (self.dates.year < 1800, "centuries ago"),
        ]:
            if not self._new(rows).any():
                continue
            seen, year = f"The dates {self.time.name(rows)} lie {when}.", self.dates[rows][0].year
            # Written as 65, the Buddhist year 2565 is read as 2065.
            if not self.request.calendar and (2500 <= year < 2600 or 2050 <= year < 2069):
                year = 2500 + year % 100
                seen += f" As a Buddhist year, {year} is {year - BUDDHIST_ERA}."
                remedy = Remedy("read the years as Buddhist", {"calendar": "buddhist"})
                ask(seen, remedy, about=self.columns["date"], claim="right dates")
            elif rows.mean() > 0.5:
                ask(seen, about=self.columns["date"], claim="right dates")
            else:
                report(f"{seen} They may be mistyped.", self._dropping(rows))

    def _mistyped_dates(self) -> None:
        index = self.table.index
        if "days" not in self.table and (rows := self._new(_periods.off_step(index))).any():
            report(_periods.say_off_step(index[rows]), self._dropping(rows))
            self._new(np.roll(rows, 1))
        if (rows := self._new(patterns.far_off(self.time))).any():
            seen = f"The date {self.time.name(rows)} is far from the others, and may be mistyped."
            report(seen, self._dropping(rows))
            self._new(np.roll(rows & self.time.first, 1))

    def _new(self, rows: Rows) -> Rows:
        """Those of the rows that no fault has explained. From now on, they are explained."""
        new = rows & ~self.explained
        self.explained = self.explained | rows
        return new

    def _names(self, *roles: str) -> str:
        source = self.columns.get("positivity") or self.columns.get("outcome", [])
        columns = {"positives": source, "tests": source} | self.columns
        return listed(dict.fromkeys(name for role in roles for name in columns[role]))

    def _patterns(self) -> None:
        time, positives, tests = self.time, self.counts["positives"], self.counts["tests"]
        weekly, seen, weekday = _rhythm.weekly_among_days(self.table)
        if self._new(weekly).any():
            _fault(seen, self._summing(weekday), gravity=Gravity.LASTING)
        # Rows of another length than the rest cannot be compared with their neighbours.
        days = self.table.get("days", pd.Series(time.period)).to_numpy()
        comparable = ~weekly & ((days == time.period) | (time.period > 7))
        own = [np.where(comparable, values, np.nan) for values in (positives, tests)]
        heaps, unreported, dark = patterns.zeros(time, *own)
        # The first weekly report may follow only a few empty days.
        self._new(heaps & (time.at(weekly.astype(float), 1) == 1))
        if (rows := self._new(heaps | unreported) & heaps).any():
            weekdays = set(self.dates[rows].day_name())
            day = f"{weekdays.pop()} " if len(weekdays) == 1 else ""
            _fault(
                f"Days with zeros are followed by a heap on {day}{time.name(rows)}. These look "
                "like days of reporting, not of testing."
                if time.period == 1
                else f"Zeros are followed by a heap on {time.name(rows)}, as after a late report.",
                self._summing(),
            )
        spikes = patterns.spikes(time, own[0]), patterns.spikes(time, own[1])
        self._negatives(np.isfinite(spikes[0]) | np.isfinite(spikes[1]))
        if (rows := self._new((positives > tests) & (tests >= 0))).any():
            _fault(f"Positives exceed tests on {time.name(rows)}. The methods leave them out.")
        if (rows := self._new(_rhythm.all_positive(self.table))).any():
            _fault(_rhythm.say_all_positive(time.index[rows]), self._dropping(rows))
        if (rows := self._new(np.isfinite(np.fmax(*spikes)))).any():
            role = "positives" if np.isfinite(spikes[0][rows][0]) else "tests"
            first = " at the first" if rows.sum() > 1 else ""
            _fault(
                f"The counts leap on {time.name(rows)}, to {np.fmax(*spikes)[rows][0]:,.0f} times "
                f"the neighbouring {role}{first}. That looks like a backlog, which belongs to "
                "earlier dates: totals are right, but the incidence there is not."
            )
        if (rows := self._new(dark)).any():
            _fault(
                f"The positives are zero on {time.name(rows)}, amid far higher counts. These look "
                "like missing reports, not true zeros.",
                self._dropping(rows),
            )
        if time.period in (1, 7):
            sound = [np.where(self.explained & ~(heaps | unreported), np.nan, v) for v in own]
            for seen in [
                *patterns.repeated_week(time, own[0]),
                *patterns.step_in_tests(time, *sound),
            ]:
                _fault(seen, gravity=Gravity.LASTING)
        with collected() as doubts, suppress(ValueError):  # the dates may show no period
            days = _periods.lengths(time.index, self.table.get("days"))
            judged = self.table.assign(tests=np.where(self.explained, np.nan, own[1]), days=days)
            incomplete.warn_if_incomplete(judged)
        for doubt in doubts:
            _fault(doubt.seen, self._dropping(incomplete.last_rows(judged)))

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
        positives = self.counts.get("positives", np.zeros(1))
        if excess := -positives[positives < 0].sum():
            message += (
                f" The methods leave such rows out, and so use {excess:,.0f} more positives than "
                f"the file's {np.nansum(positives):,.0f}."
            )
        elif not self.request.columns:
            message += " The methods leave such rows out."
        _fault(message, self._summing())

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
            seen = f"The count of {', and that of '.join(found)}.{written}"
            report(f"{seen} A blank is not a zero, so it stays missing.", kind=GapWarning)
        elif written:
            report(f"{written.strip()} That was read as missing.", kind=GapWarning)

    def _gaps(self) -> None:
        time = self.time
        after = time.after_gap & ~self.explained
        if dropped := self.request.named("drop_dates"):
            day_before = self.dates - pd.Timedelta(days=time.period)
            after &= ~day_before.isin(_periods.as_date_list(dropped))
        if not after.any():
            return
        before, months = np.append(after[1:], False), months_in(time.period)
        days = _periods.days_in(self.dates[before], months) if months else time.period
        missing = _periods.moved(self.table[before], -days).index
        message = f"Rows are missing: a gap starts on {name_rows(missing)}."
        if _holds_its_gap(time, _rhythm.sizes(self.table).to_numpy(), after):
            report(
                f"{message} The row after a gap seems to hold the missing days' counts too.",
                Remedy("make one period of each gap and the row after it", {"span_gaps": True}),
                gravity=Gravity.LASTING,
                kind=GapWarning,
            )
        else:
            report(f"{message} A gap is not a zero.", kind=GapWarning)


def _holds_its_gap(time: Timeline, tests: Array, after: Rows) -> bool:
    """Whether rows that follow a gap are larger than the others, about in step with the gap."""
    if 1 < time.period < 7:  # reports on some days of the week
        return True
    rows = np.flatnonzero(after & (np.roll(tests, 1) >= ENOUGH))
    growth = (tests[rows] / tests[rows - 1] - 1) / (time.steps[rows] / time.period - 1)
    return bool(len(rows) >= 2 and np.mean(growth > 0.3) >= 0.75)
