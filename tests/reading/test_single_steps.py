"""The steps that a program may call alone, on one invented sheet."""

import pandas as pd
import pytest
from testcorr.reading.cells import open_sheet
from testcorr.reading.columns import choose_columns, cumulative_roles
from testcorr.reading.faults import find_faults
from testcorr.reading.rows import NO_PLACE, explain_repeats, read_numbers

from testcorr import DataWarning

SHEET = open_sheet(b"Day,Age,Cases,Swabs\n2021-03-01,young,3,x\n2021-03-01,old,4,50")
COLUMNS = {"date": "Day", "positives": "Cases", "tests": "Swabs"}


def test_columns():
    assert choose_columns(SHEET, {"date": None, "tests": "swabs"}) == COLUMNS
    assert cumulative_roles("Swabs", COLUMNS) == ["tests"]


def test_rows():
    cells = SHEET.read(["Cases", "Swabs"])
    with pytest.warns(DataWarning, match="'x'"):
        assert read_numbers(cells, None).sum().tolist() == [7, 50]
    dates = pd.to_datetime(["2021-03-01"] * 2)
    assert "'Age' tells" in explain_repeats(SHEET, dates, cells.index, COLUMNS.values())
    assert NO_PLACE == "(blank)"


def test_faults():
    dates = pd.date_range("2021-03-01", periods=3, name="date")
    table = pd.DataFrame({"positives": [3.0, -1, 2], "tests": [50.0, 40, 60]}, dates)
    (message,) = find_faults(table, COLUMNS, [])
    assert "'Cases' is negative on 2021-03-02" in message
