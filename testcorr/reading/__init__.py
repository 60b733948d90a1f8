"""From an agency's file to a counts table, and from results back to a file.

:func:`read_counts` works out separators, encodings, marks in numbers, titles and footnotes for
itself. The shape of the table may need an option, and a message offers it where the file shows
which. :func:`read_table` does the same for counts that have no tests beside them.
:doc:`/chapters/reading_files` has an example of each shape.

A file goes through six stages, and each uses only those above it:

1. ``words``: what one cell or one name says
2. ``files``: from a file to named columns of cells
3. ``values``: from a column of cells to dates or numbers
4. ``layout``: the shape of the table, and the role of each column
5. ``series``: one row for each place and period
6. ``checks``: faults, which are reported and never repaired

``request`` holds the options, and ``doubts`` the ways to warn. ``steps`` takes a file through the
stages, ``remedies`` tries each way out before it is offered, and ``read``, ``preview`` and
``saving`` hold the public functions.

A file is refused at once if it has more than 200 MB (a workbook once unpacked), 5,000 columns or
1 MB on one line. JSON may be nested 20 levels deep and hold 10 million values, and a table with
dates across the top may hold 5 million.
"""

from functools import partial as _partial

from testcorr._core.aliases import old_module as _old_module
from testcorr.reading.preview import Outline, outline, read_number
from testcorr.reading.read import read_counts, read_table
from testcorr.reading.saving import csv_bytes, save_csv

__all__ = [
    "Outline",
    "csv_bytes",
    "outline",
    "read_counts",
    "read_number",
    "read_table",
    "save_csv",
]
__getattr__ = _partial(_old_module, __name__)
