// Shows what the checker has found: in a list, and at the fields.
import { byId, fill, html } from "/shared/dom.js";
import { get } from "./tree.js";

/** @typedef {import("./model.js").Model} Model */
/** @typedef {import("./api.js").Problem} Problem */

/** @param {Problem} problem */
const looks = (problem) => `message ${problem.warning ? "warn" : "bad"}`;

/**
 * Returns what is to be selected for a problem to be seen.
 * @param {Model} model
 * @param {Problem} problem
 */
function owner(model, problem) {
  const [root, member, part] = model.locate(problem);
  if (model.isGraph) return member?.name !== "Event" ? root : part?.name === "Schedule" || part?.name === "Cancel" ? part : member;
  return member && member.name !== "Schedule" ? member : root;
}

/**
 * @param {Model} model
 * @param {(path: string) => void} open shows another file
 */
export function listProblems(model, open) {
  fill(byId("problems-panel"), model.problems.length ? model.problems.map((problem) => {
    const here = problem.file === model.path;
    const where = here ? problem.event ?? problem.entity ?? get(model.locate(problem)[1], "name") : `${problem.file}:${problem.line}`;
    return html("button", { class: looks(problem), onclick: () => (here ? model.select(owner(model, problem)) : open(problem.file)) },
      where && html("strong", {}, `${where}: `), problem.expression && html("code", {}, `${problem.expression} — `), problem.message);
  }) : html("div", { class: "faint" }, "The checker has found nothing wrong."));
}

/**
 * Marks the form's fields without building it anew, since the user may be typing in one.
 * @param {Model} model
 */
export function markFields(model) {
  const form = byId("form");
  for (const old of form.querySelectorAll(".message")) old.remove();
  for (const old of form.querySelectorAll("[aria-invalid]")) old.removeAttribute("aria-invalid");
  for (const problem of model.problems) {
    const path = model.locate(problem);
    const selector = path.length ? `[data-node="${path.at(-1)?.line}"]` : ":not(*)";
    const fields = [...form.querySelectorAll(selector)].filter((each) => each instanceof HTMLInputElement || each instanceof HTMLTextAreaElement);
    const field = fields.find((each) => (problem.expression ? each.value.replace(/\s+/g, " ").trim() === problem.expression : !each.value && fields.length === 1))
      ?? fields.find((each) => problem.expression && each.value.replace(/\s+/g, " ").includes(problem.expression.replace(/\.\.\.$/, "")));
    const near = field ?? path.slice(2).map((node) => form.querySelector(`div[data-node="${node.line}"]`)).findLast(Boolean);
    if (!problem.warning) field?.setAttribute("aria-invalid", "true");
    const message = html("p", { class: looks(problem), role: "status" }, problem.message);
    if (near) (near.closest(".row") ?? near).after(message);
    else if (path.length && owner(model, problem) === model.selection.at(-1)) form.querySelector("h2")?.after(message);
  }
}
