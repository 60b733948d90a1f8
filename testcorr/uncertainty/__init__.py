r"""How sure the correction is: where it fails, bands from assumed ranges, and intervals from a fit.

.. math:: \text{infections}_j = \sum_w \frac{C_w}{K_j(s_j \, \tau_w)}

Each draw :math:`j` of the parameters gives one total, and a band holds the middle draws.

- ``failures``: the correction, tried on simulated epidemics
- ``ranges``: what the parameters are drawn from, and how far that moves :math:`K`
- ``correction``: the bands
- ``profile``: the values of :math:`\rho` that counts can rule out
- ``survey``: outside evidence for a profile
- ``intervals``: intervals for a fitted :math:`\beta`
- ``_totals``, ``_linearised``: the arithmetic behind the bands, and behind the intervals
"""

from testcorr.uncertainty.correction import Bands, bands
from testcorr.uncertainty.failures import reporting_delay, sudden_change, trial, uneven_testing
from testcorr.uncertainty.intervals import coverage, fit_intervals
from testcorr.uncertainty.profile import profile_rho
from testcorr.uncertainty.ranges import Ranges, fraction_band, influence
from testcorr.uncertainty.survey import Survey

__all__ = [
    "Bands",
    "Ranges",
    "Survey",
    "bands",
    "coverage",
    "fit_intervals",
    "fraction_band",
    "influence",
    "profile_rho",
    "reporting_delay",
    "sudden_change",
    "trial",
    "uneven_testing",
]
