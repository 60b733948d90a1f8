"""Finding the browser that prints the PDF and runs the tests."""

import os
import shutil
import sys

from playwright.sync_api import Browser, Error, Playwright

# Playwright knows where each system installs these, which on Windows and macOS is not the PATH.
CHANNELS = ["chrome", "msedge"]
ARGUMENTS = ["--disable-quic"]


class NoBrowser(FileNotFoundError):
    """None of Chromium, Chrome and Edge is installed."""


def launch(playwright: Playwright) -> Browser:
    """CHROMIUM if set, else one on the PATH, else Playwright's own, else Chrome or Edge."""
    names = [os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    paths = map(shutil.which, [*names, playwright.chromium.executable_path])
    if path := next(filter(None, paths), None):
        return playwright.chromium.launch(executable_path=path, args=ARGUMENTS)
    for channel in CHANNELS:
        try:
            return playwright.chromium.launch(channel=channel, args=ARGUMENTS)
        except Error as error:
            if "is not found" not in error.message:
                raise
    raise NoBrowser(
        "no browser: install Chrome, Edge or Chromium, name its program in CHROMIUM, "
        f"or run `{sys.executable} -m playwright install chromium`"
    )
