"""Answers fold away on a web page. On paper they move to a later page, and leave its number."""

from html import escape

from bs4 import Tag

from editions.pages import Page, element, one, words


def page_link(target: str, text: str) -> str:
    """A link that ends in its target's page number, which book.js fills in."""
    return f'<a href="#{target}">{escape(text)} <span class="page-number"></span></a>'


def gather_answers(chapter: Page) -> None:
    """Number the checks and predictions together, and answer them at the end of the chapter."""
    questions = chapter.article.select(".check, .predict")
    if not questions:
        return
    heading = "<h2>Answers to the checks and predictions</h2>"
    answers = element(f'<section id="{chapter.name}-answers" class="answers">{heading}</section>')
    for count, question in enumerate(questions, start=1):
        number = f"{chapter.number}.{count}" if chapter.number else count
        title = words(one(question, ".admonition-title"))
        question["id"] = f"{chapter.name}-question-{count}"
        answer = one(question, ".dropdown").extract()
        answer.attrs = {"id": f"{question['id']}-answer", "class": "moved"}
        short = title.split()[-1].capitalize()
        _retitle(answer, f"{short} {number}", page_link(str(question["id"]), "Page"))
        _retitle(question, f"{title} {number}", page_link(str(answer["id"]), "Answer on page"))
        answers.append(answer)
    one(chapter.article, "section").append(answers)


def take_help(chapter: Page, kind: str) -> list[Tag]:
    """Take out each exercise's "hint" or "solution", and link the two to each other."""
    taken = []
    for box in chapter.article.select(f".admonition.{kind}.dropdown"):
        exercise = box.find_previous(class_="exercise")
        if exercise is None:
            continue
        box.extract().attrs = {"id": f"{exercise['id']}-{kind}", "class": "moved"}
        title = one(exercise, ".admonition-title")
        if not title.select(".pointers"):
            _retitle(exercise, title.get_text(), "")
        name = str(title.contents[0])
        _retitle(box, name, page_link(str(exercise["id"]), "Page"))
        link = page_link(str(box["id"]), f"{kind.capitalize()} on page")
        one(title, ".pointers").append(element(link))
        taken.append(box)
    return taken


def _retitle(box: Tag, name: str, pointers: str) -> None:
    title = one(box, ".admonition-title")
    title.string = " ".join(name.split())
    title.append(element(f'<span class="pointers">{pointers}</span>'))
