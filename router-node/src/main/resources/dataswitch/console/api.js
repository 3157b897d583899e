// The switch's API. The token lives as long as the tab, and is sent as a header so that no other site can use it.
import { h, note, notify, show } from './dom.js';

const TOKEN = 'dataswitch-token';
const PATIENCE_MS = 15000;
const CHANGE_PATIENCE_MS = 100000;
/** For what must be fresh. The switch itself waits 3 s for a silent node. */
export const LIVE_PATIENCE_MS = 6000;

/** @typedef {{silent_nodes?: string[], unsaved_nodes?: string[]}} Reach */
/** @typedef {{nodes: string[], file: string, line: number, problem: string}} Fault */

export class Refused extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {?string} token */
export function useToken(token) {
  if (token) sessionStorage.setItem(TOKEN, token);
  else sessionStorage.removeItem(TOKEN);
}

export function hasToken() {
  return sessionStorage.getItem(TOKEN) !== null;
}

/** @param {string} path @param {Record<string, string>} query @param {RequestInit} options */
export async function request(path, query, options) {
  const token = sessionStorage.getItem(TOKEN);
  const parameters = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== ''));
  const response = await fetch(`api/v1/${path}?${parameters}`, {
    ...options,
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  });
  // The answer to a refused reload has its own format.
  if (response.ok || (path === 'reload' && response.status === 409)) return response;
  /** @type {{error?: string, faults?: Fault[]}} */
  const { error, faults = [] } = await response.json().catch(() => ({}));
  // A load balancer in front of the switch does not know whether the switch has acted.
  if (error === undefined && response.status >= 500) throw new Error(`no answer from the switch: ${response.status}`);
  const lines = faults.map(it => `${it.file}:${it.line}: ${it.problem}`);
  throw new Refused(response.status, [error ?? `the switch answered ${response.status}`, ...lines].join('\n'));
}

/**
 * @template Answer
 * @param {string} path @param {Record<string, string>} query
 * @returns {Promise<Answer>}
 */
export async function get(path, query = {}, patienceMs = PATIENCE_MS) {
  return (await request(path, query, { signal: AbortSignal.timeout(patienceMs) })).json();
}

/**
 * @template Answer
 * @param {'POST' | 'DELETE'} method @param {string} path @param {Record<string, string | number | boolean | null>} [body]
 * @returns {Promise<Answer>}
 */
export async function change(method, path, body) {
  const options = { method, body: JSON.stringify(body), signal: AbortSignal.timeout(CHANGE_PATIENCE_MS) };
  return (await request(path, {}, options)).json();
}

/**
 * Runs an action and shows its result.
 * @param {() => Promise<string[]>} action returns what was done and then any warnings, or nothing if it was called off
 */
export async function attempt(action) {
  try {
    const lines = await action();
    if (lines.length > 0) notify(lines.join('\n'), lines.length > 1 ? 'warn' : 'good');
  } catch (error) {
    notify(failureOfChange(error), 'bad');
  }
}

/** Without an answer, the switch may have made the change all the same. @param {unknown} error */
export function failureOfChange(error) {
  return error instanceof Refused
    ? `That did not work: ${error.message}`
    : 'The switch did not answer, so it may or may not have done that.';
}

/** The warnings of a change that has not reached every node. @param {Reach} reach */
export function unreached({ silent_nodes = [], unsaved_nodes = [] }) {
  return [
    ...silent_nodes.map(node => `Node ${node} did not answer, so this has not been done there.`),
    ...unsaved_nodes.map(node => `Node ${node} could not save this, and would forget it in a restart.`),
  ];
}

/** @param {string} path @param {Record<string, string>} query */
export function saveCsv(path, query) {
  return attempt(async () => {
    const response = await request(path, { ...query, format: 'csv' }, { signal: AbortSignal.timeout(PATIENCE_MS) });
    const href = URL.createObjectURL(await response.blob());
    h('a', { href, download: `${path}.csv` }).click();
    URL.revokeObjectURL(href);
    const warning = response.headers.get('Dataswitch-Warning');
    const cut = response.headers.has('Dataswitch-Next') && `It has only the first rows. The ${path} command saves all.`;
    return [`Saved as ${path}.csv.`, warning, cut].filter(line => typeof line === 'string');
  });
}

/**
 * Reads server-sent events until the stream ends. EventSource could not send the token.
 * @param {string} path @param {Record<string, string>} query @param {AbortSignal} signal
 * @param {(name: string, data: string) => void} heard
 */
export async function listen(path, query, signal, heard) {
  const silence = new AbortController();
  const response = await request(path, query, { signal: AbortSignal.any([signal, silence.signal]) });
  const reader = /** @type {ReadableStream<BufferSource>} */ (response.body)
    .pipeThrough(new TextDecoderStream())
    .getReader();
  for (let rest = ''; ;) {
    const timer = setTimeout(() => silence.abort(), PATIENCE_MS);
    const { value, done } = await reader.read().finally(() => clearTimeout(timer));
    if (done) return;
    const events = (rest + value).split('\n\n');
    rest = events.pop() ?? '';
    for (const event of events) {
      const parts = /^event: (\w+)\ndata: (.*)$/s.exec(event);
      if (parts) heard(parts[1], parts[2]);
    }
  }
}

/**
 * Runs the work now and again after each pause, until the signal aborts. Runs never overlap.
 * @param {number} pauseMs @param {AbortSignal} signal
 * @param {() => Promise<void>} work @param {(message: string) => void} failed
 * @param {(ms: number) => Promise<unknown>} pause
 */
export async function repeat(pauseMs, signal, work, failed, pause = ms => new Promise(done => setTimeout(done, ms))) {
  while (!signal.aborted) {
    await work().catch(error => signal.aborted || failed(messageOf(error)));
    await pause(pauseMs);
  }
}

/**
 * Keeps the element's content up to date. If that fails, the cause replaces the content, which would be stale.
 * @param {HTMLElement} element @param {number} pauseMs @param {AbortSignal} signal
 * @param {() => Promise<import('./dom.js').Content[]>} contentOf
 */
export function keepShown(element, pauseMs, signal, contentOf) {
  repeat(
    pauseMs,
    signal,
    async () => show(element, ...(await contentOf())),
    message => show(element, note('bad', message)),
  );
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Refused ? error.message : 'the switch does not answer';
}
