"""A slider on a web page."""

import json
from html import escape

from testcorr.figures.explorer.parts import Slider


def control(name: str, slider: Slider, position: int) -> str:
    """A labelled slider, disabled until a script takes charge of it."""
    texts = [slider.text(value) for value in slider.values]
    return (
        f'<label><span class="tc-name">{escape(slider.label)}</span>'
        f'<input type="range" name="{escape(name)}" min="0" max="{len(texts) - 1}" '
        f'value="{position}" aria-label="{escape(slider.label)}" autocomplete="off" '
        f'data-texts="{escape(json.dumps(texts))}" disabled>'
        f'<span class="tc-value" style="min-width: {max(map(len, texts))}ch">'
        f"{escape(texts[position])}</span></label>"
    )
