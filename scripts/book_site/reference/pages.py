"""A page for each module, written to chapters/reference/ and hung under the reference's index."""

import inspect
import json
import re
from pathlib import Path
from types import ModuleType
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx_external_toc.api import Document, FileItem, TocTree

from book_site.reference import library, names, signatures
from book_site.reference.library import INDEX, Entry, page_of, short_name

PLACE_OF_LIST = "<!-- The build lists the modules here. -->"


def write_pages(app: Sphinx, config: Config) -> None:
    contents = config.external_site_map
    if INDEX not in contents:
        return
    root, code = Path(app.srcdir), _code_of_chapters(Path(app.srcdir))
    texts = {root / f"{page_of(module)}.md": _page(module, code) for module in library.modules()}
    (root / INDEX).mkdir(exist_ok=True)
    for stale in set((root / INDEX).glob("*.md")) - set(texts):
        stale.unlink()
    for file, text in texts.items():
        if not file.exists() or file.read_text("utf-8") != text:  # or Sphinx would read it again
            file.write_text(text, "utf-8")
    for module in library.modules():
        contents[page_of(module)] = Document(page_of(module), title=short_name(module))
    children = [FileItem(page_of(module)) for module in library.modules()]
    contents[INDEX].subtrees = [TocTree([*children], titlesonly=True)]


def list_modules(app: Sphinx, page: str, source: list[str]) -> None:
    if page == INDEX:
        rows = [
            f"| {names.place_for_anchors(module)}[{short_name(module)}](/{page_of(module)}.md) "
            f"| {_summary(module)} |"
            for module in library.modules()
        ]
        table = "\n".join(["| Module | What it is for |", "|---|---|", *rows])
        source[0] = source[0].replace(PLACE_OF_LIST, table)


def drop_file_buttons(app: Sphinx, page: str, _: str, context: dict[str, Any], tree: Any) -> None:
    """These pages have no file in the repository to show or to download."""
    if page.startswith(f"{INDEX}/"):
        context["header_buttons"] = []


def _page(module: ModuleType, code: dict[Path, str]) -> str:
    own = sorted((entry for entry in library.entries() if entry.home is module), key=_order)
    parts = [
        f"% Written by scripts/book_site/reference. Edit the docstrings.\n\n# {module.__name__}",
        _rst(f".. automodule:: {module.__name__}"),
        _used_in(module, own, code),
        _offered_from_elsewhere(module),
        *(_rst(_directive(entry)) for entry in own),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _order(entry: Entry) -> tuple[int, int, str]:
    ancestors = len(entry.value.__mro__) if entry.kind == "exception" else 0
    return library.KINDS.index(entry.kind), ancestors, entry.names[0].rpartition(".")[2]


def _directive(entry: Entry) -> str:
    module, _, name = entry.names[0].rpartition(".")
    if entry.kind == "data":
        value = signatures.typed(entry.value, by_name=False)
        shown = [f":value: {value}"] if value != signatures.UNTYPEABLE else []
        lines = [f":module: {module}", *shown, "", *library.comment_on(entry)]
        return "\n   ".join([f".. py:data:: {name}", *lines])
    options = {"class": [":members:"], "exception": [":members:"]}.get(entry.kind, [])
    if entry.kind == "exception" and not entry.value.__base__.__name__.startswith("_"):
        options.append(":show-inheritance:")
    return "\n   ".join([f".. auto{entry.kind}:: {entry.names[0]}", *options])


def _used_in(module: ModuleType, own: list[Entry], code: dict[Path, str]) -> str:
    typed = [name.removeprefix(f"{library.PACKAGE}.") for entry in own for name in entry.names]
    use = re.compile(rf"\b({'|'.join(map(re.escape, typed))})\b|from {module.__name__} import\b")
    links = [
        f"[{int(path.name[:2])}](../{path.name})" for path in code if own and use.search(code[path])
    ]
    if not links or module.__name__ == library.PACKAGE:
        return ""
    return f"Used in chapter{'s' * (len(links) > 1)} {_listed(links)}."


def _offered_from_elsewhere(module: ModuleType) -> str:
    links = [
        f"{{py:obj}}`~{name}`"
        for entry in library.entries()
        for name in entry.names
        if entry.home is not module and name.rpartition(".")[0] == module.__name__
    ]
    return f"You can also import {_listed(links)} from here." if links else ""


def _code_of_chapters(root: Path) -> dict[Path, str]:
    code = {}
    for path in sorted(root.glob("chapters/[0-9][0-9]*.ipynb")):
        cells = json.loads(path.read_text("utf-8"))["cells"]
        code[path] = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "code")
    return code


def _summary(module: ModuleType) -> str:
    """The docstring's first paragraph, with its roles as Markdown writes them."""
    words = " ".join((inspect.getdoc(module) or "").partition("\n\n")[0].split())
    return re.sub(r":(\w+):`", r"{\1}`", words).replace("|", r"\|")


def _listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _rst(text: str) -> str:
    return f"```{{eval-rst}}\n{text}\n```"
