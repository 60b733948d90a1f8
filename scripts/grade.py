"""Grade a class's notebooks into a CSV. This runs their code, in a sandbox where it can."""

import argparse
import shutil
import tempfile
import time
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from datetime import datetime
from pathlib import Path

from grading import answers, comparing, remembering, workspace
from grading.choosing import OTHER_VARIANT, Submission, choose
from grading.console import command, print_any_name, time_left, told_apart
from grading.editions import read_assignments
from grading.folder import GradedFolder, digest_of, key_of
from grading.limits import Limits
from grading.marking import Result, mark
from grading.restoring import Assignment, identify, read_cells
from grading.sandbox import Sandbox
from grading.students import by_student
from grading.totals import doubts_in
from grading.unpacking import Refused, unpack
from make_assignments import SOURCES, add_source_option


def main(arguments: list[str] | None = None) -> None:
    print_any_name()
    parser = _parser()
    options = parser.parse_args(arguments)
    download = options.folder.expanduser().resolve()
    name = download.name if download.is_dir() else download.stem
    out = (options.out or download.with_name(f"{name}_graded")).expanduser().resolve()
    if not download.exists():
        parser.error(f"{download} does not exist: name a folder or a zip of submissions.")
    if out.exists() and (out.is_file() or any(out.iterdir()) and not (out / "marks.csv").exists()):
        parser.error(f"{out} has no marks.csv, but may hold your marks: choose another --out.")
    if options.timeout < 1:
        parser.error(f"--timeout {options.timeout} leaves no time: give 1 second or more.")
    if not 0.5 <= options.memory < 1000:
        parser.error(f"--memory {options.memory:g} is not plausible: give gigabytes, from 0.5 up.")
    if options.jobs is not None and options.jobs < 1:
        parser.error(f"--jobs {options.jobs} would run nothing: give 1 or more.")

    folder = GradedFolder(out)
    source = options.source or remembering.source_of(folder)
    if not options.source and not source.is_dir():
        parser.error(f"{out} was graded against {source}, which has gone: name it with --source.")
    assignments = read_assignments(source)
    # Only someone who names the sources and asks for every notebook again can mean to change them.
    if not (options.source and options.again) and (
        conflict := remembering.conflict(folder, assignments)
    ):
        parser.error(
            f"{conflict} Name the sources that it was graded against with --source. "
            "To change them, give both --source and --again."
        )
    sandbox = _sandbox(options, secrets=[source, SOURCES.parent, download, out])
    print(f"{sandbox.described()}\nThe sources are in {source}", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        try:
            students = by_student(unpack(download, Path(scratch), skip=out), assignments)
        except Refused as problem:
            parser.error(f"{download} was not opened: {problem}. Name a folder of submissions.")
        if not students:
            parser.error(f"{download} has no submissions in it.")
        if options.due and not any(student.label.time for student in students):
            parser.error("Only Blackboard's names give a time: leave out --due, and ask the site.")
        if folder.rows():
            (earlier := out / "earlier").mkdir(exist_ok=True)
            shutil.copy(folder.marks, earlier / f"marks {datetime.now():%Y-%m-%d %H.%M.%S}.csv")
        submissions = choose(students, assignments, options.due)
        comparing.with_the_class(submissions, assignments, folder)
        try:
            _grade_all(submissions, assignments, folder, sandbox, options)
        except KeyboardInterrupt:
            raise SystemExit("Stopped. Run the same command again to carry on.") from None
        finally:
            remembering.keep(folder, source)
    if others := sum(OTHER_VARIANT in each.flags for each in submissions):
        print(f"Copies of another variant: {others}. Does --source name the one that you released?")
    (out / "written_answers.html").write_text(_answers(folder, assignments), "utf-8")
    print(f"Read the answers in {out / 'written_answers.html'}")
    print(f"Enter their marks in {folder.marks}\nThen run {command('gradebook')} on {out}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder",
        type=Path,
        help="a course site's download, or a folder or zip of STUDENT.ipynb or STUDENT/ANY.ipynb",
    )
    parser.add_argument("--out", type=Path, help="by default FOLDER_graded; its marks are kept")
    parser.add_argument("--timeout", type=int, default=60, help="seconds for one cell (60)")
    parser.add_argument("--due", type=_deadline, help="Blackboard's deadline: 2026-03-02T12:00")
    parser.add_argument("--again", action="store_true", help="also run unchanged notebooks again")
    add_source_option(parser, default=None)
    parser.add_argument("--jobs", type=int, help="notebooks at a time (as many as there are cores)")
    parser.add_argument("--memory", type=float, default=Limits.memory, help="GB for a notebook (2)")
    parser.add_argument("--network", action="store_true", help="let notebooks use it, as for pip")
    parser.add_argument("--no-sandbox", action="store_true", help="run them with your own rights")
    return parser


def _deadline(text: str) -> datetime:
    try:
        time = datetime.fromisoformat(text if ":" in text else f"{text}T23:59:59")
    except ValueError:
        raise argparse.ArgumentTypeError(f"write {text!r} as in 2026-03-02T12:00") from None
    if time.tzinfo:
        raise argparse.ArgumentTypeError(f"write {text!r} by the site's own clock, with no zone")
    return time


def _sandbox(options: argparse.Namespace, secrets: Sequence[Path]) -> Sandbox:
    limits = Limits(options.memory)
    if options.no_sandbox:
        return Sandbox("you gave --no-sandbox", limits=limits)
    return Sandbox.found(network=options.network, secrets=secrets, limits=limits)


def _grade_all(
    submissions: Sequence[Submission],
    assignments: Mapping[str, Assignment],
    folder: GradedFolder,
    sandbox: Sandbox,
    options: argparse.Namespace,
) -> None:
    names = told_apart((each.student.label.name, each.student.label.id) for each in submissions)
    digests = [_digest(each, assignments, options) for each in submissions]
    old_rows = {row.get("key") for row in folder.rows()}
    keys, done = [key_of(each) for each in submissions], set()

    def save(n: int, result: Result, wait: str = "") -> None:
        """After each notebook, so that stopping loses nothing."""
        done.add(n)
        row = folder.add(submissions[n], result, digests[n], set(keys[n:]) - old_rows)
        score = f"{sum(result.marks.values()):g} of {result.out_of:g}." if result.marks else ""
        doubts = doubts_in(row) and f"No total yet: {doubts_in(row)}."
        label = submissions[n].student.label
        start = f"{len(done)}/{len(submissions)} {names[label.name, label.id]}:"
        print(start, *filter(None, [score, row["notes"], doubts, wait]), flush=True)

    def run(each: Submission, notebook: Path) -> Result:
        try:
            return mark(notebook, assignments, options.timeout, each.beside, sandbox)
        except Exception as error:  # whatever one submission does, the others are still graded
            return Result(notes=[f"Grading failed, so look at this one yourself: {error!r:.200}"])

    to_run = {}
    for n, each in enumerate(submissions):
        earlier = None if options.again else folder.unchanged(each, digests[n])
        if each.notebook and not earlier:
            to_run[n] = each.notebook
        else:
            save(n, earlier or Result())
    if not to_run:
        return
    jobs = min(options.jobs or sandbox.limits.side_by_side(), len(to_run))
    print(f"Notebooks to run: {len(to_run)}, {jobs} at a time.", flush=True)
    workspace.warm_up()
    folder.path.mkdir(parents=True, exist_ok=True)  # a sandbox can hide only what is there
    pool, began = ThreadPoolExecutor(jobs), time.monotonic()
    try:
        running = {pool.submit(run, submissions[n], path): n for n, path in to_run.items()}
        for count, finished in enumerate(as_completed(running), 1):
            # The first few finish together, so each of them has taken the whole time so far.
            pace = (time.monotonic() - began) / max(count, jobs)
            save(running.pop(finished), finished.result(), time_left(pace * (len(to_run) - count)))
    finally:
        sandbox.limits.cancelled.set()
        pool.shutdown(cancel_futures=True)


def _digest(
    submission: Submission, assignments: Mapping[str, Assignment], options: argparse.Namespace
) -> str:
    """All that the marks depend on. A default adds nothing, so older folders' digests still fit."""
    if not submission.notebook:
        return ""
    source = identify(read_cells(submission.notebook), assignments).source
    chosen = [name for name in ("network", "no_sandbox") if getattr(options, name)]
    chosen += [options.memory] * (options.memory != Limits.memory)
    return digest_of(
        repr((source, options.timeout, *chosen)).encode(),
        repr(list(submission.beside)).encode(),
        *(path.read_bytes() for path in (submission.notebook, *submission.beside.values())),
    )


def _answers(folder: GradedFolder, assignments: Mapping[str, Assignment]) -> str:
    results = []
    for row in folder.rows():
        if result := folder.result(folder.record(row), row["assignment"]):
            results.append((row["student"] + f" ({row['id']})" * bool(row["id"]), result))
    return answers.page(results, assignments)


if __name__ == "__main__":
    main()
