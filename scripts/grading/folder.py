"""The folder of graded work, in which nothing that a teacher has entered is ever overwritten.

Beside marks.csv we keep a record of each row as we wrote it. A cell that differs from the record
is the teacher's, and survives grading again.
"""

import contextlib
import hashlib
import json
import re
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import nbformat

from grading import sheet
from grading.choosing import BLANK_COPY, OTHER_VARIANT, Submission
from grading.marking import TO_MARK, Result
from grading.restoring import Cell, Unreadable, is_given, read_cells
from grading.sheet import Row
from notebooks import read

UNSAFE = re.compile(r'[<>:"/\\|?*]|[. ]$')
MARKS_FELL = "marks"


@dataclass
class Record:
    """A row as we wrote it, where its notebook is, and a digest of all that went into it.

    ``earlier`` has the rows that it replaced, by their ``run``: a spreadsheet that was left open
    saves one of them again, and its old marks must not pass for the teacher's. ``flags`` are what
    we have asked the teacher to look at, and ``confidential`` the notes that no student may see.
    """

    row: Row = field(default_factory=dict)
    notebook: str = ""
    digest: str = ""
    notes_of_run: list[str] = field(default_factory=list)
    earlier: dict[str, Row] = field(default_factory=dict)
    flags: list[str] = field(default_factory=list)
    confidential: str = ""


class GradedFolder:
    def __init__(self, path: Path) -> None:
        self.path, self.marks, self._log = path, path / "marks.csv", path / ".records.json"
        saved = json.loads(self._log.read_bytes()) if self._log.exists() else {}
        self.records = {key: Record(**record) for key, record in saved.items()}
        self._unrecorded: dict[str, Record] = {}

    def rows(self) -> list[Row]:
        """Read afresh each time, since the teacher may be marking while we grade."""
        return sheet.read(self.marks) if self.marks.exists() else []

    def record(self, row: Row) -> Record:
        """By the row's key. A table from before we kept records has only its notebooks to go by."""
        if record := self.records.get(row.get("key", "")):
            return replace(record, row=record.earlier.get(row.get("run", ""), record.row))
        for record in self.records.values():
            if all(sheet.is_same(record.row[name], row[name]) for name in ("assignment", "file")):
                return record
        if (file := row["file"]) not in self._unrecorded:
            self._unrecorded[file] = record = Record(notebook=_safe_path(file))
            if result := self.result(record, row["assignment"]):
                record.row = _as_text(result.row())
        return self._unrecorded[file]

    def is_outdated(self, row: Row) -> bool:
        """Whether the row has been saved over one that we wrote later."""
        return row.get("run") in self.record(row).earlier

    def result(self, record: Record, assignment: str) -> Result | None:
        path = self.path / "notebooks" / record.notebook
        return Result.of(read(path), assignment) if assignment and path.is_file() else None

    def graded(self) -> Iterator[tuple[Row, list[Cell]]]:
        """The rows that were marked as the variant that they are, with their notebooks' cells."""
        for row in self.rows():
            record = self.record(row)
            if row["assignment"] and OTHER_VARIANT not in record.flags:
                with contextlib.suppress(Unreadable):
                    yield self.restored(row), read_cells(self.path / "notebooks" / record.notebook)

    def entered(self, row: Row) -> Row:
        """The cells of a row that are not as we left them."""
        ours = self.record(row).row or {name: row.get(name, "") for name in sheet.FIRST_COLUMNS}
        ours = {"student": row["student"], "file": row["file"]} | ours
        return {
            name: text
            for name, text in row.items()
            if text.strip() not in ("", TO_MARK) and not sheet.is_same(ours.get(name, ""), text)
        }

    def restored(self, row: Row) -> Row:
        """The row, without the damage that a spreadsheet does to names and ids."""
        ours = self.record(row).row
        return row | {
            name: ours[name] for name in ours if sheet.is_same(ours[name], row.get(name, ""))
        }

    def unchanged(self, submission: Submission, digest: str) -> Result | None:
        """The result of an earlier run on the very same files, if there is one."""
        record = self.records.get(key_of(submission), Record())
        result = self.result(record, submission.assignment) if record.digest == digest else None
        if result:
            result.notes = record.notes_of_run
        return result

    def add(
        self, submission: Submission, result: Result, digest: str, before: Collection[str] = ()
    ) -> Row:
        """Put a result in the table, in its old row if it has one, and save everything.

        A new row goes ahead of those whose keys are in ``before``.
        """
        key, label, rows = key_of(submission), submission.student.label, self.rows()
        old = next((row for row in rows if _is_row_of(submission, row, rows)), None)
        fell = self._fall(old, result) if old else ""
        flags, confidential = [*submission.flags], " ".join(submission.confidential)
        ours = {"student": label.name, "file": submission.file, **_as_text(result.row())}
        ours["assignment"] = submission.assignment
        result.notes = [*result.notes, *[fell] * bool(fell)]
        ours["notes"] = " ".join([*submission.notes, *result.notes, *submission.confidential])
        ours |= {comment_on(question): "" for question in result.written}
        ours |= {"comment": "", "id": label.id, "key": key}
        ours["run"] = f"r{digest_of(json.dumps([ours, digest]).encode())[:8]}"

        if old:
            rows[rows.index(old)] = new = self._merged(old, ours, result)
            new["recheck"] = _to_recheck(new, self.record(old), flags, digest, bool(fell))
        else:
            place = next((n for n, row in enumerate(rows) if row.get("key") in before), len(rows))
            rows.insert(place, new := ours | {"recheck": " ".join(flags)})
        for row in [row for row in rows if row is not new and self._replaces(submission, row)]:
            rows.remove(row)
            self.records.pop(row.get("key", ""), None)

        notebook = self._place_for(submission) if result.notebook else ""
        self.path.mkdir(parents=True, exist_ok=True)
        sheet.write_marks([self.restored(row) for row in rows], self.marks)
        if result.notebook:
            (kept := self.path / "notebooks" / notebook).parent.mkdir(parents=True, exist_ok=True)
            nbformat.write(result.notebook, kept)
        last = self.records.get(key, Record())
        written = [*last.earlier.values(), last.row]
        earlier = {row["run"]: row for row in written if row.get("run") not in (None, ours["run"])}
        self.records[key] = Record(
            ours, notebook, digest, result.notes, earlier, flags, confidential
        )
        self._save_records()
        return new

    def flag(self, key: str, flag: str, note: str) -> None:
        """Hold back the total of a row that was graded earlier, unless it has had this flag."""
        record, rows = self.records.get(key), self.rows()
        if record and flag not in record.flags:
            record.flags.append(flag)
            for row in [record.row, *(row for row in rows if row.get("key") == key)]:
                row["notes"] = f"{row.get('notes', '')} {note}".strip()
                if row is not record.row:
                    row["recheck"] = f"{row.get('recheck', '')} {flag}".strip()
            sheet.write_marks([self.restored(row) for row in rows], self.marks)
            self._save_records()

    def _save_records(self) -> None:
        fresh = self._log.with_suffix(".new")
        fresh.write_text(json.dumps({k: asdict(record) for k, record in self.records.items()}))
        fresh.replace(self._log)

    def _fall(self, old: Row, now: Result) -> str:
        """A note, if the very same code earns less than it did."""
        record = self.record(old)
        before = self.result(record, old["assignment"])
        if not before or OTHER_VARIANT in record.flags or _own_code(before) != _own_code(now):
            return ""
        was, has = sum(before.marks.values()), sum(now.marks.values())
        return f"The same code earned {was:g} when it was last graded." * (has < was)

    def _replaces(self, submission: Submission, row: Row) -> bool:
        """Whether a row is only this student's earlier failure to send the right file."""
        ours = self.record(row).row
        if not ours.get("key", "").startswith(key_of(submission).split("-")[0]):
            return False
        failed = not ours["assignment"] or ours["notes"].startswith(BLANK_COPY)
        return (
            failed and bool(submission.notebook) and not submission.blank and not self.entered(row)
        )

    def _merged(self, old: Row, ours: Row, result: Result) -> Row:
        record, entered = self.record(old), self.entered(old)
        before = self.result(record, old["assignment"])
        changed = [
            name
            for name in (*result.marks, *result.written)
            if name in entered
            and (self.is_outdated(old) or (before and _has_changed(name, before, result)))
        ]
        if "notes" in entered:  # keep what the teacher added, and bring our own part up to date
            added = old["notes"].replace(record.row.get("notes", ""), "").replace(ours["notes"], "")
            entered["notes"] = f"{ours['notes']} {added.strip()}".strip()
        recheck = dict.fromkeys([*old.get("recheck", "").split(), *changed])
        return dict.fromkeys(old, "") | ours | entered | {"recheck": " ".join(recheck)}

    def _place_for(self, submission: Submission) -> str:
        key, name = key_of(submission), _safe_path(submission.file)
        taken = {record.notebook.casefold() for k, record in self.records.items() if k != key}
        return f"{key}.ipynb" if name.casefold() in taken or len(name) > 150 else name


