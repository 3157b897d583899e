// The switch's status, read every two seconds whichever page is open, so that the charts have a history.
/** @import {Latency, Status} from './types.js' */

/** @typedef {{time: number, received: ?number, delivered: ?number, dropped: ?number, p50: ?number, p99: ?number}} Sample */

const KEPT_SAMPLES = 450;
/** A quiet switch delivers too few telegrams between two polls for a 99th percentile. */
const LATENCY_POLLS = 5;

/** @type {Sample[]} */
export const samples = [];
/** The latest statuses. Cleared when the nodes change, since counters then cannot be compared. @type {Status[]} */
let recent = [];
const updates = new EventTarget();

/** @param {Status} status */
export function record(status) {
  const last = recent.at(-1);
  const before = last && isComparable(last, status) ? last : null;
  recent = before ? [...recent, status].slice(-1 - LATENCY_POLLS) : [status];
  const time = Date.parse(status.time) / 1000;
  const perSecond = (/** @type {'received' | 'delivered' | 'dropped'} */ name) =>
    before && (status.ledger[name] - before.ledger[name]) / (time - Date.parse(before.time) / 1000);
  samples.push({
    time,
    received: perSecond('received'),
    delivered: perSecond('delivered'),
    dropped: perSecond('dropped'),
    p50: quantile(recent[0].latency, status.latency, 0.5),
    p99: quantile(recent[0].latency, status.latency, 0.99),
  });
  samples.splice(0, samples.length - KEPT_SAMPLES);
  updates.dispatchEvent(new Event('status'));
}

/** @param {Status} before @param {Status} now */
function isComparable(before, now) {
  const runs = (/** @type {Status} */ status) =>
    `${status.nodes.map(node => node.name + node.health?.started)} ${status.silent_nodes}`;
  return runs(before) === runs(now) && now.time > before.time && now.ledger.received >= before.ledger.received;
}

/**
 * Returns the upper bound of the bucket that holds the quantile, or else the last bound.
 * @param {Latency} from @param {Latency} to @param {number} share
 */
function quantile(from, to, share) {
  const counts = to.counts.map((total, bucket) => total - from.counts[bucket]);
  let left = share * counts.reduce((sum, each) => sum + each, 0);
  if (left <= 0) return null;
  return to.bounds_s.find((_, bucket) => (left -= counts[bucket]) <= 0) ?? to.bounds_s[to.bounds_s.length - 1];
}

export function forget() {
  recent = [];
  samples.length = 0;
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
