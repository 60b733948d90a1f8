"""What explorers and animations share on a web page: inline SVG and packed data."""

import base64
import gzip
import hashlib
import io
import json
import re
from importlib.resources import files
from typing import Any
from xml.etree import ElementTree as ET

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

STEPS_PER_POINT = 20  # coordinates are stored as whole twentieths of a typographic point
FAR_OUTSIDE = 1e6  # in points; browsers drop a path with a huge coordinate


def asset(name: str) -> str:
    """A script or style sheet of this package."""
    return (files("testcorr.figures") / name).read_text("utf-8")


def packed(data: object) -> str:
    """Gzipped JSON, fit to stand in an attribute."""
    text = json.dumps(data, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


def on_page(ax: Axes, data: ArrayLike) -> NDArray[np.float64]:
    """From data coordinates to the SVG's: points, measured from the top left."""
    with np.errstate(invalid="ignore"):
        points = ax.transData.transform(data) * 72 / ax.figure.dpi
    points[:, 1] = ax.figure.bbox.height * 72 / ax.figure.dpi - points[:, 1]
    points[~np.isfinite(points).all(axis=1)] = np.nan
    return np.rint(points.clip(-FAR_OUTSIDE, FAR_OUTSIDE) * STEPS_PER_POINT) / STEPS_PER_POINT


def svg(figure: Figure) -> ET.Element:
    """The figure as SVG that can stand inside a page."""
    file = io.StringIO()
    settings: dict[Any, Any] = {"svg.fonttype": "path", "svg.hashsalt": "", "savefig.bbox": None}
    with matplotlib.rc_context(settings):
        figure.savefig(file, format="svg", facecolor="white")
    root = ET.fromstring(file.getvalue())
    for element in root.iter():  # HTML has no use for XML's namespaces
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {key.rpartition("}")[2]: value for key, value in element.items()}
        element.text = element.tail = None
    # Matplotlib's style sheet would apply to the whole page; panel.css has its two rules.
    for unwanted in [*root.findall("metadata"), *root.findall("defs[style]")]:
        root.remove(unwanted)
    return root


def as_image(root: ET.Element, alt: str) -> str:
    """Serialise with a description, and with ids that no other picture on the page shares."""
    root.attrib = {"viewBox": root.attrib["viewBox"], "role": "img", "aria-label": alt}
    prefix = "tc" + hashlib.sha256(ET.tostring(root)).hexdigest()[:6]
    for element in root.iter():
        for key, value in list(element.items()):
            if key == "id":
                element.set(key, f"{prefix}-{value}")
            elif key != "aria-label":
                element.set(key, re.sub(r"(^|url\()#", rf"\1#{prefix}-", value))
    return ET.tostring(root, encoding="unicode")
