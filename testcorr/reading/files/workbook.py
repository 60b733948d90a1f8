"""The sheets of an xlsx workbook."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from testcorr._core.doubts import DataError
from testcorr.reading.files.header import Row
from testcorr.reading.files.source import MOST_CELLS, refuse_if_large

_WIDE_CELL = re.compile(rb""" r=["']([A-Z]{2,})\d""")
_DEEP_CELL = re.compile(rb""" r=["'][A-Z]+(\d+)""")


def is_workbook(content: bytes | str) -> bool:
    """Whether the content is a zip archive, as every xlsx file is."""
    return isinstance(content, bytes) and content.startswith(b"PK\x03\x04")


class Workbook:
    """An xlsx file whose size has been checked."""

    def __init__(self, content: bytes) -> None:
        import python_calamine as calamine

        self._errors = (calamine.CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError)
        try:
            _check_archive(content)
            self._book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        except self._errors as error:
            raise _damaged(error) from None
        sheets = [
            s for s in self._book.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet
        ]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [s.name for s in sheets if s.visible == calamine.SheetVisibleEnum.Visible]
        self._sheets: dict[str, Any] = {}

    def rows(self, name: str) -> Iterator[Row]:
        """Each row of a sheet with its number. Numbers and dates keep their types."""
        if name not in self._sheets:
            try:
                self._sheets[name] = self._book.get_sheet_by_name(name)
            except self._errors as error:
                raise _damaged(error) from None
        sheet = self._sheets[name]
        return enumerate(sheet.iter_rows() if sheet.start else [], start=1)


def _check_archive(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        refuse_if_large(sum(part.file_size for part in archive.infolist()), "Unpacked, the file")
        if "xl/workbook.xml" not in archive.namelist():
            raise DataError(
                "The file is a zip archive but not an xlsx workbook. Unpack the CSV file from it, "
                "or save the spreadsheet as xlsx or CSV."
            )
        for part in archive.namelist():
            if part.startswith("xl/worksheets/"):
                _check_extent(archive.read(part))


def _check_extent(xml: bytes) -> None:
    """A sheet is held as a full rectangle, so one stray cell far away could ask for gigabytes."""
    letters = max(set(_WIDE_CELL.findall(xml)), key=lambda name: (len(name), name), default=b"")
    columns = sum(26**power * (letter - 64) for power, letter in enumerate(reversed(letters)))
    if columns:
        rows = max(int(cell[1]) for cell in _DEEP_CELL.finditer(xml))
        if columns * rows > MOST_CELLS:
            raise DataError(
                f"A sheet reaches column {letters.decode()} and row {rows:,}, more than "
                f"{MOST_CELLS:,} cells. Delete any stray cells, or save the sheet as CSV."
            )


def _damaged(error: Exception) -> DataError:
    return DataError(f"The workbook is damaged ({error}): download it again, or save it as CSV.")
