"""Each stage uses only earlier ones, and the paths from before there were stages still work."""

import re
import subprocess
import sys

import pytest

from testcorr import reading
from tests.test_imports import OURS

STAGES = ["words", "files", "values", "layout", "series", "checks"]
ORDER = [
    *("words", "request", "doubts", *STAGES[1:]),
    *("steps", "remedies", "read", "preview", "saving", "_released"),
]
USES = [
    (module.split(".")[2], name.split(".")[2])
    for module, names in OURS.items()
    for name in names
    if module.startswith("testcorr.reading.") and name.startswith("testcorr.reading.")
]


def test_no_stage_uses_a_later_one():
    assert {user for user, _ in USES} >= set(STAGES)
    assert [(user, used) for user, used in USES if ORDER.index(used) > ORDER.index(user)] == []


def test_the_map_lists_the_stages_in_order():
    assert re.findall(r"^\d\. ``(\w+)``", reading.__doc__, re.MULTILINE) == STAGES


def test_old_modules_are_attributes_after_a_plain_import():
    code = (
        "import testcorr; r = testcorr.reading; r.source.SIZE_LIMIT = 5; "
        "print(r.cells.Sheet.__name__, r.rows.NO_PLACE, r.files.source.SIZE_LIMIT)"
    )
    shown = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert shown.split() == ["Sheet", "(blank)", "5"]
    with pytest.raises(AttributeError):
        reading.cellz  # noqa: B018
