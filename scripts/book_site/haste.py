"""A Sphinx extension that shortens the build, and changes nothing in the pages."""

import gc
import os
import sys
from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

FEW_PAGES = 10  # which are written sooner than processes start


def setup(app: Sphinx) -> dict[str, Any]:
    gc.set_threshold(100_000)  # the pages' trees stay alive, so frequent sweeps find nothing
    app.connect("env-updated", write_side_by_side)
    return {"parallel_read_safe": True}


def write_side_by_side(app: Sphinx, environment: BuildEnvironment) -> None:
    """Sphinx does this by forking, which is safe on Linux alone. One process hands out the work."""
    if sys.platform == "linux" and len(environment.found_docs) > FEW_PAGES:
        app.parallel = min(os.cpu_count() or 1, 4) + 1
