"""Run the notebooks, store their output, and list what changed. With no files named, do all."""

import argparse
import difflib
import os
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from notebooks import NEEDS_ORIGINALS, NOTEBOOKS, ROOT, bibliography, code_cells, printed, read
from notebooks.running import has_results, results_of, run_all
from notebooks.storing import with_results
from notebooks.tidying import tidy

REFERENCES = ROOT / "chapters/references.bib"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="notebooks, or references.bib")
    paths = [path.resolve() for path in parser.parse_args().files] or [*NOTEBOOKS, REFERENCES]
    if REFERENCES in paths:
        page = REFERENCES.with_name("bibliography.md")
        page.write_text(bibliography.with_entries(page), "utf-8", newline="\n")
    refresh([path for path in paths if path != REFERENCES])


def refresh(paths: list[Path]) -> None:
    if NEEDS_ORIGINALS in paths and not os.environ.get("TESTCORR_DATA"):
        print(f"Leaving {NEEDS_ORIGINALS.name}: set TESTCORR_DATA to the folder of originals.")
        paths = [path for path in paths if path != NEEDS_ORIGINALS]
    fresh = dict(run_all([path for path in paths if not has_results(path)]))
    count = 0
    for path in paths:
        old, results = read(path), fresh.get(path) or results_of(path)
        new = with_results(tidy(old, path), results, sharp=path == NEEDS_ORIGINALS)
        for change in changes(old, new):
            print(f"{path.name}, {change}\n")
            count += 1
        if new != old:
            nbformat.write(new, path)
    advice = "Reread the sentences that quote them." if count else ""
    print(f"Outputs changed: {count}. {advice}".strip())


def changes(old: NotebookNode, new: NotebookNode) -> Iterator[str]:
    for (before, solves), (after, _) in zip(code_cells(old), code_cells(new), strict=True):
        if printed(before) != printed(after):
            lines = difflib.ndiff(printed(before).splitlines(), printed(after).splitlines())
            where = f"{'solution' if solves else 'cell'} `{after.source.splitlines()[0][:60]}`:"
            yield "\n".join([where, *(line for line in lines if line[0] in "+-")])


if __name__ == "__main__":
    main()
