"""What the assignments are written with. It holds no answers.

- ``checks``: compare a student's answer with the wanted one, and say what is probably wrong.
- ``scarce``: the simulated country of assignment 6.
"""

from testcorr.coursework.checks import CALLED_AS, METHODS, CheckFailed, expect, own_work, require
from testcorr.coursework.scarce import ScarceCountry, scarce_country

__all__ = [
    "CALLED_AS",
    "METHODS",
    "CheckFailed",
    "ScarceCountry",
    "expect",
    "own_work",
    "require",
    "scarce_country",
]
