"""Stage 3: from a column of cells to dates or numbers.

- ``numbers``: marks for thousands and decimals
- ``clocks``: times of day, and the local day of a time stamp
- ``years``: years and their parts, wherever the year starts
- ``day_order``, ``weeks``: what 07/03 and 2021-03 mean
- ``dates``: all of these, for one column
"""
