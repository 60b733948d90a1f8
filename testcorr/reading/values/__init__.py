"""Stage 3: from a column of cells to dates or numbers.

- ``numbers``: marks for thousands and decimals
- ``clocks``: times of day, and the local day of a time stamp
- ``years``: years and quarters, and years of other calendars
- ``dates``: the order of day and month, and the kind of week
"""
