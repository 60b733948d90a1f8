"""Build the book into _build/html, with warnings as errors, and say where to open it.

Only notebooks whose code has changed are run again, unless something that they all depend on
has changed: the library, the data or an installed package.
"""

import contextlib
import io
import shutil
import sys
from pathlib import Path

from notebooks import NEEDS_ORIGINALS, NOTEBOOKS, ROOT
from notebooks.running import (
    dependencies,
    discard_if_stale,
    files,
    fingerprint,
    has_results,
    run_all,
)

BUILD = ROOT / "_build"
SITE = BUILD / "html"
# What `make site` adds. Left in place they would go stale, and the pages would link to them.
EXTRAS = PDF, SLIDES, LAB = SITE / "testcorr.pdf", SITE / "slides", SITE / "lab"


def main() -> None:
    build()
    print(f"The book is built. Open {(SITE / 'index.html').as_uri()}")


def build() -> None:
    discard_stale_pages(ROOT)
    changed = [path for path in NOTEBOOKS if path != NEEDS_ORIGINALS and not has_results(path)]
    for path, _ in run_all(changed):
        print(f"Ran {path.name}", flush=True)
    for extra in EXTRAS:
        remove(extra)
    write_pages()


def remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    path.unlink(missing_ok=True)


def discard_stale_pages(book: Path) -> None:
    """Sphinx notices a change to a page, but not to what its results or its markup come from."""
    tools = [ROOT / "_config.yml", *files("scripts/book_site", "scripts/notebooks")]
    made_from = fingerprint(tools, dependencies() + (book / "_toc.yml").read_text("utf-8"))
    discard_if_stale(book / "_build/.doctrees", made_from, along_with=book / "_build/html")


def write_pages(book: Path = ROOT) -> None:
    from jupyter_book.cli import main as jupyter_book

    print("Writing the pages", flush=True)
    arguments = [str(book), "--warningiserror", "--keep-going", "--quiet"]
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # faults go to stderr
            jupyter_book.build.main(arguments, standalone_mode=False)
    except (RuntimeError, SystemExit) as error:
        shutil.rmtree(book / "_build/.doctrees")  # or the next build would pass over the fault
        sys.exit(str(error) if isinstance(error, RuntimeError) else "Mend the faults listed above.")


if __name__ == "__main__":
    main()
