"""Check and reshape counts tables.

Every method takes its data as a *counts table*: a DataFrame in which a row holds one period's
``positives`` and ``tests``. The row is labelled by the ``date`` on which its period starts, after
its ``place`` if there are several. Days, weeks, months, quarters, half-years and years are
recognised from the dates; a column ``days`` states any other length of period.

- ``table``: what makes a DataFrame a counts table
- ``checking``: which rows the methods can use
- ``population``: the people behind each row
- ``reshaping``: sums over days and over places
"""

from testcorr.counts.checking import check
from testcorr.counts.checking import leave_out as leave_out
from testcorr.counts.checking import looks_cumulative as looks_cumulative
from testcorr.counts.population import Population as Population
from testcorr.counts.population import by_row as by_row
from testcorr.counts.population import check_with_population as check_with_population
from testcorr.counts.reshaping import drop_dates, sum_places, to_weeks
from testcorr.counts.table import COUNT_COLUMNS as COUNT_COLUMNS
from testcorr.counts.table import has_places as has_places
from testcorr.counts.table import require_daily as require_daily

__all__ = ["check", "drop_dates", "sum_places", "to_weeks"]
