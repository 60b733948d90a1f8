"""Data flow one way, and a plain import stays light."""

import ast
import graphlib
import subprocess
import sys
from pathlib import Path

import pytest

import testcorr

PACKAGE = Path(testcorr.__file__).parent
GROUNDWORK = ["_core", "counts", "parameters", "simulated"]
BY_CHAPTER = [
    *("ssi", "sir", "final_size", "flows", "waves", "cdr", "uncertainty", "countries"),
    *("serology", "deaths", "anchoring", "growth", "worldwide"),
]
#: Each may import only those before it.
LAYERS = [
    *GROUNDWORK,
    *BY_CHAPTER,
    *("reading", "datasets", "figures", "coursework", "report", "form", "__main__"),
]
FILES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def imported_by(module):
    """The dotted names that a file imports at any depth, with the name that follows ``import``."""
    names = set()
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{module} has a relative import, which this test cannot follow"
            names |= {f"{node.module}.{alias.name}" for alias in node.names}
    return names


def layer_of(name):
    return name.split(".")[1]


def home_of(name):
    """Where a name is defined that was imported from the top of the package."""
    if f"testcorr.{layer_of(name)}" in FILES:
        return name
    return getattr(getattr(testcorr, layer_of(name)), "__module__", None)


IMPORTS = {module: imported_by(module) for module in FILES if module != "testcorr"}
OURS = {
    module: {home_of(name) for name in names if name.startswith("testcorr.")} - {None}
    for module, names in IMPORTS.items()
}


def test_a_listing_shows_the_book_and_little_else():
    assert {layer_of(module) for module in IMPORTS} <= {*LAYERS, "data"}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_earlier_ones(layer):
    allowed = LAYERS[: LAYERS.index(layer) + 1]
    used = {name for module in OURS if layer_of(module) == layer for name in OURS[module]}
    assert {name for name in used if layer_of(name) not in allowed} == set()


def test_no_method_draws_or_downloads():
    methods = [module for module in IMPORTS if layer_of(module) in GROUNDWORK + BY_CHAPTER]
    packages = {name.split(".")[0] for module in methods for name in IMPORTS[module]}
    assert packages & {"matplotlib", "ipywidgets", "pooch"} == set()


def test_no_package_reaches_into_the_private_parts_of_another():
    reaching = {
        (module, name)
        for module, names in OURS.items()
        for name in names
        if layer_of(name) != layer_of(module) and "._" in name.removeprefix("testcorr._core")
    }
    assert reaching == set()


def test_there_is_no_cycle():
    def file_of(name):
        return name if name in FILES else name.rpartition(".")[0]

    graph = {module: set(map(file_of, names)) - {module} for module, names in OURS.items()}
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) >= len(graph)


def test_numeric_flows_load_no_heavy_package():
    code = (
        "import sys, testcorr; testcorr.flows.book_model().paths('Rp'); "
        "print(*{'matplotlib', 'sympy', 'ipywidgets'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == []
