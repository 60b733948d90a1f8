"""Stage 1: what one cell or one name says.

- ``wording``: how cells are compared, and quoted in messages
- ``names``: the usual names of columns
- ``outcomes``: the words for a test's result
- ``number_forms``, ``date_forms``: the ways to write a number and a date
- ``date_formats``: dates that only a whole column gives away
"""
