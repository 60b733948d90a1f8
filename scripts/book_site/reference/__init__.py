"""The library's reference: a Sphinx extension that follows each module's ``__all__``.

library      which modules and names are public, and on which page each belongs
pages        a page for each module, and the list of them in chapters/reference.md
names        links by any public name, and the anchors of the reference's own address
signatures   defaults as a person would type them
source       the library's files as pages, for the links to the source
"""

from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from book_site.reference import names, pages, signatures, source

SETTINGS = {
    "autodoc_member_order": "bysource",
    "autodoc_typehints": "none",
    "napoleon_attr_annotations": False,
    "napoleon_use_ivar": True,
    "napoleon_use_rtype": False,
    "toc_object_entries_show_parents": "hide",
    "linkcode_resolve": source.address,
}


def setup(app: Sphinx) -> dict[str, Any]:
    for extension in ("autodoc", "napoleon", "linkcode"):
        app.setup_extension(f"sphinx.ext.{extension}")
    app.connect("config-inited", _configure)
    app.connect("config-inited", pages.write_pages, priority=950)  # once _toc.yml has been read
    app.connect("source-read", pages.list_modules)
    app.connect("html-page-context", pages.drop_file_buttons, priority=950)
    app.connect("autodoc-process-signature", signatures.rewrite)
    app.connect("env-updated", names.add_aliases)
    app.connect("missing-reference", names.find_by_ending)
    app.connect("html-page-context", names.add_anchors)
    app.connect("html-page-context", source.write_linked_files)
    return {"parallel_read_safe": True}


def _configure(app: Sphinx, config: Config) -> None:
    for name, value in SETTINGS.items():
        config[name] = value
