"""How cells are compared with one another, and quoted in messages."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import pandas as pd

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060\xad\x00\x1a"))
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'([-=+@\d].*)""")


def as_text(cell: Any) -> str:
    """A cell as trimmed text, without the marks that keep it text in a spreadsheet."""
    if not isinstance(cell, str):
        if pd.isna(cell) is True:
            return ""
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
    if cell.isascii() and cell.isalnum():  # the common case, quickly
        return cell
    text = " ".join(unicodedata.normalize("NFC", cell).translate(_INVISIBLE).split())
    marked = _KEPT_AS_TEXT.fullmatch(text)
    return (marked[1] or marked[2] or "") if marked else text


def each(cells: pd.Series, function: Callable[[Any], Any]) -> pd.Series:
    """Apply a function to a column, once for each distinct cell."""
    codes, distinct = pd.factorize(cells.to_numpy(dtype=object))
    results = pd.Series([*map(function, distinct), function("")]).to_numpy()
    return pd.Series(results[codes], index=cells.index, name=cells.name)


def as_call(arguments: Mapping[str, Any]) -> str:
    """Arguments as they would be typed."""
    return ", ".join(f"{name}={value!r}" for name, value in arguments.items())


def without_accents(text: str) -> str:
    """Lower-case text with plain letters."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def listed(values: Iterable[Any], most: int = 8) -> str:
    """The first few values, quoted."""
    values = list(values)
    rest = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(_quoted(value) for value in values[:most]) + rest


def on_lines(cells: pd.Series, most: int = 3) -> str:
    """The first few cells of a column that is indexed by line, and where they stand."""
    unit = cells.index.name or "row"
    shown = [f"{_quoted(cell)} ({unit} {line})" for line, cell in cells.iloc[:most].items()]
    return ", ".join(shown) + (f" and {len(cells) - most:,} more" if len(cells) > most else "")


def _quoted(cell: Any) -> str:
    text = as_text(cell)
    return repr(text if len(text) <= 60 else text[:60] + "…")
