// The editor of an assembly.
import { html } from "/shared/dom.js";
import { freePlace, place, places } from "./canvas.js";
import { Fields, labelled, suggestions } from "./fields.js";
import { parameterNames, Parameters } from "./parameters.js";
import { children, freeName, get, remove, set } from "./tree.js";

/** @typedef {import("./tree.js").Item} Item */
/** @typedef {import("./drawing.js").Box} Box */

const watchers = new Map([
  ["simkit.stat.SimpleStatsTimeVarying", "Time average"], ["simkit.stat.SimpleStatsTally", "Tally"],
  ["simkit.stat.CollectionSizeTimeVaryingStats", "Size of a list"], ["simkit.util.SimplePropertyDumper", "Printer"],
]);

/** @type {Record<string, {style: "listen" | "adapt" | "watch", from: string, to: string, title: string}>} */
const connections = {
  SimEventListenerConnection: { style: "listen", from: "source", to: "listener", title: "Listener" },
  Adapter: { style: "adapt", from: "from", to: "to", title: "Adapter" },
  PropertyChangeListenerConnection: { style: "watch", from: "source", to: "listener", title: "Watch" },
};
const references = ["source", "listener", "from", "to", "entity"];

/** @param {string} type */
const simple = (type) => type.replace(/^.*\./, "");

/** @param {Item | undefined} watcher */
const isStatistic = (watcher) => !get(watcher, "type").endsWith("Dumper");

export class AssemblyView {
  /** @param {import("./model.js").Model} model */
  constructor(model) {
    this.model = model;
    this.fields = new Fields(model);
    this.home = "Settings";
    this.parameters = new Parameters(model);
    /** @type {import("./canvas.js").Tool[]} */
    this.tools = [
      { label: "Listener", key: "l", hint: "Choose the component whose events are heard.", connect: (from, to) => this.listen(from, to, false) },
      { label: "Adapter", key: "a", hint: "Choose the component whose event is renamed.", connect: (from, to) => this.listen(from, to, true) },
      { label: "Watch", key: "w", hint: "Choose a component, and then a statistic.", connect: (from, to) => this.watch(from, to) },
    ];
  }

  get members() { return children(this.model.root, "SimEntity", "PropertyChangeListener"); }

  /** @param {string} name */
  member(name) { return this.members.find((node) => get(node, "name") === name); }

  /** @param {Item | undefined} entity */
  component(entity) { return this.model.palette.components.find((c) => c.type === get(entity, "type") || simple(c.type) === get(entity, "type")); }

  /** @param {Item | undefined} entity */
  events(entity) { return this.component(entity)?.events.filter((name) => name !== "Run") ?? []; }

  /** @param {Item | undefined} watcher */
  property(watcher) { return get(children(watcher, "TerminalParameter")[0], "value"); }

  /**
   * A statistic takes the property that it is named for, so its connections must agree.
   * @param {Item} watcher
   * @param {string} property
   */
  setProperty(watcher, property) {
    const name = this.model.ensure(watcher, "TerminalParameter");
    set(name, "type", get(name, "type") || "java.lang.String");
    set(name, "value", property);
    for (const watch of this.watches(watcher).filter((watch) => get(watch, "property"))) set(watch, "property", property);
  }

  /** @param {Item} watcher */
  watches(watcher) { return children(this.model.root, "PropertyChangeListenerConnection").filter((c) => get(c, "listener") === get(watcher, "name")); }

  /** @returns {import("./drawing.js").Diagram} */
  diagram() {
    const at = places(this.members);
    /** @type {Box[]} */
    const boxes = this.members.map((node, i) => ({
      node, shape: node.name === "SimEntity" ? "entity" : "watcher", label: get(node, "name"), detail: watchers.get(get(node, "type")) ?? simple(get(node, "type")), ...at[i],
    }));
    const links = children(this.model.root, ...Object.keys(connections)).flatMap((node) => {
      const { style, title, ...ends } = connections[node.name ?? ""];
      const [from, to] = [ends.from, ends.to].map((end) => boxes.find((box) => box.label === get(node, end)));
      if (!from || !to) return [];
      const labels = { listen: ["listens"], adapt: [get(node, "eventHeard"), `as ${get(node, "eventSent")}`], watch: [get(node, "property") || this.property(to.node)] }[style];
      return [{ node, from, to, style, labels, title: `${title} from ${from.label} to ${to.label}` }];
    });
    return { boxes, links };
  }

