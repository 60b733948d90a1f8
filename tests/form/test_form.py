"""The form, driven through its widgets. The files are made up."""

import html
import inspect
import re
from pathlib import Path

import ipywidgets as widgets
import pandas as pd
import pytest

from testcorr import read_counts
from testcorr.form import UploadForm, application
from tests.report.made_up import GROWING, NAME, TOTALS, by_place

TABLES = Path(__file__).parents[1] / "reading/tables"


@pytest.fixture(autouse=True)
def no_pictures(monkeypatch):
    """Drawing takes most of the time, and is tested with the page and in the browser."""
    monkeypatch.setattr("testcorr.report.pictures.svg", lambda *_: b"")


def on_show(widget):
    """The widgets that can be seen without unfolding anything."""
    if widget.layout.display != "none":
        yield widget
        if getattr(widget, "selected_index", 0) is not None:
            for child in getattr(widget, "children", ()):
                yield from on_show(child)


def markup(form):
    return " ".join(w.value for w in on_show(form._box) if isinstance(w, widgets.HTML))


def said(form):
    return html.unescape(re.sub(r"(?s)<(style|pre)>.*?</\1>|<[^>]*>", " ", markup(form)))


def buttons(form):
    return [w for w in on_show(form._box) if isinstance(w, widgets.Button)]


def press(form, words):
    next(button for button in buttons(form) if words in button.description).click()


def given(content):
    if isinstance(content, pd.DataFrame):
        content = content.to_csv().encode()
    form = UploadForm()
    form._take(application._file("a.csv", content))
    return form


def choose(form, option, *values):
    for number, value in enumerate(values):
        form._settings.controls[option].children[number].value = value


def test_at_first_there_is_only_a_place_for_a_file():
    form = UploadForm()
    assert [button.description for button in buttons(form)] == ["Or try an example"]
    assert said(form).split()[:3] == ["Choose", "a", "file,"] and len(said(form).split()) < 20


def test_the_example_stops_at_its_one_fault_which_a_button_mends():
    form = UploadForm()
    press(form, "example")
    assert "running totals" in said(form) and "What else do you know" not in said(form)
    press(form, "differences")
    press(form, "Make the report")
    assert form.report.method == "worldwide" and form.report.gravest == []
    assert form.results is form.report.table and "Download the report" in said(form)
    words = said(form).partition("The table")[0] + " ".join(b.description for b in buttons(form))
    assert re.findall(r"[α-ω]|\w=|[a-z]\.[a-z]+_|\b(?:tau|rho)\b", words) == []


def test_every_option_of_the_reader_has_a_control():
    controls = given(GROWING)._settings.controls
    assert set(controls) == set(inspect.signature(read_counts).parameters) - {"source"}


def test_a_remedy_shows_in_its_control_and_can_be_undone():
    form = given(TOTALS)
    press(form, "differences")
    assert form._settings.controls["cumulative"].children[0].value == "tests"
    press(form, "Undo")
    assert "running totals" in said(form)


def test_no_report_outlives_its_settings_or_its_file():
    form = given(GROWING)
    for change in (
        lambda: setattr(form._known.population, "value", "5000000"),
        lambda: choose(form, "drop_dates", "2022-01-03"),
        lambda: setattr(form._path, "value", "no_such_file.csv"),
    ):
        press(form, "Make the report")
        assert form.report is not None
        change()
        assert form.report is form.results is None and "Download" not in said(form)
    assert "no_such_file.csv" in said(form) and not form._options
    assert form._known.population.value == ""


def test_places_can_be_ranked_added_up_or_taken_alone():
    name = NAME.replace("\x1b", "")[1:]
    form = given(by_place(**{name: GROWING, "Ærø": GROWING * 2}))
    form._known.populations.value = f"{name} = 50,000\nÆrø\t200 000"
    press(form, "Make the report")
    assert f"{name} is the higher" in said(form) and "<img src=x" not in markup(form)
    for scope, times in [("All places, added up", 3), ("Ærø", 2)]:
        form._known.scope.label = scope
        press(form, "Make the report")
        assert form.results["positives"].tolist() == (times * GROWING.positives).tolist()


def test_it_takes_several_surveys():
    form = given(GROWING)
    surveys = [
        ("2022-01-03", "2022-01-09", "4,000"),
        (),
        ("2022-02-07", "2022-02-13", "4000", "50"),
    ]
    for texts in surveys:
        press(form, "Add a survey")
        for field, text in zip(form._known.surveys.children[-1].children[1:], texts, strict=False):
            field.value = text
    press(form, "Make the report")
    assert form.results["infections"].iloc[[0, -1]].tolist() == pytest.approx([4000, 4000])


@pytest.mark.parametrize(("people", "message"), [("5.8", "whole number"), ("58", "tests a day")])
def test_what_is_wrong_is_shown(people, message):
    form = given(GROWING)
    form._known.population.value = people
    press(form, "Make the report")
    assert form.report is None and message in said(form)


def test_rows_are_kept_by_a_column_and_its_values():
    form = given(pd.concat({"young": GROWING, "old": GROWING * 2}, names=["band"]))
    choose(form, "where", "band", ["old"])
    press(form, "Make the report")
    assert form.results["positives"].sum() == 2 * 2970


def test_a_second_file_is_asked_for_when_there_are_no_tests():
    form = given((TABLES / "cases_only.csv").read_bytes())
    assert form._second in on_show(form._box)
    form._add("tests.csv", (TABLES / "tests_only.csv").read_bytes())
    assert "2,724 positives and 27,884 tests" in said(form)


@pytest.mark.parametrize(
    ("name", "choices", "positives"),
    [
        ("row_per_outcome.csv", None, 2724),
        ("dates_across.csv", {}, 2724),
        ("nested.json", {}, 2724),
        ("percent_and_tests.csv", None, 2724),
        ("negatives_no_total.csv", None, 6864),
        ("positives_in_two_columns.csv", {"positives": ["Type A", "Type B"]}, 2724),
        ("year_month_day.csv", None, 2817),
        ("mmwr_weeks.csv", {"date": ["YEAR", "WEEK"], "weeks": ["mmwr"]}, 4086),
        ("week_ending.csv", {"period_end": [True]}, 561),
        ("months_as_yyyymm.csv", {}, 21_610),
        ("revisions_newest_first.csv", None, 280),
        ("cases_once_a_week.csv", {}, 11_151),
        ("totals_weekdays_only.csv", None, 5676),
    ],
)
def test_every_shape_gives_a_report(name, choices, positives):
    """With no choices, the first button is pressed. The totals were worked out independently."""
    form = given((TABLES / name).read_bytes())
    if choices is None:
        buttons(form)[0].click()
    for option, values in (choices or {}).items():
        choose(form, option, *values)
    assert f"{positives:,} positives" in said(form)
    press(form, "Make the report")
    assert form.report is not None, said(form)


def test_no_persons_record_is_shown():
    rows = [
        f"Quux{n},2022-01-{n % 20 + 1:02},{'negative' if n % 3 else 'positive'}" for n in range(400)
    ]
    form = given("\n".join(["patient,date,result", *rows]).encode())
    form._settings.selected_index = 0
    before = said(form)
    choose(form, "outcome", "result")
    press(form, "Make the report")
    assert form.report is not None and "Quux" not in before + said(form)
