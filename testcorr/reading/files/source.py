"""From a path, an open file or an upload to bytes, within the size limit."""

import io
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from testcorr._core.doubts import DataError

SIZE_LIMIT = 200_000_000
MOST_COLUMNS = 5_000
MOST_CELLS = 50_000_000

_OTHER_FORMATS = {
    (b"\x1f\x8b", b"BZh91", b"\xfd7zXZ", b"7z\xbc\xaf"): "compressed: unpack it first",
    (b"\xd0\xcf\x11\xe0",): "an old (.xls) or password-protected workbook: save it as xlsx or CSV",
    (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff", b"PAR1"): "not a CSV file or a workbook: export one",
    (b"<!doctype", b"<!DOCTYPE", b"<html", b"<?xml"): "a web page or XML: download the CSV itself",
}


@dataclass(frozen=True)
class Loaded:
    """A source's content, which unlike an open file can be read again."""

    content: bytes | str


def load(source: Any) -> bytes | str:
    """The content of the source: bytes, or text if an open file has already decoded it."""
    if isinstance(source, Loaded):
        return source.content
    if isinstance(source, Mapping) and "content" in source:  # one file of a FileUpload widget
        source = source["content"]
    if isinstance(source, bytes | bytearray | memoryview):
        refuse_if_large(len(source))
        content: bytes | str = bytes(source)
    elif isinstance(source, str | os.PathLike):
        with _as_path(source).open("rb") as file:
            content = _read(file)
    elif hasattr(source, "read"):
        content = _read(source)
    else:
        raise ValueError(
            f"source is a {type(source).__name__}: pass a path, an open file, bytes or a DataFrame."
        )
    if not content or content.isspace():
        raise DataError("The file is empty.", advice="If it is open, go to its start with seek(0).")
    for starts, advice in _OTHER_FORMATS.items():
        if isinstance(content, bytes) and content[:100].lstrip().startswith(starts):
            raise DataError(f"The file is {advice}.")
    return content


def refuse_if_large(size: int, what: str = "The file") -> None:
    """Stop before a file that no counts table needs can use up the memory."""
    if size > SIZE_LIMIT:
        raise DataError(
            f"{what} is larger than the limit of {SIZE_LIMIT / 1e6:g} MB. Keep only the places and "
            "columns that you need.",
            advice="You can also load it with pandas, and pass the DataFrame.",
        )


def refuse_if_wide(columns: int, what: str) -> None:
    """Stop before a table that is too wide to search for its header."""
    if columns > MOST_COLUMNS:
        raise DataError(
            f"{what} has {columns:,} columns, more than the limit of {MOST_COLUMNS:,}. Give each "
            "row a line of its own, and keep only the columns that you need."
        )


def _as_path(source: str | os.PathLike[str]) -> Path:
    name = os.fspath(source)
    if "\n" in name:
        raise ValueError("source is the text of a table, not a path: pass io.StringIO(text).")
    if re.match(r"\w\w+://", name):
        raise DataError(f"{name!r} is an address: download the file, and give its path.")
    path = Path(name).expanduser()
    if path.is_dir():
        raise DataError(f"{name!r} is a folder: name one file in it.")
    return path


def _read(file: Any) -> bytes | str:
    if isinstance(file, io.BufferedReader | io.TextIOWrapper) and isinstance(
        getattr(file, "name", None), str
    ):
        refuse_if_large(os.fstat(file.fileno()).st_size)
    try:
        content: bytes | str = file.read(SIZE_LIMIT + 1)
    except UnicodeError as error:
        raise DataError(
            f"The file was opened with the wrong encoding ({error}): pass its path instead."
        ) from None
    refuse_if_large(len(content))
    return content
