"""Installing into fresh environments outside the checkout: wheel, git URL and Binder's recipe."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import testcorr
from notebooks import ROOT
from tests.book.contents import CHAPTERS, copy_project

UV = [sys.executable, "-m", "uv", "--quiet"]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def run(*command, cwd):
    unset = {"PYTHONPATH", "VIRTUAL_ENV", "TESTCORR_DATA"}
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    result = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def install(folder, *requirements, cwd):
    """Make a new environment in the folder, and return its Python."""
    run(*UV, "venv", "--python", sys.executable, folder / "env", cwd=cwd)
    run(*UV, "pip", "install", "--python", folder / "env", *requirements, cwd=cwd)
    return folder / "env" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run_readme_and_chapter(python, chapter, folder):
    example = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)[1]
    where = run(python, "-c", f"{example}\nimport testcorr\nprint(testcorr.__file__)", cwd=folder)
    assert str(folder / "env") in where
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


def test_the_wheel_holds_the_whole_library_and_its_data(wheel, clone):
    library = {path.relative_to(clone) for path in clone.glob("testcorr/**/*.*")}
    data = {"testcorr" / path.relative_to(clone) for path in clone.glob("data/**/*.*")}
    expected = {path.as_posix() for path in library | data} | {"testcorr/py.typed"}
    assert expected <= set(zipfile.ZipFile(wheel).namelist())


@pytest.mark.parametrize(("source", "chapter"), [("wheel", -1), ("git", 0)])
def test_the_installed_package_runs_the_readme_and_a_chapter(
    source, chapter, wheel, clone, tmp_path
):
    package = wheel if source == "wheel" else f"git+{clone.as_uri()}"
    pins = ["--constraint", ROOT / "constraints.txt"]
    python = install(tmp_path, package, "nbclient", "ipykernel", *pins, cwd=tmp_path)
    run_readme_and_chapter(python, CHAPTERS[chapter], tmp_path)


def test_binder_s_requirements_alone_run_a_chapter(clone, tmp_path):
    python = install(tmp_path, "--requirement", "requirements.txt", cwd=clone)
    run_readme_and_chapter(python, CHAPTERS[4], tmp_path)
    installed = run(*UV[:-1], "pip", "freeze", "--python", python, cwd=tmp_path)
    assert "jupyterlab-myst" in installed
    assert "nbgrader" not in installed
    assert "\nnotebook==" in installed, "Binder's own notebook would clash with our JupyterLab"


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
