r"""From a real series of positives and tests to infections: by division, or by fitting the model.

.. math:: \text{infections}_w = \frac{C_w}{K(\tau_w)}, \qquad
    \text{loss} = \sum_w \Big( \sqrt{\hat C_w} - \sqrt{C_w} \Big)^2

Period :math:`w` has :math:`C_w` positives, where the model expects :math:`\hat C_w`.

- ``correction``: the division
- ``fitting``: the values with the least loss
- ``testing``: each period's :math:`\tau`, from its tests
- ``wave``: the model, run over the periods of a table
- ``start``: where everyone is on its first day
- ``results``: what a fit reports
- ``doubts``: the signs that a fit should not be trusted
- ``behaviour``: the rival to immunity, which the doubts try out
"""

from testcorr.waves.correction import correct
from testcorr.waves.fitting import evaluate, fit
from testcorr.waves.results import Fit

__all__ = ["Fit", "correct", "evaluate", "fit"]
