"""The plain form of a chapter: what a refresh writes into it, and what the book makes of it."""

import base64
import io
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image, ImageDraw

from book_site.sources import Converter, for_the_book, whole_page
from notebooks import code_cells, links, printed, prose
from notebooks.storing import WIDGET, with_results
from notebooks.tidying import tidy
from testcorr import Parameters, flows
from testcorr.figures import Slider, View, animate_flows, explore

PATH = Path("07_towns.ipynb")
TEXT = r"""$$ x = 1 $$

<a id="law"></a>

$$
C = T^b
\tag{0}
$$

$$ y = 2 \tag{9.9} $$

By [(0)](#law), see [Exercise 0](#ex-two) and [the law](#law).

### Exercise: First

One?

<details><summary>Hint</summary>Think.</details>

<details>
<summary>Solution</summary>
Before.

```python
print(1 + 1)
```

After.
</details>

<a id="ex-two"></a>

### Exercise 0: Second

Two?

<details><summary>Solution</summary>Words alone.</details>"""


def notebook_of(*cells):
    return new_notebook(cells=[new_markdown_cell(c) if isinstance(c, str) else c for c in cells])


def result(text="", **data):
    output = new_output("display_data", data) if data else new_output("stream", text=text)
    return new_code_cell("print(1 + 1)", outputs=[output])


def png(image, **options):
    file = io.BytesIO()
    image.save(file, "PNG", **options)
    return base64.b64encode(file.getvalue()).decode()


def opened(text):
    return Image.open(io.BytesIO(base64.b64decode(text)))


def stored(data, notebook=None):
    notebook = notebook or notebook_of(new_code_cell("draw()"))
    return with_results(notebook, [result(**{"text/plain": "<It>", **data})])


def myst(text, path=PATH):
    return Converter(path, text).myst(text)


@pytest.fixture
def chapter():
    return tidy(notebook_of(TEXT), PATH)


def test_equations_exercises_and_the_links_to_them_are_numbered(chapter):
    text = prose(chapter)
    assert "$$ x = 1 $$" in text
    assert "C = T^b\n\\tag{7.1}" in text and "y = 2 \\tag{7.2}" in text
    assert "### Exercise 7.1: First" in text and "### Exercise 7.2: Second" in text
    assert "By [(7.1)](#law), see [Exercise 7.2](#ex-two) and [the law](#law)." in text


def test_a_link_takes_its_number_from_another_chapter(chapter, tmp_path):
    nbformat.write(chapter, tmp_path / PATH)
    other = tidy(notebook_of("[Equation (0)](07_towns.ipynb#law)"), tmp_path / "08_next.ipynb")
    assert prose(other) == "[Equation (7.1)](07_towns.ipynb#law)"


def test_an_empty_cell_stands_before_each_solution_and_tidying_twice_changes_nothing(chapter):
    assert [bool(cell.source) for cell in chapter.cells] == [True, False, True, False, True]
    assert all("<summary>Solution" in cell.source.splitlines()[1] for cell in chapter.cells[2::2])
    assert len({cell.id for cell in chapter.cells}) == 5
    assert tidy(chapter, PATH) == chapter


def test_work_in_an_empty_cell_is_kept(chapter):
    chapter.cells[1].source = "mine = 1"
    cells = tidy(chapter, PATH).cells
    assert [cell.source for cell in cells[1:3]] == ["mine = 1", ""]
    assert len({cell.id for cell in cells}) == 6


def test_what_a_solution_prints_is_stored_in_its_fold_and_replaced_when_it_changes(chapter):
    for text in ("2\n", "3\n\\1 again\n"):
        chapter = with_results(chapter, [result(text)])
        ((cell, in_solution),) = code_cells(chapter)
        assert (cell.source, printed(cell), in_solution) == ("print(1 + 1)", text[:-1], True)
    assert "\\1 again\n```\n\nAfter.\n\n</details>" in prose(chapter)


def test_a_solution_that_draws_is_refused(chapter):
    with pytest.raises(SystemExit, match=r"this draws:\nprint\(1 \+ 1\)"):
        with_results(chapter, [result(**{"image/png": ""})])


def test_a_picture_is_rewritten_only_when_its_pixels_change():
    image = Image.new("RGB", (60, 40), "white")
    ImageDraw.Draw(image).line([(0, 0), (60, 40)], "blue")
    notebook = stored({"image/png": png(image)})
    data = notebook.cells[0].outputs[0].data
    data["image/png"] = png(opened(data["image/png"]), compress_level=0)  # as by another zlib
    assert stored({"image/png": png(image)}, notebook) == notebook
    image.putpixel((50, 5), (0, 0, 0))
    assert stored({"image/png": png(image)}, notebook) != notebook


