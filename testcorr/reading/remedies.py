"""Try each remedy before it is offered, and add to it whatever else the file will need."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

import pandas as pd

from testcorr._core.doubts import DataError, DataWarning, Gravity, Remedy
from testcorr.reading.doubts import combined
from testcorr.reading.files.source import Loaded
from testcorr.reading.request import Request
from testcorr.reading.steps import attempt

Doubt = TypeVar("Doubt", DataError, DataWarning)

#: How many bytes may be read again in trials. A larger file's remedies are offered untried.
_BUDGET = 20_000_000
_MOST_TRIALS = 24
_MOST_OFFERS = 6


def completed(doubt: Doubt, sources: list[Any], request: Request) -> Doubt:
    """The doubt, with remedies that each give a table and leave nothing grave in doubt."""
    trials = _Trials(sources, request)
    offers: list[Remedy] = []
    for remedy in doubt.remedies:
        # To keep what has just been read needs no trial, and must commit the user to nothing more.
        as_it_stands = isinstance(doubt, DataWarning) and "confirm" in remedy.options
        for whole in [remedy] if as_it_stands else trials.wholes(remedy, {doubt.seen}):
            if all(whole.options != offer.options for offer in offers):
                offers.append(whole)
    if offers or not trials.dead_ends:
        return type(doubt)(doubt.seen, *offers, advice=doubt.advice, gravity=doubt.gravity)
    remedy, refusal = trials.dead_ends[0]
    seen = f"{doubt.seen} There is more to settle after that. {refusal.seen}"
    return type(doubt)(seen, advice=f"{remedy} {refusal.advice}".strip(), gravity=doubt.gravity)


class _Trials:
    def __init__(self, sources: list[Any], request: Request) -> None:
        self.sources, self.request = sources, request
        self.left = min(_MOST_TRIALS, _BUDGET // max(1, sum(map(_size, sources))))
        self.dead_ends: list[tuple[Remedy, DataError]] = []

    def wholes(self, remedy: Remedy, met: set[str]) -> Iterator[Remedy]:
        """The remedy, followed to each end at which it works. ``met`` are the doubts so far."""
        if not self.left:
            yield remedy
            return
        self.left -= 1
        try:
            reading = attempt(self.sources, replace(self.request, **remedy.options))
        except ValueError as error:  # the options do not go together
            self.dead_ends.append((remedy, DataError("", advice=str(error))))
            return
        grave = [doubt for doubt in reading.doubts if doubt.gravity == Gravity.WRONG_COLUMN]
        if (obstacle := reading.refusal or next(iter(grave), None)) is None:
            yield remedy
            return
        if obstacle.seen in met:
            return
        # A step that undoes the remedy shows it to be wrong, and only a user may confirm.
        steps = [
            step
            for step in obstacle.remedies
            if "confirm" not in step.options and not _undoes(step, remedy)
        ]
        for step in steps[:_MOST_OFFERS]:
            yield from self.wholes(combined(remedy, step), met | {obstacle.seen})
        if not steps and reading.refusal:
            self.dead_ends.append((remedy, reading.refusal))
        elif not any("confirm" not in step.options for step in obstacle.remedies):
            yield remedy


def _undoes(step: Remedy, remedy: Remedy) -> bool:
    shared = step.options.keys() & remedy.options.keys() - {"where", "cumulative"}
    return any(remedy.options[name] not in (None, step.options[name]) for name in shared)


def _size(source: Any) -> int:
    if isinstance(source, pd.DataFrame):
        return 10 * source.size + 20 * len(source)
    if not isinstance(source, Loaded):
        return _BUDGET
    return len(source.content) * (5 if source.content[:2] == b"PK" else 1)
