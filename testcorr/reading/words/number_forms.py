"""The ways in which one cell may write a number."""

import re
from typing import Any

from testcorr.reading.words.wording import as_text

_NO_VALUE = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--", ".", "..", "...", ":"}
_LOOKALIKES = str.maketrans("−–—’ʼ`´，．０１２３４５６７８９", "---'''',.0123456789")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    # Groups of three, or India's groups of two before the last three.
    threes = rf"[1-9]\d{{0,2}}(?:[{thousands} ']\d{{3}})+"
    grouped = rf"{threes}|[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}"
    number = rf"(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+"
    scientific = rf"\d+(?:[{decimal}]\d*)?e[-+]?\d{{1,3}}"
    return re.compile(rf"[-+]?(?:{number}|{scientific})", re.ASCII)


#: A number, for each decimal mark.
PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def looks_like_number(cell: Any) -> bool:
    """Whether the cell is a number under either convention."""
    text = plain(cell)
    return any(pattern.fullmatch(text) for pattern in PATTERNS.values())


def is_blank(cell: Any) -> bool:
    """Whether the cell is empty, or holds one of the usual signs for no value."""
    return plain(cell) in _NO_VALUE


def plain(cell: Any) -> str:
    """The cell with ordinary digits and signs."""
    text = cell.strip() if isinstance(cell, str) else ""
    if text[:1].isdigit() and text.isascii() and text.isprintable():  # the common case, quickly
        return text.lower()
    text = as_text(cell).translate(_LOOKALIKES).lower()
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text
