import { call } from "./api.js";
import { add, children, element, identify, pathTo, textNode } from "./tree.js";

/** @typedef {import("./tree.js").Item} Item */
/** @typedef {{nodes: Item[], crlf?: boolean}} XMLFile */

/** A file that is open, with its history. It stays open when another is shown, so no change is dropped. */
export class Model extends EventTarget {
  /** @type {{text: string, selected: number}[]} */ past = [];
  /** @type {{text: string, selected: number}[]} */ future = [];
  /** @type {import("./api.js").Problem[]} */ problems = [];
  /** @type {import("./api.js").Palette} */ palette = { components: [], distributions: {} };
  selected = 0;
  /** What the last edit typed in. More of that is undone with it. */
  typing = "";

  /**
   * @param {string} path
   * @param {XMLFile} file
   * @param {string} version of the file on the disk; empty if there is none
   */
  constructor(path, file, version) {
    super();
    identify(file.nodes);
    this.path = path;
    this.file = file;
    this.version = version;
    /** The version that the disk was last seen to have. */
    this.onDisk = version;
    this.saved = version ? JSON.stringify(file) : "";
  }

  /** @param {string} path */
  static async read(path) {
    const { document, version } = await call("GET", "file", path);
    return new Model(path, document, version);
  }

  /**
   * @param {string} path
   * @param {boolean} isGraph
   */
  static create(path, isGraph) {
    const attributes = { name: path.replace(/^.*\/|\.xml$/gi, ""), package: "examples", version: "1.0" };
    const root = element(isGraph ? "SimEntity" : "SimkitAssembly", attributes);
    if (isGraph) add(root, add(root, root, element("Event", { name: "Run" })), element("Coordinate", { x: "20", y: "20" }));
    else add(root, root, element("Schedule", { stopTime: "1000" }));
    return new Model(path, { nodes: [{ markup: '<?xml version="1.0" encoding="UTF-8"?>', line: 0 }, textNode("\n"), root, textNode("\n")] }, "");
  }

  get root() { return children({ children: this.file.nodes, line: 0 })[0]; }

  get isGraph() { return this.root.name === "SimEntity"; }

  get changed() { return JSON.stringify(this.file) !== this.saved; }

  /** Whether the page has the only copy of it. */
  get unsaved() { return this.changed || this.onDisk !== this.version; }

  /** What is selected, after all that it is within. It is just the root if nothing is. */
  get selection() {
    const path = pathTo(this.root, this.selected);
    return path.length ? path : [this.root];
  }

  /** @param {"edit" | "type" | "select" | "check" | "save"} what has happened */
  tell(what) { this.dispatchEvent(new CustomEvent("change", { detail: what })); }

  /** @param {Item} [node] */
  select(node) {
    this.selected = node?.line ?? 0;
    this.typing = "";
    this.tell("select");
  }

  /**
   * Makes a change that can be undone.
   * @param {() => unknown} change
   * @param {string} [typing] names the field, if the change is typed, so that its form stays as it is
   */
  edit(change, typing = "") {
    const before = { text: JSON.stringify(this.file), selected: this.selected };
    change();
    if (JSON.stringify(this.file) === before.text) return;
    if (!typing || typing !== this.typing) this.past.push(before);
    this.typing = typing;
    this.future = [];
    this.tell(typing ? "type" : "edit");
  }

  /**
   * @param {Item} parent
   * @param {string} name
   * @param {Record<string, string>} [attributes]
   */
  add(parent, name, attributes) { return add(this.root, parent, element(name, attributes)); }

  /**
   * Returns a child, which is added if there is none.
   * @param {Item} parent
   * @param {string[]} names of which the first is for a new one
   */
  ensure(parent, ...names) { return children(parent, ...names)[0] ?? this.add(parent, names[0]); }

  /** @param {boolean} back to undo, or else to redo */
  travel(back) {
    const state = (back ? this.past : this.future).pop();
    if (!state) return;
    (back ? this.future : this.past).push({ text: JSON.stringify(this.file), selected: this.selected });
    this.file = JSON.parse(state.text);
    this.selected = state.selected;
    this.typing = "";
    this.tell("edit");
  }

  /** Takes the file from the disk. Undo brings back what was here. */
  async reload() {
    const fresh = await Model.read(this.path);
    this.version = this.onDisk = fresh.version;
    this.saved = fresh.saved;
    this.edit(() => { this.file = fresh.file; });
  }

  /** @param {string} version that may be replaced */
  async save(version = this.version) {
    const text = JSON.stringify(this.file);
    this.version = this.onDisk = (await call("PUT", "file", this.path, { document: this.file, version })).version;
    this.saved = text;
    this.typing = "";
    this.tell("save");
  }

  /** Asks the checker that runs models. An answer to an older state is dropped. */
  async check() {
    const text = JSON.stringify(this.file);
    const { problems } = await call("POST", "check", this.path, { document: this.file });
    if (text !== JSON.stringify(this.file)) return;
    this.problems = problems;
    this.tell("check");
  }

  /**
   * Returns the element that a problem is in, after all that it is within, or nothing if it is in another file.
   * @param {import("./api.js").Problem} problem
   */
  locate(problem) { return problem.file === this.path ? pathTo(this.root, problem.line).filter((node) => node.name) : []; }
}
