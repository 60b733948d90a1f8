"""Write the students' copies of the assignments: no solutions, hidden checks or marking guides."""

import argparse
import copy
import hashlib
import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors, utils

from grading.console import print_any_name
from notebooks import METADATA, ROOT, read

SOURCES = ROOT / "assignments/source"
STAMP = "\n\n*This copy is variant {}. Hand it in, and no other version of the assignment.*"
STAMPED = re.compile(r"\s*\*This copy is variant ([0-9a-f]{6})\..*\*")
# The steps of `nbgrader generate_assignment` that need no gradebook.
STEPS = (
    preprocessors.LockCells,
    preprocessors.ClearSolutions,
    preprocessors.ClearOutput,
    preprocessors.ClearHiddenTests,
    preprocessors.ClearMarkScheme,
    preprocessors.ComputeChecksums,
    preprocessors.CheckCellMetadata,
)


def main(arguments: list[str] | None = None) -> None:
    print_any_name()
    parser = argparse.ArgumentParser(description=__doc__)
    add_source_option(parser)
    parser.add_argument(
        "--out", type=Path, help="by default, the folder student beside the sources"
    )
    options = parser.parse_args(arguments)
    out = options.out or options.source.resolve().parent / "student"
    if out.resolve() == options.source.resolve():
        parser.error(f"{out} holds the sources, which would be overwritten: choose another --out.")
    write_copies(options.source, out)


def write_copies(sources: Path, out: Path) -> None:
    copies = {name: student_copy(source) for name, source in read_sources(sources).items()}
    out.mkdir(parents=True, exist_ok=True)
    for name, notebook in copies.items():
        if sources.resolve() != SOURCES:
            stamp(notebook)
        nbformat.write(notebook, out / f"{name}.ipynb")
        print(f"Wrote {out / name}.ipynb")


def add_source_option(parser: argparse.ArgumentParser, default: Path | None = SOURCES) -> None:
    parser.add_argument(
        "--source",
        type=lambda text: Path(text).expanduser(),
        default=default,
        help="a folder with your own versions of the sources"
        + ", which the graded folder remembers" * (default is None),
    )


def read_sources(folder: Path = SOURCES) -> dict[str, NotebookNode]:
    """Each assignment's source, by name."""
    sources = {path.stem: read(path) for path in sorted(folder.glob("*.ipynb"))}
    if not sources:
        raise SystemExit(f"{folder} holds no notebooks: name the folder of sources with --source.")
    return sources


def student_copy(source: NotebookNode) -> NotebookNode:
    notebook = copy.deepcopy(source)
    notebook.metadata = nbformat.from_dict(METADATA)
    for step in STEPS:
        notebook, _ = step().preprocess(notebook, {})
    return notebook


def variant_of(blank: NotebookNode) -> str:
    """A name for the data and the visible checks of a student's copy, whatever its wording."""
    given = [c.source for c in blank.cells if c.cell_type == "code" and utils.is_locked(c)]
    return hashlib.sha256("\n".join(given).encode()).hexdigest()[:6]


def stamp(blank: NotebookNode) -> None:
    """Name the variant in the opening text, since some editors drop a notebook's metadata."""
    texts = [c for c in blank.cells if c.cell_type == "markdown" and not utils.is_solution(c)]
    for opening in texts[:1]:
        title, gap, rest = opening.source.partition("\n\n")
        opening.source = title + STAMP.format(variant_of(blank)) + gap + rest
    preprocessors.ComputeChecksums().preprocess(blank, {})


if __name__ == "__main__":
    main()
