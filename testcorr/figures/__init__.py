"""Figures, flow diagrams and sliders."""

from testcorr.figures.diagram import arrow_labels, draw_flows
from testcorr.figures.explorer import Explorer, Slider, View, explore
from testcorr.figures.journeys import Journeys, animate_flows
from testcorr.figures.matrix import draw_matrix
from testcorr.figures.style import (
    ADJUSTED,
    ALERT,
    MODEL,
    REPORTED,
    TESTS,
    TRUE,
    label,
    note,
    use_book_style,
)
from testcorr.figures.tables import table

__all__ = [
    "ADJUSTED",
    "ALERT",
    "MODEL",
    "REPORTED",
    "TESTS",
    "TRUE",
    "Explorer",
    "Journeys",
    "Slider",
    "View",
    "animate_flows",
    "arrow_labels",
    "draw_flows",
    "draw_matrix",
    "explore",
    "label",
    "note",
    "table",
    "use_book_style",
]
