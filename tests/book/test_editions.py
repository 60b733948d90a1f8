"""How the PDF and the slides take a page apart, on a small page written for the purpose."""

import re

import pytest

from editions import Stale
from editions.pages import Page, element, read_page, words
from editions.pdf import answers, paper
from editions.slides import definitions
from editions.slides.lecture import slides_of
from notebooks import NOTEBOOKS, prose, read
from notebooks.tidying import tidy
from tests.book.contents import CHAPTERS, page_of

ARTICLE = r"""<article><section><h1>1. Towns</h1><p>An opening.</p>
<section><h2>First</h2>
<p>Lead-in, after Berrig <em>et al.</em> in 2022. It is
<span class="tied"><span class="math">\(K = 0.5\)</span>.</span> Is a &lt; b? <b>Yes. Twice.</b></p>
<div class="cell"><div class="cell_output"><img alt="Cases in two towns"></div></div>
<p>The town’s reading.</p>
<div class="check admonition"><p class="admonition-title">One-minute check</p><p>Half of 46?</p>
<div class="dropdown admonition"><p class="admonition-title">Answer</p><p>23.</p></div></div>
</section><section><h2>Second</h2><p>A new topic.</p>
<p>More of it, and of the <strong>town</strong>.</p>
<div class="admonition"><p class="admonition-title">Predict, then move the slider</p>Which?</div>
<div class="cell"><div class="cell_output"><div class="tc-panel"><svg aria-label="A curve"></svg>
<p class="tc-readout"></p>
<input name="b" aria-label="Exponent" value="0" data-texts='["0.0", "0.5"]'></div></div></div>
<div class="dropdown admonition"><p class="admonition-title">What the slider shows</p>
This.</div>
<div class="cell"><div class="cell_output"><img alt="Tests in two towns"></div></div>
</section></section></article>"""


@pytest.fixture
def chapter():
    return Page("01_towns", "Part", "1", "Towns", element(ARTICLE))


def slide(chapter, pick, title="A title"):
    return slides_of(chapter, [{"title": title, "show": [pick]}])[1]


@pytest.mark.parametrize(
    ("wanted", "sentence"),
    [
        ("Lead-in", "Lead-in, after Berrig et al. in 2022."),
        ("$K = 0.5$", "It is $K = 0.5$."),
        ("a < b", "Is a < b?"),
        ("Twice", "Yes. Twice."),
        ("town's", "The town's reading."),
    ],
)
def test_a_sentence_is_picked_whole_by_words_as_typed(chapter, wanted, sentence):
    (piece,) = slide(chapter, f"sentence: {wanted}").pieces
    assert words(piece.body) == sentence


@pytest.mark.parametrize(
    ("pick", "title", "message"),
    [
        ("figure: three towns", "A", "01_towns.ipynb.*no figure has the words 'three towns'"),
        ("figure: two towns", "A", "fits 'Cases in two towns' and 'Tests in two towns'"),
        ("photo: towns", "A", "The kinds are figure, slider"),
        ("figure", "A", "is not 'kind: some words'"),
        ("check: Half", "Half of 4", "says 4, and the chapter does not"),
        ("check: Half", None, 'is not {"title"'),
    ],
)
def test_a_pick_that_does_not_fit_ends_the_build(chapter, pick, title, message):
    with pytest.raises(Stale, match=message):
        slide(chapter, pick, title)


def test_every_faulty_pick_is_listed_at_once(chapter):
    lecture = [{"title": "A", "show": [f"table: {word}"]} for word in ("one", "two")]
    with pytest.raises(Stale, match=r"(?s)'one'.*'two'"):
        slides_of(chapter, lecture)


def test_prose_goes_to_the_nearest_slide_of_its_own_section(chapter):
    picks = ["figure: Cases", "check: Half", "slider: Which"]
    slides = slides_of(chapter, [{"title": "Of 46", "show": [pick]} for pick in picks])
    assert [[words(note)[:11] for note in each.notes] for each in slides] == [
        ["An opening."],
        ["Lead-in, af", "The town's "],
        ["Answer23."],
        ["A new topic", "More of it,", "What the sl"],
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"A rate $\tau$, or β in Denmark", "τβ"),
        (r"\[ K_\text{ref} = \frac{\lambda R_p}{\ln x_{ij}} \]", "KλRx"),
        (r"\[\begin{aligned} \text{cases} &= 2 \end{aligned}\]", ""),
    ],
)
def test_the_symbols_of_a_text_are_found(text, expected):
    assert definitions.symbols(text) == set(expected)


