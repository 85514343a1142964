// The editor of an event graph.
import { html } from "/shared/dom.js";
import { place, places } from "./canvas.js";
import { Fields, labelled, suggestions } from "./fields.js";
import { children, content, freeName, get, remove, set, setContent, swap } from "./tree.js";

/** @typedef {import("./tree.js").Item} Item */
/** @typedef {import("./drawing.js").Box} Box */

const types = ["int", "double", "boolean", "String", "RandomVariate", "Entity", "LinkedList<Entity>", "LinkedList<Integer>", "int[]", "double[]", "RandomVariate[]"];
// An array that is state has its length in its type.
const stateTypes = types.filter((type) => !type.startsWith("RandomVariate")).map((type) => type.replace("[]", "[10]"));
const priorities = ["HIGHEST", "HIGHER", "HIGH", "DEFAULT", "LOW", "LOWER", "LOWEST"];

/** @param {Item} argument */
const firstValue = (argument) => ({ int: "0", Integer: "0", long: "0L", double: "0.0", Double: "0.0", boolean: "false", String: '""' })[get(argument, "type").replace("java.lang.", "")] ?? "";

/** @param {Item} edge */
function labels(edge) {
  const [condition, delay] = [get(edge, "condition").trim(), get(edge, "delay").trim()];
  const values = children(edge, "EdgeParameter").map((p) => get(p, "value")).join(", ");
  return [Number(delay) !== 0 && delay.replace(/\.generate\(\)$/, ""), condition && condition !== "true" && `if ${condition}`, values && `[${values}]`]
    .filter((text) => typeof text === "string").filter(Boolean);
}

export class GraphView {
  /** @param {import("./model.js").Model} model */
  constructor(model) {
    this.model = model;
    this.fields = new Fields(model);
    this.home = "Variables";
    /** @type {import("./canvas.js").Tool[]} */
    this.tools = [
      { label: "+ Event", key: "e", add: (at) => this.addEvent(at) },
      { label: "Scheduling edge", key: "s", hint: "Choose the event that schedules.", connect: (from, to) => this.addEdge("Schedule", from, to) },
      { label: "Cancelling edge", key: "c", hint: "Choose the event that cancels.", connect: (from, to) => this.addEdge("Cancel", from, to) },
    ];
  }

  get events() { return children(this.model.root, "Event"); }

  get edges() { return this.events.flatMap((event) => children(event, "Schedule", "Cancel")); }

  /** @param {Item} edge */
  target(edge) { return this.events.find((event) => get(event, "name") === get(edge, "event")); }

  /** @param {Item} event */
  edgesTo(event) { return this.edges.filter((edge) => this.target(edge) === event); }

  palette() { return []; }

  /** @returns {import("./drawing.js").Diagram} */
  diagram() {
    const at = places(this.events);
    /** @type {Box[]} */
    const boxes = this.events.map((node, i) => {
      const names = children(node, "Argument").map((a) => get(a, "name")).join(", ");
      return { node, shape: "event", label: get(node, "name"), detail: names && `(${names})`, ...at[i] };
    });
    const links = boxes.flatMap((from) => children(from.node, "Schedule", "Cancel").flatMap((node) => {
      const to = boxes.find((box) => box.label === get(node, "event"));
      const style = node.name === "Cancel" ? /** @type {const} */ ("cancel") : /** @type {const} */ ("schedule");
      return to ? [{ node, from, to, style, labels: labels(node), title: `${from.label} ${style}s ${to.label}` }] : [];
    }));
    return { boxes, links };
  }

  /** @param {import("./drawing.js").Point} at */
  addEvent(at) {
    this.model.edit(() => {
      const event = this.model.add(this.model.root, "Event", { name: freeName("Event", this.events) });
      place(this.model, event, at);
      this.model.selected = event.line;
    });
  }

  /**
   * @param {string} kind
   * @param {Box} from
   * @param {Box} to
   */
  addEdge(kind, from, to) {
    const edge = this.model.add(from.node, kind, { event: to.label, ...kind === "Schedule" && { delay: "0.0", priority: "DEFAULT" } });
    this.followSignature(edge);
    return edge;
  }