  palette() {
    const { model } = this;
    const entry = (/** @type {string} */ kind, /** @type {string} */ type, /** @type {string} */ text, /** @type {string} */ title) => html("button", {
      title, onclick: () => model.edit(() => {
        const [isEntity, name] = [kind === "SimEntity", text.replace(/ (.)/g, (_, c) => c.toUpperCase()).replace(/^./, (c) => c.toLowerCase())];
        const at = freePlace(this.diagram().boxes, isEntity ? 0 : 1);
        const node = model.add(model.root, kind, { name: freeName(name, this.members), type, ...type.includes(".stat.") && { mode: "replicationStat" } });
        this.parameters.match(node, this.component(node)?.parameters ?? []);
        place(model, node, at);
        model.selected = node.line;
      }),
    }, html("span", { class: kind === "SimEntity" ? "glyph" : "glyph watcher" }), text);
    const components = (/** @type {boolean} */ own) => html("div", { class: "list", "aria-label": own ? "Your event graphs" : "Stock components" },
      model.palette.components.filter((c) => Boolean(c.file) === own).map((c) => entry("SimEntity", c.type, simple(c.type), `${c.type}\n${c.description ?? ""}`)));
    return [
      html("h3", {}, "Add an event graph"), model.palette.components.some((c) => c.file) ? components(true) : html("div", { class: "faint" }, "Save one that has no faults."),
      html("h3", {}, "Add a stock component"), components(false),
      html("h3", {}, "Add a statistic"), html("div", { class: "list" }, [...watchers].map(([type, text]) => entry("PropertyChangeListener", type, text, type))),
    ];
  }

  /**
   * @param {Box} from
   * @param {Box} to
   * @param {boolean} adapted
   */
  listen(from, to, adapted) {
    const { model } = this;
    if (from.shape !== "entity" || to.shape !== "entity") return "That connects two components. For a statistic, use Watch.";
    if (!adapted) return model.add(model.root, "SimEventListenerConnection", { source: from.label, listener: to.label });
    const likely = (/** @type {Box} */ box, /** @type {string} */ name) => this.events(box.node).find((event) => event === name) ?? this.events(box.node)[0] ?? name;
    return model.add(model.root, "Adapter", {
      name: freeName("adapter", children(model.root)), from: from.label, eventHeard: likely(from, "EndService"), to: to.label, eventSent: likely(to, "Arrival"),
    });
  }

  /**
   * @param {Box} a
   * @param {Box} b
   */
  watch(a, b) {
    if (a.shape === b.shape) return "That connects a component and a statistic.";
    const [source, watcher] = a.shape === "entity" ? [a, b] : [b, a];
    if (isStatistic(watcher.node) && !this.property(watcher.node)) this.setProperty(watcher.node, this.component(source.node)?.properties[0] ?? "");
    return this.model.add(this.model.root, "PropertyChangeListenerConnection", { source: source.label, listener: watcher.label });
  }

  /** @param {Item[]} path */
  remove([root, node]) {
    const refers = (/** @type {Item} */ other) => this.members.includes(node) && references.some((attribute) => get(other, attribute) && get(other, attribute) === get(node, "name"));
    children(root).filter((other) => other === node || refers(other)).forEach((other) => remove(root, other));
  }

