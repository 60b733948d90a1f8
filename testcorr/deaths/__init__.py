r"""Work back from deaths to infections, allowing for the delay to death and for age.

.. math:: K = \frac{\text{IFR}}{D/U}

- ``ratios``: the cases :math:`U` whose outcome is known, the fatality ratio, and :math:`K`
- ``_inputs``: checks on the counts and on the delay
"""

from testcorr._core.results import Estimate
from testcorr.deaths.ratios import (
    fatality_at_age,
    fatality_ratio,
    fraction_identified,
    known_outcomes,
)

__all__ = ["Estimate", "fatality_at_age", "fatality_ratio", "fraction_identified", "known_outcomes"]
