"""What the form says, as HTML. Text from a file or a message is always escaped."""

import base64
from collections.abc import Iterable, Mapping
from html import escape

import pandas as pd

from testcorr import counts
from testcorr._core import periods
from testcorr.figures.style import ALERT

STYLE = """<style>
.tc-form .widget-label { white-space: normal; line-height: 1.2; height: auto; align-self: center }
.tc-form .widget-html-content { line-height: 1.4; min-width: 0 }
.tc-form .widget-checkbox label { white-space: normal; max-width: none }
.tc-form h4 { margin: 1em 0 0.2em; font-size: 1.1em }
.tc-form p, .tc-form ul, .tc-form ol { margin: 0.4em 0 }
.tc-form li { margin-bottom: 0.3em; overflow-wrap: anywhere }
.tc-form a { text-decoration: underline; color: var(--jp-content-link-color) }
.tc-form .tc-table { overflow: auto; max-height: 13em; white-space: nowrap }
.tc-form table { border-collapse: collapse }
.tc-form th, .tc-form td { padding: 0.1em 0.7em; text-align: right }
.tc-form th { position: sticky; top: 0; background: var(--jp-layout-color2) }
</style>"""


def paragraph(text: str) -> str:
    """Plain text."""
    return f"<p>{escape(text)}</p>"


def finding(text: str) -> str:
    """The outcome of a step."""
    return f"<p role='status'><b>{escape(text)}</b></p>"


def failure(text: str) -> str:
    """Why a step could not be done."""
    return f"<p role='alert' style='color: {ALERT}'><b>{escape(text)}</b></p>"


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
    last = (dates + pd.to_timedelta(tidy["days"].to_numpy() - 1, unit="D")).max()
    places = len(tidy.index.unique("place")) if counts.has_places(tidy) else 1
    first_rows = tidy.head(3).reset_index().astype({"date": str})
    months = tidy[["positives", "tests"]].groupby(dates.strftime("%Y-%m")).sum(min_count=1)
    months.loc["All"] = months.sum(min_count=1)
    sources = " and ".join(f"{role} from {' + '.join(names)}" for role, names in columns.items())
    return "".join(
        [
            finding(
                f"{len(tidy):,} rows, {_lengths(tidy['days'])}, from {day(dates.min())} to "
                f"{day(last)}{f', in {places:,} places' if places > 1 else ''}."
            ),
            table(f"The first rows, as read, with {sources}:", first_rows),
            table(
                "Totals by the month in which a row starts. Check one against the agency's own:",
                months.rename_axis("month").reset_index(),
            ),
        ]
    )


def day(date: pd.Timestamp) -> str:
    """A date in words."""
    return f"{date.day} {date:%B %Y}"


def period(days: pd.Series) -> str:
    """What to call a row of these lengths."""
    return periods.name_of(days)


def _lengths(days: pd.Series) -> str:
    if period(days) != "period":
        return f"each a {period(days)}"
    return f"of {' to '.join(map(str, sorted({days.min(), days.max()})))} days each"


def link(text: str, name: str, kind: str, content: bytes) -> str:
    """A link that saves the content, with no help from a server."""
    address = f"data:{kind};base64,{base64.b64encode(content).decode()}"
    return f"<a download='{name}' href='{address}'>{text}</a>"
