"""A class sees the slides and not the chapter, so a deck must define what it uses."""

import re
import unicodedata
from collections.abc import Iterator
from html import escape

from bs4 import Tag

from editions.pages import words
from editions.slides.lecture import Slide

_GREEK = {
    unicodedata.name(chr(code)).split()[-1].lower().replace("lamda", "lambda"): chr(code)
    for code in range(ord("α"), ord("ω") + 1)
}
_FORMULA = re.compile(r"\$(.+?)\$|\\\[(.+?)\\\]")
_NO_SYMBOLS = re.compile(
    r"\\(?:text\w*|mathrm|mathsf|operatorname|begin|end)\{[^}]*\}|_\{[^{}]*\}|_\w"
)
# Time, indices and the constants of mathematics.
_COMMON = set("deijtπ")


def undefined(slides: list[Slide], article: Tag) -> Iterator[str]:
    """Each symbol, and each term that the chapter sets in bold, that a slide uses too early."""
    terms = {term for term in _bold(article) if len(term) > 3 and term[-1].isalpha()}
    known = set(_COMMON)
    for slide in slides[1:]:
        parts = [piece.question or piece.body for piece in slide.pieces if piece.kind != "code"]
        parts += [
            piece.answer for piece in slide.pieces if piece.answer and piece.kind != "exercise"
        ]
        parts += [label for piece in slide.pieces for label in piece.body.select(".tc-name")]
        text = " ".join([slide.title, *map(words, parts), *slide.definitions])
        for name in (definition.partition(": ")[0] for definition in slide.definitions):
            known |= symbols(name) | _terms_in(name, terms)
        known |= {term for part in parts for term in _bold(part)}
        if new := (symbols(text) | _terms_in(text, terms)) - known:
            yield f"{slide.title!r} uses {', '.join(sorted(new))}"
            known |= new


def symbols(text: str) -> set[str]:
    """The Greek letters anywhere in the text, and the Latin ones in its formulas."""
    tex = " ".join(inline or display for inline, display in _FORMULA.findall(text))
    tex = re.sub(r"\\([A-Za-z]+)", _letter, _NO_SYMBOLS.sub(" ", tex))
    return set(re.findall("[A-Za-z]", tex)) | set(re.findall("[α-ω]", text + tex))


def as_html(definition: str) -> str:
    """A definition for the foot of a slide. A bare name says that the slide itself defines it."""
    name, _, meaning = escape(definition, quote=False).replace("'", "’").partition(": ")
    html = f"<span><b>{name}</b> {meaning}</span>" if meaning else ""
    return re.sub(r"\$(.+?)\$", r'<span class="math">\\(\1\\)</span>', html)


def _letter(command: re.Match[str]) -> str:
    return _GREEK.get(command[1].removeprefix("var"), " ")


def _bold(part: Tag) -> set[str]:
    return {words(strong).lower() for strong in part.select("strong")}


def _terms_in(text: str, terms: set[str]) -> set[str]:
    return {term for term in terms if re.search(rf"\b{re.escape(term)}s?\b", text.lower())}
