// What the mouse and the keys do to a diagram.
import { byId, fill, html } from "/shared/dom.js";
import { draw, origin, spread } from "./drawing.js";
import { children, get, pathTo, set } from "./tree.js";

/** @typedef {import("./tree.js").Item} Item */
/** @typedef {import("./model.js").Model} Model */
/** @typedef {import("./drawing.js").Box} Box */
/** @typedef {import("./drawing.js").Point} Point */
/**
 * A tool adds a box at a point, or connects two. What connect returns is the new link, or why there is none.
 * @typedef {{label: string, key: string, hint?: string, add?: (at: Point) => void, connect?: (from: Box, to: Box) => Item | string}} Tool
 */
/**
 * What differs between the two editors. Home names the form of the whole file.
 * @typedef {{home: string, diagram: () => import("./drawing.js").Diagram, tools: Tool[], remove: (path: Item[]) => void, form: (path: Item[]) => Node[], palette: () => Node[]}} View
 */

const grid = 10;
const arrows = new Map([["ArrowLeft", [-1, 0]], ["ArrowRight", [1, 0]], ["ArrowUp", [0, -1]], ["ArrowDown", [0, 1]]]);

/**
 * Returns a place that is clear of others, in reading order from a row.
 * @param {Point[]} taken
 */
export function freePlace(taken, firstRow = 0) {
  for (let i = firstRow * 3; ; i++) {
    const at = { x: 20 + (i % 3) * 160, y: 20 + Math.floor(i / 3) * 100 };
    if (!taken.some((other) => Math.abs(other.x - at.x) < 110 && Math.abs(other.y - at.y) < 70)) return at;
  }
}

/**
 * Returns each node's coordinates. One that has none gets a free place, which is written only if it is moved.
 * @param {Item[]} nodes
 */
export function places(nodes) {
  const given = nodes.map((node) => children(node, "Coordinate").map((c) => ({ x: Number(get(c, "x")) || 0, y: Number(get(c, "y")) || 0 }))[0]);
  const taken = given.filter(Boolean);
  return given.map((at, i) => at ?? taken[taken.push(freePlace(taken, nodes[i].name === "PropertyChangeListener" ? 1 : 0)) - 1]);
}

/**
 * @param {Model} model
 * @param {Item} node
 * @param {Point} at
 */
export function place(model, node, at) {
  const coordinate = model.ensure(node, "Coordinate");
  set(coordinate, "x", String(Math.round(at.x / grid) * grid));
  set(coordinate, "y", String(Math.round(at.y / grid) * grid));
}

export class Canvas {
  /** @type {Tool | undefined} */ tool;
  /** @type {number | undefined} the box at which the tool's link begins */ from;
  /** @type {{id: number, grip: Point, key: string, moved: boolean} | undefined} */ drag;
  hint = "";
  zero = { x: 0, y: 0 };
  scale = 1;

  /**
   * @param {Model} model
   * @param {View} view
   */
  constructor(model, view) {
    this.model = model;
    this.view = view;
    this.diagram = view.diagram();
  }

  /** Takes over the page's canvas. */
  show() {
    const canvas = byId("canvas");
    canvas.onpointerdown = (event) => this.press(event);
    canvas.onpointermove = (event) => this.move(event);
    canvas.onpointerup = canvas.onpointercancel = (event) => this.release(event);
    canvas.ondblclick = (event) => {
      if (!this.itemAt(event)) this.view.tools.find((tool) => tool.add)?.add?.(this.point(event));
    };
    this.draw();
  }

  draw() {
    const canvas = byId("canvas");
    const focused = canvas.contains(document.activeElement) && document.activeElement?.getAttribute("data-id");
    const marks = new Map();
    for (const problem of this.model.problems.toSorted((a, b) => Number(b.warning) - Number(a.warning))) {
      const path = this.model.locate(problem);
      marks.set(path[2]?.name === "Schedule" || path[2]?.name === "Cancel" ? path[2] : path[1], problem.warning ? "warning" : "fault");
    }
    this.diagram = this.view.diagram();
    const room = { x: canvas.offsetWidth - 4, y: canvas.offsetHeight - 4 };
    if (!this.drag) this.zero = origin(this.diagram, room);
    const drawing = draw(this.diagram, this.zero, marks.set(this.model.selection.at(-1), "selected"));
    const [width, height] = [Number(drawing.getAttribute("width")), Number(drawing.getAttribute("height"))];
    // It shrinks to fit, but only as far as can be read. While something is dragged, it holds still.
    if (!this.drag) this.scale = Math.max(0.7, Math.min(1, room.x / width, room.y / height));
    drawing.setAttribute("width", String(Math.floor(width * this.scale)));
    drawing.setAttribute("height", String(Math.floor(height * this.scale)));
    fill(canvas, drawing);
    /** @type {SVGElement | null} */ (focused ? canvas.querySelector(`[data-id="${focused}"]`) : null)?.focus({ preventScroll: true });
    canvas.classList.toggle("connecting", Boolean(this.tool));
    this.drawTools();
  }

  drawTools() {
    const focused = [...byId("tools").children].indexOf(/** @type {Element} */ (document.activeElement));
    const hint = this.tool ? this.hint || (this.from ? "Now choose where it goes." : this.tool.hint) : "Drag to move. Delete removes.";
    fill(byId("tools"), this.view.tools.map((tool) => html("button", {
      title: `Key: ${tool.key.toUpperCase()}`, "aria-pressed": tool.connect && tool === this.tool, onclick: () => this.use(tool),
    }, tool.label)), html("span", { class: "faint grow", role: "status", title: hint }, hint),
    html("button", { title: "Escape", "aria-pressed": this.model.selection.length === 1, onclick: () => this.choose(undefined) }, this.view.home));
    /** @type {HTMLElement | undefined} */ (byId("tools").children[focused])?.focus();
  }

