"""Correct reported case counts for how much a place tests.

:func:`read_counts` makes a counts table from a file, and :func:`assess` makes a report from that.
Each method has a module, and a chapter of the book:

- ``ssi`` (2): compare counts at one level of testing
- ``sir``, ``final_size``, ``flows`` (3 to 5): a model with testing, and the share that it finds
- ``waves`` (6): correct and fit a real wave
- ``cdr`` (7): a ceiling on detection, with no count of tests
- ``uncertainty`` (8), ``countries`` (9): bands, and comparing places
- ``serology``, ``deaths``, ``anchoring`` (11 to 13): evidence from antibodies, deaths and swabs
- ``growth`` (14): is it growing, or is it just more testing?
- ``worldwide`` (15): one curve, from scarce testing to mass testing
"""

from testcorr import (
    anchoring,
    cdr,
    countries,
    counts,
    datasets,
    deaths,
    final_size,
    flows,
    growth,
    serology,
    simulated,
    sir,
    ssi,
    uncertainty,
    waves,
    worldwide,
)
from testcorr._core import aliases as _aliases
from testcorr._core.doubts import (
    AssumptionWarning,
    ContradictionWarning,
    CountsWarning,
    DataError,
    DataWarning,
    GapWarning,
    Gravity,
    MissingResultWarning,
    PrecisionWarning,
    ReadingWarning,
    Remedy,
    ScarceTestingWarning,
)
from testcorr._core.incomplete import IncompleteWarning
from testcorr.parameters import Parameters
from testcorr.reading import read_counts, read_table, save_csv
from testcorr.report import assess

__version__ = "0.1.0"
__all__ = [
    "AssumptionWarning",
    "ContradictionWarning",
    "CountsWarning",
    "DataError",
    "DataWarning",
    "GapWarning",
    "Gravity",
    "IncompleteWarning",
    "MissingResultWarning",
    "Parameters",
    "PrecisionWarning",
    "ReadingWarning",
    "Remedy",
    "ScarceTestingWarning",
    "anchoring",
    "assess",
    "cdr",
    "countries",
    "counts",
    "datasets",
    "deaths",
    "final_size",
    "flows",
    "growth",
    "read_counts",
    "read_table",
    "save_csv",
    "serology",
    "simulated",
    "sir",
    "ssi",
    "uncertainty",
    "waves",
    "worldwide",
]

_aliases.install()
