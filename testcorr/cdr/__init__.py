r"""How few infections can lie behind a series of reports, by the method of Brinks and Hoyer.

.. math::
    F(t) = \mathcal{R}(t) \, r \, I_0 \exp\Big(r \int_0^t (\mathcal{R} - 1) \, dt\Big)
    \ge \text{reported}(t)

- ``floor``: the smallest :math:`I_0` for which that holds on every day
"""

from testcorr.cdr.floor import Bound, bound

__all__ = ["Bound", "bound"]
