"""A picture for each answer. Matplotlib is loaded only when one is asked for."""

import io
import textwrap
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase

from testcorr.figures.style import ADJUSTED, REPORTED, SETTINGS, TESTS, TRUE, label
from testcorr.report import words
from testcorr.report.comparing import surest_first
from testcorr.report.contents import Contents

_MOST_PANELS, _LONGEST_NAME, _TITLE_WIDTH = 6, 22, 52


class _Picture(Figure):
    """A notebook shows a figure only once pyplot has been used, unless it can show itself."""

    def _repr_png_(self) -> bytes:
        return _saved(self, "png")

    def __repr__(self) -> str:
        return super().__repr__().replace(type(self).__name__, "Figure")


def heights(report: Contents) -> dict[int, float]:
    """The inches that each question's picture needs. A question with no answer has none."""
    growing, comparing, infected = report.answers
    panels = 0 if comparing.places is None else min(len(comparing.places), _MOST_PANELS)
    needed = {
        1: 2.1 * (growing.overall is not None),
        2: (0.5 + 1.4 * np.ceil(panels / 2) if panels else 3) * (comparing.series is not None),
        3: 3 * (infected.rows is not None),
    }
    return {question: inches for question, inches in needed.items() if inches}


def figure(report: Contents, questions: list[int], titled: bool = True) -> Figure:
    """These questions' pictures, one above the other."""
    said = {q: f"{a.question} {a.headline}" * titled for q, a in enumerate(report.answers, 1)}
    titles = {q: textwrap.wrap(words.harmless(text), _TITLE_WIDTH) for q, text in said.items()}
    inches = {q: own + 0.3 * len(titles[q]) for q, own in heights(report).items() if q in questions}
    if not inches:
        raise ValueError(f"There is nothing to draw. {report.answers[questions[0] - 1].headline}")
    with _styled():
        whole = _Picture(figsize=(6.4, sum(inches.values())))
        parts = whole.subfigures(len(inches), squeeze=False, height_ratios=[*inches.values()])
        for question, part in zip(inches, parts.flat, strict=True):
            (_change, _adjusted, _infections)[question - 1](part, report)
            if titled:
                part.suptitle("\n".join(titles[question]), x=0.01, ha="left")
    return whole


