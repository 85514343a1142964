// Who publishes to whom, and at what rate.
import { figure, html, svg } from "/shared/dom.js";
import { byName, cell, empty, numberCell, patch, row, section, table, wake, whole } from "./parts.js";

/** @typedef {{from: string, to?: string, kind: string, class?: string, messages: number}} Flow */
/** @typedef {Flow & {rate: number | undefined}} Rated */

/** The seconds over which a rate is taken, and the most federates that a drawing has room for. */
const WINDOW = 4, MOST = 12;
const [WIDTH, HEIGHT, RADIUS] = [600, 520, 16];

const federate = html("input", { type: "search", placeholder: "Only this federate", "aria-label": "Only this federate", list: "senders", size: 28, oninput: wake });
const names = html("datalist", { id: "senders" });
const note = html("span", { class: "faint" });
const body = html("div", { class: "split" });

/** @type {{seconds: number, counts: Map<string, number>}[]} */
let samples = [];

const keyOf = (/** @type {Flow} */ f) => JSON.stringify([f.from, f.to, f.kind, f.class]);
const short = (/** @type {string} */ name) => (name.length > 20 ? `${name.slice(0, 19)}…` : name);

/**
 * @param {Flow[]} flows
 * @param {number} seconds
 * @returns {Rated[]}
 */
function withRates(flows, seconds) {
  samples = samples.filter((sample, i) => sample.seconds > seconds - WINDOW || i === samples.length - 1);
  const rated = flows.map((flow) => {
    const key = keyOf(flow);
    const then = samples.find((sample) => sample.counts.has(key));
    return { ...flow, rate: then && (flow.messages - (then.counts.get(key) ?? 0)) / (seconds - then.seconds) };
  });
  samples.push({ seconds, counts: new Map(flows.map((flow) => [keyOf(flow), flow.messages])) });
  return rated;
}

/** @param {Rated[]} flows the busiest first */
function drawing(flows) {
  const all = [...new Set([...flows.flatMap((f) => (f.to ? [f.from, f.to] : [])), ...flows.map((f) => f.from)])];
  const nodes = all.slice(0, MOST).sort(byName);
  const places = new Map(nodes.map((name, i) => {
    const angle = (2 * Math.PI * i) / nodes.length - Math.PI / 2;
    return [name, { x: WIDTH / 2 + 220 * Math.cos(angle), y: HEIGHT / 2 + 205 * Math.sin(angle) }];
  }));
  const pairs = [...places].flatMap(([from, a]) => [...places].flatMap(([to, b]) => {
    const between = flows.filter((f) => f.from === from && f.to === to);
    return between.length ? [{ a, b, known: between.every((f) => f.rate !== undefined), rate: between.reduce((sum, f) => sum + (f.rate ?? 0), 0) }] : [];
  }));
  const busiest = Math.max(1e-9, ...pairs.map((pair) => pair.rate));
  const arrows = pairs.map(({ a, b, known, rate }) => {
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const bend = { x: (a.x + b.x) / 2 - dy * 0.14, y: (a.y + b.y) / 2 + dx * 0.14 }; // so that the way back is apart
    const rim = (/** @type {typeof a} */ p, /** @type {number} */ gap) => {
      const share = gap / Math.hypot(bend.x - p.x, bend.y - p.y);
      return `${p.x + (bend.x - p.x) * share} ${p.y + (bend.y - p.y) * share}`;
    };
    return svg("g", {},
      svg("path", { class: "arrow", d: `M${rim(a, RADIUS + 3)}Q${bend.x} ${bend.y} ${rim(b, RADIUS + 14)}`, "stroke-width": 1 + (4 * rate) / busiest }),
      known && pairs.length <= 20 && svg("text", { x: (a.x + b.x) / 4 + bend.x / 2, y: (a.y + b.y) / 4 + bend.y / 2, dy: 4, "text-anchor": "middle" }, `${figure(rate, 3)}/s`));
  });
  return svg("svg", { class: "drawing", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": "Messages between federates" },
    svg("marker", { id: "head", viewBox: "0 0 10 10", refY: 5, markerWidth: 12, markerHeight: 12, markerUnits: "userSpaceOnUse", orient: "auto" },
      svg("path", { d: "M0 0 10 5 0 10z" })),
    arrows,
    [...places].map(([name, { x, y }]) => svg("g", {}, svg("circle", { class: "node", cx: x, cy: y, r: RADIUS }),
      svg("text", { x, y: y + (y < HEIGHT / 2 - 1 ? -RADIUS - 7 : RADIUS + 16), "text-anchor": "middle", "font-weight": 600 }, short(name)))),
    all.length > MOST && svg("text", { x: 0, y: HEIGHT - 2 }, `The ${MOST} busiest federates`));
}

/** @type {import("./types.js").View} */
export const flows = {
  element: section("flows", row(html("h2", {}, "Who publishes to whom"), federate, names, html("span", { class: "grow" }), note), body),
  forget: () => (samples = []),

  async refresh({ federation, watch }) {
    const offered = federation.federates.filter((f) => f.name.includes(federate.value)).slice(0, 50);
    patch(names, offered.map(({ name }) => html("option", { value: name })));
    /** @type {{seconds: number, total: number, flows: Flow[]}} */
    const answer = await watch("flows", { federate: federate.value });
    const rated = withRates(answer.flows, answer.seconds);
    const rows = rated.toSorted((a, b) => byName(a.from, b.from) || byName(a.class ?? "", b.class ?? "") || byName(a.to ?? "", b.to ?? ""));
    patch(note, answer.total > rows.length && `The busiest ${rows.length} of ${whole(answer.total)}. `, "Counted since the console began to watch");
    const none = federate.value ? "No federate of just that name has sent or received anything." : "Nothing has been sent since the console began to watch.";
    patch(body, !rows.length ? empty(none) : [drawing(rated), html("div", { class: "scroll" },
      table(["From", "Class", "To", "#Per second", "#Messages"], rows.map((f) => html("tr", {},
        cell(f.from), cell(f.class ?? "scheduled events"), f.to ? cell(`→ ${f.to}`) : html("td", { class: "faint" }, "sent in all"),
        numberCell(figure(f.rate, 3)), numberCell(whole(f.messages))))))]);
  },
};
