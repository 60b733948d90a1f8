"""From cells to numbers, whichever marks the file uses for thousands and decimals."""

import math
import numbers
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading.doubts import report
from testcorr.reading.words.number_forms import PATTERNS, plain
from testcorr.reading.words.wording import each, on_lines

_TO_SHAPE = str.maketrans("12345678", "99999999")


_TO_PYTHON = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}
_LONE_MARK = re.compile(r"\d{1,3}[.,]\d{3}")
# A mean over seven days, rounded to three places, ends in one of these.
_SEVENTHS = {"143", "286", "429", "571", "714", "857"}


def parse_numbers(cells: pd.DataFrame, decimal: str | None = None) -> pd.DataFrame:
    """The columns as floats. A cell that holds no number is missing.

    With no ``decimal`` mark stated, the columns are taken to be counts, and one mark is settled
    for all of them. Numbers that a workbook or a DataFrame holds as numbers are never changed.
    """
    codes, distinct = pd.factorize(cells.to_numpy(dtype=object).ravel())
    values = np.full(len(distinct) + 1, np.nan)  # the last is for missing cells, whose code is -1
    simple = np.array([not isinstance(c, str) or c.isdecimal() for c in distinct], dtype=bool)
    values[:-1][simple] = [_simple_number(cell) for cell in distinct[simple]]

    # A million cells have only a few shapes, such as 9.909, so each shape is judged just once.
    marked = np.flatnonzero(~simple)
    texts = np.array([plain(cell) for cell in distinct[marked]], dtype=object)
    shape_of, shapes = pd.factorize(np.array(_translated(texts, _TO_SHAPE), dtype=object))
    if decimal is None:
        first = np.unique(shape_of, return_index=True)[1]
        examples = dict(zip(shapes, distinct[marked[first]], strict=True))
        decimal = _settle_decimal(cells, examples, texts, all_marked=not simple.any())
    fits = np.array([bool(PATTERNS[decimal].fullmatch(s)) for s in shapes], dtype=bool)[shape_of]
    values[marked[fits]] = list(map(float, _translated(texts[fits], _TO_PYTHON[decimal])))
    values[np.isinf(values)] = np.nan
    return pd.DataFrame(values[codes].reshape(cells.shape), cells.index, cells.columns)


def parse_shares(cells: pd.Series) -> pd.Series:
    """A column of percentages or shares as written. Either mark is for decimals in these."""
    texts = each(cells, lambda cell: plain(cell).removesuffix("%").strip().replace(",", "."))
    return parse_numbers(texts.to_frame(), decimal=".").iloc[:, 0]


def report_possible_decimals(cells: pd.DataFrame, values: pd.DataFrame, separator: str) -> None:
    """Warn where 12.345 was read as thousands, though the rest of the file speaks against it."""
    large = {name: cells[name][values[name] >= 1000].iloc[:1000] for name in cells}
    texts = {name: list(map(plain, column)) for name, column in large.items()}
    unmarked = [name for name in cells if texts[name] and all(map(str.isdecimal, texts[name]))]
    for name in cells:
        if not texts[name] or not all(map(_LONE_MARK.fullmatch, texts[name])):
            continue
        if unmarked:
            reason = f"the column {unmarked[0]!r} has no mark for thousands"
        elif separator == "," and "." in texts[name][0] and values[name].min() >= 1000:
            reason = "a point in a comma-separated file is usually a decimal point"
        else:
            continue
        mark = texts[name][0][-4]
        report(
            f"In the column {name!r}, {on_lines(large[name].iloc[:1])} was read as "
            f"{values[name][large[name].index[0]]:.0f}, although {reason}. If it is a rate or "
            "an average, name a column of counts.",
            Remedy(f"confirm that {mark!r} marks thousands", {"decimal": _other_mark(mark)}),
        )


def _simple_number(cell: Any) -> float:
    if type(cell) in (str, float, int):
        return float(cell)
    is_number = isinstance(cell, numbers.Number) and not isinstance(cell, bool | complex)
    return float(cell) if is_number else math.nan


def _translated(texts: Any, table: Mapping[int, Any]) -> list[str]:
    return "\n".join(texts).translate(table).split("\n") if len(texts) else []


def _settle_decimal(
    cells: pd.DataFrame, examples: Mapping[str, Any], texts: Any, *, all_marked: bool
) -> str:
    """The decimal mark. Counts are whole, so a lone mark before three digits is for thousands.

    ``examples`` holds a cell of each shape, and ``texts`` every cell that is more than digits.
    """
    marks = {
        shape: [mark for mark, pattern in PATTERNS.items() if pattern.fullmatch(shape)]
        for shape in examples
    }
    doubtful = [shape for shape in marks if len(marks[shape]) == 2 and re.search("[.,]", shape)]
    # Each decimal mark, and a shape that speaks for it. A shape such as 12.000 speaks last.
    votes = {fits[0]: shape for shape, fits in marks.items() if len(fits) == 1}
    if len(votes) == 1 and any(re.search(r"[.,]\d{4,}$", s) for s in marks if len(marks[s]) == 1):
        return next(iter(votes))  # 31.4159 is no thousand, whole or with its zeros cut off
    votes |= {_other_mark(shape): shape for shape in doubtful if not shape.endswith("000")}
    if doubtful and not votes:
        votes = {_other_mark(shape): shape for shape in doubtful}
        unsure = all_marked and len(doubtful) == sum(map(bool, marks.values()))
    else:
        endings = [text[-3:] for text in texts[:1000] if text[-4:-3] in (".", ",")]
        endings = [ending for ending in endings if ending != "000"]
        unsure = bool(doubtful) and len(endings) >= 2 and set(endings) <= _SEVENTHS
    if unsure or len(votes) > 1:
        every = pd.concat([column for _, column in cells.items()])
        quoted = pd.concat([every[every == examples[shape]].iloc[:1] for shape in votes.values()])
        raise DataError(
            f"It is not clear from {on_lines(quoted)} which mark is for decimals and which for "
            "thousands.",
            Remedy("read 1.234 as over a thousand", {"decimal": ","}),
            Remedy("read 1,234 as over a thousand", {"decimal": "."}),
        )
    return next(iter(votes), ".")


def _other_mark(shape: str) -> str:
    return "," if "." in shape else "."
