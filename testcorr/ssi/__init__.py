r"""The test correction of Statens Serum Institut (SSI): positives follow tests as a power law.

.. math:: C = c \, T^b, \qquad \text{so} \qquad C_\text{adj} = C \, (T_\text{ref} / T)^b

- ``power_law``: that adjustment, and SSI's settings
- ``incidence``: the level :math:`c` of each week, with an interval
- ``exponent``: estimating :math:`b`
"""

from testcorr.ssi.exponent import ExponentEstimate, estimate_exponent
from testcorr.ssi.incidence import weekly_incidence
from testcorr.ssi.power_law import SETTINGS, Setting, adjust

__all__ = [
    "SETTINGS",
    "ExponentEstimate",
    "Setting",
    "adjust",
    "estimate_exponent",
    "weekly_incidence",
]
