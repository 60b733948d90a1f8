"""Finding a browser on a machine with none on its PATH."""

from types import SimpleNamespace

import pytest
from playwright.sync_api import Error, sync_playwright

from editions import chromium


@pytest.fixture(autouse=True)
def nothing_on_the_path(monkeypatch):
    monkeypatch.setattr(chromium, "shutil", SimpleNamespace(which=lambda _: None))


def machine_with(*installed):
    def launch(channel, args):
        if channel not in installed:
            raise Error(f"Chromium distribution '{channel}' is not found at /opt/{channel}")
        return channel

    return SimpleNamespace(chromium=SimpleNamespace(launch=launch, executable_path="missing"))


def test_an_ordinary_chrome_is_found_and_failing_that_edge():
    assert chromium.launch(machine_with("msedge", "chrome")) == "chrome"
    assert chromium.launch(machine_with("msedge")) == "msedge"


@pytest.mark.slow
def test_playwright_s_own_words_for_a_missing_browser_become_advice(monkeypatch):
    monkeypatch.setattr(chromium, "CHANNELS", ["msedge-dev"])  # which hardly anyone installs
    with sync_playwright() as playwright, pytest.raises(chromium.NoBrowser, match="install Chrome"):
        chromium.launch(playwright)
