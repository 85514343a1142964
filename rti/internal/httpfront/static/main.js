// Asks the daemon how things stand, and has the views of the chosen tab drawn.
import { byId, figure, html } from "/shared/dom.js";
import { get, post, Refusal, Silence, takeCost } from "./api.js";
import { hideControls, lastFailure, showHeader, timeOf } from "./controls.js";
import { flows } from "./flows.js";
import { interactions } from "./interactions.js";
import { lanes } from "./lanes.js";
import { logs } from "./logs.js";
import { model } from "./model.js";
import { objects } from "./objects.js";
import { count, isStuck, onChoice, patch, showTime, wake, withoutEscapes } from "./parts.js";
import { plan } from "./plan.js";
import { plots, plotsFor } from "./plots.js";
import { study } from "./study.js";

/** @typedef {import("./types.js").Federation} Federation */
/** @typedef {import("./types.js").View} View */
/** @typedef {{recording: string, classes: number, plan: boolean}} Lease */
/** @typedef {[tone: string, text: string]} Notice */

/** Milliseconds between refreshes. They grow so that the page takes one part in SHARE of the daemon's time. */
const USUAL = 500, ANIMATED = 250, LONGEST = 5000, SHARE = 50;
/** The most federations that are recorded for a page, and the milliseconds between renewals of their leases. */
const RECORDED = 8, RENEWAL = 3000;

const views = [lanes, plan, flows, objects, interactions, plots, model, logs, study];
const nothing = html("p", { class: "card faint", hidden: true });
byId("views").append(nothing, ...views.map((view) => view.element));

/** It outlasts a reload. */
const chosen = { federation: sessionStorage.getItem("federation") ?? "", tab: sessionStorage.getItem("tab") ?? "" };
/** The views of each tab that there is something for. @type {Record<string, View[] | false | undefined>} */
let tabs = {};
let access = { locked: true, operator: false, run: false };
/** The federations that are recorded for this page, the last that was shown first. @type {string[]} */
let recorded = [];
let nextRenewal = 0;
/** Those that another daemon has, and that are therefore not recorded here. @type {Set<string>} */
const elsewhere = new Set();
/** The federation that is shown, and the last that vanished while it was. */
let present = "", vanished = { name: "", until: 0 };
/** Until when a change of state is expected, and worth the usual rate. */
let eagerUntil = 0;
/** @type {{key: string, recording: string, model?: import("./types.js").Model}} */
let known = { key: "", recording: "" };
/** @type {Date | undefined} */
let lastAnswer;

/**
 * @param {keyof chosen} what
 * @param {string} name
 */
function pick(what, name) {
  sessionStorage.setItem(what, (chosen[what] = name));
  showTabs(); // at once, however long the daemon takes
  wake();
}
onChoice(byId("federations"), ({ name = "" }) => pick("federation", name));
onChoice(byId("tabs"), ({ tab = "" }) => pick("tab", tab));
addEventListener("tab", (event) => pick("tab", /** @type {CustomEvent} */ (event).detail));
addEventListener("order", () => (eagerUntil = performance.now() + LONGEST));

/** @param {Federation} federation */
function standing(federation) {
  const time = timeOf(federation);
  const shown = showTime(time);
  return html("small", { class: isStuck(federation) && "stuck" }, isStuck(federation) ? "stuck" : federation.state,
    time !== undefined && `, time ${shown.length > 8 && !Number.isInteger(Number(time)) ? figure(Number(time), 6) : shown}`);
}

/** @param {Federation[]} federations */
function choose(federations) {
  const federation = federations.find((f) => f.name === chosen.federation) ?? federations.at(0);
  const names = new Set(federations.map((f) => f.name));
  if (present && !names.has(present) && !access.run) vanished = { name: present, until: performance.now() + 10000 };
  if (names.has(vanished.name)) vanished.until = 0;
  present = federation?.name ?? "";
  if (present) plotsFor((chosen.federation = present));
  for (const name of elsewhere) if (!names.has(name)) elsewhere.delete(name);
  const before = recorded;
  recorded = access.locked ? [] : [...new Set([present, ...recorded, ...names])].filter((name) => names.has(name) && !elsewhere.has(name)).slice(0, RECORDED);
  if (recorded.some((name) => !before.includes(name))) nextRenewal = 0;
  byId("federations").hidden = federations.length < 2;
  patch(byId("federations"), federations.map((f) => html("button", { "data-name": f.name, "aria-pressed": f === federation, title: f.federates.slice(0, 20).map(({ name }) => name).join(", ") },
    html("b", {}, f.name), standing(f), html("small", {}, count(f.federates.length, "federate")))));
  return federation;
}

/** Shows the tabs, and returns the views of the chosen one. */
function showTabs() {
  const names = Object.keys(tabs).filter((name) => tabs[name]);
  const tab = names.includes(chosen.tab) ? chosen.tab : names[0];
  const shown = tabs[tab] || [];
  patch(byId("tabs"), names.map((name) => html("button", { role: "tab", "data-tab": name, "aria-selected": name === tab }, name)));
  for (const view of views) view.element.hidden = !shown.includes(view);
  nothing.hidden = shown.length > 0;
  patch(nothing, access.run && access.locked ? "This is a study, or a run that has ended. Either is shown only with the run's credentials."
    : "No federation is running. One appears here as soon as a federate creates it.");
  return shown;
}

