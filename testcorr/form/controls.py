"""A control for each of the reader's options. Each shows a value, and reports a change of it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import ipywidgets as widgets

from testcorr._core.doubts import collected
from testcorr.form import wording
from testcorr.form.fields import labelled, show
from testcorr.reading import Outline
from testcorr.report.intake import Intake
from testcorr.report.options import COLUMNS, READING, Option, as_list

_USUAL = ("date", "positives", "tests", "place", "where", "cumulative", "outcome")
_OF_COUNTS = ("positives", "tests", "antigen_tests", "positivity", "cumulative")
_MOST_VALUES = 5000

Changed = Callable[[Mapping[str, Any]], None]


def button(text: str, pressed: Callable[[], None], look: str = "") -> widgets.Button:
    """A button, with one of the style sheet's looks."""
    made = widgets.Button(description=text)
    made.on_click(lambda _: pressed())
    return made.add_class(look) if look else made


def replace(box: widgets.Box, children: Sequence[widgets.Widget]) -> None:
    """Fill a box afresh. The old widgets are closed, or every report would stay in memory."""
    old, box.children = box.children, children
    for widget in old:
        widget.close()


class Settings(widgets.Accordion):
    """All the controls, folded. They are made only once there is a file."""

    def __init__(self, changed: Changed) -> None:
        super().__init__()
        self._changed, self._first_rows = changed, widgets.HTML()
        self.controls: dict[str, Control] = {}

    def fill(self, options: Mapping[str, Any], found: Outline | None, read: Intake | None) -> None:
        """Show the options, beside the columns that were taken for those left blank."""
        if not self.controls:
            self._make()
        taken = read.columns if read else found.usual if found else {}
        for name, control in self.controls.items():
            control.fill(options.get(name), found, as_list(taken.get(name)))
        tops = [rows for rows in (found.first_rows if found else []) if len(rows)]
        self._first_rows.value = "".join(
            wording.table("The first rows:", rows.iloc[:, :30]) for rows in tops
        )

    def _make(self) -> None:
        self.controls = {name: _control(option, self._changed) for name, option in READING.items()}
        usual = [control for name, control in self.controls.items() if name in _USUAL]
        rare = widgets.VBox([control for control in self.controls.values() if control not in usual])
        more = widgets.Accordion([rare], titles=["Other shapes of file"])
        self.children = [widgets.VBox([self._first_rows, *usual, more])]
        self.titles = ["Choose the columns and rows yourself"]


class Control(widgets.VBox):
    """One option. Filling it in from outside is not reported as the user's change."""

    children: Sequence[Any]

    def __init__(self, option: Option, changed: Changed) -> None:
        super().__init__()
        self.option, self._changed, self._filling = option, changed, False

    def fill(self, value: Any, found: Outline | None, taken: list[str]) -> None:
        """Show this value, and offer what the file holds."""
        self._filling = True
        try:
            self._show(value, found, taken)
        finally:
            self._filling = False

    def _add(self, kind: Any, label: str, **settings: Any) -> Any:
        widget = labelled(kind, label, **settings)
        widget.observe(lambda _: None if self._filling else self._edited(), "value")
        self.children = [*self.children, widget]
        return widget

    def _edited(self) -> None:
        self._changed({self.option.name: self._value()})

    def _show(self, value: Any, found: Outline | None, taken: list[str]) -> None:
        raise NotImplementedError

    def _value(self) -> Any:
        raise NotImplementedError


class _Typed(Control):
    def _show(self, value: Any, found: Outline | None, taken: list[str]) -> None:
        if not self.children:
            hint = "Part several with |" if self.option.shape == "list" else ""
            self._add(widgets.Text, self.option.label, placeholder=hint, continuous_update=False)
        self.children[0].value = " | ".join(map(str, as_list(value)))

    def _value(self) -> Any:
        text = self.children[0].value
        if self.option.shape == "list":
            return [part.strip() for part in text.split("|") if part.strip()]
        return text or None


