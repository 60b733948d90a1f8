"""``testcorr FILE``: the report from a shell."""

import argparse
import io
import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from testcorr._core.doubts import DataError, Remedy
from testcorr.reading import save_csv
from testcorr.report import example, summary, typed, words
from testcorr.report.assessment import assess
from testcorr.report.options import COLUMNS, READING, Option, as_flags, flag, for_a_shell, given

_ABOUT = """\
From a file of positives and tests to a report: is the epidemic growing, how
does it compare with earlier weeks, and how many were infected? Give the file
alone at first. If it could mean two things, you are told what to add."""
_EXAMPLES = """\
examples:
  testcorr --example
  testcorr cases.csv
  testcorr cases.csv --population 59000000 --covid --cumulative tamponi
  testcorr cases.csv tests.csv --population populations.csv --out towns.html
  testcorr cases.csv --survey 2022-01-31 2022-02-27 6600000
  testcorr flu.csv --where REGION=Texas --positives "TOTAL A" "TOTAL B"
  testcorr laboratory.xlsx --outcome result

exit status: 0 if a report was written, 1 if the input was refused, and 2 if
the command itself was not understood."""
_SEE_HELP = "testcorr --help lists the flags, such as --date, --positives and --tests."


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # not every terminal has every letter
            stream.reconfigure(errors="replace")
    parser = _parser()
    asked = parser.parse_args(arguments)
    if bool(asked.files) == asked.example:
        parser.error("give a file, before any flags, or else --example")
    try:
        _run(asked)
    except DataError as error:
        ways_out = [_command_with(remedy, asked) for remedy in error.remedies]
        _complain(words.quoted(error.seen), *(ways_out or [_SEE_HELP]))
    except ValueError as error:
        _complain(str(error))
    except OSError as error:
        _complain(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    else:
        return 0
    return 1


def _run(asked: argparse.Namespace) -> None:
    source = example.example_file() if asked.example else [Path(name) for name in asked.files]
    out = Path(
        asked.out or f"{Path(asked.files[0]).stem if asked.files else 'example'}-report.html"
    )
    inputs = [Path(name).resolve() for name in [*asked.files, *(asked.population or [])]]
    for output in filter(None, [out, asked.table]):
        if Path(output).resolve() in inputs:
            raise ValueError(f"{output} would be written over. Choose another name for the result.")
    options: dict[str, Any] = {
        "population": _population(asked.population or []),
        "covid": asked.covid or None,
        "surveys": [_survey(parts) for parts in asked.survey or []],
        "exponent": asked.exponent,
        "together": asked.together,
        "title": asked.title,
        **_reading(asked),
    }
    options = {name: value for name, value in options.items() if value is not None}
    report = assess(source, **(example.OPTIONS if asked.example else {}) | options)
    report.save(out)
    if asked.table:
        save_csv(report.table, asked.table)
    print(summary.text(report, lambda r: f"To {r.does}, {_flags_for(r, _reading(asked))}."))
    print(f"\nThe report is in {out}. Open it in a browser.")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "testcorr",
        usage="testcorr FILE [TESTS_FILE] [flags]\n       testcorr --example",
        description=_ABOUT,
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="CSV, TSV, xlsx or JSON; tests may be in a second")
    add("--example", action="store_true", help="use SSI's counts for Denmark in 2020")
    add("--out", metavar="PAGE.html", help="where the report goes (default: FILE-report.html)")
    add("--table", metavar="TABLE.csv", help="also save the report's table")
    add("--title", metavar="TEXT", help="the report's heading")
    add("--version", action="version", version=import_module("testcorr").__version__)

    add = parser.add_argument_group("what you know").add_argument
    add(
        "--population",
        nargs="+",
        action="extend",
        metavar="N",
        help="a number, or PLACE=N for each place, or a CSV file of places and numbers",
    )
    add("--covid", action="store_true", help="these are all of the place's COVID-19 tests")
    add(
        "--survey",
        nargs="+",
        action="append",
        metavar=("START END INFECTIONS", "POSITIVES"),
        help="the new infections that a survey found from one day to another, and the positives in "
        "its sample if you know them; repeat for each survey",
    )
    add("--together", action="store_true", help="add the places up")
    add(
        "--exponent", type=float, metavar="B", help="how cases follow tests, 0 to 1 (default: 0.55)"
    )

    group = parser.add_argument_group("how to read the file")
    for option in READING.values():
        label = (option.label[0].lower() + option.label[1:]).replace("%", "%%")
        group.add_argument(flag(option.name), help=label, **_how(option))
        if False in option.choices:
            no = flag(f"no_{option.name}")
            group.add_argument(
                no,
                dest=option.name,
                action="store_false",
                default=None,
                help="take no column for this",
            )
    return parser


