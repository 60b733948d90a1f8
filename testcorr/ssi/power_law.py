"""The adjustment itself, and the settings that SSI used."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from numpy.typing import ArrayLike

from testcorr._core.checks import Values
from testcorr.ssi import _inputs
from testcorr.ssi._inputs import check_exponent as check_exponent
from testcorr.ssi._inputs import warn_if_far as warn_if_far


def adjust(
    positives: ArrayLike, tests: ArrayLike, *, reference: ArrayLike, exponent: ArrayLike
) -> Values:
    r"""The positives that a reference number of tests would have found.

    .. math:: C \, (T_\text{ref} / T)^b

    Here :math:`C` is the positives, :math:`T` the tests and :math:`b` the exponent.
    ``tests`` and ``reference`` must cover the same length of time. A Series keeps its index.
    Where there are no tests, a count is missing or negative, or positives exceed tests, the result
    is missing, with a warning; if that leaves nothing, it is an error. Testing that is over ten
    times above or below the reference also brings a warning.

    Examples
    --------
    >>> adjust(600, 200_000, reference=50_000, exponent=0.5)
    300.0
    """
    found, tested, reference_tests, b = _inputs.to_adjust(positives, tests, reference, exponent)
    adjusted = found * (reference_tests / tested) ** b
    return _inputs.labelled_like(adjusted, positives, tests, reference, exponent)


@dataclass(frozen=True)
class Setting:
    """An exponent, with the number of tests a day in all Denmark that it adjusts to."""

    exponent: float
    reference: int

    def adjust(self, positives: ArrayLike, tests: ArrayLike) -> Values:
        """Adjust a day's national positives with this setting."""
        return adjust(positives, tests, reference=self.reference, exponent=self.exponent)


#: SSI's settings, named ``"2020"``, ``"spring_2021"`` and ``"later"``. The last one's reference
#: is not stated in our sources; the talks of Pedersen, Berrig and Andreasen imply it.
SETTINGS: Mapping[str, Setting] = MappingProxyType(
    {
        "2020": Setting(exponent=0.7, reference=50_000),
        "spring_2021": Setting(exponent=0.55, reference=100_000),
        "later": Setting(exponent=0.3, reference=50_000),
    }
)
