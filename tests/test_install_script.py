"""The script that every make target installs with. Nothing is really installed here."""

import sys

import pytest

import install


@pytest.mark.parametrize("minor", [10, 15])
def test_a_python_without_wheels_is_refused_with_a_way_out(minor, monkeypatch):
    monkeypatch.setenv("MAKELEVEL", "1")
    with pytest.raises(SystemExit, match=f"Python 3.{minor}, .* 3.11 to 3.14.*PYTHON="):
        install.require_known_python(3, minor)


@pytest.mark.parametrize(("system", "python"), [("win32", "py -3.14"), ("linux", "python3.14")])
def test_without_make_the_way_out_is_the_same_command(system, python, monkeypatch):
    monkeypatch.delenv("MAKELEVEL", raising=False)
    monkeypatch.setattr(sys, "argv", ["install.py", "dev"])
    monkeypatch.setattr(sys, "platform", system)
    with pytest.raises(SystemExit, match=f"as in `{python} install.py dev`"):
        install.require_known_python(3, 10)


@pytest.fixture
def commands(monkeypatch):
    """What main runs for `book` when uv is found and the programs named fail."""

    def run(*failing):
        ran = []

        def succeeds(*command):
            ran.append(command)
            return ("uv" if command[0] == "uv" else "pip") not in failing

        monkeypatch.setattr(install, "succeeds", succeeds)
        monkeypatch.setattr(install.venv, "create", lambda *_, **__: None)
        monkeypatch.setattr(install.shutil, "which", lambda name, **_: name)
        monkeypatch.setattr(sys, "argv", ["install.py", "book"])
        install.main()
        return ran

    return run


def test_only_the_extras_named_are_installed_at_their_pins(commands):
    (command,) = commands()
    assert command[-4:] == ("--constraint", "constraints.txt", "--editable", ".[book]")


def test_pip_takes_over_when_uv_fails(commands):
    first, second = commands("uv")
    assert second[1:4] == ("-m", "pip", "install")
    assert second[-4:] == first[-4:]


def test_a_failure_of_both_stops_make(commands):
    with pytest.raises(SystemExit, match="could not be installed"):
        commands("uv", "pip")
