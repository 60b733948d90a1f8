"""Stage 2: from a file to named columns of cells.

- ``source``, ``encoding``: from a path or an upload to text
- ``delimited``, ``workbook``, ``json_records``: the rows of each kind of file
- ``header``: which row names the columns
- ``cells``: the ``Sheet`` that the later stages read
"""
