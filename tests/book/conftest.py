"""The built book, served on loopback under a sub-path as GitHub Pages serves it."""

import shutil
import subprocess
import sys

import pytest
from filelock import FileLock

from serving import serve
from tests.book.contents import ROOT, copy_project
from tests.book.visitor import new_visitor


def once(folder, work):
    """Do the work once, however many workers ask for it."""
    done = folder.with_suffix(".done")
    with FileLock(folder.with_suffix(".lock")):
        if not done.exists():
            work()
            done.touch()


def run_script(*command):
    result = subprocess.run([sys.executable, *command], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


@pytest.fixture(scope="session")
def site(tmp_path_factory, testrun_uid):
    """The folder of pages as `make book` leaves it, brought up to date."""
    folder = tmp_path_factory.getbasetemp().parent / f"book-{testrun_uid}"
    once(folder, lambda: run_script(ROOT / "scripts/build_book.py"))
    return ROOT / "_build/html"


@pytest.fixture(scope="session")
def whole_site(site, tmp_path_factory, testrun_uid):
    """What `make site` builds, in a copy of the project. It has a lab/ if Pyodide is cached."""
    own = tmp_path_factory.getbasetemp()
    copy = (own.parent if own.name.startswith("popen-") else own) / f"site-{testrun_uid}"

    def build():
        shutil.rmtree(copy, ignore_errors=True)
        copy_project(copy)
        for folder in (".jupyter", "_build/.jupyter_cache"):
            shutil.copytree(ROOT / folder, copy / folder)
        run_script(copy / "scripts/build_site.py", "--offline")

    once(copy, build)
    return copy / "_build/html"


@pytest.fixture(scope="session")
def lab_folder(whole_site):
    if not (whole_site / "lab").exists():
        pytest.skip("no Pyodide: build the site once, or set TESTCORR_PYODIDE to its cache")
    return whole_site / "lab"


@pytest.fixture
def tab(browser, lab_folder):
    with new_visitor(browser, lab_folder.parent) as page:
        yield page


@pytest.fixture(scope="session")
def address(site):
    with serve(site.parent) as server:
        yield f"{server.address}{site.name}/"


@pytest.fixture
def visit(browser, address):
    """Open a page of the book. The test fails if it errs, misses a file or leaves the host."""
    faults, contexts = [], []

    def refuse(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    def open_page(name, width=1280, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": 900}, **options))
        page = contexts[-1].new_page()
        page.route(lambda url: not url.startswith(address), refuse)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda m: m.type == "error" and faults.append(f"{m.text} {m.location}"))
        page.goto(f"{address}{name}.html")
        if options.get("java_script_enabled", True):
            page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
