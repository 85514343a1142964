import { byId, fill, html } from "/shared/dom.js";

/**
 * Asks, and resolves to the answer that was chosen, or to "" if none was.
 * @param {string} title
 * @param {Node[]} content
 * @param {string[]} answers of which the first is the usual one
 * @returns {Promise<string>}
 */
export function ask(title, content, answers) {
  const dialog = /** @type {HTMLDialogElement} */ (byId("dialog"));
  fill(dialog, html("form", { method: "dialog" }, html("h2", {}, title), content, html("div", { class: "row" },
    answers.map((answer, i) => html("button", { value: answer, class: !i && "primary" }, answer)), html("button", { value: "", formnovalidate: true }, "Cancel"))));
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => { dialog.onclose = () => resolve(dialog.returnValue); });
}
