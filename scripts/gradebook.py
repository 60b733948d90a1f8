"""Add up the marks in a graded folder, and write the gradebook and each student's feedback."""

import argparse
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from grading import feedback, remembering, sheet
from grading.console import command, print_any_name, told_apart
from grading.folder import GradedFolder, safe_name
from grading.totals import Total, add_up, doubts_in
from make_assignments import add_source_option, read_sources


def main(arguments: list[str] | None = None) -> None:
    print_any_name()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help=f"the folder that {command('grade')} wrote")
    add_source_option(parser, default=None)
    options = parser.parse_args(arguments)
    path = options.folder.expanduser().resolve()
    folder = GradedFolder(path.parent if path.name == "marks.csv" else path)
    if not folder.marks.is_file():
        parser.error(f"{path} has no marks.csv: name the folder that {command('grade')} wrote.")

    # Only work that was marked by hand needs the sources, so they may have gone by now.
    source = options.source or remembering.source_of(folder)
    sources = read_sources(source) if options.source or source.is_dir() else {}
    totals = [add_up(row, folder, sources) for row in folder.rows()]
    keys = Counter(total.row.get("key") for total in totals)
    for total in totals:
        if total.row.get("key") and keys[total.row["key"]] > 1:
            total.wrong.append("this row is there twice: delete one")
    names = told_apart(_who(total.row) for total in totals)
    if wrong := [f"  {names[_who(t.row)]}: {problem}." for t in totals for problem in t.wrong]:
        raise SystemExit("\n".join([f"Nothing was written. Correct {folder.marks}:", *wrong]))

    _write_gradebook(totals, folder.path / "gradebook.csv")
    _write_feedback(totals, folder.path / "feedback")
    print(f"{sum(bool(total.total) for total in totals)} of {len(totals)} have a total.")
    for warning in _warnings(totals, folder):
        print(warning)
    print(f"Gradebook: {folder.path / 'gradebook.csv'}\nFeedback: {folder.path / 'feedback'}")


def _who(row: sheet.Row) -> tuple[str, str]:
    return row["student"], row.get("id", "")


def _warnings(totals: Sequence[Total], folder: GradedFolder) -> Iterator[str]:
    graded = {_who(record.row) for record in folder.records.values()}
    names = told_apart([*graded, *(_who(total.row) for total in totals)])
    for total in totals:
        if total.waiting:
            yield f"Still to mark for {names[_who(total.row)]}: {', '.join(total.waiting)}."
    rows = Counter((_who(total.row), total.row["assignment"]) for total in totals)
    for (student, assignment), count in rows.items():
        if assignment and count > 1:
            yield f"{names[student]} has {count} rows for {assignment}: keep the one that counts."
    each = Counter(_who(total.row) for total in totals if total.total)
    for student, count in each.items():
        if count > max(1, statistics.median_low(each.values())):
            yield f"{names[student]} has {count} totals, more than most have: are all wanted?"
    for other in folder.path.glob("marks.*"):
        if other.stat().st_mtime > folder.marks.stat().st_mtime:
            yield f"{other.name} is newer, but only marks.csv is read: save your marks as that."
    present = [folder.record(total.row).row for total in totals]
    for student in sorted(graded - {_who(row) for row in present if "student" in row}):
        yield f"{names[student]} was graded, but no longer has a row in marks.csv."


def _write_gradebook(totals: Sequence[Total], path: Path) -> None:
    columns = ["name", "id", "total", "comment"]
    if len({total.row["assignment"] for total in totals} - {""}) > 1:
        columns.append("assignment")
    rows = [total.row | {"name": total.row["student"], "total": total.total} for total in totals]
    if any(map(doubts_in, rows)):
        columns.append("flag")
        rows = [row | {"flag": doubts_in(row)} for row in rows]
    sheet.write(rows, columns, path)


def _write_feedback(totals: Sequence[Total], folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for stale in folder.glob("* feedback.html"):
        stale.unlink()
    seen: Counter[str] = Counter()
    for total in totals:
        words = (total.row.get(name) for name in ("student", "id", "assignment"))
        name = safe_name(" ".join(" ".join(filter(None, words)).split()))
        seen[name.casefold()] += 1
        name += f" ({seen[name.casefold()]})" * (seen[name.casefold()] > 1)
        (folder / f"{name} feedback.html").write_text(feedback.page(total), "utf-8")


if __name__ == "__main__":
    main()