  /** @param {Item} edge that is to have a value for each argument of its target, and no more */
  followSignature(edge) {
    const [wanted, given] = [children(this.target(edge), "Argument"), children(edge, "EdgeParameter")];
    given.slice(wanted.length).forEach((extra) => remove(edge, extra));
    wanted.slice(given.length).forEach((argument) => this.model.add(edge, "EdgeParameter", { value: firstValue(argument) }));
  }

  /** @param {Item[]} path */
  remove([root, event, edge]) {
    if (edge) return remove(event, edge);
    const incoming = this.edgesTo(event);
    for (const other of this.events) incoming.forEach((each) => remove(other, each));
    remove(root, event);
  }

  /** @param {Item[]} path */
  form(path) {
    const [root, event, edge] = path;
    if (!event) return this.graphForm(root);
    return [...edge ? this.edgeForm(event, edge) : this.eventForm(event), this.fields.button(`Delete this ${edge ? "edge" : "event"}`, "Delete", () => this.remove(path), "remove")];
  }

  /**
   * @param {string} title
   * @param {Item} parent
   * @param {string} kind of element
   * @param {{what: string, added?: () => void, removed?: (i: number) => void, raised?: (i: number) => void}} actions
   */
  variables(title, parent, kind, actions) {
    const { fields, model } = this;
    const transitions = kind === "StateVariable" ? this.events.flatMap((event) => children(event, "StateTransition")) : [];
    const name = () => freeName(actions.what.split(" ")[0], [...children(parent), ...children(model.root)]);
    return fields.list(title, parent, children(parent, kind), (node) => [
      fields.name(node, transitions, "state"), fields.input(node, "type", "type", { list: kind === "StateVariable" ? "state-types" : "types", class: "code" }),
      kind === "LocalVariable" && fields.input(node, "value", "value", { class: "code wide" }),
    ], { ...actions, add: () => [model.add(parent, kind, { name: name(), type: "int", ...kind === "LocalVariable" && { value: "0" } }), actions.added?.()] });
  }

  /** @param {Item} root */
  graphForm(root) {
    const { fields } = this;
    return [
      html("h2", {}, "Event graph"), suggestions("types", types), suggestions("state-types", stateTypes),
      labelled("Name", fields.input(root, "name", "name")), labelled("Package", fields.input(root, "package", "package", { optional: true, placeholder: "examples" })),
      fields.description(root),
      this.variables("Parameters", root, "Parameter", { what: "parameter" }),
      this.variables("State variables", root, "StateVariable", { what: "state variable" }),
      html("p", { class: "faint" }, "Choose an event or an edge to edit it. Run starts each replication, so give the state its first values there."),
    ];
  }

  /** @param {Item} event */
  eventForm(event) {
    const { fields, model } = this;
    const [incoming, states, code] = [this.edgesTo(event), children(model.root, "StateVariable"), children(event, "SourceCodeBlock", "Code")[0]];
    const edges = children(event, "Schedule", "Cancel");
    const values = (/** @type {Item} */ edge) => children(edge, "EdgeParameter");
    const addTransition = () => model.add(model.add(event, "StateTransition", { state: get(states[0], "name") }), "Assignment", { value: "" });
    return [
      html("h2", {}, "Event"), suggestions("types", types),
      labelled("Name", fields.name(event, incoming, "event")), fields.description(event),
      this.variables("Arguments", event, "Argument", {
        what: "argument", added: () => incoming.forEach((edge) => this.followSignature(edge)),
        removed: (i) => incoming.forEach((edge) => remove(edge, values(edge)[i])),
        raised: (i) => incoming.filter((edge) => values(edge)[i]).forEach((edge) => swap(edge, values(edge)[i], values(edge)[i - 1])),
      }),
      this.variables("Local variables", event, "LocalVariable", { what: "local variable" }),
      html("h3", {}, "Code, which runs before the transitions"),
      html("textarea", {
        class: "code", rows: Math.min(10, content(code).split("\n").length + 1), "aria-label": "code", spellcheck: "false", "data-key": "code", "data-node": code?.line,
        oninput: (/** @type {{target: HTMLTextAreaElement}} */ { target }) => model.edit(() => {
          const block = model.ensure(event, "SourceCodeBlock", "Code");
          setContent(block, target.value);
          target.dataset.node = String(block.line);
        }, `${event.line} code`),
      }, content(code)),
      fields.list("Transitions", event, children(event, "StateTransition"), (node) => this.transition(node, states), {
        what: "transition", add: states.length ? addTransition : undefined, long: states.some((s) => get(s, "name").length > 7 || get(s, "type").includes("[")),
      }),
      ...states.length ? [] : [html("p", { class: "faint" }, "A transition needs a state variable. Add one under Variables.")],
      fields.list(edges.length ? "Edges, in the order that they are followed" : "It has no edges", event, edges, (edge) => [
        html("button", { class: "link", onclick: () => model.select(edge) }, `${edge.name} ${get(edge, "event")} `, html("span", { class: "faint code" }, labels(edge).join("  "))),
      ], { what: "edge" }),
    ];
  }

