"""The build itself, on a one-chapter book with the real settings and scripts."""

import re
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from book_site.repository import find_address
from tests.book.small_book import build, write_small_book


@pytest.fixture
def book(tmp_path):
    return write_small_book(tmp_path)


def chapter(book):
    return (book / "_build/html/chapters/one.html").read_text("utf-8")


def test_a_rebuilt_book_follows_the_library_the_data_and_the_repository(book):
    assert "Ran one.ipynb" in build(book).stdout
    assert "200 ill" in chapter(book)
    assert "mybinder.org" not in chapter(book)
    assert "github.com" not in chapter(book)

    assert "Ran one.ipynb" not in build(book, "owner/name").stdout
    binder = "https://mybinder.org/v2/gh/owner/name/main?urlpath=lab/tree/chapters/one.ipynb"
    assert binder in chapter(book)
    assert "https://github.com/owner/name/blob/main/chapters/one.ipynb" in chapter(book)

    (book / "testcorr/__init__.py").write_text("FACTOR = 30\n")
    build(book)
    assert "3000 ill" in chapter(book)

    (book / "data/cases.csv").write_text("7")
    build(book)
    assert "210 ill" in chapter(book)


def test_a_chapter_outside_the_contents_can_be_previewed_alone(book):
    text = (
        "# New\n\n$$ a = b \\tag{0} $$\n\nAfter [Ma (2006)](bibliography.md#ma2006), "
        "as [before](one.ipynb#gone)."
    )
    lecture = [{"title": "The law", "show": ["equation: a = b"], "define": ["$a$: one side"]}]
    cells = [new_markdown_cell(text), new_code_cell("print(6 * 7)")]
    path = book / "chapters/03_new.ipynb"
    nbformat.write(new_notebook(cells=cells, metadata={"lecture": lecture}), path)
    (book / "data/cases.csv").write_text("many")  # on which the other chapter would fail
    result = subprocess.run(
        [sys.executable, book / "scripts/preview.py", path], capture_output=True, text=True
    )
    assert "one.ipynb has no such heading" in result.stderr
    assert "'The law' uses b, which" in result.stderr
    site = book / "_build/preview/_build/html"
    page = (site / "chapters/03_new.html").read_text("utf-8")
    assert "(3.1)" in page and "<span></span>42" in page
    assert re.search(r'href="bibliography.html#ma2006" title="J. Ma and[^>]*>Ma \(2006\)', page)
    assert 'id="ma2006"' in (site / "chapters/bibliography.html").read_text("utf-8")
    assert "one side" in (site / "slides/03_new.html").read_text("utf-8")


def test_a_warning_fails_the_build_each_time(book):
    (book / "chapters/index.md").write_text(
        "# Front\n\n[A](bibliography.md#typo)\n\n### Too deep\n"
    )
    for _ in range(2):
        result = build(book)
        assert result.returncode != 0
        assert "H1 to H3" in result.stderr and "references.bib has no typo" in result.stderr


def test_an_error_in_a_notebook_fails_the_build(book):
    (book / "data/cases.csv").write_text("many")
    result = build(book)
    assert result.returncode != 0
    assert "one.ipynb failed" in result.stderr


@pytest.mark.parametrize(
    ("remote", "expected"),
    [
        ("git@github.com:owner/name.git", "https://github.com/owner/name"),
        ("ssh://git@github.com/owner/na.me", "https://github.com/owner/na.me"),
        ("https://user:secret@github.com/owner/name.git/", "https://github.com/owner/name"),
        ("https://notgithub.com/owner/name.git", ""),
        ("../a/local/clone", ""),
    ],
)
def test_the_address_comes_from_a_github_remote(tmp_path, monkeypatch, remote, expected):
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    subprocess.run(["git", "init", "-q"], cwd=tmp_path, check=True)
    subprocess.run(["git", "remote", "add", "origin", remote], cwd=tmp_path, check=True)
    assert find_address("", tmp_path) == expected


def test_the_setting_comes_before_the_environment(tmp_path, monkeypatch):
    monkeypatch.setenv("GITHUB_REPOSITORY", "fork/name")
    assert find_address("https://github.com/a/b.git", tmp_path) == "https://github.com/a/b"
