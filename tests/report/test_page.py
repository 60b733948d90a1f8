"""The report as a page and as a figure."""

import base64
import io
import re
from xml.etree import ElementTree

import pandas as pd
import pytest
from bs4 import BeautifulSoup

from testcorr import assess, simulated
from testcorr.report import example, example_file
from tests.report.made_up import GROWING, NAME, by_place


@pytest.fixture(scope="module")
def report():
    return assess(example_file(), **example.OPTIONS)


def content(address):
    return base64.b64decode(address.partition(",")[2])


def test_the_page_is_one_file_with_its_table_and_a_key_to_every_column(report):
    page = BeautifulSoup(report.html(), "html.parser")
    assert [h.text for h in page("h2")] == [
        *("1. Is it growing?", "2. How does it compare?", "3. How many were infected?"),
        *("What was read", "What was left out", "Doubts", "The table", "Settings"),
    ]
    addresses = [tag.get("src") or tag["href"] for tag in page(["img", "a", "link", "script"])]
    assert len(page("img")) == 3 and all(address.startswith("data:") for address in addresses)
    table = pd.read_csv(io.BytesIO(content(page.a["href"])))
    assert table["positives"].sum() == report.table["positives"].sum()
    assert {name for term in page("dt") for name in term.text.split(", ")} == set(table.columns)


def test_the_recipient_meets_no_python_and_no_greek_before_the_code(report):
    words = BeautifulSoup(report.html().partition("The table</h2>")[0], "html.parser").main.text
    assert re.findall(r"[α-ω]|\w=|[a-z]\.[a-z]+_|\b(?:tau|rho)\b", words) == []


def test_users_text_stays_text():
    table = by_place(**{NAME: GROWING * 2, "東京": GROWING})
    report = assess(table, {NAME: 1e6, "東京": 1e6}, title="<script>$x^$")
    page = BeautifulSoup(report.html(), "html.parser")
    assert page.h1.text == "<script>$x^$" and not page("script")
    assert "<img src=x>" in page.select(".tc-headline")[1].text and len(page("img")) == 2
    drawn = "".join(ElementTree.fromstring(content(page("img")[1]["src"])).itertext())
    assert "$x^$ <img src=x>" in drawn and "東京" in drawn
    assert "\n'=$x^$" in content(page.a["href"]).decode() and "\x1b" not in repr(report)


def test_it_plots_itself(report):
    titles = [part.get_suptitle() for part in report.plot().subfigs]
    assert [title.partition("?")[0] + "?" for title in titles] == [
        a.question for a in report.answers
    ]
    reported = report.plot(2).axes[0].lines[0].get_ydata()
    assert reported[-1] == pytest.approx(22_010)  # SSI's count for the week of 7 December 2020
    with pytest.raises(ValueError, match="cannot say"):
        assess(GROWING).plot(3)


@pytest.mark.parametrize("places", [1, 40])
def test_it_fits_a_phone_and_prints_on_two_pages(places, report, page, tmp_path):
    from axe_playwright_python.sync_playwright import Axe
    from pypdf import PdfReader

    if places > 1:
        towns = simulated.towns(places)
        report = assess(towns.counts, towns.population, covid=True)
    report.save(tmp_path / "report.html")
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((tmp_path / "report.html").as_uri())
    assert [url for url in asked if not url.startswith("data:")] == [page.url]
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert Axe().run(page).violations_count == 0
    assert len(PdfReader(io.BytesIO(page.pdf(format="A4"))).pages) == 2