  /**
   * @param {Item} node
   * @param {Item[]} states the only variables that it can change
   */
  transition(node, states) {
    const { fields } = this;
    const how = children(node, "Assignment", "Operation")[0];
    const [calls, isArray] = [how?.name === "Operation", get(states.find((s) => get(s, "name") === get(node, "state")), "type").includes("[")];
    const attribute = (/** @type {boolean} */ call) => (call ? "method" : "value");
    const sign = fields.select(how ?? node, "assign or call", calls ? "." : how ? "=" : "", ["=", "."], (chosen) => {
      const changed = how ?? this.model.add(node, "Assignment");
      const text = get(changed, attribute(calls));
      set(changed, attribute(calls), undefined);
      set(changed, attribute(chosen === "."), text);
      changed.name = chosen === "." ? "Operation" : "Assignment";
    }, "narrow code");
    sign.title = "= assigns a value, and . calls a method";
    return [
      fields.select(node, "state variable", get(node, "state"), states.map((s) => get(s, "name")), (name) => set(node, "state", name)),
      (isArray || Boolean(get(node, "index"))) && fields.input(node, "index", "index", { class: "code narrow", optional: true, placeholder: "[i]" }),
      sign, how && fields.input(how, attribute(calls), attribute(calls), { class: "code wide", placeholder: calls ? "add(x)" : "value" }),
    ];
  }

  /**
   * @param {Item} event
   * @param {Item} edge
   */
  edgeForm(event, edge) {
    const { fields } = this;
    const [wanted, given, schedules] = [children(this.target(edge), "Argument"), children(edge, "EdgeParameter"), edge.name === "Schedule"];
    const expression = (/** @type {string} */ label, /** @type {string} */ placeholder, list = "") => (
      labelled(label, fields.input(edge, label.toLowerCase(), label.toLowerCase(), { class: "code", optional: true, placeholder, list })));
    return [
      html("h2", {}, `${schedules ? "Scheduling" : "Cancelling"} edge from ${get(event, "name")}`), suggestions("priorities", priorities),
      labelled("To", fields.select(edge, "target", get(edge, "event"), this.events.map((e) => get(e, "name")), (name) => [set(edge, "event", name), this.followSignature(edge)])),
      expression("Condition", "true"), ...schedules ? [expression("Delay", "0"), expression("Priority", "DEFAULT", "priorities")] : [],
      fields.description(edge),
      html("h3", {}, wanted.length || given.length ? "Arguments" : "It has no arguments"),
      ...given.map((node, i) => labelled(wanted[i] ? `${get(wanted[i], "type").replace(/^[\w.]*\./, "")} ${get(wanted[i], "name")}` : "one too many",
        fields.input(node, "value", `argument ${i + 1}`, { class: "code" }))),
      ...wanted.length === given.length ? [] : [fields.button(`Match the arguments of ${get(edge, "event")}`, "Match the arguments", () => this.followSignature(edge), "")],
    ];
  }
}
