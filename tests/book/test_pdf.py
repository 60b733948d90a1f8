"""The PDF as a reader gets it, held against the notebooks; and a chapter printed by a browser."""

import base64
import gzip
import io
import json
import re
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from pypdf import PdfReader

from editions.pages import read_page, read_pages, slider_boxes, words
from editions.pdf.binding import bind
from notebooks import ROOT, code_cells, read
from tests.book.contents import CHAPTERS, page_of


def squeezed(text):
    """Without spaces, which a PDF only implies, and with straight quotes."""
    return re.sub(r"\s", "", text).translate(str.maketrans("‘’“”", "''\"\""))


def source_of(notebook):
    return "\n".join(cell.source for cell in read(notebook).cells)


@pytest.fixture(scope="module")
def pdf(whole_site):
    return PdfReader(whole_site / "testcorr.pdf")


@pytest.fixture(scope="module")
def texts(pdf):
    """Each page's text, by its number."""
    return {number: page.extract_text() for number, page in enumerate(pdf.pages, start=1)}


@pytest.fixture(scope="module")
def parts(pdf):
    """The pages under each bookmark of the top level."""
    marks = [mark for mark in pdf.outline if not isinstance(mark, list)]
    starts = [pdf.get_destination_page_number(mark) + 1 for mark in marks]
    pages = map(range, starts, [*starts[1:], len(pdf.pages) + 1])
    return dict(zip((mark.title for mark in marks), pages, strict=True))


@pytest.fixture(scope="module")
def text_of(parts, texts):
    def text(start):
        (pages,) = [pages for title, pages in parts.items() if title.startswith(start)]
        return "\n".join(texts[number] for number in pages)

    return text


def test_the_title_page_names_the_book_and_its_licences(pdf, texts):
    assert pdf.metadata.title == "testcorr: cases, tests and infections"
    title = re.match(r"# (.+)", source_of(ROOT / "chapters/index.ipynb"))[1]
    for phrase in (title, "CC BY 4.0", "Open Font License"):
        assert squeezed(phrase) in squeezed(texts[1])


def test_bookmarks_hold_every_chapter_in_order_and_no_library_reference(parts, text_of):
    titles = [re.match(r"# (.+)", source_of(path))[1] for path in CHAPTERS]
    chapters = [f"{number}. {title}" for number, title in enumerate(titles, start=1)]
    assert list(parts)[: len(chapters) + 2] == ["Contents", "Preface", *chapters]
    assert list(parts)[-3:] == ["Bibliography", "Hints", "Solutions"]
    assert not [title for title in parts if "reference" in title.lower()]


def test_every_bookmark_leads_to_its_heading(pdf, texts):
    def flattened(outline):
        for mark in outline:
            yield from flattened(mark) if isinstance(mark, list) else [mark]

    marks = list(flattened(pdf.outline))
    assert len(marks) > 8 * len(CHAPTERS)
    for mark in marks:
        assert squeezed(mark.title) in squeezed(texts[pdf.get_destination_page_number(mark) + 1])


def test_the_contents_give_the_page_that_each_heading_is_printed_on(text_of, texts):
    entries = re.findall(r"(?m)^(.*\D) (\d+)$", text_of("Contents"))
    assert len(entries) > 8 * len(CHAPTERS)
    for heading, number in entries:
        assert squeezed(heading) in squeezed(texts[int(number)]), heading
        assert re.search(rf"(?m)(^|\D){number}$", texts[int(number)])  # the page's own number


def test_every_link_leads_to_a_page_or_to_the_web(pdf):
    links = [link.get_object() for page in pdf.pages for link in page.get("/Annots", [])]
    within = {link["/Dest"] for link in links if "/Dest" in link}
    outside = {link["/A"]["/URI"] for link in links if "/Dest" not in link}
    assert len(within) > 300
    assert within <= set(pdf.named_destinations)
    assert outside and all(address.startswith("http") for address in outside)


def test_every_picture_is_there(whole_site):
    sources = re.findall(r'<img [^>]*src="([^"]+)"', bind(whole_site, read_pages(whole_site)))
    files = [url2pathname(url.path) for url in map(urlsplit, sources) if url.scheme != "data"]
    assert files and [file[:80] for file in files if not Path(file).is_file()] == []


def test_no_font_comes_from_the_machine(pdf):
    fonts = [font for page in pdf.pages for font in page["/Resources"]["/Font"].values()]
    # MathJax's fonts are embedded as drawings, which have no BaseFont.
    names = {font.get_object().get("/BaseFont", "+MathJax").partition("+")[2] for font in fonts}
    assert any(name.startswith("SourceSerif4") for name in names)
    assert all(name.startswith(("Source", "DejaVuSans", "MathJax")) for name in names), names


