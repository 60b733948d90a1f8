"""Keep alive the import paths that a release offered, and find ``data/`` from a checkout."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any

#: Each old path, and the modules that now hold its names. The first to have a name gives it.
MOVED = {
    "figures.explorer_live": ["figures.explorer.live"],
    "figures.explorer_page": ["figures.explorer.page", "figures._web"],
    "figures.explorer_parts": ["figures.explorer.parts"],
    "figures.explorer_picture": ["figures.explorer.picture"],
    "figures.upload": ["form"],
    "figures.upload_fields": ["form.fields"],
    "figures.upload_results": ["form.results"],
    "reading.cells": ["reading.files.cells"],
    "reading.columns": ["reading.layout.columns", "reading._released"],
    "reading.date_formats": ["reading.words.date_formats", "reading._released"],
    "reading.date_forms": ["reading.words.date_forms"],
    "reading.dates": [
        "reading.values.dates",
        "reading.words.date_forms",
        "reading.words.date_formats",
    ],
    "reading.delimited": ["reading.files.delimited"],
    "reading.encoding": ["reading.files.encoding"],
    "reading.faults": ["reading.checks.faults", "reading._released"],
    "reading.header": ["reading.files.header"],
    "reading.joining": ["reading.series.joining"],
    "reading.json_records": ["reading.files.json_records"],
    "reading.names": ["reading.words.names", "reading._released"],
    "reading.numbers": ["reading.values.numbers", "reading.words.number_forms"],
    "reading.patterns": ["reading.checks.patterns", "reading._released"],
    "reading.periods": ["reading.series.periods", "reading.series.totals"],
    "reading.places": ["reading.series.places"],
    "reading.published": ["reading.series.published"],
    "reading.repeats": ["reading.series.repeats", "reading.series.versions"],
    "reading.report": ["reading._released"],
    "reading.rows": [
        "reading.series.rows",
        "reading.series.places",
        "reading._released",
    ],
    "reading.shapes": ["reading.layout.shapes"],
    "reading.source": ["reading.files.source"],
    "reading.suggestions": [
        "reading.layout.suggestions",
        "reading.layout.hints",
        "reading._released",
    ],
    "reading.suspects": ["reading.checks.suspects", "reading._released"],
    "reading.wording": ["reading.words.wording"],
    "reading.workbook": ["reading.files.workbook"],
}

# An installed package holds the data. In a checkout they lie beside it, and Python prefers a
# checkout in the working folder to the installed package.
_CHECKOUT_DATA = Path(__file__).parents[2] / "data/__init__.py"


class _Finder(MetaPathFinder, Loader):
    """Asked only for modules that have no file."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        if package != "testcorr":
            return None
        if rest == "data" and _CHECKOUT_DATA.exists():
            return spec_from_file_location(name, _CHECKOUT_DATA)
        return ModuleSpec(name, self) if rest in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        homes = MOVED[module.__name__.removeprefix("testcorr.")]
        if len(homes) == 1:  # the module itself, so that a setting made through either name holds
            sys.modules[module.__name__] = import_module(f"testcorr.{homes[0]}")
        for home in reversed(homes):
            names = vars(import_module(f"testcorr.{home}"))
            vars(module).update({k: v for k, v in names.items() if not k.startswith("_")})


def install() -> None:
    """Let ``import`` find the old paths."""
    sys.meta_path.append(_Finder())


def old_module(package: str, name: str) -> Any:
    """For a package's ``__getattr__``: a moved module that used to be loaded along with it."""
    if f"{package}.{name}".removeprefix("testcorr.") not in MOVED:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return import_module(f"{package}.{name}")
