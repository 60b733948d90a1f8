"""What a release offered still imports, and takes the same arguments.

released_names.txt was listed from the releases 4f922fb and b17cf71 themselves. An argument that
ends in = had a default.
"""

import inspect
import re
from collections import defaultdict
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest

OFFERED = defaultdict(list)
for line in Path(__file__).with_name("released_names.txt").read_text().splitlines():
    module, name, arguments = re.fullmatch(r"(\S+) ([\w.]+)(?:\((.*)\))?", line).groups()
    OFFERED[module].append((name, arguments))


def fault_in_calling(function, arguments):
    """Why a call that the release accepted would now fail or mean something else, if it would."""
    signature = inspect.signature(function)
    by_position = [name.rstrip("=") for name in arguments.partition("*")[0].split(",") if name]
    fixed = [p.name for p in signature.parameters.values() if p.kind == p.POSITIONAL_ONLY]
    named = [name for name in arguments.split(",") if name not in ("", "*", *fixed)]
    try:
        signature.bind(*fixed, **{name.rstrip("="): None for name in named})
        signature.bind(*fixed, **{name: None for name in named if not name.endswith("=")})
        signature.bind_partial(*by_position)
    except TypeError as error:
        return str(error)
    if list(signature.parameters)[: len(by_position)] != by_position:
        return "the order has changed"
    return None


@pytest.mark.parametrize("module", OFFERED)
def test_released_names_keep_working(module):
    faults = {}
    for name, arguments in OFFERED[module]:
        try:
            value = attrgetter(name)(import_module(module))
        except AttributeError:
            faults[name] = "is gone"
            continue
        if arguments is not None and (fault := fault_in_calling(value, arguments)):
            faults[name] = fault
    assert faults == {}


@pytest.mark.parametrize("changed", ["b, a", "a", "a, b, c", "a, b", "a, *, b=1"])
def test_the_check_sees_a_break(changed):
    assert fault_in_calling(eval(f"lambda {changed}: 0"), "a,b=")
