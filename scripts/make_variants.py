"""Write a private variant of every assignment, with other data and other tasks, from a secret."""

import argparse
from pathlib import Path

import nbformat

from grading.console import command, print_any_name
from make_assignments import read_sources, write_copies
from notebooks import ROOT
from variants import Unsuitable, vary


def main(arguments: list[str] | None = None) -> None:
    print_any_name()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("word", help="your secret: the same word gives the same variants")
    parser.add_argument("--out", type=Path, default=Path("~/course"), help="by default ~/course")
    options = parser.parse_args(arguments)
    out = options.out.expanduser().resolve()
    if not options.word.strip():
        parser.error("The word is empty: give one that your students will not guess.")
    if out.is_relative_to(ROOT):
        parser.error(f"{out} is in the repository, and could be published: choose another --out.")
    if out.is_file() or any(out.glob("source/*")) or any(out.glob("student/*")):
        parser.error(f"{out} is in use, and may hold what you have released: choose another --out.")

    variants = {}
    for name, public in read_sources().items():
        try:
            variants[name], earned, possible = vary(name, public, options.word)
        except Unsuitable as problem:
            raise SystemExit(
                f"Nothing was written. {name} could not be varied: {problem}"
            ) from None
        print(f"{name}: the public solutions earn {earned:g} of {possible:g}.", flush=True)
    (out / "source").mkdir(parents=True, exist_ok=True)
    for name, notebook in variants.items():
        nbformat.write(notebook, out / f"source/{name}.ipynb")
    write_copies(out / "source", out / "student")
    print(f"Hand out what is in {out / 'student'}, and keep {out / 'source'} to yourself.")
    print(f"Give {command('grade')} the option --source {out / 'source'}")


if __name__ == "__main__":
    main()
