// A study's progress, and its intervals so far.
import { figure, html, svg } from "/shared/dom.js";
import { cell, empty, numberCell, patch, row, section, table, whole } from "./parts.js";

/** @typedef {import("./types.js").StudyRow} Row */

const progress = html("div", { class: "row" });
const list = html("div", { class: "scroll" });

const shown = (/** @type {number | null} */ value, digits = 5) => figure(value === null ? null : Number(value), digits);

/**
 * The rows of one measure share a scale, so that its points can be compared.
 * @param {Row[]} rows
 */
function measureRows(rows) {
  const ends = rows.flatMap((r) => [r.low, r.mean, r.high]).filter((end) => end !== null).map(Number);
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const x = (/** @type {number} */ value) => `${most > least ? 3 + (94 * (Number(value) - least)) / (most - least) : 50}%`;
  return rows.map((r) => html("tr", {}, cell(r.measure), cell(r.point || "–"), numberCell(whole(r.n)), numberCell(shown(r.mean)), numberCell(shown(r.half_width, 2)),
    numberCell(r.low === null ? "–" : `${shown(r.low)} to ${shown(r.high)}`),
    html("td", {}, svg("svg", { class: "lane", "aria-hidden": true }, svg("line", { class: "track", x1: 0, x2: "100%", y1: 9, y2: 9 }),
      r.low !== null && r.high !== null && svg("line", { class: "interval", x1: x(r.low), x2: x(r.high), y1: 9, y2: 9 }),
      r.mean !== null && svg("circle", { class: "now", cx: x(r.mean), cy: 9, r: 4 })))));
}

/** @type {import("./types.js").View} */
export const study = {
  element: section("study", row(html("h2", {}, "Replications"), progress), list),

  refresh({ run }) {
    if (!run?.study) return;
    const { planned, finished, failed, rows, rows_left_out: leftOut } = run.study;
    patch(progress, html("progress", { max: planned, value: finished + failed, "aria-label": "Progress" }), run.study.progress,
      leftOut !== undefined && html("span", { class: "badge warn" }, `${whole(leftOut)} more rows are in the study's results`));
    const measures = [...new Set(rows.map((r) => r.measure))];
    patch(list, !rows.length ? empty("No replication has reported a measure yet.") : table(["Measure", "Point", "#N", "#Mean", "#±", "#95% interval", ""],
      measures.flatMap((measure) => measureRows(rows.filter((r) => r.measure === measure)))));
  },
};
