r"""Compare countries after correcting for testing, and score the methods against surveys.

.. math:: \text{miss} = \max\left(\frac{\text{estimate}}{\text{survey}},
    \frac{\text{survey}}{\text{estimate}}\right)

- ``comparison``: infections, and deaths for each, country by country.
- ``misses``: that formula, and the typical miss of many.
- ``methods``: the competitors, and the baseline that uses no counts.
- ``surveys``: the scoreboard, and calibration.
- ``implied``: the :math:`\rho` that each survey implies.
"""

from testcorr.countries.comparison import compare
from testcorr.countries.implied import implied_rho
from testcorr.countries.methods import CalibratedModel, Constant, Guess, PowerLaw, SameShare, Signal
from testcorr.countries.misses import miss, typical_miss
from testcorr.countries.surveys import Scoreboard, calibrate, scoreboard

__all__ = [
    "CalibratedModel",
    "Constant",
    "Guess",
    "PowerLaw",
    "SameShare",
    "Scoreboard",
    "Signal",
    "calibrate",
    "compare",
    "implied_rho",
    "miss",
    "scoreboard",
    "typical_miss",
]
