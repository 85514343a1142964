// What each federate of a run has printed.
import { html } from "/shared/dom.js";
import { get } from "./api.js";
import { patch, row, section, wake, whole, withoutEscapes } from "./parts.js";

const federate = html("select", { "aria-label": "Federate", onchange: wake });
const note = html("span", { class: "faint" });
const log = html("pre", { class: "scroll", tabindex: 0 });

/** @type {import("./types.js").View} */
export const logs = {
  element: section("logs", row(html("h2", {}, "Log of"), federate, html("span", { class: "grow" }), note), log),

  async refresh({ run }) {
    patch(federate, (run?.federates ?? []).map((name) => html("option", { value: name }, name)));
    const { text, dropped_bytes: dropped } = await get("/api/run/log", { federate: federate.value });
    const following = log.scrollTop + log.clientHeight >= log.scrollHeight - 4;
    patch(note, dropped ? `The first ${whole(dropped)} bytes are left out; --logs keeps all` : "Standard output and standard error");
    patch(log, withoutEscapes(text) || html("span", { class: "faint" }, "It has printed nothing yet."));
    if (following) log.scrollTop = log.scrollHeight;
  },
};
