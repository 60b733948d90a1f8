"""Stage 1: what one cell or one name says.

- ``wording``: how cells are compared, and quoted in messages
- ``vocabulary``, ``names``: the words in the names of columns, and which names are usual
- ``outcomes``: the words for a test's result
- ``number_forms``: the ways to write a number
- ``calendar_words``, ``date_forms``, ``year_parts``: the ways to write a day, a quarter or a year
- ``date_formats``: dates that only a whole column gives away
"""
