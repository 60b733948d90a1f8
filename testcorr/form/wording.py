"""What the form says, as HTML. Text from a file or a message is always escaped."""

from collections.abc import Iterable, Mapping
from html import escape
from importlib.resources import files

import pandas as pd

from testcorr import counts
from testcorr._core import periods
from testcorr.figures.style import ALERT
from testcorr.report.page import address
from testcorr.report.words import day as day

STYLE = f"<style>{files(__package__).joinpath('form.css').read_text('utf-8')}</style>"
_BY_MONTH = "Totals by the month in which a row starts."


def heading(text: str) -> str:
    """The name of a step."""
    return f"<h2>{escape(text)}</h2>"


def paragraph(text: str, role: str = "") -> str:
    """Plain text. With the role "status", a screen reader announces it."""
    return f"<p{f' role={role!r}' if role else ''}>{escape(text)}</p>"


def doubt(text: str) -> str:
    """Something that the user may want to mend."""
    return f"<p class='tc-doubt'>{escape(text)}</p>"


def finding(text: str) -> str:
    """The outcome of a step."""
    return f"<p role='status'><b>{escape(text)}</b></p>"


def failure(text: str) -> str:
    """Why a step could not be done."""
    return f"<p role='alert' class='tc-doubt'>{escape(text)}</p>"


def totals(read: pd.DataFrame) -> str:
    """A counts table's totals by month, folded."""
    title = "Check a month's total against the agency's own"
    return f"<details><summary>{title}</summary>{table(_BY_MONTH, _by_month(read))}</details>"


def warnings_list(texts: Iterable[str]) -> str:
    """A step's warnings, in the order in which they came."""
    items = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return f"<p style='color: {ALERT}'><b>Warnings</b></p><ol>{items}</ol>" if items else ""


def table(title: str, rows: pd.DataFrame) -> str:
    """A table that scrolls if it is long or wide."""
    html = rows.to_html(index=False, border=0, na_rep="missing", float_format="{:,.10g}".format)
    return f"{paragraph(title)}<div class='tc-table' tabindex='0'>{html}</div>"


def what_was_read(read: pd.DataFrame, columns: Mapping[str, list[str]]) -> str:
    """A counts table's period, first rows and totals by month, to hold against the source."""
    tidy = counts.drop_dates(read, [])  # which states each row's days
    dates = pd.DatetimeIndex(tidy.index.get_level_values("date"))
    last = periods.last_days(tidy).max()
    places = len(tidy.index.unique("place")) if counts.has_places(tidy) else 1
    first_rows = tidy.head(3).reset_index().astype({"date": str})
    sources = " and ".join(f"{role} from {' + '.join(names)}" for role, names in columns.items())
    return "".join(
        [
            finding(
                f"{len(tidy):,} rows, {_lengths(tidy['days'])}, from {day(dates.min())} to "
                f"{day(last)}{f', in {places:,} places' if places > 1 else ''}."
            ),
            table(f"The first rows, as read, with {sources}:", first_rows),
            table(f"{_BY_MONTH} Check one against the agency's own:", _by_month(tidy)),
        ]
    )


def _by_month(read: pd.DataFrame) -> pd.DataFrame:
    months = read[["positives", "tests"]].groupby(periods.dates_of(read.index).to_period("M"))
    sums = months.sum(min_count=1).rename(index=str)
    sums.loc["All"] = sums.sum(min_count=1)
    return sums.rename_axis("month").reset_index()


def period(days: pd.Series) -> str:
    """What to call a row of these lengths."""
    return periods.name_of(days)


def _lengths(days: pd.Series) -> str:
    if period(days) != "period":
        return f"each a {period(days)}"
    return f"of {' to '.join(map(str, sorted({days.min(), days.max()})))} days each"


def link(text: str, name: str, kind: str, content: bytes) -> str:
    """A link that saves the content, with no help from a server."""
    return f"<a download='{name}' href='{address(kind, content)}'>{text}</a>"
