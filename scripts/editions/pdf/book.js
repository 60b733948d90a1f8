// What Python asks of the joined book before each printing.
const HEADINGS = ":is(h1, h2, h3):not(.cell *)"; // not those of a report that a cell shows

async function prepare() {
  await MathJax.startup.promise;
  // Chromium records where a heading falls only if something links to it.
  document.querySelectorAll(HEADINGS).forEach((heading, count) => {
    heading.id = `heading-${count}`;
    document.body.append(Object.assign(document.createElement("a"), { href: `#${heading.id}`, hidden: true }));
  });
  // A panel's own script enables its sliders once it is ready to draw.
  while (document.querySelector(".tc-panel :disabled")) await new Promise(requestAnimationFrame);
  for (const slider of document.querySelectorAll("input[data-still]")) {
    slider.value = slider.dataset.still;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  }
  document.body.getBoundingClientRect(); // a layout, so that every font is asked for
  await document.fonts.ready;
  // One thing that is too wide would make Chromium shrink every page.
  for (const wide of document.querySelectorAll("table, mjx-container[display] > mjx-math")) {
    const room = wide.parentElement.clientWidth;
    if (wide.offsetWidth > room) wide.style.zoom = room / wide.offsetWidth;
  }
  // Keep short listings and tables whole, and let long ones break, or they would leave gaps.
  for (const block of document.querySelectorAll("pre, table, ol, .admonition, .moved")) {
    if (block.offsetHeight < 260) block.style.breakInside = "avoid";
  }
  // Three lines cannot be split without stranding one.
  for (const paragraph of document.querySelectorAll("p")) {
    if (paragraph.offsetHeight < 70) paragraph.style.breakInside = "avoid";
  }
}

// Each heading's depth, words and target.
function outline() {
  return [...document.querySelectorAll(HEADINGS)].map((heading) => [
    Number(heading.tagName[1]),
    heading.textContent.trim(),
    heading.id,
  ]);
}

function quotePages(pages) {
  for (const number of document.querySelectorAll(".page-number")) {
    number.textContent = pages[number.closest("a").hash.slice(1)];
  }
}
