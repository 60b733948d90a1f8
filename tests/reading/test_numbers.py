"""Numbers as people and spreadsheets write them."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from testcorr import DataWarning
from testcorr.reading import read_counts
from testcorr.reading.values.numbers import parse_numbers


def parse(*cells, decimal=None):
    return parse_numbers(pd.DataFrame({"n": cells}, dtype=object), decimal)["n"].tolist()


def file(*positives):
    lines = [f"2021-03-{day};{cell};9000" for day, cell in enumerate(positives, start=15)]
    return "\n".join(["date;positives;tests", *lines]).encode()


@pytest.mark.parametrize(
    "text",
    [
        *["1234", "1.234", "1,234", "1 234", "1\xa0234", "1\u202f234", "1'234", "1’234", "+1234"],
        *["1234,00", "1234.0", "1.234,00", "1,234.00", "1.234E+03", "1,234e3", " 01234 "],
        *["'1234", '="1234"', "１２３４"],
    ],
)
def test_ways_to_write_a_number(text):
    assert parse(text, "7") == [1234, 7]


def test_negatives_and_indian_groups():
    assert parse("-5", "−6", "(7)", "-1,234", "12,34,567") == [-5, -6, -7, -1234, 1234567]


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.lists(st.integers(-(10**9), 10**9), max_size=8),
    st.sampled_from([".,", ",.", " ,", "'."]),
    st.sampled_from([",d", ",.2f"]),
)
def test_counts_survive_any_convention(counts, marks, style):
    counts = [*counts, 7, 1001]
    texts = [format(count, style).translate(str.maketrans(",.", marks)) for count in counts]
    assert parse(*texts) == counts


@pytest.mark.parametrize(
    "cells",
    [("1.234", "1,234"), ("1.234", "12.5"), ("12.000", "5.000"), ("9.143", "12", "8.571", "7.286")],
)
def test_a_doubtful_mark_is_asked_for(cells):
    with pytest.raises(ValueError, match="decimal=','"):
        parse(*cells)


def test_the_argument_settles_the_mark():
    assert parse("12.000", "5.000", decimal=".") == [12, 5]
    assert parse("12.000", "5.000", decimal=",") == [12000, 5000]


def test_round_thousands_beside_plain_counts_are_thousands():
    assert parse("12.000", "5") == [12000, 5]


def test_a_typed_fraction_is_kept_and_reported():
    frame = pd.DataFrame({"date": ["2021-03-15"], "positives": [1.234], "tests": [900]})
    with pytest.warns(DataWarning, match="not whole on 2021-03-15"):
        assert read_counts(frame)["positives"].item() == 1.234


@pytest.mark.parametrize("cell", ["<5", "12*", "12²", "1 2", "1.23.4", "#DIV/0!", "inf", "5%"])
def test_a_cell_that_is_no_number_is_missing_and_quoted(cell):
    with pytest.warns(DataWarning) as caught:
        table = read_counts(file(3, cell, 4))
    assert table["positives"].isna().tolist() == [False, True, False]
    assert f"{cell!r} (line 3)" in str(caught[0].message)


def test_a_column_of_percentages_is_refused():
    with pytest.raises(ValueError, match="not counts"):
        read_counts(file("1,2 %", "1,4 %"))
