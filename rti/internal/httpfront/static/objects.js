// The objects, with their last values.
import { html } from "/shared/dom.js";
import { cell, classChooser, empty, numberCell, onChoice, pager, patch, row, search, section, showTime, table, wake } from "./parts.js";
import { addPlot } from "./plots.js";
import { showValues } from "./values.js";

/** @typedef {{name: string, class: string, from: string, time?: import("./api.js").Time, values: object}} Instance */

const pages = pager(50);
const toStart = () => (pages.offset = 0);
const classes = classChooser(toStart);
const filter = search("Find an object by name", toStart);
const note = html("span", { class: "faint" });
const list = html("div", { class: "scroll" });
onChoice(list, ({ object = "", path = "" }) => addPlot(object, path));

/** @param {Instance} o */
function objectRow(o) {
  const values = showValues(o.values, (text, path) => html("button", { class: "link", title: `Plot ${path}`, "data-object": o.name, "data-path": path }, text));
  return html("tr", {}, cell(o.name), cell(o.class), cell(o.from), numberCell(showTime(o.time)),
    html("td", { class: "wide" }, values.length ? values : html("span", { class: "faint" }, "not updated since the console began to watch")));
}

/** @type {import("./types.js").View} */
export const objects = {
  element: section("objects",
    row(html("h2", {}, "Objects"), classes.element, filter, pages.element, html("span", { class: "grow" }), note), list),

  async refresh({ federation, watch, model }) {
    classes.offer((await model()).object_classes);
    const offset = pages.offset;
    /** @type {{total: number, objects: Instance[]}} */
    const page = await watch("objects", { class: classes.element.value, text: filter.value, offset, limit: pages.size });
    pages.show(page.total);
    patch(note, federation.state === "ended" && "As their federates left them. ", "Click a number to plot it");
    if (pages.offset !== offset) wake();
    patch(list, page.total ? table(["Object", "Class", "From", "#Time", "Values"], page.objects.map(objectRow))
      : empty(filter.value || classes.element.value ? "No object fits the filter." : "There are no objects."));
  },
};
