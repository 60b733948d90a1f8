"""Numbers and dates as a reader would say them."""

import datetime
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

import numpy as np

_QUOTED = re.compile(r"(?<!\w)'([^']*)'(?!\w)")
_QUOTED_OR_DATE = re.compile(r"“[^”]*”|\b\d{4}-\d\d-\d\d\b")


def rounded(number: float) -> float:
    """To two significant figures, which is all that any answer here deserves."""
    return float(f"{number:.2g}")


def about(number: float) -> str:
    """Two significant figures, with millions in words.

    Examples
    --------
    >>> about(3_317_429), about(12_846), about(999_600), about(0.0372)
    ('3.3 million', '13,000', '1.0 million', '0.037')
    """
    if not np.isfinite(number):
        return "–"
    value = rounded(number)
    for size, name in ((1e9, "billion"), (1e6, "million")):
        if value >= size:
            return f"{value / size:,.{int(value < 10 * size)}f} {name}"
    return np.format_float_positional(value, trim="-") if value < 10 else f"{value:,.0f}"


def span(lower: float, upper: float) -> str:
    """The two ends of a band."""
    return f"{about(lower)} to {about(upper)}" if np.isfinite(upper) else "–"


def share(part: float) -> str:
    """A share as a percentage."""
    return "under 0.1%" if 0 < part < 0.001 else f"{about(100 * part)}%"


def signed(factor: float) -> str:
    """A factor of change as a percentage with its sign.

    Examples
    --------
    >>> signed(1.516), signed(0.7), signed(1.002), signed(3.34)
    ('+52%', '−30%', '0%', '+230%')
    """
    if not np.isfinite(factor):
        return "–"
    percent = round(100 * (factor - 1))
    return f"{'+' if percent > 0 else '−' if percent else ''}{about(abs(percent))}%"


def moved(factor: float) -> str:
    """A factor of change as a verb, such as "rose 52%"."""
    if (size := signed(factor)) == "0%":
        return "did not change"
    return f"{'rose' if factor > 1 else 'fell'} {size[1:]}"


def day(date: Any) -> str:
    """A date in words."""
    return f"{date.day} {date:%B %Y}"


def dates(first: Any, last: Any) -> str:
    """A stretch of days, with nothing said twice.

    Examples
    --------
    >>> from datetime import date
    >>> dates(date(2020, 11, 30), date(2020, 12, 6))
    '30 November to 6 December 2020'
    """
    if first == last:
        return day(last)
    month = f" {first:%B}" if f"{first:%Y%m}" != f"{last:%Y%m}" else ""
    year = f" {first:%Y}" if first.year != last.year else ""
    return f"{first.day}{month}{year} to {day(last)}"


def count(number: int, thing: str) -> str:
    """An exact number of things."""
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


def listed(names: Iterable[Any], most: int = 4) -> str:
    """The first few names, and how many more there are."""
    shown = list(map(str, names))
    if len(shown) > most + 1:
        shown[most:] = [f"{len(shown) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def capital(text: str) -> str:
    """With a capital first letter, and the rest left alone."""
    return text[:1].upper() + text[1:]


def quoted(message: str) -> str:
    """With a printer's quotation marks. A refusal keeps its dates, which may show a format."""
    return _QUOTED.sub(r"“\1”", message)


def plain(message: str) -> str:
    """A message of the library's, with its dates and quotations written as the report's own are.

    Examples
    --------
    >>> plain("The agency's '2021-03-07' is negative on 2021-03-07.")
    "The agency's “2021-03-07” is negative on 7 March 2021."
    """

    def reworded(found: re.Match[str]) -> str:
        try:
            return day(datetime.date.fromisoformat(found[0]))
        except ValueError:
            return found[0]

    return _QUOTED_OR_DATE.sub(reworded, quoted(message))


def harmless(text: str) -> str:
    """Without control characters, by which a name could rewrite a terminal or break a picture."""
    return "".join(" " if unicodedata.category(mark) == "Cc" else mark for mark in text)
