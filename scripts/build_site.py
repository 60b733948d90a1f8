"""Build the book, and add the PDF, the slides and Python in the browser to _build/html.

A part that needs something missing, such as a network or Chromium, is named and left out.
"""

import argparse
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import build_book
from build_book import LAB, PDF, SITE, SLIDES
from editions.pdf import write_pdf
from editions.slides import write_slides
from lite.build import write_lab


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--offline", action="store_true", help="take Pyodide from the cache alone")
    parser.add_argument("--strict", action="store_true", help="fail if a part is left out")
    options = parser.parse_args()

    build_book.build()
    parts: dict[Path, Callable[[Path], object]] = {
        PDF: write_pdf,
        SLIDES: write_slides,
        LAB: partial(write_lab, offline=options.offline),
    }
    missing = []
    for path, write in parts.items():
        print(f"Writing {path.name}", flush=True)
        try:
            write(SITE)
        except FileNotFoundError as reason:
            build_book.remove(path)
            missing.append(f"{path.name} is missing, and no page links to it. {reason}")
    # Now with links to the new parts. Sphinx cannot run twice in one process.
    code = "import build_book; build_book.write_pages()"
    if subprocess.run([sys.executable, "-c", code], cwd=build_book.ROOT / "scripts").returncode:
        sys.exit(1)

    python = "py" if sys.platform == "win32" else "python3"
    print(f"The site is built. To see it, run: {python} -m http.server -b 127.0.0.1 -d {SITE}")
    for message in missing:
        print(message, file=sys.stderr)
    sys.exit(1 if missing and options.strict else 0)


if __name__ == "__main__":
    main()
