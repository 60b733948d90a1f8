// The theme gives no name to the arrow that opens a page's sub-pages in the menu.
document.addEventListener("DOMContentLoaded", () => {
  for (const arrow of document.querySelectorAll(".bd-sidebar-primary li > details > summary")) {
    arrow.ariaLabel = `Pages under ${arrow.closest("li").querySelector("a").textContent}`;
  }
});

// On a narrow screen, show which equations, tables and listings scroll sideways.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const article = document.querySelector(".bd-article");
  if (!article) return;
  const scrollers = "div.math mjx-container, .too-wide, .pst-scrollable-table-container, .text_html, .enlargeable, pre";

  function markEdge(box) {
    const hidden = box.scrollWidth - box.clientWidth;
    box.classList.toggle("more-to-the-right", hidden - box.scrollLeft > 4);
    if (hidden > 0) box.tabIndex = 0; // so that the arrow keys can scroll it
  }

  function markAll() {
    for (const formula of article.querySelectorAll(".tied, :not(.tied) > span.math")) {
      const room = formula.closest("p, li, dd, section")?.clientWidth;
      const width = formula.querySelector("mjx-container")?.offsetWidth;
      formula.classList.toggle("too-wide", room > 0 && width > room - 10);
    }
    article.querySelectorAll(scrollers).forEach(markEdge);
  }

  article.addEventListener("scroll", (event) => markEdge(event.target), true);
  // The theme would turn the page instead.
  article.addEventListener("keydown", (event) => {
    if (event.key.startsWith("Arrow") && event.target.matches(scrollers)) event.stopPropagation();
  });
  new ResizeObserver(() => requestAnimationFrame(markAll)).observe(article);
});
