// Decoded values, as text.
import { html } from "/shared/dom.js";

/** @typedef {import("/shared/dom.js").Child} Child */

/** The most elements of an array, and characters of a string, that are shown. */
const ELEMENTS = 16, CHARACTERS = 300;

const cut = (/** @type {string} */ text) => (text.length > CHARACTERS ? `${text.slice(0, CHARACTERS)}…` : text);

/**
 * @param {any} value
 * @param {string} path to it, as in position.x
 * @param {(text: string, path: string) => Child} number shows a number or a boolean
 * @returns {Child[]}
 */
function show(value, path, number) {
  if (typeof value === "string" || value === null) return [cut(String(value)) || '""'];
  if (typeof value !== "object") return [number(String(value), path)];
  if (typeof value.omitted_bytes === "number") return [html("i", { class: "faint" }, `${value.omitted_bytes} bytes, not kept`)];
  if (Array.isArray(value)) {
    const shown = value.slice(0, ELEMENTS).flatMap((item, i) => [i > 0 && ", ", ...show(item, `${path}.${i}`, number)]);
    return ["[", ...shown, value.length > ELEMENTS && `, and ${value.length - ELEMENTS} more`, "]"];
  }
  return ["{", ...Object.entries(value).flatMap(([key, item], i) => [i > 0 && ", ", `${key}: `, ...show(item, `${path}.${key}`, number)]), "}"];
}

/**
 * Shows the attributes of an object, or the parameters of an interaction.
 * @param {any} values
 * @param {(text: string, path: string) => Child} number
 * @returns {Child[]}
 */
export function showValues(values, number = (text) => text) {
  const named = typeof values === "object" && values !== null && !Array.isArray(values) && typeof values.omitted_bytes !== "number";
  if (!named) return show(values, "", number);
  return Object.entries(values).flatMap(([name, value]) =>
    [html("span", { class: "value" }, html("span", { class: "faint" }, `${name} `), show(value, name, number)), " "]);
}

/**
 * Returns the paths of the values that can be plotted.
 * @param {any} values
 */
export function numericPaths(values) {
  /** @type {string[]} */
  const paths = [];
  showValues(values, (_, path) => paths.push(path));
  return paths;
}
