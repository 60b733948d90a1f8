"""The diagram that the people move through, and where each of them sits."""

import io
from collections.abc import Mapping
from typing import Any
from xml.etree import ElementTree as ET

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from testcorr.figures import _web, diagram
from testcorr.figures._geometry import Layout, Point
from testcorr.figures.style import ALERT, REPORTED, TRUE
from testcorr.flows import FlowModel

_RADIUS = 0.35
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))  # a sunflower's, which fills a circle evenly


class Crowd:
    """One sample of journeys. Each person's moves are ``(day, state's number, seat)``."""

    def __init__(self, model: FlowModel, journeys: pd.DataFrame) -> None:
        states = (*model.states, *model.outcomes)
        self.moves: list[list[tuple[float, int, int]]] = [[] for _ in set(journeys["person"])]
        taken: list[set[int]] = [set() for _ in states]
        for person, day, state in journeys.sort_values("day", kind="stable").to_numpy():
            if self.moves[person]:
                _, left, seat = self.moves[person][-1]
                taken[left].remove(seat)
            entered = states.index(state)
            seat = min(set(range(len(taken[entered]) + 1)) - taken[entered])
            taken[entered].add(seat)
            self.moves[person].append((float(f"{day:.4g}"), entered, seat))

        ends = {end: _words(model, end) for end in model.outcomes}
        counts = (f"{len(taken[states.index(end)])} {words}" for end, words in ends.items())
        shares = (f"{float(model.fraction_reaching(end)):.0%} {ends[end]}" for end in ends)
        self.ending = f"In the end: {', '.join(counts)}. On average: {', '.join(shares)}."

    def as_data(self) -> dict[str, Any]:
        """For replay.js. At the ``pace``, in days a second, nine in ten finish in ten seconds."""
        pace = np.quantile([moves[-1][0] for moves in self.moves], 0.9) / 10
        return {"moves": self.moves, "pace": float(f"{pace:.3g}"), "ending": self.ending}


class Stage:
    """A diagram in words, whose circles are large enough to seat everybody."""

    def __init__(
        self, model: FlowModel, people: int, positions: Mapping[str, Point] | None, title: str
    ) -> None:
        self._states = (*model.states, *model.outcomes)
        # There is no room for a letter among the people, so it stands in for missing words.
        names = {state: model.names.get(state, state) for state in self._states}
        model = FlowModel(model.flows, model.entry, model.infectiousness, names, model.found)
        self._model = model
        self._layout = Layout(model, positions, radius=_RADIUS, susceptible=False)

        low, high = diagram.extent(self._layout, (), words=True)
        width, height = high - low
        size = (diagram.WIDTH, diagram.WIDTH / width * height + (0.35 if title else 0))
        self._figure = Figure(figsize=size, dpi=200, layout="constrained")
        self._axes = self._figure.add_subplot(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        self._axes.set_title(title, parse_math=False)
        diagram.draw_states(self._axes, model, self._layout, [], words=True)
        self._figure.draw_without_rendering()
        self._figure.set_layout_engine("none")

        seat = np.arange(people)[:, None]
        turn = np.hstack([np.cos(_GOLDEN_ANGLE * seat), np.sin(_GOLDEN_ANGLE * seat)])
        dot = 0.72 * _RADIUS / np.sqrt(max(people, 30))
        offsets = (0.95 * _RADIUS - dot) * np.sqrt((seat + 0.5) / max(people, 30)) * turn
        self._seats = np.array([self._layout.places[state] + offsets for state in self._states])
        self._dot = float(np.ptp(self._on_page([(0, 0), (dot, 0)])[:, 0]))

    def as_data(self) -> dict[str, Any]:
        """For replay.js, in the page's coordinates."""
        number = self._states.index
        states = [
            {
                "seats": self._on_page(seats).tolist(),
                "colour": self._colour(state),
                "outcome": _words(self._model, state) if state in self._model.outcomes else None,
            }
            for state, seats in zip(self._states, self._seats, strict=True)
        ]
        # How far the middle of each arrow lies from the straight line between its ends.
        bulges = {
            f"{number(source)},{number(to)}": (
                np.array([-0.5, 1, -0.5]) @ self._on_page(curve[[0, len(curve) // 2, -1]])
            ).tolist()
            for (source, to), curve in self._layout.curves.items()
        }
        return {"states": states, "bulges": bulges}

    def svg(self, crowd: Crowd, alt: str) -> str:
        """The still for a page, with a circle for each person that the script can move."""
        root = _web.svg(self._figure)
        group = ET.SubElement(root, "g", {"class": "tc-people"})
        places, colours = self._after(crowd, move=-1)
        for (x, y), fill in zip(self._on_page(places), colours, strict=True):
            ET.SubElement(group, "circle", cx=f"{x:g}", cy=f"{y:g}", r=f"{self._dot:g}", fill=fill)
        return _web.as_image(root, alt)

    def png(self, crowd: Crowd) -> bytes:
        """The people before they move, as a picture, which gives nothing away."""
        places, colours = self._after(crowd, move=0)
        x, y = np.transpose(places)
        dots = self._axes.scatter(x, y, (2 * self._dot) ** 2, colours, linewidths=0, zorder=5)
        file = io.BytesIO()
        self._figure.savefig(file, format="png", dpi=100, facecolor="white")
        dots.remove()
        return file.getvalue()

    def _after(self, crowd: Crowd, move: int) -> tuple[Any, list[str]]:
        _, states, seats = zip(*(moves[move] for moves in crowd.moves), strict=True)
        return self._seats[states, seats], [self._colour(self._states[n]) for n in states]

    def _colour(self, state: str) -> str:
        if state in self._model.found:
            return REPORTED
        if state in self._model.outcomes:
            return "#444444"
        return ALERT if state in diagram.spreaders(self._model) else TRUE

    def _on_page(self, points: Any) -> Any:
        return _web.on_page(self._axes, points)


def _words(model: FlowModel, state: str) -> str:
    return " ".join(model.names.get(state, state).split())
