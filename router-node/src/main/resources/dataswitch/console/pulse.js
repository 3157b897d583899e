// The switch's status, read every two seconds whichever page is open, and the rates since the status before.
/** @import {Latency, Status} from './types.js' */

/** @typedef {{received: ?number, delivered: ?number, dropped: ?number, p99: ?number}} Rates */

/** A quiet switch delivers too few telegrams between two polls for a 99th percentile. */
const LATENCY_POLLS = 5;

/** The latest statuses. Cleared when the nodes change, since counters then cannot be compared. @type {Status[]} */
let recent = [];
const updates = new EventTarget();

/** @param {Status} status */
export function record(status) {
  const last = recent.at(-1);
  recent = last && isComparable(last, status) ? [...recent, status].slice(-1 - LATENCY_POLLS) : [status];
  updates.dispatchEvent(new Event('status'));
}

/** A rate is null until there are two statuses to compare. @param {Status} latest @returns {Rates} */
export function ratesAt(latest) {
  const before = recent.at(-2) ?? null;
  const perSecond = (/** @type {'received' | 'delivered' | 'dropped'} */ name) =>
    before &&
    (1000 * (latest.ledger[name] - before.ledger[name])) / (Date.parse(latest.time) - Date.parse(before.time));
  return {
    received: perSecond('received'),
    delivered: perSecond('delivered'),
    dropped: perSecond('dropped'),
    p99: quantile(recent[0].latency, latest.latency, 0.99),
  };
}

/** @param {Status} before @param {Status} now */
function isComparable(before, now) {
  const runs = (/** @type {Status} */ status) =>
    `${status.nodes.map(node => node.name + node.health?.started)} ${status.silent_nodes}`;
  return runs(before) === runs(now) && now.time > before.time && now.ledger.received >= before.ledger.received;
}

/**
 * Returns the upper bound of the bucket that holds the quantile, or infinity if that is beyond the last bound.
 * @param {Latency} from @param {Latency} to @param {number} share
 */
function quantile(from, to, share) {
  const counts = to.counts.map((total, bucket) => total - from.counts[bucket]);
  let left = share * counts.reduce((sum, each) => sum + each, 0);
  if (left <= 0) return null;
  return to.bounds_s.find((_, bucket) => (left -= counts[bucket]) <= 0) ?? Infinity;
}

export function latestStatus() {
  return recent.at(-1) ?? null;
}

export function forget() {
  recent = [];
}

/**
 * Calls the listener at once if there is a status, and then with each new status.
 * @param {AbortSignal} signal @param {(status: Status) => void} listener
 */
export function onStatus(signal, listener) {
  const notify = () => recent.length > 0 && listener(recent[recent.length - 1]);
  updates.addEventListener('status', notify, { signal });
  notify();
}
