// The daemon's routes, which docs/console.md describes.

/** @typedef {number | bigint} Time an integer that a number would round is a bigint */
/** @typedef {Record<string, string | number | boolean>} Query */

const PATIENCE = 8000;
const BIG = "\u0000";

/** The daemon has answered with an error. */
export class Refusal extends Error {}

/** The daemon has not answered. */
export class Silence extends Error {}

/** @param {string} secret of the run's operator, which lasts as long as the tab */
export function unlock(secret) {
  sessionStorage.setItem("authorization", `Basic ${btoa(`operator:${encodeURIComponent(secret)}`)}`);
}

function takeSecret() {
  const secret = new URLSearchParams(location.hash.slice(1)).get("secret");
  if (secret) {
    unlock(secret);
    history.replaceState(null, "", location.pathname);
  }
}
takeSecret();
addEventListener("hashchange", takeSecret);

/**
 * Parses JSON, and rounds no integer.
 * @param {string} text
 */
function parse(text) {
  if (!/(?<![.\d])\d{16}/.test(text)) return JSON.parse(text);
  const marked = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g,
    (token) => (/^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? JSON.stringify({ [BIG]: token }) : token));
  return JSON.parse(marked, (_, value) => (typeof value?.[BIG] === "string" ? BigInt(value[BIG]) : value));
}

let cost = 0;

/** Returns the milliseconds that the daemon has spent on this page since the last call. */
export function takeCost() {
  const taken = cost;
  cost = 0;
  return taken;
}

/**
 * @param {string} method
 * @param {string} path
 * @param {Query} query
 * @returns {Promise<any>}
 */
async function ask(method, path, query) {
  const authorization = sessionStorage.getItem("authorization");
  const search = new URLSearchParams(Object.entries(query).map(([key, value]) => [key, String(value)]));
  let response, text;
  try {
    // From the origin, since fetch refuses an address that has a user's name in it.
    response = await fetch(`${location.origin}${path}?${search}`, {
      method, keepalive: method === "POST", cache: "no-store", signal: AbortSignal.timeout(PATIENCE),
      ...(authorization ? { headers: { authorization }, credentials: "omit" } : {}),
    });
    text = await response.text();
  } catch {
    throw new Silence("The daemon did not answer.");
  }
  cost += Number(response.headers.get("Server-Timing")?.split("dur=")[1] ?? 0);
  const answer = response.headers.get("Content-Type") === "application/json" ? parse(text) : undefined;
  if (!response.ok || answer === undefined) throw new Refusal(answer?.error ?? `${response.status}: ${text.slice(0, 200)}`);
  return answer;
}

export const get = (/** @type {string} */ path, /** @type {Query} */ query = {}) => ask("GET", path, query);
export const post = (/** @type {string} */ path, /** @type {Query} */ query = {}) => ask("POST", path, query);
