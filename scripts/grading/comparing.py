"""What shows only beside the rest of the class: the wrong assignment, and code that is alike."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from grading import editions, likeness
from grading.choosing import BLANK_COPY, Submission
from grading.console import told_apart
from grading.folder import GradedFolder, key_of
from grading.likeness import Structure
from grading.restoring import Assignment, Cell, cells_of, identify, read_cells

OTHER_ASSIGNMENT = "assignment"
WRONG_FILE = "The class handed in {}, so this may be the wrong file."


class _Work(NamedTuple):
    student: tuple[str, str]
    assignment: str
    cells: list[Cell]
    counts: bool  # towards what the class handed in


def with_the_class(
    submissions: Sequence[Submission], assignments: Mapping[str, Assignment], folder: GradedFolder
) -> None:
    """Add notes and flags. The class is this download, and whoever the folder holds already."""
    sent, new = {key_of(each): each for each in submissions if each.notebook}, {}
    for key, each in sent.items():
        cells, label = read_cells(each.notebook) if each.notebook else [], each.student.label
        new[key] = _Work((label.name, label.id), each.assignment, cells, not each.blank)
    earlier = {}
    for row, cells in folder.graded():
        if row.get("key") and row["key"] not in new:
            is_stray = OTHER_ASSIGNMENT in row.get("recheck", "").split()
            counts = not (is_stray or row.get("notes", "").startswith(BLANK_COPY))
            earlier[row["key"]] = _Work(
                (row["student"], row.get("id", "")), row["assignment"], cells, counts
            )
    everyone = earlier | new

    for key, usual in (_strays(everyone) | _strays(new)).items():
        if key in sent:
            sent[key].notes.append(WRONG_FILE.format(usual))
            sent[key].flags.append(OTHER_ASSIGNMENT)
        else:
            folder.flag(key, OTHER_ASSIGNMENT, WRONG_FILE.format(usual))
    for name, assignment in assignments.items():
        works = {key: work for key, work in everyone.items() if work.assignment == name}
        behind = {k for k, w in works.items() if assignment.edition_of(w.cells) is not assignment}
        for key in behind & sent.keys() if behind != works.keys() else ():
            sent[key].notes.append("This is an earlier edition, and was marked by its own checks.")
        for key, notes in _likenesses(works, assignment).items() if works else ():
            if key in sent and not identify(works[key].cells, assignments).is_source(
                works[key].cells
            ):
                sent[key].confidential += notes


def _strays(works: Mapping[str, _Work]) -> dict[str, str]:
    """What nearly everyone handed in, for each of the few who did not."""
    counts = Counter(work.assignment for work in works.values() if work.counts)
    for usual, most in counts.most_common(1):
        if 2 * most > counts.total():
            few = min(most / 2, max(3, most / 10))
            return {key: usual for key, work in works.items() if counts[work.assignment] <= few}
    return {}


def _likenesses(works: Mapping[str, _Work], assignment: Assignment) -> dict[str, list[str]]:
    published = editions.public_editions(assignment.name)
    public = {structure for each in published for structure in _functions(cells_of(each.source))}
    blanks = [cell.source for each in (assignment, *published) for cell in each.blank.cells]
    given = {structure for text in blanks for structure in likeness.functions_in([text])}
    functions = {key: _functions(work.cells, given) for key, work in works.items()}
    authors = defaultdict(list)
    for key, own in functions.items():
        for structure in own.keys() - public:
            authors[structure].append(key)
    names, notes = told_apart(work.student for work in works.values()), defaultdict(list)
    for key, own in functions.items():
        if likeness.is_telling(pasted := [s for s in own if s in public]):
            notes[key].append(
                f"The same code as the public solution: {_listed([own[s] for s in pasted])}."
            )
        if likeness.is_telling(shared := [s for s in own if len(authors[s]) > 1]):
            others = Counter(k for s in shared for k in authors[s] if k != key)
            classmates = _listed([names[works[k].student] for k, _ in others.most_common()], 3)
            notes[key].append(
                f"The same code as {classmates}: {_listed([own[s] for s in shared])}."
            )
    return notes


def _functions(cells: Iterable[Cell], given: Container[Structure] = ()) -> dict[Structure, str]:
    own = (cell.text for cell in cells if cell.kind == "code" and not cell.as_handed_out)
    return {s: name for s, name in likeness.functions_in(own).items() if s not in given}


def _listed(names: Sequence[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)
