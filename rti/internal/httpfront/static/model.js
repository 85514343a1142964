// The merged object model.
import { fill, html } from "/shared/dom.js";
import { cell, row, search, section, wake, whole } from "./parts.js";

/** @typedef {import("./types.js").Model} Model */
/** @typedef {{name: string, about: (string | undefined)[], rows: string[][]}} Entry */

/** The most entries of a kind that are shown, and the most that begin open. */
const MOST = 500, OPEN = 25;

/** @type {Model | undefined} */
let shown;
const forget = () => (shown = undefined);
const filter = search("Find a name", forget);
const standard = html("input", { type: "checkbox", onchange: () => (forget(), wake()) });
const columns = html("div", { class: "split" });

/** @param {import("./types.js").Class} c */
const classEntry = (c) => ({
  name: c.name, about: [c.order], rows: (c.attributes ?? c.parameters ?? []).map((m) => [m.name, m.datatype ?? "untyped", m.order ?? ""]),
});

/** @param {import("./types.js").Datatype} t */
const datatypeEntry = (t) => ({
  name: t.name, about: [t.kind, t.base, t.cardinality, t.units],
  rows: [
    ...t.discriminant ? [[t.discriminant, t.base ?? "", "discriminant"]] : [],
    ...(t.fields ?? []).map((f) => [f.name, f.datatype ?? "no value", f.enumerators ?? ""]),
    ...(t.enumerators ?? []).map((e) => [e.name, String(e.value), ""]),
  ],
});

/**
 * @param {string} heading
 * @param {Entry[]} all
 */
function group(heading, all) {
  const text = filter.value.toLowerCase();
  const entries = all.filter((entry) => [entry.name, ...entry.rows.flat()].some((word) => word.toLowerCase().includes(text)));
  return [html("h3", {}, `${heading} (${entries.length > MOST ? `the first ${MOST} of ` : ""}${whole(entries.length)})`),
    ...entries.slice(0, MOST).map(({ name, about, rows }) => html("details", { open: entries.length <= OPEN },
      html("summary", {}, html("b", {}, name), " ", html("span", { class: "faint" }, about.filter(Boolean).join(", "))),
      rows.length > 0 && html("table", {}, rows.map((cells) => html("tr", {}, cells.map(cell))))))];
}

/** @type {import("./types.js").View} */
export const model = {
  element: section("model", row(html("h2", {}, "The merged object model"), filter, html("label", {}, standard, " With the management model and the standard datatypes")), columns),

  async refresh(scene) {
    const own = await scene.model();
    if (own === shown) return;
    /** @type {Model} */
    const m = standard.checked ? await scene.watch("fom", { all: true }) : own;
    shown = own;
    const from = standard.checked ? 0 : 1; // the roots
    fill(columns,
      html("div", { class: "scroll" },
        group("Object classes", m.object_classes.slice(from).map(classEntry)), group("Interaction classes", m.interaction_classes.slice(from).map(classEntry))),
      html("div", { class: "scroll" }, group("Datatypes", m.datatypes.map(datatypeEntry))));
  },
};
