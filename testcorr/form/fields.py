"""The fields of the earlier form, for programs that import them, and two helpers still in use."""

from collections.abc import Iterable, Mapping
from typing import Any

import ipywidgets as widgets

from testcorr._core.rhythm import WEEKDAYS
from testcorr.reading import Outline
from testcorr.report.typed import people as people

#: The fields that change which columns there are, so that the file must be looked at again.
OPENING = ("sheet", "encoding", "separator", "pivot_labels", "pivot_counts")
COLUMNS = (
    "date",
    "positives",
    "positives_total",
    "tests",
    "tests_total",
    "place",
    "where",
    "where_values",
)
#: The folded groups of fields, by their titles.
FOLDED = {
    "Dates in parts, weeks and months": (
        "year",
        "month",
        "week_kind",
        "period_end",
        "dayfirst",
        "date_format",
    ),
    "Sums, percentages and gaps": (
        "more_positives",
        "more_tests",
        "positivity",
        "percent",
        "span_gaps",
    ),
    "Several rows for one date": ("pivot_labels", "pivot_counts", "latest", "repeated"),
    "Sheets, separators and encodings": ("sheet", "separator", "decimal", "encoding"),
}
READING = (*COLUMNS, *(name for names in FOLDED.values() for name in names))
CORRECTION = ("population", "rho", "drop", "weeks", "ending")
SURVEY = ("survey_infections", "survey_start", "survey_end")

Fields = Mapping[str, Any]


def make_fields() -> dict[str, Any]:
    """The form's fields. A label gives in brackets the argument that a message may name."""

    def menu(label: str, options: Mapping[str, Any] | None = None) -> widgets.Dropdown:
        return labelled(widgets.Dropdown, label, options={"–": None, **(options or {})}, index=0)

    def text(label: str, example: str, *, at_once: bool = False) -> widgets.Text:
        return labelled(widgets.Text, label, placeholder=example, continuous_update=at_once)

    def tick(label: str) -> widgets.Checkbox:
        return labelled(widgets.Checkbox, label, indent=False)

    fields = {
        "date": menu("Date"),
        "positives": menu("Positives"),
        "positives_total": tick("Positives are running totals (cumulative)"),
        "tests": menu("Tests"),
        "tests_total": tick("Tests are running totals (cumulative)"),
        "place": menu("Places to add up (place)"),
        "where": menu("Keep rows by (where)"),
        "where_values": labelled(widgets.SelectMultiple, "Values to keep"),
        "year": menu("Year, if in its own column"),
        "month": menu("Month, if in its own column"),
        "week_kind": menu(
            "Numbered weeks (weeks)", {"ISO, from Monday": "iso", "MMWR, from Sunday": "mmwr"}
        ),
        "period_end": menu(
            "A date is its period's (period_end)",
            {"Last day (True)": True, "First day (False)": False},
        ),
        "dayfirst": menu("07/03 is (dayfirst)", {"7 March": True, "3 July": False}),
        "date_format": text("Form of dates (date_format)", "%Y%m"),
        "more_positives": labelled(widgets.SelectMultiple, "Add to the positives", rows=4),
        "more_tests": labelled(widgets.SelectMultiple, "Add to the tests", rows=4),
        "positivity": tick("Positives are a share of the tests (positivity)"),
        "percent": menu("A share of 0.5 is (percent)", {"0.5% (True)": True, "50% (False)": False}),
        "span_gaps": tick("A row covers the gap before it (span_gaps)"),
        "pivot_labels": menu("What a row counts is in (pivot)"),
        "pivot_counts": menu("And its count is in"),
        "latest": menu("Keep the newest by (latest)"),
        "repeated": labelled(
            widgets.Dropdown,
            "Repeated dates (repeated)",
            options={
                "Refuse": "error",
                "Sum": "sum",
                "Keep the first": "first",
                "Keep the last": "last",
            },
        ),
        "sheet": text("Sheet, or two (sheet)", "Cases | Tests"),
        "separator": menu(
            "Between cells (separator)", {"Comma": ",", "Semicolon": ";", "Tab": "\t", "Space": " "}
        ),
        "decimal": menu("Decimal mark (decimal)", {"Point": ".", "Comma": ","}),
        "encoding": text("Encoding (encoding)", "cp1250"),
        "population": text("Population of the rows kept", "", at_once=True),
        "rho": labelled(
            widgets.FloatSlider,
            "Share found by symptoms, ρ",
            value=0.5,
            min=0.25,
            max=0.8,
            step=0.05,
            readout_format=".0%",
        ),
        "drop": text("Leave out (drop_dates)", "2021-04-25, 2021-04-26", at_once=True),
        "weeks": tick("Sum days to weeks (to_weeks)"),
        "ending": labelled(widgets.Dropdown, "Weeks end on (ending)", options=WEEKDAYS[::-1]),
        "survey_infections": text("New infections it found", "", at_once=True),
        "survey_start": text("First day of the survey", "2022-01-31", at_once=True),
        "survey_end": text("Last day of the survey", "2022-02-27", at_once=True),
    }
    show(fields["where_values"], False)
    show(fields["ending"], False)
    return fields


