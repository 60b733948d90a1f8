r"""Infections from a place's COVID-19 cases and tests alone, even where tests are scarce.

.. math:: K = \frac{\tau}{\tau + \tau_0}, \qquad \text{infections} = \frac{\text{cases}}{K}

The answer is rough. Against national surveys it typically missed by a factor of about three, and
one local survey does far better. It was fitted to COVID-19 in 2020 to 2023, with all of a place's
tests counted, so it says nothing of another disease or of a sentinel sample.

- ``curve``: the fraction identified :math:`K`, with a guard at each end.
- ``correction``: each period's infections, their total, and the band.
- ``scoring``: the curve as a competitor on the scoreboard.
"""

from testcorr.worldwide.correction import correct, total
from testcorr.worldwide.curve import FLOOR, HALF, fraction_identified
from testcorr.worldwide.scoring import Curve

__all__ = ["FLOOR", "HALF", "Curve", "correct", "fraction_identified", "total"]
