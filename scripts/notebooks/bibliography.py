"""The bibliography in plain Markdown, so that a citation leads somewhere outside the book too."""

import re
from pathlib import Path

from pybtex.database import parse_file
from pybtex.style.formatting.plain import Style

# The book puts its own list in place of all that follows this line.
MARK = "<!-- `make refresh` writes the rest of this page from references.bib. -->"


def with_entries(page: Path) -> str:
    """The page's own words, and then each work of the references.bib beside it."""
    works = parse_file(page.with_name("references.bib"), "bibtex")
    paragraphs = [page.read_text("utf-8").partition(MARK)[0].rstrip(), MARK]
    for entry in Style().format_bibliography(works):
        # The backend escapes every mark of punctuation, even within an address.
        text = re.sub(r"\\([-.()#+!])", r"\1", entry.text.render_as("markdown"))
        paragraphs.append(f'<a id="{entry.key}"></a>{" ".join(text.split())}')
    return "\n\n".join(paragraphs) + "\n"
