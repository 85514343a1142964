// The shapes of the daemon's answers, and of the page's views.

/** @typedef {import("./api.js").Time} Time */

/**
 * @typedef {object} Federate
 * @property {string} name
 * @property {string} state
 * @property {Time} time
 * @property {Time} [lookahead]
 * @property {boolean} regulating
 * @property {boolean} constrained
 * @property {string} [request]
 * @property {Time} [requested_time]
 * @property {string[]} waiting_for
 * @property {number} [blocked_share]
 * @property {boolean} [silent]
 * @property {boolean} [disconnected]
 * @property {string} [reason]
 */

/**
 * @typedef {object} Federation
 * @property {string} name
 * @property {string} state which the page makes "ended" for the last of a run
 * @property {Federate[]} federates
 * @property {Federate[]} [departed]
 * @property {string[]} [missing]
 * @property {Time} [paused_at]
 * @property {Time} [until]
 * @property {number} [pace]
 * @property {number} [behind_seconds]
 * @property {boolean} [turns]
 * @property {number} objects
 * @property {number} messages
 * @property {string} [explanation]
 * @property {string} [holder]
 * @property {number} [stuck_seconds]
 */

/** @typedef {{measure: string, point: string, n: number} & Record<"mean" | "half_width" | "low" | "high", number | null>} StudyRow */

/**
 * @typedef {object} Run
 * @property {string} name
 * @property {number} number
 * @property {boolean} ended
 * @property {boolean} repeatable
 * @property {string} [summary]
 * @property {string} [error]
 * @property {Time} [seed]
 * @property {string[]} [federates]
 * @property {Federation} [last]
 * @property {{planned: number, finished: number, failed: number, progress: string, rows: StudyRow[], rows_left_out?: number}} [study]
 */

/** @typedef {{name: string, datatype?: string, order?: string, enumerators?: string}} Member */
/** @typedef {{name: string, parent?: string, order?: string, attributes?: Member[], parameters?: Member[]}} Class */
/**
 * @typedef {object} Datatype
 * @property {string} name
 * @property {string} kind
 * @property {string} [base]
 * @property {string} [units]
 * @property {string} [cardinality]
 * @property {string} [discriminant]
 * @property {Member[]} [fields]
 * @property {{name: string, value: Time}[]} [enumerators]
 */
/** @typedef {{object_classes: Class[], interaction_classes: Class[], datatypes: Datatype[]}} Model */

/**
 * What a view draws from.
 * @typedef {object} Scene
 * @property {Federation} federation
 * @property {Run | undefined} run
 * @property {(view: string, query?: import("./api.js").Query) => Promise<any>} watch asks a route below /api/watch
 * @property {() => Promise<Model>} model
 */

/**
 * @typedef {object} View
 * @property {HTMLElement} element
 * @property {(scene: Scene) => Promise<void> | void} refresh
 * @property {() => void} [forget] what it has gathered, as the recording is another
 */

export {};
