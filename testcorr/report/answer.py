"""What the three answers share."""

from dataclasses import dataclass
from typing import ClassVar

from testcorr._core.results import Result


@dataclass(frozen=True, eq=False, repr=False)
class Answer(Result):
    """One question, answered in plain words.

    Attributes
    ----------
    headline
        The answer in a line.
    reasons
        The few sentences that it rests on.
    basis
        The small print: the method, and how far it has missed elsewhere.
    """

    question: ClassVar[str]
    headline: str
    reasons: str = ""
    basis: str = ""

    def __repr__(self) -> str:
        return "\n".join(filter(None, [self.headline, self.reasons, self.basis]))
