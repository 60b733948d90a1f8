"""The built pages, without the theme around them, and the tools to take them apart."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml
from bs4 import BeautifulSoup, Tag
from jinja2 import Environment, FileSystemLoader, StrictUndefined

ROOT = Path(__file__).resolve().parents[2]
CONFIG = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
# What only works on the web page. Folded code mostly draws the figure that follows it.
_WEB_ONLY = ".headerlink, .toctree-wrapper, details.hide, noscript, style[scoped]"
_AS_TYPED = str.maketrans("‘’“”", "''\"\"")


@dataclass
class Page:
    """One page of the book. Only chapters have a number, and only notebooks have metadata."""

    name: str
    part: str
    number: str
    title: str
    article: Tag
    metadata: dict[str, Any] = field(default_factory=dict)


def read_pages(site: Path) -> list[Page]:
    """Every page, in the order of the contents."""
    contents = yaml.safe_load((ROOT / "_toc.yml").read_text("utf-8"))
    pages = [read_page(site, contents["root"], "")]
    for part in contents["parts"]:
        pages += [read_page(site, entry["file"], part["caption"]) for entry in part["chapters"]]
    return pages


def words(part: Tag | str) -> str:
    """The text as its author typed it: on one line, with straight quotes and $ around formulas."""
    text = part if isinstance(part, str) else part.get_text()
    return " ".join(re.sub(r"\\[()]", "$", text).translate(_AS_TYPED).split())


def one(parent: Tag, selector: str) -> Tag:
    """The first match of a selector that the book's markup guarantees."""
    found = parent.select_one(selector)
    if found is None:
        raise LookupError(f"There is no {selector!r} in: {words(parent)[:80]}")
    return found


def element(html: str) -> Tag:
    return one(BeautifulSoup(html, "html.parser"), "*")


def slider_boxes(panel: Tag) -> tuple[Tag | None, Tag | None]:
    """The question before a panel with sliders and the answer after it, where it has them."""
    cell = panel.find_parent(class_="cell") or panel

    def box(neighbours: list[Any], title: str) -> Tag | None:
        nearest = next((each for each in neighbours if "cell" not in each.get("class", [])), None)
        return nearest if nearest and words(nearest).startswith(title) else None

    return (
        box(cell.find_previous_siblings(), "Predict, then"),
        box(cell.find_next_siblings(), "What the slider"),
    )


def render(template: Path, **values: Any) -> str:
    """Fill in a template. Text is escaped, and a piece of a page needs the filter `safe`."""
    loader = FileSystemLoader(template.parent)
    templates = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    return templates.get_template(template.name).render(book=CONFIG, **values)


def read_page(site: Path, file: str, part: str) -> Page:
    html = (site / f"{file}.html").read_text("utf-8")
    article = element(html[html.index('<article class="bd-article"') : html.rindex("</article>")])
    for unwanted in article.select(_WEB_ONLY):
        unwanted.extract()
    for link in article.select("a.image-reference"):
        link.unwrap()
    for cell in article.select("div.cell:not(:has(*))"):
        cell.extract()
    number, title = re.findall(r"(?:(\d+)\. )?(.+)", one(article, "h1").get_text())[0]
    notebook = ROOT / f"{file}.ipynb"
    metadata = json.loads(notebook.read_text("utf-8"))["metadata"] if notebook.exists() else {}
    return Page(Path(file).name, part, number, title, article, metadata)
