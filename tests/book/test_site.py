"""What `make site` adds to a one-chapter book, and how it gets Pyodide. All hosts are loopback."""

import contextlib
import hashlib
import json
import os
import re
import socket
import subprocess
import sys
from http.client import HTTPConnection

import pytest

from lite import pyodide, wheels
from serving import Handler, serve
from tests import readme
from tests.book.small_book import build, write_small_book

FRONT_PAGE = """# Front page

Take [the PDF](site:testcorr.pdf).

- Always here
- Open [the form](site:lab/form/index.html), or [a chapter](site:lab/x.html?path=one.ipynb).

{download}`The assignment <../assignments/student/task.ipynb>`
"""
# The real PDF and slides need the real chapters, so one file stands in for each.
BUILD_SITE = """
import build_site, lite.pyodide
lite.pyodide.ADDRESS = "http://127.0.0.1:{port}/"
build_site.write_pdf = lambda site: (site / "testcorr.pdf").touch()
build_site.write_slides = lambda site: (site / "slides").mkdir()
build_site.main()
"""


@pytest.fixture
def dead_port():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        yield unheard.getsockname()[1]


def test_with_no_network_the_rest_is_built_and_make_book_then_takes_it_away(tmp_path, dead_port):
    book = write_small_book(tmp_path / "book")
    (book / "chapters/index.md").write_text(FRONT_PAGE)
    (book / "assignments/student").mkdir(parents=True)
    (book / "assignments/student/task.ipynb").write_text("{}")
    site, front_page = book / "_build/html", book / "_build/html/chapters/index.html"
    variables = {"PYTHONPATH": str(book), "TESTCORR_PYODIDE": str(tmp_path / "empty")}

    def build_site(*options):
        command = [sys.executable, "-c", BUILD_SITE.format(port=dead_port), *options]
        environment = os.environ | variables | {"GITHUB_REPOSITORY": "owner/name"}
        return subprocess.run(
            command, cwd=book / "scripts", env=environment, capture_output=True, text=True
        )

    result = build_site()
    assert result.returncode == 0, result.stderr
    assert "lab is missing" in result.stderr
    assert "set TESTCORR_PYODIDE" in result.stderr
    assert not (site / "lab").exists()
    page = front_page.read_text("utf-8")
    assert 'href="../testcorr.pdf"' in page
    assert "gh/owner/name/main?urlpath=lab/tree/assignments/student/task.ipynb" in page
    assert "Always here" in page
    assert not any(words in page for words in ("../lab/", "the form", "Run in your browser"))
    assert build_site("--offline", "--strict").returncode == 1

    (site / "lab/form").mkdir(parents=True)
    (site / "lab/form/index.html").touch()
    assert build(book).returncode == 0
    assert not any((site / name).exists() for name in ("lab", "slides", "testcorr.pdf"))
    page = front_page.read_text("utf-8")
    assert not any(words in page for words in ("PDF</a>", "testcorr.pdf", "lab/", "site:"))


def test_make_book_links_to_nothing_that_make_site_adds(site):
    for page in site.glob("chapters/*.html"):
        text = page.read_text("utf-8")
        assert not any(f'href="../{name}' in text for name in ("lab/", "slides/", "testcorr.pdf"))
        assert 'href="site:' not in text


def test_make_site_links_to_the_pdf_and_the_slides(whole_site):
    assert 'href="../testcorr.pdf"' in (whole_site / "chapters/index.html").read_text("utf-8")
    teachers = (whole_site / "chapters/teachers.html").read_text("utf-8")
    assert 'href="../slides/index.html"' in teachers


def test_the_readme_s_command_serves_the_site(whole_site):
    (command,) = readme.commands("python3 -m http.server")
    on_loopback = [sys.executable, "-u", *command.split()[1:], "--bind", "127.0.0.1", "0"]
    clone = whole_site.parents[1]
    with subprocess.Popen(on_loopback, cwd=clone, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = re.search(r"port (\d+)", server.stdout.readline())[1]
            with contextlib.closing(HTTPConnection("127.0.0.1", int(port))) as connection:
                connection.request("GET", "/chapters/index.html")
                assert b"testcorr.pdf" in connection.getresponse().read()
        finally:
            server.terminate()


@pytest.fixture
def publisher(tmp_path, monkeypatch):
    """A small Pyodide on loopback. `refusals` holds statuses to answer with first."""

    def sha256(content):
        return hashlib.sha256(content).hexdigest()

    needs = {"pandas": ["Python_Dateutil"], "python-dateutil": [], "unwanted": []}
    packages = {
        name: {"file_name": f"{name}.whl", "sha256": sha256(name.encode()), "depends": depends}
        for name, depends in needs.items()
    }
    runtime = {pyodide.LOCK: json.dumps({"packages": packages}).encode(), "pyodide.mjs": b"code"}
    folder = tmp_path / "published"
    folder.mkdir()
    for name, content in (runtime | {f"{name}.whl": name.encode() for name in needs}).items():
        (folder / name).write_bytes(content)

    class Publisher(Handler):
        files, asked, refusals = folder, [], []

        def do_GET(self):
            self.asked.append(self.path)
            self.send_error(self.refusals.pop()) if self.refusals else super().do_GET()

    with serve(folder, Publisher) as server:
        monkeypatch.setattr(pyodide, "ADDRESS", server.address)
        monkeypatch.setattr(pyodide, "RUNTIME", {k: sha256(v) for k, v in runtime.items()})
        monkeypatch.setattr(pyodide, "PACKAGES", ["pandas"])
        monkeypatch.setattr("time.sleep", lambda _: None)  # pooch's pause between tries
        monkeypatch.setenv("TESTCORR_PYODIDE", str(tmp_path / "cache"))
        yield Publisher


def test_pyodide_is_downloaded_once_in_spite_of_a_503(publisher, tmp_path):
    publisher.refusals += [503, 503]
    files, lock = pyodide.fetch_all(offline=False)
    assert [file.read_bytes() for file in files] == [b"code", b"pandas", b"python-dateutil"]
    assert {file.parent for file in files} == {tmp_path / "cache"}
    assert list(lock["packages"]) == ["pandas", "python-dateutil"]

    publisher.asked.clear()
    assert pyodide.fetch_all(offline=False) == (files, lock)
    assert publisher.asked == []


def test_a_changed_file_is_fetched_again_or_refused(publisher, tmp_path):
    pyodide.fetch_all(offline=False)
    (tmp_path / "cache/pandas.whl").write_bytes(b"damaged")
    with pytest.raises(FileNotFoundError, match="pandas.whl .* fails its checksum"):
        pyodide.fetch_all(offline=True)
    assert pyodide.fetch_all(offline=False)[0][1].read_bytes() == b"pandas"

    (tmp_path / "cache/pandas.whl").unlink()
    (publisher.files / "pandas.whl").write_bytes(b"replaced")
    with pytest.raises(FileNotFoundError, match="SHA256 hash .* does not match"):
        pyodide.fetch_all(offline=False)
    assert not (tmp_path / "cache/pandas.whl").exists()


def test_an_offline_build_asks_for_nothing(publisher, tmp_path):
    with pytest.raises(FileNotFoundError, match="offline"):
        pyodide.fetch_all(offline=True)
    assert publisher.asked == []
    info = {"abi_version": "2026_0", "arch": "wasm32", "python": "3.14.0"}
    with pytest.raises(FileNotFoundError, match="wheels.txt are not all in"):
        wheels.fetch_pinned(tmp_path / "lab", {"info": info}, offline=True)
