"""Compile Python's modules once, at the build. Each visitor's browser would spend most of its
wait on that. Bytecode suits one version of Python only, so Pyodide compiles it, in Chromium.
"""

import base64
import zipfile
from collections.abc import Iterable
from pathlib import Path

from playwright.sync_api import sync_playwright

from editions.chromium import launch
from serving import serve

ARCHIVE = "bytecode.zip"
STANDARD_LIBRARY = "python_stdlib.zip"
RUN = """async ([packages, code]) => {
  const { loadPyodide } = await import("./pyodide.mjs");
  const pyodide = await loadPyodide({ packages });
  return pyodide.runPython(code);
}"""
# Import what the form and a chapter import, then give the bytecode of each module by its source.
COMPILE = """
import base64, importlib.util, marshal, sys
sys.dont_write_bytecode = False  # so that get_code need not compile them again
import piplite, pyodide_kernel, testcorr.form, testcorr.report.pictures, matplotlib.pyplot
import matplotlib_inline.backend_inline, matplotlib.backends.backend_svg, pandas.io.formats.html

lines = set()
for module in list(sys.modules.values()):
    spec = getattr(module, "__spec__", None)
    if str(getattr(spec, "origin", "")).endswith(".py"):
        never_check_the_source = (1).to_bytes(4, "little") + bytes(8)
        code = marshal.dumps(spec.loader.get_code(spec.name))
        content = importlib.util.MAGIC_NUMBER + never_check_the_source + code
        lines.add(f"{spec.origin} {spec.cached} {base64.b64encode(content).decode()}")
"\\n".join(sorted(lines))
"""


def write_bytecode(folder: Path, packages: Iterable[str]) -> None:
    """Add to the standard library in Pyodide's folder, and write ARCHIVE there for the wheels."""
    with sync_playwright() as playwright, launch(playwright) as browser, serve(folder) as server:
        page = browser.new_page()
        page.goto(server.address)
        compiled = page.evaluate(RUN, [list(packages), COMPILE])
    with (
        zipfile.ZipFile(folder / STANDARD_LIBRARY, "a", zipfile.ZIP_DEFLATED) as standard,
        zipfile.ZipFile(folder / ARCHIVE, "w", zipfile.ZIP_DEFLATED) as wheels,
    ):
        for source, cached, content in map(str.split, compiled.splitlines()):
            if ".zip/" in source:  # in an archive, Python looks for it beside its source
                standard.writestr(f"{source.partition('.zip/')[2]}c", base64.b64decode(content))
            else:
                wheels.writestr(cached.partition("site-packages/")[2], base64.b64decode(content))
