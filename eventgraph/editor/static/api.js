/** @typedef {{file: string, line: number, event?: string, entity?: string, expression?: string, message: string, warning: boolean}} Problem */
/** @typedef {{type: string, file?: string, description?: string, parameters: {name: string, type: string}[], events: string[], properties: string[]}} Component */
/** @typedef {{components: Component[], distributions: Record<string, string[][]>}} Palette */
/** @typedef {{path: string, kind?: string, version: string, error?: string}} Listed */

/** A route's refusal. Its status is 0 if there was no answer. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * @param {string} method
 * @param {string} route below /api/
 * @param {string} path of a model
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 */
export async function request(method, route, path, body, signal) {
  let response;
  try {
    response = await fetch(`/api/${route}?${new URLSearchParams({ path })}`, { method, body: body && JSON.stringify(body), signal });
  } catch {
    throw new Refusal("The workbench does not answer. Your changes are still here: start it again at this address, and save.", 0);
  }
  if (!response.ok) {
    const text = await response.text();
    throw new Refusal(text.startsWith("{") ? JSON.parse(text).error : text, response.status);
  }
  return response;
}

/**
 * @param {string} method
 * @param {string} route
 * @param {string} [path]
 * @param {object} [body]
 * @returns {Promise<any>}
 */
export async function call(method, route, path = "", body = undefined) {
  return (await request(method, route, path, body)).json();
}
