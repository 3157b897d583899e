/** @import {Endpoint} from './types.js' */
import { faint, h } from './dom.js';

const WHOLE = new Intl.NumberFormat('en');
const CLOCK = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });
const DAY_AND_CLOCK = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'medium' });

/** @param {number} number */
export function count(number) {
  return WHOLE.format(number);
}

/** @param {number} perSecond */
export function rate(perSecond) {
  return perSecond >= 100 ? count(Math.round(perSecond)) : perSecond.toFixed(1);
}

/** @param {number} seconds */
export function span(seconds) {
  if (seconds === 0) return '0 s';
  if (seconds < 1) return `${Number((seconds * 1000).toPrecision(2))} ms`;
  if (seconds < 120) return `${seconds < 10 ? Number(seconds.toFixed(1)) : Math.round(seconds)} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86400)} days`;
}

/** @param {number} number */
export function bytes(number) {
  if (number < 10000) return `${count(number)} B`;
  return number < 1e7 ? `${count(Math.round(number / 1024))} KiB` : `${count(Math.round(number / 2 ** 20))} MiB`;
}

/** In the browser's zone, with the date unless it is today's. @param {string} time */
export function clock(time) {
  const date = new Date(time);
  return (date.toDateString() === new Date().toDateString() ? CLOCK : DAY_AND_CLOCK).format(date);
}

/** By the switch's clock, since the browser's may be wrong. @param {string} time @param {string} now */
export function age(time, now) {
  return span(Math.max(0, Math.round((Date.parse(now) - Date.parse(time)) / 1000)));
}

/** @param {string} time @param {string} now */
export function since(time, now) {
  return [clock(time), faint(` (${age(time, now)})`)];
}

/** @param {Endpoint} endpoint */
export function address(endpoint) {
  return endpoint.gateway === null ? endpoint.subscriber : `${endpoint.subscriber} ${endpoint.gateway}`;
}

/** @param {?Endpoint} endpoint */
export function who(endpoint) {
  if (!endpoint) return faint('unknown');
  return endpoint.name
    ? h('span', {}, h('bdi', {}, endpoint.name), ' ', faint(address(endpoint)))
    : h('span', {}, address(endpoint));
}

/** The endpoint, as a link to its subscriber's page. @param {Endpoint} endpoint */
export function subscriberLink(endpoint) {
  return h('a', { href: link('subscriber', { address: address(endpoint) }) }, who(endpoint));
}

/**
 * Puts a choice into the address without opening the page again, so that a reload or a shared link keeps it.
 * @param {string} page @param {Record<string, string>} query
 * @param {boolean} asStep whether Back returns to the choice before; not for every keystroke or move of a map
 */
export function remember(page, query, asStep = false) {
  const hash = link(page, query);
  if (hash === location.hash) return;
  if (asStep) history.pushState(null, '', hash);
  else history.replaceState(null, '', hash);
}

/** The address of a page of the console. @param {string} page @param {Record<string, string>} query */
export function link(page, query) {
  return `#${page}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value !== ''))}`;
}
