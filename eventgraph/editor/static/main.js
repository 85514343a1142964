// Shows one of the open files, and keeps the page in step with it.
import { byId, fill, html } from "/shared/dom.js";
import { call, Refusal } from "./api.js";
import { AssemblyView } from "./assembly.js";
import { Canvas } from "./canvas.js";
import { Folder } from "./folder.js";
import { GraphView } from "./graph.js";
import { listProblems, markFields } from "./problems.js";
import { clearRun, followFile, run } from "./run.js";

/** @typedef {import("./model.js").Model} Model */

const [checkDelay, lookEvery] = [120, 1500];
const folder = new Folder();
/** @type {Canvas | undefined} */
let shown;
let tab = "problems";
let checkTimer = 0;
/** The last thing that went wrong, until it is dismissed or the workbench answers again. @type {Error | undefined} */
let trouble;

/** @param {() => Promise<unknown>} work whose failure the user must see */
async function attempt(work) {
  try {
    await work();
  } catch (error) {
    trouble = /** @type {Error} */ (error);
  }
  drawFrame();
}

/** Draws all that is around the drawing and the form. */
function drawFrame() {
  const model = shown?.model;
  const enable = (/** @type {string} */ id, /** @type {unknown} */ enabled) => { /** @type {HTMLButtonElement} */ (byId(id)).disabled = !enabled; };
  enable("undo", model?.past.length);
  enable("redo", model?.future.length);
  enable("save", model);
  enable("export", model);
  fill(byId("title"), model?.path);
  fill(byId("saved"), model?.unsaved ? "Not saved" : "Saved");
  Object.assign(byId("saved"), { hidden: !model, className: model?.unsaved ? "badge warn" : "badge good" });
  document.title = `${folder.unsaved.length ? "• " : ""}${model ? `${model.path} – ` : ""}Tactus workbench`;
  folder.list(model?.path ?? "", open);
  const conflict = model && folder.conflict(model);
  const text = trouble?.message ?? (conflict ? `${conflict} Save asks what to keep.` : "");
  if (byId("notice").firstChild?.textContent !== text) {
    fill(byId("notice"), html("span", { class: "grow" }, text), trouble && html("button", { onclick: () => attempt(async () => { trouble = undefined; }) }, "Dismiss"));
    byId("notice").hidden = !text;
  }
}

function drawTabs() {
  const model = shown?.model;
  const focused = byId("tabs").contains(document.activeElement);
  const tabs = model ? { problems: `Problems (${model.problems.length})`, ...!model.isGraph && { run: "Run" }, go: "Generated Go" } : {};
  if (!(tab in tabs)) tab = "problems";
  fill(byId("tabs"), Object.entries(tabs).map(([name, text]) => html("button", { role: "tab", "aria-selected": name === tab, onclick: () => showTab(name) }, text)));
  for (const name of ["problems", "run", "go"]) byId(`${name}-panel`).hidden = name !== tab || !model;
  byId("panel").classList.toggle("tall", tab !== "problems");
  if (focused) /** @type {HTMLElement | null} */ (byId("tabs").querySelector('[aria-selected="true"]'))?.focus();
}

/** @param {string} name */
function showTab(name) {
  tab = name;
  drawTabs();
  shown?.draw();
  check();
}

/** @param {Canvas} canvas */
function drawForm({ model, view }) {
  const [form, focused] = [byId("form"), document.activeElement];
  const key = form.contains(focused) && focused?.getAttribute("data-key");
  const before = new Set([...form.querySelectorAll("[data-key]")].map((control) => control.getAttribute("data-key")));
  fill(form, view.form(model.selection));
  const controls = /** @type {HTMLElement[]} */ ([...form.querySelectorAll("[data-key]")]);
  // What has just been added is what the user will type in next.
  const added = key && key.startsWith("Add ") && controls.find((control) => !before.has(control.dataset.key ?? ""));
  focus(added || controls.find((control) => control.dataset.key === key));
  markFields(model);
}

/** @param {HTMLElement | null | undefined} control */
function focus(control) {
  control?.focus();
  if (control instanceof HTMLInputElement) control.select();
}

function check() {
  clearTimeout(checkTimer);
  checkTimer = setTimeout(() => attempt(async () => {
    const model = shown?.model;
    await model?.check();
    if (!model || tab !== "go") return;
    const faulty = model.problems.some((problem) => !problem.warning);
    const source = faulty ? "// There is no Go until the problems are mended." : (await call("POST", "go", model.path, { document: model.file })).source;
    if (model === shown?.model) fill(byId("go"), source);
  }), checkDelay);
}

