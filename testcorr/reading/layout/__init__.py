"""Stage 4: the shape of the table, and the role of each column.

- ``date_columns``, ``count_columns``: which columns could be the date, and which a count
- ``line_lists``: whether a row is one test
- ``shapes``: dates across the top, and a row for each label
- ``hints``, ``suggestions``: the options that a table's shape calls for, and the refusal with them
- ``columns``: which column holds what
"""