def test_nothing_is_so_wide_that_chromium_shrank_the_pages(pdf, parts):
    # A page is drawn in three-hundredths of an inch, and a pixel is a ninety-sixth.
    drawing = pdf.pages[parts["Preface"][0]].get_contents().get_data()
    assert b"3.125 0 0 3.125 " in drawing


@pytest.mark.parametrize("notebook", CHAPTERS, ids=page_of)
class TestChapter:
    @pytest.fixture
    def number(self, notebook):
        return int(notebook.name[:2])

    def test_nothing_asks_paper_to_move_or_shows_raw_markup(self, number, text_of):
        unsuited = r"\bsliders?\b|Show the code|Play\b|Reset|\\[(\[]|\\frac|<(Figure|Explorer)"
        assert re.findall(rf".*(?:{unsuited}).*", text_of(f"{number}. ")) == []

    def test_code_is_whole_and_a_solutions_code_is_at_the_back(self, notebook, number, text_of):
        chapter, back = squeezed(text_of(f"{number}. ")), squeezed(text_of("Solutions"))
        for cell, in_solution in code_cells(read(notebook)):
            if not {"hide-input", "remove-input"} & set(cell.metadata.get("tags", [])):
                for line in cell.source.splitlines():
                    assert squeezed(line) in (back if in_solution else chapter)
                assert not in_solution or squeezed(cell.source) not in chapter

    def test_each_question_gives_the_page_of_its_answer(self, notebook, number, text_of, texts):
        chapter = text_of(f"{number}. ")
        questions = re.findall(r"(check|Prediction) (\S+) Answer on page (\d+)", chapter)
        asked = re.findall(r"> \*\*(?:One-minute check|Predict, then)", source_of(notebook))
        assert len(questions) == len(asked)
        for kind, question, page in questions:
            assert f"{kind.capitalize()} {question} Page" in texts[int(page)]
        pointers = r"(Exercise \S+) .*Hint on page (\d+) Solution on page (\d+)"
        exercises = re.findall(pointers, chapter)
        assert len(exercises) == source_of(notebook).count("### Exercise ")
        for exercise, hint, solution in exercises:
            assert exercise in texts[int(hint)] and "Hints" in texts[int(hint)]
            assert exercise in texts[int(solution)] and "Solutions" in texts[int(solution)]

    def test_a_slider_s_start_follows_its_question_and_the_rest_is_with_the_answers(
        self, notebook, number, text_of, whole_site
    ):
        heading = squeezed("Answers to the checks and predictions")
        lesson, _, answers = squeezed(text_of(f"{number}. ")).partition(heading)
        page = read_page(whole_site, page_of(notebook), "")
        panels = page.article.select(".tc-panel:has(input)")
        stills = page.metadata.get("paper", {}).get("stills", [])
        for panel, settings in zip(panels, stills, strict=True):
            assert all(slider_boxes(panel))
            start = squeezed(words(panel.select_one(".tc-readout")))
            if "tc-journeys" in panel["class"]:  # how it ends is the answer
                assert start in answers and start not in lesson
                continue
            assert start in lesson
            for setting in settings:
                assert squeezed(readout_at(panel, setting)) in answers


def readout_at(panel, setting):
    """What Python computed for a setting, which the panel's script must have found and drawn."""
    views = json.loads(gzip.decompress(base64.b64decode(panel["data-views"])))["views"]
    positions = [
        str(json.loads(slider["data-texts"]).index(setting[slider["name"]]))
        if slider["name"] in setting
        else slider["value"]
        for slider in panel.select("input")
    ]
    return views[",".join(positions)]["readout"]


def test_a_chapter_printed_by_the_browser_has_its_exercises_and_no_solutions(visit):
    page = visit(page_of(CHAPTERS[0]))
    page.locator(".solution .toggle-button").first.click()  # even one that the reader has opened
    printed = squeezed(
        "".join(each.extract_text() for each in PdfReader(io.BytesIO(page.pdf())).pages)
    )
    solutions = page.locator(".solution section > p:first-child").all_text_contents()
    titles = re.findall("### Exercise .*?: ([^$\n]+)", source_of(CHAPTERS[0]))
    assert all(squeezed(title) in printed for title in titles)
    assert len(solutions) >= 3
    for solution in solutions:
        assert squeezed(max(re.split(r"\\\(.*?\\\)", solution), key=len))[-30:] not in printed
    assert "Solutionto" not in printed
