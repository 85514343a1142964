// The objects that the federation file gives a place, seen from above.
import { figure, html, svg } from "/shared/dom.js";
import { palette, ticks } from "/shared/plot.js";
import { patch, row, section, wake, whole } from "./parts.js";

/** @typedef {{name: string, x: number, y: number, colour?: string}} Place */
/** @typedef {{class: string, colour?: string, total: number, places: Place[]}} Layer */

/** The most objects of a class that are asked for, and the most in all that are named or glide. */
const LIMIT = 2000, NAMED = 40, GLIDING = 300;
/** The room around the objects, in pixels. Names slant up and to the right. */
const SIDE = 102, ABOVE = 56, BELOW = 22, SLANT = 25;
const OWN_COLOURS = new Map([["red", "#d62f2f"], ["amber", "#f0a500"], ["yellow", "#e5cb00"], ["green", "#1fa055"], ["blue", "#1f5fbf"]]);
/** For any other value. Green and red are left out, as they would seem to mean something. */
const PLAIN_COLOURS = [0, 1, 3, 7, 5, 4].map((i) => palette[i]);
const SHAPES = ["M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0", "M-6-6h12v12h-12z", "M0-8 8 0 0 8-8 0z", "M0-7 7 6h-14z"];

const [background, markers] = [svg("g"), svg("g")];
const drawing = svg("svg", { class: "drawing", role: "img", "aria-label": "The plan view" }, background, markers);
const legend = html("div", { class: "row grow legend faint" });
const showNames = html("input", { type: "checkbox", checked: true, onchange: wake });

/** All that has been seen, so that the scale does not jump as objects come and go. */
const nowhere = () => ({ left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity });
let bounds = nowhere();
/** @type {Map<string, SVGGElement>} */
let drawn = new Map();
/** @type {Map<string, string>} */
const colours = new Map();
let lastScale = "";

/**
 * @param {number} x
 * @param {number} y
 */
function include(x, y) {
  bounds = { left: Math.min(bounds.left, x), right: Math.max(bounds.right, x), bottom: Math.min(bounds.bottom, y), top: Math.max(bounds.top, y) };
}

/** @param {string | undefined} value */
function colourOf(value) {
  if (value === undefined) return "#44505f";
  const own = OWN_COLOURS.get(value.toLowerCase());
  if (!own && !colours.has(value) && colours.size < 1000) colours.set(value, PLAIN_COLOURS[colours.size % PLAIN_COLOURS.length]);
  return own ?? colours.get(value) ?? palette[0];
}

const pointsOf = (/** @type {number[]} */ line) => line.flatMap((x, i) => (i % 2 ? [] : [[x, line[i + 1]]]));
const shape = (/** @type {number} */ kind, /** @type {string} */ fill, scale = 1) =>
  svg("path", { d: SHAPES[kind % SHAPES.length], fill, stroke: "#fff", transform: `scale(${scale})` });

/**
 * Fits the bounds into the drawing, and draws what does not move.
 * @param {number[][]} lines
 */
function drawBackground(lines) {
  const { width, height } = drawing.getBoundingClientRect();
  const { left, right, bottom, top } = bounds.left <= bounds.right ? bounds : { left: 0, right: 0, bottom: 0, top: 0 };
  const fit = Math.min(Math.max(width - 2 * SIDE, 1) / (right - left), Math.max(height - ABOVE - BELOW, 1) / (top - bottom));
  const scale = Number.isFinite(fit) && fit > 0 ? fit : 20;
  const [midX, midY] = [(left + right) / 2, (bottom + top) / 2 + (ABOVE - BELOW) / 2 / scale];
  const x = (/** @type {number} */ value) => (width / 2 + (value - midX) * scale).toFixed(1);
  const y = (/** @type {number} */ value) => (height / 2 - (value - midY) * scale).toFixed(1);
  const across = (/** @type {number} */ mid, /** @type {number} */ size) => ticks(mid - size / 2 / scale, mid + size / 2 / scale, Math.max(2, Math.round(size / 60)));
  patch(background,
    svg("g", { class: "ruler" },
      across(midX, width - 70).flatMap((at) => [svg("line", { x1: x(at), x2: x(at), y1: 0, y2: height }), svg("text", { x: x(at), dx: 3, y: height - 4 }, figure(at, 8))]),
      across(midY, height - 40).flatMap((at) => [svg("line", { y1: y(at), y2: y(at), x1: 0, x2: width }), svg("text", { x: 4, y: y(at), dy: -3 }, figure(at, 8))])),
    lines.map((line) => svg("polyline", { points: pointsOf(line).map(([a, b]) => `${x(a)},${y(b)}`).join(" ") })));
  return { x, y, key: [width, height, scale, midX, midY].join() };
}

