// Draws a diagram. All its looks are attributes, so that it is the same as a file of its own.
import { svg } from "/shared/dom.js";

/** @typedef {import("./tree.js").Item} Item */
/** @typedef {{node: Item, shape: "event" | "entity" | "watcher", label: string, detail: string, x: number, y: number}} Box */
/** @typedef {{node: Item, from: Box, to: Box, style: keyof typeof lines, labels: string[], title: string}} Link */
/** @typedef {{boxes: Box[], links: Link[]}} Diagram */
/** @typedef {{x: number, y: number}} Point */

/** Viskit's own layouts leave no room for labels on edges, so they are spread by this much. */
export const spread = 1.4;
const margin = { x: 76, y: 72 };
const [ink, accent] = ["#3c4859", "#1f5fbf"];

const lines = {
  schedule: { stroke: ink }, cancel: { stroke: ink, "stroke-dasharray": "6 4" },
  listen: { stroke: ink }, adapt: { stroke: "#1b8a6b" }, watch: { stroke: "#d9730d", "stroke-dasharray": "2 4" },
};
const shapes = { event: { fill: "#eef4fd", stroke: "#5f86bf" }, entity: { fill: "#eef4fd", stroke: "#5f86bf" }, watcher: { fill: "#fdf3e6", stroke: "#d9913f" } };

/**
 * @param {string} text
 * @param {number} most
 */
const brief = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

/** @param {Box} box */
function halfSize(box) {
  const text = Math.max(brief(box.label, 26).length * 3.6, brief(box.detail, 26).length * 3);
  return box.shape === "event" ? { x: Math.max(32, text + 10), y: 28 } : { x: Math.max(44, text + 10), y: 24 };
}

/**
 * Returns how far the drawing reaches, right and down, from a file's coordinates (0, 0).
 * @param {Box[]} boxes
 */
function extent(boxes) {
  return { x: Math.max(0, ...boxes.map((box) => box.x * spread + halfSize(box).x)) + 44, y: Math.max(0, ...boxes.map((box) => box.y * spread)) + margin.y };
}

/**
 * Returns where the drawing has a file's coordinates (0, 0). Blank space at the top and the left is kept as far as there is room for it.
 * @param {Diagram} diagram
 * @param {Point} room
 */
export function origin({ boxes }, room = { x: 0, y: 0 }) {
  const far = extent(boxes);
  return {
    x: Math.max(Math.min(margin.x, room.x - far.x), ...boxes.map((box) => Math.max(margin.x, halfSize(box).x + 12) - box.x * spread)),
    y: Math.max(Math.min(margin.y, room.y - far.y), ...boxes.map((box) => margin.y - box.y * spread)),
  };
}

/**
 * Returns the point of a box's outline that lies towards another point.
 * @param {Box} box
 * @param {Point} centre
 * @param {Point} towards
 */
function rim(box, centre, towards) {
  const half = halfSize(box);
  const [dx, dy] = [towards.x - centre.x, towards.y - centre.y];
  const reach = (box.shape === "event" ? Math.hypot(dx / half.x, dy / half.y) : Math.max(Math.abs(dx) / half.x, Math.abs(dy) / half.y)) || 1;
  return { x: centre.x + dx / reach, y: centre.y + dy / reach };
}

/**
 * Returns a link's curve, the last leg of it, and where its labels go.
 * @param {Link} link
 * @param {Link[]} links
 * @param {(box: Box) => Point} at
 */
function course(link, links, at) {
  const [a, b] = [at(link.from), at(link.to)];
  const nth = links.filter((other) => other.from === link.from && other.to === link.to).indexOf(link);
  if (link.from === link.to) {
    const side = nth % 2 ? 1 : -1;
    const height = 66 + 30 * Math.floor(nth / 2);
    const [out, back] = [{ x: a.x - 42, y: a.y + side * height }, { x: a.x + 42, y: a.y + side * height }];
    const [start, end] = [rim(link.from, a, out), rim(link.to, a, back)];
    return { d: `M${start.x} ${start.y}C${out.x} ${out.y} ${back.x} ${back.y} ${end.x} ${end.y}`, before: back, end, label: { x: a.x, y: a.y + side * (height * 0.75 + 8) }, away: { x: 0, y: side } };
  }
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  const away = { x: (b.y - a.y) / length, y: (a.x - b.x) / length };
  const bend = 52 * (nth + (links.some((other) => other.from === link.to && other.to === link.from) ? 0.8 : 0));
  const before = { x: (a.x + b.x) / 2 + away.x * bend, y: (a.y + b.y) / 2 + away.y * bend };
  const [start, end] = [rim(link.from, a, before), rim(link.to, b, before)];
  const label = { x: (start.x + end.x) / 4 + before.x / 2, y: (start.y + end.y) / 4 + before.y / 2 };
  // Between close neighbours there is no room, so the labels go outside them.
  const room = Math.hypot(end.x - start.x, end.y - start.y) - Math.max(0, ...link.labels.map((text) => brief(text, 28).length * 5.6));
  if (room < 0 && Math.abs(away.y) > 0.8) label.y += Math.sign(away.y) * Math.max(0, 26 - bend / 1.6);
  return { d: `M${start.x} ${start.y}Q${before.x} ${before.y} ${end.x} ${end.y}`, before, end, label, away };
}

