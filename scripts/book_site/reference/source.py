"""The library's files as plain pages, so that a link to the source needs no repository.

Sphinx's viewcode would give each file the whole theme, which takes longer than its code does.
"""

import inspect
import pkgutil
import re
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Template
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer
from sphinx.application import Sphinx
from sphinx.pycode import ModuleAnalyzer

from book_site.reference import library

FOLDER = "_source"
LINK = re.compile(rf'href="\.\./\.\./{FOLDER}/([\w/]+\.py)\.html')


def address(domain: str, entry: dict[str, str]) -> str | None:
    """Where an entry is defined, from a module's page. A constant or an attribute has no link."""
    try:
        value = pkgutil.resolve_name(f"{entry['module']}:{entry['fullname']}")
        value = inspect.unwrap(getattr(value, "fget", None) or getattr(value, "func", value))
        analyser = ModuleAnalyzer.for_module(value.__module__)
        analyser.analyze()  # autodoc has done so already
        _, line, _ = analyser.tags[value.__qualname__]
        file = Path(analyser.srcname).relative_to(_root())
    except (AttributeError, KeyError, ValueError):
        return None
    return f"../../{FOLDER}/{file.as_posix()}.html#line-{line}"


def write_linked_files(app: Sphinx, page: str, _: str, context: dict[str, Any], tree: Any) -> None:
    for name in set(LINK.findall(context.get("body", ""))):
        file, target = _root() / name, Path(app.outdir, FOLDER, f"{name}.html")
        if target.exists() and target.stat().st_mtime > file.stat().st_mtime:
            continue
        lines = HtmlFormatter(linespans="line")
        code = highlight(file.read_text("utf-8"), PythonLexer(stripnl=False), lines)
        target.parent.mkdir(parents=True, exist_ok=True)
        top = "../" * (name.count("/") + 1)
        target.write_text(_template().render(name=name, code=code, top=top), "utf-8")


def _root() -> Path:
    return Path(inspect.getfile(library.modules()[0])).parents[1]


@cache
def _template() -> Template:
    return Template(Path(__file__).with_name("source.html").read_text("utf-8"), autoescape=True)
