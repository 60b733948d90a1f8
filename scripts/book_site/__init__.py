"""The book's own Sphinx extension, loaded by _config.yml."""

from typing import Any

from sphinx.application import Sphinx

from book_site import assets, citations, extras, pages, repository, sources


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", repository.configure_buttons)
    app.connect("config-inited", assets.use_local_mathjax)
    app.connect("html-page-context", assets.drop_thebe, priority=900)
    app.connect("html-page-context", pages.list_citations)
    app.connect("build-finished", assets.copy_mathjax)
    app.connect("source-read", sources.convert)
    app.connect("doctree-resolved", citations.name_entries)
    app.connect("doctree-resolved", citations.resolve)
    app.connect("doctree-resolved", pages.tie_punctuation_to_formulas)
    app.connect("doctree-resolved", extras.add_launch_links)
    app.connect("doctree-resolved", extras.resolve_links)
    app.connect("html-page-context", extras.add_button, priority=600)
    app.connect("env-updated", pages.rewrite_all)
    return {"parallel_read_safe": True}
