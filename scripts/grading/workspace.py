"""A folder and a Python for one submission, so that what it installs is thrown away with it.

This keeps one student's accident from the next student. The defence against malice is the sandbox.
"""

import functools
import os
import shlex
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
from collections.abc import Mapping
from pathlib import Path

import matplotlib

CHECKS_USE = {"testcorr", "numpy", "scipy", "pandas", "matplotlib", "sympy"}
USUAL_IMPORTS = (
    "import ipykernel.kernelapp, ipykernel.debugger, matplotlib_inline.backend_inline\n"
    "import matplotlib.pyplot, scipy.integrate, scipy.optimize, scipy.stats, testcorr.coursework\n"
    "from testcorr import *"
)


def make(
    private: Path, files: Mapping[str, Path], variables: Mapping[str, str]
) -> tuple[str, dict[str, str]]:
    """Fill a folder with `work`, `home` and a Python. Returns that Python, and its variables."""
    make_folder(private / "work", files)
    (fonts := private / "home/matplotlib").mkdir(parents=True)
    for known in Path(matplotlib.get_cachedir()).glob("fontlist-*.json"):
        shutil.copy(known, fonts)
    python = make_python(private / "python")
    path = os.pathsep.join([str(Path(python).parent), variables.get("PATH", os.defpath)])
    own = {"PATH": path, "VIRTUAL_ENV": str(private / "python"), "MPLCONFIGDIR": str(fonts)}
    own |= {"IPYTHONDIR": str(private / "home"), "OPENBLAS_NUM_THREADS": "1"}
    own |= dict.fromkeys(["PIP_TARGET", "PIP_PREFIX", "PIP_PYTHON"], "")
    return python, {**variables, **own}


@functools.cache
def warm_up() -> None:
    """Compile the usual modules and list the fonts once, which no sandbox could do for the next."""
    variables = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    subprocess.run([sys.executable, "-P", "-c", USUAL_IMPORTS], env=variables, capture_output=True)


def make_python(folder: Path) -> str:
    """A Python that sees our packages and installs into its own folder."""
    venv.create(folder, symlinks=os.name != "nt")
    paths = sysconfig.get_paths("venv", {"base": str(folder), "platbase": str(folder)})
    ours = [*site.getsitepackages(), *[site.getusersitepackages()] * bool(site.ENABLE_USER_SITE)]
    lines = [f"import site; site.addsitedir({path!a})" for path in ours]
    # Python's own copy of pip comes last, for environments that uv made without one.
    wheels = Path(sysconfig.get_path("stdlib")).glob("ensurepip/_bundled/pip-*.whl")
    lines += [f"import sys; sys.path.append({str(wheel)!a})" for wheel in wheels]
    Path(paths["purelib"], "grader.pth").write_text("\n".join(lines), "ascii")
    shutil.copytree(Path(__file__).with_name("in_kernel"), Path(paths["purelib"], "_grader"))

    programs = Path(paths["scripts"])
    python = str(programs / ("python.exe" if os.name == "nt" else "python"))
    for name in ("pip", "pip3", f"pip3.{sys.version_info.minor}"):  # for !pip, as against %pip
        if os.name == "nt":
            (programs / f"{name}.bat").write_text('@"%~dp0python.exe" -m pip %*')
        else:
            (programs / name).write_text(f'#!/bin/sh\nexec {shlex.quote(python)} -m pip "$@"\n')
            (programs / name).chmod(0o755)
    return python


def make_folder(folder: Path, files: Mapping[str, Path]) -> None:
    """The folder that the notebook runs in, with the files that came beside it."""
    folder.mkdir()
    for name, content in files.items():
        if (target := (folder / name).resolve()).is_relative_to(folder.resolve()):
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(content, target)


def hides_a_package(name: str) -> bool:
    """Whether a student's file would be imported in place of one that the checks rely on."""
    return name.split("/")[0].removesuffix(".py") in CHECKS_USE
