// @ts-check
// What the server tells of a device, and what each tab of its page is given.

/** @typedef {{kind: string, severity: string, since: string, text: string, advice: string}} Matter */
/** @typedef {{user: string, client: string, mine: boolean, ofParent: boolean}} Lock */

/**
 * @typedef {object} Device
 * @property {string} name
 * @property {string} address
 * @property {string} state
 * @property {string} health
 * @property {string[]} reasons
 * @property {string} problem
 * @property {?number} vendorId
 * @property {?number} productCode
 * @property {?string} productName
 * @property {?string} serialNumber
 * @property {string} match
 * @property {string} origin
 * @property {?string} parent
 * @property {string} area
 * @property {string} remark
 * @property {?string} lastBackup
 */

/**
 * @typedef {object} Detail
 * @property {Device} device
 * @property {string} manufacturer
 * @property {?string} orderId
 * @property {?string} pinned
 * @property {string[]} ties
 * @property {boolean} revisionChanged
 * @property {boolean} safety
 * @property {string[]} exclude
 * @property {?Lock} lock
 * @property {{state: string, percent: number, problem: string}} selfDescription
 * @property {Device[]} children
 * @property {Matter[]} matters
 */

/**
 * @typedef {object} Tab
 * @property {string} name
 * @property {string} route
 * @property {Detail} detail kept up to date
 * @property {URLSearchParams} query
 * @property {AbortSignal} signal
 * @property {(wanted: object, handlers: object) => void} watch
 */

export {};
