"""Rebuild the summaries in data/ from the agencies' original files."""

import argparse
from pathlib import Path

from summaries import britain, denmark, europe, influenza, united_states, world

DATA = Path(__file__).resolve().parents[1] / "data"
SUBJECTS = [denmark, europe, united_states, britain, influenza, world]


def summaries() -> dict[str, str]:
    """The name and the text of each summary file."""
    return {
        f"{name}.csv": table.to_csv(float_format="%.12g", lineterminator="\n")
        for subject in SUBJECTS
        for name, table in subject.tables().items()
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=DATA, help="where to write them")
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in summaries().items():
        path, content = folder / name, text.encode("utf-8")
        unchanged = path.exists() and path.read_bytes() == content
        if not unchanged:
            path.write_bytes(content)
        print(f"{name}: {'unchanged' if unchanged else 'written'}")


if __name__ == "__main__":
    main()
