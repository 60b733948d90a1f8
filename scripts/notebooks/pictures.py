"""A notebook's stored pictures: small, and the same bytes for as long as they look the same."""

import base64
import io
import json
import textwrap
from dataclasses import dataclass
from pathlib import Path

import matplotlib
import numpy as np
from bs4 import BeautifulSoup
from PIL import Image, ImageDraw, ImageFont

PIXELS_PER_PIXEL = 1.5  # stored, for each one shown
COLOURS, EXACT_COLOURS = 64, 12
_FONTS = Path(matplotlib.get_data_path()) / "fonts/ttf"
_PANEL_WIDTH, _MARGIN, _LINE = 1280, 32, 44
_PALE, _GREY, _INK, _BLUE = "#F3F4F5", "#B8BDC4", "#222832", "#0072B2"


@dataclass(frozen=True)
class Picture:
    """An image, and the width at which it is shown."""

    image: Image.Image
    width: int

    @classmethod
    def decode(cls, png: str, width: int | None) -> "Picture":
        image = _open(png)
        return cls(image, width or image.width)


def small(picture: Picture, before: list[str], *, sharp: bool) -> str:
    """The picture as a PNG of few colours: one of those from before, if it has the same pixels."""
    image = picture.image
    if not sharp and (scale := PIXELS_PER_PIXEL * picture.width / image.width) < 1:
        size = round(scale * image.width), round(scale * image.height)
        image = image.resize(size, Image.Resampling.HAMMING)
    image = _in_few_colours(image, 256 if sharp else COLOURS)
    pixels = image.convert("RGB")
    for png in before:  # another version of zlib would pack them differently
        if (old := _open(png)).size == pixels.size and old.tobytes() == pixels.tobytes():
            return png
    file = io.BytesIO()
    image.save(file, "PNG", optimize=True)
    return base64.b64encode(file.getvalue()).decode()


def slider_still(png: str, panel_html: str) -> Picture:
    """A panel's starting picture, with its read-out and its sliders drawn beneath it."""
    panel, top = BeautifulSoup(panel_html, "html.parser"), _open(png)
    top = top.resize((_PANEL_WIDTH, round(top.height * _PANEL_WIDTH / top.width)))
    # An animation's read-out says how it ends, which the reader is asked to guess.
    readout = "".join(part.get_text() for part in panel.select(".tc-explorer .tc-readout"))
    lines = [part for line in readout.splitlines() for part in textwrap.wrap(line, 76)]
    sliders = panel.select("input")
    height = top.height + _LINE * (len(lines) + 2 * len(sliders) + 2)
    image = Image.new("RGB", (_PANEL_WIDTH, height), _PALE)
    image.paste(top)
    pen, y, right = ImageDraw.Draw(image), top.height + _LINE // 2, _PANEL_WIDTH - _MARGIN
    for line in lines:
        pen.text((_MARGIN, y), line, _INK, _font("-Bold"))
        y += _LINE
    for slider in sliders:
        texts, position = json.loads(str(slider["data-texts"])), int(str(slider["value"]))
        pen.text((_MARGIN, y), f"{slider['aria-label']}: {texts[position]}", _INK, _font())
        knob = _MARGIN + (right - _MARGIN) * position / (len(texts) - 1), y + 1.3 * _LINE
        pen.line([(_MARGIN, knob[1]), (right, knob[1])], _GREY, 8)
        pen.circle(knob, 13, _BLUE)
        y += 2 * _LINE
    pen.text((_MARGIN, y), "This is a still. Run the notebook to move it.", _INK, _font("-Oblique"))
    return Picture(image, _PANEL_WIDTH // 2)


def _open(png: str) -> Image.Image:
    """The picture on white, and without its metadata."""
    image = Image.open(io.BytesIO(base64.b64decode(png))).convert("RGBA")
    white = Image.new("RGB", image.size, "white")
    white.paste(image, mask=image)
    return white


def _in_few_colours(image: Image.Image, colours: int) -> Image.Image:
    """The commonest colours stay exact, or pale shading would be merged with the paper."""
    rough = image.quantize(colours - EXACT_COLOURS, Image.Quantize.FASTOCTREE)
    pixels, indices = np.asarray(image) @ [1 << 16, 1 << 8, 1], np.array(rough)
    palette = (rough.getpalette() or [])[: 3 * (int(indices.max()) + 1)]
    values, counts = np.unique(pixels, return_counts=True)
    for value in values[np.argsort(-counts, kind="stable")[:EXACT_COLOURS]]:
        indices[pixels == value] = len(palette) // 3
        palette += int(value).to_bytes(3)
    few = Image.fromarray(indices)
    few.putpalette(palette)
    return few


def _font(style: str = "") -> ImageFont.FreeTypeFont:
    path = _FONTS / f"DejaVuSans{style}.ttf"
    return ImageFont.truetype(path, 26, layout_engine=ImageFont.Layout.BASIC)