  /** @param {Item[]} path */
  form(path) {
    const { fields, model } = this;
    const [root, node] = path;
    if (node && (this.members.includes(node) || connections[node.name ?? ""])) {
      const form = node.name === "SimEntity" ? this.entityForm(node) : node.name === "PropertyChangeListener" ? this.watcherForm(node) : this.connectionForm(node);
      return [...form, fields.description(node), fields.button("Delete", "Delete", () => this.remove(path), "remove")];
    }
    const schedule = children(root, "Schedule")[0];
    const setting = (/** @type {string} */ label, /** @type {string} */ attribute, /** @type {string} */ placeholder) => labelled(label,
      fields.input(schedule ?? root, attribute, label.toLowerCase(), { placeholder, change: (value) => set(model.ensure(root, "Schedule"), attribute, value || undefined) }));
    return [
      html("h2", {}, "Assembly"), labelled("Name", fields.input(root, "name", "name")), fields.description(root),
      setting("Stop time", "stopTime", "0"), setting("Replications", "numberReplications", "30"),
      html("p", { class: "faint" }, "Add components and statistics from the left. Connect them with the buttons above the drawing."),
    ];
  }

  /** @param {Item} entity */
  entityForm(entity) {
    const { fields, model } = this;
    const [wanted, given] = [this.component(entity)?.parameters, children(entity, ...parameterNames)];
    const fits = !wanted || wanted.length === given.length && !model.problems.some((p) => p.message.includes("by position") && model.locate(p).includes(entity));
    return [
      html("h2", {}, "Component"), labelled("Name", fields.name(entity, children(model.root), ...references)),
      fields.choice(entity, "type", "Type", model.palette.components.map((c) => c.type)),
      html("h3", {}, given.length ? "Parameters" : "It has no parameters"),
      ...given.map((node, i) => this.parameters.form(node, wanted?.[i]?.name ?? (get(node, "name") || `parameter ${i + 1}`), wanted?.[i]?.type ?? "")),
      ...fits ? [] : [html("p", {}, fields.button("Match the parameters of its type", "Match the parameters", () => this.parameters.match(entity, wanted), ""))],
      html("h3"),
    ];
  }

  /**
   * @param {Item} watcher
   * @param {Item[]} watches whose sources' properties are offered
   */
  propertyField(watcher, watches) {
    return html("div", {}, suggestions("properties", watches.flatMap((watch) => this.component(this.member(get(watch, "source")))?.properties ?? [])),
      labelled("Property", this.fields.input(watcher, "property", "property", { class: "code", list: "properties", value: this.property(watcher), change: (name) => this.setProperty(watcher, name) })));
  }

  /** @param {Item} watcher */
  watcherForm(watcher) {
    return [
      html("h2", {}, watchers.get(get(watcher, "type")) ?? get(watcher, "type")),
      labelled("Name", this.fields.name(watcher, children(this.model.root), "listener")),
      ...isStatistic(watcher) ? [this.propertyField(watcher, this.watches(watcher))] : [],
    ];
  }

  /** @param {Item} node */
  connectionForm(node) {
    const { fields } = this;
    const { style, title, from, to } = connections[node.name ?? ""];
    const names = (/** @type {string} */ kind) => children(this.model.root, kind).map((member) => get(member, "name"));
    const [source, target] = [this.member(get(node, from)), this.member(get(node, to))];
    const properties = this.component(source)?.properties ?? [];
    const form = [html("h2", {}, title), fields.choice(node, from, "From", names("SimEntity")), fields.choice(node, to, "To", names(style === "watch" ? "PropertyChangeListener" : "SimEntity"))];
    if (style === "adapt") return [...form, fields.choice(node, "eventHeard", "Event heard", this.events(source)), fields.choice(node, "eventSent", "Heard as", this.events(target))];
    if (style === "listen") return [...form, html("p", { class: "faint" }, "The listener hears each event that has the name and the arguments of one of its own.")];
    if (target && isStatistic(target)) return [...form, labelled("Property", fields.select(node, "property", this.property(target), properties, (name) => this.setProperty(target, name)))];
    return [...form, fields.choice(node, "property", "Property, or all", ["", ...properties])];
  }
}
