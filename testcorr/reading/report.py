"""The warnings of one reading, held back so that the gravest can come first."""

from contextvars import ContextVar

from testcorr._core.doubts import Gravity as Gravity
from testcorr._core.doubts import warn

_held: ContextVar[dict[str, Gravity] | None] = ContextVar("held", default=None)


def report(message: str, gravity: Gravity = Gravity.MISREAD) -> None:
    """Warn at the end of the reading, or at once if none is under way."""
    held = _held.get()
    if held is None:
        warn(message)
    else:
        held[message] = gravity


class GravestFirst:
    """A ``with`` block whose reports are issued as it ends, each once."""

    def __enter__(self) -> "GravestFirst":
        self._messages: dict[str, Gravity] = {}
        self._token = _held.set(self._messages)
        return self

    def taken(self) -> list[str]:
        """The reports so far, which will then not be issued."""
        messages = sorted(self._messages, key=self._messages.__getitem__)
        self._messages.clear()
        return messages

    def __exit__(self, *_: object) -> None:
        _held.reset(self._token)
        for message in self.taken():
            warn(message)
