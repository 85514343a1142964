// The parts of forms. Each control has a key, by which it keeps the focus when its form is built anew.
import { html } from "/shared/dom.js";
import { children, content, get, remove, set, setContent, swap } from "./tree.js";

/** @typedef {import("./tree.js").Item} Item */
/** @typedef {import("./model.js").Model} Model */
/** @typedef {import("/shared/dom.js").Child} Child */

export class Fields {
  /** @param {Model} model */
  constructor(model) { this.model = model; }

  /**
   * A field for an attribute. Problems in its node are shown at it.
   * @param {Item} node
   * @param {string} attribute
   * @param {string} label
   * @param {{placeholder?: string, class?: string, list?: string, optional?: boolean, value?: string, change?: (value: string) => void, also?: (value: string) => void}} [options]
   */
  input(node, attribute, label, { optional, change, also, ...looks } = {}) {
    const key = `${node.line} ${attribute}`;
    return html("input", {
      value: get(node, attribute), placeholder: label, ...looks, "aria-label": label, "data-key": key, "data-node": node.line, spellcheck: "false", autocomplete: "off",
      oninput: (/** @type {{target: HTMLInputElement}} */ { target: { value } }) => this.model.edit(() => {
        if (change) change(value);
        else set(node, attribute, value || !optional ? value : undefined);
        also?.(value);
      }, key),
    });
  }

  /**
   * A choice. A value that is not among the options is kept, and shown.
   * @param {Item} node
   * @param {string} label
   * @param {string} value
   * @param {string[]} options
   * @param {(value: string) => void} change
   */
  select(node, label, value, options, change, looks = "") {
    return html("select", {
      class: looks, "aria-label": label, "data-key": `${node.line} ${label}`, "data-node": node.line,
      onchange: (/** @type {{target: HTMLSelectElement}} */ { target }) => this.model.edit(() => change(target.value)),
    }, [...new Set([...options, value])].map((option) => html("option", { value: option, selected: option === value }, option)));
  }

  /**
   * A choice for an attribute, with its label.
   * @param {Item} node
   * @param {string} attribute
   * @param {string} label
   * @param {string[]} options
   */
  choice(node, attribute, label, options) {
    return labelled(label, this.select(node, label, get(node, attribute), options, (value) => set(node, attribute, value)));
  }

  /**
   * @param {string} text
   * @param {string} label that says more
   * @param {() => unknown} change
   */
  button(text, label, change, looks = "small") {
    return html("button", { class: looks, title: label, "aria-label": label, "data-key": label, onclick: () => this.model.edit(change) }, text);
  }

  /**
   * The field for a name, which also changes what refers to it. Those are found beforehand, so that
   * passing through another's name while typing takes nothing from that.
   * @param {Item} node
   * @param {Item[]} others
   * @param {string[]} attributes by which they may refer to it
   */
  name(node, others, ...attributes) {
    const references = others.flatMap((other) => attributes.filter((a) => get(other, a) && get(other, a) === get(node, "name")).map((a) => ({ other, a })));
    return this.input(node, "name", "name", { also: (value) => references.forEach(({ other, a }) => set(other, a, value)) });
  }

  /** @param {Item} node whose description older files keep in a Comment */
  description(node) {
    const comment = children(node, "Comment").find((c) => content(c) && !get(node, "description"));
    return labelled("Description", this.input(node, "description", "description",
      comment ? { value: content(comment).replace(/\s+/g, " "), change: (text) => setContent(comment, text) } : { optional: true, placeholder: "" }));
  }

  /**
   * A heading, and a row for each of some children, which can be moved up or removed.
   * @param {string} title
   * @param {Item} parent
   * @param {Item[]} nodes
   * @param {(node: Item) => Child[]} row
   * @param {{what: string, add?: () => unknown, removed?: (i: number) => void, raised?: (i: number) => void, long?: boolean}} actions long gives each row two lines
   */
  list(title, parent, nodes, row, { what, add, removed, raised, long }) {
    const adder = add && this.button("+ Add", `Add ${what}`, add);
    return html("section", { "aria-label": title }, html("h3", {}, title, adder), nodes.map((node, i) => {
      const up = this.button("↑", `Move ${what} ${i + 1} up`, () => [swap(parent, node, nodes[i - 1]), raised?.(i)]);
      up.disabled = !i;
      return html("div", { class: long ? "row long" : "row", "data-node": node.line }, row(node), up, this.button("✕", `Remove ${what} ${i + 1}`, () => [remove(parent, node), removed?.(i)]));
    }));
  }
}

/**
 * @param {string} text
 * @param {Child[]} controls
 */
export function labelled(text, ...controls) {
  return html("label", { class: "row" }, html("span", { class: "name", title: text }, text), controls);
}

/**
 * @param {string} id
 * @param {string[]} values that a field offers
 */
export function suggestions(id, values) {
  return html("datalist", { id }, [...new Set(values)].map((value) => html("option", { value })));
}
