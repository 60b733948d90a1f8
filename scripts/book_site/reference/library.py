"""Which modules and names are public, and on which page each belongs."""

import importlib
import inspect
import pkgutil
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from sphinx.pycode import ModuleAnalyzer

PACKAGE = "testcorr"
INDEX = "chapters/reference"
KINDS = ("function", "class", "exception", "data")


@dataclass(frozen=True)
class Entry:
    """Something public. Of its ``names``, the first is the one that the reference shows."""

    value: Any
    home: ModuleType
    names: tuple[str, ...]

    @property
    def kind(self) -> str:
        if inspect.isclass(self.value):
            return "exception" if issubclass(self.value, Exception) else "class"
        return "function" if inspect.isroutine(self.value) else "data"


def short_name(module: ModuleType) -> str:
    return module.__name__.rpartition(".")[2]


def page_of(module: ModuleType) -> str:
    return f"{INDEX}/{short_name(module)}"


@cache
def modules() -> list[ModuleType]:
    """The package, then its public modules in the order of the alphabet."""
    package = importlib.import_module(PACKAGE)
    found = sorted(module.name for module in pkgutil.iter_modules(package.__path__))
    public = [name for name in found if not name.startswith("_") and name != "data"]
    return [package, *(importlib.import_module(f"{PACKAGE}.{name}") for name in public)]


@cache
def entries() -> list[Entry]:
    """A function or class that several modules offer is one entry, in the module that made it."""
    offers: dict[object, list[tuple[ModuleType, str]]] = {}
    for module in modules():
        for name in module.__all__:
            if not inspect.ismodule(value := getattr(module, name)):
                key = id(value) if callable(value) else (module, name)
                offers.setdefault(key, []).append((module, name))
    return [_entry(offered) for offered in offers.values()]


def comment_on(constant: Entry) -> list[str]:
    """The ``#:`` lines above a constant, in whichever of its module's files sets it."""
    own, name = Path(inspect.getfile(constant.home)), constant.names[0].rpartition(".")[2]
    for file in sorted(own.parent.rglob("*.py")) if own.stem == "__init__" else [own]:
        if f"\n{name}" in (code := file.read_text("utf-8")):
            comments = ModuleAnalyzer.for_string(code, file.stem).find_attr_docs()
            if lines := comments.get(("", name)):
                return lines
    return []


def _entry(offered: list[tuple[ModuleType, str]]) -> Entry:
    value = getattr(*offered[0])
    made_in = f"{getattr(value, '__module__', '')}."
    makers = [
        m for m, _ in offered if m.__name__ != PACKAGE and made_in.startswith(f"{m.__name__}.")
    ]
    home = (makers or [offered[0][0]])[0]
    # What the package itself offers is shown as users write it: testcorr.read_counts.
    offered.sort(key=lambda offer: (offer[0].__name__ != PACKAGE, offer[0] is not home))
    return Entry(value, home, tuple(f"{module.__name__}.{name}" for module, name in offered))
