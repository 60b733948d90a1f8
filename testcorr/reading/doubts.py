"""The two ways in which a stage speaks up: it reports a doubt, or asks a grave question."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from testcorr._core.doubts import DataError, DataWarning, Gravity, ReadingWarning, Remedy, warn

#: What the user has confirmed, and the claims among them that a reading has needed.
_claims: ContextVar[tuple[list[str], set[str]]] = ContextVar("claims")


def report(
    seen: str, *remedies: Remedy | None, kind: type[DataWarning] = ReadingWarning, **more: Any
) -> None:
    """Warn of what was seen. The other arguments are those of the warning."""
    warn(kind(seen, *remedies, **more))


def ask(
    seen: str, *remedies: Remedy | None, about: Iterable[str], claim: str, stop: bool = False
) -> bool:
    """Report a doubt that spoils the whole result, or ``stop`` at it, and say if it is still open.

    A last remedy confirms the claim for the columns that it is about, so it can always be ended.
    """
    confirmed, needed = _claims.get(([], set()))
    statement = f"{', '.join(dict.fromkeys(about))}: {claim}"
    if {statement, claim} & set(confirmed):
        needed.add(claim)
        return False
    keep = Remedy("keep the values as they stand", {"confirm": [*confirmed, statement]})
    if stop:
        raise DataError(seen, *remedies, keep)
    report(seen, *remedies, keep, gravity=Gravity.WRONG_COLUMN)
    return True


@contextmanager
def confirming(statements: list[str]) -> Iterator[set[str]]:
    """A block in which these statements answer :func:`ask`. It gives the claims it needed."""
    needed: set[str] = set()
    token = _claims.set((statements, needed))
    try:
        yield needed
    finally:
        _claims.reset(token)


def taking(role: str, name: str) -> Remedy:
    """The remedy that gives a column a role."""
    return Remedy(f"take the {role} from {name!r}", {role: name})


def combined(first: Remedy, second: Remedy) -> Remedy:
    """One remedy that does both."""
    return Remedy(f"{first.does}, and {second.does}", {**first.options, **second.options})
