// What the views are made of.
import { fill, html } from "/shared/dom.js";

/** @typedef {import("/shared/dom.js").Child} Child */
/** @typedef {import("./api.js").Time} Time */

/**
 * Like fill, but keeps the nodes that are there, so that a redraw spoils no click, focus or
 * selection. It does not carry listeners over: see onChoice.
 * @param {Element} element
 * @param {...(Child | Child[])} children
 */
export function patch(element, ...children) {
  match(element, html("div", {}, ...children));
}

/**
 * @param {Node} shown
 * @param {Node} wanted
 */
function match(shown, wanted) {
  const [olds, news] = [[...shown.childNodes], [...wanted.childNodes]];
  news.forEach((fresh, i) => {
    const old = olds[i];
    if (!old) {
      shown.appendChild(fresh);
    } else if (old.nodeName !== fresh.nodeName) {
      old.replaceWith(fresh);
    } else if (old instanceof Element && fresh instanceof Element) {
      for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
      for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
      match(old, fresh);
    } else if (old.nodeValue !== fresh.nodeValue) {
      old.nodeValue = fresh.nodeValue;
    }
  });
  for (const old of olds.slice(news.length)) old.remove();
}

/**
 * Listens for clicks on the buttons inside an element.
 * @param {HTMLElement} element
 * @param {(data: DOMStringMap) => void} chosen gets the button's data attributes
 */
export function onChoice(element, chosen) {
  element.addEventListener("click", ({ target }) => {
    const button = target instanceof Element && target.closest("button");
    if (button) chosen(button.dataset);
  });
}

/** Asks for a refresh now. */
export function wake() {
  dispatchEvent(new Event("wake"));
}

/**
 * @param {string} id
 * @param {...Child} children
 */
export const section = (id, ...children) => html("section", { id, class: "card", hidden: true }, children);

/** @param {...Child} children */
export const row = (...children) => html("div", { class: "row" }, children);

/** @param {string} text */
export const empty = (text) => html("p", { class: "empty" }, text);

/**
 * @param {string} label
 * @param {() => void} changed
 */
export const search = (label, changed = () => {}) =>
  html("input", { type: "search", placeholder: label, "aria-label": label, size: 28, oninput: () => (changed(), wake()) });

/** @param {() => void} changed */
export function classChooser(changed) {
  const element = html("select", { "aria-label": "Class", onchange: () => (changed(), wake()) });
  /** @type {unknown} */
  let offered;
  /** @param {import("./types.js").Class[]} classes with the root first */
  function offer(classes) {
    if (classes === offered) return;
    const chosen = element.value;
    offered = classes;
    fill(element, html("option", { value: "" }, "All classes"), classes.slice(1).map(({ name }) => html("option", { value: name, selected: name === chosen }, name)));
  }
  return { element, offer };
}

/** @param {number} size of a page */
export function pager(size) {
  const turn = (/** @type {number} */ by) => () => {
    self.offset = Math.max(0, self.offset + by);
    wake();
  };
  const [back, on] = [html("button", { onclick: turn(-size) }, "Previous"), html("button", { onclick: turn(size) }, "Next")];
  const place = html("span", { class: "faint" });
  const self = {
    size, offset: 0, element: row(place, back, on),
    /** @param {number} total */
    show(total) {
      self.offset = Math.min(self.offset, Math.floor(Math.max(total - 1, 0) / size) * size);
      patch(place, `${whole(self.offset + 1)}–${whole(Math.min(self.offset + size, total))} of ${whole(total)}`);
      [back.disabled, on.disabled, self.element.hidden] = [self.offset === 0, self.offset + size >= total, total <= size];
    },
  };
  return self;
}

/**
 * A heading that begins with # is of numbers.
 * @param {string[]} headings
 * @param {Node[]} rows
 */
export const table = (headings, rows) => html("table", {},
  html("thead", {}, html("tr", {}, headings.map((text) => html("th", { class: text.startsWith("#") && "number" }, text.replace(/^#/, ""))))),
  html("tbody", {}, rows));

/** A cell that shows all its text on hovering. */
export const cell = (/** @type {string} */ text) => html("td", { title: text }, text);
export const numberCell = (/** @type {string} */ text) => html("td", { class: "number", title: text }, text);

const grouping = new Intl.NumberFormat("en");
export const whole = (/** @type {number} */ n) => grouping.format(n);
export const count = (/** @type {number} */ n, /** @type {string} */ noun) => `${whole(n)} ${noun}${n === 1 ? "" : "s"}`;

/** Orders names as people do, with car2 before car10. */
export const byName = new Intl.Collator("en", { numeric: true }).compare;

/** Takes out a terminal's codes for colours and the cursor. */
export const withoutEscapes = (/** @type {string} */ text) => text.replaceAll(new RegExp(`${String.fromCharCode(27)}\\[[0-?]*[ -/]*[@-~]`, "g"), "");

/**
 * Says whether a federation has stood still for long enough to warn of it.
 * @param {import("./types.js").Federation} federation
 */
export const isStuck = ({ state, stuck_seconds: seconds = 0 }) => seconds >= 2 && state !== "ended";

/** @param {Time} time */
export const isFinal = (time) => time === Number.MAX_VALUE || time === Infinity || time === 2n ** 63n - 1n;

/** @param {Time | undefined} time */
export const showTime = (time) => (time === undefined ? "–" : isFinal(time) ? "the end" : String(time));

/**
 * Subtracts before anything is rounded.
 * @param {Time} time
 * @param {Time} origin
 */
export function since(time, origin) {
  const integers = [time, origin].every((t) => typeof t === "bigint" || Number.isInteger(t));
  return integers ? Number(BigInt(time) - BigInt(origin)) : Number(time) - Number(origin);
}

/** @param {Time[]} times of which there is at least one */
export const earliest = (times) => times.reduce((a, b) => (b < a ? b : a));
