// The header: how a federation stands, and run control.
import { byId, html } from "/shared/dom.js";
import { post, unlock } from "./api.js";
import { count, earliest, isStuck, patch, showTime, wake } from "./parts.js";

/** @typedef {import("./types.js").Federation} Federation */
/** @typedef {import("./types.js").Run} Run */

const input = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));
const dialog = /** @type {HTMLDialogElement} */ (byId("confirm"));

/** Where the buttons post to, and where the question that is open would. */
let target = { name: "", path: "" }, toStop = "";
/** The last order that failed, while it is news. */
let failure = { text: "", until: 0 };
let seededRun = 0;

export const lastFailure = () => (performance.now() < failure.until ? failure.text : "");

/** @param {Promise<unknown>} order */
async function carryOut(order) {
  try {
    await order;
    failure.until = 0;
  } catch (error) {
    failure = { text: /** @type {Error} */ (error).message, until: performance.now() + 8000 };
  }
  dispatchEvent(new Event("order"));
  wake();
}

for (const control of ["pause", "step", "resume"]) byId(control).onclick = () => carryOut(post(`${target.path}/${control}`));
byId("stop").onclick = () => {
  [toStop, dialog.returnValue] = [target.path, ""];
  patch(byId("question"), `Stop ${target.name}?`);
  dialog.showModal();
};
dialog.onclose = () => dialog.returnValue && carryOut(post(`${toStop}/stop`));
byId("again").onsubmit = (event) => {
  event.preventDefault();
  carryOut(post("/api/run/again", { seed: input("seed").value.trim(), paused: input("paused").checked }));
};
input("credentials").onchange = () => carryOut((async () => {
  const secret = /"secret":\s*"(\w+)"/.exec((await input("credentials").files?.[0]?.slice(0, 1 << 16).text()) ?? "")?.[1];
  if (!secret) throw new Error("That file has no secret. The run's log gives the path of its credentials.");
  unlock(secret);
  await post("/api/run/stay");
})());

/**
 * A federation is as far as the slowest of those that keep time.
 * @param {Federation} federation
 */
export function timeOf(federation) {
  const timed = (federation.federates.length ? federation.federates : federation.departed ?? []).filter((f) => f.regulating || f.constrained);
  return federation.paused_at ?? (timed.length ? earliest(timed.map((f) => f.time)) : undefined);
}

/**
 * @param {Federation | undefined} federation
 * @param {Run | undefined} run
 * @param {boolean} operator
 */
export function showHeader(federation, run, operator) {
  const name = federation?.name ?? run?.name ?? "";
  const state = run?.ended ? (run.error ? "failed" : "ended") : federation?.state ?? (run?.study ? "running" : "");
  const time = federation && timeOf(federation);
  const tone = { running: "good", pausing: "warn", paused: "warn", failed: "bad" }[state] ?? "";
  document.title = name ? `${name} – Tactus console` : "Tactus console";
  patch(byId("heading"), html("strong", {}, name), state && html("span", { id: "state", class: `badge ${tone}` }, state),
    federation && isStuck(federation) && html("span", { class: "badge warn" }, "stuck"),
    time !== undefined && html("span", { id: "time" }, `time ${showTime(time)}`, !run?.ended && federation?.until !== undefined && ` of ${federation.until}`),
    federation && !run?.ended && html("span", { class: "faint" }, [
      count(federation.federates.length, "federate"), count(federation.objects, "object"), count(federation.messages, "message"),
      federation.pace !== undefined && `pace ${federation.pace}`, federation.turns && "takes turns",
    ].filter(Boolean).join(" · ")));

  target = { name, path: federation ? `/api/federations/${encodeURIComponent(name)}` : "/api/run" };
  const [paused, running] = [state === "paused", state === "running"];
  const allowed = { pause: running, step: paused, resume: paused || state === "pausing", stop: running || paused || state === "pausing" };
  for (const [id, enabled] of Object.entries(allowed)) {
    input(id).disabled = !enabled || !operator;
    byId(id).hidden = !federation && id !== "stop";
    byId(id).title = operator ? "" : "This needs an operator's credentials";
  }
  byId("resume").classList.toggle("primary", paused);
  byId("controls").hidden = !state || Boolean(run?.ended);
  byId("again").hidden = !(run?.ended && run.repeatable && operator);
  if (run && run.number !== seededRun) [seededRun, input("seed").value] = [run.number, String(run.seed ?? "")];
}

/** Nothing can be ordered of a daemon that does not answer. */
export function hideControls() {
  byId("controls").hidden = byId("again").hidden = true;
}
