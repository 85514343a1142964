// A lane for each federate: where it is in time, and whom it waits for.
import { figure, html, svg } from "/shared/dom.js";
import { byName, cell, earliest, empty, isFinal, isStuck, numberCell, pager, patch, row, search, section, showTime, since, wake } from "./parts.js";

/** @typedef {import("./types.js").Federate} Federate */
/** @typedef {import("./types.js").Federation} Federation */

const REQUESTS = new Map([
  ["timeAdvanceRequest", "advance to"], ["timeAdvanceRequestAvailable", "advance to"], ["flushQueueRequest", "flush to"],
  ["nextMessageRequest", "next, by"], ["nextMessageRequestAvailable", "next, by"],
]);

/** @type {Record<string, (a: Federate, b: Federate) => number>} */
const ORDERS = {
  "By name": (a, b) => byName(a.name, b.name),
  "Earliest first": (a, b) => since(a.time, b.time),
  "Busiest first": (a, b) => (a.blocked_share ?? 0) - (b.blocked_share ?? 0),
};

const pages = pager(50);
const filter = search("Find a federate", () => (pages.offset = 0));
const order = html("select", { "aria-label": "Order", onchange: wake }, Object.keys(ORDERS).map((name) => html("option", {}, name)));
const sentence = html("p", { id: "sentence" });
const list = html("div", { class: "scroll" });
/** The federation whose times have needed a wide column. It keeps that, or the lanes would jump. */
let wide = "";

const marks = {
  now: (/** @type {string} */ x) => svg("rect", { class: "now", x, y: 1, width: 4, height: 16, rx: 1 }),
  lookahead: (/** @type {string} */ x, /** @type {string} */ width) => svg("rect", { class: "lookahead", x, y: 4, width, height: 10 }),
  request: (/** @type {string} */ x1, /** @type {string} */ x2) =>
    [svg("line", { class: "request", x1, x2, y1: 9, y2: 9 }), svg("circle", { class: "target", cx: x2, cy: 9, r: 3.5 })],
};

/**
 * The stretch of time that the lanes show. A few requests for the far future do not widen it.
 * @param {Federate[]} federates
 */
function axisOf(federates) {
  const timed = federates.filter((f) => (f.regulating || f.constrained) && !isFinal(f.time));
  if (!timed.length) return undefined;
  const origin = earliest(timed.map((f) => f.time));
  const requests = timed.flatMap((f) => (f.requested_time === undefined || isFinal(f.requested_time) ? [] : since(f.requested_time, origin))).sort((a, b) => a - b);
  const reach = timed.reduce((most, f) => Math.max(most, since(f.time, origin) + Number(f.lookahead ?? 0)), requests[requests.length >> 1] ?? 0);
  return { origin, span: Number(((reach || 1) * 1.15).toPrecision(2)) };
}

/**
 * @param {Federate} f
 * @param {ReturnType<typeof axisOf>} axis
 */
function lane(f, axis) {
  if (!axis || !(f.regulating || f.constrained)) return html("span", { class: "faint" }, f.regulating || f.constrained ? "" : "keeps no time");
  const share = (/** @type {number} */ length, most = 110) => `${Math.min((length / axis.span) * 100, most).toFixed(2)}%`;
  const now = share(since(f.time, axis.origin), 98);
  return svg("svg", { class: "lane", "aria-hidden": true },
    svg("line", { class: "track", x1: 0, x2: "100%", y1: 9, y2: 9 }),
    marks.lookahead(now, share(Number(f.lookahead ?? 0))),
    f.requested_time !== undefined && marks.request(now, share(since(f.requested_time, axis.origin))),
    marks.now(now));
}

const isLong = (/** @type {import("./api.js").Time} */ time) => showTime(time).length > 10;

/**
 * A time that has no room is given from another.
 * @param {import("./api.js").Time} time
 * @param {import("./api.js").Time} from
 */
const brief = (time, from) => (isLong(time) ? `+${figure(since(time, from), 4)}` : showTime(time));

/** One that has only been paused and stepped has no shares to show. */
const hasRun = (/** @type {Federation} */ { state, federates }) => state !== "paused" || federates.some((f) => f.blocked_share);

/** @param {Federate} f */
function stateOf(f) {
  const state = f.disconnected ? "disconnected" : f.silent ? "silent" : f.state;
  const tone = { working: "good", silent: "warn", disconnected: "bad", lost: "bad" }[state] ?? "";
  return html("span", { class: `badge ${tone}`, title: f.reason }, state);
}

/**
 * @param {Federate} f
 * @param {Federation} federation
 * @param {ReturnType<typeof axisOf>} axis
 */
