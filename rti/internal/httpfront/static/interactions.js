// A tail of the interactions.
import { html } from "/shared/dom.js";
import { cell, classChooser, empty, numberCell, patch, row, search, section, showTime, table, wake } from "./parts.js";
import { showValues } from "./values.js";

/** @typedef {{time?: import("./api.js").Time, from: string, class?: string, object?: string, event?: string, values: unknown}} Interaction */

const KEPT = 100;

/** The rows stay when the daemon has forgotten them, so that a rare match is not lost in a flood. */
const newTail = () => ({ last: 0, rows: /** @type {Interaction[]} */ ([]) });
let tail = newTail();
const forget = () => (tail = newTail());

const classes = classChooser(forget);
const filter = search("Find in senders and values", forget);
const hold = html("input", { type: "checkbox", onchange: wake });
const list = html("div", { class: "scroll" });

/** @type {import("./types.js").View} */
export const interactions = {
  element: section("interactions", row(html("h2", {}, "Interactions"), classes.element, filter, html("label", {}, hold, " Hold the list"),
    html("span", { class: "grow" }), html("span", { class: "faint" }, "The last sent is first")), list),
  forget,

  async refresh({ watch, model }) {
    classes.offer((await model()).interaction_classes);
    const asked = tail;
    if (hold.checked && asked.last) return;
    const news = await watch("interactions", { class: classes.element.value, text: filter.value, after: asked.last, limit: KEPT });
    if (asked !== tail) return; // the filter has changed meanwhile
    tail = { last: news.last, rows: [...news.interactions, ...tail.rows].slice(0, KEPT) };
    patch(list, !tail.rows.length ? empty(news.last ? "No recent interaction fits the filter." : "None has been sent since the console began to watch.")
      : table(["#Time", "From", "Class", "Values"], tail.rows.map((i) => html("tr", {},
        numberCell(i.time === undefined ? "untimed" : showTime(i.time)), cell(i.from),
        cell(i.event ? `${i.event} (scheduled)` : `${i.class}${i.object ? ` to ${i.object}` : ""}`), html("td", { class: "wide" }, showValues(i.values))))));
  },
};
