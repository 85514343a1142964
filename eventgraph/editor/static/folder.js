// The folder's files: which there are, which are open, and what has become of them on the disk.
import { byId, fill, html } from "/shared/dom.js";
import { call, Refusal } from "./api.js";
import { ask } from "./dialog.js";
import { Model } from "./model.js";

export class Folder {
  /** @type {import("./api.js").Listed[]} */ files = [];
  /** @type {Map<string, Model>} */ open = new Map();
  /** What the list last showed. */
  shown = "";

  get unsaved() { return [...this.open.values()].filter((model) => model.unsaved); }

  /** @param {Model} model */
  listed(model) { return this.files.find((file) => file.path === model.path); }

  /**
   * Says how the disk's file differs from the one that a model was made from, if it does.
   * @param {Model} model
   */
  conflict(model) {
    if (model.onDisk === model.version) return "";
    if (!model.onDisk) return `${model.path} is no longer on the disk.`;
    const error = this.listed(model)?.error;
    return `${model.path} has changed on the disk${error ? `, and cannot be read there: ${error}` : ""}.`;
  }

  /** Looks at the disk, and reports whether anything has changed there. An open file with no changes of its own follows it. */
  async look() {
    const [before, versions] = [JSON.stringify(this.files), [...this.open.values()].map((model) => model.version).join()];
    const { files } = await call("GET", "files");
    if (versions !== [...this.open.values()].map((model) => model.version).join()) return false; // a save has overtaken the answer
    this.files = files;
    for (const model of this.open.values()) {
      const file = this.listed(model);
      if (!model.changed && file?.kind && file.version !== model.version) await model.reload();
      else model.onDisk = file?.version ?? "";
    }
    return before !== JSON.stringify(this.files);
  }

  /** @param {string} path */
  async model(path) {
    const model = this.open.get(path) ?? await Model.read(path);
    return /** @type {Model} */ (this.open.set(path, this.open.get(path) ?? model).get(path));
  }

  /**
   * Asks for a new file's name. It resolves to "" if none is given.
   * @param {boolean} isGraph
   * @param {string} beside the path of a file in the folder that is offered
   */
  async create(isGraph, beside) {
    const name = html("input", {
      required: true, "aria-label": "name", value: beside.replace(/[^/]*$/, ""), placeholder: isGraph ? "Server" : "ServerAssembly",
      pattern: "([^\\/\\\\.][^\\/\\\\]*\\/)*[\\p{L}][\\p{L}\\d_]*(\\.xml)?", title: "A name of letters and digits, after any folders",
    });
    const path = () => `${name.value.replace(/\.xml$/, "")}.xml`;
    const taken = () => [...this.files.map((file) => file.path), ...this.open.keys()].some((other) => other.toLowerCase() === path().toLowerCase());
    name.oninput = () => name.setCustomValidity(taken() ? `There is already a ${path()}.` : "");
    name.onfocus = () => name.setSelectionRange(name.value.length, name.value.length);
    if (!await ask(isGraph ? "New event graph" : "New assembly", [name], ["Create"])) return "";
    this.open.set(path(), Model.create(path(), isGraph));
    return path();
  }

  /**
   * Saves, but replaces a file that has changed on the disk only if the user says so.
   * @param {Model} model
   */
  async save(model) {
    try {
      await model.save();
    } catch (error) {
      if (!(error instanceof Refusal) || error.status !== 409) throw error;
      await this.look();
      const [version, readable] = [model.onDisk, this.listed(model)?.kind];
      const text = `${this.conflict(model) || error.message} ${readable ? "If you take that version, Undo brings yours back." : ""}`;
      const answer = await ask("The file has changed", [html("p", {}, text)], [...readable ? ["Take the disk's"] : [], version ? "Save mine over it" : "Save it again"]);
      if (answer.startsWith("Save")) await model.save(version);
      else if (answer) await model.reload();
    }
  }

  /**
   * @param {string} current
   * @param {(path: string) => void} show
   */
  list(current, show) {
    const fresh = [...this.open.values()].filter((model) => !this.listed(model)).map((model) => ({ path: model.path, kind: model.isGraph ? "event graph" : "assembly" }));
    const folderOf = (/** @type {string} */ path) => path.replace(/[^/]*$/, "");
    const entries = [...this.files, ...fresh].map(({ path, kind }) => ({ path, kind, changed: this.open.get(path)?.unsaved }))
      .sort((a, b) => folderOf(a.path).localeCompare(folderOf(b.path)) || a.path.localeCompare(b.path));
    if (this.shown === JSON.stringify([entries, current])) return;
    this.shown = JSON.stringify([entries, current]);
    fill(byId("files"), entries.length ? entries.flatMap(({ path, kind, changed }, i) => [
      folderOf(path) !== folderOf(entries[i - 1]?.path ?? "") && html("div", { class: "folder faint" }, folderOf(path)),
      html("button", { title: `${path}: ${kind ?? "it cannot be read"}`, "data-path": path, "aria-current": path === current, onclick: () => show(path) },
        html("span", { class: kind === "assembly" ? "glyph" : kind ? "glyph round" : "glyph broken" }), changed && "• ", path.replace(/^.*\/|\.xml$/gi, "")),
    ]) : html("div", { class: "faint" }, "There are none yet."));
  }
}