function laneRow(f, federation, axis) {
  const [holds, left] = [f.name === federation.holder, f.state === "resigned" || f.state === "lost"];
  const blocked = Math.round((f.blocked_share ?? 0) * 100);
  const request = f.requested_time === undefined ? f.request : `${REQUESTS.get(f.request ?? "") ?? f.request} ${brief(f.requested_time, f.time)}`;
  const others = f.waiting_for ?? [];
  const waits = [...others.filter((name) => name === federation.holder), ...others.filter((name) => name !== federation.holder)];
  const waitsForClock = f.state === "advancing" && (federation.state === "running" ? federation.pace && "the pace" : "the pause");
  return html("tr", { class: holds && "holder" },
    html("td", { title: f.name }, html("b", {}, f.name)),
    html("td", {}, stateOf(f)),
    numberCell(showTime(f.time)), numberCell(showTime(f.lookahead)),
    html("td", { title: f.request && `${f.request} ${f.requested_time ?? ""}` }, (!left && request) || "–"),
    html("td", {}, !left && lane(f, axis)),
    holds ? html("td", {}, html("span", { class: "badge holds" }, "holds all up")) : cell(left ? "–" : waits.join(", ") || waitsForClock || "–"),
    f.state === "starting" || !hasRun(federation) ? cell("–") : html("td", { title: `${100 - blocked}% working, ${blocked}% blocked` },
      svg("svg", { class: "share", "aria-hidden": true }, svg("rect", { width: `${100 - blocked}%`, height: 8 })), `${100 - blocked}% / ${blocked}%`));
}

/** @param {Federation} federation */
function explain(federation) {
  const { state, explanation, stuck_seconds: seconds = 0, missing, paused_at: at, pace, behind_seconds: behind = 0 } = federation;
  const stuck = isStuck(federation);
  sentence.className = stuck ? "notice warn" : "notice calm";
  if (stuck) return `Stuck for ${Math.floor(seconds)} s: ${explanation}.`;
  if (state === "ended") return "The federates are as they were when they left.";
  if (state === "paused" && at !== undefined) return `Paused at time ${at}. Step moves on to the next time at which a federate has something to do.`;
  if (explanation) return `Now: ${explanation}.`;
  if (missing) return "Waiting for federates to join.";
  if (pace && state === "running") return behind >= 1 ? `The federation is ${Math.floor(behind)} s behind its pace.` : "Only the pace holds time back.";
  return "No federate is holding up another.";
}

const key = (/** @type {Node[]} */ ...shapes) => svg("svg", { class: "key", "aria-hidden": true }, shapes);

/** @type {import("./types.js").View} */
export const lanes = {
  element: section("lanes",
    row(html("h2", {}, "Federates"), filter, order, pages.element, html("span", { class: "grow" }),
      html("span", { class: "row faint" }, key(marks.now("20")), "time", key(marks.lookahead("0", "26")), "lookahead", key(...marks.request("0", "21")), "request")),
    sentence, list),

  refresh({ federation }) {
    patch(sentence, explain(federation));
    const fits = (/** @type {string} */ name) => name.toLowerCase().includes(filter.value.toLowerCase());
    const federates = [...federation.federates, ...federation.departed ?? []].filter((f) => fits(f.name)).sort(ORDERS[order.value]);
    const all = [...federates, ...(federation.missing ?? []).filter(fits)];
    pages.show(all.length);
    const page = all.slice(pages.offset, pages.offset + pages.size);
    const holder = federates.find((f) => f.name === federation.holder);
    if (holder && !page.includes(holder)) page.unshift(holder); // it is never out of sight
    const axis = axisOf(federation.federates);
    if (federates.some((f) => isLong(f.time))) wide = federation.name;
    const heading = (/** @type {string} */ text, number = false) => html("th", { class: number && "number" }, text);
    patch(list, !all.length ? empty(filter.value ? "No federate has such a name." : "No federate has joined.") : html("table", { class: wide === federation.name && "long" },
      html("colgroup", {}, Array.from({ length: 8 }, () => html("col"))),
      html("thead", {}, html("tr", {}, heading("Federate"), heading("State"), heading("Time", true), heading("Lookahead", true), heading("Request"),
        html("th", {}, axis && html("div", { class: "axis" }, html("span", { title: showTime(axis.origin) }, isLong(axis.origin) ? "earliest" : showTime(axis.origin)), html("span", {}, `+${axis.span}`))),
        heading("Waits for"), heading("Working / blocked"))),
      html("tbody", {}, page.map((f) => (typeof f !== "string" ? laneRow(f, federation, axis)
        : html("tr", {}, html("td", { title: f }, html("b", {}, f)), html("td", { colspan: 7 }, html("span", { class: "badge" }, "not joined"))))))));
  },
};
