"""Joining the pages into one document, with a title page, contents and solutions."""

from importlib.metadata import version
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from editions.pages import Page, element, one, render
from editions.pdf import answers, fonts, paper

HERE = Path(__file__).parent
LEFT_OUT = "reference"


def bind(site: Path, pages: list[Page]) -> str:
    """The pages, of which the first is the front page, as one page of HTML, ready to print."""
    pages = [page for page in pages if page.name != LEFT_OUT]
    subtitle, pages[0].title = pages[0].title, "Preface"
    paper.adapt(pages)
    for page in pages:
        _make_ids_unique(page)
    targets = {str(tag["id"]) for page in pages for tag in page.article.select("[id]")}
    for page in pages:
        _link_within(page, targets, numbered={page.name for page in pages if page.number})
        for image in page.article.select("img:not([src^='data:'])"):
            image["src"] = (site / "chapters" / str(image["src"])).resolve().as_uri()
        one(page.article, "h1").string = f"{page.number}. {page.title}".lstrip(". ")
        answers.gather_answers(page)
    help_ = {
        f"{kind.capitalize()}s": [(page, answers.take_help(page, kind)) for page in pages]
        for kind in ("hint", "solution")
    }
    return render(
        HERE / "book.html",
        pages=pages,
        help=help_,
        subtitle=subtitle,
        version=version("testcorr"),
        faces=fonts.faces(),
        symbols=fonts.SYMBOLS.as_uri(),
        here=HERE.as_uri(),
        site=site.as_uri(),
    )


def _make_ids_unique(page: Page) -> None:
    for part in page.article.select("[id]:not(svg *)"):  # a picture's ids are unique already
        part["id"] = f"{page.name}--{part['id']}"
    page.article.insert(0, element(f'<span id="{page.name}--"></span>'))


def _link_within(page: Page, targets: set[str], numbered: set[str]) -> None:
    """Point links at places in the one document. What it does not hold becomes plain text."""
    for link in page.article.select("a[href]"):
        address = urlsplit(str(link["href"]))
        if address.scheme not in ("", "data"):
            continue
        name = PurePosixPath(address.path).stem or page.name
        target = f"{name}--{address.fragment}"
        if name == LEFT_OUT:
            link.insert_after(" (in the web edition)")
        if target not in targets:
            link.unwrap()
            continue
        link["href"] = f"#{target}"
        # A chapter, an equation or an author is easy to find by hand. Other places need a page.
        named = name in numbered and not address.fragment or any(map(str.isdigit, link.get_text()))
        named |= "cited" in link.get_attribute_list("class")
        if not named and not link.find_parent(class_=["bibtex-citation", "admonition-title"]):
            link.append(element('<span> (page&nbsp;<span class="page-number"></span>)</span>'))