def _how(option: Option) -> dict[str, Any]:
    choices = [choice for choice in option.choices if isinstance(choice, str)]
    metavar = "COLUMN" if option.name in COLUMNS else "TEXT"
    ways: dict[str, dict[str, Any]] = {
        "switch": {"action": argparse.BooleanOptionalAction},
        "mapping": {"nargs": "+", "action": "extend", "metavar": "COLUMN=VALUE"},
        "pair": {"nargs": 2, "metavar": metavar},
        "list": {
            "nargs": "*" if bool in option.kinds else "+",
            "action": "extend",
            "metavar": metavar,
        },
        "one": {"choices": choices} if choices else {"metavar": metavar},
    }
    return ways[option.shape]


def _reading(asked: argparse.Namespace) -> dict[str, Any]:
    """The reader's options, from their flags."""
    options: dict[str, Any] = {}
    for name, option in READING.items():
        if (value := getattr(asked, name)) == []:  # the flag alone, as in --cumulative
            value = True
        elif value and option.shape == "mapping":
            value = _by_column(name, value)
        elif value and option.shape == "pair":
            value = tuple(value)
        options[name] = value
    return given(options)


def _by_column(name: str, pairs: list[str]) -> dict[str, list[str]]:
    kept: dict[str, list[str]] = {}
    for pair in pairs:
        column, sign, value = pair.partition("=")
        if not sign:
            raise ValueError(f"{flag(name)} {pair} needs a value, as in {flag(name)} Age=All.")
        kept.setdefault(column, []).append(value)
    return kept


def _population(values: list[str]) -> int | dict[str, int] | None:
    if len(values) == 1 and "=" not in values[0] and Path(values[0]).suffix[1:].isalpha():
        return typed.population_from(Path(values[0]))
    return typed.population(values)


def _survey(parts: list[str]) -> dict[str, Any]:
    if len(parts) not in (3, 4):
        raise ValueError(
            "--survey takes its first day, its last day and the infections that it found, as in "
            "--survey 2022-01-31 2022-02-27 6600000."
        )
    return typed.survey(*parts)


def _flags_for(remedy: Remedy, options: Mapping[str, Any]) -> str:
    gone = [flag(name) for name, value in remedy.options.items() if value is None]
    verb = "use" if remedy.options.keys() & options.keys() else "add"
    steps = [f"{verb} {for_a_shell(flags)}"] if (flags := as_flags(remedy.options)) else []
    return " and ".join(steps + [f"leave out {' '.join(gone)}"] * bool(gone))


def _command_with(remedy: Remedy, asked: argparse.Namespace) -> str:
    """The whole command, ready to be pasted."""
    own = {name: value for name, value in vars(asked).items() if name not in READING}
    own |= {name: value for name, value in remedy.options.items() if name not in READING}
    files, surveys = own.pop("files"), own.pop("survey") or []
    reading = given(_reading(asked) | {k: v for k, v in remedy.options.items() if k in READING})
    flags = as_flags({name: value for name, value in own.items() if value is not False} | reading)
    flags += [word for parts in surveys for word in ["--survey", *parts]]
    command = words.harmless(for_a_shell(["testcorr", *files, *flags]))
    return f"{summary.wrapped(f'To {words.plain(remedy.does)}:')}\n  {command}"


def _complain(seen: str, *ways_out: str) -> None:
    print(summary.wrapped(f"No report was made. {seen}"), *ways_out, sep="\n\n", file=sys.stderr)
