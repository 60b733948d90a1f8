// On a phone, a tap enlarges a figure in place, where its sliders still work.
document.addEventListener("DOMContentLoaded", () => {
  const COMFORTABLE_WIDTH = 460; // pixels, at which the smallest text of a figure is 12 high

  for (const picture of document.querySelectorAll(".cell_output > img, .cell_output svg[role=img]")) {
    const frame = Object.assign(document.createElement("div"), { className: "enlargeable" });
    const button = Object.assign(document.createElement("button"), { className: "enlarge" });
    picture.replaceWith(frame, button);
    frame.append(picture);

    function show(enlarged, across = 0) {
      frame.classList.toggle("enlarged", enlarged);
      frame.scrollLeft = across * (frame.scrollWidth - frame.clientWidth);
      button.textContent = enlarged ? "Swipe to see the rest, or tap to shrink" : "Tap to enlarge";
    }

    const toggle = (across) => show(!frame.classList.contains("enlarged"), across);
    button.addEventListener("click", () => toggle(0));
    frame.addEventListener("click", (event) => {
      const { left, width } = frame.getBoundingClientRect();
      if (frame.classList.contains("shrunk")) toggle((event.clientX - left) / width);
    });
    new ResizeObserver(() =>
      requestAnimationFrame(() => frame.classList.toggle("shrunk", frame.clientWidth < COMFORTABLE_WIDTH)),
    ).observe(frame);
    show(false);
  }
});