/**
 * Renews the lease on a federation's data. It gives none if they cannot be had.
 * @param {string} federation
 * @param {Notice[]} notices
 */
async function renew(federation, notices) {
  try {
    /** @type {Lease} */
    const lease = await get("/api/watch/lease", { federation });
    const key = `${lease.recording} ${lease.classes}`;
    if (lease.recording !== known.recording) views.forEach((view) => view.forget?.());
    if (key !== known.key) known = { key, recording: lease.recording };
    return lease;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    notices.push(["", error.message]);
  }
}

/** @param {Notice[]} notices gets what the user must be told */
async function refresh(notices) {
  access = await get("/api/console");
  /** @type {{federations: Federation[], daemons?: {id: string, error?: string}[]}} */
  const report = await get("/api/federations");
  /** @type {import("./types.js").Run | undefined} */
  const run = access.run && !access.locked ? await get("/api/run").catch(unlessRefused) : undefined;
  if (run?.error || run?.summary) notices.push([run.error ? "bad" : "good", run.error ?? run.summary ?? ""]);
  for (const daemon of report.daemons ?? []) if (daemon.error) notices.push(["warn", `The federations of the daemon ${daemon.id} are missing: ${daemon.error}`]);

  const federation = choose(run?.last ? [{ ...run.last, state: "ended" }] : report.federations);
  const lease = federation && !access.locked ? await renew(federation.name, notices) : undefined;
  if (performance.now() < vanished.until) notices.push(["", `The federation ${vanished.name} has ended.`]);
  byId("unlock").hidden = !access.locked;
  showHeader(federation, run, access.operator);
  tabs = {
    "Time": federation && (lease?.plan ? [lanes, plan] : [lanes]), "Plan": lease?.plan && [plan],
    "Flows": lease && [flows], "Objects": lease && [objects], "Interactions": lease && [interactions], "Plots": lease && [plots], "Object model": lease && [model],
    "Logs": access.operator && run?.federates && [logs], "Study": run?.study && [study],
  };
  const shown = showTabs();
  /** @type {import("./types.js").Scene["watch"]} */
  const watch = (view, query) => get(`/api/watch/${view}`, { federation: present, ...query });
  // Only the study's view is shown without a federation, and it reads none.
  const scene = { federation: /** @type {Federation} */ (federation), run, watch, model: async () => (known.model ??= await watch("fom")) };
  for (const view of shown) await view.refresh(scene);
}

/** @param {unknown} error */
function unlessRefused(error) {
  if (!(error instanceof Refusal)) throw error;
}

async function refreshAndTell() {
  /** @type {Notice[]} */
  const notices = [];
  let gone = false;
  try {
    await refresh(notices);
    lastAnswer = new Date();
  } catch (error) {
    gone = error instanceof Silence;
    if (!gone && !(error instanceof Refusal)) reportError(error);
    notices.push(["bad", !gone ? /** @type {Error} */ (error).message
      : `The daemon is gone, or does not answer${lastAnswer ? `. This is how things stood at ${lastAnswer.toLocaleTimeString()}` : ""}. The console keeps trying.`]);
  }
  if (gone) hideControls();
  else if (lastFailure()) notices.push(["bad", lastFailure()]);
  document.body.classList.toggle("gone", gone);
  patch(byId("notices"), notices.map(([tone, text]) => {
    const [first, ...quoted] = withoutEscapes(text).split("\n"); // the rest is a federate's output
    return html("p", { class: `notice ${tone}` }, first, quoted.length > 0 && html("code", {}, quoted.join("\n")));
  }));
}

/** Says that the page is open: to a run, which then stays, and to the recordings, also from a hidden tab. */
function beat() {
  const ignore = () => {}; // the next refresh tells of it
  if (access.run && access.operator) post("/api/run/stay").catch(ignore);
  if (performance.now() < nextRenewal) return;
  nextRenewal = performance.now() + RENEWAL;
  if (!access.locked && !access.run) get("/api/watch/new").catch(ignore);
  for (const federation of recorded) get("/api/watch/lease", { federation }).catch((error) => error instanceof Refusal && elsewhere.add(federation));
}
addEventListener("pagehide", () => access.run && access.operator && post("/api/run/stay", { leaving: true }).catch(() => {}));
new Worker("/page/beat.js").onmessage = beat;

/** Ends the wait that follows the present refresh. */
let endWait = () => {};
for (const name of ["wake", "resize", "visibilitychange"]) addEventListener(name, () => endWait());

async function poll() {
  for (let first = true; ; first = false) {
    const woken = new Promise((resolve) => (endWait = () => resolve(null)));
    if (first || !document.hidden) await refreshAndTell();
    if (first) beat();
    const timer = setTimeout(endWait, Math.min(Math.max(plan.element.hidden ? USUAL : ANIMATED, SHARE * takeCost()), performance.now() < eagerUntil ? USUAL : LONGEST));
    await woken;
    clearTimeout(timer);
  }
}
poll();