def labelled(kind: Any, label: str, **settings: Any) -> Any:
    """A widget whose label lines up with the others."""
    style, layout = {"description_width": "min(220px, 45%)"}, {"width": "98%", "height": "auto"}
    return kind(description=label, style=style, layout=layout, **settings)


def show(widget: widgets.Widget, shown: bool) -> None:
    """Show or hide a widget. In JupyterLite a display of None would leave it hidden."""
    widget.layout.display = "flex" if shown else "none"


def offer(menu: Any, names: Iterable[str]) -> None:
    """Fill a menu with the names of columns, and choose none."""
    if isinstance(menu, widgets.SelectMultiple):
        menu.index, menu.options = (), list(names)
    else:
        menu.index = 0
        menu.options = [("–", None), *((name, name) for name in names)]
        menu.index = 0


def offer_columns(fields: Fields, columns: list[str], counts: list[str]) -> None:
    """Fill every menu of columns."""
    for name in ("date", "place", "where", "year", "month", "latest"):
        offer(fields[name], columns)
    for name in ("positives", "tests", "more_positives", "more_tests"):
        offer(fields[name], counts)


def fill_in(fields: Fields, found: Outline) -> None:
    """Offer a file's columns, and choose those that the reader would take or suggest."""
    offer_columns(fields, found.columns, found.counts)
    values: dict[str, Any] = {**found.usual, "positivity": "positivity" in found.suggested}
    if parts := found.suggested.get("date"):
        values |= {"date": parts[-1], **dict(zip(["year", "month"], parts[:-1], strict=False))}
    if "pivot" not in found.suggested:  # or the suggestions are for columns that are yet to be
        if tests := found.suggested.get("tests"):
            values |= {"tests": tests[0], "more_tests": tuple(tests[1:])}
        if values["positivity"]:
            values["positives"] = found.suggested["positivity"]
    for name, value in values.items():
        fields[name].value = value


def opening_options(fields: Fields) -> dict[str, Any]:
    """The arguments that decide which columns a file has."""
    pivot = fields["pivot_labels"].value, fields["pivot_counts"].value
    sheets = [name.strip() for name in fields["sheet"].value.split("|") if name.strip()]
    return {
        "sheet": sheets or None,
        "encoding": fields["encoding"].value.strip() or None,
        "separator": fields["separator"].value,
        "pivot": pivot if all(pivot) else None,
    }


def count_columns(fields: Fields) -> dict[str, list[str]]:
    """The columns that are summed for the positives, and for the tests."""
    return {
        role: list(dict.fromkeys([fields[role].value, *fields[f"more_{role}"].value]))
        for role in ("positives", "tests")
    }


def reading_options(fields: Fields, found: Outline) -> dict[str, Any]:
    """The arguments of read_counts."""
    value = {name: field.value for name, field in fields.items()}
    if unset := [role for role in ("date", "positives", "tests") if not value[role]]:
        raise ValueError(f"Choose the column that holds the {' and the '.join(unset)}.")
    if value["where"] and not value["where_values"]:
        raise ValueError(f"Choose the values of {value['where']!r} to keep.")
    counts = count_columns(fields)
    same_name = ("dayfirst", "decimal", "repeated", "latest", "span_gaps", "period_end", "percent")
    return {
        "date": [value[part] for part in ("year", "month", "date") if value[part]],
        # A column that the reader chose is left to it, so that it says what it passed over.
        **{role: names for role, names in counts.items() if names != [found.usual.get(role)]},
        **({"positives": None, "positivity": counts["positives"]} if value["positivity"] else {}),
        "place": value["place"] or False,
        "where": {value["where"]: value["where_values"]} if value["where"] else None,
        "cumulative": [n for role in counts if value[f"{role}_total"] for n in counts[role]],
        "date_format": value["date_format"].strip() or None,
        "weeks": value["week_kind"],
        **{name: value[name] for name in same_name},
        **opening_options(fields),
    }


def survey(fields: Fields) -> dict[str, Any] | None:
    """The arguments of anchoring.carry, if a survey is given."""
    infections, start, end = (fields[name].value.strip() for name in SURVEY)
    if not (infections or start or end):
        return None
    if not (infections and start and end):
        raise ValueError("Give the survey's infections and both its dates, or leave all blank.")
    return {"infections": people(infections, "survey's infections"), "start": start, "end": end}
