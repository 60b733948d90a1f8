r"""From the positives of an antibody survey to the share of people who have been infected.

.. math:: p = \frac{q - (1 - \text{Sp})}{\text{Se} + \text{Sp} - 1}

- ``shares``: that formula, and its interval.
- ``clusters``: how much less a sample is worth when people were taken in groups.
"""

from testcorr._core.results import Estimate
from testcorr.serology._inputs import Accuracy
from testcorr.serology.clusters import design_effect
from testcorr.serology.shares import true_share

__all__ = ["Accuracy", "Estimate", "design_effect", "true_share"]
