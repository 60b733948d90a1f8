r"""Is it growing, or are we just testing more?

.. math:: \lambda_\text{cases} = \lambda_\text{infections} + b \, \lambda_\text{tests}

- ``weeks``: one week against an earlier one, with a band and a verdict
- ``intervals``: the serial interval, and the reproduction number for a growth rate
- ``renewal``: the reproduction number day by day, by Cori's method
"""

from testcorr.growth.intervals import from_rate, serial_interval
from testcorr.growth.renewal import reproduction_number
from testcorr.growth.weeks import change, latest, verdict

__all__ = ["change", "from_rate", "latest", "reproduction_number", "serial_interval", "verdict"]
