"""What only the library uses. Nothing here knows of a chapter.

- ``doubts``: warnings and errors, held as data
- ``checks``: checks on numbers
- ``periods``: the dates of a table, and the length of its periods
- ``series``: a Series by date, checked
- ``rhythm``: counts that do not come at the pace of their rows
- ``incomplete``: a last period whose counts are not all in
- ``shares``: how many of the positives a doubt concerns
- ``rates``: rates that may be symbols
- ``results``: the base of every result
- ``ode``, ``regression``: solvers
- ``aliases``: the import paths of earlier releases
"""
