"""The report as HTML. Every text passes through ``_tag`` or ``_table``, which escape it."""

import base64
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from typing import Any

import pandas as pd

from testcorr._core.doubts import Gravity
from testcorr.reading import csv_bytes
from testcorr.report import words
from testcorr.report.contents import Contents

_MOST_PLACES, _LAST_ROWS = 10, 4
_PICTURES = {
    1: "Bars of the change in tests, in reported cases and in infections, the last with its band.",
    2: "Cases over time, as reported and as adjusted for testing.",
    3: "Reported cases over time, beneath the estimated infections and their band.",
}


def document(report: Contents) -> str:
    """A whole page, which is forbidden to run a script or to ask for any other file."""
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">"
        f'<link rel="icon" href="data:,">{_tag("title", report.title)}'
        "<style>body { margin: 0 } @page { margin: 14mm }</style></head>"
        f"<body><main>{article(report, top=1)}</main></body></html>\n"
    )


def article(report: Contents, top: int) -> str:
    """The report, with its own style. ``top`` is the level of its first heading."""
    heading = f"h{top + 1}"
    nothing = "Nothing, unless a doubt says so." if report.warnings else "Nothing."
    parts = [
        f"<style>{files(__package__).joinpath('page.css').read_text('utf-8')}</style>",
        _tag(f"h{top}", report.title, "tc-title"),
        _caution(report),
        *(_answer(report, question, heading) for question in (1, 2, 3)),
        "<div class='tc-notes'>",
        _tag(heading, "What was read") + _tag("p", report.what_was_read),
        _tag(heading, "What was left out") + _items(report.left_out or [nothing]),
        _tag(heading, "Doubts") + _doubts(report),
        _tag(heading, "The table") + _the_table(report),
        _tag(heading, "Settings") + _tag("p", f"{report.settings} To repeat it in Python:"),
        _folded("Show the code", _tag("pre", report.code))
        if len(report.code) > 600
        else _tag("pre", report.code),
        "</div>",
    ]
    # The two last classes keep Jupyter and the book from typesetting what lies between two $.
    return f"<div class='tc-report tex2jax_ignore mathjax_ignore'>{''.join(parts)}</div>"


def address(kind: str, content: bytes) -> str:
    """An address that holds the file itself."""
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _caution(report: Contents) -> str:
    grave = sum(doubt.gravity <= Gravity.LASTING for doubt in report.warnings)
    said = f"Before you act on this, read the {'doubts' if grave > 1 else 'first doubt'} below."
    return _tag("p", said, "tc-caution") if grave else ""


def _answer(report: Contents, question: int, heading: str) -> str:
    from testcorr.report import pictures

    answer = report.answers[question - 1]
    picture = ""
    if question in pictures.heights(report):
        source = address("image/svg+xml", pictures.svg(report, question))
        picture = f"<img src='{source}' alt='{_PICTURES[question]}'>"
    return (
        f"<div class='tc-answer'>{_tag(heading, f'{question}. {answer.question}')}"
        f"{_tag('p', answer.headline, 'tc-headline')}<div class='tc-beside'><div>"
        f"{_tag('p', answer.reasons)}{_tag('p', answer.basis, 'tc-basis')}</div>{picture}</div>"
        f"</div>{_places(report) if question == 2 else ''}"
    )


def _places(report: Contents) -> str:
    growing, comparing, infected = report.answers
    if (places := comparing.places) is None:
        return ""
    columns: dict[str, Any] = {}
    if comparing.ranked:
        ranks = places["adjusted"].rank(ascending=False, method="min")
        columns["Rank"] = ranks.map("{:.0f}".format, na_action="ignore")
    columns["Place"] = places.index.to_series()
    columns["Adjusted"] = _with_band(places, "adjusted", "")
    columns["As reported"] = places["raw"].map(words.about)
    if not comparing.ranked:
        columns["Of its peak"] = places["of_peak"].map(words.share, na_action="ignore")
    if growing.places is not None:
        columns["Growing?"] = growing.places["verdict"]
    if isinstance(total := infected.total, pd.DataFrame):
        columns["Infected, all dates"] = (
            total["lower"].round().combine(total["upper"].round(), words.span)
        )
    rows = pd.DataFrame(columns).reindex(places.index)
    caption = f"{comparing.measure}, in the latest {report.unit}"
    caption += ", with 95% intervals" * ("upper" in places)
    if len(rows) <= _MOST_PLACES + 2:
        return _table(caption, rows)
    others = f"The other {len(rows) - _MOST_PLACES:,} places"
    return _table(caption, rows[:_MOST_PLACES]) + _folded(others, _table("", rows[_MOST_PLACES:]))


def _doubts(report: Contents) -> str:
    shown = [words.plain(doubt.seen) for doubt in report.gravest]
    lesser = [words.plain(doubt.seen) for doubt in report.warnings[len(shown) :]]
    if not report.warnings:
        return _tag("p", "The checks found none. They cannot see who was tested, or why.")
    folded = _folded(words.count(len(lesser), "lesser doubt"), _items(lesser)) if lesser else ""
    return _items(shown or ["None is grave."]) + folded


def _the_table(report: Contents) -> str:
    table = report.table
    link = (
        f"<p><a download='report.csv' href='{address('text/csv', csv_bytes(table))}'>Download the "
        f"table</a> ({words.count(len(table), 'row')}, for a spreadsheet).</p>"
    )
    key = "".join(
        f"<div>{_tag('dt', names)} {_tag('dd', meaning)}</div>"
        for names, meaning in report.key.items()
    )
    if table.index.nlevels == 2:  # the places' latest rows stand under question 2
        return f"{link}<dl>{key}</dl>"
    last = table.tail(_LAST_ROWS)
    columns = {"date": last.index.to_series().dt.strftime("%Y-%m-%d")}
    for name in last.filter(["days", "positives", "tests"]).columns:
        columns[name] = last[name].map("{:,.0f}".format, na_action="ignore")
    for name in last.filter(["adjusted", "change", "infections"]).columns:
        columns[name] = _with_band(last, name, f"{name}_")
    return f"{link}{_table('Its last rows, rounded', pd.DataFrame(columns))}<dl>{key}</dl>"


def _with_band(table: pd.DataFrame, name: str, prefix: str) -> pd.Series:
    values = table[name].map(words.about)
    if f"{prefix}upper" not in table:
        return values
    bands = table[f"{prefix}lower"].combine(table[f"{prefix}upper"], words.span)
    return values.where(bands == "–", values + " (" + bands + ")")


def _table(caption: str, rows: pd.DataFrame) -> str:
    head = "".join(_tag("th", name) for name in rows)
    body = "".join(
        f"<tr>{''.join(_tag('td', cell) for cell in row)}</tr>"
        for row in rows.astype(object).fillna("–").to_numpy()
    )
    return (
        f"<div class='tc-table' tabindex='0'><table>{_tag('caption', caption)}"
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def _items(texts: Iterable[str]) -> str:
    items = list(texts)
    return (
        f"<ul>{''.join(_tag('li', t) for t in items)}</ul>"
        if items[1:]
        else _tag("p", "".join(items))
    )


def _folded(title: str, html: str) -> str:
    return f"<details>{_tag('summary', title)}{html}</details>"


def _tag(name: str, text: Any, kind: str = "") -> str:
    attributes = f" class='{kind}'" if kind else ""
    return f"<{name}{attributes}>{escape(str(text))}</{name}>" if text != "" else ""
