"""The rules of conftest.py and the command that runs the checks, on a few tests made for them."""

import os
import shutil
import subprocess
import sys

import pytest

import check

SETTINGS = "[pytest]\nmarkers =\n  slow\n  browser\n"
SKIPS = """import pytest
def test_data(): pytest.skip('set TESTCORR_DATA')
def test_browser(): pytest.skip('no browser')
"""
KINDS = """import pytest
@pytest.fixture
def browser(): pass
@pytest.fixture
def page(browser): pass
def test_library(): pass
def test_page(page): pass
"""
# Two cells as nbval names them, of which the second needs the first.
CELLS = """import pytest
class Cell(pytest.Item):
    def runtest(self):
        self.parent.ran.append(self.name)
        print(self.parent.ran)
        assert self.name != "Cell 1"
class Notebook(pytest.File):
    ran = []
    def collect(self):
        return [Cell.from_parent(self, name=f"Cell {number}") for number in range(3)]
def pytest_collect_file(file_path, parent):
    if file_path.suffix == ".ipynb":
        return Notebook.from_parent(parent, path=file_path)
"""


@pytest.fixture
def run_pytest(tmp_path):
    """Run pytest on these files under the project's conftest.py, with no plugin to slow it."""
    shutil.copy(check.ROOT / "conftest.py", tmp_path)

    def run(files, *arguments, **variables):
        for name, text in {"pytest.ini": SETTINGS, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        command = [sys.executable, "-m", "pytest", "-q", *arguments]
        environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", **variables}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        ).stdout

    return run


@pytest.mark.parametrize(
    ("allowed", "summary"),
    [("", "2 skipped"), ("originals", "1 failed, 1 skipped"), ("nothing", "2 failed")],
)
def test_skips_fail_unless_allowed(run_pytest, allowed, summary):
    assert summary in run_pytest({"test_skips.py": SKIPS}, TESTCORR_MAY_SKIP=allowed)


def test_the_browser_and_grading_are_left_to_the_slow_half(run_pytest):
    files = {"test_kinds.py": KINDS, "tests/assignments/test_marks.py": "def test_mark(): pass"}
    listed = run_pytest(files, "--collect-only", "-m", "not slow")
    assert listed.startswith("test_kinds.py::test_library\n\n1/3 tests collected")


def test_a_failed_cell_is_run_again_after_those_above_it(run_pytest):
    files = {"chapters/conftest.py": CELLS, "chapters/one.ipynb": ""}
    assert "1 failed, 2 passed" in run_pytest(files)
    again = run_pytest(files, "--lf")
    assert "1 failed, 1 passed" in again
    assert "['Cell 0', 'Cell 1']" in again


@pytest.mark.parametrize(
    ("flags", "checks", "marks"),
    [([], 3, "not slow"), (["--rest"], 0, "slow"), (["--all"], 3, "")],
)
def test_the_two_halves_make_up_the_whole(monkeypatch, flags, checks, marks):
    asked = []
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(check, "run", lambda *arguments: asked.extend(arguments))
    monkeypatch.setattr(sys, "argv", ["check.py", *flags, "-k", "ssi"])
    check.main()
    assert len(asked[0]) == checks
    assert asked[1][-4:] == ["-m", marks, "-k", "ssi"]


def test_whatever_fails_is_named_and_its_words_are_shown(capfd):
    passes, fails = ["platform"], ["no_such_module"]
    assert check.run({"lint": passes, "types": fails}, passes) == ["types"]
    assert "No module named no_such_module" in capfd.readouterr().out
    assert check.run({"lint": passes}, fails) == ["tests"]
