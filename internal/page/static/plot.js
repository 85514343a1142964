import { figure, svg } from "/shared/dom.js";

/** Colours that stay apart for the colour-blind. */
export const palette = ["#1f5fbf", "#d9730d", "#1b8a6b", "#b5489a", "#7a5bd0", "#8a7a12", "#c23b3b", "#2a9bc4"];

/** The most pixels that a digit takes, and enough digits to tell one tick from the next. */
const DIGIT = 7.2, DIGITS = 12;

/**
 * Returns round values from low to high.
 * @param {number} low
 * @param {number} high
 * @param {number} most
 */
export function ticks(low, high, most) {
  const rough = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => power * factor >= rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: most + 1 }, (_, i) => (first + i) * step).filter((tick) => tick <= high + step * 1e-9);
}

/** @param {number[]} values */
function range(values) {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0);
  const high = finite.reduce((a, b) => Math.max(a, b), low);
  const room = Math.max(1, Math.abs(low) / 10);
  return high > low ? [low, high] : [low - room, low + room];
}

/**
 * Draws values over time. Each holds until the next, as state does.
 * @param {[number, number][][]} series the times and values of each, which takes its colour from the palette
 * @param {number} width
 * @param {number} height
 * @param {string} label for those who cannot see it
 */
export function plot(series, width, height, label) {
  const [start, end] = range(series.flat().map((point) => point[0]));
  const [low, high] = range(series.flat().map((point) => point[1]));
  const levels = ticks(low, high, Math.max(2, Math.floor(height / 40)));
  const left = Math.max(52, ...levels.map((value) => 8 + DIGIT * figure(value, DIGITS).length));
  const [right, top, bottom] = [width - 18, 8, height - 22];
  const x = (/** @type {number} */ time) => (left + ((time - start) / (end - start)) * (right - left)).toFixed(1);
  const y = (/** @type {number} */ value) => (bottom - ((value - low) / (high - low)) * (bottom - top)).toFixed(1);
  return svg("svg", { class: "plot", viewBox: `0 0 ${width} ${height}`, width, height, role: "img", "aria-label": label },
    levels.flatMap((value) => [
      svg("line", { x1: left, x2: right, y1: y(value), y2: y(value), stroke: "#e6eaf0" }),
      svg("text", { x: left - 6, y: y(value), dy: 4, "text-anchor": "end" }, figure(value, DIGITS)),
    ]),
    ticks(start, end, Math.max(2, Math.floor(width / 90))).map((time) => svg("text", { x: x(time), y: height - 6, "text-anchor": "middle" }, figure(time, DIGITS))),
    series.map((points, i) => svg("path", {
      d: points.filter((point) => point.every(Number.isFinite)).map(([time, value], j) => (j ? `H${x(time)}V${y(value)}` : `M${x(time)} ${y(value)}h0`)).join(""),
      fill: "none", stroke: palette[i % palette.length], "stroke-width": 1.4, "stroke-linecap": "round",
    })));
}