/** @param {Event} event of the model that is shown */
function changed(event) {
  const what = /** @type {CustomEvent<string>} */ (event).detail;
  if (!shown || event.target !== shown.model) return;
  const { model } = shown;
  const known = shown.diagram.boxes.map((box) => box.node.line);
  shown.draw();
  if (what === "edit" || what === "select") drawForm(shown);
  const added = shown.diagram.boxes.find((box) => !known.includes(box.node.line));
  if (added?.node.line === model.selected) focus(byId("form").querySelector("input"));
  if (what === "edit" || what === "type") check();
  if (what === "check") {
    markFields(model);
    listProblems(model, open);
    drawTabs();
  }
  followFile(model);
  drawFrame();
}

/** @param {Canvas} canvas */
async function loadPalette(canvas) {
  if (!canvas.model.isGraph) canvas.model.palette = await call("GET", "palette", canvas.model.path);
  if (canvas === shown) fill(byId("palette"), canvas.view.palette());
}

/** The file that was last asked for. An earlier one may load later. */
let wanted = "";

/** @param {string} path */
function open(path) {
  wanted = path;
  return attempt(async () => {
    const model = await folder.model(path);
    const canvas = new Canvas(model, model.isGraph ? new GraphView(model) : new AssemblyView(model));
    try {
      await loadPalette(canvas);
    } finally {
      if (path === wanted) show(canvas);
    }
  });
}

/**
 * Changes the whole page at once, so that the title never names one file over the drawing of another.
 * @param {Canvas} canvas
 */
function show(canvas) {
  const { model } = shown = canvas;
  trouble = undefined;
  history.replaceState(null, "", `#${encodeURIComponent(model.path)}`);
  model.addEventListener("change", changed);
  clearRun();
  fill(byId("go"));
  fill(byId("palette"), canvas.view.palette());
  drawTabs();
  canvas.show();
  model.tell("edit");
  listProblems(model, open);
  byId("files").querySelector('[aria-current="true"]')?.scrollIntoView({ block: "nearest" });
}

async function look() {
  if (await folder.look() && shown) {
    await loadPalette(shown);
    check();
  }
  if (trouble instanceof Refusal && !trouble.status) trouble = undefined;
}

function save() {
  return attempt(async () => {
    if (shown) await folder.save(shown.model);
    trouble = undefined;
    await look();
  });
}

function start() {
  if (shown && !shown.model.isGraph) run(shown.model, folder.unsaved.filter((model) => model.isGraph).map((model) => model.path));
}

/** @param {boolean} isGraph */
async function create(isGraph) {
  const path = await folder.create(isGraph, shown?.model.path ?? "");
  if (path) await open(path);
}

function download() {
  if (!shown) return;
  const link = html("a", { href: URL.createObjectURL(shown.file()), download: shown.model.path.replace(/^.*\/|xml$/gi, "").concat("svg") });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** @param {KeyboardEvent} event */
function press(event) {
  if (!shown || byId("dialog").hasAttribute("open") || event.altKey) return;
  const { model } = shown;
  const inField = event.target instanceof Element && event.target.matches("input, select, textarea");
  if (event.ctrlKey || event.metaKey) {
    const action = new Map([
      ["s", save], ["z", () => model.travel(!event.shiftKey)], ["y", () => model.travel(false)],
      ["enter", () => [showTab("run"), /** @type {HTMLFormElement} */ (byId("run-form")).requestSubmit()]],
    ].map(([key, work]) => [key, /** @type {() => unknown} */ (work)])).get(event.key.toLowerCase());
    if (action) event.preventDefault();
    action?.();
  } else if (inField && event.key === "Escape") {
    /** @type {SVGElement} */ (byId("canvas").querySelector(`[data-id="${model.selected}"]`) ?? byId("tools").firstElementChild).focus();
  } else if (event.key === "F2") {
    focus(byId("form").querySelector("input"));
  } else if (!inField && shown.key(event)) {
    event.preventDefault();
  }
}

byId("undo").onclick = () => shown?.model.travel(true);
byId("redo").onclick = () => shown?.model.travel(false);
byId("save").onclick = save;
byId("export").onclick = download;
byId("new-graph").onclick = () => create(true);
byId("new-assembly").onclick = () => create(false);
byId("run-form").onsubmit = (event) => {
  event.preventDefault();
  start();
};
addEventListener("keydown", press);
addEventListener("resize", () => shown?.draw());
addEventListener("beforeunload", (event) => {
  if (folder.unsaved.length) event.preventDefault();
});

fill(byId("canvas"), html("p", { class: "faint" }, "Begin with New graph, for a component of your own, or with New assembly, to connect stock ones."));
drawTabs();
await attempt(look);
const first = folder.files.find((file) => `#${encodeURIComponent(file.path)}` === location.hash) ?? folder.files.find((file) => file.kind);
if (first) await open(first.path);
setInterval(() => attempt(look), lookEvery);
