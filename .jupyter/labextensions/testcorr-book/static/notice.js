// A note above a notebook's first cell: that it waits to be run, and where work on it is kept.
const RUN = `<p><button type="button" class="jp-mod-styled jp-mod-accept">Run all cells</button>
  <span role="status">The figures here are stored. Run the notebook to move its sliders and try its exercises.</span>
  <progress aria-label="Cells run" hidden></progress></p>`;
const KEPT = `<p>Python runs on your computer, and <b>your work is kept in this browser only</b>.
  Clearing its data or closing a private window erases it, so download what matters (File, Download).
  A new release of the book does not overwrite your saved copy: to get the new one, rename or
  delete yours in the list of files.</p>`;

export function addNotice(panel, actions, inBrowser) {
  const unrun = panel.model.toJSON().cells.some((cell) => cell.outputs?.some(needsRunning));
  if (!unrun && !inBrowser) return;
  const notice = document.createElement("aside");
  notice.className = "tc-notice";
  notice.innerHTML = (unrun ? RUN : "") + (inBrowser ? KEPT : "");
  notice.querySelector("button")?.addEventListener("click", () => runAll(panel, actions, notice));
  panel.content.outerNode.prepend(notice);
}

/** Whether an output is the still of a slider, or a widget from a kernel that has gone. */
function needsRunning({ data = {}, metadata = {} }) {
  return metadata.needs_running || "application/vnd.jupyter.widget-view+json" in data;
}

/** Unlike the menu's Run All Cells, this leaves the reader at the top. */
async function runAll({ content, sessionContext }, actions, notice) {
  const [button, status, bar] = notice.querySelectorAll("button, [role=status], progress");
  const cells = content.widgets.filter((cell) => cell.model.type === "code" && cell.model.sharedModel.source);
  function count(_, { notebook }) {
    if (notebook !== content) return;
    status.textContent = "Running. You can start reading.";
    bar.value += 1;
  }
  Object.assign(bar, { hidden: false, max: cells.length }).removeAttribute("value");
  button.disabled = true;
  status.textContent = "Starting Python…";
  actions.executed.connect(count);
  await sessionContext.ready;
  const finished = await actions.runCells(content, cells, sessionContext).catch(() => false);
  actions.executed.disconnect(count);
  bar.hidden = true;
  button.disabled = false;
  status.textContent = finished ? "Every cell has run." : "The run stopped early: look for an error below.";
}
