"""Running a notebook's code, that of its solutions included, and keeping the results.

Results hold until the code changes, or something that all notebooks depend on: the library, the
data or an installed package.
"""

import hashlib
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from importlib.metadata import distributions
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from notebooks import METADATA, ROOT, code_cells, kernels, read

RESULTS = ROOT / "_build/.jupyter_cache"
# One cell, with its outputs, for each that code_cells gives.
Results = list[NotebookNode]


def results_of(path: Path) -> Results:
    """The kept results of a notebook, which is run if there are none."""
    kept = _file_for(read(path))
    if not kept.exists():
        return dict(run_all([path]))[path]
    return nbformat.from_dict(json.loads(kept.read_text("utf-8")))


def has_results(path: Path) -> bool:
    return _file_for(read(path)).exists()


def run_all(paths: Sequence[Path]) -> Iterator[tuple[Path, Results]]:
    """Run notebooks side by side. An error in one ends the program with its traceback."""
    if not paths:
        return
    # Build the font cache now, or a notebook would report doing so in its output.
    import matplotlib.font_manager  # noqa: F401

    discard_if_stale(RESULTS, dependencies())
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        yield from zip(paths, pool.map(_run, paths), strict=True)


@cache
def dependencies() -> str:
    """A fingerprint of all that the notebooks' results depend on, but for their own code."""
    small_files = [path for path in files("chapters") if _is_data(path)]
    # Importing setuptools adds its own copies of some packages to the path.
    installed = distributions(path=[folder for folder in sys.path if "_vendor" not in folder])
    packages = sorted({f"{package.name} {package.version}" for package in installed})
    return fingerprint([*files("testcorr", "data"), *small_files], " ".join(packages))


def files(*folders: str) -> list[Path]:
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*"))
    litter = {"__pycache__", ".ipynb_checkpoints"}
    return sorted(path for path in paths if path.is_file() and litter.isdisjoint(path.parts))


def fingerprint(paths: Iterable[Path], extra: str) -> str:
    digest = hashlib.sha256(extra.encode())
    for path in paths:
        digest.update(path.relative_to(ROOT).as_posix().encode() + path.read_bytes())
    return digest.hexdigest()


def discard_if_stale(folder: Path, made_from: str, along_with: Path | None = None) -> None:
    """Empty the folder unless what it holds was made from the same inputs."""
    stamp = folder / "made_from.txt"
    if stamp.exists() and stamp.read_text() == made_from:
        return
    for stale in (folder, along_with):
        if stale and stale.exists():
            shutil.rmtree(stale)
    folder.mkdir(parents=True, exist_ok=True)
    stamp.write_text(made_from)


def _is_data(path: Path) -> bool:
    """Whether a file among the chapters is one that a notebook might read."""
    return path.suffix not in {".ipynb", ".md", ".bib"} and "_static" not in path.parts


def _file_for(notebook: NotebookNode) -> Path:
    code = json.dumps([dependencies(), *(cell.source for cell, _ in code_cells(notebook))])
    return RESULTS / f"{hashlib.sha256(code.encode()).hexdigest()[:20]}.json"


def _run(path: Path) -> Results:
    notebook = read(path)
    cells = [
        new_code_cell(cell.source, metadata={"tags": cell.metadata.get("tags", [])})
        for cell, _ in code_cells(notebook)
    ]
    with tempfile.TemporaryDirectory() as private:
        client = NotebookClient(
            new_notebook(cells=cells, metadata=METADATA),
            km=kernels.manager(Path(private)),
            timeout=600,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            shutdown_kernel="immediate",
            resources={"metadata": {"path": path.parent}},
        )
        try:
            results = client.execute(cleanup_kc=True).cells
        except CellExecutionError as error:
            raise SystemExit(f"{path.name} failed. {error}") from None
    # Written whole or not at all, as a test may be reading while a build runs.
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", dir=RESULTS, delete=False) as file:
        json.dump(results, file)
    Path(file.name).replace(_file_for(notebook))
    return results
