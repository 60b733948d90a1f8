"""A chapter in a real JupyterLab, as `make lab` and Binder show it."""

import shutil

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from notebooks import METADATA, ROOT, code_cells, prose, read
from notebooks.markup import EQUATION, FOLD
from tests.book.contents import CHAPTERS, shown

TALL = {"width": 1100, "height": 18_000}  # Jupyter draws only the cells in view
CHAPTER = CHAPTERS[3]


def test_an_unrun_chapter_shows_its_pictures_and_formulas_and_no_answer(lab, page):
    source = read(CHAPTER)
    page.set_viewport_size(TALL)
    lab.open(page, CHAPTER)
    notebook = page.locator(".jp-Notebook")
    pictures = sum(len(shown(CHAPTER, kind)) for kind in ("Figure", "Explorer", "Journeys"))
    expect(notebook.locator(".jp-RenderedImage img")).to_have_count(pictures)
    expect(notebook.locator("details:not([open])")).to_have_count(len(FOLD.findall(prose(source))))
    equations = len(EQUATION.findall(prose(source)))
    expect(notebook.locator("mjx-container:has(mjx-labels)")).to_have_count(equations)
    expect(notebook.locator("mjx-merror")).to_have_count(0)
    expect(notebook.get_by_role("button", name="Run all cells", exact=True)).to_be_visible()
    expect(page.get_by_role("menuitem", name="Nbgrader")).to_have_count(0)

    code = next(cell.source for cell, in_solution in code_cells(source) if in_solution)
    first_line = code.splitlines()[0]
    solution = notebook.locator("details", has_text=first_line).first
    expect(solution.locator("pre").first).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.locator("pre").first).to_be_visible()


def test_a_citation_opens_the_bibliography_at_its_work(lab, page):
    shutil.copy(ROOT / "chapters/bibliography.md", lab.folder)
    lab.open(page, CHAPTER)
    citation = page.locator(".jp-RenderedMarkdown a[href*='/files/bibliography.md']").first
    key = citation.get_attribute("href").rpartition("#")[2]
    citation.click()
    expect(page.locator(f".jp-MarkdownViewer p:has([data-jupyter-id={key}])")).to_be_in_viewport()


def test_the_notice_runs_a_chapter_and_its_sliders_then_move(lab, page):
    page.set_viewport_size(TALL)
    lab.open(page, CHAPTER)
    page.get_by_role("button", name="Run all cells", exact=True).click()
    page.get_by_text("Every cell has run.").wait_for()
    expect(page.locator(".jp-Notebook details[open]")).to_have_count(0)
    explorer = page.locator(".tc-live-explorer").first
    picture = explorer.locator("img")
    expect(picture).to_be_visible()
    start, source, words = picture.screenshot(), picture.get_attribute("src"), explorer.inner_text()
    explorer.get_by_role("slider").first.press("End")
    expect(picture).not_to_have_attribute("src", source)
    assert picture.screenshot() != start
    explorer.get_by_role("button", name="Reset").click()
    expect(explorer).to_have_text(words, use_inner_text=True)


def test_people_move_and_a_table_has_one_row_of_headers(lab, page):
    sources = [
        "from testcorr import Parameters, datasets, figures, flows\n"
        "figures.use_book_style()\n"
        "datasets.horsholm().head(1)",
        "figures.animate_flows(lambda rho: flows.book_model(Parameters(rho=rho)), people=10, "
        "rho=figures.Slider('Symptoms', [0, 1]))",
    ]
    path = lab.folder / "journeys.ipynb"
    nbformat.write(new_notebook(cells=list(map(new_code_cell, sources)), metadata=METADATA), path)
    lab.open(page, path)
    lab.run_all(page)
    expect(page.locator(".dataframe thead th")).to_have_text(["date", "positives", "tests"])
    animation = page.locator(".tc-journeys")
    readout = animation.get_by_role("status")
    expect(readout).to_contain_text("Day 0: 10 on their way")
    animation.get_by_role("button", name="Play").click()
    expect(readout).to_contain_text("In the end: 0 found, 10 missed")
    animation.get_by_role("slider").press("ArrowUp")
    expect(readout).to_contain_text("In the end: 10 found, 0 missed")
