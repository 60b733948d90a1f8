"""An explorer as self-contained HTML.

The figure is saved once as SVG. Every setting's curves travel beside it as coordinates on the
page, so the script only swaps points and text, and knows no formula.
"""

from __future__ import annotations

import copy
from collections.abc import Mapping
from html import escape
from xml.etree import ElementTree as ET

import numpy as np
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from testcorr.figures import _web
from testcorr.figures._web import STEPS_PER_POINT
from testcorr.figures.explorer.control import control
from testcorr.figures.explorer.parts import Setting, Slider, View
from testcorr.figures.explorer.picture import GHOST_NOTE, GHOST_OPACITY, HALO, Picture


def as_html(
    sliders: Mapping[str, Slider],
    views: Mapping[Setting, View],
    start: Setting,
    picture: Picture,
    alt: str,
) -> str:
    """The starting picture, its controls, the packed views and the script that swaps them."""
    controls = "".join(
        control(name, slider, position)
        for (name, slider), position in zip(sliders.items(), start, strict=True)
    )
    note = f'<span class="tc-ghost">{GHOST_NOTE}</span>' if views[start].curves else ""
    return (
        '<div class="tc-panel tc-explorer tex2jax_ignore mathjax_ignore" role="group" '
        f'aria-label="Explorer" data-views="{_pack(views, picture)}">'
        f"<style>{_web.asset('panel.css')}</style>"
        f"{_svg(picture, views[start], alt)}"
        f'<p class="tc-readout" role="status">{escape(views[start].readout)}</p>'
        f'<div class="tc-controls">{controls}</div>'
        f'<button class="tc-button tc-reset" type="button" disabled>Reset</button>{note}'
        '<noscript><p class="tc-note">The sliders need JavaScript to move.</p></noscript>'
        f"<script>{_web.asset('explorer/page.js')}</script></div>"
    )


def _pack(views: Mapping[Setting, View], picture: Picture) -> str:
    """Every view as gzipped JSON. A run of coordinates that recurs is stored once."""
    runs: dict[tuple[int | None, ...], int] = {}

    def store(points: NDArray[np.float64]) -> list[int]:
        return [runs.setdefault(_differences(column), len(runs)) for column in points.T]

    packed = {}
    for setting, view in views.items():
        picture.show(view)
        packed[",".join(map(str, setting))] = {
            "curves": [
                [store(points) for points in _line_and_markers(picture, line)]
                for line in picture.lines.values()
            ],
            "labels": [text.get_text() for text in picture.texts.values()],
            "readout": view.readout,
        }
    return _web.packed({"scale": STEPS_PER_POINT, "runs": list(runs), "views": packed})


def _differences(column: NDArray[np.float64]) -> tuple[int | None, ...]:
    """Each coordinate as a step from the last, since small numbers pack well; None is a gap."""
    known = ~np.isnan(column)
    steps = np.full(len(column), None)
    steps[known] = np.diff(np.rint(column[known] * STEPS_PER_POINT).astype(int), prepend=0)
    return tuple(steps.tolist())


def _line_and_markers(picture: Picture, line: Line2D) -> list[NDArray[np.float64]]:
    # The two differ when the line is drawn in steps.
    return [_web.on_page(picture.axes, xy) for xy in (line.get_path().vertices, line.get_xydata())]


def _svg(picture: Picture, view: View, alt: str) -> str:
    root = _template(picture)
    picture.show(view)
    for number, line in enumerate(picture.lines.values()):
        for group in root.findall(f".//g[@id='tc-curve-{number}']"):
            group.attrib = {"data-curve": str(number)}
            _fill_curve(group, *_line_and_markers(picture, line))
    _add_ghosts(root)
    for text in picture.texts.values():
        ((x, y),) = _web.on_page(picture.axes, [text.get_unitless_position()])
        place = {"x": f"{x:g}", "y": f"{y:g}", "font-size": f"{text.get_fontsize():.1f}"}
        label = ET.SubElement(
            root, "text", {**place, "stroke-width": str(HALO), "class": "tc-label"}
        )
        label.text = text.get_text()
    return _web.as_image(root, alt)


def _template(picture: Picture) -> ET.Element:
    """The figure's SVG with a stand-in for each curve, which carries that curve's style."""
    picture.show(View({}))
    middle = (picture.axes.transAxes - picture.axes.transData).transform([(0.4, 0.4), (0.6, 0.6)])
    for number, line in enumerate(picture.lines.values()):
        line.set(data=middle.T, gid=f"tc-curve-{number}")
    return _web.svg(picture.figure)


def _fill_curve(group: ET.Element, line: NDArray[np.float64], marks: NDArray[np.float64]) -> None:
    """Replace the stand-in by the starting curve, as page.js does for the other settings."""
    for path in group.findall("path"):
        gaps = np.isnan(line[:, 0])
        moves = np.where([True, *gaps][:-1], "M", "L")
        steps = zip(moves[~gaps], line[~gaps], strict=True)
        path.set("d", "".join(f"{move}{x:g} {y:g}" for move, (x, y) in steps))
    for holder in group.findall("g[use]"):
        marker = holder[0].attrib
        holder.attrib |= {"class": "tc-markers", "style": marker["style"]}
        holder.attrib["data-href"] = marker["href"]
        holder[:] = [
            ET.Element("use", href=marker["href"], x=f"{x:g}", y=f"{y:g}")
            for x, y in marks[~np.isnan(marks[:, 0])]
        ]


def _add_ghosts(root: ET.Element) -> None:
    """Put a pale copy of the starting curves beneath them, which shows once a slider moves."""
    for axes in root.findall(".//g[@data-curve]/.."):
        curves = axes.findall("g[@data-curve]")
        ghosts = ET.Element("g", {"class": "tc-ghost", "opacity": str(GHOST_OPACITY)})
        for ghost in copy.deepcopy(curves):
            ghost.attrib = {}
            ghost[:] = [part for part in ghost if part.tag != "defs"]  # ids must not repeat
            ghosts.append(ghost)
        axes.insert(list(axes).index(curves[0]), ghosts)