def svg(report: Contents, question: int) -> bytes:
    """One picture for the page. Its text stays text, which a browser can set in any script."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        return _saved(figure(report, [question], titled=False), "svg", metadata={"Date": None})


@contextmanager
def _styled() -> Iterator[None]:
    own: Any = {"svg.fonttype": "none", "svg.hashsalt": "testcorr", "text.parse_math": False}
    with mpl.rc_context({**SETTINGS, **own}):
        yield


def _saved(picture: Figure, kind: str, **settings: Any) -> bytes:
    with _styled():
        picture.savefig(file := io.BytesIO(), format=kind, **settings)
    return file.getvalue()


def _change(part: FigureBase, report: Contents) -> None:
    row: Any = report.answers[0].overall
    ax = part.subplots()
    bars = {"Tests": row["tests"], "Reported cases": row["cases"], "Infections": row["adjusted"]}
    percent = 100 * (np.array(list(bars.values())) - 1)
    band = [100 * (row[end] - 1) for end in ("lower", "upper")]
    ax.barh(range(3), percent, 0.6, color=[TESTS, REPORTED, TRUE])
    ax.plot(band, [2, 2], "|-", color="black", markersize=11, linewidth=1.5)
    ax.axvline(0, color="black", linewidth=1)
    ax.set_yticks(range(3), [f"{name} {words.signed(factor)}" for name, factor in bars.items()])
    ax.tick_params(axis="y", length=0)
    ax.use_sticky_edges = False
    ax.invert_yaxis()
    ax.grid(False)
    ax.spines["left"].set_visible(False)
    ax.set_xlabel("Change, with its band")
    ax.xaxis.set_major_locator(ticker.MaxNLocator(4, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(lambda value, _: words.signed(1 + value / 100))


def _adjusted(part: FigureBase, report: Contents) -> None:
    answer = report.answers[1]
    series: Any = answer.series
    if answer.places is None:
        panels = {"": series}
    else:
        shown = surest_first(answer.places).index[:_MOST_PANELS]
        panels = {place: series.loc[place] for place in shown}
    across = min(len(panels), 2)
    down = -(-len(panels) // across)
    axes = part.subplots(down, across, sharex=True, sharey=answer.ranked, squeeze=False).ravel()
    for ax, (name, own) in zip(axes, panels.items(), strict=False):
        _line(ax, own["raw"], REPORTED, "As reported", linewidth=1.3)
        _line(ax, own["adjusted"], ADJUSTED, "Adjusted for testing", own.filter(["lower", "upper"]))
        _finish(ax, dates_across=5 // across + (across > 1))
        short = name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}…"
        ax.set_title(words.harmless(short), size=12)
    # A week of very few cases can have a huge upper limit, which must not flatten the lines.
    tops = [own[["raw", "adjusted"]].max().max() for own in panels.values()]
    for ax, top in zip(axes, tops, strict=False):
        ax.set_ylim(0, 1.15 * np.nanmax([*(tops if answer.ranked else [top]), 1e-9]))
    for ax in axes[len(panels) :]:
        ax.set_visible(False)
        axes[-3].tick_params(labelbottom=True)
    part.supylabel(answer.measure, size="medium")
    _legend(part, axes[0])


def _infections(part: FigureBase, report: Contents) -> None:
    table = report.table.dropna(subset="infections")
    if report.unit == "week":  # or a week that lacks a day would look like a dip
        table = table.mul(7 / table["days"], axis="index")
    table = table.groupby(level="date").sum()
    ax = part.subplots()
    _line(ax, table["positives"], REPORTED, "Reported cases", linewidth=1.3)
    band = table[["infections_lower", "infections_upper"]]
    _line(ax, table["infections"], TRUE, "Infections, with band", band)
    _finish(ax, dates_across=5)
    measure = f"People a {report.unit}"
    if table["infections_upper"].max() > 3 * table["infections"].max() > 0:
        # On an even scale so wide a band would press both lines flat.
        ax.set_yscale("log")
        ax.set_ylim(bottom=max(table["positives"].min(), table["positives"].max() / 1000, 1) / 1.5)
        ax.yaxis.set_major_formatter(lambda value, _: words.about(value))
        if np.divide(*ax.get_ylim()) > 1 / 100:
            ax.yaxis.set_major_locator(ticker.LogLocator(subs=(1, 3)))
        ax.minorticks_off()
        measure += " (log scale)"
    else:
        ax.set_ylim(bottom=0)
    part.supylabel(measure, size="medium")
    _legend(part, ax)


def _line(
    ax: Axes,
    values: pd.Series,
    colour: str,
    name: str,
    band: pd.DataFrame | None = None,
    **style: Any,
) -> None:
    """An empty row in each gap breaks the line there."""
    index = pd.DatetimeIndex(values.index)
    steps = np.diff(index)
    if len(steps):
        index = index.union(index[:-1][steps > 1.5 * steps.min()] + steps.min())
    marker = "o" if len(index) <= 12 else ""
    ax.plot(index, values.reindex(index), color=colour, label=name, marker=marker, **style)
    if band is not None and len(band.columns):
        ax.fill_between(index, *band.reindex(index).to_numpy().T, color=colour, alpha=0.2, lw=0)


def _finish(ax: Axes, dates_across: int) -> None:
    label(ax)
    locator = dates.AutoDateLocator(minticks=2, maxticks=dates_across + 2)
    ax.xaxis.set_major_locator(locator)
    forms, firsts = ["%Y", "%b", *["%d %b"] * 4], ["", "%Y", *["%d %b"] * 4]
    ax.xaxis.set_major_formatter(
        dates.ConciseDateFormatter(locator, None, forms, firsts, show_offset=False)
    )
    ax.yaxis.set_major_locator(ticker.MaxNLocator(4, steps=[1, 2, 5, 10], min_n_ticks=3))
    ax.yaxis.set_major_formatter(lambda value, _: words.about(value))


def _legend(part: FigureBase, ax: Axes) -> None:
    part.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=2, borderpad=0)