@pytest.mark.parametrize(
    ("define", "expected"),
    [
        ([], ["'One' uses K", "'Two' uses town"]),
        (["$K$: the share found, at $\\tau$", "town: a place"], ["'One' uses τ"]),
        (["$K$", "Town"], []),
    ],
)
def test_what_a_slide_uses_before_its_definition_is_named(chapter, define, expected):
    lecture = [
        {"title": "One", "show": ["sentence: It is"], "define": define},
        {"title": "Two", "show": ["sentence: It is", "sentence: reading"]},
    ]
    assert list(definitions.undefined(slides_of(chapter, lecture), chapter.article)) == expected


def test_a_definition_stays_text_but_for_its_formulas():
    html = definitions.as_html("$K$: a <share>")
    assert html == r'<span><b><span class="math">\(K\)</span></b> a &lt;share&gt;</span>'


def test_a_slider_s_start_stays_and_its_other_stills_go_with_its_answer(chapter):
    paper.show_stills(chapter.article, [[{"b": "0.5"}]])
    answers.gather_answers(chapter)
    back = chapter.article.select_one(".answers").extract()
    assert words(back).endswith("Check 1.1Page 23.Prediction 1.2Page This. Exponent: 0.5")
    assert "Prediction 1.2Answer on page Which? Exponent: 0.0" in words(chapter.article)
    assert not re.search(r"This\.|Exponent: 0\.5|slider", words(chapter.article))


@pytest.mark.parametrize(
    ("stills", "message"),
    [
        ([], "has 1 panels with sliders, and 'stills' has 0"),
        ([[{"c": "0.5"}]], "no slider is called 'c'. The panel has b"),
        ([[{"b": "0.7"}]], r"never shows '0.7'. Use one of \['0.0', '0.5'\]"),
    ],
)
def test_stills_that_do_not_fit_end_the_build(chapter, stills, message):
    with pytest.raises(Stale, match=message):
        paper.show_stills(chapter.article, stills)


def test_a_rewording_must_fit_one_place(chapter):
    paper.reword(chapter.article, "The town's", "<Our>")
    assert "<p>&lt;Our&gt; reading.</p>" in str(chapter.article)
    with pytest.raises(Stale, match="0 times"):
        paper.reword(chapter.article, "The town's", "")
    with pytest.raises(Stale, match="says 'then' 2 times"):
        paper.reword(element("<p>Now and then, and then again.</p>"), "then", "")


def test_a_checks_answer_moves_to_the_end_of_its_chapter(chapter):
    answers.gather_answers(chapter)
    assert words(chapter.article.select_one(".check")).endswith("Answer on page Half of 46?")
    assert words(chapter.article).endswith("Check 1.1Page 23.")


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_each_chapter_picks_a_lecture_that_a_refresh_keeps(path):
    lecture = read(path).metadata.lecture
    assert 12 <= len(lecture) <= 20
    assert tidy(read(path), path).metadata.lecture == lecture


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_page_has_its_notebook_s_numbers_boxes_and_folds(site, path):
    text, article = prose(read(path)), read_page(site, page_of(path), "").article
    numbers = [words(number).strip("()") for number in article.select(".eqno")]
    assert numbers == re.findall(r"\\tag\{(.*?)\}", text)
    exercises = [words(number) for number in article.select(".exercise .caption-number")]
    assert exercises == re.findall(r"(?m)^### (Exercise [\d.]+):", text)
    assert len(article.select(".admonition.dropdown")) == text.count("<summary>")
    assert not article.select("details, blockquote > div > p:first-child > strong:only-child")


def test_jupyterlab_keeps_the_lecture_when_it_saves(lab, page):
    lab.open(page, CHAPTERS[0])
    page.evaluate("jupyterapp.commands.execute('notebook:insert-cell-below')")
    page.evaluate("async () => { await jupyterapp.shell.currentWidget.context.save() }")
    before, saved = read(CHAPTERS[0]), read(lab.folder / CHAPTERS[0].name)
    assert len(saved.cells) == len(before.cells) + 1
    assert saved.metadata.lecture == before.metadata.lecture
