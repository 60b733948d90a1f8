"""The command, on made-up files."""

import inspect
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from testcorr import read_counts
from testcorr.report import command, options
from tests.report.made_up import GROWING, NAME, TOTALS, as_file, by_place


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in an empty folder, and give its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            status = command.main(shlex.split(line)[1:])
        except SystemExit as leaving:
            status = leaving.code
        return status, *capsys.readouterr()

    return run


def test_the_example_needs_no_file(tmp_path):
    line = [sys.executable, "-m", "testcorr", "--example"]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "") and "Is it growing?" in done.stdout
    assert [path.name for path in tmp_path.iterdir()] == ["example-report.html"]


def test_a_refusal_gives_the_whole_command_that_works(run):
    as_file(TOTALS.rename(columns={"tests": "All tests"}), "my file.csv")
    status, out, said = run("testcorr 'my file.csv' --population 1,000,000 --covid --table t.csv")
    assert (status, out) == (1, "") and "=" not in said and not list(Path().glob("*.html"))
    mended = next(line for line in said.splitlines() if line.startswith("  testcorr"))
    status, out, _ = run(mended)
    assert status == 0 and "Between" in out and Path("my file-report.html").exists()
    assert pd.read_csv("t.csv")["tests"].max() == 7700


def test_every_option_of_the_reader_is_a_flag_with_a_label(run):
    names = list(inspect.signature(read_counts).parameters)[1:]
    status, out, _ = run("testcorr --help")
    assert status == 0 and "examples:" in out
    assert [name for name in names if f"--{name.replace('_', '-')}" not in out] == []
    assert set(options.LABELS) == set(names)


@pytest.mark.parametrize(
    "given",
    [
        {"cumulative": True, "place": False, "dayfirst": False, "span_gaps": True},
        {"where": {"Age": ["0=9", "All"], "Sex": ["F"]}, "pivot": ("a", "b")},
        {"date": ["Year", "Week"], "weeks": "mmwr", "timezone": "-05:00"},
    ],
)
def test_flags_come_back_as_the_options_that_they_spell(given):
    asked = command._parser().parse_args(["a.csv", *options.as_flags(given)])
    assert command._reading(asked) == given


def test_populations_come_from_flags_or_from_a_file(run):
    as_file(by_place(Ærø=GROWING * 2, **{NAME[1:]: GROWING}), "a.csv")
    Path("2021 people.csv").write_text(f"Town;People\nÆrø;200.000\n{NAME[1:]};50.000", "utf-8")
    for people in ("'2021 people.csv'", f"Ærø=200000 '{NAME[1:]}=50000'"):
        status, out, _ = run(f"testcorr a.csv --population {people}")
        assert status == 0 and "<img src=x> [2J is the higher" in " ".join(out.split())


def test_it_takes_several_surveys(run):
    as_file(GROWING, "a.csv")
    surveys = "--survey 2022-01-03 2022-01-09 4000 --survey 2022-02-07 2022-02-13 4000 50"
    assert run(f"testcorr a.csv {surveys} --table t.csv")[0] == 0
    assert pd.read_csv("t.csv")["infections"].iloc[[0, -1]].tolist() == pytest.approx([4000, 4000])


@pytest.mark.parametrize(
    ("flags", "status", "said"),
    [
        ("", 2, "give a file"),
        ("a.csv --no-such-flag", 2, "--no-such-flag"),
        ("missing.csv", 1, "missing.csv"),
        ("a.csv --population 5.8", 1, "whole number"),
        ("a.csv --population 58", 1, "tests a day"),
        ("a.csv --population a.csv", 1, "just two columns"),
        ("a.csv --exponent 55", 1, "exponent"),
        ("a.csv --where Age", 1, "Age=All"),
        ("a.csv --survey 2022-01-03 4000", 1, "its last day"),
        ("a.csv --survey 03/01/22 09/01/22 4000", 1, "2022-01-31"),
        ("a.csv --survey 1999-01-03 1999-01-09 4000", 1, "survey"),
        ("a.csv --table a.csv", 1, "written over"),
        ("a.csv --out a.pdf", 1, "print it"),
        ("a.csv --out nowhere/a.html", 1, "nowhere"),
        ("deaths.csv", 1, "without the tests"),
    ],
)
def test_bad_input_gets_a_sentence_and_a_status(run, flags, status, said):
    before = as_file(GROWING, Path("a.csv")).read_bytes()
    as_file(GROWING.set_axis(["Cases", "Deaths"], axis=1).assign(Deaths=3), "deaths.csv")
    found, out, errors = run(f"testcorr {flags}")
    assert (found, out) == (status, "") and said in " ".join(errors.split())
    assert Path("a.csv").read_bytes() == before


def test_no_report_or_refusal_prints_a_persons_record(run):
    days = pd.date_range("2022-01-03", periods=28).repeat(20)
    rows = {"patient": [f"Quux{n}" for n in range(560)], "date": days}
    pd.DataFrame(rows | {"result": ["positive", *["negative"] * 3] * 140}).to_csv(
        "a.csv", index=False
    )
    _, *first = run("testcorr a.csv")
    status, *second = run("testcorr a.csv --outcome result --table t.csv")
    assert status == 0 and pd.read_csv("t.csv")["positives"].tolist() == [35] * 4
    written = [Path(name).read_text("utf-8") for name in ("a-report.html", "t.csv")]
    assert not any("Quux" in text for text in [*first, *second, *written])
