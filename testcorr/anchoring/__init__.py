r"""Anchor on surveys, and carry them to the weeks that no survey saw.

.. math:: \text{infections} = a \, C \, T^{-b}

- ``prevalence``: from the share who test positive to new infections
- ``carrying``: the scale :math:`a` from one survey
- ``joining``: the scale from several, and the total that follows
- ``band``: the four parts of the doubt
- ``trials``: how far these estimates strayed, and how often to survey
"""

from testcorr.anchoring.band import BAND, band_parts, stray_factor
from testcorr.anchoring.carrying import carry
from testcorr.anchoring.joining import from_surveys, total
from testcorr.anchoring.prevalence import daily_infections
from testcorr.anchoring.trials import plan, trial, trial_between

__all__ = [
    "BAND",
    "band_parts",
    "carry",
    "daily_infections",
    "from_surveys",
    "plan",
    "stray_factor",
    "total",
    "trial",
    "trial_between",
]
