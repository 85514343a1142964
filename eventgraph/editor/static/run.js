// Runs an assembly, and shows what came of it.
import { byId, figure, fill, html } from "/shared/dom.js";
import { plot } from "/shared/plot.js";
import { request } from "./api.js";
import { children, get } from "./tree.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {{name: string, property: string, count: number, mean: number | null, half_width: number | null, min: number | null, max: number | null}} Statistic */
/** @typedef {{replications: number, events: number, until: number, partial: boolean, statistics: Statistic[], state: Record<string, unknown>}} Report */
/** @typedef {{progress?: string, report?: Report, series: {name: string, points: [number, number][]}[], printed: string, cut: boolean, error?: string}} Line */

const form = /** @type {HTMLFormElement} */ (byId("run-form"));
/** @param {string} name */
const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** @type {AbortController | undefined} */
let running;
/** What the file said when the form was last filled from it. */
let filledFrom = "";

/**
 * Fills in the file's stop time and replications, when those have changed.
 * @param {Model} model
 */
export function followFile(model) {
  const schedule = children(model.root, "Schedule")[0];
  const values = { until: String(parseFloat(get(schedule, "stopTime")) || 0), replications: get(schedule, "numberReplications") || "30" };
  if (filledFrom === JSON.stringify([model.path, values])) return;
  filledFrom = JSON.stringify([model.path, values]);
  for (const [name, value] of Object.entries(values)) field(name).value = value;
}

/** Ends any run, and takes its results away. */
export function clearRun() {
  running?.abort();
  fill(byId("results"));
}

/**
 * @param {Response} response
 * @returns {AsyncGenerator<Line>}
 */
async function* lines(response) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  const read = () => reader.read().catch(() => { throw new Error("The workbench has gone, and the run with it."); });
  let rest = "";
  for (let piece = await read(); !piece.done; piece = await read()) {
    const whole = (rest + piece.value).split("\n");
    rest = whole.pop() ?? "";
    yield* whole.map((line) => JSON.parse(line));
  }
}

/**
 * Starts a run, or stops the one that is under way.
 * @param {Model} model
 * @param {string[]} unsaved the event graphs whose changes it does not have
 */
export async function run(model, unsaved) {
  if (running) return running.abort();
  const results = byId("results");
  const notice = (/** @type {string} */ text, looks = "") => html("p", { class: `notice ${looks}` }, text);
  running = new AbortController();
  fill(byId("run"), "Stop");
  fill(results, notice("Starting…"));
  try {
    await model.check();
    if (model.problems.some((problem) => !problem.warning)) throw new Error("It cannot run until its problems are mended.");
    const response = await request("POST", "run", model.path, {
      document: model.file, until: field("until").valueAsNumber, replications: field("replications").valueAsNumber,
      warm_up: field("warm_up").valueAsNumber || 0, seed: field("seed").value || undefined, verbose: field("verbose").checked,
    }, running.signal);
    for await (const line of lines(response)) {
      fill(results, line.progress ? notice(line.progress) : [
        unsaved.length > 0 && notice(`This run has ${unsaved.join(" and ")} as last saved, without your changes.`, "warn"),
        line.error && notice(line.error, "bad"), ...outcome(line, field("verbose").checked),
      ]);
    }
  } catch (error) {
    if (results.firstChild) fill(results, running.signal.aborted ? notice("Stopped.") : notice(/** @type {Error} */ (error).message, "bad"));
  } finally {
    running = undefined;
    fill(byId("run"), "Run");
  }
}

/** @param {Report} report */
function table({ statistics, replications, events, until, partial }) {
  const cell = (/** @type {string} */ text) => html("td", { class: "number" }, text);
  const interval = (/** @type {Statistic} */ { mean, half_width: half }) => (mean === null || half === null ? "–" : `${figure(mean - half, 4)} to ${figure(mean + half, 4)}`);
  return html("div", { class: "card" }, statistics.length ? html("table", {},
    html("tr", {}, ["Statistic and property", "Mean", "±", "95% interval", "Min", "Max", "Count"].map((title, i) => html("th", { class: i > 0 && "number" }, title))),
    statistics.map((s) => html("tr", {}, html("td", {}, s.name, " ", html("span", { class: "faint" }, s.property)), html("td", { class: "number mean" }, html("strong", {}, figure(s.mean, 4))),
      cell(figure(s.half_width, 2)), cell(interval(s)), cell(figure(s.min, 4)), cell(figure(s.max, 4)), cell(figure(s.count)))))
    : "The assembly has no statistic. Add one from the left, and connect it with Watch.",
  statistics.filter((s) => !s.count).map((s) => html("p", { class: "notice warn" }, `${s.name} has had no value of ${s.property}. Check that it watches a property of the right kind.`)),
  html("p", { class: "faint" }, `${partial ? "Only some of " : ""}${replications} replication${replications === 1 ? "" : "s"} until ${until}, with ${events.toLocaleString("en")} events.`));
}

/**
 * @param {Line} line
 * @param {boolean} verbose
 */
function outcome({ report, series, printed, cut }, verbose) {
  const details = (/** @type {string} */ title, /** @type {string} */ text, open = false) => text && html("details", { class: "card", open }, html("summary", {}, title), html("pre", {}, text));
  const width = Math.floor((byId("results").clientWidth - 8) / 2) - 28;
  const trace = details("What the first replication printed", printed + (cut ? "… and more, which is left out" : ""), verbose);
  return [
    report && table(report), verbose && trace, series.length > 0 && html("h3", {}, "State in the first replication"),
    html("div", { class: "plots" }, series.map(({ name, points }) => html("div", { class: "card" }, html("code", {}, name), plot([points], width, 110, `${name} over time`)))),
    details("State at the end of the last replication", Object.entries(report?.state ?? {}).map(([name, value]) => `${name} = ${JSON.stringify(value)}`).join("\n")), !verbose && trace,
  ];
}
