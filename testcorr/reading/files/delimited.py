"""The rows of a CSV or TSV file."""

import csv
import io
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from testcorr._core.doubts import DataError
from testcorr.reading.doubts import report
from testcorr.reading.files.header import SAMPLE_ROWS, Row, has_date, is_data
from testcorr.reading.files.source import MOST_COLUMNS, refuse_if_wide
from testcorr.reading.words.date_forms import looks_like_date

SEPARATORS = ",;\t|"
_LONGEST_LINE = 1_000_000


@dataclass(frozen=True)
class Delimited:
    """Text that can be gone through row by row, as often as is needed."""

    content: bytes
    encoding: str
    separator: str

    def _lines(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.content), self.encoding, newline="")

    def refuse_endless_line(self) -> None:
        """Look for a stretch with no line break, without splitting anything into cells."""
        for start in range(0, len(self.content) - _LONGEST_LINE, _LONGEST_LINE // 10):
            if all(self.content.find(end, start, start + _LONGEST_LINE) < 0 for end in b"\n\r"):
                line = self.content.count(b"\n", 0, start) + 1
                raise DataError(
                    f"Line {line} is longer than the limit of {_LONGEST_LINE / 1e6:g} MB. Give "
                    f"each row a line of its own, with at most {MOST_COLUMNS:,} columns."
                )

    def stated_separator(self) -> str | None:
        """The separator named by a spreadsheet's first line, ``sep=;``."""
        stated = re.match(r'\ufeff?"?sep=([^\w\r\n"])', self._lines().readline(100), re.IGNORECASE)
        return stated[1] if stated else None

    def rows(self) -> Iterator[Row]:
        """Each row with the number of its first line."""
        lines = self._lines()
        first = lines.readline().lstrip("\ufeff")
        reader = csv.reader(
            itertools.chain([first], lines), delimiter=self.separator, skipinitialspace=True
        )
        line = 1
        try:
            for cells in reader:
                if len(cells) > MOST_COLUMNS:
                    refuse_if_wide(len(cells), f"Line {line}")
                if reader.line_num > line or (cells and cells[-1].endswith(("\n", "\r"))):
                    self._refuse_swallowed_rows(line, cells)
                yield line, cells
                line = reader.line_num + 1
        except csv.Error:
            raise DataError(
                f"Line {line} holds a cell that never ends. Close its quotation mark, or check "
                "that this is a CSV file."
            ) from None

    def _refuse_swallowed_rows(self, line: int, cells: list[str]) -> None:
        inner_rows = (row.split(self.separator) for cell in cells for row in cell.splitlines()[1:])
        if any(len(row) >= 3 and any(map(looks_like_date, row)) for row in inner_rows):
            raise DataError(
                f"A quotation mark on line {line} is not closed, so the rows below it would be "
                "lost. Close it or remove it."
            )

    def body(self, header_line: int, width: int) -> Iterator[Row]:
        """The rows under the header, with a check that their cells stand under the right names."""
        start = itertools.islice(self.rows(), SAMPLE_ROWS)
        lengths = Counter(len(cells) for _, cells in start if has_date(cells))
        usual = lengths.most_common(1)[0][0] if lengths else width
        uneven: list[int] = []
        for line, cells in self.rows():
            if line <= header_line:
                continue
            if len(cells) > width and any(map(str.strip, cells[width:])) and has_date(cells):
                raise DataError(
                    f"Line {line} has {len(cells)} cells but the header has {width}. Put quotation "
                    f"marks round a number or a name that holds {self.separator!r}, or give every "
                    "column a name."
                )
            if len(cells) != usual and len(uneven) < 5 and is_data(cells[:width]):
                uneven.append(line)
            yield line, cells
        if uneven:
            report(
                f"Most rows have {usual} cells, but not those on line {', '.join(map(str, uneven))}"
                f"{' and perhaps more' if len(uneven) == 5 else ''}. They were read from the "
                "left: check that their values stand in the right columns."
            )
