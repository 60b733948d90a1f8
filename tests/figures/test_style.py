import itertools

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

from testcorr import figures, flows


@pytest.fixture
def ax():
    with mpl.rc_context():
        figures.use_book_style()
        yield Figure().subplots()


def ticks(axis):
    axis.figure.draw_without_rendering()
    return [label.get_text() for label in axis.get_ticklabels()]


def test_lines_take_the_books_colours(ax):
    colours = [line.get_color() for line in ax.plot(np.eye(3))]
    assert colours == [figures.REPORTED, figures.ADJUSTED, figures.TRUE]


def test_shares_read_as_percentages_and_counts_have_commas(ax):
    ax.plot([0, 2_000_000], [0, 0.02])
    figures.label(ax, "Title", x="Tests", y="Share", percent="y")
    assert {"1,000,000", "2,000,000"} <= set(ticks(ax.xaxis))
    assert {"0.5%", "2%"} <= set(ticks(ax.yaxis))
    assert (ax.get_title("left"), ax.get_xlabel(), ax.get_ylabel()) == ("Title", "Tests", "Share")


def test_a_logarithmic_axis_has_plain_numbers(ax):
    ax.semilogy([1, 10_000])
    figures.label(ax)
    assert {"1", "100", "10,000"} <= set(ticks(ax.yaxis))


@pytest.mark.parametrize(("days", "expected"), [(14, "Nov"), (180, "Jan\n2022"), (1500, "2023")])
def test_dates_read_as_dates_and_do_not_overlap(ax, days, expected):
    ax.plot(pd.date_range("2021-11-01", periods=days), np.arange(days))
    figures.label(ax)
    assert any(expected in tick for tick in ticks(ax.xaxis))
    boxes = [label.get_window_extent() for label in ax.get_xticklabels()]
    assert not any(a.overlaps(b) for a, b in itertools.pairwise(boxes))


def test_a_long_title_stays_inside_the_figure(ax):
    figures.label(ax, "Reported cases rose with testing, while infections stayed level " * 2)
    ax.figure.draw_without_rendering()
    assert ax.get_tightbbox().x1 <= ax.figure.bbox.x1
    assert "\n" in ax.get_title("left")


def test_a_note_can_be_placed_by_date(ax):
    ax.plot(pd.date_range("2022-01-01", periods=3), [0, 1, 2])
    figures.note(ax, "2022-01-02", 1, "here", figures.ALERT, ha="right")
    (note,) = ax.texts
    assert note.get_unitless_position() == (np.mean(ax.get_xlim()), 1)
    assert (note.get_color(), note.get_ha()) == (figures.ALERT, "right")


def test_every_label_is_ten_pixels_high_on_a_phone(ax):
    ax.plot([1, 2], label="A line")
    ax.legend()
    figures.label(ax, "Title", x="Across", y="Up")
    figures.note(ax, 0, 1, "here")
    diagram = figures.draw_flows(flows.book_model(), ax=Figure().subplots())
    for figure in (ax.figure, diagram.figure):
        figure.draw_without_rendering()
        smallest = min(text.get_size() for text in figure.findobj(Text) if text.get_text())
        assert smallest / 72 * 390 / figure.get_figwidth() >= 10  # 72 points to the inch
