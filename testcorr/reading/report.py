"""The warnings of one reading, held back so that the gravest can come first."""

from collections.abc import Iterable
from contextvars import ContextVar

from testcorr._core.doubts import DataWarning, ReadingWarning, Remedy, warn
from testcorr._core.doubts import Gravity as Gravity

_reading: ContextVar["GravestFirst | None"] = ContextVar("reading", default=None)


def report(message: DataWarning | str, gravity: Gravity = Gravity.MISREAD) -> None:
    """Warn at the end of the reading, or at once if none is under way. Words have no remedy."""
    doubt = ReadingWarning(message, gravity=gravity) if isinstance(message, str) else message
    if reading := _reading.get():
        reading.held[str(doubt)] = doubt
    else:
        warn(doubt)


def question(
    seen: str, *remedies: Remedy | None, about: Iterable[str], claim: str
) -> DataWarning | None:
    """A doubt that spoils the whole result, unless the user has confirmed the claim.

    The last remedy confirms it for the columns that it is about, so the doubt can always be ended.
    """
    reading = _reading.get() or GravestFirst()
    statement = f"{', '.join(dict.fromkeys(about))}: {claim}"
    if {statement, claim} & set(reading.confirmed):
        reading.claims.add(claim)
        return None
    keep = Remedy("keep the values as they stand", {"confirm": [*reading.confirmed, statement]})
    return ReadingWarning(seen, *remedies, keep, gravity=Gravity.WRONG_COLUMN)


def ask(seen: str, *remedies: Remedy | None, about: Iterable[str], claim: str) -> bool:
    """Report a :func:`question`, and say whether it is still open."""
    if doubt := question(seen, *remedies, about=about, claim=claim):
        report(doubt)
    return doubt is not None


def combined(first: Remedy, second: Remedy) -> Remedy:
    """One remedy that does both."""
    does = ", and ".join(filter(None, [first.does, second.does]))
    return Remedy(does, {**first.options, **second.options})


class GravestFirst:
    """A ``with`` block whose reports are issued as it ends, each once."""

    def __init__(self, confirmed: Iterable[str] = ()) -> None:
        self.confirmed = list(confirmed)
        #: The claims that were needed, without the columns that they are about.
        self.claims: set[str] = set()
        self.held: dict[str, DataWarning] = {}

    def __enter__(self) -> "GravestFirst":
        self._token = _reading.set(self)
        return self

    def doubts(self) -> list[DataWarning]:
        """The reports so far, which will then not be issued."""
        doubts = sorted(self.held.values(), key=lambda doubt: doubt.gravity)
        self.held.clear()
        return doubts

    def taken(self) -> list[str]:
        """The words of :meth:`doubts`."""
        return list(map(str, self.doubts()))

    def __exit__(self, *_: object) -> None:
        _reading.reset(self._token)
        for doubt in self.doubts():
            warn(doubt)
