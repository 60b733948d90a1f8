"""The matplotlib figure behind an explorer: drawn once, with curves and labels that can move."""

from __future__ import annotations

import io
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cbook import normalize_kwargs
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.text import Text

from testcorr.figures.explorer.parts import View

DPI = 200
HALO = 4  # points of white around a label, so that it can be read over an arrow
GHOST_OPACITY = 0.28
GHOST_NOTE = "Pale marks show the start."


class Picture:
    """Axes that fit every view, with one line for each curve and one text for each label."""

    def __init__(
        self,
        views: Sequence[View],
        background: Callable[[Axes], object] | None,
        styles: Mapping[str, Mapping[str, Any]],
        figsize: tuple[float, float] | None,
    ) -> None:
        names = list(dict.fromkeys(name for view in views for name in view.curves))
        if unknown := [name for name in styles if name not in names]:
            raise ValueError(f"styles names {unknown[0]!r}, which is no curve: use {names}.")
        # Not through pyplot, which would show the figure a second time at the end of the cell.
        self.figure = Figure(figsize=figsize, dpi=DPI, layout="constrained", facecolor="white")
        self._canvas = FigureCanvasAgg(self.figure)
        self.axes = self.figure.add_subplot()
        # Curves come first, so that set_ylim(bottom=0) in the background finds the right top.
        self.lines = {name: self._add_line(name, views, styles.get(name, {})) for name in names}
        if background is not None:
            background(self.axes)
        self.axes.set(xlim=self.axes.get_xlim(), ylim=self.axes.get_ylim())
        positions = dict.fromkeys(position for view in views for position in view.labels)
        self.texts = {position: self._add_text(position) for position in positions}
        self._add_legend()
        self.show(View({}))
        self._canvas.draw()
        self.figure.set_layout_engine("none")
        self._fixed_pixels = self._canvas.copy_from_bbox(self.figure.bbox)

    @property
    def title(self) -> str:
        return self.axes.get_title("left") or self.axes.get_title()

    def show(self, view: View) -> None:
        """Put the view's data into the lines and texts, without drawing them."""
        for name, line in self.lines.items():
            line.set_data(*view.curves.get(name, ([], [])))
        for position, text in self.texts.items():
            text.set_text(view.labels.get(position, ""))

    def png(self, view: View, ghost: View | None = None) -> bytes:
        """Draw only what moves, over the stored pixels of everything else."""
        self._canvas.restore_region(self._fixed_pixels)
        if ghost is not None:
            self._draw_pale(ghost)
        self.show(view)
        moving: list[Artist] = [*self.lines.values(), *self.texts.values()]
        for artist in sorted(moving, key=Artist.get_zorder):
            self.axes.draw_artist(artist)
        file = io.BytesIO()
        pixels = np.asarray(self._canvas.buffer_rgba())
        imsave(file, pixels, format="png", dpi=DPI, pil_kwargs={"compress_level": 1})
        return file.getvalue()

    def _draw_pale(self, view: View) -> None:
        self.show(view)
        for line in self.lines.values():
            alpha = line.get_alpha()
            line.set_alpha(GHOST_OPACITY * (alpha or 1))
            self.axes.draw_artist(line)
            line.set_alpha(alpha)

    def _add_line(self, name: str, views: Sequence[View], style: Mapping[str, Any]) -> Line2D:
        curves = [v.curves[name] for v in views if name in v.curves and len(v.curves[name][0])]
        keywords: dict[str, Any] = {"label": name, "zorder": 3}
        if all(len(x) == 1 for x, _ in curves):
            keywords |= {"marker": "o", "linestyle": "none", "zorder": 4}
        keywords |= normalize_kwargs(dict(style), Line2D)
        # Plotting every setting at once makes the limits fit them all.
        x = np.concatenate([x for x, _ in curves] or [np.empty(0)])
        y = np.concatenate([y for _, y in curves] or [np.empty(0)])
        (line,) = self.axes.plot(x, y, **keywords)
        line.set_in_layout(False)
        return line

    def _add_text(self, position: tuple[Any, Any]) -> Text:
        halo = withStroke(linewidth=HALO, foreground="white")
        text = self.axes.text(*position, "", ha="center", va="center", parse_math=False)
        text.set(fontsize=12, fontweight="bold", path_effects=[halo], zorder=10)
        return text

    def _add_legend(self) -> None:
        """Place the legend below the axes, in as few rows as fit the width."""
        entries = sum(len(axes.get_legend_handles_labels()[0]) for axes in self.figure.axes)
        if entries and (own := self.axes.get_legend()) is not None:
            own.remove()
        for rows in range(1, entries + 1):
            legend = self.figure.legend(
                loc="outside lower center", ncols=-(-entries // rows), frameon=False
            )
            if rows == entries or legend.get_window_extent().width < 0.98 * self.figure.bbox.width:
                return
            legend.remove()
