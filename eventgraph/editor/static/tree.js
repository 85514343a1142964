// A file's XML, as the routes give it. The editors change only what they must, so the rest is saved as it was.

/**
 * An element, some text, or markup such as a comment. Here `line` is a number that no other node has, so that it
 * is the node's identity, and a problem's line says which node the problem is in.
 * @typedef {{name?: string, attributes?: {name: string, value: string}[], children?: Item[], text?: string, markup?: string, line: number}} Item
 */

/** The lines that are left between nodes, for those of a code block. */
const span = 100000;
let last = 0;

/** The order of children that Viskit's schemas ask for. Names that share a place have a bar between them. */
const order = ["Comment", "Parameter", "StateVariable", "Event", "Argument", "LocalVariable", "StateTransition", "Schedule|Cancel",
  "TerminalParameter|MultiParameter|FactoryParameter|RandomVariate", "SimEntity", "PropertyChangeListener", "SimEventListenerConnection",
  "PropertyChangeListenerConnection", "Adapter", "Output", "Code|SourceCodeBlock", "Coordinate", "Experiment"];

/** @param {Item[]} nodes that have just been read */
export function identify(nodes) {
  for (const node of nodes) {
    node.line = ++last * span;
    identify(node.children ?? []);
  }
}

/**
 * @param {string} name
 * @param {Record<string, string>} [attributes]
 * @returns {Item}
 */
export function element(name, attributes = {}) {
  return { name, attributes: Object.entries(attributes).map(([name, value]) => ({ name, value })), line: ++last * span };
}

/**
 * @param {string} text
 * @returns {Item}
 */
export function textNode(text) {
  return { text, line: ++last * span };
}

/**
 * @param {Item | undefined} node
 * @param {string[]} names none for all
 */
export function children(node, ...names) {
  return (node?.children ?? []).filter((child) => child.name && (!names.length || names.includes(child.name)));
}

/**
 * @param {Item | undefined} node
 * @param {string} name
 */
export function get(node, name) {
  return node?.attributes?.find((a) => a.name === name)?.value ?? "";
}

/**
 * @param {Item} node
 * @param {string} name
 * @param {string | undefined} value undefined takes the attribute away
 */
export function set(node, name, value) {
  const attribute = node.attributes?.find((a) => a.name === name);
  if (value === undefined) node.attributes = node.attributes?.filter((a) => a !== attribute);
  else if (attribute) attribute.value = value;
  else node.attributes = [...node.attributes ?? [], { name, value }];
}

/** @param {Item | undefined} node */
export function content(node) {
  return (node?.children ?? []).map((child) => child.text ?? "").join("");
}

/**
 * @param {Item} node
 * @param {string} text
 */
export function setContent(node, text) {
  node.children = [...text ? [textNode(text)] : [], ...(node.children ?? []).filter((child) => child.text === undefined)];
}

/**
 * Returns the node that a line is in, after all that it is within, or nothing.
 * @param {Item} node
 * @param {number} line
 * @returns {Item[]}
 */
export function pathTo(node, line) {
  if (node.line === line - (line % span)) return [node];
  for (const child of node.children ?? []) {
    const path = pathTo(child, line);
    if (path.length) return [node, ...path];
  }
  return [];
}

/** @param {Item | undefined} node */
const isSpace = (node) => node?.text !== undefined && !node.text.trim();

/**
 * Puts an element in its place among the children, on a line of its own.
 * @param {Item} root
 * @param {Item} parent
 * @param {Item} node
 */
export function add(root, parent, node) {
  const rank = (/** @type {Item} */ n) => (parent.name === "SimkitAssembly" && n.name === "Schedule"
    ? order.indexOf("Output") : order.findIndex((names) => names.split("|").includes(n.name ?? "")));
  const step = root.children?.find(isSpace)?.text?.split("\n").pop() || "    ";
  const indent = `\n${step.repeat(Math.max(pathTo(root, parent.line).length - 1, 0))}`;
  const all = parent.children?.length ? parent.children : [textNode(indent)];
  let at = all.findIndex((child) => child.name && rank(node) >= 0 && rank(child) > rank(node));
  if (at < 0) at = all.length;
  parent.children = all.toSpliced(isSpace(all[at - 1]) ? at - 1 : at, 0, textNode(indent + step), node);
  return node;
}

/**
 * @param {Item} parent
 * @param {Item} node
 */
export function remove(parent, node) {
  const all = parent.children ?? [];
  parent.children = all.filter((child, i) => child !== node && !(all[i + 1] === node && isSpace(child)));
}

/**
 * @param {Item} parent
 * @param {Item} a
 * @param {Item} b takes the place of a, and a any that b had
 */
export function swap(parent, a, b) {
  parent.children = parent.children?.map((child) => (child === a ? b : child === b ? a : child));
}

/**
 * Returns a name that none of some nodes has.
 * @param {string} wanted
 * @param {Item[]} nodes
 */
export function freeName(wanted, nodes) {
  let name = wanted;
  for (let i = 2; nodes.some((node) => get(node, "name") === name); i++) name = wanted + i;
  return name;
}
