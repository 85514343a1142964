// The fields for the parameters of an assembly's entity, in any of the forms that files have them in.
import { html } from "/shared/dom.js";
import { Fields, labelled } from "./fields.js";
import { children, content, get, remove, set, setContent, swap } from "./tree.js";

/** @typedef {import("./tree.js").Item} Item */

export const parameterNames = ["TerminalParameter", "MultiParameter", "FactoryParameter", "RandomVariate"];
const streamPattern = /^\s*(?:simkit\.random\.)?CongruentialSeeds\.SEED\[(.*)\]\s*$/;

/** @param {Item} node */
const parts = (node) => children(node, ...parameterNames);

/**
 * Returns the values in a variate's parameter, out of any boxes.
 * @param {Item} node
 * @returns {Item[]}
 */
const leaves = (node) => (node.name === "MultiParameter" && !/(int|double)\[\]/.test(get(node, "type")) ? parts(node).flatMap(leaves) : [node]);

export class Parameters {
  /** @param {import("./model.js").Model} model */
  constructor(model) {
    this.model = model;
    this.fields = new Fields(model);
  }

  /**
   * Adds a first value.
   * @param {Item} parent
   * @param {string} name
   * @param {string} type
   */
  add(parent, name, type) {
    const { model } = this;
    if (type.endsWith("[]")) {
      const array = model.add(parent, "MultiParameter", { name, type });
      this.add(array, "", type.slice(0, -2));
      return array;
    }
    if (type.endsWith("RandomVariate")) {
      const variate = model.add(parent, "FactoryParameter", { name, factory: "simkit.random.RandomVariateFactory", type: `simkit.random.${type}` });
      this.choose(variate, type === "RandomVariate" ? "Exponential" : "Poisson", ["mean"]);
      return variate;
    }
    return model.add(parent, "TerminalParameter", { name, type, value: { String: "", boolean: "false", Boolean: "false", double: "1.0" }[type] ?? "1" });
  }

  /**
   * Gives an entity just its component's parameters. It keeps each value that has the name, or else the place, and is of the right kind.
   * @param {Item} entity
   * @param {{name: string, type: string}[]} wanted
   */
  match(entity, wanted) {
    const given = parts(entity);
    const isVariate = (/** @type {Item} */ node) => node.name === "FactoryParameter" || node.name === "RandomVariate";
    const unnamed = (/** @type {Item | undefined} */ node) => (node && !wanted.some((p) => p.name === get(node, "name")) ? node : undefined);
    given.forEach((node) => remove(entity, node));
    wanted.forEach(({ name, type }, i) => {
      const [fresh, kept] = [this.add(entity, name, type), given.find((node) => get(node, "name") === name) ?? unnamed(given[i])];
      if (kept && isVariate(kept) === isVariate(fresh)) swap(entity, fresh, kept);
    });
  }

  /**
   * Gives a variate another distribution. It keeps its stream.
   * @param {Item} variate
   * @param {string} name
   * @param {string[]} form
   */
  choose(variate, name, form) {
    const stream = this.stream(variate);
    parts(variate).forEach((part) => remove(variate, part));
    this.model.add(variate, "TerminalParameter", { type: "java.lang.String", value: name });
    for (const parameter of form) {
      const value = parameter.endsWith("[]") ? "{1, 2}" : { low: "0.0", mode: "0.5", p: "0.5", after: "0.0" }[parameter] ?? "1.0";
      this.model.add(variate, "TerminalParameter", { name: parameter.replace("[]", ""), type: parameter.endsWith("[]") ? "double[]" : "double", value });
    }
    if (stream) swap(variate, this.model.add(variate, "TerminalParameter"), stream);
  }

  /** @param {Item} variate */
  stream(variate) { return parts(variate).find((part) => streamPattern.test(get(part, "value"))); }

  /** @param {Item} node that may take its value from one of the assembly's own */
  source(node) {
    const link = get(node, "linkRef") || get(node, "nameRef");
    return children(this.model.root, "TerminalParameter").find((top) => link && (get(top, "link") || get(top, "name")) === link) ?? node;
  }

  /**
   * @param {Item} node
   * @param {string} label
   * @param {string} type
   * @returns {Node}
   */
  form(node, label, type) {
    const { fields } = this;
    if (node.name === "TerminalParameter") return labelled(label, fields.input(this.source(node), "value", label, { class: "code", placeholder: type }));
    if (node.name === "FactoryParameter") return this.variate(node, label);
    if (node.name === "RandomVariate") {
      const text = (/** @type {Item} */ part, /** @type {string} */ name) => labelled(name, fields.input(part, "value", name, get(part, "value") ? {} : { value: content(part).trim(), change: (value) => setContent(part, value) }));
      return html("div", { "data-node": node.line }, children(node, "class").map((part) => text(part, label)),
        html("div", { class: "inner" }, children(node, "parameter", "seed").map((part) => text(part, get(part, "name") || part.name || ""))));
    }
    if (!get(node, "type").endsWith("]")) return html("div", {}, parts(node).map((part) => this.form(part, label, type)));
    const element = (type.endsWith("[]") ? type : get(node, "type")).slice(0, -2);
    const last = parts(node).at(-1);
    return html("div", { "data-node": node.line },
      html("div", { class: "row" }, html("span", { class: "name" }, label), fields.button("+ Add", `Add to ${label}`, () => this.add(node, "", element)),
        last && fields.button("Remove the last", `Remove the last of ${label}`, () => remove(node, last))),
      html("div", { class: "inner" }, parts(node).map((part, i) => this.form(part, `${label}[${i}]`, element))));
  }

  /**
   * @param {Item} node
   * @param {string} label
   */
  variate(node, label) {
    const { fields, model } = this;
    const [first, ...rest] = parts(node).filter((part) => part !== this.stream(node));
    const [name, values] = [get(first && this.source(first), "value").replace(/^simkit\.random\.|Variate$/g, ""), rest.flatMap(leaves)];
    const choices = Object.entries(model.palette.distributions).flatMap(([each, forms]) => forms.map((form, i) => ({ name: each, form, text: i ? `${each} (${form.join(", ")})` : each })));
    const chosen = choices.find((c) => c.name === name && c.form.length === values.length) ?? choices.find((c) => c.name === name);
    const nameOf = (/** @type {Item} */ value, /** @type {number} */ i) => (get(value, "type").endsWith("...") ? chosen?.form.join(", ") : chosen?.form[i]) ?? "seed";
    return html("div", { "data-node": node.line, role: "group", "aria-label": label },
      labelled(label, fields.select(node, `distribution of ${label}`, chosen?.text ?? name, choices.map((c) => c.text), (text) => {
        const choice = choices.find((c) => c.text === text);
        if (choice) this.choose(node, choice.name, choice.form);
      })),
      html("div", { class: "inner" }, values.map((value, i) => this.form(value, nameOf(value, i), "")),
        labelled("stream", fields.input(node, "stream", "stream", {
          class: "code", placeholder: "shared, or a number", value: get(this.stream(node), "value").match(streamPattern)?.[1] ?? "",
          change: (number) => {
            const stream = this.stream(node) ?? model.add(node, "TerminalParameter", { type: "long" });
            if (number.trim()) set(stream, "value", `simkit.random.CongruentialSeeds.SEED[${number}]`);
            else remove(node, stream);
          },
        }))));
  }
}
