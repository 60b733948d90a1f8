"""Where a flow diagram's states, arrows and words go. One unit is about an inch."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from scipy.spatial.distance import cdist

from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr.flows import FlowModel

Point: TypeAlias = tuple[float, float]
Arrow: TypeAlias = tuple[str, str]

RADIUS = 0.24
_HALF_A_LETTER = np.array([0.047, 0.097])
# Above and below first, then slid a little along, then beside.
_SIDES = [*((x, y) for x in (0, -0.15, 0.15, -0.5, 0.5) for y in (1, -1)), (1, 0), (-1, 0)]
# No arrows cross in these arrangements of the ready-made models, which the general rule misses.
_READY_MADE: tuple[dict[str, Point], ...] = (
    {"S": (0, 1.1), "E1": (0, 0), "E2": (1, 0), "P": (2.1, 0), "I": (3.6, 1.1), "A": (3.6, 0)}
    | {"Q": (3.6, -1.3), "Rn": (4.55, 0), "Rp": (5.65, 0)},
    {"S": (0, 0), "EH": (1.1, 0.9), "EL": (1.1, -0.9), "IH": (3.3, 0.9), "IL": (3.3, -0.9)}
    | {"Rp": (2.2, 0), "Rn": (4.4, 0)},
)


class Layout:
    """A place for each state, a bend and a curve for each arrow, and room for the words."""

    def __init__(
        self,
        model: FlowModel,
        positions: Mapping[str, Point] | None,
        *,
        radius: float = RADIUS,
        susceptible: bool = True,
    ) -> None:
        self.radius = radius
        self.places = _places(model, positions)
        arrows = _arrows(model)
        if not susceptible:
            del self.places["S"]
            arrows = [arrow for arrow in arrows if "S" not in arrow]
        self.bends = {arrow: self._bend(arrow, arrow[::-1] in arrows) for arrow in arrows}
        self.curves = {arrow: self._curve(arrow, bend) for arrow, bend in self.bends.items()}
        #: The middle of each state's words, and points that cover them all.
        self.words: dict[str, Point] = {}
        self.covered = np.empty((0, 2))
        for state in self.places:
            if state in model.names:
                self._place_words(state, model.names[state])

    def beside(self, arrow: Arrow, taken: list[Point]) -> Point:
        """A place by an arrow, as near its middle as other arrows, text and states allow."""
        curve, spots = self.curves[arrow], []
        for step in (20, 17, 23, 14, 26, 11):
            dx, dy = curve[step + 1] - curve[step - 1]
            upward = np.array([-dy, dx]) * (np.sign(dx) or -1) / np.hypot(dx, dy)
            # Text is wider than it is tall.
            spots += [curve[step] + side * upward * (0.27, 0.16) for side in (1, -1)]
        others = [points for other, points in self.curves.items() if other != arrow]
        # Distances are from the label's middle. It may come closer to words than to an arrow.
        room = np.hstack(
            [
                cdist(spots, np.vstack([*others, *taken])),
                cdist(spots, self.covered) + 0.13,
                cdist(spots, list(self.places.values())) - self.radius,
            ]
        ).min(axis=1)
        x, y = spots[np.argmax(np.minimum(room, 0.32).round(2))]
        return float(x), float(y)

    def _place_words(self, state: str, words: str) -> None:
        lines = words.split("\n")
        half = _HALF_A_LETTER * (max(map(len, lines)), len(lines))
        box = half * np.array([(x, y) for x in np.linspace(-1, 1, 9) for y in (-1, 0, 1)])
        spots = self.places[state] + np.array(_SIDES) * (half + self.radius + 0.08)
        obstacles = np.vstack([np.full((1, 2), np.inf), *self.curves.values(), self.covered])
        centres = list(self.places.values())
        room = [
            min(cdist(at, obstacles).min(), cdist(at, centres).min() - self.radius, 0.06)
            for at in spots[:, None] + box
        ]
        x, y = spots[np.argmax(room)]
        self.words[state] = float(x), float(y)
        self.covered = np.vstack([self.covered, (x, y) + box])

    def _bend(self, arrow: Arrow, two_way: bool) -> float:
        """The least curvature that clears the other states, and any arrow coming back."""
        others = [place for state, place in self.places.items() if state not in arrow]
        for bend in (0.25, 0.4, 0.6) if two_way else (0.0, 0.25, -0.25, 0.4, -0.4, 0.6, -0.6):
            if not others or cdist(self._curve(arrow, bend), others).min() > self.radius + 0.1:
                break
        return bend

    def _curve(self, arrow: Arrow, bend: float) -> Array:
        """41 points along the arc that matplotlib draws for this bend."""
        start, end = (self.places[state] for state in arrow)
        t, along = np.linspace(0, 1, 41)[:, None], np.subtract(end, start)
        return start + t * along + 2 * t * (1 - t) * bend * np.array([along[1], -along[0]])


def _arrows(model: FlowModel) -> list[Arrow]:
    return [("S", state) for state in model.entry] + [(source, to) for source, to, _ in model.flows]


def _places(model: FlowModel, chosen: Mapping[str, Point] | None) -> dict[str, Point]:
    names = (*model.states, *model.outcomes)
    for state in chosen or {}:
        checks.one_of("The state in positions", state, "S", *names)
    ready_made = [layout for layout in _READY_MADE if set(layout) == {"S", *names}]
    places = dict(ready_made[0]) if ready_made else _in_columns(model)
    places |= chosen or {}
    if len({tuple(place) for place in places.values()}) < len(places):
        raise ValueError(f"positions puts two states in one place: {places}. Move one of them.")
    return places


def _in_columns(model: FlowModel) -> dict[str, Point]:
    """Each state one column beyond the furthest state that leads to it, loops aside."""
    arrows, depth = _arrows(model), {"S": 0}

    def deepen(route: tuple[str, ...]) -> None:
        for source, to in arrows:
            if source == route[-1] and to not in route and depth.get(to, 0) < len(route):
                depth[to] = len(route)
                deepen((*route, to))

    deepen(("S",))
    depth = dict.fromkeys((*model.states, *model.outcomes), 1) | depth
    places: dict[str, Point] = {}

    def height_of_sources(state: str) -> float:
        heights = [places[source][1] for source, to in arrows if to == state and source in places]
        return sum(heights) / max(len(heights), 1)

    for column in sorted(set(depth.values())):
        members = [state for state in depth if depth[state] == column]
        members.sort(key=height_of_sources, reverse=True)
        for row, state in enumerate(members):
            places[state] = (1.4 * column, 1.1 * ((len(members) - 1) / 2 - row))
    return places
