"""Draw a flow model's diagram from its list of flows, with matplotlib alone."""

import re
from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise
from typing import Any, Literal, TypeAlias

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Circle, FancyArrowPatch, Polygon

from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.rates import Rate, is_symbolic, is_zero
from testcorr.figures._geometry import Layout, Point
from testcorr.figures.style import ALERT, REPORTED, SMALLEST_TEXT, TESTS, WIDTH
from testcorr.flows import FlowModel, Path

Show: TypeAlias = Literal["rates", "probabilities", "none"]

_NARROWEST = 5.8  # units across a figure, so that a small model is not blown up
_TEXT = SMALLEST_TEXT + 0.5  # points, with room for the book's own model to shrink a little
HIGHLIGHTER = "#FBE9A0"
# A circle's fill, its edge and the edge's weight
_SPREADS = ("#FBE3D3", ALERT, 1.2)
_FOUND = ("#D6E9F5", REPORTED, 2.6)


def draw_flows(
    model: FlowModel,
    *,
    highlight: Path | Iterable[str] | Iterable[Path] = (),
    show: Show = "rates",
    positions: Mapping[str, Point] | None = None,
    words: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Draw a circle for each state and an arrow for each flow.

    States that spread the virus have spikes, and those whose people have been found a blue ring.

    Parameters
    ----------
    model
        The model to draw. Its susceptibles appear as S.
    highlight
        One or several paths from :meth:`~testcorr.flows.FlowModel.paths`, or the states along one.
    show
        What to write on the arrows.
    positions
        ``{state: (x, y)}`` moves states from their automatic places, which are about 1 apart.
    words
        Whether to write the model's ``names`` by the states, and a key to the marks.
    ax
        Where to draw; a new figure by default.
    """
    layout = Layout(model, positions)
    routes = _routes(highlight, layout)
    texts = arrow_labels(model, show=show, positions=positions)
    low, high = extent(layout, texts, words)
    if ax is None:
        width, height = high - low
        size = (WIDTH, round(WIDTH / width * height + 0.45, 1))
        _, ax = plt.subplots(figsize=size, layout="constrained")
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    scale = draw_states(ax, model, layout, routes, words)
    for state, place in layout.places.items():
        points = scale * (14 if len(state) < 4 else 9)
        ax.text(*place, state_name(state), ha="center", va="center", size=points, zorder=4)
    for point, text in texts.items():
        ax.text(*point, text, ha="center", va="center", size=_TEXT * scale)
    return ax


def arrow_labels(
    model: FlowModel, *, show: Show = "rates", positions: Mapping[str, Point] | None = None
) -> dict[Point, str]:
    """The text that :func:`draw_flows` puts beside each arrow, by position, for an explorer."""
    checks.one_of("show", show, "rates", "probabilities", "none")
    if show == "none":
        return {}
    values = {(source, to): rate for source, to, rate in model.flows}
    if show == "probabilities":
        values = model.branch_probabilities()
    forms = dict.fromkeys(values, "{:.0%}" if show == "probabilities" else "{:.3g}")
    if len(model.entry) > 1:
        values |= {("S", state): share for state, share in model.entry.items()}

    layout = Layout(model, positions)
    labels: dict[Point, str] = {}
    for arrow, value in values.items():
        labels[layout.beside(arrow, list(labels))] = written(value, forms.get(arrow, "{:.0%}"))
    return labels


def extent(layout: Layout, labels: Collection[Point], words: bool) -> tuple[Array, Array]:
    """The lower left and upper right corners of a diagram."""
    centres, margin = np.array(list(layout.places.values())), layout.radius + 0.05
    points = np.vstack([centres - margin, centres + margin, *layout.curves.values(), *labels])
    if words:
        points = np.vstack([points, layout.covered])
    side = max(0.05, (_NARROWEST - np.ptp(points[:, 0])) / 2)
    return points.min(axis=0) - (side, 0.4 if words else 0.1), points.max(axis=0) + (side, 0.1)


def spreaders(model: FlowModel) -> list[str]:
    """The states whose people infect others."""
    return [state for state, rate in model.infectiousness.items() if not is_zero(rate)]


def draw_states(
    ax: Axes, model: FlowModel, layout: Layout, routes: list[tuple[str, ...]], words: bool
) -> float:
    """Draw all but the letters and rates. Returns by how much text must shrink to fit."""
    ax.set_aspect("equal")
    ax.set_axis_off()
    inches = ax.get_position(original=True).width / 0.775 * ax.figure.bbox.width / ax.figure.dpi
    scale = float(np.clip(inches / np.ptp(ax.get_xlim()), 0.7, 1))

    circles = {}
    for state, place in layout.places.items():
        style = ("#E4E4E4" if state in model.outcomes else "white", TESTS, 1.2)
        if state in spreaders(model):
            style = _SPREADS
            ax.add_patch(Polygon(place + _spikes(layout.radius), color=ALERT, linewidth=0))
        if state in model.found:
            style = _FOUND
        fill, edge, weight = style
        circles[state] = ax.add_patch(Circle(place, layout.radius, fc=fill, ec=edge, lw=weight))
        if any(state in route for route in routes):
            ax.add_patch(Circle(place, layout.radius + 0.09, color=HIGHLIGHTER, zorder=0))
    for (source, to), bend in layout.bends.items():
        marked = any((source, to) in pairwise(route) for route in routes)
        arrow = FancyArrowPatch(
            layout.places[source],
            layout.places[to],
            patchA=circles[source],
            patchB=circles[to],
            arrowstyle="-|>",
            mutation_scale=13 * scale,
            connectionstyle=f"arc3,rad={bend}",
            color=ALERT if marked else TESTS,
            linewidth=2.4 * scale if marked else 1.2,
        )
        ax.add_patch(arrow)
        if marked:
            band = Line2D(*layout.curves[source, to].T, color=HIGHLIGHTER, lw=11 * scale, zorder=0)
            ax.add_line(band)
    if words:
        points = _TEXT * scale
        for state, spot in layout.words.items():
            text = _as_text(model.names[state])
            ax.text(*spot, text, ha="center", va="center", size=points, color="#333333")
        _add_key(ax, model, points)
    return scale


def _spikes(radius: float) -> Array:
    angles = np.linspace(0, 2 * np.pi, 32, endpoint=False) + np.pi / 16
    reach = radius + np.resize([0.07, -0.02], len(angles))
    return reach[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def _add_key(ax: Axes, model: FlowModel, points: float) -> None:
    kinds: list[Any] = [
        ("spreads the virus", spreaders(model), (12, 1, 0), _SPREADS),
        ("has been found", model.found, "o", _FOUND),
    ]
    marks = [
        Line2D([], [], ls="", ms=13, marker=marker, label=label, mfc=fill, mec=edge, mew=weight)
        for label, states, marker, (fill, edge, weight) in kinds
        if states
    ]
    if marks:
        spacing: dict[str, Any] = {"borderaxespad": 0, "handletextpad": 0.2, "columnspacing": 1}
        key = ax.legend(handles=marks, loc="lower left", ncols=2, fontsize=points, **spacing)
        key.set(frame_on=False, in_layout=False)


def _routes(highlight: Any, layout: Layout) -> list[tuple[str, ...]]:
    given: list[Any] = [highlight] if isinstance(highlight, Path) else list(highlight)
    several = all(isinstance(path, Path) for path in given)
    routes = [path.states for path in given] if several else [tuple(given)]
    for route in routes:
        for state in route:
            checks.one_of("The state in highlight", state, *layout.places)
        for step in pairwise(route):
            if step not in layout.bends:
                raise ValueError(
                    f"highlight goes {' -> '.join(step)}, but the model has no such flow."
                )
    return routes


def written(value: Rate, form: str) -> str:
    """A number in the given format, or an expression as mathematics."""
    if not is_symbolic(value):
        return form.format(value)
    import sympy

    if all(re.fullmatch(r"\w+", str(symbol), re.ASCII) for symbol in value.free_symbols):
        return f"${sympy.latex(value)}$"
    return _as_text(str(value))


def state_name(state: str) -> str:
    """E1 or Rp with a subscript, as in the equations; any other name as it is."""
    if re.fullmatch(r"[A-Z][A-Za-z0-9]?", state):
        return f"${state[0]}_{{{state[1:]}}}$" if state[1:] else f"${state}$"
    return _as_text(state)


def _as_text(text: str) -> str:
    return text.replace("$", r"\$")
