"""Start a kernel under its limits, with the clock and the guard in place before any cell runs."""

import contextlib
import json
import sys
from pathlib import Path

from ipykernel.kernelapp import IPKernelApp

from . import clock, guard


def main(settings: str, *arguments: str) -> None:
    chosen = json.loads(settings)
    _set_limits(chosen["limits"])
    app = IPKernelApp.instance()
    app.initialize(list(arguments))
    guard.remember(chosen["tools"])
    clock.Clock(app.shell, chosen["timeout"], Path(chosen["endless"])).start()
    # Only now may the student's own files be imported: after Python's modules, as in Jupyter.
    packages = [n for n, path in enumerate(sys.path) if path.endswith("-packages")]
    sys.path.insert(min(packages, default=len(sys.path)), "")
    app.start()


def _set_limits(limits: dict[str, int]) -> None:
    if sys.platform != "win32":
        import resource

        for name, most in limits.items():
            with contextlib.suppress(ValueError, OSError):  # lower already, or not on this system
                resource.setrlimit(getattr(resource, name), (most, most))


if __name__ == "__main__":
    main(*sys.argv[1:])
