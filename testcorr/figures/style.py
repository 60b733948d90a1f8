"""One look for every figure and table in the book."""

import textwrap
import warnings
from typing import Any

import matplotlib as mpl
import pandas as pd
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.rcsetup import cycler

from testcorr._core.doubts import DataWarning
from testcorr.figures import tables
from testcorr.figures.tables import table as table

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
#: Counts as reported.
REPORTED = "#0072B2"
#: Counts adjusted to a fixed level of testing.
ADJUSTED = "#D98E00"
#: All infections, whether known from a simulation or estimated.
TRUE = "#009E73"
#: Tests, and anything else in the background.
TESTS = "#6E6E6E"
#: A fitted model or a formula.
MODEL = "#B5589A"
#: Thresholds, surveys and anything else that a result is held against.
ALERT = "#C84B00"

# A phone 390 pixels wide shows a figure of this many inches with 12 points as 10 pixels.
WIDTH = 6.4
SMALLEST_TEXT = 12
_TEXT = 13
_TITLE_CHARACTERS_PER_INCH = 8.0
#: The book's defaults for matplotlib, as ``matplotlib.rc_context`` takes them.
SETTINGS: dict[Any, Any] = {
    "figure.figsize": (WIDTH, 3.6),
    "figure.dpi": 100,
    "figure.constrained_layout.use": True,
    "figure.titlesize": _TEXT + 1,
    "figure.titleweight": "bold",
    "font.size": _TEXT,
    "axes.titlesize": _TEXT + 0.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=[REPORTED, ADJUSTED, TRUE, MODEL, ALERT, TESTS]),
    "grid.color": "#E6E6E6",
    "lines.linewidth": 2,
    "lines.markersize": 5,
    "legend.frameon": False,
    "legend.fontsize": _TEXT,
    "legend.handlelength": 1.4,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
    "legend.labelspacing": 0.3,
    "date.converter": "concise",
}
_usual_warning = warnings.formatwarning


def use_book_style() -> None:
    """Set matplotlib's defaults, and in a notebook ask for sharp pictures and plain tables.

    A notebook then also shows each :class:`~testcorr.DataWarning` as its kind and its words alone.
    """
    from IPython import get_ipython

    # Choosing the backend resets some defaults in a notebook, so it comes first.
    if hasattr(shell := get_ipython(), "kernel"):
        from matplotlib_inline.backend_inline import set_matplotlib_formats

        shell.run_line_magic("matplotlib", "inline")
        set_matplotlib_formats("retina")
        shell.display_formatter.formatters["text/html"].for_type(pd.DataFrame, tables.as_html)
        warnings.formatwarning = _plain_warning
    mpl.rcParams.update(SETTINGS)


def _plain_warning(
    message: Warning | str, category: type[Warning], *where: Any, **more: Any
) -> str:
    if issubclass(category, DataWarning):
        return f"{category.__name__}: {message}\n"
    return _usual_warning(message, category, *where, **more)


def label(ax: Axes, title: str = "", *, x: str = "", y: str = "", percent: str = "") -> None:
    """Give a plot its title and axis labels, and write its numbers and dates as people read them.

    Call it after plotting. ``percent`` names the axes that hold shares: ``"x"``, ``"y"`` or
    ``"xy"``. A long title is wrapped.
    """
    figure = ax.figure
    width = (figure.bbox.width / figure.dpi) * min(1.0, ax.get_position().width / 0.775)
    lines = len(textwrap.wrap(title, int(_TITLE_CHARACTERS_PER_INCH * width)))
    ax.set_title(textwrap.fill(title, len(title) // lines + 6) if lines > 1 else title)
    ax.set(xlabel=x, ylabel=y)
    for name, axis in (("x", ax.xaxis), ("y", ax.yaxis)):
        _format_ticks(axis, as_percent=name in percent)


def note(ax: Axes, x: Any, y: float, text: str, color: str = TESTS, **style: Any) -> None:
    """Write on the plot, to label a line directly. ``x`` may be a date such as ``"2022-01-31"``."""
    position: Any = pd.Timestamp(x) if isinstance(x, str) else x
    ax.text(position, y, text, color=color, **{"fontsize": _TEXT, "va": "center", **style})


def _format_ticks(axis: Axis, as_percent: bool) -> None:
    formatter = axis.get_major_formatter()
    if as_percent:
        axis.set_major_formatter(ticker.FuncFormatter(lambda share, _: f"{100 * share:.6g}%"))
    elif isinstance(formatter, dates.ConciseDateFormatter | dates.AutoDateFormatter):
        # Ticks fall on the first of a month when they are months apart, and evenly otherwise.
        first, last = axis.get_view_interval()
        locator = dates.AutoDateLocator(
            minticks=3, maxticks=7, interval_multiples=last - first > 92
        )
        forms = ["%Y", "%b", "%d %b", "%H:%M", "%H:%M", "%S"]
        firsts = ["", "%b\n%Y", "%d %b", "%d %b", "%H:%M", "%H:%M"]
        years = ["", "", "%Y", "%Y", "%Y", "%Y"]
        axis.set_major_locator(locator)
        axis.set_major_formatter(dates.ConciseDateFormatter(locator, None, forms, years, firsts))
    elif isinstance(formatter, ticker.LogFormatter) or (
        isinstance(formatter, ticker.ScalarFormatter) and max(axis.get_view_interval()) >= 1000
    ):
        axis.set_major_formatter(ticker.StrMethodFormatter("{x:,.10g}"))
        axis.set_minor_formatter(ticker.NullFormatter())
