// What the book's notebooks need from JupyterLab, on Binder and in JupyterLite alike.
import { linkToPages } from "./links.js";
import { addNotice } from "./notice.js";

export async function makePlugin(require) {
  const { INotebookTracker, NotebookActions } = await require("@jupyterlab/notebook");
  const { IRenderMimeRegistry } = await require("@jupyterlab/rendermime");
  const { PageConfig } = await require("@jupyterlab/coreutils");
  // Only JupyterLite has this setting: where the book's pages are, from the application's own.
  const pages = PageConfig.getOption("testcorrPages");

  function activate(_, notebooks, rendermime) {
    const href = new URL("style.css", import.meta.url);
    document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));
    if (pages) linkToPages(rendermime.linkHandler, pages);
    notebooks.widgetAdded.connect(async (_, panel) => {
      await panel.context.ready;
      addNotice(panel, NotebookActions, Boolean(pages));
    });
  }
  return { id: "testcorr-book:plugin", autoStart: true, requires: [INotebookTracker, IRenderMimeRegistry], activate };
}
