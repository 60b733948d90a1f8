"""Lead each citation, in its author's own words, to the work's entry in the bibliography."""

from docutils import nodes
from pybtex.backends.plaintext import Backend
from sphinx.application import Sphinx
from sphinx.util import logging

SCHEME = "cite:"  # written by sources.py, and also in _config.yml


def name_entries(app: Sphinx, tree: nodes.document, page: str) -> None:
    """Let bibliography.html#key lead where bibliography.md#key does."""
    keys = {work.citation_id: work.key for work in app.env.domaindata["cite"]["citations"]}
    for entry in tree.findall(nodes.citation):
        entry["ids"] += [keys[name] for name in entry["ids"] if name in keys]


def resolve(app: Sphinx, tree: nodes.document, page: str) -> None:
    works = {work.key: work for work in app.env.domaindata["cite"]["citations"]}
    for link in tree.findall(nodes.reference):
        if not link.get("refuri", "").startswith(SCHEME):
            continue
        key = link["refuri"].removeprefix(SCHEME)
        if key not in works:
            logging.getLogger(__name__).warning(f"references.bib has no {key}", location=link)
            continue
        work = works[key]
        address = app.builder.get_relative_uri(page, work.bibliography_key.docname)
        link["refuri"] = f"{address}#{key}"
        link["reftitle"] = work.tooltip_entry.text.render(Backend()).replace("\\url ", "")
        link["internal"] = True
        link["classes"].append("cited")
