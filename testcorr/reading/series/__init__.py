"""Stage 5: from cells to one row for each place and period.

- ``rows``, ``places``: which rows are data, and of which place
- ``outcomes``, ``tally``: the results of a line list, and their counts
- ``shares``: a count from the other count and a positivity
- ``versions``, ``differences``, ``repeats``: several rows for one date
- ``published``: all of these, for one sheet
- ``periods``, ``joining``, ``totals``: the days that a row covers, several sheets, running totals
"""
