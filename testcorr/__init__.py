"""Correct reported case counts for how much a place tests."""

from testcorr import (
    anchoring,
    cdr,
    countries,
    counts,
    datasets,
    deaths,
    final_size,
    flows,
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
from testcorr.parameters import Parameters
from testcorr.reading import read_counts, save_csv

__version__ = "0.1.0"
__all__ = [
    "AssumptionWarning",
    "ContradictionWarning",
    "CountsWarning",
    "DataError",
    "DataWarning",
    "GapWarning",
    "Gravity",
    "MissingResultWarning",
    "Parameters",
    "PrecisionWarning",
    "ReadingWarning",
    "Remedy",
    "ScarceTestingWarning",
    "anchoring",
    "cdr",
    "countries",
    "counts",
    "datasets",
    "deaths",
    "final_size",
    "flows",
    "read_counts",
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
