"""lab/form/ in Chromium, with every other host out of reach."""

import pandas as pd
from playwright.sync_api import expect

from tests.book.visitor import PATIENCE
from tests.form.visitor import choose, drop


def test_one_click_leads_to_the_form_which_takes_a_file_to_a_report(tab, tmp_path):
    tab.goto("index.html")
    tab.locator("a[href*='lab/form']").first.click()
    expect(tab.get_by_text("Your file never leaves your computer.")).to_be_visible()
    expect(tab.get_by_role("progressbar")).to_be_visible()
    tab.wait_for_function("0 < progress.value && progress.value < 1")
    tab.get_by_role("button", name="Choose a file").wait_for()
    expect(tab.get_by_role("progressbar")).to_be_hidden()

    sent = []
    tab.context.on("request", lambda request: sent.append((request.method, request.url)))
    days = pd.date_range("2021-03-01", periods=28)
    simulated = pd.DataFrame({"date": days, "positives": 100, "tests": 31_000})
    simulated.to_excel(tmp_path / "counts.xlsx", index=False)
    (tmp_path / "counts.csv").write_text(simulated.to_csv(index=False), "utf-16")
    for give, name in ((choose, "counts.xlsx"), (drop, "counts.csv")):
        give(tab, tmp_path / name)
        expect(tab.get_by_text(f"From {name}: 2,800 positives")).to_be_visible()
    tab.get_by_label("Population", exact=True).fill("1000000")
    tab.get_by_label("all of the place's COVID-19 tests").check()
    tab.get_by_role("button", name="Make the report").click()
    with tab.expect_download() as download:
        tab.get_by_role("link", name="Download the report").click()
    # By hand: 2,800 cases, times chapter 4's 1/K of 1.62.
    assert "best single figure is 4,500" in download.value.path().read_text("utf-8")
    assert tab.locator("#form img").last.evaluate("image => image.decode().then(() => image.width)")

    # NumPy has 32-bit sizes here, on which counting the rows of a line list can fail.
    tests = pd.DataFrame({"date": days.repeat(5), "result": ["positive", *["negative"] * 4] * 28})
    tests.to_csv(tmp_path / "tests.csv", index=False)
    drop(tab, tmp_path / "tests.csv")
    tab.get_by_role("button", name="Count the results").click()
    expect(tab.get_by_text("From tests.csv: 28 positives and 140 tests")).to_be_visible()
    assert [request for request in sent if request[1].startswith("http")] == []


def test_the_form_says_so_if_python_does_not_arrive(tab):
    tab.context.route("**/scipy-*.whl", lambda route: route.fulfill(status=503))
    tab.goto("lab/form/index.html")
    expect(tab.get_by_role("alert")).to_contain_text("did not arrive: scipy", timeout=PATIENCE)
