"""Stage 6: faults, which are reported and never repaired.

- ``smoothness``, ``suspects``: signs that a column is not what it was taken for
- ``left_aside``: signs that another column was needed too
- ``patterns``: shapes in a series that come from reporting
- ``faults``: the search of one table
"""
