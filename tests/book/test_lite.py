"""lab/ in Chromium: served from a sub-path, with every other host out of reach."""

import json
import os
import re
import time
import zipfile

import nbformat
import pytest
from playwright.sync_api import expect

from notebooks import ROOT, code_cells, printed, prose, read
from tests.book.contents import CHAPTERS, first_with, page_of, parse, shown
from tests.book.visitor import new_visitor

SOURCES = sorted(ROOT.glob("assignments/source/*.ipynb"))
TALL = {"width": 1100, "height": 18_000}  # Jupyter draws only the cells in view
# What one notebook defined, or chose to silence, must not reach the next.
AFRESH = """%reset -f
import sys, warnings, testcorr
if hasattr(sys, "warnings_before"):
    sys.warnings_before.__exit__()
sys.warnings_before = warnings.catch_warnings()
sys.warnings_before.__enter__()
del sys, warnings, testcorr"""
EXECUTE = """async (code) => {
  const { sessionContext } = jupyterapp.shell.currentWidget;
  await sessionContext.ready;
  const request = sessionContext.session.kernel.requestExecute({ code, stop_on_error: false });
  const outputs = [];
  request.onIOPub = ({ header, content }) => {
    const { name, text, evalue, data } = content, last = outputs.at(-1);
    if (header.msg_type === "stream" && last?.name === name) last.text += text;
    else if (["stream", "error", "display_data", "execute_result"].includes(header.msg_type))
      outputs.push({ name, text, evalue, data: { "text/plain": data?.["text/plain"] ?? "" } });
  };
  await request.done;
  return outputs;
}"""
UNTIL_DELETED = """async (path) => {
  for (let tries = 0; tries < 600; tries++) {
    const file = await jupyterapp.serviceManager.contents.get(path, { content: true });
    if (!JSON.stringify(file.content).includes("My own work")) return;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  throw new Error("the saved work is still there");
}"""


def open_notebook(page, path):
    page.goto(f"lab/notebooks/index.html?path={path}")
    page.locator(".tc-notice").wait_for()


def warnings_last(cell):
    """What a cell prints. Kernels differ in which of the two streams they send first."""
    outputs = sorted(cell.outputs, key=lambda output: output.get("name") == "stderr")
    return printed(nbformat.NotebookNode(outputs=outputs))


class TestOneKernel:
    """Starting Python takes longer than most chapters do, so these share one."""

    @pytest.fixture(scope="class")
    @classmethod
    def run(cls, browser, lab_folder):
        with new_visitor(browser, lab_folder.parent) as page:
            open_notebook(page, f"assignments/student/{SOURCES[0].name}")

            def run_notebook(path):
                assert page.evaluate(EXECUTE, AFRESH) == []
                for cell, _ in code_cells(read(path)):
                    yield cell, nbformat.from_dict({"outputs": page.evaluate(EXECUTE, cell.source)})

            yield run_notebook

    @pytest.mark.parametrize("chapter", CHAPTERS, ids=page_of)
    def test_a_chapter_prints_what_it_prints_natively(self, run, lab_folder, chapter):
        cells = list(run(lab_folder / "files/chapters" / chapter.name))
        native = [warnings_last(cell) for cell, _ in code_cells(read(chapter))]  # as nbval checks
        assert [warnings_last(result) for _, result in cells] == native

    @pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
    def test_an_assignment_s_solutions_pass_all_its_checks(self, run, source):
        results = [result for _, result in run(source)]
        errors = [output.evalue for result in results for output in result.outputs]
        assert list(filter(None, errors)) == []
        assert any(printed(result) for result in results)


def test_a_chapter_s_button_opens_it_ready_to_run_and_a_slider_moves(tab):
    chapter = first_with("Explorer")
    tab.set_viewport_size(TALL)
    tab.goto(f"{page_of(chapter)}.html")
    tab.goto(tab.get_by_role("link", name="Run in your browser").evaluate("link => link.href"))
    notebook = tab.locator(".jp-Notebook")
    pictures = sum(len(shown(chapter, kind)) for kind in ("Figure", "Explorer", "Journeys"))
    expect(notebook.locator(".jp-RenderedImage img")).to_have_count(pictures)
    for unwanted in ("<Figure", "<Explorer"):
        expect(notebook).not_to_contain_text(unwanted, use_inner_text=True)
    tab.get_by_role("button", name="Run all cells", exact=True).click()
    tab.get_by_text("Every cell has run.").wait_for()
    expect(notebook.locator("details", has_text="Solution").first).to_be_visible()
    expect(notebook.locator("details[open]")).to_have_count(0)

    explorer = tab.locator(".tc-live-explorer").first
    readout = shown(chapter, "Explorer")[0].rpartition(": ")[2].removesuffix(">")
    expect(explorer).to_contain_text(readout.splitlines()[-1])
    picture, ends = explorer.locator("img"), []
    for key in ("Home", "ArrowRight", "End"):
        source = picture.get_attribute("src")
        explorer.get_by_role("slider").first.press(key)
        if key == "Home":  # where it may be already
            tab.evaluate(EXECUTE, "")
        else:
            expect(picture).not_to_have_attribute("src", source)
        ends.append(picture.screenshot())
    assert ends[0] != ends[-1]


