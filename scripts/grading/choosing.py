"""Choose which of each student's notebooks to mark, and note what else they sent."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from grading import editions
from grading.restoring import NOT_A_NOTEBOOK, Assignment, Unreadable, identify, read_cells
from grading.sites import COPY_NUMBER
from grading.students import Student, Upload

BLANK_COPY = "This is a blank copy"
OTHER_VARIANT = "variant"
NOTHING_SENT = "No notebook was handed in: ask for the .ipynb file."


@dataclass
class Submission:
    """One row of the marks: a student's notebook for one assignment, or the want of any.

    ``flags`` are the doubts that hold its total back. ``confidential`` notes are for the teacher.
    """

    student: Student
    file: str
    assignment: str = ""
    notebook: Path | None = None
    beside: dict[str, Path] = field(default_factory=dict)
    blank: bool = False
    notes: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    confidential: list[str] = field(default_factory=list)


def choose(
    students: Sequence[Student], assignments: Mapping[str, Assignment], due: datetime | None = None
) -> list[Submission]:
    return [each for student in students for each in _of_student(student, assignments, due)]


def _of_student(
    student: Student, assignments: Mapping[str, Assignment], due: datetime | None
) -> Iterator[Submission]:
    uploads = student.uploads
    found = {u: _look_in(u.file.content, assignments) for u in uploads if u.file.content}
    left_out = [f"{u.path} was left out: {u.file.problem}." for u in uploads if u.file.problem]
    notebooks = [upload for upload in found if found[upload].assignment]
    if not notebooks:
        reasons = {content.problem for content in found.values()}
        reason = min(reasons, key=NOT_A_NOTEBOOK.__eq__, default=NOTHING_SENT)
        first = uploads[0].file.name if uploads else student.first_file
        yield Submission(student, first, notes=[reason, *left_out])
    # A zipped folder may hold blank copies of every assignment beside the work, and the solutions.
    candidates = [upload for upload in notebooks if not found[upload].kind] or notebooks
    names = dict.fromkeys(found[upload].assignment for upload in candidates)
    for name in names:
        sent = [upload for upload in candidates if found[upload].assignment == name]
        chosen = _latest([upload for upload in sent if not found[upload].other_variant] or sent)
        blank = found[chosen].kind == "blank"
        notes = [f"{BLANK_COPY} of {name}."] * blank
        if found[chosen].kind == "the solutions":
            notes.append(f"This is the source of {name}, with its solutions.")
        if other := found[chosen].other_variant:
            ours = editions.described(assignments[name])
            notes.append(
                f"This is a copy of {other} but was marked as {ours}, so the marks may be wrong."
            )
        notes += [f"Late{_when(chosen, ': it came at ')}."] * _is_late(chosen, due)
        others = [
            _described(upload, content, due)
            for upload, content in found.items()
            if upload != chosen
            and (content.assignment == name or content.assignment not in names)
            and (content.assignment or ".ipynb" in upload.path.name or _is_later(upload, chosen))
        ]
        if others:
            notes.append(f"Marked {chosen.path}{_when(chosen, ' of ')}, not {', '.join(others)}.")
        file, beside = chosen.file, _beside(chosen, uploads)
        notes, flags = notes + left_out, [OTHER_VARIANT] * bool(other)
        yield Submission(student, file.name, name, file.content, beside, blank, notes, flags)


class _Content(NamedTuple):
    """What a file holds. ``kind`` is empty if that is the student's own work."""

    assignment: str
    kind: str
    problem: str = ""
    other_variant: str = ""


def _look_in(path: Path, assignments: Mapping[str, Assignment]) -> _Content:
    try:
        cells = read_cells(path)
        assignment = identify(cells, assignments)
    except Unreadable as problem:
        return _Content("", "no assignment", str(problem))
    is_source = assignment.is_source(cells)
    kind = "blank" if assignment.is_blank(cells) else "the solutions" if is_source else ""
    return _Content(assignment.name, kind, "", editions.other_variant(cells, assignment))


def _described(upload: Upload, content: _Content, due: datetime | None) -> str:
    remarks = ", ".join(
        filter(None, ["late" * _is_late(upload, due), content.kind, content.other_variant])
    )
    return f"{upload.path}{_when(upload, ' of ')}" + f" ({remarks})" * bool(remarks)


def _latest(uploads: Sequence[Upload]) -> Upload:
    """By the site's record, then by the file's date, then by the number in its name."""
    last = max(map(_sent, uploads))
    uploads = [upload for upload in uploads if _sent(upload) == last]
    newest = max(upload.file.modified for upload in uploads)
    # Files that were copied or zipped together differ by moments, which mean nothing.
    uploads = [u for u in uploads if newest - u.file.modified < timedelta(minutes=1)]
    return max(uploads, key=lambda u: (_copy_number(u), u.file.modified, u.file.name))


def _beside(notebook: Upload, uploads: Sequence[Upload]) -> dict[str, Path]:
    """The other files in the notebook's folder, by the names that its code would use."""
    files, folder = {}, notebook.path.parent
    for upload in sorted(uploads, key=lambda u: (_sent(u), _copy_number(u))):
        if (
            upload.file.content
            and folder in upload.path.parents
            and not _is_later(upload, notebook)
        ):
            name = upload.path.relative_to(folder).as_posix()
            if name.endswith(".py"):  # nobody imports helpers-1.py under that name
                files[COPY_NUMBER.sub("", name)] = upload.file.content
            elif ".ipynb" not in name:
                files[name] = upload.file.content
    return files


def _sent(upload: Upload) -> tuple[datetime, int]:
    return upload.label.time or datetime.min, upload.label.upload


def _is_later(upload: Upload, than: Upload) -> bool:
    """Whether it belongs to a later attempt. Canvas numbers the files within one attempt too."""
    return bool(upload.label.time) and _sent(upload) > _sent(than)


def _copy_number(upload: Upload) -> int:
    found = COPY_NUMBER.search(upload.path.name)
    return int(found[1] or found[2]) if found else 0


def _is_late(upload: Upload, due: datetime | None) -> bool:
    return upload.label.late or bool(due and upload.label.time and upload.label.time > due)


def _when(upload: Upload, words: str) -> str:
    return f"{words}{upload.label.time}" if upload.label.time else ""