class _Menus(Control):
    """One menu, or for a list one more than has been used."""

    def _show(self, value: Any, found: Outline | None, taken: list[str]) -> None:
        values, shape = as_list(value), self.option.shape
        needed = len(values) + 1 if shape == "list" else 2 if shape == "pair" else 1
        while len(self.children) < needed:
            self._add(widgets.Dropdown, "and" if self.children else self.option.label)
        for number, menu in enumerate(self.children):
            blank = f"{' + '.join(taken)} (found)" if taken and not values else "–"
            chosen = values[number] if number < len(values) else None
            _offer(menu, [(blank, None), *self._choices(found)], chosen)
            show(menu, number < needed)

    def _choices(self, found: Outline | None) -> list[tuple[str, Any]]:
        if self.option.shape == "switch":
            return [("Yes", True), ("No", False)]
        names = []
        if found and self.option.name in COLUMNS:
            names = found.counts if self.option.name in _OF_COUNTS else found.columns
        fixed = [("None" if c is False else c, c) for c in self.option.choices]
        return [*((name, name) for name in names), *fixed]

    def _edited(self) -> None:
        chosen = [menu.value is not None for menu in self.children]
        if self.option.shape != "pair" or all(chosen) or not any(chosen):
            super()._edited()

    def _value(self) -> Any:
        values = [menu.value for menu in self.children if menu.value is not None]
        if values and values != [True] and self.option.shape in ("list", "pair"):
            return tuple(values) if self.option.shape == "pair" else list(dict.fromkeys(values))
        return values[0] if values else None


class _Rows(Control):
    """Pairs of menus: a column, and those of its values to keep."""

    _found: Outline | None = None

    def _show(self, value: Any, found: Outline | None, taken: list[str]) -> None:
        self._found = found
        kept: list[tuple[Any, Any]] = [*(value or {}).items(), (None, [])]
        while len(self.children) < 2 * len(kept):
            self._add(widgets.Dropdown, "and by" if self.children else self.option.label)
            self._add(widgets.SelectMultiple, "Values to keep")
        names = [("–", None), *((name, name) for name in (found.columns if found else []))]
        for number, (menu, values) in enumerate(self._pairs()):
            column, chosen = kept[min(number, len(kept) - 1)]
            chosen = list(map(str, as_list(chosen)))
            _offer(menu, names, column)
            values.options = list(dict.fromkeys([*self._values_of(column), *chosen]))
            values.value = chosen
            show(menu, number < len(kept))
            show(values, column is not None)

    def _values_of(self, column: str | None) -> list[str]:
        if column and self._found:
            with collected(), suppress(ValueError):  # reading the file will say what is wrong
                return self._found.values(column)[:_MOST_VALUES]
        return []

    def _pairs(self) -> Iterable[tuple[Any, Any]]:
        return zip(self.children[::2], self.children[1::2], strict=True)

    def _edited(self) -> None:
        """A column whose values are yet to be chosen keeps every row, and waits."""
        kept = {
            menu.value: [one for one in values.value if one in self._values_of(menu.value)]
            for menu, values in self._pairs()
            if menu.value
        }
        self._changed(
            {self.option.name: {c: values for c, values in kept.items() if values} or None}
        )
        self.fill(kept, self._found, [])


def _control(option: Option, changed: Changed) -> Control:
    if option.shape == "mapping":
        return _Rows(option, changed)
    listed = option.shape == "switch" or option.choices or option.name in COLUMNS
    return _Menus(option, changed) if listed else _Typed(option, changed)


def _offer(menu: widgets.Dropdown, choices: list[tuple[str, Any]], value: Any) -> None:
    """A remedy may name what the menu did not list, which then joins it."""
    if value not in [known for _, known in choices]:
        choices = [*choices, ("All the counts" if value is True else str(value), value)]
    if list(menu.options) != choices:
        menu.index = None
        menu.options = choices
    menu.index = [known for _, known in choices].index(value)
