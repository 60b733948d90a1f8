// Start JupyterLite out of sight, run the form in a console, and move it into this page.
const MODULES = ["numpy", "pandas", "scipy.optimize", "testcorr", "matplotlib.figure", "ipywidgets"];
const DOWNLOAD_SHARE = 0.5; // of the bar; the rest is for importing the modules
const PYTHON = `
import importlib, js
progress = js.BroadcastChannel.new("testcorr-progress")
for module in ${JSON.stringify(MODULES)}:
    importlib.import_module(module)
    progress.postMessage(module)
from testcorr.form import UploadForm
UploadForm()`;
const DRAWING = "import testcorr.report.pictures, matplotlib.backends.backend_svg";

const [loading, bar, status] = ["loading", "progress", "status"].map((id) => document.getElementById(id));
const channel = new BroadcastChannel("testcorr-progress");

async function showProgress() {
  const sizes = await (await fetch("sizes.json")).json();
  const megabytes = (names) => names.reduce((sum, name) => sum + (sizes[name] ?? 0), 0) / 1e6;
  const total = megabytes(Object.keys(sizes));
  const done = new Set();
  function show() {
    const imported = MODULES.filter((name) => done.has(name)).length / MODULES.length;
    const arrived = imported ? total : megabytes([...done]);
    bar.value = (DOWNLOAD_SHARE * arrived) / total + (1 - DOWNLOAD_SHARE) * imported;
    status.textContent =
      arrived < total - 0.5
        ? `Loading Python: ${arrived.toFixed(0)} of ${total.toFixed(0)} MB.`
        : "Starting Python…";
  }
  channel.onmessage = ({ data }) => (data.error ? fail(new Error(data.error)) : show(done.add(data)));
  show();
}

async function until(find) {
  while (!find()) await new Promise((resume) => setTimeout(resume, 50));
  return find();
}

async function runForm() {
  await import("../config-utils.js");
  const app = await until(() => window.jupyterapp);
  await app.started;
  const panel = await app.commands.execute("console:create", { kernelPreference: { name: "python" } });
  await panel.sessionContext.ready;
  await panel.console.inject(PYTHON);
  const outputs = [...panel.console.cells].flatMap((cell) => cell.model.outputs?.toJSON() ?? []);
  const error = outputs.find((output) => output.output_type === "error");
  if (error) throw new Error(error.evalue);
  document.getElementById("form").append(await until(() => panel.node.querySelector(".tc-form")));
  loading.hidden = true;
  await panel.console.inject(DRAWING); // while the reader looks for a file
}

function fail(error) {
  channel.close();
  bar.hidden = true;
  status.role = "alert";
  status.textContent = `Python could not start. Check the connection, and reload this page.\n${error.message}`;
}

// A file dropped beside its place would be opened by the browser, and the form lost.
for (const kind of ["dragover", "drop"]) addEventListener(kind, (event) => event.preventDefault());
// A script that does not arrive throws nothing.
addEventListener("error", ({ target }) => target.src && fail(new Error(`${target.src} did not arrive.`)), true);
addEventListener("unhandledrejection", ({ reason }) => reason?.name === "PythonError" && fail(reason));
showProgress().then(runForm).catch(fail);