def key_of(submission: Submission) -> str:
    """A name for the row that no spreadsheet will alter, and that a resubmission keeps."""
    student, assignment = submission.student.label.sender, submission.assignment
    return f"k{digest_of(student.encode())[:10]}-{digest_of(assignment.encode())[:4]}"


def digest_of(*contents: bytes) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in contents)).hexdigest()


def comment_on(question: str) -> str:
    """The column for the comment on a question: comment_2 for question_2."""
    return f"comment_{question.removeprefix('question_')}"


def safe_name(name: str) -> str:
    """A name that every system accepts for a file, and that leads to no other folder."""
    return UNSAFE.sub("_", name).encode()[:200].decode(errors="ignore")


def _is_row_of(submission: Submission, row: Row, rows: list[Row]) -> bool:
    """By the key, or for want of one by the file, or by a name that no other row has."""
    if row.get("key"):
        return row["key"] == key_of(submission)
    if row["assignment"] != submission.assignment:
        return False
    return sheet.is_same(submission.file, row["file"]) or (
        sheet.is_same(submission.student.label.name, row["student"])
        and sum(other["student"] == row["student"] for other in rows) == 1
    )


def _to_recheck(row: Row, was: Record, flags: list[str], digest: str, fell: bool) -> str:
    """A flag goes with its cause. One that the teacher has cleared returns only for new work."""
    standing = [name for name in row["recheck"].split() if name in flags or name not in was.flags]
    raised = [flag for flag in flags if flag not in was.flags or digest != was.digest]
    return " ".join(dict.fromkeys([*standing, *raised, *[MARKS_FELL] * fell]))


def _own_code(result: Result) -> list[str]:
    cells = result.notebook.cells if result.notebook else []
    return [c.source for c in cells if c.cell_type == "code" and not is_given(c)]


def _safe_path(file: str) -> str:
    return "/".join(safe_name(part) or "_" for part in file.split("/"))


def _has_changed(name: str, before: Result, now: Result) -> bool:
    was = before.marks.get(name), before.written.get(name)
    return was != (now.marks.get(name), now.written.get(name))


def _as_text(row: dict[str, object]) -> Row:
    return {name: f"{v:g}" if isinstance(v, float | int) else str(v) for name, v in row.items()}
