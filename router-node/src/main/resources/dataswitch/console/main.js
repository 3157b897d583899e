// Signing in, the frame around the pages, and moving between them.
/** @import {Me, Status, Visit} from './types.js' */
import { get, hasToken, LIVE_PATIENCE_MS, messageOf, Refused, repeat, useToken } from './api.js';
import { button, byId, field, form, h, note, panel, show } from './dom.js';
import { setPageTitle, watchEmergencies } from './emergency-banner.js';
import { clock, link } from './format.js';
import * as pulse from './pulse.js';
import { offerSound } from './sound.js';

/** A page is loaded on first use. @type {Record<string, () => Promise<{open: (visit: Visit) => unknown}>>} */
const PAGES = {
  overview: () => import('./pages/overview.js'),
  emergencies: () => import('./pages/emergencies.js'),
  subscriber: () => import('./pages/subscriber.js'),
  queues: () => import('./pages/queues.js'),
  configuration: () => import('./pages/configuration.js'),
  journal: () => import('./pages/journal.js'),
  traffic: () => import('./pages/traffic.js'),
  routes: () => import('./pages/routes.js'),
  map: () => import('./pages/map.js'),
  air: () => import('./pages/air.js'),
  usage: () => import('./pages/usage.js'),
};
const THEME = 'dataswitch-theme';
const darkSystem = matchMedia('(prefers-color-scheme: dark)');

/** @type {?Me} */
let me = null;
let session = new AbortController();
let visit = new AbortController();

async function enter() {
  session.abort();
  visit.abort();
  session = new AbortController();
  me = null;
  pulse.forget();
  alarm([]);
  try {
    me = await get('me');
  } catch (error) {
    return error instanceof Refused && error.status === 401 ? askForToken() : retry(error);
  }
  show(
    byId('who'),
    `${me?.name.replace(/^\((.*)\)$/, '$1')}: ${[me?.role, me?.application].filter(Boolean).join(' of ')} `,
    hasToken() && button('Sign out', () => signIn(null)),
  );
  watchStatus(session.signal);
  watchEmergencies(session.signal);
  return turnPage();
}

/** @param {unknown} error */
function retry(error) {
  alarm([`The console cannot start: ${messageOf(error)}.`]);
  setTimeout(enter, 3000);
}

/** @param {?string} token */
function signIn(token) {
  useToken(token);
  byId('notice').replaceChildren();
  return enter();
}

function askForToken() {
  const token = h('input', {
    type: 'password',
    required: true,
    pattern: '\\s*[!-~]+\\s*',
    autocomplete: 'current-password',
  });
  show(byId('who'));
  byId('page').replaceChildren(
    h(
      'div',
      { class: 'login' },
      panel('Sign in', [
        hasToken() && h('p', { class: 'bad' }, 'That token is not known.'),
        form(() => signIn(token.value.trim()), field('Token', token, true), h('button', { class: 'main' }, 'Sign in')),
      ]),
    ),
  );
  useToken(null);
  token.focus();
}

/** @param {AbortSignal} signal */
function watchStatus(signal) {
  let heard = '';
  repeat(
    2000,
    signal,
    async () => {
      /** @type {Status} */
      const status = await get('status', {}, LIVE_PATIENCE_MS).catch(error => {
        if (error instanceof Refused && error.status === 401 && !signal.aborted) enter();
        throw error;
      });
      if (signal.aborted) return;
      heard = status.time;
      alarm(troublesOf(status));
      pulse.record(status);
    },
    message => alarm([`Out of date: ${message}.${heard && ` What is shown is from ${clock(heard)}.`}`], true),
  );
}

/** @param {Status} status */
function troublesOf(status) {
  return [
    ...status.silent_nodes.map(
      node => `Node ${node} does not answer, so its part is missing from every figure and list.`,
    ),
    ...status.nodes
      .filter(node => node.health?.may_deliver === false)
      .map(node => `Node ${node.name} has lost touch with the majority, and delivers nothing.`),
  ];
}

/** @param {string[]} troubles @param {boolean} stale */
function alarm(troubles, stale = false) {
  show(
    byId('alarms'),
    troubles.map(trouble => h('p', {}, trouble)),
  );
  document.body.classList.toggle('stale', stale);
}

async function turnPage() {
  if (!me) return;
  const [written, query] = location.hash.slice(1).split('?');
  const name = Object.hasOwn(PAGES, written) ? written : 'overview';
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  for (const tab of document.querySelectorAll('nav a')) {
    tab.ariaCurrent = tab.getAttribute('href') === `#${name}` ? 'page' : null;
  }
  setPageTitle(`${name[0].toUpperCase()}${name.slice(1)} · dataswitch`);
  const page = await PAGES[name]().catch(() => null);
  if (signal.aborted) return;
  const root = byId('page');

  const hadFocus = root.contains(document.activeElement);
  root.replaceChildren();
  if (page) page.open({ root, me, query: new URLSearchParams(query), signal });
  else root.append(note('bad', 'This page could not be loaded. Reload it when the switch is back.'));
  if (hadFocus) root.focus();
}

function applyTheme() {
  const theme = localStorage.getItem(THEME) ?? (darkSystem.matches ? 'dark' : 'light');
  document.documentElement.dataset.theme = theme;
  byId('theme').textContent = theme === 'dark' ? 'Light' : 'Dark';
  // What is drawn on a canvas has to be drawn again. Any other page stays, with what is typed in it.
  if (byId('page').querySelector('.chart, .map-page')) turnPage();
}

const search = /** @type {HTMLInputElement} */ (byId('find').querySelector('input'));
byId('find').addEventListener('submit', event => {
  event.preventDefault();
  const address = link('journal', { search: search.value.trim() });
  if (address === location.hash) turnPage();
  else location.hash = address;
  search.value = '';
});
byId('theme').addEventListener('click', () => {
  localStorage.setItem(THEME, document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark');
  applyTheme();
});
document.addEventListener('keydown', event => {
  if (event.key === 'Escape') byId('notice').replaceChildren();
  if (event.key !== '/' || document.activeElement?.matches('input, textarea, select')) return;
  event.preventDefault();
  search.focus();
});
const frame = new ResizeObserver(() => {
  const { style } = document.documentElement;
  style.setProperty('--frame-height', `${byId('page').offsetTop}px`);
  style.setProperty('--banner-height', `${byId('emergencies').offsetHeight}px`);
});
for (const id of ['emergencies', 'frame']) frame.observe(byId(id));
offerSound();
darkSystem.addEventListener('change', applyTheme);
addEventListener('hashchange', turnPage);
applyTheme();
enter();