/**
 * @param {Layer} layer
 * @param {number} kind
 */
function legendOf(layer, kind) {
  const values = [...new Set(layer.places.map((place) => place.colour))].sort().slice(0, 6);
  const entry = (/** @type {string | undefined} */ value) => [
    svg("svg", { viewBox: "-8 -8 16 16", "aria-hidden": true }, shape(kind, colourOf(value))),
    html("span", {}, value === undefined ? layer.class : `${layer.class}, ${layer.colour}: ${value}`),
  ];
  const unknown = Math.min(layer.total, LIMIT) - layer.places.length;
  return [...values.flatMap(entry), layer.total > LIMIT && html("span", { class: "badge warn" }, `the oldest ${whole(LIMIT)} of ${whole(layer.total)}`),
    unknown > 0 && html("span", { class: "badge", title: "No position has been sent since the console began to watch" }, `${layer.class}: ${whole(unknown)} not placed yet`)];
}

/** Returns a function that says whether a name has room at a point, and if so takes it. */
function newRoom() {
  /** @type {{along: number, across: number, length: number}[]} */
  const taken = [];
  const [sin, cos] = [Math.sin((SLANT * Math.PI) / 180), Math.cos((SLANT * Math.PI) / 180)];
  return (/** @type {string} */ name, /** @type {number} */ x, /** @type {number} */ y) => {
    const [along, across, length] = [x * cos - y * sin, x * sin + y * cos, 6.5 * name.length];
    const free = taken.every((t) => Math.abs(t.across - across) >= 10 || along > t.along + t.length || t.along > along + length);
    if (free) taken.push({ along, across, length });
    return free;
  };
}

/** @type {import("./types.js").View} */
export const plan = {
  element: section("plan", row(html("h2", {}, "Plan"), html("label", {}, showNames, " Names"), legend), drawing),
  forget: () => ((bounds = nowhere()), colours.clear()),

  async refresh({ watch }) {
    /** @type {{lines: number[][], layers: Layer[]}} */
    const { lines, layers } = await watch("plan", { limit: LIMIT });
    const places = layers.flatMap((layer) => layer.places);
    for (const [x, y] of [...lines.flatMap(pointsOf), ...places.map((place) => [place.x, place.y])]) include(Number(x), Number(y));
    const kinds = [...new Set(layers.map((layer) => layer.class))];
    patch(legend, layers.some((layer) => layer.total) ? layers.flatMap((layer) => legendOf(layer, kinds.indexOf(layer.class))) : "There is no object to show");
    const { x, y, key } = drawBackground(lines);
    markers.classList.toggle("glide", places.length <= GLIDING && key === lastScale);
    const [before, hasRoom] = [drawn, newRoom()];
    [drawn, lastScale] = [new Map(), key];
    layers.forEach((layer, i) => layer.places.forEach((place) => {
      const id = `${i} ${place.name}`;
      const marker = before.get(id) ?? svg("g");
      const [left, top] = [x(Number(place.x)), y(Number(place.y))];
      marker.style.transform = `translate(${left}px, ${top}px)`;
      patch(marker, svg("title", {}, `${place.name} at ${place.x}, ${place.y}`),
        shape(kinds.indexOf(layer.class), colourOf(place.colour), places.length > GLIDING ? 0.5 : 1),
        showNames.checked && places.length <= NAMED && hasRoom(place.name, Number(left), Number(top))
          && svg("text", { x: 7, y: -7, transform: `rotate(-${SLANT})` }, place.name));
      if (!before.delete(id)) markers.append(marker);
      drawn.set(id, marker);
    }));
    for (const gone of before.values()) gone.remove();
  },
};
