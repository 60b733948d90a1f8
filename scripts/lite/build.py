"""Assemble lab/: Python, the notebooks, JupyterLite around them, and the form's own page."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from editions.chromium import NoBrowser
from lite import bytecode, pyodide, wheels
from notebooks import ROOT

HERE = Path(__file__).parent
KERNEL = "@jupyterlite/pyodide-kernel-extension"
EXTENSIONS = Path(sys.prefix, "share/jupyter/labextensions")
# Named one by one, so that nothing else in the environment, such as nbgrader, is published.
WANTED_EXTENSIONS = [
    EXTENSIONS / KERNEL,
    EXTENSIONS / "@jupyter-widgets/jupyterlab-manager",
    ROOT / ".jupyter/labextensions/testcorr-book",
]
# Never assignments/source, which holds the solutions and the hidden checks.
CONTENTS = ["chapters/[0-9]*.ipynb", "assignments/student/*.ipynb"]
# Algebra, completion of code, fonts for PDF and named time zones: the form starts sooner without.
NOT_FOR_THE_FORM = ["sympy", "mpmath", "jedi", "parso", "fonttools", "pytz"]


def write_lab(site: Path, *, offline: bool) -> None:
    """Write site/lab. Raises FileNotFoundError, and writes nothing, if Python cannot be had."""
    with tempfile.TemporaryDirectory() as scratch:
        python, lab = Path(scratch, "pyodide"), Path(scratch, "lab")
        packages = gather_python(python, offline=offline)
        build_jupyterlite(Path(scratch, "source"), lab, packages)
        shutil.move(python, lab / "static/pyodide")
        write_form(lab, packages)
        shutil.move(lab, site / "lab")


def gather_python(folder: Path, *, offline: bool) -> pyodide.Lock:
    """Fill the folder with Pyodide and every wheel, and return the packages of its new lock."""
    files, lock = pyodide.fetch_all(offline=offline)
    folder.mkdir()
    wheels.fetch_pinned(folder, lock, offline=offline)
    wheels.copy_kernel(folder)
    wheels.build_testcorr(folder)
    lock["packages"] |= wheels.lock_entries(folder)
    for file in [*files, HERE / "loader.mjs"]:
        shutil.copyfile(file, folder / file.name)
    _write_json(folder / pyodide.LOCK, lock)
    try:
        # Bytecode for a package that the form skips would pass there for the package itself.
        bytecode.write_bytecode(folder, lock["packages"].keys() - NOT_FOR_THE_FORM)
    except NoBrowser as reason:
        print(f"Python will take twice as long to start in the lab, as there is {reason}.")
    else:
        archive = folder / bytecode.ARCHIVE
        lock["packages"]["bytecode"] = pyodide.lock_entry(archive, "bytecode", pyodide.VERSION)
        _write_json(folder / pyodide.LOCK, lock)
    return lock["packages"]


def build_jupyterlite(source: Path, lab: Path, packages: pyodide.Lock) -> None:
    for file in (file for pattern in CONTENTS for file in ROOT.glob(pattern)):
        copy = source / "files" / file.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)
    kernel = {
        "pyodideUrl": "./static/pyodide/loader.mjs",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": sorted(packages)},
    }
    pages = "../../chapters/"  # for the book's extension
    _configure(source, kernel, appName="testcorr", exposeAppInBrowser=True, testcorrPages=pages)
    options = {
        "output_dir": str(lab),
        "federated_extensions": list(map(str, WANTED_EXTENSIONS)),
        "ignore_sys_prefix": True,
        "no_sourcemaps": True,
    }
    _write_json(source / "jupyter_lite_config.json", {"LiteBuildConfig": options})
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    result = subprocess.run(command, cwd=source, capture_output=True, text=True)
    if result.returncode:
        sys.exit(f"JupyterLite could not be built.\n{result.stdout}{result.stderr}")


def write_form(lab: Path, packages: pyodide.Lock) -> None:
    """The form's page takes the place of JupyterLite's console, which runs any code in a link."""
    form = (lab / "repl").rename(lab / "form")
    shutil.copytree(HERE / "form", form, dirs_exist_ok=True)
    loaded = [packages[name]["file_name"] for name in packages if name not in NOT_FOR_THE_FORM]
    names = [*pyodide.RUNTIME, *loaded]
    sizes = {name: (lab / "static/pyodide" / name).stat().st_size for name in names}
    _write_json(form / "sizes.json", sizes)
    unwanted = [
        *("@jupyterlite/repl-extension:console", "@jupyterlite/repl-extension:share"),
        *("testcorr-book", "@jupyterlab/codemirror-extension:commands"),
        # With no drive, the form can store nothing, and Python does not search there for modules.
        "@jupyterlite/application-extension:service-worker-manager",
    ]
    kernel = {"loadPyodideOptions": {"packages": sorted(packages), "skipped": NOT_FOR_THE_FORM}}
    _configure(form, kernel, disabledExtensions=unwanted)


def _configure(folder: Path, kernel: dict[str, Any], **page: Any) -> None:
    """Add to a folder's jupyter-lite.json."""
    file = folder / "jupyter-lite.json"
    config = json.loads(file.read_text("utf-8")) if file.exists() else {}
    config.setdefault("jupyter-config-data", {}).update(
        page, litePluginSettings={f"{KERNEL}:kernel": kernel}
    )
    _write_json(file, {"jupyter-lite-schema-version": 0, **config})


def _write_json(file: Path, content: object) -> None:
    file.write_text(json.dumps(content), "utf-8")
