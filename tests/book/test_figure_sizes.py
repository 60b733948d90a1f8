"""No chapter undoes the sizes that let a phone show its figures' labels."""

import re

import pytest

from notebooks import NOTEBOOKS, code_cells, read
from testcorr.figures.style import SMALLEST_TEXT, WIDTH
from tests.book.contents import page_of

WIDTHS = re.compile(r"figsize=\(([\d.]+)")
TEXT_SIZES = re.compile(r"""\b(?:font|label|title_font)size=(?:([\d.]+)|["'](?:x+-)?small)""")


def too_small(code):
    wide = [found[0] for found in WIDTHS.finditer(code) if float(found[1]) > WIDTH]
    return wide + [f[0] for f in TEXT_SIZES.finditer(code) if float(f[1] or 0) < SMALLEST_TEXT]


def test_a_wide_figure_and_small_letters_are_noticed():
    code = "f(figsize=(8, 3), fontsize=9.5, labelsize='small'); f(figsize=(6.4, 9), fontsize=12)"
    assert too_small(code) == ["figsize=(8", "fontsize=9.5", "labelsize='small"]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=page_of)
def test_a_chapter_keeps_to_the_book_s_width_and_size_of_text(path):
    assert too_small("\n".join(cell.source for cell, _ in code_cells(read(path)))) == []
