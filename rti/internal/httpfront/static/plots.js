// Numeric attributes over logical time.
import { html } from "/shared/dom.js";
import { plot } from "/shared/plot.js";
import { Refusal } from "./api.js";
import { empty, onChoice, patch, row, section, since, wake } from "./parts.js";
import { numericPaths } from "./values.js";

/** @typedef {{object: string, value: string, stride: number, points: [import("./api.js").Time, number][], fault?: string}} Series */

const MOST = 6;

/** The plots of each federation. @type {Map<string, Series[]>} */
const kept = new Map();
let federation = "";
/** @type {Series[]} */
let shown = [];

/** Puts one federation's plots away, and takes out another's. */
export function plotsFor(/** @type {string} */ name) {
  kept.set(federation, shown);
  [federation, shown] = [name, kept.get(name) ?? []];
}

/**
 * @param {string} object
 * @param {string} value
 */
export function addPlot(object, value) {
  shown = [{ object, value, stride: 1, points: [] }, ...shown.filter((s) => s.object !== object || s.value !== value)].slice(0, MOST);
  dispatchEvent(new CustomEvent("tab", { detail: "Plots" }));
}

const object = html("input", { placeholder: "Object", "aria-label": "Object", list: "object-names", required: true, oninput: wake });
const value = html("input", { placeholder: "Value, as in position.x", "aria-label": "Value", list: "value-names", required: true, size: 24 });
const [objectNames, valueNames] = [html("datalist", { id: "object-names" }), html("datalist", { id: "value-names" })];
const form = html("form", { class: "row", onsubmit: (event) => (event.preventDefault(), addPlot(object.value, value.value)) },
  object, value, objectNames, valueNames, html("button", {}, "Plot"));
const list = html("div", { class: "scroll" });
onChoice(list, ({ index }) => ((shown = shown.toSpliced(Number(index), 1)), wake()));

/** @param {import("./types.js").Scene} scene */
async function suggest({ watch }) {
  /** @type {{objects: {name: string, values: object}[]}} */
  const { objects } = await watch("objects", { text: object.value, limit: 30 });
  patch(objectNames, objects.map(({ name }) => html("option", { value: name })));
  patch(valueNames, numericPaths(objects.find(({ name }) => name === object.value)?.values ?? {}).map((path) => html("option", { value: path })));
}

/**
 * @param {Series} series
 * @param {number} index
 */
function figureOf({ object, value, stride, points, fault }, index) {
  const [first, last] = [points[0], points.at(-1)];
  const origin = last && last[0] >= 1e12 ? first[0] : 0; // or the axis would round them
  const height = Math.max(150, Math.floor(list.clientHeight / shown.length) - 42);
  return html("figure", {},
    html("figcaption", { class: "row" }, html("b", {}, `${value} of ${object}`),
      html("span", { class: "faint grow" }, last ? `is ${last[1]} at time ${last[0]}` : !fault && "has not been updated yet",
        origin !== 0 && `; the axis counts from ${origin}`, stride > 1 && `; one update in ${stride} is drawn`),
      fault && html("span", { class: "badge warn" }, fault), html("button", { "data-index": index }, "Remove")),
    last && plot([points.map(([time, y]) => [since(time, origin), Number(y)])], list.clientWidth, height, `${value} of ${object} over logical time`));
}

/** @type {import("./types.js").View} */
export const plots = {
  element: section("plots", row(html("h2", {}, "Values over logical time"), form), list),
  forget: () => shown.forEach((series) => (series.points = [])),

  async refresh(scene) {
    if (form.contains(document.activeElement)) await suggest(scene);
    for (const series of shown) {
      try {
        Object.assign(series, await scene.watch("series", { object: series.object, value: series.value }), { fault: undefined });
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        series.fault = error.message;
      }
    }
    patch(list, shown.length ? shown.map(figureOf) : empty("Name an object and one of its values, or click a number under Objects."));
  },
};
