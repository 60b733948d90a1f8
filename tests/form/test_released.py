"""Programs that use the earlier form's parts still get the same numbers."""

import pandas as pd
import pytest

from testcorr import read_counts
from testcorr.form import UploadForm, fields, results, wording
from testcorr.reading import outline

# Every day is alike, so the interval has no width.
pytestmark = pytest.mark.filterwarnings("ignore::testcorr.PrecisionWarning")

DAYS = pd.date_range("2021-03-01", periods=14, name="date")
TABLE = pd.DataFrame({"positives": 1000, "tests": 31_000}, DAYS)


def test_the_earlier_results():
    # 31,000 tests a day among a million is tau = 0.031, where K = 1 - 1 / (2 * 1.093**3).
    table, total = results.analyse(TABLE, 1_000_000, rho=0.5)
    assert table["infections"].tolist() == pytest.approx([1000 / 0.6170787] * 14)
    assert table["incidence_adjusted"].iloc[-1] == pytest.approx(700 * (17 / 31) ** 0.55)
    assert "14,000 positives stand for 22,688 infections" in results.describe(table, total)[0]
    assert results.as_png(results.draw(table, "$x^$")).startswith(b"\x89PNG")


def test_the_earlier_results_with_a_survey():
    survey = {"infections": 14_000, "start": "2021-03-01", "end": "2021-03-07"}
    table, total = results.analyse(TABLE, 1_000_000, 0.5, survey)
    assert "stand for 28,000 infections, by the survey" in results.describe(table, total)[0]


def test_the_earlier_fields_still_read_a_file():
    file, made = TABLE.to_csv().encode(), fields.make_fields()
    fields.fill_in(made, found := outline(file))
    table = read_counts(file, **fields.reading_options(made, found))
    shown = "".join(wording.what_was_read(table, fields.count_columns(made)).split())
    assert "<td>2021-03</td><td>14,000</td><td>434,000</td>" in shown


def test_the_first_addresses_still_import():
    from testcorr.figures import upload, upload_fields, upload_results

    assert upload.UploadForm is UploadForm and upload_results.draw is results.draw
    assert "population" in upload_fields.make_fields()
