"""Rules for every test, the notebooks included: what is slow, compared, or allowed to skip."""

import os
from functools import partial

import pytest

# Only text is compared: everything that a notebook prints.
NOT_COMPARED = ("text/html", "text/latex", "image/svg+xml")
ORIGINALS = ("TESTCORR_DATA", "TESTCORR_AGENCY_FILES")
# A test is slow if it uses one of these fixtures or lies in one of these places, or says so.
BUILT_BOOK = {"site", "whole_site"}
SLOW_FIXTURES = {"browser", *BUILT_BOOK}
SLOW_PLACES = ("tests/assignments/", "tests/book/test_build.py", "tests/book/test_site.py")
LONGEST_FILE = "test_lite.py"


def pytest_collectstart(collector):
    if hasattr(collector, "skip_compare"):
        # Build the font cache now, or a notebook would report doing so in its output.
        import matplotlib.font_manager  # noqa: F401

        from notebooks import checking

        collector.skip_compare += NOT_COMPARED
        collector.collect = partial(checking.collect, collector)  # the solutions' code too


def pytest_itemcollected(item):
    if "browser" in _fixtures(item):
        item.add_marker("browser")
    if SLOW_FIXTURES & _fixtures(item) or item.nodeid.startswith(SLOW_PLACES):
        item.add_marker("slow")
    if item.path.name == "daily_files.ipynb" and not os.environ.get("TESTCORR_DATA"):
        item.add_marker(pytest.mark.skip(reason="set TESTCORR_DATA to the folder of originals"))


def pytest_collection_modifyitems(items):
    """One worker builds the site while the others do what needs none. Short files come last."""
    slow = {item.path for item in items if item.get_closest_marker("slow")}
    waiting = {item.path for item in items if BUILT_BOOK & _fixtures(item)}

    def turn(item):
        if item.path in waiting:
            return 0 if item.path.name == LONGEST_FILE else 2
        return 1 if item.path in slow or item.path.suffix == ".ipynb" else 3

    items.sort(key=turn)


@pytest.hookimpl(trylast=True)
def pytest_sessionfinish(session):
    """Have --lf run a failed cell after all those above it, since it needs what they define."""
    cache = getattr(session.config, "cache", None)
    if cache and not hasattr(session.config, "workerinput"):
        failed = cache.get("cache/lastfailed", {})
        cells = [test.split("::Cell ") for test in failed if "::Cell " in test]
        above = [f"{file}::Cell {number}" for file, last in cells for number in range(int(last))]
        if above:
            cache.set("cache/lastfailed", failed | dict.fromkeys(above, True))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))


def _fixtures(item):
    return set(getattr(item, "fixturenames", ()))


def _refuse_skip(report):
    """TESTCORR_MAY_SKIP is "nothing", or "originals" for tests that need the agencies' files."""
    allowed = os.environ.get("TESTCORR_MAY_SKIP")
    if allowed and report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[-1]
        if not (allowed == "originals" and any(name in reason for name in ORIGINALS)):
            report.outcome = "failed"
            report.longrepr = f"{reason} (not allowed: TESTCORR_MAY_SKIP={allowed})"
    return report
