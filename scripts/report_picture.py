"""Redraw the README's picture of the example's report. It needs Chromium and the extra `site`."""

import base64
import io
from pathlib import Path

import fontpkg
from PIL import Image
from playwright.sync_api import sync_playwright

from editions.chromium import launch
from testcorr import assess
from testcorr.report import example, page

PICTURE = Path(__file__).parents[1] / "chapters/_static/report.png"


def main() -> None:
    report = assess(example.example_file(), **example.OPTIONS)
    font = base64.b64encode(Path(fontpkg.path("Source Sans 3")).read_bytes()).decode()
    style = (
        f"@font-face {{ font-family: 'Book Sans'; src: url(data:font/ttf;base64,{font}); "
        "font-weight: 200 900 } .tc-notes { display: none }"
    )
    with sync_playwright() as playwright, launch(playwright) as browser:
        tab = browser.new_page(viewport={"width": 900, "height": 900}, device_scale_factor=1.5)
        tab.set_content(f"<style>{style}</style>{page.article(report, top=1)}")
        tab.evaluate("document.fonts.ready")
        shot = tab.locator(".tc-report").screenshot()
    colours = Image.open(io.BytesIO(shot)).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE)
    colours.save(PICTURE, optimize=True)
    print(f"Wrote {PICTURE.name}: {PICTURE.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
