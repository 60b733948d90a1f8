"""A report's settings in words, and the Python that repeats it."""

import dataclasses
from collections.abc import Mapping
from importlib import import_module
from typing import Any

import pandas as pd

from testcorr.parameters import Parameters
from testcorr.report import words


def in_words(settings: Mapping[str, Any]) -> str:
    """What was assumed and given, and the version."""
    exponent, people = settings["exponent"], settings["population"]
    said = [
        f"Doubling the tests is taken to find {words.share(2**exponent - 1)} more cases (an "
        f"exponent of {exponent:g})."
    ]
    if exponent == 0.55:
        said += [
            "Denmark's Statens Serum Institut used that for COVID-19; elsewhere it is a guess."
        ]
    if isinstance(people, pd.Series | Mapping):
        said += ["Populations were given by place."]
    elif people is not None:
        said += [f"The population is {people:,.0f}."]
    if (surveys := settings["surveys"]) is not None:
        found = [
            f"{row['infections']:,.0f} up to {words.day(pd.Timestamp(row['end']))}"
            for row in surveys.to_dict("records")
        ]
        said += [f"The infections found by survey were {words.listed(found)}."]
    said += ["The places were added up."] * bool(settings["together"])
    said += ["These were stated to be all the COVID-19 tests."] * bool(settings["covid"])
    # The package has no version yet while it is importing this module.
    return " ".join([*said, f"Made with testcorr {import_module('testcorr').__version__}."])


def in_python(source: str, options: Mapping[str, Any]) -> str:
    """The call, with its imports."""
    arguments = [f"{name}={_literal(v)}" for name, v in options.items() if v is not None]
    lines = [f"from testcorr import {'Parameters, ' * (options['params'] is not None)}assess"]
    lines += ["from testcorr.report import example_file"] * (source == "example_file()")
    return "\n".join([*lines, f"report = assess({', '.join([source, *arguments])})"])


def _literal(value: Any) -> str:
    """Python for a value, with none of pandas' or NumPy's own types in it."""
    if isinstance(value, Parameters):
        fields = ", ".join(f"{k}={_literal(v)}" for k, v in dataclasses.asdict(value).items())
        return f"Parameters({fields})"
    if isinstance(value, pd.DataFrame):
        columns = value.filter(["place", "start", "end", "infections", "positives"])
        return _literal(columns.to_dict("records"))
    if isinstance(value, pd.Series | Mapping):
        return f"{{{', '.join(f'{str(k)!r}: {_literal(v)}' for k, v in value.items())}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if pd.isna(value):
        return "None"
    if hasattr(value, "strftime"):
        return repr(f"{value:%Y-%m-%d}")
    return repr(value.item() if hasattr(value, "item") else value)