  /** @param {Tool | undefined} tool */
  use(tool) {
    this.tool = tool?.connect && tool !== this.tool ? tool : undefined;
    this.from = undefined;
    this.hint = "";
    tool?.add?.(freePlace(this.diagram.boxes));
    this.draw();
  }

  /** @param {MouseEvent} event */
  point(event) {
    const frame = /** @type {Element} */ (byId("canvas").firstElementChild).getBoundingClientRect();
    return { x: ((event.clientX - frame.x) / this.scale - this.zero.x) / spread, y: ((event.clientY - frame.y) / this.scale - this.zero.y) / spread };
  }

  /** @param {Element | null | undefined} target */
  item(target) {
    const id = Number(target?.closest("[data-id]")?.getAttribute("data-id"));
    return [...this.diagram.boxes, ...this.diagram.links].find((item) => item.node.line === id);
  }

  /** @param {MouseEvent} event */
  itemAt(event) { return this.item(document.elementFromPoint(event.clientX, event.clientY)); }

  /** @param {ReturnType<Canvas["item"]>} item that has been clicked on */
  choose(item) {
    const [connect, from] = [this.tool?.connect, this.diagram.boxes.find((box) => box.node.line === this.from)];
    if (!connect || !item || !("shape" in item)) {
      this.tool = this.from = undefined;
      this.model.select(item?.node);
    } else if (!from) {
      this.from = item.node.line;
      this.hint = "";
      this.model.select(item.node);
    } else {
      this.from = undefined;
      this.model.edit(() => {
        const link = connect(from, item);
        if (typeof link === "string") this.hint = link;
        else [this.model.selected, this.tool] = [link.line, undefined];
      });
      this.draw();
    }
  }

  /** @param {PointerEvent} event */
  press(event) {
    const [item, at, canvas] = [this.itemAt(event), this.point(event), byId("canvas")];
    if (event.button || event.target === canvas && (event.offsetX > canvas.clientWidth || event.offsetY > canvas.clientHeight)) return; // a scroll bar
    if (item && "shape" in item && !this.tool) {
      this.drag = { id: item.node.line, grip: { x: at.x - item.x, y: at.y - item.y }, key: `drag ${event.timeStamp}`, moved: false };
      canvas.setPointerCapture(event.pointerId);
    }
    event.preventDefault(); // what was pressed is about to be drawn anew, and would lose the focus
    /** @type {HTMLElement} */ (document.activeElement).blur();
    /** @type {SVGElement | null} */ (canvas.querySelector(`[data-id="${item?.node.line}"]`))?.focus({ preventScroll: true });
    this.choose(item);
  }

  /** @param {PointerEvent} event */
  move(event) {
    const [drag, box] = [this.drag, this.diagram.boxes.find((box) => box.node.line === this.drag?.id)];
    if (!drag || !box) return;
    const to = { x: this.point(event).x - drag.grip.x, y: this.point(event).y - drag.grip.y };
    drag.moved ||= Math.hypot(to.x - box.x, to.y - box.y) > grid / 2;
    if (drag.moved) this.moveTo(box, to, drag.key);
  }

  /**
   * @param {Box} box
   * @param {Point} to
   * @param {string} key of the gesture, which is undone as one
   */
  moveTo(box, to, key) {
    this.model.edit(() => {
      // Those with no coordinates would jump into the place that this one leaves.
      for (const other of this.diagram.boxes.filter((other) => !children(other.node, "Coordinate").length)) place(this.model, other.node, other);
      place(this.model, box.node, { x: Math.max(to.x, Math.min(box.x, 0)), y: Math.max(to.y, Math.min(box.y, 0)) });
    }, key);
  }

  /** @param {PointerEvent} event */
  release(event) {
    const [item, moved] = [this.itemAt(event), this.drag?.moved];
    this.drag = undefined;
    if (this.from && item && "shape" in item && item.node.line !== this.from) this.choose(item); // a link can be dragged too
    else if (moved) this.draw();
  }

  /**
   * Handles a key that was pressed outside any field, and reports whether it meant anything.
   * @param {KeyboardEvent} event
   */
  key(event) {
    const focused = this.item(document.activeElement);
    const path = focused ? pathTo(this.model.root, focused.node.line) : this.model.selection;
    const [tool, arrow] = [this.view.tools.find((tool) => tool.key === event.key.toLowerCase()), arrows.get(event.key)];
    if (tool) this.use(tool);
    else if (event.key === "Escape") this.choose(undefined);
    else if (focused && (event.key === "Enter" || event.key === " ")) this.choose(focused);
    else if (focused && arrow && "shape" in focused) this.moveTo(focused, { x: focused.x + arrow[0] * grid, y: focused.y + arrow[1] * grid }, `keys ${focused.node.line}`);
    else if ((event.key === "Delete" || event.key === "Backspace") && path.length > 1) this.model.edit(() => this.view.remove(path));
    else return false;
    return true;
  }

  /** Returns the drawing as a file. */
  file() {
    const drawing = draw(this.diagram, origin(this.diagram));
    for (const part of drawing.querySelectorAll("[data-id]")) for (const name of ["data-id", "tabindex", "role"]) part.removeAttribute(name);
    return new Blob([new XMLSerializer().serializeToString(drawing)], { type: "image/svg+xml" });
  }
}
