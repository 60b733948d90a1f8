"""What a page needs on paper, where nothing moves or unfolds. Its metadata `paper` says what."""

import copy
import json
import re
from html import escape
from typing import Any

from bs4 import Tag

from editions import Stale
from editions.pages import Page, element, one, slider_boxes, words


def adapt(pages: list[Page]) -> None:
    """Reword the pages and turn their sliders into stills. Lists every fault at once."""
    faults = []
    for page in pages:
        own = page.metadata.get("paper", {})
        try:
            show_stills(page.article, own.get("stills", []))
            for screen, paper in own.get("reword", {}).items():
                reword(page.article, screen, paper)
        except Stale as fault:
            faults.append(f"{page.name}.ipynb, in the metadata 'paper': {fault}")
    if faults:
        raise Stale("\n".join(faults))


def reword(article: Tag, screen: str, paper: str) -> None:
    """Replace some words, which must lie between one piece of markup and the next."""
    any_quotes = {"'": "['‘’]", '"': '["“”]', " ": r"\s+"}
    pattern = re.compile("".join(any_quotes.get(letter, re.escape(letter)) for letter in screen))
    texts = [text for text in article.find_all(string=pattern) if not text.find_parent("pre")]
    texts = [text for text in texts if pattern.fullmatch(text)] or texts
    if (count := sum(len(pattern.findall(text)) for text in texts)) != 1:
        raise Stale(f"the page says {screen!r} {count} times. Quote words that it says once.")
    texts[0].replace_with(pattern.sub(lambda _: paper.replace("'", "’"), texts[0]))


def show_stills(article: Tag, stills: list[list[dict[str, Any]]]) -> None:
    """Print each panel with sliders at its start, and add its other settings to its answer."""
    panels = article.select(".tc-panel:has(input)")
    if len(panels) != len(stills):
        raise Stale(
            f"the page has {len(panels)} panels with sliders, and 'stills' has {len(stills)} "
            "lists. Give each panel, in order, a list of the settings to print."
        )
    for panel, settings in zip(panels, stills, strict=True):
        question, answer = slider_boxes(panel)
        start, moved = _still(panel, {}), [_still(panel, setting) for setting in settings]
        if not (question and answer):
            panel.replace_with(start, *moved)
            continue
        if "tc-journeys" in panel.get_attribute_list("class"):  # its still is how it ends
            moved.insert(0, start)
            start = _before_it_plays(start)
        panel.replace_with(start)
        question["class"] = "admonition predict"
        one(question, ".admonition-title").string = "Prediction"
        question.append(answer.extract())  # answers.py takes it from here, as for a check
        answer.extend(moved)


def _before_it_plays(animation: Tag) -> Tag:
    empty = copy.copy(animation)
    empty.attrs = {"class": "tc-panel"}
    for part in empty.select(".tc-people, .tc-readout, .tc-controls, .tc-button, script"):
        part.extract()
    return empty


def _still(panel: Tag, setting: dict[str, Any]) -> Tag:
    """A copy of the panel, whose own script will draw the setting, with a caption for it."""
    still = copy.copy(panel)
    sliders = {str(slider["name"]): slider for slider in still.select("input")}
    for name, text in setting.items():
        if name not in sliders:
            raise Stale(f"no slider is called {name!r}. The panel has {', '.join(sliders)}.")
        if text not in (texts := json.loads(str(sliders[name]["data-texts"]))):
            raise Stale(f"the slider {name} never shows {text!r}. Use one of {texts}.")
        sliders[name]["data-still"] = str(texts.index(text))
    lines = []
    for slider in sliders.values():
        position = int(str(slider.get("data-still", slider["value"])))
        text = json.loads(str(slider["data-texts"]))[position]
        lines.append(f"<p>{escape(words(str(slider['aria-label'])))}: <b>{escape(text)}</b></p>")
    one(still, ".tc-readout").insert_before(element(f'<div class="setting">{"".join(lines)}</div>'))
    return still
