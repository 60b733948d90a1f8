"""Links by any public name, and anchors that keep reference.html#NAME leading to its entry."""

from collections.abc import Iterator
from html import escape
from types import ModuleType
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.nodes import make_refnode

from book_site.reference import library
from book_site.reference.library import INDEX, page_of, short_name

# The sections of the reference when it was one page, which others may have linked to.
OLD_SECTIONS = {
    "anchoring": ["anchoring-carrying-a-survey-forward"],
    "cdr": ["cdr-a-bound-on-case-detection"],
    "countries": ["countries-comparing-with-surveys"],
    "counts": ["counts-checking-and-reshaping-tables"],
    "coursework": ["coursework-checks-for-assignments"],
    "datasets": ["datasets-the-book-s-tables"],
    "deaths": ["deaths-infections-from-deaths"],
    "figures": ["figures-plots-diagrams-and-sliders"],
    "final_size": ["final-size-the-fraction-identified"],
    "flows": ["flows-any-model-as-a-list-of-flows"],
    "form": ["form-the-same-with-no-code"],
    "reading": ["reading-files-in-and-out"],
    "serology": ["serology-from-a-survey-s-count-to-a-share-infected"],
    "simulated": ["simulated-places-with-a-known-truth", "simulated-towns-with-a-known-truth"],
    "sir": ["sir-the-epidemic-model"],
    "ssi": ["ssi-the-power-law"],
    "testcorr": ["parameters-and-warnings"],
    "uncertainty": ["uncertainty-bands-and-profiles"],
    "waves": ["waves-correcting-and-fitting-a-wave"],
}
OLD_NAMES = {"testcorr.form.UploadForm": ["testcorr.figures.upload.UploadForm"]}


def add_aliases(app: Sphinx, environment: BuildEnvironment) -> None:
    """Let testcorr.reading.read_counts find the entry that is shown as testcorr.read_counts."""
    if INDEX not in environment.found_docs:
        return
    objects = _objects(environment)
    for shown, *others in (entry.names for entry in library.entries()):
        for name in [name for name in objects if f"{name}.".startswith(f"{shown}.")]:
            for other in [*others, *OLD_NAMES.get(shown, [])]:
                objects[other + name.removeprefix(shown)] = objects[name]._replace(aliased=True)


def find_by_ending(
    app: Sphinx, environment: BuildEnvironment, link: pending_xref, words: nodes.Element
) -> nodes.Element | None:
    """A docstring may say :class:`Parameters` in any module, if only one thing is called so."""
    if link.get("refdomain") != "py":
        return None
    ending, objects = f".{link['reftarget']}", _objects(environment)
    whole = library.PACKAGE + ending
    fitting = [whole] if whole in objects else [name for name in objects if name.endswith(ending)]
    found = {(objects[name].docname, objects[name].node_id) for name in fitting}
    if len(found) != 1:
        return None
    page, anchor = found.pop()
    return make_refnode(app.builder, link["refdoc"], page, anchor, words)


def place_for_anchors(module: ModuleType) -> str:
    return f'<span data-anchors-of="{short_name(module)}"></span>'


def add_anchors(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Each lies beside the link to its module, and forward.js takes the reader the whole way."""
    if page != INDEX:
        return
    for module in library.modules():
        address = app.builder.get_relative_uri(INDEX, page_of(module))
        spans = [
            f'<span id="{escape(anchor)}" data-forward="{escape(address + fragment)}"></span>'
            for anchor, fragment in _anchors(app.env, module)
        ]
        context["body"] = context["body"].replace(place_for_anchors(module), "".join(spans))
    app.add_js_file("forward.js")


def _anchors(environment: BuildEnvironment, module: ModuleType) -> Iterator[tuple[str, str]]:
    for section in [f"module-{module.__name__}", *OLD_SECTIONS.get(short_name(module), [])]:
        yield section, ""
    for name, entry in _objects(environment).items():
        if entry.docname == page_of(module):
            yield name, "" if entry.objtype == "module" else f"#{entry.node_id}"


def _objects(environment: BuildEnvironment) -> dict[str, Any]:
    return environment.domaindata["py"]["objects"]
