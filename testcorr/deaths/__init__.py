r"""Work back from deaths to infections, allowing for the delay to death and for age.

.. math:: K = \frac{\text{IFR}}{D/U}

- ``ratios``: the cases :math:`U` whose outcome is known, the fatality ratio, and :math:`K`
- ``_delay``: a delay, laid over the periods of a series
- ``_inputs``: checks on the counts
- ``_doubts``: the signs that the deaths do not belong to the cases given
"""

from testcorr._core.results import Estimate
from testcorr.deaths.ratios import (
    fatality_at_age,
    fatality_ratio,
    fraction_identified,
    known_outcomes,
)

__all__ = ["Estimate", "fatality_at_age", "fatality_ratio", "fraction_identified", "known_outcomes"]
