"""Installing as the README says, from a fresh clone: with pip, make, a wheel, git and Binder."""

import os
import re
import shlex
import shutil
import sys
import tomllib
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import testcorr
from notebooks import METADATA, ROOT
from tests import readme
from tests.book.contents import CHAPTERS, copy_project
from tests.book.small_book import write_small_book
from tests.readme import run

pytestmark = pytest.mark.slow
UV = [sys.executable, "-m", "uv", "--quiet"]
PINS = ["--constraint", ROOT / "constraints.txt"]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def install(folder, *requirements, cwd):
    """Make a new environment in the folder, and return its Python."""
    run(*UV, "venv", "--python", sys.executable, folder / "env", cwd=cwd)
    run(*UV, "pip", "install", "--python", folder / "env", *requirements, cwd=cwd)
    return folder / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run_readme_and_chapter(python, chapter, folder):
    """Away from any clone, so that only what was installed can answer."""
    where = run(python, "-c", "import testcorr; print(testcorr.__file__)", cwd=folder)
    assert where.startswith(str(python.parents[1]))
    readme.follow_examples(python, folder)
    shutil.copy(chapter, folder)
    run(python.with_name("jupyter-execute"), chapter.name, cwd=folder)


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = copy_project(tmp_path_factory.mktemp("clone") / "testcorr")
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    run(*git, "init", cwd=folder)
    run(*git, "add", ".", cwd=folder)
    run(*git, "commit", "--no-gpg-sign", "--message", "Test", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(clone):
    run(*UV, "build", "--python", sys.executable, cwd=clone)  # by way of the source archive
    return next(clone.glob("dist/*.whl"))


@pytest.fixture(scope="module")
def shared_python(tmp_path_factory):
    """The library's dependencies, installed and compiled once for all the ways to install it."""
    wanted = [*PROJECT["dependencies"], "pip", "nbclient", "ipykernel", *PINS]
    return install(tmp_path_factory.mktemp("shared"), *wanted, cwd=ROOT)


@pytest.fixture
def python(shared_python):
    yield shared_python
    run(*UV, "pip", "uninstall", "--python", shared_python, "testcorr", cwd=ROOT)


@pytest.fixture
def own_clone(clone, tmp_path):
    """A clone that a test may leave files in."""
    run("git", "clone", clone, "home", cwd=tmp_path)
    return tmp_path / "home"


def test_the_wheel_holds_the_whole_library_and_its_data_and_no_more(wheel, clone):
    library = {path.relative_to(clone) for path in clone.glob("testcorr/**/*")}
    data = {path.relative_to(clone) for path in clone.glob("data/**/*")}
    expected = {
        re.sub("^data/", "testcorr/data/", path.as_posix())
        for path in library | data
        if (clone / path).is_file()
    }
    assert "testcorr/py.typed" in expected
    assert {n for n in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in n} == expected
    assert wheel.name.startswith(f"testcorr-{testcorr.__version__}-")


def test_after_the_readme_s_pip_install_its_examples_run_in_the_clone(python, own_clone):
    (command,) = readme.commands(r"pip install \.")
    run(python, "-m", *shlex.split(command), cwd=own_clone)
    readme.follow_examples(python, own_clone)


@pytest.mark.parametrize(("source", "chapter"), [("wheel", -1), ("git", 0)])
def test_the_installed_package_runs_the_readme_and_a_chapter(
    source, chapter, python, wheel, clone, tmp_path
):
    package = wheel if source == "wheel" else f"git+{clone.as_uri()}"
    run(*UV, "pip", "install", "--python", python, package, *PINS, cwd=tmp_path)
    run_readme_and_chapter(python, CHAPTERS[chapter], tmp_path)


def test_binder_s_requirements_alone_run_a_chapter_and_a_notebook_in_its_home(own_clone):
    python = install(own_clone.parent, "--requirement", "requirements.txt", cwd=own_clone)
    notebook = new_notebook(cells=list(map(new_code_cell, readme.EXAMPLES)), metadata=METADATA)
    nbformat.write(notebook, own_clone / "Untitled.ipynb")
    for file in ("Untitled.ipynb", CHAPTERS[4].relative_to(ROOT)):
        run(python.with_name("jupyter-execute"), file, cwd=own_clone)
    installed = run(*UV[:-1], "pip", "freeze", "--python", python, cwd=own_clone)
    assert "jupyterlab" in installed
    assert "nbgrader" not in installed
    assert "\nnotebook==" in installed, "Binder's own notebook would clash with our JupyterLab"


def test_make_book_installs_all_that_it_needs_and_says_where_the_book_is(tmp_path):
    """With the real library and one short chapter. The other tests build the real chapters."""
    book = write_small_book(tmp_path / "book")
    for folder in ("testcorr", "data"):
        shutil.copytree(ROOT / folder, book / folder, dirs_exist_ok=True)
    for file in ("Makefile", "pyproject.toml", "constraints.txt", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, book)
    chapter = new_notebook(cells=list(map(new_code_cell, readme.EXAMPLES)), metadata=METADATA)
    chapter.cells.insert(0, nbformat.v4.new_markdown_cell("# The README's example"))
    nbformat.write(chapter, book / "chapters/one.ipynb")

    (command,) = readme.commands("make book$")
    printed = run(*command.split(), f"PYTHON={sys.executable}", cwd=book)
    assert (book / "_build/html/index.html").as_uri() in printed
    assert "cell_output" in (book / "_build/html/chapters/one.html").read_text("utf-8")


def test_repo2docker_finds_the_python_version_and_the_requirements(clone):
    recipe = run(sys.executable, "-m", "repo2docker", "--no-build", ".", cwd=clone)
    assert "environment-2epy-2d3-2e11" in recipe  # environment.py-3.11, as it escapes file names
    assert re.search(r'pip install .*-r "requirements.txt"', recipe)


def test_the_pins_agree_with_each_other_and_with_pyproject():
    pins = (ROOT / "constraints.txt").read_text().splitlines()
    binder = (ROOT / "requirements.txt").read_text().splitlines()
    versions = dict(line.split()[0].split("==") for line in pins)
    assert {line.split()[0] for line in binder} - {line.split()[0] for line in pins} == {"."}
    for wanted in map(Requirement, sum(PROJECT["optional-dependencies"].values(), [])):
        assert versions[canonicalize_name(wanted.name)] in wanted.specifier, "run `make lock`"
    in_binder = {line.split("==")[0] for line in binder}
    for wanted in map(Requirement, PROJECT["dependencies"]):
        assert canonicalize_name(wanted.name) in in_binder, "run `make lock`"


def test_the_citation_file_names_this_version():
    assert f"\nversion: {testcorr.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
