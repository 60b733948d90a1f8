"""A flow model's transition matrix, with labelled rows and columns, under its diagram."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from testcorr._core import checks
from testcorr._core.rates import is_zero
from testcorr.figures import diagram
from testcorr.figures._geometry import Layout
from testcorr.flows import FlowModel, Path

_CELL = (0.95, 0.36)  # inches


def draw_matrix(model: FlowModel, *, column: str | None = None) -> tuple[Axes, Axes]:
    """Draw the diagram, and beneath it the matrix ``model.V``. Returns the axes of both.

    ``column`` names a state. Its column and the arrows that leave it are highlighted.
    """
    if column is not None:
        checks.one_of("column", column, *model.states)
    low, high = diagram.extent(Layout(model, None), (), words=True)
    width, height = high - low
    heights = [diagram.WIDTH / width * height, _CELL[1] * (len(model.states) + 1.2)]
    size = (diagram.WIDTH, round(sum(heights) + 0.5, 1))
    _, (above, below) = plt.subplots(2, figsize=size, height_ratios=heights, layout="constrained")
    exits = [Path((source, to), rate) for source, to, rate in model.flows if source == column]
    diagram.draw_flows(model, highlight=exits, ax=above)
    _draw_table(below, model, column)
    return above, below


def _draw_table(ax: Axes, model: FlowModel, column: str | None) -> None:
    """Entry [row, column] goes at (x, y) = (column, row), and the headers at -1."""
    count = len(model.states)
    middle, half = (count - 2) / 2, max(count + 1, diagram.WIDTH / _CELL[0]) / 2
    ax.set(xlim=(middle - half, middle + half), ylim=(count - 0.4, -1.6))
    ax.set_axis_off()
    entries = [(-1.0, -1.0, "$V$")]
    for number, state in enumerate(model.states):
        name = diagram.state_name(state)
        entries += [(number, -1, f"from {name}"), (-1, number, f"to {name}")]
        if state == column:
            ax.add_patch(Rectangle((number - 0.5, -1.5), 1, count + 1, color=diagram.HIGHLIGHTER))
    rates = {(source, to): rate for source, to, rate in model.flows if not is_zero(rate)}
    for (to, source), value in np.ndenumerate(np.array(model.V)):
        # An arrow's rate is written as on the diagram, where V has multiplied out its brackets.
        rate = rates.get((model.states[source], model.states[to]))
        text = diagram.written(value if rate is None else -rate, "{:z.3g}")
        entries.append((source, to, text.replace("-", "−")))
    for x, y, text in entries:
        ax.text(x, y, text, ha="center", va="center", size=13 * min(1, 7 / (count + 1)))
    ax.add_patch(Rectangle((-0.5, -0.5), count, count, fill=False, ec="#333333", clip_on=False))
