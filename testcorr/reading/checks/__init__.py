"""Stage 6: faults, which are reported and never repaired.

- ``smoothness``, ``suspects``: signs that a column is not what it was taken for
- ``patterns``: shapes in a series that come from reporting
- ``faults``: the search of one table
"""