/**
 * @param {Link} link
 * @param {ReturnType<typeof course>} way
 * @param {string | undefined} mark a colour in place of its own
 */
function drawLink(link, { d, before, end, label, away }, mark) {
  const look = { ...lines[link.style], ...mark && { stroke: mark } };
  const beside = Math.abs(away.x) > 0.3;
  const top = label.y + (Math.abs(away.y) < 0.4 ? 10 - link.labels.length * 6 : away.y < 0 ? 6 - link.labels.length * 12 : 14);
  return svg("g", { "data-id": link.node.line, tabindex: 0, role: "button", "aria-label": link.title, class: "link" },
    svg("title", {}, [link.title, ...link.labels].join("\n")),
    svg("path", { d, fill: "none", stroke: "#fff", "stroke-opacity": 0, "stroke-width": 14 }),
    svg("path", { d, fill: "none", "stroke-width": mark ? 2.4 : 1.4, ...look }),
    svg("path", { d: "M0 0-10-4.500v9z", fill: look.stroke, transform: `translate(${end.x} ${end.y}) rotate(${Math.atan2(end.y - before.y, end.x - before.x) * 180 / Math.PI})` }),
    link.labels.map((text, i) => svg("text", {
      x: label.x + (beside ? Math.sign(away.x) * 7 : 0), y: top + i * 12, "text-anchor": beside ? (away.x > 0 ? "start" : "end") : "middle",
      "font-size": 10.5, fill: mark ?? "#5d6877", stroke: "#fff", "stroke-width": 3, "paint-order": "stroke",
    }, brief(text, 28))));
}

/**
 * @param {Box} box
 * @param {Point} centre
 * @param {string | undefined} mark
 */
function drawBox(box, centre, mark) {
  const [half, look] = [halfSize(box), { ...shapes[box.shape], "stroke-width": mark ? 2.8 : 1.4, ...mark && { stroke: mark } }];
  return svg("g", { "data-id": box.node.line, tabindex: 0, role: "button", "aria-label": box.label, class: "box", transform: `translate(${centre.x} ${centre.y})`, "text-anchor": "middle" },
    svg("title", {}, `${box.label} ${box.detail}`),
    box.shape === "event" ? svg("ellipse", { rx: half.x, ry: half.y, ...look })
      : svg("rect", { x: -half.x, y: -half.y, width: 2 * half.x, height: 2 * half.y, rx: box.shape === "watcher" ? 16 : 4, ...look }),
    svg("text", { y: box.detail ? -2 : 4, "font-size": 12, fill: "#1c2430" }, brief(box.label, 26)),
    box.detail && svg("text", { y: 12, "font-size": 10, fill: "#5d6877" }, brief(box.detail, 26)));
}

/**
 * @param {Diagram} diagram
 * @param {Point} zero where it has a file's (0, 0)
 * @param {Map<Item, "selected" | "fault" | "warning">} marks
 */
export function draw({ boxes, links }, zero, marks = new Map()) {
  const at = (/** @type {Box} */ box) => ({ x: zero.x + box.x * spread, y: zero.y + box.y * spread });
  const colour = (/** @type {Item} */ node) => ({ selected: accent, fault: "#c23b3b", warning: "#c98a12", none: undefined })[marks.get(node) ?? "none"];
  const far = extent(boxes);
  const [width, height] = [zero.x + far.x, zero.y + far.y].map((size) => Math.max(1, Math.round(size)));
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "system-ui, sans-serif" },
    boxes.map((box) => drawBox(box, at(box), colour(box.node))),
    links.map((link) => drawLink(link, course(link, links, at), colour(link.node))));
}
