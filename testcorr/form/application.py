"""The form itself. Each step appears when it is needed, and no report outlives its settings."""

import io
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import pandas as pd

from testcorr._core.doubts import DataError, Gravity, Remedy, collected
from testcorr.form import wording
from testcorr.form.chooser import DropZone, FileChooser
from testcorr.form.controls import Settings, button, replace
from testcorr.form.fields import labelled, show
from testcorr.form.known import Known
from testcorr.reading import Outline, csv_bytes, outline
from testcorr.report import Report, assess, example, page, summary, words
from testcorr.report.intake import Intake, take_in
from testcorr.report.options import given

#: The options that change which columns there are.
_OPENING = ("sheet", "encoding", "separator", "pivot")
_MOST_OFFERS = 3
_ON_THE_PAGE = (
    "<p><em>In JupyterLab or Binder a form stands here: choose a file, answer its questions, and "
    "download the report. This page has no Python to run it.</em></p>"
)


class UploadForm:
    """Choose a file, settle what it means, say what else you know, and download the report.

    End a cell with ``UploadForm()`` in JupyterLab or Binder.

    Attributes
    ----------
    report : Report or None
        What :func:`testcorr.assess` found, once the button has been pressed.
    results : DataFrame or None
        The report's table.
    """

    def __init__(self) -> None:
        self.report: Report | None = None
        self.results: pd.DataFrame | None = None
        self._files: list[Any] = []
        self._options: dict[str, Any] = {}
        self._outline: Outline | None = None
        self._intake: Intake | None = None

        self._path = labelled(widgets.Text, "The file's path", continuous_update=False)
        self._path.observe(self._take_path, "value")
        self._example = button("Or try an example", self._take_example, "tc-link")
        self._second = FileChooser("Add a second file, with the tests", self._expect, self._add)
        self._read, self._outcome = widgets.VBox(), widgets.VBox()
        self._settings, self._known = Settings(self._choose), Known(self._forget_report)
        self._undo = button("Undo my choices", self._start, "tc-link")
        self._go = button("Make the report", self._finish, "tc-main")

        self._reading = widgets.VBox([self._read, self._second, self._settings, self._undo])
        self._asking = widgets.VBox([self._known, self._go, self._outcome])
        zone = DropZone(self._expect, lambda name, content: self._take(_file(name, content)))
        steps = [zone, self._example, self._reading, self._path, self._asking]
        self._box = widgets.VBox([widgets.HTML(wording.STYLE), *steps]).add_class("tc-form")
        for later in (self._path, self._reading, self._asking):
            show(later, False)

    def _expect(self, name: str, size: int) -> None:
        self._forget_reading()
        for control in (self._second, self._settings, self._undo):
            show(control, False)
        show(self._path, True)
        receiving = wording.finding(f"Receiving {name} ({size / 1e6:,.1f} MB)…")
        advice = wording.paragraph(
            "If this message stays, the file is more than the server accepts. If it is under 200 "
            "MB, drag it into the list of files on the left, and type its name below."
        )
        replace(self._read, [widgets.HTML(receiving + advice)])

    def _take(self, file: Any) -> None:
        """Start afresh: a setting left over from another file could misread this one."""
        self._files = [file]
        self._known.clear()
        self._start()

    def _take_path(self, typed: Any) -> None:
        if name := typed.new.strip():
            self._take(Path(name))

    def _add(self, name: str, content: bytes) -> None:
        self._files = [self._files[0], _file(name, content)]
        self._start()

    def _take_example(self) -> None:
        self._take(example.example_file())
        self._known.fill(example.OPTIONS["population"], covid=True)

    def _start(self) -> None:
        self._options, self._outline, self._path.value = {}, None, ""
        self._settings.selected_index = None
        show(self._path, False)
        self._choose({})

    def _choose(self, options: Mapping[str, Any]) -> None:
        """Read the file again, with these options changed."""
        self._options = given(self._options | dict(options))
        self._forget_reading()
        replace(self._read, [widgets.HTML(wording.finding("Reading…"))])
        if self._outline is None or options.keys() & _OPENING:
            self._outline = self._look()
        try:
            self._intake = intake = take_in(self._files, self._options)
        except Exception as error:  # a widget would lose it
            said = self._refusal(error, self._choose)
        else:
            said = self._what_was_read(intake)
            self._known.ask_of(intake)
        heading = f"1. The file: {words.listed(file.name for file in self._files)}"
        replace(self._read, [widgets.HTML(wording.heading(heading)), *said])
        self._settings.fill(self._options, self._outline, self._intake)
        if self._intake is None and len(said) == 1 and self._outline:  # no button can settle it
            self._settings.selected_index = 0
        lacks_tests = self._outline is not None and "tests" not in self._outline.usual
        show(self._second, self._intake is None and lacks_tests and len(self._files) == 1)
        show(self._settings, True)
        show(self._undo, bool(self._options))
        show(self._asking, self._intake is not None)

    def _look(self) -> Outline | None:
        """The file's columns. If it cannot be opened, reading it will say why."""
        found = None
        with collected(), suppress(ValueError, OSError):
            found = outline(self._files, **{name: self._options.get(name) for name in _OPENING})
        for file in self._files:
            if isinstance(file, io.BytesIO):
                file.seek(0)
        return found

    def _what_was_read(self, intake: Intake) -> list[widgets.Widget]:
        """Only the doubts that a button can mend are raised here. The report has the rest."""
        said = [
            widgets.HTML(
                wording.paragraph(str(intake), role="status") + wording.totals(intake.table)
            )
        ]
        offers = [d for d in intake.doubts if d.gravity < Gravity.REMARK and summary.remedies(d)]
        for doubt in offers[:_MOST_OFFERS]:
            said += [widgets.HTML(wording.doubt(words.plain(doubt.seen)))]
            said += _buttons(summary.remedies(doubt), self._choose)
        return said

    @staticmethod
    def _refusal(error: Exception, mend: Callable[..., None]) -> list[widgets.Widget]:
        if not isinstance(error, DataError):
            return [widgets.HTML(wording.failure(str(error)))]
        if ways_out := _buttons(error.remedies, mend):
            ways_out[0].add_class("tc-main")  # the likeliest
        return [widgets.HTML(wording.failure(words.quoted(error.seen))), *ways_out]

    def _finish(self, options: Mapping[str, Any] | None = None) -> None:
        if self._intake is None:
            return
        if options and options.get("together"):
            self._known.add_up()
        self._forget_report()
        replace(self._outcome, [widgets.HTML(wording.finding("Working…"))])
        try:
            intake = self._intake
            if place := self._known.one_place():
                where = self._options.get("where", {}) | place
                intake = take_in(self._files, self._options | {"where": where})
            report = assess(intake, **self._known.options())
            shown = _downloads(report) + page.article(report, top=3)
        except Exception as error:
            replace(self._outcome, self._refusal(error, self._finish))
        else:
            self.report, self.results = report, report.table
            replace(self._outcome, [widgets.HTML(wording.heading("3. The report") + shown)])

    def _forget_reading(self) -> None:
        self._intake = None
        self._forget_report()
        show(self._example, False)
        show(self._reading, True)
        show(self._asking, False)

    def _forget_report(self) -> None:
        self.report = self.results = None
        replace(self._outcome, [])

    def __repr__(self) -> str:
        return "<UploadForm: live in JupyterLab and Binder>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        bundle = self._box._repr_mimebundle_()
        return {**bundle, "text/html": _ON_THE_PAGE, "text/plain": repr(self)}


def _file(name: str, content: bytes) -> io.BytesIO:
    file = io.BytesIO(content)
    file.name = name
    return file


def _downloads(report: Report) -> str:
    links = [
        wording.link("Download the report", "report.html", "text/html", report.html().encode()),
        wording.link("Download its table", "report.csv", "text/csv", csv_bytes(report.table)),
    ]
    return f"<p class='tc-downloads' role='status'>{' '.join(links)}</p>"


def _buttons(remedies: Sequence[Remedy], mend: Callable[..., None]) -> list[widgets.Widget]:
    return [button(words.capital(words.plain(r.does)), partial(mend, r.options)) for r in remedies]
