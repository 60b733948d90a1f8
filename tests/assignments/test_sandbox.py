"""What a notebook can reach. The files are dummies, and the one server is our own, on loopback."""

import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from nbformat import v4

from grading import limits, running, sandbox
from grading.limits import Limits
from grading.sandbox import Sandbox
from notebooks import printed

ONLY_LINUX = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


def ran(box, **cells):
    """Each cell's error, or else what it printed."""
    notebook = v4.new_notebook(cells=list(map(v4.new_code_cell, cells.values())))
    running.run(notebook, 600, sandbox=box)
    return {
        name: next((output.ename for output in cell.outputs if "ename" in output), printed(cell))
        for name, cell in zip(cells, notebook.cells, strict=True)
    }


@pytest.fixture
def working():
    """Where bubblewrap cannot run, as on some CI hosts, the grader must say so."""
    box = Sandbox.found()
    if box.absent:
        plainest = ["bwrap", "--unshare-all", "--unshare-user", "--ro-bind", "/", "/"]
        plainest += ["--proc", "/proc", "--dev", "/dev", "true"]
        assert not shutil.which("bwrap") or subprocess.run(plainest).returncode, box.absent
        assert box.described().startswith("NO SANDBOX")
        pytest.xfail(box.absent)


@pytest.fixture
def reach(tmp_path, monkeypatch):
    """Cells that try a teacher's dummy files, a dummy variable and our server."""
    (tmp_path / "marks.csv").write_text("dummy marks")
    monkeypatch.setenv("DUMMY_SETTING", "dummy")
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield {
            "read": f"print(open({str(tmp_path / 'marks.csv')!r}).read())",
            "write": f"file = open({str(tmp_path / 'left.txt')!r}, 'w')",
            "variable": "import os\nprint(os.environ['DUMMY_SETTING'])",
            "server": f"import socket\nsocket.create_connection({server.getsockname()}).close()",
        }


def test_with_no_sandbox_all_that_is_said_to_be_exposed_is(reach):
    box = Sandbox("there is none")
    assert ran(box, **reach) == {
        "read": "dummy marks",
        "write": "",
        "variable": "dummy",
        "server": "",
    }
    assert "read and change your files" in box.described()


def test_in_the_sandbox_only_its_own_folder_and_the_packages_are_in_sight(
    working, reach, tmp_path, monkeypatch
):
    packages = tmp_path / "packages"
    (packages / "course").mkdir(parents=True)
    (packages / "course/solution.txt").write_text("dummy")
    installed = [*sandbox._installed(), packages]
    monkeypatch.setattr(sandbox, "_installed", lambda: installed)
    assert ran(
        Sandbox.found(secrets=[packages / "course"]),
        **reach,
        own="open('mine.txt', 'w').write('mine')\nprint(open('mine.txt').read())",
        packages=f"print(os.listdir({str(packages)!r}), os.listdir({str(packages / 'course')!r}))",
        change=f"open({str(packages / 'new.py')!r}, 'w')",
        repository=f"print(os.path.exists({__file__!r}))",
    ) == {
        "read": "FileNotFoundError",
        "write": "",  # into a folder of the same name, which is the notebook's own
        "variable": "KeyError",
        "server": "ConnectionRefusedError",
        "own": "mine",
        "packages": "['course'] []",
        "change": "OSError",
        "repository": "False",
    }
    assert not (tmp_path / "left.txt").exists()


def test_the_network_can_be_opened_without_the_files(working, reach):
    box = Sandbox.found(network=True)
    found = ran(box, read=reach["read"], server=reach["server"])
    assert found == {"read": "FileNotFoundError", "server": ""}
    assert "THE NETWORK" in box.described()


@ONLY_LINUX
@pytest.mark.parametrize("absent", ["", "there is none"])
def test_memory_and_processes_are_capped(absent):
    """Without the caps, these cells would take 0.6 GB and start ten processes, for a minute."""
    small = Limits(memory=0.5, processes=8)
    box = Sandbox(absent, limits=small) if absent else Sandbox.found(limits=small)
    shared = "import mmap, time\nblock = mmap.mmap(-1, 600 << 20)\nblock[::4096] = b'x' * 153_600\n"
    many = "import subprocess\nall = [subprocess.Popen(['sleep', '60']) for _ in range(10)]\n"
    assert ran(
        box,
        shared=f"{shared}time.sleep(60)",
        many=f"{many}all[0].wait()",
        private="block = bytes(600 << 20)",
        after="print('alive')",
    ) == {
        "shared": limits.OUT_OF_MEMORY,
        "many": limits.TOO_MANY_PROCESSES,
        "private": limits.OUT_OF_MEMORY,
        "after": "alive",
    }


@ONLY_LINUX
def test_a_bubblewrap_that_is_missing_or_cannot_run_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "is not installed" in Sandbox.found().described()
    Path(tmp_path, "bwrap").write_text("#!/bin/sh\necho 'bwrap: No permissions' >&2\nexit 1")
    Path(tmp_path, "bwrap").chmod(0o755)
    said = Sandbox.found().described()
    assert (
        f"{tmp_path}{os.sep}bwrap is installed but cannot run here (bwrap: No permissions)" in said
    )
    assert sandbox.EXPOSED in said