def test_saved_work_outlasts_a_new_release_until_it_is_deleted(tab, lab_folder):
    path = f"assignments/student/{SOURCES[1].name}"
    released = lab_folder / "files" / path
    os.utime(released, (0, time.time() - 30 * 86_400))  # a browser keeps an old file for longer
    tab.goto("chapters/assignments.html")
    run = tab.locator(f"a[href$='{path}']", has_text="Run in your browser").first
    expect(run).to_have_css("display", "block")  # or it reads as part of the download's name
    run.click()
    expect(tab.locator(".tc-notice")).to_contain_text("kept in this browser only")
    tab.evaluate(EXECUTE, "")
    tab.evaluate("""async () => {
      const { context, model } = jupyterapp.shell.currentWidget;
      model.cells.get(0).sharedModel.setSource("# My own work");
      await context.save();
    }""")
    before = released.read_bytes()
    try:
        newer = read(released)
        newer.cells[0].source = "# A new release"
        nbformat.write(newer, released)
        # In place of waiting for the browser's cached copy of the earlier release to expire.
        tab.context.new_cdp_session(tab).send("Network.clearBrowserCache")
        open_notebook(tab, path)
        expect(tab.get_by_role("heading", name="My own work")).to_be_visible()
        tab.goto("lab/tree/index.html")
        for folder in ("assignments", "student"):
            tab.locator(".jp-DirListing-item", has_text=folder).dblclick()
        tab.get_by_text(released.name).click(button="right")
        tab.get_by_role("menuitem", name="Delete").click()
        tab.get_by_role("dialog").get_by_role("button", name="Delete").click()
        expect(tab.get_by_role("dialog")).to_have_count(0)
        tab.evaluate(UNTIL_DELETED, path)  # the dialog closes before the work is gone
        open_notebook(tab, path)
        expect(tab.get_by_role("heading", name="A new release")).to_be_visible()
    finally:
        released.write_bytes(before)


def test_a_link_to_a_page_that_is_not_in_the_lab_opens_the_book(tab, lab_folder):
    # In plain words, and in the running text, where no fold hides it.
    links = (
        (chapter, found)
        for chapter in CHAPTERS
        for found in re.finditer(
            r"\[([\w ]+)\]\(([a-z_]+)\.(?:md|ipynb)\)",
            re.sub(r"(?s)<details.*?</details>", "", prose(read(chapter))),
        )
    )
    chapter, link = next(links)
    tab.set_viewport_size(TALL)
    open_notebook(tab, f"chapters/{chapter.name}")
    tab.evaluate(EXECUTE, "")
    with tab.expect_popup() as opened:
        tab.locator(".jp-Notebook").get_by_role("link", name=link[1], exact=True).first.click()
    title = parse(lab_folder.parent / f"chapters/{link[2]}.html").article.h1.get_text()
    expect(opened.value.locator("article h1")).to_have_text(title)


def test_the_lab_holds_every_chapter_and_assignment_and_no_solution(lab_folder):
    students = [ROOT / "assignments/student" / source.name for source in SOURCES]
    published = {path.name: path.read_bytes() for path in lab_folder.glob("files/**/*.ipynb")}
    assert published == {path.name: path.read_bytes() for path in [*CHAPTERS, *students]}

    with zipfile.ZipFile(next(lab_folder.glob("static/pyodide/testcorr-*.whl"))) as wheel:
        texts = [wheel.read(name) for name in wheel.namelist()]
    texts += [path.read_bytes() for path in lab_folder.rglob("*") if path.is_file()]
    for mark in (b"BEGIN SOLUTION", b"BEGIN HIDDEN TESTS"):
        assert all(mark in source.read_bytes() for source in SOURCES)
        assert not any(mark in text for text in texts)


def test_the_lab_names_no_path_of_the_building_machine_and_no_other_extension(lab_folder):
    settings = (lab_folder / "jupyter-lite.json").read_text("utf-8")
    assert str(lab_folder.parents[2]) not in settings
    assert "nbgrader" not in json.dumps([settings, *map(str, lab_folder.glob("extensions/*/*"))])


@pytest.mark.parametrize("chapter", CHAPTERS, ids=page_of)
def test_every_chapter_has_its_button(lab_folder, chapter):
    page = (lab_folder.parent / f"{page_of(chapter)}.html").read_text("utf-8")
    assert f'href="../lab/notebooks/index.html?path=chapters/{chapter.name}"' in page
