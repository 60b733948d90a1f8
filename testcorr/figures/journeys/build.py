"""From a flow model, and perhaps a slider, to an animation."""

from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import numpy as np

from testcorr import flows
from testcorr._core import checks
from testcorr.figures import _web
from testcorr.figures._geometry import Point
from testcorr.figures.explorer import Slider
from testcorr.figures.explorer.control import control
from testcorr.figures.journeys.stage import Crowd, Stage
from testcorr.flows import FlowModel

CROWDS = 4  # samples for each setting, so that the reader sees what chance does
MOST_PEOPLE = 400


def animate_flows(
    model: FlowModel | Callable[..., FlowModel],
    /,
    *,
    people: int = 100,
    rng: int = 0,
    title: str = "",
    alt: str = "",
    positions: Mapping[str, Point] | None = None,
    **slider: Slider,
) -> "Journeys":
    """Show people who were infected on the same day moving through a model's diagram.

    Python samples the :func:`~testcorr.flows.journeys`, and the page replays them. In print,
    without scripts, or for a reader who has asked for less motion, it shows how they ended.

    Parameters
    ----------
    model
        A model with numbers for rates, or a function that makes one from the slider's value.
    people
        How many to follow, up to 400.
    rng
        A seed. Each setting of the slider follows the same people, with the same luck.
    title, alt
        The picture's title, and what it shows for a reader who cannot see it.
    positions
        As in :func:`draw_flows`.
    **slider
        At most one :class:`Slider`, named as the function's argument.

    Examples
    --------
    >>> model = FlowModel([("I", "Rp", 0.3), ("I", "Rn", 0.0)], entry={"I": 1})
    >>> animate_flows(model, people=20).readout
    'In the end: 20 found, 0 missed. On average: 100% found, 0% missed.'
    """
    people = checks.whole("people", people)
    checks.require("people", people, people <= MOST_PEOPLE, f"will not fit: use {MOST_PEOPLE}.")
    models = _models(model, slider)
    seeds = np.random.SeedSequence(checks.whole("rng", rng, at_least=0)).spawn(CROWDS)
    crowds = [
        [Crowd(each, flows.journeys(each, people, np.random.default_rng(seed))) for seed in seeds]
        for each in models
    ]
    alt = alt or f"{people} simulated people move along the arrows of a flow diagram."
    return Journeys(Stage(models[0], people, positions, title), crowds, slider, alt)


class Journeys:
    """What :func:`animate_flows` returns. End a cell with it to show it."""

    def __init__(
        self, stage: Stage, crowds: list[list[Crowd]], sliders: Mapping[str, Slider], alt: str
    ) -> None:
        self._stage, self._crowds, self._sliders, self._alt = stage, crowds, sliders, alt
        self._start = next((slider.position(slider.start) for slider in sliders.values()), 0)
        self._first = crowds[self._start][0]

    @property
    def readout(self) -> str:
        """How the first people end, at the slider's start."""
        return self._first.ending

    def to_html(self) -> str:
        """The animation as a piece of HTML that needs no other file and no server."""
        crowds = [[crowd.as_data() for crowd in setting] for setting in self._crowds]
        data = _web.packed(self._stage.as_data() | {"crowds": crowds})
        controls = "".join(control(*named, self._start) for named in self._sliders.items())
        return (
            '<div class="tc-panel tc-journeys tex2jax_ignore mathjax_ignore" role="group" '
            f'aria-label="Animation" data-journeys="{data}">'
            f"<style>{_web.asset('panel.css')}</style>"
            f"{self._stage.svg(self._first, self._alt)}"
            f'<p class="tc-readout" role="status">{escape(self.readout)}</p>'
            f'<div class="tc-controls">{controls}</div>'
            '<button class="tc-button tc-play" type="button" disabled>Play</button>'
            '<button class="tc-button tc-others" type="button" disabled>Other people</button>'
            '<noscript><p class="tc-note">The people need JavaScript to move.</p></noscript>'
            f"<script>{_web.asset('journeys/replay.js')}</script></div>"
        )

    def __repr__(self) -> str:
        starts = "".join(f" at {s.label} = {s.text(s.start)}" for s in self._sliders.values())
        return f"<Journeys{starts}: {self.readout}>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        # JupyterLab falls back on the picture in a notebook that it does not trust.
        still = self._stage.png(self._first)
        return {"text/html": self.to_html(), "image/png": still, "text/plain": repr(self)}


def _models(model: Any, sliders: Mapping[str, object]) -> list[FlowModel]:
    """The model at each setting of the slider."""
    if isinstance(model, FlowModel) and not sliders:
        return [model]
    name, slider = next(iter(sliders.items()), ("", None))
    if not (callable(model) and len(sliders) == 1 and isinstance(slider, Slider)):
        raise ValueError(
            f"animate_flows got a {type(model).__name__} and the sliders {list(sliders)}. Pass a "
            'FlowModel alone, or a function that returns one and one slider, as x=Slider("x", ...).'
        )
    models = [model(**{name: value}) for value in slider.values]
    for value, each in zip(slider.values, models, strict=True):
        if not isinstance(each, FlowModel):
            raise ValueError(f"At {name} = {value!r} the function gave {each!r}, not a FlowModel.")
        if [flow[:2] for flow in each.flows] != [flow[:2] for flow in models[0].flows]:
            raise ValueError(
                f"At {name} = {value!r} the model has other arrows than at {slider.values[0]!r}. "
                "One diagram serves all settings: keep each arrow, with a rate of 0 if need be."
            )
    return models
