"""lab/form/ in Chromium, with every other host out of reach."""

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.book.visitor import PATIENCE


def test_one_click_leads_to_the_form_which_takes_a_file_to_a_figure_and_a_download(tab, tmp_path):
    tab.goto("index.html")
    tab.get_by_role("link", name="Correct your own counts").click()
    expect(tab.get_by_text("Your file never leaves your computer.")).to_be_visible()
    expect(tab.get_by_role("progressbar")).to_be_visible()
    tab.wait_for_function("0 < progress.value && progress.value < 1")
    choose = tab.get_by_role("button", name="Choose a file")
    choose.wait_for()
    expect(tab.get_by_role("progressbar")).to_be_hidden()

    sent = []
    tab.context.on("request", lambda request: sent.append((request.method, request.url)))
    days = pd.date_range("2021-03-01", periods=28)
    simulated = pd.DataFrame({"date": days, "positives": 100, "tests": 31_000})
    simulated.to_excel(tmp_path / "counts.xlsx", index=False)
    (tmp_path / "counts.csv").write_text(simulated.to_csv(index=False), "utf-16")
    for name in ("counts.xlsx", "counts.csv"):
        with tab.expect_file_chooser() as chooser:
            choose.click()
        chooser.value.set_files(tmp_path / name)
        expect(tab.get_by_text(f"The first rows of {name}")).to_be_visible()
        expect(tab.get_by_text("28 rows, each a day")).to_be_visible()
    tab.get_by_label("Population").fill("1000000")
    tab.get_by_role("button", name="Correct the counts").click()
    with tab.expect_download() as download:
        tab.get_by_role("link", name="Download the results").click()
    assert tab.locator("#form img").evaluate("image => image.decode().then(() => image.width)")
    results = pd.read_csv(download.value.path())
    # By hand: 100 a day in a million is 70 per 100,000 a week; and chapter 4's 1/K is 1.62.
    assert results["incidence_raw"].iloc[-1] == pytest.approx(70)
    assert results["infections"].iloc[0] == pytest.approx(162, abs=0.5)
    assert [request for request in sent if request[1].startswith("http")] == []


def test_the_form_says_so_if_python_does_not_arrive(tab):
    tab.context.route("**/scipy-*.whl", lambda route: route.fulfill(status=503))
    tab.goto("lab/form/index.html")
    expect(tab.get_by_role("alert")).to_contain_text("did not arrive: scipy", timeout=PATIENCE)