def test_pale_shading_and_white_paper_keep_their_colours():
    image = Image.new("RGB", (60, 40), "white")
    image.paste((246, 243, 241), (0, 0, 20, 40))
    kept = opened(stored({"image/png": png(image)}).cells[0].outputs[0].data["image/png"])
    assert kept.convert("RGB").tobytes() == image.tobytes()


def test_an_animation_s_still_does_not_say_how_it_ends():
    stills = set()
    for seed in (1, 2):  # the same start, and other endings
        bundle = animate_flows(flows.book_model(Parameters()), rng=seed)._repr_mimebundle_()
        bundle["image/png"] = base64.b64encode(bundle["image/png"]).decode()
        stills.add((bundle["text/plain"], stored(bundle).cells[0].outputs[0].data["image/png"]))
    assert [len(set(column)) for column in zip(*stills, strict=True)] == [2, 1]


def test_a_slider_is_stored_as_a_still_that_shows_its_setting():
    stills = []
    for start in (1, 3):  # the curve is the same, so only the slider can differ
        slider = Slider("Days", [1, 2, 3], start=start)
        bundle = explore(lambda x: View({"a": ([0, 1], [0, 1])}), x=slider)._repr_mimebundle_()
        bundle["image/png"] = base64.b64encode(bundle["image/png"]).decode()
        (output,) = stored(bundle).cells[0].outputs
        assert set(output.data) == {"text/plain", "image/png"}
        assert output.metadata["needs_running"]
        stills.append(output.data["image/png"])
    assert stills[0] != stills[1]


def test_a_table_keeps_its_html_and_a_bare_widget_asks_to_be_run():
    assert stored({"text/html": "<table>"}).cells[0].outputs[0].data["text/html"] == "<table>"
    data = stored({WIDGET: {"model_id": "random"}}).cells[0].outputs[0].data
    assert WIDGET not in data and "Run All Cells" in data["text/html"]


def test_the_book_gets_a_solution_s_code_as_a_cell_and_no_empty_one(chapter):
    cells = for_the_book(chapter, PATH, [result("2\n")]).cells
    (place,) = [n for n, cell in enumerate(cells) if cell.cell_type == "code"]
    assert printed(cells[place]) == "2"
    assert cells[place - 1].source.startswith("```{solution-start} exercise-07_towns-7-1\n")
    assert cells[place + 1].source.lstrip().startswith("After.\n\n```{solution-end}")
    assert "```{exercise} Second\n:label: ex-two\n\nTwo?\n```" in cells[place + 1].source
    assert cells[-1].source.startswith("```{solution-start} ex-two\n")
    assert "$$\nC = T^b\n$$ (law)" in cells[0].source
    assert "By {eq}`law`, see {ref}`Exercise 7.2 <ex-two>`" in cells[0].source


@pytest.mark.parametrize(
    ("plain", "expected"),
    [
        (
            "> **One-minute check**\n>\n> Why?\n\n"
            "<details>\n<summary>Answer</summary>\nSo.\n</details>",
            "````{admonition} One-minute check\n:class: check\n\nWhy?\n\n"
            "```{admonition} Answer\n:class: dropdown\n\nSo.\n```\n````",
        ),
        (
            "<details><summary>More</summary>\n\n```python\nx\n```\n\n</details>",
            "````{admonition} More\n:class: note dropdown\n\n```python\nx\n```\n````",
        ),
        ("> **Bold** opens a quotation.\n> It stays one.", None),
        ("[Ma (2006)](bibliography.md#ma2006)", "[Ma (2006)](cite:ma2006)"),
        ("[it](reference.md#testcorr.ssi.adjust)", "[it](#testcorr.ssi.adjust)"),
        ("[`ssi.adjust`](../testcorr/ssi/power_law.py)", "{py:obj}`ssi.adjust`"),
        ("[it](03_sir.ipynb#three-states), [it](https://example.org/a.md#b)", None),
        ('<a id="form"></a>\n\n## Form\n\n[it](#form)', "(form)=\n\n## Form\n\n[it](#form)"),
    ],
)
def test_plain_markdown_becomes_myst(plain, expected):
    assert myst(plain) == (expected or plain)


def test_a_glossary_of_paragraphs_becomes_the_book_s():
    text = whole_page("## Glossary\n\n**Miss**: A\nfactor.\n\n**Case**: A test.\n\n## Next\n")
    assert text.endswith(":sorted:\n\nMiss\n  A factor.\n\nCase\n  A test.\n```\n\n## Next\n")


def test_a_link_that_leads_nowhere_is_named(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("## Which, when?\n\n[a](#which-when) [b](#gone) [c](lost.ipynb)")
    assert [fault[:3] for fault in links.broken(page)] == ["[b]", "[c]"]
