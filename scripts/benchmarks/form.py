"""How long the form in lab/ keeps a first-time visitor waiting, and how much it downloads."""

import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.timing import Row, duration
from editions.chromium import launch
from lite.build import write_lab
from serving import serve


def from_cold() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as site:
        try:
            write_lab(Path(site), offline=False)
        except FileNotFoundError as missing:
            sys.exit(str(missing))
        ready, drawn, megabytes = time_first_visit(Path(site))
    work = "The form in a new browser profile, on loopback"
    yield Row(work, f"{duration(ready)}, {megabytes:.0f} MB", "under 20 s", ready < 20)
    yield Row("The same, as far as the example's report", duration(drawn), "–", True)


def time_first_visit(site: Path) -> tuple[float, float, float]:
    """Seconds until the form can be used and until it has drawn, and the megabytes served."""
    with sync_playwright() as playwright, launch(playwright) as browser, serve(site) as server:
        page = browser.new_page()
        page.set_default_timeout(300_000)
        start = time.perf_counter()
        page.goto(f"{server.address}lab/form/index.html")
        example = page.get_by_role("button", name="Or try an example")
        example.wait_for()
        ready = time.perf_counter() - start
        example.click()
        page.get_by_role("button", name="differences").click()
        page.get_by_role("button", name="Make the report").click()
        page.get_by_role("link", name="Download the report").wait_for()
        drawn = time.perf_counter() - start
    return ready, drawn, server.bytes_sent / 1e6
