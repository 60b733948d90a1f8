"""What the user knows and the file does not: its people, its disease, and any surveys."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import ipywidgets as widgets

from testcorr.form import wording
from testcorr.form.controls import button, replace
from testcorr.form.fields import labelled, show
from testcorr.report import typed
from testcorr.report.intake import Intake

_APART, _TOGETHER = 0, 1
_SURVEY = {
    "Its first day": "2022-01-31",
    "Its last day": "2022-02-27",
    "New infections in that time": "In the whole population",
    "Positives in its sample": "If you know",
}
_OF_SURVEYS = (
    "A survey tests a random sample of people. For one of antibodies, the first day is the "
    "epidemic's, the last is two weeks before the middle of the sampling, and the infections are "
    "the share with antibodies times the population."
)


class Known(widgets.VBox):
    """The second step. Every field may stay blank."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed, self._place_column = changed, ""
        self.scope = self._field(widgets.Dropdown, "Report on")
        self.population = self._field(widgets.Text, "Population")
        self.populations = self._field(widgets.Textarea, "Each place's population", rows=5)
        self.covid = self._field(
            widgets.Checkbox, "These are all of the place's COVID-19 tests", indent=False
        )
        self.surveys, self._as_read = widgets.VBox(), widgets.HTML()
        self.add_survey = button("Add a survey", self._one_more_survey)
        introduction = wording.heading("2. What else do you know?") + wording.paragraph(
            "You can leave all this blank. It is needed to count infections, and to rank places."
        )
        fields = [self.scope, self.population, self._as_read, self.populations, self.covid]
        super().__init__([widgets.HTML(introduction), *fields, self.surveys, self.add_survey])

    def clear(self) -> None:
        """Forget what was said of another file."""
        self.population.value, self.covid.value, self.scope.options = "", False, []
        replace(self.surveys, [])

    def fill(self, population: Any, covid: bool) -> None:
        """Answer for the user."""
        self.population.value, self.covid.value = f"{population:,}", covid

    def ask_of(self, intake: Intake) -> None:
        """Ask about these counts' places. What was typed stays, unless they are other places."""
        self._place_column = next(iter(intake.columns.get("place", [])), "")
        places = intake.places if len(intake.places) > 1 else []
        scopes: list[tuple[str, Any]]
        scopes = [("Each place, side by side", _APART), ("All places, added up", _TOGETHER)]
        scopes = scopes * bool(places) + [(p, p) for p in places if self._place_column]
        if list(self.scope.options) != scopes:
            self.scope.options = scopes
            self.scope.index = 0 if scopes else None
            self.populations.value = "".join(f"{place} = \n" for place in places)
        self._edited()

    def add_up(self) -> None:
        """Report on the sum of the places."""
        self.scope.value = _TOGETHER

    def one_place(self) -> dict[str, list[str]]:
        """The rows to keep, if one of several places is chosen."""
        return {self._place_column: [self.scope.value]} if isinstance(self.scope.value, str) else {}

    def options(self) -> dict[str, Any]:
        """The arguments of ``assess``."""
        people = self.populations if self.scope.value == _APART else self.population
        answers = [
            [field.value for field in survey.children[1:]] for survey in self.surveys.children
        ]
        return {
            "population": typed.population(people.value.splitlines()),
            "covid": self.covid.value,
            "surveys": [typed.survey(*texts) for texts in answers if "".join(texts).strip()],
            "together": self.scope.value == _TOGETHER,
        }

    def _field(self, kind: Any, label: str, **settings: Any) -> Any:
        field = labelled(kind, label, **settings)
        field.observe(lambda _: self._edited(), "value")
        return field

    def _one_more_survey(self) -> None:
        number = len(self.surveys.children) + 1
        about = wording.finding(f"Survey {number}") + wording.paragraph(_OF_SURVEYS) * (number == 1)
        fields = [self._field(widgets.Text, name, placeholder=v) for name, v in _SURVEY.items()]
        self.surveys.children += (widgets.VBox([widgets.HTML(about), *fields]),)

    def _edited(self) -> None:
        show(self.scope, bool(self.scope.options))
        show(self.population, self.scope.value != _APART)
        show(self.populations, self.scope.value == _APART)
        self._as_read.value = ""
        with suppress(ValueError):  # 5.800 may have been meant in two ways, so show which
            if "." in self.population.value:
                people = typed.people(self.population.value, "population")
                self._as_read.value = wording.paragraph(f"That is {people:,} people.")
        self._changed()
