"""The form in a real JupyterLab. The files are made up."""

import nbformat
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.form.visitor import choose, drop
from tests.report.made_up import TOTALS

# As a server with a lower limit does, so that Python never gets the file.
DROP_LARGE_MESSAGES = """{
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (message) {
        if (!(message.byteLength > 13e6)) send.call(this, message);
    };
}"""


def open_form(lab, page, notebook):
    cell = nbformat.v4.new_code_cell("from testcorr.form import UploadForm\nUploadForm()")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), notebook)
    page.set_viewport_size({"width": 1100, "height": 2800})
    lab.open(page, notebook)
    lab.run_all(page)


def test_a_large_file_never_stands_over_an_old_report(lab, page, tmp_path):
    rows = "".join(
        f"{day:%Y-%m-%d},7,900,{'x' * 12_000}\n" for day in pd.date_range("2020", periods=1000)
    )
    (tmp_path / "large.csv").write_text(f"date,positives,tests,note\n{rows}")
    (tmp_path / "too large.csv").write_bytes(b"1" * 13_000_000)
    page.add_init_script(DROP_LARGE_MESSAGES)
    open_form(lab, page, tmp_path / "b.ipynb")
    for name in ("try an example", "differences", "Make the report"):
        page.get_by_role("button", name=name).click()
    page.get_by_text("Download the report").wait_for()

    choose(page, tmp_path / "too large.csv")
    page.get_by_text("Receiving too large.csv (13.0 MB)").wait_for()
    expect(page.locator(".tc-report, .tc-downloads")).to_have_count(0)
    expect(page.get_by_label("The file's path")).to_be_visible()

    choose(page, tmp_path / "large.csv")
    page.get_by_text("7,000 positives and 900,000 tests").wait_for()


def test_from_a_dropped_file_to_a_download(lab, page, tmp_path):
    name = "$x^$ <img src=x> $y$"
    TOTALS.rename(columns={"positives": name}).to_csv(tmp_path / "counts.csv")
    open_form(lab, page, tmp_path / "a.ipynb")
    drop(page, tmp_path / "counts.csv")
    page.get_by_text("1. The file: counts.csv").wait_for()
    # No button can settle which column this is, so the form opens its menus unasked.
    page.get_by_label("Positives (several are added)").select_option(label=name)
    page.get_by_role("button", name="differences").click()
    page.get_by_label("Population", exact=True).fill("1.000.000")
    page.get_by_text("That is 1,000,000 people.").wait_for()
    page.get_by_label("all of the place's COVID-19 tests").check()
    page.get_by_role("button", name="Make the report").click()

    expect(page.locator(".tc-report")).to_contain_text(name)
    assert page.locator(".tc-form img").count() == 3
    with page.expect_download() as download:
        page.get_by_text("Download its table").click()
    # By hand: one test a day for 1,000 people finds a fifth of infections.
    assert pd.read_csv(download.value.path())["infections"].iloc[-1] == pytest.approx(5 * 420)
