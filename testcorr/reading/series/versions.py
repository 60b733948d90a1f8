"""Which of several issues of a row is the newest."""

import re

import numpy as np
import pandas as pd

from testcorr._core.doubts import DataError
from testcorr.reading.request import Request
from testcorr.reading.values.clocks import clock_of
from testcorr.reading.values.dates import parse_dates
from testcorr.reading.words.date_forms import looks_like_date
from testcorr.reading.words.wording import as_text, each, on_lines, without_accents

_STAGES = [
    re.compile(r"provis|provvis|prelim|initial|original|draft|vorlaufig|foreløb|voorlopig"),
    re.compile(r"revis|revid|rivist|correct|corrig|korrig|updated|amended|herzien"),
    re.compile(r"final|defini|endgultig|endelig|consolid"),
]


def stage_of(text: str) -> float:
    """0 for a word such as "provisional", 1 for "revised" and 2 for "final"."""
    return next(
        (n for n, stage in enumerate(_STAGES) if stage.match(without_accents(text))), np.nan
    )


def newness(cells: pd.Series, request: Request) -> pd.Series:
    """A number for each cell that grows with its date and time of day, or with its version."""
    texts = each(cells, as_text)
    if all(text.isdecimal() or not text for text in texts.unique()):
        order = pd.to_numeric(texts.replace("", np.nan))
    elif any(map(looks_like_date, cells.unique())) or request.date_format:
        own_format = None if any(map(looks_like_date, cells.unique())) else request.date_format
        dates = parse_dates(cells, request.dayfirst, own_format, request.weeks or "iso")
        clock = each(texts, lambda text: clock_of(text)[0]).astype(float)
        order = (dates - dates.min()).dt.total_seconds() + clock
    else:  # v9 and v10, or words
        order = pd.to_numeric(texts.str.extract(r"^\D*(\d+)$")[0]).fillna(each(texts, stage_of))
    if order.isna().any():
        raise DataError(
            f"The column {cells.name!r} is to show the latest rows, but holds "
            f"{on_lines(cells[order.isna()])}. It needs a date or a whole number in every row."
        )
    return order
