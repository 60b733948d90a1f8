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
        for home in reversed(MOVED[module.__name__.removeprefix("testcorr.")]):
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
